import json
from pathlib import Path

import ezdxf
import numpy as np
import pytest
import shapely
from msgspec.structs import replace

from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.geometry import as_pair, direction
from viewfield.model.importing.cad.dxf_roles import guessed_role
from viewfield.model.importing.drawing import default_choices, import_drawing
from viewfield.model.importing.dxf import read_dxf
from viewfield.model.importing.geojson import read_geojson
from viewfield.model.scene import Camera, Scene, Sector
from viewfield.model.scene.structure import structure_of

SHARED = Path(__file__).parents[3] / "shared"


def imported(path, unit="m", **more):
    if not path.exists():
        pytest.skip("needs the shared files")
    drawing = read_dxf(path)
    return import_drawing(Scene(), drawing, default_choices(drawing, None, unit, **more)).scene


def seen(scene, at, points, doors_open=False):
    camera = Camera(id="c", position=as_pair(at), height=1.8, fov=Sector(360, 60))
    settings = replace(scene.settings, doors_open=doors_open)
    site = evaluate_unchecked(replace(scene, settings=settings)).site
    return site.view(camera, 1.5).sees(np.asarray(points).ravel())


def grid(left, bottom, right, top):
    return (np.linspace(left, right, 60)[:, None] + 1j * np.linspace(bottom, top, 60)).ravel()


@pytest.mark.parametrize(
    ("role", "names"),
    [
        ("doors", "A-DOOR|A-GARAGE-DOOR|Türen|Portes|PUERTAS|Двери|binnendeuren|Glass doors"),
        ("windows", "A-GLAZ|A-GLAZ-SILL|Windows|Fenêtres|Fenster|Ventanas|Окна"),
        ("openings", "A-OPENING|Doors and windows|Öffnungen|Menuiseries"),
        ("walls", "Walls and doors|Outdoor walls"),
        ("glass", "Crystal|Curtain wall|A-GLAZ-CURT"),
        ("background", "Outdoor furniture|Struktur|Store"),
        ("nothing", "A-DOOR-IDEN|Window tags"),
    ],
)
def test_roles_are_guessed_from_names(role, names):
    assert {name: guessed_role(name) for name in names.split("|")} == dict.fromkeys(
        names.split("|"), role
    )


@pytest.mark.parametrize("turn", [0, 33, 250])
@pytest.mark.parametrize("mirror", [1, -1])
@pytest.mark.parametrize("thickness", [0, 0.3])
@pytest.mark.parametrize("is_cut", [True, False])
def test_blocks_fill_their_gaps_and_keep_their_hinge(tmp_path, turn, mirror, thickness, is_cut):
    doc = ezdxf.new()
    door, window, plan = (doc.blocks.new(name) for name in ("Door 90", "Fenster", "plan"))
    door.add_arc((0, 0), 0.9, 0, 90)
    door.add_line((0, 0), (0, 0.9))
    window.add_line((0, 0), (1.2, 0))
    for start, end in [(-50, 0), (0.9, 2), (3.2, 50)] if is_cut else [(-50, 50)]:
        corners = [(start, 0), (end, 0), (end, -thickness), (start, -thickness)]
        plan.add_lwpolyline(corners if thickness else corners[:2], close=bool(thickness))
    plan.add_blockref("Door 90", (0, 0))
    plan.add_blockref("Fenster", (2, -thickness / 2))
    doc.modelspace().add_blockref(
        "plan", (0, 0), {"rotation": turn, "yscale": mirror, "layer": "Walls"}
    )
    doc.saveas(tmp_path / "plan.dxf")
    scene = imported(tmp_path / "plan.dxf")

    def place(point):
        return direction(turn) * (np.real(point) + 1j * mirror * np.imag(point))

    door, window = scene.openings
    assert door.outline.size == pytest.approx((0.9, thickness or 0.1), abs=1e-3)
    assert window.outline.size == pytest.approx((1.2, thickness or 0.1), abs=1e-3)
    assert (door.is_door, door.see_through, window.sill, window.see_through) == (
        True,
        False,
        0.9,
        True,
    )
    tip = door.shape.to_scene({"left": -0.45, "right": 0.45}[door.swing] + 1j)
    assert tip == pytest.approx(place(1j * (1 - thickness / 2)), abs=1e-3)
    eye, beyond = place(0.45 + 3j), place(np.array([0.45 - 1j, 3.3 - 1.15j, 1.8 - 1j]))
    assert seen(scene, eye, beyond).tolist() == [False, True, False]
    assert seen(scene, eye, beyond, doors_open=True).tolist() == [True, True, False]


def test_named_layers_replace_the_guess(tmp_path):
    doc = ezdxf.new()
    for layer, start, end in [("Walls", 0, 4), ("X", 4, 6), ("Walls", 6, 9), ("Doors", 9, 10)]:
        doc.modelspace().add_line((start, 0), (end, 0), {"layer": layer})
    doc.saveas(tmp_path / "plan.dxf")
    [door] = imported(tmp_path / "plan.dxf", other_layers={"doors": ["x"]}).openings
    assert (door.position, door.swing, door.group) == ((5, 0), "none", "X")


def test_a_swing_on_the_wall_layer_is_a_door():
    [door] = imported(SHARED / "inputs/door-on-wall-layer.dxf").openings
    assert (*door.position, door.outline.size[0]) == pytest.approx((10, 5, 1), abs=1e-3)


def test_the_driveway_camera_sees_the_garage_only_through_its_open_door():
    scene = imported(SHARED / "real/plans/house_bishop.dxf", "in")
    garage = grid(-5.3, -5.3, 1, 0.95)
    assert not seen(scene, -2 - 12j, garage).any()
    assert seen(scene, -2 - 12j, garage, doors_open=True).mean() > 0.8


def test_nothing_leaks_into_the_shut_house():
    scene = imported(SHARED / "real/plans/house_bishop.dxf", "in")
    assert sorted(each.is_door for each in scene.openings) == [False] * 8 + [True] * 18
    shut = replace(
        scene, openings=tuple(replace(each, see_through=False) for each in scene.openings)
    )
    rooms = [(-16.3, -0.1, -8, 8.6), (-8, 1.2, 1, 8.6), (-5.3, -5.3, 1, 1)]
    inside = shapely.union_all([shapely.box(*room) for room in rooms])
    bodies = shapely.union_all([body.shape.geometry for body in structure_of(shut)])
    spaces = shapely.get_parts(shapely.box(-30, -30, 30, 30) - bodies.buffer(1e-6))
    assert not max(spaces, key=lambda space: space.area).intersects(inside)
    points = np.concatenate([grid(*room) for room in rooms])
    for bearing in range(0, 360, 30):
        assert not seen(shut, -7 + 2j + 15 * direction(bearing), points).any()


@pytest.mark.parametrize(
    ("tags", "heights"),
    [
        ({"building": "yes", "min_height": "4 m", "height": "9"}, (4, 9)),
        ({"building": "yes", "building:min_level": "2", "building:levels": "5"}, (6, 15)),
        ({"building": "yes", "min_height": "12", "height": "9"}, (0, 9)),
        ({"building": "roof", "height": "5"}, (4.7, 5)),
        ({"man_made": "canopy"}, (3, 3.3)),
    ],
)
def test_a_map_raises_what_does_not_stand_on_the_ground(tmp_path, tags, heights):
    ring = [[24, 60], [24.001, 60], [24.001, 60.001], [24, 60]]
    feature = {
        "type": "Feature",
        "properties": tags,
        "geometry": {"type": "Polygon", "coordinates": [ring]},
    }
    (tmp_path / "map.geojson").write_text(json.dumps(feature))
    drawing = read_geojson(tmp_path / "map.geojson", Scene())
    [body] = import_drawing(Scene(), drawing, default_choices(drawing)).scene.obstacles
    assert (body.base, body.height) == pytest.approx(heights)
