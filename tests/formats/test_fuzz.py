"""Any input gives a scene or a SceneError. FUZZ_CASES and FUZZ_SEED ask for another run."""

import copy
import io
import json
import os
import random
import zipfile
from contextlib import suppress

import openpyxl
import pytest

from tests.formats.documents import TEXT, document, full_document, slots
from viewfield.model import Scene, SceneError, load, save
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.formats.scene_file import loads
from viewfield.model.importing.camera_table import import_cameras
from viewfield.model.importing.catalogue import read_catalogue
from viewfield.model.spreadsheets.camera_columns import COLUMNS

CASES = int(os.environ.get("FUZZ_CASES", 50))
SEED = int(os.environ.get("FUZZ_SEED", 1))

NUMBERS = (0, -0.0, 1, -1, 2, 0.5, 1e-3, 1e-6, 1e-9, 5e-324, 90, 179.999999, 180, 360, 1e6, 1e7)
WILD = (None, True, "", "\0", "\ud800", "é門", [], {}, [[]], [0, 0], 1e308, 10**400, float("nan"))
SCRAPS = (
    *(b'"', b",", b";", b"\n", b"\r", b"\t", b"\0", b"\xff", b"\xef\xbb\xbf", b"\xff\xfe", b"-"),
    *(b"[" * 2000, b"{", b"\\u", b"\\ud800", b"e999", b"9" * 5000, b"NaN", b"<", b"sep=\n"),
)
CELLS = (
    *("", " ", "nan", "inf", "-inf", "1e999", "1e308", "1e-320", "9" * 400, "1,2,3", "1.2.3", "²"),
    *("٣", "½", "1/0", "0x0", "0 x 0", "1e9x1e9", "0 MP", "=A1", "#N/A", "12 km", "5 %", "NNE"),
    *("0°", "0-0", "360°", "H: 0° V: 0°", "1:2:3", "frustum", "triangle", "rectilinear", "Total"),
    *NUMBERS,
    *(1e308, -1e308, True),
)
CAMERA = {"name": "Door", "x": 1.5, "y": -2, "heading": 30, "angle": 90, "range": 12}
MODEL = {"model": "A1", "hfov": "90°", "resolution": "1920x1080", "price": 99, "range": "30 m"}
MORE_HEADINGS = (*COLUMNS, "megapixels", "type", "x (mm)", "range (ft)", "heading (rad)", "")


def cases():
    return (random.Random(f"{SEED} {case}") for case in range(CASES))


def damaged(dice, data):
    data = bytearray(data)
    for _ in range(dice.randint(1, 3)):
        start, other = dice.randint(0, len(data)), dice.randint(0, len(data))
        scrap = dice.choice((dice.choice(SCRAPS), dice.randbytes(1), data[other : other + 30], b""))
        data[start : start + dice.choice((0, 0, 1, 1, 8, len(data)))] = scrap
    return bytes(data)


def bent(dice):
    """Mostly a value of the right type, so that many get past the reader to the evaluator."""
    data = full_document()
    for _ in range(dice.randint(1, 3)):
        everywhere = list(slots(data))
        holder, key = dice.choice(everywhere)
        alike = [h[k] for h, k in everywhere if k == key]
        if dice.random() < 0.1:
            del holder[key]
        elif dice.random() < 0.1:
            holder[key] = copy.deepcopy(dice.choice(WILD))
        elif isinstance(holder[key], int | float):
            holder[key] = dice.choice(NUMBERS)
        else:
            holder[key] = copy.deepcopy(dice.choice(alike))
    return json.dumps(data).encode()


def table(dice):
    row = dict(dice.choice((CAMERA, CAMERA, MODEL)))
    for _ in range(dice.randint(1, 2)):
        row[dice.choice(dice.choice((list(row), MORE_HEADINGS)))] = dice.choice(CELLS)
    return [list(row), list(row.values())]


def as_csv(dice):
    separator = dice.choice(",;\t")
    text = "\n".join(separator.join(map(str, row)) for row in table(dice))
    data = text.encode(dice.choice(("utf-8", "utf-16", "cp1252")), "replace")
    return damaged(dice, data) if dice.random() < 0.4 else data


def as_xlsx(dice):
    book, whole, patched = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    for row in table(dice):
        book.active.append(row)
    book.save(whole)
    with zipfile.ZipFile(whole) as source, zipfile.ZipFile(patched, "w") as copied:
        victim = dice.choice([*source.namelist(), *["xl/worksheets/sheet1.xml", None] * 6])
        for name in source.namelist():
            part = source.read(name)
            copied.writestr(name, damaged(dice, part) if name == victim else part)
    return damaged(dice, patched.getvalue()) if dice.random() < 0.15 else patched.getvalue()


def check_usable(scene, folder):
    save(scene, folder / "saved.json")
    assert load(folder / "saved.json") == scene
    # Millions of blocks are allowed, but slow.
    boxes = [(area.shape.own_box, area.block) for area in scene.areas]
    if all(max(box.width / w, 1) * max(box.height / h, 1) < 1e5 for box, (w, h) in boxes):
        json.dumps(evaluate_unchecked(scene, time=1).to_dict(detail=True), allow_nan=False)


def read_table(path):
    with suppress(SceneError):
        read_catalogue(path)
    return import_cameras(Scene(), path).scene


@pytest.mark.parametrize(
    ("name", "make", "read"),
    [
        ("bent.json", bent, load),
        ("damaged.json", lambda dice: damaged(dice, TEXT.encode()), load),
        ("table.csv", as_csv, read_table),
        ("table.xlsx", as_xlsx, read_table),
    ],
)
def test_a_usable_scene_or_a_short_message(tmp_path, name, make, read):
    """After a failure, the input is the file left in `tmp_path`."""
    path, outcomes = tmp_path / name, set()
    for dice in cases():
        path.write_bytes(make(dice))
        try:
            scene = read(path)
        except SceneError as error:
            outcomes.add("refused")
            assert name in str(error)
            assert len(str(error).encode()) < 1000
        else:
            outcomes.add("read")
            check_usable(scene, tmp_path)
    assert outcomes == {"read", "refused"}


@pytest.mark.parametrize("end", [[3, 5e-324], [5e-324, 0], [1e-200, 1e-200]])
def test_coordinates_next_to_nothing(tmp_path, end):
    line = {"points": [[0, 0], end]}
    camera = {"id": "c", "position": [0, 0], "fov": {"shape": "sector", "angle": 90, "range": 9}}
    target = {"id": "t", "outline": {"shape": "circle", "radius": 1}, "route": line | {"speed": 1}}
    wall = {"id": "w", "outline": line | {"shape": "line"}}
    for parts in ({"targets": [target]}, {"obstacles": [wall]}):
        check_usable(loads(json.dumps(document(cameras=[camera], **parts))), tmp_path)
