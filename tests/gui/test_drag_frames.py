"""In a drag only a part of the canvas is painted. The screen must still show the whole truth."""

import random

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QObject, QPoint
from PySide6.QtWidgets import QFrame

from tests.gui.scenes import BOX, CAMERA, FLOOR
from tests.gui.user import MIDDLE
from viewfield.model import Obstacle, Rectangle, Sector, replace
from viewfield.model.formats.samples import load_sample


def on_screen(user):
    """The canvas as the window last showed it. `grab` would paint it afresh."""
    window, canvas = user.window, user.canvas
    shown = window.screen().grabWindow(window.winId()).toImage()
    image = shown.copy(canvas.rect().translated(canvas.mapTo(window, QPoint())))
    return np.array(image.constBits(), np.int16).reshape(image.height(), image.width(), 4)


def stale_pixels(user):
    user.settle()
    before = on_screen(user)
    user.canvas.update()
    user.settle()
    # Clipping moves a thin line's antialiasing by a shade.
    return differing(before, on_screen(user), 40)


@pytest.mark.parametrize("sample", ["house", "warehouse", "hotel", "road", "active-cameras"])
def test_no_step_of_a_drag_leaves_anything_behind(user, sample):
    user.document.open(load_sample(sample))
    user.canvas.zoom(0.6)
    user.wait()
    dice, scene, dragged = random.Random(sample), user.document.visible.scene, 0
    kinds = scene.cameras, scene.targets, scene.obstacles, scene.openings
    for item in (dice.choice(items) for items in kinds if items):
        user.document.select([item.id])
        grips = {handle.role: handle.point for handle in user.canvas.tool.handles()}
        body = item.point if item.kind != "obstacle" else item.shape.edges[0] @ [0.7, 0.3]
        for start in (body, *grips.values()):
            user.document.select([item.id])
            user.press(start)
            for _ in range(4):
                start += (
                    complex(dice.uniform(-45, 45), dice.uniform(-45, 45))
                    * user.canvas.viewport.pixel
                )
                user.move(start)
                assert stale_pixels(user) <= 10, (item.id, user.canvas.tool.hint)
            dragged += user.document.before_gesture is not None
            user.keys("Esc")
            user.release(start)
    assert dragged >= 3


def drawn_afresh(user):
    user.canvas.backdrop.forget()
    user.canvas.update()
    user.settle()
    return on_screen(user)


def differing(one, other, by):
    return int((np.abs(one - other).max(axis=2) > by).sum())


def hold_a_corner(user, sample):
    user.document.open(load_sample(sample))
    user.wait()
    user.document.select([user.document.visible.scene.obstacles[0].id])
    corner, openings = user.handle("vertex"), user.scene.openings
    user.hold(corner, corner + 1 + 1j, corner + 2 - 1j, corner + 1.5 + 1j)
    assert user.scene.openings != openings
    return corner + 1.5 + 1j


@pytest.mark.parametrize("sample", ["shop", "house", "hotel"])
def test_a_dragged_wall_and_its_doors_look_as_they_do_at_rest(user, sample):
    user.canvas.set_look(views=False)
    hold_a_corner(user, sample)
    # Meanwhile it is drawn over the walls and cameras that it touches.
    assert differing(on_screen(user), drawn_afresh(user), 60) <= 150


def test_the_fills_come_back_when_the_drag_ends(user):
    user.release(hold_a_corner(user, "shop"))
    user.settle()
    assert differing(on_screen(user), drawn_afresh(user), 6) <= 300


@pytest.mark.parametrize("floor", ["seen", "hidden", "elsewhere", "none"])
def test_a_shadow_moves_through_a_fill_unless_a_floor_shows_it(user, floor):
    pillar = Obstacle(id="p", outline=Rectangle((1, 1)), position=(5, 1))
    place = (2, 9 if floor == "elsewhere" else 0)
    area = replace(FLOOR, outline=Rectangle((2, 2)), position=place, hidden=floor == "hidden")
    user.open(cameras=(CAMERA,), obstacles=(pillar,), areas=() if floor == "none" else (area,))
    user.hold(5 + 1j, 5 + 0.5j, 5, 5 - 1j)
    assert user.scene.obstacles[0].position == (5, -1)
    assert (differing(on_screen(user), drawn_afresh(user), 3) > 1500) == (floor == "seen")


def test_a_dragged_solid_stays_under_what_stands_on_it(user):
    stage = Obstacle(id="s", outline=Rectangle((16, 12)), position=(8, 0), height=0.8)
    user.open(obstacles=(stage,), targets=(BOX,))
    user.hold(2 + 4j, 2.5 + 4j, 3 + 4.5j)
    assert user.scene.obstacles != (stage,)
    assert differing(on_screen(user), drawn_afresh(user), 60) <= 10


def test_a_small_camera_repaints_a_small_part(user):
    user.open(cameras=(replace(CAMERA, fov=Sector(60, 3), position=(10, 8)),), areas=(FLOOR,))
    user.hold(10 + 8j, 11 + 8j, 12 + 8j)
    painted = []

    class Watcher(QObject):
        def eventFilter(self, watched, event):
            if event.type() == QEvent.Paint:
                painted.append(event.rect())
            return False

    user.canvas.installEventFilter(Watcher(user.canvas))
    user.move(13 + 8j)
    (rect,) = painted
    assert rect.width() * rect.height() < user.canvas.width() * user.canvas.height() / 5


@pytest.mark.parametrize("ending", ["release", "leave", "key"])
def test_the_floating_bars_look_the_same_in_a_drag_and_work_after_it(user, ending):
    user.open(cameras=(CAMERA,), areas=(FLOOR,))
    bar = next(bar for bar in user.canvas.findChildren(QFrame, "floating") if bar.isVisible())
    rect = bar.rect().translated(bar.mapTo(user.canvas, QPoint())).adjusted(4, 4, -4, -4)
    inside = slice(rect.top(), rect.bottom()), slice(rect.left(), rect.right())
    before = on_screen(user)[inside]
    user.hold(20, 21 + 1j, 22 + 2j, button=MIDDLE)
    assert not bar.updatesEnabled()
    # Its words may be smoothed in grey in place of colour.
    assert np.abs(on_screen(user)[inside] - before).mean() < 3
    if ending == "release":
        user.release(22 + 2j, button=MIDDLE)
    elif ending == "key":
        user.keys("W")
    else:
        user.canvas.leaveEvent(QEvent(QEvent.Leave))
    assert bar.updatesEnabled()


def test_names_keep_their_places_while_a_car_drives_among_them(user):
    user.document.open(load_sample("house"))
    user.wait()

    def places():
        labels = user.canvas._captions._labels
        return {id_: label.rect for id_, label in labels.items() if id_ != user.scene.targets[0].id}

    before = places()
    for time in (1.0, 2.0, 3.0, 4.0, 5.0):
        user.document.seek(time)
        user.canvas.repaint()
        assert places() == before


def test_a_figure_for_the_night_says_when_it_is_older_than_the_drag(user):
    user.document.open(load_sample("house"))
    user.wait()
    start, verdict = user.scene.cameras[0].point, user.window.editor.summary.verdict
    user.hold(start, start - 1j)
    assert any(line.startswith("At night, before this change: ") for line in verdict.lines)
    user.release(start - 1j)
    user.wait()
    assert any(line.startswith("At night: ") for line in verdict.lines)


@pytest.mark.parametrize("beyond", [-30, 90])
def test_the_plan_follows_a_camera_that_is_dropped_beyond_its_edge(user, beyond):
    user.open(cameras=(CAMERA,))
    before = user.canvas.viewport
    place = complex(before.box.right + beyond * before.pixel, 0)
    user.drag(CAMERA.point, place)
    assert user.scene.cameras[0].point == pytest.approx(place, abs=0.1)
    assert user.canvas.viewport.box.holds(user.scene.cameras[0].box)
    assert (user.canvas.viewport == before) == (beyond < 0)
