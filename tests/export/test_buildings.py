"""Openings and raised bodies in drawings, maps, workbooks and reports."""

import ezdxf
import openpyxl
import pytest

from viewfield.gui.export.request import ExportRequest
from viewfield.model import (
    Area,
    Camera,
    Line,
    Obstacle,
    Opening,
    Rectangle,
    Scene,
    Sector,
    evaluate,
    replace,
)
from viewfield.model.editing.cameras.aim import moved_off_wall
from viewfield.model.exporting.dxf import write_dxf
from viewfield.model.exporting.geojson import write_geojson
from viewfield.model.exporting.workbook import write_workbook
from viewfield.model.importing.drawing import default_choices, import_drawing
from viewfield.model.importing.geojson import read_geojson
from viewfield.model.reporting.assumptions import assumption_parts
from viewfield.model.scene.items import with_value

GAP = Rectangle((1, 0.1))
SCENE = Scene(
    obstacles=(
        Obstacle(id="wall", outline=Line(((0, 0), (10, 0))), height=3),
        Obstacle(id="canopy", outline=Rectangle((2, 2)), position=(7, 3), base=2, height=2.2),
    ),
    openings=(
        Opening(id="shut", outline=GAP, position=(2, 0), rotation=180, height=3, swing="right"),
        Opening(id="open", outline=GAP, position=(5, 0), height=3, see_through=True),
        Opening(
            id="window", outline=GAP, position=(8, 0), height=3, sill=0.9, top=2, see_through=True
        ),
    ),
    areas=(Area(id="floor", outline=Rectangle((10, 6)), position=(5, 3), block=(0.13, 0.13)),),
    cameras=(
        Camera(
            id="cam", position=(5.3, -3), heading=90, height=2.5, fov=Sector(angle=150, range=15)
        ),
    ),
)


@pytest.mark.parametrize("origin", [None, (24.9, 60.2)])
def test_our_geojson_imports_back_with_the_same_coverage(tmp_path, origin):
    scene, path = with_value(SCENE, ("reference", "origin"), origin), tmp_path / "site.geojson"
    write_geojson(evaluate(scene), path)
    bare = replace(scene, obstacles=(), openings=(), cameras=())
    drawing = read_geojson(path, bare)
    imported = import_drawing(bare, drawing, default_choices(drawing))
    back = replace(imported.scene, cameras=scene.cameras)
    assert not [note for note in imported.notes if "Could not" in note or "sill" in note]
    assert sorted(body.base for body in back.obstacles) == [0, 0, 0, 0, 2]
    for old, new in zip(scene.openings, back.openings, strict=True):
        for key in ("sill", "top", "height", "see_through", "swing"):
            assert getattr(new, key) == getattr(old, key)
        assert new.shape.rings[0] == pytest.approx(old.shape.rings[0], abs=1e-5)
    assert 0 < evaluate(back).areas["floor"].coverage == evaluate(scene).areas["floor"].coverage < 1


def test_dxf_has_cut_walls_and_heights(tmp_path):
    write_dxf(evaluate(SCENE), tmp_path / "site.dxf")
    drawing = ezdxf.readfile(tmp_path / "site.dxf")
    layers = drawing.modelspace().groupby("layer")
    assert not drawing.audit().has_errors
    spans = sorted(sorted(x for x, _ in line.get_points("xy")) for line in layers["VF-OBSTACLES"])
    assert spans == [[0, 1.5], [2.5, 4.5], [5.5, 7.5], [8.5, 10]]
    for layer, heights in (("VF-OVERHEAD", (2, 0.2)), ("VF-WINDOWS", (0.9, 1.1))):
        (outline,) = (line for line in layers[layer] if line.closed)
        assert (outline.dxf.elevation, outline.dxf.thickness) == pytest.approx(heights)
    assert sum(line.closed for line in layers["VF-DOORS"]) == 2


def test_the_workbook_lists_openings_and_raised_bodies(tmp_path):
    write_workbook(evaluate(SCENE), tmp_path / "site.xlsx")
    book = openpyxl.load_workbook(tmp_path / "site.xlsx")
    assert list(book["Doors and windows"].values)[3] == (
        "window",
        "window",
        "clear",
        1,
        0.9,
        2,
        3,
        8,
        0,
    )
    assert list(book["Raised bodies"].values)[1:] == [("canopy", 2, 2.2, 7, 3)]


def test_reports_and_exports_say_which_doors_are_open():
    opened = with_value(SCENE, ("settings", "doors_open"), True)
    assert "2 doors: 1 open or glazed, 1 shut" in str(assumption_parts(SCENE, 0, None))
    assert "2 doors: 2 open or glazed, 0 shut" in str(assumption_parts(opened, 0, None))
    assert ExportRequest(SCENE, evaluate(SCENE)).caption == ""
    assert ExportRequest(opened, evaluate(opened)).caption == "With every door open"


def test_a_camera_is_moved_off_the_wall_over_a_door_but_not_off_a_canopy_above_it():
    site, camera = evaluate(SCENE).site, SCENE.cameras[0]
    assert moved_off_wall(replace(camera, position=(5, 0)), site).position == (5, 0.05)
    assert moved_off_wall(replace(camera, position=(7, 2), height=1.5), site).position == (7, 2)
