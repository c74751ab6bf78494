import io
import re
from itertools import combinations

import numpy as np
import pytest
from PIL import Image
from pypdfium2 import PdfDocument

from viewfield.cli.main import main
from viewfield.gui.sheets.pdf import write_drawing
from viewfield.model import (
    Area,
    Camera,
    Frustum,
    Line,
    Obstacle,
    Rectangle,
    Route,
    Scene,
    SceneError,
    Target,
    evaluate,
    replace,
    save,
)
from viewfield.model.reporting.cameras import schedule_parts
from viewfield.model.scene import Project, Storey, Switch
from viewfield.model.sheets.paper import SHEET_PAPERS, Rect
from viewfield.model.sheets.scales import describe_scale, parse_scale, standard_scales
from viewfield.model.sheets.sheet_set import evaluate_for_sheets, lay_out_sheets
from viewfield.model.sheets.tags import SYMBOL_RADIUS, Tag, place_tags
from viewfield.model.units import Units

FOV = Frustum(angle=90, range=8, vertical_angle=50, tilt=30)
ROOM = Obstacle(id="room", outline=Line(((0, 0), (17, 0), (17, 11), (0, 11), (0, 0))))
MILLIMETRES = {
    "A4": (297, 210),
    "A3": (420, 297),
    "A2": (594, 420),
    "A1": (841, 594),
    "Letter": (279.4, 215.9),
    "Tabloid": (431.8, 279.4),
}


def camera(id_, position=(5, 5), **keys):
    return Camera(id=id_, position=position, fov=FOV, **keys)


def export(tmp_path, scene, *options):
    save(scene, tmp_path / "s.json")
    return main(["export", str(tmp_path / "s.json"), "-o", str(tmp_path / "d.pdf"), *options])


def texts_of(path):
    with PdfDocument(path) as document:
        return [page.get_textpage().get_text_range() for page in document]


def rows_of(scene):
    sheets = lay_out_sheets(evaluate(scene), "A3").sheets
    return [
        dict(zip(s.schedule.titles, row, strict=True)) for s in sheets for row in s.schedule.rows
    ]


def stated_ratio(text):
    if match := re.search(r"1:(\d+) at", text):
        return int(match[1])
    inches = re.search(r"(\d+)/(\d+)\" = 1'-0\" at", text)
    return 12 * int(inches[2]) / int(inches[1])


def line_centres(pixels):
    """The middle of each run of dark pixels."""
    edges = np.flatnonzero(np.diff(pixels < 110, prepend=False, append=False))
    return edges.reshape(-1, 2).mean(axis=1)


@pytest.mark.parametrize(
    ("paper", "lengths", "asked", "ratio"),
    [
        ("A4", "m", None, 100),
        ("A3", "m", None, 75),
        ("A2", "m", "1:100", 100),
        ("A1", "m", None, 50),
        ("Letter", "ft", None, 96),
        ("Tabloid", "ft", None, 64),
        ("A2", "ft", "1/8in", 96),
    ],
)
def test_the_printed_plan_is_to_its_stated_scale(qapp, tmp_path, paper, lengths, asked, ratio):
    scene = Scene(obstacles=(ROOM,), units=Units(lengths=lengths))
    scale = ["--scale", asked] if asked else []
    assert export(tmp_path, scene, "--drawing", "--paper", paper, *scale) == 0
    text = texts_of(tmp_path / "d.pdf")[0]
    assert stated_ratio(text) == ratio and f"at {paper}" in text and "100%" in text
    with PdfDocument(tmp_path / "d.pdf") as document:
        size = np.array(document[0].get_size()) * 25.4 / 72
        pixels = np.array(document[0].render(scale=2, grayscale=True).to_pil().convert("L"))
    assert size == pytest.approx(MILLIMETRES[paper], abs=0.2)
    metres_per_pixel = 25.4 / 144 / 1000 * ratio
    # The first line that is crossed is the border, and the next two are the room's walls.
    rows, columns = pixels.shape
    for line, metres in ((pixels[rows // 2], 17), (pixels[:, int(columns * 0.4)], 11)):
        _, near, far, *_ = line_centres(line)
        assert (far - near) * metres_per_pixel == pytest.approx(metres, rel=0.005)


@pytest.mark.parametrize(("lengths", "unit"), [("m", 1), ("ft", 0.3048)])
def test_the_scale_bars_numbers_are_as_far_apart_as_they_say(qapp, tmp_path, lengths, unit):
    export(tmp_path, Scene(obstacles=(ROOM,), units=Units(lengths=lengths)), "--drawing")
    with PdfDocument(tmp_path / "d.pdf") as document:
        page = document[0].get_textpage()
        text = page.get_text_range()
        marks = re.search(r"0 (\d+)( \d+)+", text)

        def middle(start, end):
            return (page.get_charbox(start, True)[0] + page.get_charbox(end - 1, True)[2]) / 2

        points = middle(marks.start(2) + 1, marks.end(2)) - middle(marks.start(), marks.start() + 1)
    metres = points * 25.4 / 72 / 1000 * stated_ratio(text)
    assert metres == pytest.approx(int(marks[2]) * unit, rel=0.005)


@pytest.mark.parametrize("lengths", ["m", "ft"])
def test_every_standard_scale_reads_back(lengths):
    units = Units(lengths=lengths)
    for ratio in standard_scales(units):
        assert parse_scale(describe_scale(ratio, units)) == ratio
    assert parse_scale("1in=20ft") == 240


@pytest.mark.parametrize("text", ["", "100", "1:0", "1/0in", "0in", "1:-5", "1:nan", "1.5/2in"])
def test_a_bad_scale_is_refused(text):
    with pytest.raises(SceneError, match="such as 1:100"):
        parse_scale(text)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--drawing", "--paper", "a4", "--scale", "1:50"], "choose the scale 1:100 or A2 paper"),
        (["--scale", "1:50"], "add --drawing"),
        (["--paper", "A3"], "needs --drawing"),
        (["--drawing", "--time", "3"], "--time is not for"),
    ],
)
def test_a_refusal_says_what_to_do_and_keeps_the_old_file(qapp, tmp_path, capsys, options, words):
    (tmp_path / "d.pdf").write_text("old")
    assert export(tmp_path, Scene(obstacles=(ROOM,)), *options) == 2
    assert words in capsys.readouterr().err and (tmp_path / "d.pdf").read_text() == "old"


@pytest.mark.parametrize(
    ("position", "heading", "aim", "from_wall"),
    [
        ((0, 5), 0, "90°", "Face E, straight out"),
        ((0.1, 5), 30, "60°", "Face E, 30° left"),
        ((8, 11), -120, "210°", "Face S, 30° right"),
        ((8, -0.1), -45, "135°", "Face S, 45° left"),
        ((16.9, 0.1), 100, "350°", "Face N, 10° left"),
        ((17.05, -0.05), -135, "225°", "Face S, 45° right"),
        ((0.3, 5), 180, "270°", None),
        ((8, 5), 90, "0°", None),
    ],
)
def test_the_aim_is_given_from_plan_north_and_from_the_wall(position, heading, aim, from_wall):
    (row,) = rows_of(Scene(obstacles=(ROOM,), cameras=(camera("a", position, heading=heading),)))
    assert (row["Aim"], row.get("Aim from the wall"), row["Tilt"]) == (aim, from_wall, "30°")


def test_numbers_and_ports_run_through_the_building(qapp, tmp_path):
    scene = Scene(
        storeys=(Storey(id="g", name="Ground"), Storey(id="u", name="Upper", elevation=3)),
        switches=(Switch(id="rack", position=(1, 1), ports=2),),
        areas=(Area(id="yard", outline=Rectangle((2, 2)), private=True, masked=("c",)),),
        cameras=(
            camera("a", storey="u", switch="rack"),
            camera("off", enabled=False),
            camera("h1", device="unit", switch="rack"),
            camera("c", switch="rack", hidden=True),
            camera("h2", device="unit"),
        ),
    )
    columns = "No.", "Camera", "Port", "Cable", "Privacy mask"
    assert [tuple(row[title] for title in columns) for row in rows_of(scene)] == [
        ("3.1", "h1", "2", "9.0 m", "–"),
        ("3.2", "h2", "2", "shared", "–"),
        ("4", "c", "none free", "9.0 m", "yard"),
        ("1", "a", "1", "12.0 m", "–"),
    ]
    _, in_report = schedule_parts(scene)
    assert {(row["No."], row["Camera"]) for row in rows_of(scene)} < {r[:2] for r in in_report.rows}
    export(tmp_path, scene, "--drawing", "--scale", "1:100")
    ground, upper, *cards = texts_of(tmp_path / "d.pdf")
    assert (
        len(cards) == 2
        and "1 of 4" in ground
        and "switched off" in ground
        and "To rack, Ground" in upper
    )


@pytest.mark.parametrize("paper", SHEET_PAPERS)
def test_a_long_schedule_continues_and_loses_no_row(paper):
    cameras = tuple(camera(f"c{n}", (n % 15, n // 15)) for n in range(100))
    drawing = lay_out_sheets(evaluate(Scene(cameras=cameras)), paper)
    numbers = [row[0] for sheet in drawing.sheets for row in sheet.schedule.rows]
    assert numbers == [str(n) for n in range(100)]
    assert [bool(sheet.plan) for sheet in drawing.sheets[:2]] == [True, False]


def test_a_target_on_a_route_does_not_shrink_the_plan():
    route = Route(points=((-200, 0), (0, 0)), speed=1)
    scene = Scene(
        obstacles=(ROOM,), targets=(Target(id="van", outline=Rectangle((5, 2)), route=route),)
    )
    assert lay_out_sheets(evaluate_for_sheets(scene), "A4").ratio == 100


@pytest.mark.parametrize(("metres", "words"), [(3, "9'-10\""), (3.04, "10'-0\"")])
def test_heights_in_feet_are_as_a_tape_reads(metres, words):
    scene = Scene(cameras=(camera("a", height=metres),), units=Units(lengths="ft"))
    assert rows_of(scene)[0]["Height"] == words


def test_crowded_tags_touch_neither_each_other_nor_a_symbol():
    anchors = np.random.default_rng(1).uniform(0, 90, (60, 2)) @ [1, 1j]
    tags = [Tag("n", anchor, -1, 24, 20) for anchor in anchors]
    places = place_tags(tags, Rect(0, 0, 900, 700))
    symbols = [Rect(at.real, at.imag, 0, 0).inset(-SYMBOL_RADIUS) for at in anchors]
    for a, b in [*combinations(places, 2), *((p, s) for p in places for s in symbols)]:
        assert a.right < b.left or b.right < a.left or a.bottom < b.top or b.bottom < a.top
    assert min(min(place.left, place.top) for place in places) >= 0
    with pytest.raises(SceneError, match="larger paper"):
        place_tags(tags, Rect(0, 0, 150, 150))


def test_the_title_block_has_the_project_and_its_logo(qapp, tmp_path):
    logo, path = io.BytesIO(), tmp_path / "d.pdf"
    Image.new("RGB", (60, 20), "#00ff00").save(logo, "PNG")
    words = {"client": "<b>A & B</b>", "date": "1 May 2030", "revision": "C7", "installer": "Fit"}
    scene = Scene(name="Depot", project=Project(**words, logo=logo.getvalue()))
    write_drawing(lay_out_sheets(evaluate(scene), "A4"), path, "Proposal")
    assert all(each in texts_of(path)[0] for each in (*words.values(), "Depot", "Proposal"))
    with PdfDocument(path) as document:
        assert (np.array(document[0].render().to_pil())[..., :3] == (0, 255, 0)).all(axis=2).any()
    drawing = lay_out_sheets(evaluate(scene), "A4")
    with pytest.raises(SceneError, match="logo"):
        write_drawing(drawing._replace(scene=replace(scene, project=Project(logo=b"x"))), path)


def test_a_cable_run_breaks_off_at_a_label(qapp, tmp_path):
    table = Obstacle(id="t", name="Table", outline=Rectangle((3, 1)), position=(8, 5), height=0.8)
    switch = Switch(id="s", position=(14, 5))
    scene = Scene(
        cameras=(camera("c", (2, 5), switch="s"),), obstacles=(ROOM, table), switches=(switch,)
    )
    export(tmp_path, scene, "--drawing")
    page = PdfDocument(tmp_path / "d.pdf")[0]
    text, pixels = page.get_textpage(), np.asarray(page.render(scale=3).to_pil()).astype(int)
    start, count = text.search("Table").get_next()
    left, bottom, _, top = (round(3 * side) for side in text.get_charbox(start))
    right = round(3 * text.get_charbox(start + count - 1)[2])
    is_red = (pixels[..., 0] - pixels[..., 2] > 60)[::-1][bottom:top]
    assert is_red[:, left - 100 : left].any() and not is_red[:, left:right].any()
