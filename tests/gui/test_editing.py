import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from pytest import approx

from tests.gui.scenes import BOX, CAMERA, FLOOR, SQUARE, WALL
from tests.gui.user import LEFT, MIDDLE, SHIFT
from viewfield.model import Circle, Fragment, Obstacle, Rectangle, Route, Target, replace
from viewfield.model.scene.perimeter import points_at

PLATED = Target(id="t", outline=SQUARE, fragments=(Fragment(id="f", start=0.5625, end=0.6875),))


def plate_ends(user):
    [target] = user.scene.targets
    return points_at(
        target.shape, np.array([target.fragments[0].start, target.fragments[0].end])
    ).tolist()


def test_move_resize_and_rotate(user):
    user.open(targets=(BOX,))
    user.drag(10, 12 + 5j)
    user.drag(14 + 7j, 18 + 9j)
    assert user.scene.targets == (replace(BOX, position=(14, 6), outline=Rectangle((8, 6))),)
    user.drag(user.handle("turn"), 5 + 6j)
    assert (user.scene.targets[0].rotation, user.scene.targets[0].position) == (90, (14, 6))


def test_circle_and_polygon_resize(user):
    user.open(
        obstacles=(
            Obstacle(id="p", outline=SQUARE),
            Obstacle(id="c", position=(20, 0), outline=Circle(2)),
        )
    )
    user.click(20)
    user.drag(22, 24)
    user.click(4 + 4j)
    user.drag(user.handle("size"), user.handle("size") + 8 + 2j)
    square, disc = user.scene.obstacles
    assert (disc.outline, square.shape.box) == (Circle(4), approx((0, 0, 16, 10)))


def test_vertices_move_come_and_go_while_the_fragment_stays(user):
    user.open(targets=(PLATED,))
    user.click(4 + 4j)
    user.drag(8, 14 - 3j)
    user.drag(4j, -3 + 4j)
    user.double_click(7 - 1.5j)
    assert len(user.scene.targets[0].outline.points) == 6
    assert plate_ends(user) == approx([6 + 8j, 2 + 8j])
    user.double_click(0)
    user.click(-3 + 4j)
    user.keys("Del")
    assert user.scene.targets[0].shape.rings[0].tolist()[:-1] == approx(
        [7 - 1.5j, 14 - 3j, 8 + 8j, 8j]
    )
    assert plate_ends(user) == approx([6 + 8j, 2 + 8j])


def test_a_vertex_cannot_be_dropped_across_the_outline(user):
    user.open(targets=(PLATED,))
    user.click(4 + 4j)
    user.drag(0, 2 + 2j, 14 + 4j)
    assert user.scene.targets == (PLATED,)
    assert "crosses itself" in user.notice


def test_enclosing_shapes_keep_the_fragment_on_its_side(user):
    user.open(targets=(PLATED,))
    user.click(4 + 4j)
    user.push("Enclose in a rectangle")
    assert user.scene.targets[0].outline == Rectangle((8, 8))
    assert plate_ends(user) == approx([2 + 8j, 6 + 8j])
    user.menu("Enclose target in a circle")
    assert user.scene.targets[0].outline.radius == approx(32**0.5)
    start, end = plate_ends(user)
    assert start.real > 4 > end.real and start.imag > 8


def test_band_shift_click_and_moving_together(user):
    user.open(
        cameras=(CAMERA,),
        targets=(replace(BOX, position=(4, 6)),),
        obstacles=(WALL,),
        areas=(FLOOR,),
    )
    user.drag(8 + 12j, -3 - 3j)
    assert user.document.selection == ("c", "t")
    user.click(10 + 2j, 0, keys=SHIFT)
    assert user.document.selection == ("t", "w")
    user.drag(4 + 6j, 7 + 6j)
    assert [i.position for i in user.scene.items.values()] == [(0, 0), (7, 6), (15, 5), (3, 0)]


def test_copy_paste_duplicate_delete_undo_redo(user):
    user.open(cameras=(replace(CAMERA, name="Gate"),))
    start = user.scene
    user.click(0)
    user.keys("Ctrl+C")
    user.move(10 + 6j)
    user.keys("Ctrl+V", "Ctrl+D", "Left")
    assert [(c.name, c.position) for c in user.scene.cameras] == [
        ("Gate", (0, 0)),
        ("Gate 2", (10, 6)),
        ("Gate 3", (11.95, 4)),
    ]
    user.keys("Ctrl+A", "Del")
    assert not user.scene.items
    user.keys(*["Ctrl+Z"] * 4)
    assert user.scene == start and not user.document.modified
    user.keys("Ctrl+Shift+Z")
    assert len(user.scene.cameras) == 2


def test_a_gesture_that_changes_nothing_is_no_step(user):
    user.open(cameras=(CAMERA,))
    user.drag(0, 5, 0)
    assert user.steps == 0


@pytest.mark.parametrize(("key", "left"), [("Esc", 1), ("Ctrl+Z", 1), ("Del", 0)])
def test_keys_in_mid_drag_do_no_harm(user, key, left):
    user.open(cameras=(CAMERA,))
    user.hold(0, 5)
    user.keys(key)
    user.move(8)
    user.release(8)
    assert user.scene.cameras == (CAMERA,) * left


def test_moving_a_target_moves_its_route(user):
    user.open(targets=(replace(BOX, route=Route(points=((0, 0), (0, 9)), speed=1)),))
    user.drag(0.5, 5.5)
    assert user.scene.targets[0].route.points == ((5, 0), (5, 9))


def test_list_renames_hides_and_locks(user):
    user.open(cameras=(CAMERA,), targets=(BOX,))
    tree = user.window.objects

    def click(row, column):
        spot = tree.visualRect(tree.model().index(row, column)).center()
        QTest.mouseClick(tree.viewport(), LEFT, pos=spot)

    click(0, 0)
    user.keys("F2")
    QTest.keyClicks(user.window.focusWidget(), "<b>Dock</b> & co")
    user.keys("Return")
    user.qtbot.waitUntil(lambda: user.scene.cameras[0].name == "<b>Dock</b> & co")
    click(0, 2)
    click(1, 1)
    user.drag(0, 3j)
    user.drag(10, 10 + 3j)
    assert user.scene.cameras[0].position == (0, 0)
    assert user.scene.targets == (replace(BOX, hidden=True),)
    assert user.result.etv == approx(0.25)


def test_wheel_zooms_at_the_pointer_and_space_or_middle_pans(user):
    user.open(areas=(FLOOR,))
    spot = user.canvas.viewport.to_screen(5 + 5j)
    QTest.wheelEvent(
        user.window.windowHandle(), user.canvas.mapTo(user.window, spot), QPoint(0, 240)
    )
    assert user.canvas.viewport.scale == approx(20 * 1.44)
    assert user.canvas.viewport.to_scene(spot) == approx(5 + 5j)
    user.open(areas=(FLOOR,))
    user.drag(0, 5, button=MIDDLE)
    QTest.keyPress(user.canvas, Qt.Key_Space)
    user.drag(0, 3j)
    QTest.keyRelease(user.canvas, Qt.Key_Space)
    assert user.canvas.viewport.corner == -15 + 21j
    user.keys("F")
    assert user.canvas.viewport.box.holds(FLOOR.shape.box) and user.canvas.viewport.scale > 20
