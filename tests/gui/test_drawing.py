import math

import pytest
from pytest import approx

from tests.gui.scenes import BOX, CAMERA, FLOOR, WALL
from tests.gui.user import SHIFT
from viewfield.model import Circle, Rectangle

KINDS = [("O", "obstacles"), ("T", "targets"), ("A", "areas")]


def ring(body):
    return body.shape.rings[0].tolist()


@pytest.mark.parametrize(("key", "where"), KINDS)
def test_rectangle_circle_and_polygon(user, key, where):
    user.tool(key, "Room or rectangle" if key == "A" else "Polygon or rectangle")
    user.drag(0, 6 + 4j)
    user.tool(key, "Circle")
    user.drag(20, 23)
    user.tool(key, "Polygon" if key == "A" else "Polygon or rectangle")
    user.click(10j, 6 + 10j, 3 + 15j, 10j)
    box, disc, triangle = getattr(user.scene, where)
    assert (box.position, box.outline) == ((3, 2), Rectangle((6, 4)))
    assert (disc.position, disc.outline) == ((20, 0), Circle(3))
    assert ring(triangle) == [10j, 6 + 10j, 3 + 15j, 10j]
    assert user.steps == 3


def test_rotated_rectangle(user):
    user.tool("A", "Rotated rectangle")
    user.drag(0, 8 + 6j)
    user.click(5 + 10j)
    [area] = user.scene.areas
    assert area.outline.size == approx((10, 5))
    assert area.position == approx((2.5, 5))
    assert area.rotation == approx(math.degrees(math.atan2(3, 4)))


def test_wall_hides_while_it_is_drawn_and_ends_on_double_click(user):
    user.open(cameras=(CAMERA,), targets=(BOX,))
    user.tool("W")
    user.click(4 - 3j)
    user.move(4 + 3j)
    assert (user.result.etv, user.steps) == (0, 0)
    user.click(4 + 3j, 9 + 9j)
    user.keys("Backspace")
    user.double_click(2 + 5j)
    assert ring(user.scene.obstacles[0]) == [4 - 3j, 4 + 3j, 2 + 5j]


def test_room_and_glass(user):
    user.tool("W", "Room")
    user.drag(0, 10 + 8j)
    user.tool("W", "Glass")
    user.drag(20, 20 + 5j)
    user.keys("Return")
    room, glass = user.scene.obstacles
    assert not room.shape.solid and ring(room) == [8j, 10 + 8j, 10, 0, 8j]
    assert glass.see_through and ring(glass) == [20, 20 + 5j]


def test_a_crossing_polygon_is_flagged_and_cannot_be_committed(user):
    user.tool("T")
    user.click(0, 8, 8j)
    user.move(8 + 8j)
    assert user.canvas.tool.fault == "Outline crosses itself"
    user.click(8 + 8j)
    user.keys("Return")
    assert user.document.committed.targets == ()
    user.keys("Ctrl+Z", "Return")
    assert ring(user.document.committed.targets[0]) == [0, 8, 8j, 0]


def test_hole(user):
    user.open(areas=(FLOOR,))
    user.tool("A", "Hole")
    user.click(5, 10, 10 + 5j, 5 + 5j, 5)
    assert user.result.areas["a"].blocks == 60 * 40 - 100


@pytest.mark.parametrize(("name", "length"), [("Person", 0.3), ("Car", 4.5), ("Truck", 9)])
def test_ready_made_targets_face_the_drag(user, name, length):
    user.tool("T", name)
    user.drag(5 + 5j, 5 + 12j)
    assert user.scene.targets[0].shape.box.height == approx(length)


def test_fragment_follows_the_drag_either_way_and_past_the_start(user):
    user.open(targets=(BOX,))
    user.tool("G")
    user.drag(10 + 2j, 8 + 2j, 8)
    user.tool("G")
    user.drag(10 + 2j, 12 + 1j, 11 - 2j, 8)
    assert [(f.start, f.end) for f in user.scene.targets[0].fragments] == [
        (0.875, 0.125),
        (0.125, 0.875),
    ]


def test_snapping_to_vertices_the_grid_and_round_angles(user):
    user.open(obstacles=(WALL,))
    user.keys("Ctrl+'")
    user.tool("W")
    user.click(10.2 + 14.9j, 3.7 + 8.3j)
    user.click(20.3 + 9.1j, keys=SHIFT)
    user.keys("Return")
    assert ring(user.scene.obstacles[1]) == approx([10 + 15j, 4 + 8j, 20 + 8j])


def test_measuring_changes_nothing(user):
    user.tool("M")
    user.drag(0, 3 + 4j)
    assert "5.00 m · 53.1°" in user.window.hint.text()
    assert user.steps == 0


@pytest.mark.parametrize("key", "CWOTA")
def test_escape_cancels_then_leaves_the_tool(user, key):
    user.tool(key)
    user.hold(0, 5 + 5j)
    user.keys("Esc")
    user.release(5 + 5j)
    assert (user.scene.items, user.steps) == ({}, 0)
    user.keys("Esc")
    assert user.window.toolbox.family.name == "Select"
