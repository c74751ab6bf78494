from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pytest
import shapely

from viewfield.model import Scene, evaluate
from viewfield.model.errors import SceneError
from viewfield.model.exporting.dxf import write_dxf
from viewfield.model.geometry import Box, as_xy
from viewfield.model.importing.cad.dxf_roles import guessed_role
from viewfield.model.importing.cad.size import alternative_units
from viewfield.model.importing.drawing import default_choices, import_drawing, size_note
from viewfield.model.importing.dxf import read_dxf
from viewfield.model.parsing import METRES
from viewfield.model.scene import Circle, Line

PLANS = Path(__file__).parents[3] / "shared" / "real" / "plans"
WALLS = {"layer": "Walls"}
ROOM = [(0, 0), (10, 0), (10, 6), (0, 6)]


@pytest.fixture
def doc():
    return ezdxf.new(units=6)


@pytest.fixture
def read(doc, tmp_path):
    def saved(**how):
        doc.saveas(tmp_path / "plan.dxf", **how)
        return read_dxf(tmp_path / "plan.dxf")

    return saved


def scene_of(drawing, **choices):
    return import_drawing(Scene(), drawing, default_choices(drawing, **choices)).scene


def walls(scene):
    return shapely.MultiLineString([o.outline.points for o in scene.obstacles])


def apart(scene, points):
    """The furthest that the walls and a finely drawn true curve lie from each other."""
    return shapely.hausdorff_distance(walls(scene), shapely.LineString(points), densify=0.5)


def test_a_room_of_repeated_lines_is_one_wall_that_is_scaled_and_not_moved(doc, read):
    far = [(x * 1000 + 5e8, y * 1000) for x, y in ROOM]
    doc.modelspace().add_lwpolyline(far, close=True, dxfattribs=WALLS)
    doc.modelspace().add_line(far[1], far[0], dxfattribs={"layer": "WALLS"})
    scene = scene_of(read(), unit="mm")
    [wall] = scene.obstacles
    assert isinstance(wall.outline, Line) and wall.group == "Walls"
    assert (walls(scene).bounds, walls(scene).length) == ((5e5, 0, 5e5 + 10, 6), 32)
    assert scene.reference.drawing_unit == 0.001


@pytest.mark.parametrize("unit, metres", [("mm", 0.001), ("ft", 0.3048), ("m", 1)])
@pytest.mark.parametrize("kind", ["arc", "bulge", "flipped", "ellipse", "spline", "hatch"])
def test_curves_are_within_a_centimetre_in_the_chosen_unit(doc, read, kind, unit, metres):
    space, t = doc.modelspace(), np.linspace(0, 1, 600)
    true = 200 * np.exp(1j * np.pi * t)
    if kind == "arc":
        space.add_arc((0, 0), 200, 0, 180)
    elif kind == "bulge":
        space.add_lwpolyline([(-200, 0, -1), (200, 0, 0)], "xyb")
    elif kind == "flipped":
        space.add_arc((30, 0), 200, 0, 180, dxfattribs={"extrusion": (0, 0, -1)})
        true -= 30
    elif kind == "ellipse":
        space.add_ellipse((0, 0), (200, 0), 0.25, 0, np.pi)
        true = true.real + 0.25j * true.imag
    elif kind == "hatch":
        space.add_hatch().paths.add_edge_path().add_arc((0, 0), 200, 0, 180)
    else:
        space.add_open_spline([(0, 0), (100, 300), (200, -300), (300, 0)])
        true = 300 * t + 900j * t * (1 - t) * (1 - 2 * t)
    assert apart(scene_of(read(), unit=unit), as_xy(true * metres)) < 0.01


def test_nested_mirrored_arrayed_blocks_take_layer_0_from_their_reference(doc, read):
    doc.blocks.new("leaf", base_point=(1, 0)).add_line((1, 0), (2, 1))
    doc.blocks["leaf"].add_line((1, 0), (1, 1), dxfattribs={"layer": "Glass"})
    doc.blocks.new("pair").add_blockref("leaf", (0, 0), {"xscale": -2})
    grid = doc.modelspace().add_blockref("pair", (10, 0), {"rotation": 90, **WALLS})
    grid.grid(size=(1, 2), spacing=(1, 5))
    found = {
        (o.group, o.see_through, *sorted(o.outline.points)) for o in scene_of(read()).obstacles
    }
    assert found == {
        ("Walls", False, (9, -2), (10, 0)),
        ("Walls", False, (9, 3), (10, 5)),
        ("Glass", True, (9, 0), (10, 0)),
        ("Glass", True, (9, 5), (10, 5)),
    }


def test_a_stretched_circle_is_an_ellipse_and_only_a_small_one_is_a_column(doc, read):
    doc.blocks.new("round").add_circle((0, 0), 0.25)
    doc.modelspace().add_blockref("round", (0, 0), {"xscale": 400, "yscale": 40})
    true = np.exp(1j * np.linspace(0, 2 * np.pi, 900))
    assert apart(scene_of(read()), as_xy(true) * (100, 10)) < 0.01
    doc.modelspace().add_blockref("round", (3, 4), {"xscale": -1})
    doc.modelspace().add_circle((0, 0), 5)
    solids = [o for o in scene_of(read()).obstacles if isinstance(o.outline, Circle)]
    assert [(o.position, o.outline.radius) for o in solids] == [((3, 4), 0.25)]


def test_a_cycle_is_cut_and_a_huge_array_refused(doc, read):
    doc.blocks.new("loop").add_line((0, 0), (9, 0))
    doc.blocks["loop"].add_blockref("loop", (0, 1))
    insert = doc.modelspace().add_blockref("loop", (0, 0))
    drawing = read()
    assert drawing.layers[0].count == 1 and "contains itself" in " ".join(drawing.notes)
    insert.grid(size=(30_000, 30_000), spacing=(1, 1))
    with pytest.raises(SceneError, match=r"900,000,000 edges.*limit is 500,000"):
        read()


def test_layers_crop_heights_and_background(doc, read):
    space = doc.modelspace()
    space.add_lwpolyline(ROOM, close=True, dxfattribs=WALLS)
    space.add_line((1, 1), (9, 5), dxfattribs={"layer": "Desks"})
    space.add_line((1, 2), (2, 2), dxfattribs={"layer": "Old walls"})
    space.add_text("Hall", dxfattribs={"insert": (2, 2)})
    doc.layers.add("Old walls").freeze()
    drawing = read()
    assert "Skipped 1 text." in drawing.notes
    choices = replace(default_choices(drawing, crop=Box(-1, -1, 5, 9)), heights={"Walls": 1.1})
    scene = import_drawing(Scene(), drawing, choices).scene
    assert walls(scene).length == 16 and scene.obstacles[0].height == 1.1
    [plan] = scene.underlays
    assert plan.locked and (plan.position, plan.outline.size) == ((3, 2), (4.1, 2.1))
    svg = ElementTree.fromstring(plan.image)
    assert (svg.get("viewBox"), svg[0][0].get("d")) == ("0 0 4.1 2.1", "M0.05 2.05l4 -2")
    assert {o.group for o in scene_of(drawing, wall_layers=["desks"]).obstacles} == {"Desks"}
    with pytest.raises(SceneError, match=r'"Wals".*Desks, Old walls, Walls'):
        default_choices(drawing, ["Wals"])
    with pytest.raises(SceneError, match="inside the crop"):
        scene_of(drawing, crop=Box(50, 50, 60, 60))


@pytest.mark.parametrize("form", ["asc", "bin"])
def test_a_legacy_code_page(tmp_path, form):
    doc = ezdxf.new("R2000")
    doc.encoding = "cp1251"
    doc.modelspace().add_line((0, 0), (9, 0), dxfattribs={"layer": "Стены"})
    doc.saveas(tmp_path / "old.dxf", fmt=form)
    assert [layer.name for layer in read_dxf(tmp_path / "old.dxf").layers] == ["Стены"]


@pytest.mark.parametrize(
    "name, data, words",
    [
        ("a.dwg", b"x", "Save it as DXF"),
        ("a.dxf", b"AC1032\0\0", "Save it as DXF"),
        ("a.dxf", b"", "empty"),
        ("a.dxf", b"hello", "not a DXF"),
        ("a.dxf", b"0\nSECTION\nnonsense\n", "damaged|no lines"),
    ],
)
def test_other_files_are_refused(tmp_path, name, data, words):
    (tmp_path / name).write_bytes(data)
    with pytest.raises(SceneError, match=words):
        read_dxf(tmp_path / name)


@pytest.mark.parametrize(
    "encoding, ending", [("cp1252", "\r\n"), ("utf-16", "\n"), ("utf-8", "  \n"), ("utf-8", "\r")]
)
def test_a_file_saved_again_as_text(doc, read, tmp_path, encoding, ending):
    doc.modelspace().add_line((0, 0), (9, 0), dxfattribs={"layer": "Wände"})
    clean = scene_of(read())
    path = tmp_path / "plan.dxf"
    path.write_bytes(path.read_text("utf-8").replace("\n", ending).encode(encoding))
    assert scene_of(read_dxf(path)) == clean


def test_a_file_cut_short_gives_what_it_has(doc, read, tmp_path):
    for y in range(5):
        doc.modelspace().add_line((0, y), (9, y))
    read()
    data = (tmp_path / "plan.dxf").read_bytes()
    (tmp_path / "cut.dxf").write_bytes(data[: data.rindex(b"\nLINE") + 3])
    drawing = read_dxf(tmp_path / "cut.dxf")
    assert drawing.layers[0].count == 4 and "cut short" in drawing.notes[0]


def test_cancelling_is_not_taken_for_damage(doc, read, tmp_path):
    doc.modelspace().add_line((0, 0), (9, 0))
    read()

    def cancel(share):
        raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        read_dxf(tmp_path / "plan.dxf", cancel)


def test_roles_are_guessed_from_names():
    names = ["A-WALL-DIMS", "Curtain Wall", "walls$0$FURN", "Außenwände", "S-COLS", "Colour"]
    roles = ["nothing", "glass", "background", "walls", "walls", "background"]
    assert list(map(guessed_role, names)) == roles


@pytest.mark.skipif(not PLANS.is_dir(), reason="the real plans are absent")
@pytest.mark.parametrize(
    "name, unit, size, warning",
    [
        ("barcelona_plan", None, "50.3 × 21.4 m", ""),
        ("barcelona_sheet", "m", "115.1 × 42.7 m", "if drawn in metres"),
        ("barcelona_r12_export", None, "52.0 × 22.2 m", ""),
        ("house_bishop", "in", "20.2 × 14.3 m", "if drawn in inches"),
    ],
)
def test_real_plans(name, unit, size, warning):
    drawing = read_dxf(PLANS / f"{name}.dxf")
    words, doubtful = size_note(drawing, default_choices(drawing))
    assert doubtful == bool(warning) and warning in words and size in words
    left, bottom, right, top = walls(scene_of(drawing, unit=unit)).bounds
    assert f"{right - left:.1f} × {top - bottom:.1f} m" == size


def filled(scene):
    solids = (o for o in scene.obstacles if not isinstance(o.outline, Line))
    return shapely.union_all([solid.shape.geometry for solid in solids])


@pytest.mark.parametrize(
    "kind", ["constant", "vertices", "old default", "old vertices", "block", "flipped", "solid"]
)
def test_a_column_drawn_filled_is_solid(doc, read, kind):
    space, ends = doc.modelspace(), [(5, 4.6), (5, 5.4)]
    if kind == "constant":
        space.add_lwpolyline(ends, dxfattribs={"const_width": 0.8})
    elif kind == "vertices":
        space.add_lwpolyline([(5, 4.6, 0.8, 0.8), (5, 5.4, 0, 0)], "xyse")
    elif kind == "old default":
        space.add_polyline2d(
            ends, dxfattribs={"default_start_width": 0.8, "default_end_width": 0.8}
        )
    elif kind == "old vertices":
        space.add_polyline2d([(*end, 0.8, 0.8) for end in ends], format="xyse")
    elif kind == "block":
        doc.blocks.new("post").add_lwpolyline([(0, 0), (1, 0)], dxfattribs={"const_width": 0.01})
        space.add_blockref("post", (4.6, 5), {"xscale": 0.8, "yscale": 80})
    elif kind == "flipped":
        style = {"const_width": 0.8, "extrusion": (0, 0, -1)}
        space.add_lwpolyline([(-x, y) for x, y in ends], dxfattribs=style)
    else:
        space.add_solid([(4.6, 4.6), (5.4, 4.6), (4.6, 5.4), (5.4, 5.4)])
    scene = scene_of(read())
    assert len(scene.obstacles) == 1 and filled(scene).equals(shapely.box(4.6, 4.6, 5.4, 5.4))


@pytest.mark.parametrize(
    "vertices, closed, area, line_length",
    [
        ([(*corner, 0.2, 0.2, 0) for corner in ROOM], True, 10.2 * 6.2 - 9.8 * 5.8, 0),
        ([(*corner, 0.005, 0.005, 0) for corner in ROOM], True, 0, 32),
        ([(-0.5, 0, 1, 1, 1), (0.5, 0, 1, 1, 1)], True, np.pi, 0),
        ([(5, 0, 0.4, 0.4, 1), (-5, 0, 0, 0, 0)], False, 0.4 * 5 * np.pi, 0),
        ([(0, 0, 1, 0, 0), (4, 0, 0, 0, 0), (9, 0, 0, 0, 0)], False, 2, 5),
    ],
    ids=["room", "pen", "donut", "bend", "taper"],
)
def test_wide_polylines_have_their_area(doc, read, vertices, closed, area, line_length):
    doc.modelspace().add_lwpolyline(vertices, "xyseb", close=closed)
    scene = scene_of(read())
    assert filled(scene).area == pytest.approx(area, rel=0.01)
    lines = (o.shape.geometry for o in scene.obstacles if isinstance(o.outline, Line))
    assert sum(line.length for line in lines) == line_length


def test_a_crop_cuts_a_wide_wall(doc, read):
    doc.modelspace().add_lwpolyline([(0, 0), (20, 0)], dxfattribs={"const_width": 0.5})
    assert filled(scene_of(read(), crop=Box(5, -1, 9, 1))).bounds == (5, -0.25, 9, 0.25)


@pytest.mark.parametrize(
    "code, side, offered, warned",
    [
        (4, 400, "in ft m cm", True),
        (1, 20_000, "mm cm", True),
        (1, 9000, "mm cm", True),
        (4, 5000, "in cm", True),
        (0, 20_000, "cm in", False),
        (4, 20_000, "", False),
    ],
)
def test_a_doubtful_unit_lists_every_plausible_one(doc, read, code, side, offered, warned):
    doc.units = code
    doc.modelspace().add_line((0, 0), (side, side / 2))
    drawing = read()
    choices = default_choices(drawing)
    assert alternative_units(drawing, choices) == [METRES[key] for key in offered.split()]
    words, doubtful = size_note(drawing, choices)
    assert doubtful == warned
    for key in offered.split():
        assert f"{side * METRES[key]:.1f} × " in words
        assert not size_note(drawing, default_choices(drawing, unit=key))[1]


def test_us_survey_feet_come_back_out(doc, read, tmp_path):
    doc.header["$INSUNITS"] = 21
    doc.modelspace().add_line((2e6, 0), (2e6 + 100, 0))
    drawing = read()
    assert "Drawn in US survey feet" in size_note(drawing, default_choices(drawing))[0]
    write_dxf(evaluate(scene_of(drawing)), tmp_path / "out.dxf")
    out = ezdxf.readfile(tmp_path / "out.dxf")
    assert out.header["$INSUNITS"] == 21
    assert out.modelspace()[0][0][0] == pytest.approx(2e6, abs=1e-3)
