"""In a drag only a part of the kept picture is painted. The screen must still show the truth."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint

from tests.gui.scenes import BOX, CAMERA, FLOOR
from viewfield.model import Obstacle, Rectangle, replace
from viewfield.model.formats.samples import load_sample
from viewfield.model.scene.items import with_value


def on_screen(user):
    """The canvas as the window last showed it. `grab` would paint it afresh."""
    window, canvas = user.window, user.canvas
    shown = window.screen().grabWindow(window.winId()).toImage()
    image = shown.copy(canvas.rect().translated(canvas.mapTo(window, QPoint())))
    return np.array(image.constBits(), np.int16).reshape(image.height(), image.width(), 4)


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
def test_a_shadow_moves_through_the_fill_and_the_floor(user, floor):
    pillar = Obstacle(id="p", outline=Rectangle((1, 1)), position=(5, 1))
    place = (2, 9 if floor == "elsewhere" else 0)
    area = replace(FLOOR, outline=Rectangle((2, 2)), position=place, hidden=floor == "hidden")
    user.open(cameras=(CAMERA,), obstacles=(pillar,), areas=() if floor == "none" else (area,))
    user.hold(5 + 1j, 5 + 0.5j, 5, 5 - 1j)
    assert user.scene.obstacles[0].position == (5, -1)
    assert differing(on_screen(user), drawn_afresh(user), 3) < 300


def test_a_dragged_solid_stays_under_what_stands_on_it(user):
    stage = Obstacle(id="s", outline=Rectangle((16, 12)), position=(8, 0), height=0.8)
    user.open(obstacles=(stage,), targets=(BOX,))
    user.hold(2 + 4j, 2.5 + 4j, 3 + 4.5j)
    assert user.scene.obstacles != (stage,)
    assert differing(on_screen(user), drawn_afresh(user), 60) <= 10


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
    short = with_value(load_sample("house"), ("cameras", 3, "night_range"), 10.0)
    user.document.open(short)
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
