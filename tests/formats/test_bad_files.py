"""A bad file is refused with the file, the object and the cause."""

import copy
import json
import random

import pytest

from tests.formats.documents import TEXT, edited, full_document, slots
from viewfield.model import SceneError, evaluate, load
from viewfield.model.formats.scene_file import dumps, loads

BAD_HEADINGS = {
    "NaN": "NaN is not a usable number",
    "-Infinity": "-Infinity is not a usable number",
    "1e999": "Infinity is not a usable number",
    "9" * 5000: "Infinity is not a usable number",
    "1" + "0" * 30: "1e+30 is out of range",
    "2e6": "expected a number of at most 1,000,000, got 2000000",
    '"10"': 'expected a number, got "10"',
    "null": "expected a number, got null",
    "true": "expected a number, got true",
}
MISTAKES = [
    *(
        ('"heading": 10', f'"heading": {value}', f'camera "gate": heading: {cause}')
        for value, cause in BAD_HEADINGS.items()
    ),
    ('"heading"', '"Heading"', 'camera "gate": unknown key "Heading"; did you mean "heading"?'),
    ('"cameras"', '"camera"', 'unknown key "camera"; did you mean "cameras"?'),
    ('"range": 30', '"range": 30, "tilt": 3', 'fov: unknown key "tilt"; the keys are shape, angle'),
    ('"heading"', '"a - at `$.x`"', 'camera "gate": unknown key "a - at `$.x`"'),
    ('"name"', '"a - at `$.x"', 'unknown key "a - at `$.x"'),
    ('"range": 30', '"range": 30, "range": 3', 'camera "gate": fov: the key "range" appears twice'),
    ('"targets"', '"cameras"', 'the key "cameras" appears twice'),
    ('"position": [0, 0], ', "", 'camera "gate": "position" is missing'),
    ('"shape": "triangle", ', "", '"shape" is missing; it is one of triangle, sector, frustum'),
    ('"triangle"', '"cone"', 'fov.shape: "cone" is not one of triangle, sector, frustum'),
    ('"angle": 60', '"angle": 180', "fov.angle: expected a number below 180, got 180"),
    ('"range": 30', '"range": 0', "fov.range: expected a number of at least 0.000001, got 0"),
    ('"enabled": false', '"lens": "rectilinear"', 'camera "dome": lens: a rectilinear lens must'),
    ('"id": "gate"', '"id": ""', "cameras[0].id: expected text that is not empty"),
    ('"id": "gate"', '"id": "van"', 'target "van": id: the camera has the same id'),
    ('"id": "gate"', '"id": "dome"', 'camera "dome": id: another camera has the same id'),
    ('"segments": 28', '"segments": 28.5', "segments: expected a whole number, got 28.5"),
    ('"end": 0.95', '"end": 95', 'target "van": fragment "plate": end: expected a number of at'),
    ('"min_etv": 0.4', '"min_etv": 40', "at most 1, got 40; write 40% as 0.4"),
    ("[19, 4], [19, 7]", "[19, 7], [19, 4]", '"shed": outline: crosses itself at (17, 5.5)'),
    ("[19, 4], ", "[19], ", '"shed": outline.points[1]: expected a list of length 2, got [19]'),
    ("[[16, 5], [18, 5], [17, 6]]", "[[0, 0], [1, 0], [0, 1]]", "has a hole outside it"),
    ("[[0, 0], [0, 5]]", "[[0, 0], [0, 0]]", 'obstacle "screen": outline: has no length'),
    ("[[12, 0], [24, 0]]", "[[1, 0], [1, 0]]", "route.points: the route has no length"),
    ('"level": "observe"', '"level": "high"', '"high" is not one of recognise, observe'),
    ('"pixel_density"', '"distance"', 'level "observe" needs "reach"'),
    ('"min": 125', '"min": 25', 'level "observe" can never apply'),
    ('"version": 1', '"version": 99, "drones": []', "too new: it has version 99"),
    ('"version": 1', '"version": "1"', 'version: expected a whole number such as 3, got "1"'),
    ('"version": 1,', "", '"version" is missing'),
    ('"viewfield-scene"', '"other"', "not a Viewfield scene"),
    ('"heading": 10', '"heading": 10,5', "line 8, column 177: not valid JSON: decimals take a"),
    ('"min_aqm": 0.1', '"min_aqm": 0.1,', "a comma stands before the closing bracket"),
    ('"version": 1,', '"version": 1, // mine', "comments are not allowed"),
    ('"Van"', "“Van”", "straight double quotes"),
    ("false", "False", "write true, false or null"),
    ("0.1}\n}", "0.1}", "the file may be cut short"),
]


def refusal(path):
    with pytest.raises(SceneError) as caught:
        load(path)
    assert str(caught.value).startswith(f"{path}: ")
    return str(caught.value)


@pytest.mark.parametrize("old, new, message", MISTAKES, ids=[row[2] for row in MISTAKES])
def test_a_mistake_is_named(tmp_path, old, new, message):
    (tmp_path / "scene.json").write_text(edited(old, new), encoding="utf-8")
    assert message in refusal(tmp_path / "scene.json")


@pytest.mark.parametrize(
    "data, message",
    [
        (b" \n", "the file is empty"),
        (b"[]", "not a Viewfield scene"),
        (b"[" * 100_000, "nested too deeply"),
        (b"\x89PNG\r\n", "line 1: this is not UTF-8"),
        (TEXT.encode("cp1252"), "line 5: this is not UTF-8"),
        ("Ċ\nĊ".encode("utf-16") + b"x", "line 2: this is not UTF-8"),
    ],
    ids=["empty", "list", "deep", "picture", "code-page", "cut-utf-16"],
)
def test_what_is_no_scene_is_refused(tmp_path, data, message):
    (tmp_path / "scene.json").write_bytes(data)
    assert message in refusal(tmp_path / "scene.json")


@pytest.mark.parametrize("name", ["missing.json", "."])
def test_what_cannot_be_read_is_refused(tmp_path, name):
    assert "cannot be read" in refusal(tmp_path / name)


def test_an_unknown_key_is_named_in_every_object():
    data = full_document()
    for holder in [data, *(h[key] for h, key in slots(data) if isinstance(h[key], dict))]:
        holder["remark"] = 1
        with pytest.raises(SceneError, match='unknown key "remark"'):
            loads(json.dumps(data))
        del holder["remark"]


ODD_NUMBERS = (0, -1, 1, 2, 1e-300, 1e-6, 1e-3, 0.5, 90, 179.9999, 180, 360, 1e6, 1e7, -1e9, 1e308)
ODD_VALUES = (None, True, "", "van", "\ud800", [], {}, [[]], [0, 0], 10**400, float("nan"))


def mutated(dice):
    data = full_document()
    for _ in range(dice.randint(1, 3)):
        places = list(slots(data))
        holder, key = dice.choice(places)
        match dice.randrange(6):
            case 0:
                del holder[key]
            case 1:
                holder[key] = copy.deepcopy(dice.choice(ODD_VALUES))
            case 2:
                source, other = dice.choice(places)
                holder[key] = copy.deepcopy(source[other])
            case _:
                holder, key = dice.choice([p for p in places if type(p[0][p[1]]) in (int, float)])
                holder[key] = dice.choice(ODD_NUMBERS)
    text = json.dumps(data)
    if dice.random() < 0.1:
        at = dice.randrange(len(text))
        text = text[:at] + dice.choice('{}[]",:\\-e0\0 ') + text[at + dice.randrange(3) :]
    return text


@pytest.mark.parametrize("seed", range(4))
def test_any_file_evaluates_or_is_refused(seed):
    dice, opened = random.Random(seed), 0
    for _ in range(200):
        try:
            scene = loads(mutated(dice))
        except SceneError:
            continue
        opened += 1
        json.dumps(evaluate(scene).to_dict(), allow_nan=False)
        assert loads(dumps(scene)) == scene
    assert 20 < opened < 180, "the mutations should give both good and bad files"
