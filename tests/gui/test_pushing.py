"""Dragging a stretch of wall, and what goes with it."""

import pytest

from tests.gui.scenes import CAMERA
from tests.gui.user import CTRL, SHIFT
from viewfield.model import (
    Area,
    Line,
    Obstacle,
    Opening,
    Polygon,
    Rectangle,
    Require,
    Scene,
    replace,
)
from viewfield.model.scene import Alternative


def wall(id_, *points):
    return Obstacle(id=id_, outline=Line(points))


def ring(user, id_):
    return user.scene.items[id_].shape.rings[0].tolist()


SHELL = wall("shell", (0, 0), (20, 0), (20, 12), (0, 12), (0, 0))
DOOR = Opening(id="door", outline=Rectangle((1, 0.1)), position=(20, 3), rotation=90)
WINDOW = replace(DOOR, id="window", position=(20, 10), sill=0.9)
HUNG = replace(CAMERA, position=(19.95, 1), heading=180)
BUILDING = Scene(
    obstacles=(SHELL, wall("partition", (0, 6), (20, 6))),
    openings=(DOOR, WINDOW, replace(DOOR, id="side", position=(10, 0), rotation=0)),
    cameras=(HUNG, replace(CAMERA, id="far", position=(5, 0.05))),
    areas=(
        Area(id="room", outline=Polygon(((0, 0), (20, 0), (20, 6), (0, 6)))),
        Area(id="hall", outline=Rectangle((20, 6)), position=(10, 9)),
        Area(
            id="way",
            outline=Rectangle((0.6, 0.8)),
            position=(19.55, 3),
            require=Require(facing=180),
        ),
    ),
    layout="A",
    alternatives=(Alternative(name="A"), Alternative(name="B", cameras=(HUNG,))),
)


def test_a_side_of_a_building_takes_all_that_belongs_to_it_in_one_step(user):
    user.open(BUILDING)
    user.drag(20 + 8j, 21 + 8j, 23 + 9j)
    items = user.scene.items
    assert ring(user, "shell") == [0, 23, 23 + 12j, 12j, 0]
    assert ring(user, "partition") == [6j, 23 + 6j]
    places = [items[id_].point for id_ in ("door", "window", "side", "c", "far", "way")]
    assert places == pytest.approx([23 + 3j, 23 + 10j, 10, 22.95 + 1j, 5 + 0.05j, 22.55 + 3j])
    assert items["room"].box == (0, 0, 23, 6) and items["hall"].outline == Rectangle((23, 6))
    assert user.scene.alternatives[1].cameras[0].position == (22.95, 1)
    assert (user.steps, user.notice) == (1, "")
    user.keys("Ctrl+Z")
    assert user.scene == BUILDING


@pytest.mark.parametrize(("keys", "left"), [(CTRL, 0), (SHIFT, 3)])
def test_ctrl_moves_the_wall_alone_and_shift_its_whole_outline(user, keys, left):
    user.open(BUILDING)
    user.drag(20 + 8j, 21 + 8j, 23 + 8j, keys=keys)
    assert user.scene.items["shell"].box == (left, 0, 23, 12)
    assert user.scene.items["door"].position == (23, 3)
    assert (user.scene.cameras, user.scene.areas) == (BUILDING.cameras, BUILDING.areas)
    assert ring(user, "partition") == [6j, 20 + 6j]


def test_a_partition_slides_between_slanting_walls_with_its_doorway(user):
    sides = wall("a", (0, 0), (20, 0)), wall("b", (0, 10), (20, 20))
    user.open(obstacles=(*sides, wall("low", (8, 0), (8, 4)), wall("high", (8, 5), (8, 14))))
    user.drag(8 + 2j, 9 + 2j, 12 + 3j)
    assert ring(user, "low") + ring(user, "high") == [12, 12 + 4j, 12 + 5j, 12 + 16j]
    assert user.scene.obstacles[:2] == sides


def test_both_faces_of_a_wall_move_and_it_stops_before_the_room_is_inside_out(user):
    inner = wall("inner", (0.3, 0.3), (19.7, 0.3), (19.7, 11.7), (0.3, 11.7), (0.3, 0.3))
    user.open(obstacles=(SHELL, inner))
    user.drag(20.1 + 8j, 15 + 8j, -5 + 8j)
    assert [each.box.right for each in user.scene.obstacles] == pytest.approx([0.65, 0.35])


def test_a_door_is_neither_slid_nor_drawn_over_a_window(user):
    user.open(obstacles=(SHELL,), openings=(DOOR, WINDOW))
    user.hold(20 + 3j, 20 + 6j, 20 + 9.7j)
    assert user.canvas.tool.fault == "A door cannot lie over a window"
    user.release(20 + 9.7j)
    assert user.scene.items["door"].position == (20, 6)
    user.tool("W", "Door")
    user.drag(20 + 8j, 20 + 9j, 20 + 11j)
    assert len(user.scene.openings) == 2 and "over a window" in user.notice
