"""The words and the sheets of a small job, as its client and its installer get them."""

import io

from PIL import Image

from viewfield.model import (
    Area,
    Camera,
    Line,
    Obstacle,
    Rectangle,
    Scene,
    Sector,
    evaluate,
    place,
    replace,
)
from viewfield.model.coverage.sight_lines import blocker_name
from viewfield.model.reporting.assumptions import _describe_heights
from viewfield.model.scene import Opening, Underlay, layouts
from viewfield.model.scene.items import new_name
from viewfield.model.scene.structure import structure_of
from viewfield.model.sheets.sheet_set import lay_out_sheets

WALLS = Obstacle(id="wall-7", outline=Line(((0, 0), (30, 0), (30, 34), (0, 34), (0, 0))))
FLOOR = Area(id="a", name="Lobby", outline=Rectangle((4, 4)), position=(5, 5), block=(1, 1))
CAMERAS = tuple(Camera(id=f"c{n}", position=(n + 1, 1), fov=Sector(90, 9)) for n in range(4))
SITE = Scene(obstacles=(WALLS,), areas=(FLOOR,), cameras=CAMERAS)


def test_a_wall_with_a_door_in_it_is_not_called_by_its_id():
    door = Opening(id="door-1", outline=Rectangle((1, 0.2)), position=(5, 0))
    scene = replace(SITE, openings=(door,))
    assert {blocker_name(part, scene) for part in structure_of(scene)} == {"a wall", "a door"}
    scene = replace(scene, obstacles=(replace(WALLS, name="Shop front"),))
    assert {blocker_name(part, scene) for part in structure_of(scene)} == {"Shop front", "a door"}
    scene = replace(scene, openings=(replace(door, name="Exit", see_through=True),))
    names = {blocker_name(part, scene) for part in structure_of(scene)}
    assert names == {"Shop front", "the frame of Exit"}


def test_placed_cameras_are_named_after_those_that_are_there():
    first = replace(CAMERAS[0], name="Camera 1", enabled=False)
    placed = place(replace(SITE, obstacles=(), cameras=(first,)), like=CAMERAS[0]).scene
    assert [camera.name for camera in placed.cameras] == ["Camera 1", "Camera 2"]


def test_a_new_name_is_not_mistaken_for_the_id_of_an_unnamed_camera():
    assert [camera.id for camera in SITE.cameras] == ["c0", "c1", "c2", "c3"]
    assert (new_name(SITE, "Camera"), new_name(SITE, "Switch")) == ("Camera 4", "Switch 1")


def test_a_layout_is_not_called_a_layout_twice():
    two = layouts.with_layout_copied(SITE)
    named = layouts.with_layout_renamed(two, "Layout 2", "Budget")
    assert list(map(layouts.layout_caption, (SITE, two, named))) == [
        "",
        "Layout 2",
        "Layout: Budget",
    ]


def test_no_height_is_stated_that_nothing_is_judged_at():
    assert _describe_heights(SITE) == "Coverage is judged at floor level."
    raised = replace(SITE, areas=(replace(FLOOR, view_height=1),))
    assert "floor level" not in _describe_heights(raised)
    assert "Lobby at 1.00 m" in _describe_heights(raised)


def test_a_scale_one_step_smaller_keeps_the_schedule_with_its_plan():
    assert len(lay_out_sheets(evaluate(SITE), "A3", 150).sheets) == 2
    drawing = lay_out_sheets(evaluate(SITE), "A3")
    assert (drawing.ratio, len(drawing.sheets)) == (200, 1)
    assert lay_out_sheets(evaluate(replace(SITE, cameras=())), "A3").ratio == 150


def test_the_margins_of_a_traced_plan_do_not_shrink_the_drawing():
    Image.new("L", (4, 4)).save(picture := io.BytesIO(), "PNG")
    plan = Underlay(id="p", outline=Rectangle((90, 90)), image=picture.getvalue())
    scene = replace(SITE, underlays=(plan,))
    assert lay_out_sheets(evaluate(scene), "A3").box == WALLS.box
    assert lay_out_sheets(evaluate(replace(scene, obstacles=())), "A3").box == plan.box
