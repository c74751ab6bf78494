import numpy as np
import pytest
from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QToolButton

from tests.gui.colours import apart
from tests.gui.scenes import BOX, CAMERA, FLOOR, WALL
from tests.gui.user import LEFT, MIDDLE
from viewfield.gui.canvas.layers.floor import level_swatches
from viewfield.gui.theme import DARK
from viewfield.model import Quality, Require, replace


def pixels(user):
    image = user.canvas.grab().toImage()
    return np.array(image.constBits(), np.int16).reshape(image.height(), image.width(), 4)


@pytest.mark.parametrize("view", "123")
def test_partial_repaints_leave_what_a_full_one_would(user, view):
    user.open(
        cameras=(CAMERA, replace(CAMERA, id="d", position=(28, 12), heading=200)),
        targets=(replace(BOX, position=(16, 4)),),
        obstacles=(WALL,),
        areas=(replace(FLOOR, rotation=20, block=(1.5, 1.5)),),
    )
    user.keys(view)
    for gesture in ((0, 3 + 4j, 14 + 9j), (16 + 4j, 20 + 9j), (10 + 2j, 22 + 2j)):
        user.drag(*gesture)
    user.drag(0, 2 + 1j, button=MIDDLE)
    user.keys("Ctrl+Z")
    patched = pixels(user)
    user.canvas.backdrop.forget()
    # Clipping moves a thin line's antialiasing by a shade, and a block's edge by a pixel.
    assert (np.abs(patched - pixels(user)).max(axis=2) > 24).mean() < 5e-4


def test_floor_views_and_the_dark_theme(user):
    second = replace(CAMERA, id="d", position=(0, 2))
    user.open(cameras=(CAMERA, second), areas=(replace(FLOOR, require=Require(cameras=2)),))
    user.menu("Dark theme")
    both, one, none = 12.2 + 1.2j, 12.2 + 8.2j, 3.2 + 12.2j
    assert user.colour_at(both) == level_swatches(Quality(), DARK)[1].colour.name()
    user.keys("2")
    assert [user.colour_at(p) for p in (one, both)] == list(DARK.count_floor_ramp[:2])
    user.push("Blind spots")
    assert [user.colour_at(p) for p in (none, one, both)] == [DARK.unseen, DARK.short, DARK.hover]


def test_hovering_marks_what_is_in_the_way(user):
    user.open(cameras=(CAMERA,), obstacles=(WALL,), areas=(FLOOR,))
    user.move(15)
    assert user.colour_at(10 + 10j) == user.canvas.look.theme.bad
    user.move(5)
    assert user.colour_at(10 + 10j) == user.canvas.look.theme.wall


@pytest.mark.parametrize("key", "123")
def test_selecting_a_camera_fills_its_view_but_leaves_the_floor_readable(user, key):
    user.open(cameras=(CAMERA,), areas=(replace(FLOOR, position=(25, 5)),))
    user.tool(key)
    on_the_floor, off_it = 12.2 + 2.2j, 7.2 + 1.2j
    before = user.colour_at(on_the_floor), user.colour_at(off_it)
    user.document.select(["c"])
    assert 0 < apart(user.colour_at(on_the_floor), before[0]) < 8
    assert user.colour_at(off_it) != before[1]


def test_a_drag_paints_the_plan_first_and_once_and_leaves_the_floating_buttons(user):
    user.open(cameras=(CAMERA,), areas=(FLOOR,))
    user.hold(0, 1 + 1j)
    user.settle()
    happened = []

    class Watcher(QObject):
        def eventFilter(self, watched, event):
            if event.type() == QEvent.Paint:
                happened.append("plan" if watched is user.canvas else "button")
            return False

    watcher, buttons = Watcher(), user.canvas.findChildren(QToolButton)
    assert any(button.isVisible() for button in buttons)
    for widget in (user.canvas, *buttons):
        widget.installEventFilter(watcher)
    user.document.changed.connect(lambda: happened.append("panels"))
    user.move(2 + 2j)
    user.settle()
    assert happened == ["plan", "panels"]


@pytest.mark.parametrize("button", [LEFT, MIDDLE])
def test_a_name_goes_with_its_camera_in_a_drag_and_in_a_pan(user, button):
    user.open(cameras=(replace(CAMERA, name="Front door", position=(8, 4)),))

    def name_behind_camera():
        spot = user.canvas.viewport.to_screen(user.document.scene.cameras[0].point).toPoint()
        strip = pixels(user)[spot.y() - 8 : spot.y() + 8, spot.x() - 90 : spot.x() - 18]
        return strip[..., :3].max(axis=2) < 128

    before = name_behind_camera()
    assert before.sum() > 40
    user.hold(8 + 4j, 9 + 5j, 12 + 7j, button=button)
    assert np.array_equal(name_behind_camera(), before)
