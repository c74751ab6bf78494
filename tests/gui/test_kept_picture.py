"""The kept picture against painting afresh, also where a device pixel is a fraction of Qt's."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPointF
from PySide6.QtGui import QImage, QPainter

from tests.gui.scenes import BOX, CAMERA, FLOOR, WALL
from tests.gui.user import MIDDLE
from viewfield.gui.canvas.cache.backdrop import Backdrop
from viewfield.gui.canvas.cache.kept_picture import KeptPicture
from viewfield.gui.canvas.frame import Look
from viewfield.gui.canvas.overlay import paint_overlay
from viewfield.gui.canvas.renderer import frame_for, paint_plan
from viewfield.gui.canvas.viewport import Viewport
from viewfield.gui.kinds import APPEARANCES
from viewfield.model import Camera, Frustum, Line, Obstacle, Scene, evaluate
from viewfield.model.scene.items import moved, with_items
from viewfield.model.units import Units

VIEWPORT = Viewport(800, 560, -5 + 20j, 20.0)


def picture(paint, viewport, result, scale, focused=()):
    image = QImage(round(800 * scale), round(560 * scale), QImage.Format_RGB32)
    image.setDevicePixelRatio(scale)
    with QPainter(image) as painter:
        frame = frame_for(painter, viewport, result, Look(), APPEARANCES)
        paint(replace(frame, focused=frozenset(focused)))
    return np.array(image.constBits(), np.int16).reshape(image.height(), image.width(), 4)


@pytest.mark.parametrize("scale", [1, 1.25, 1.5])
def test_the_kept_picture_slides_and_stays_what_painting_afresh_gives(qapp, monkeypatch, scale):
    scene = Scene(cameras=(CAMERA,), targets=(BOX,), obstacles=(WALL,), areas=(FLOOR,))
    backdrop, viewport, result = Backdrop(), VIEWPORT, evaluate(scene)
    repainted, repaint = [], KeptPicture.repaint_over

    def note(kept, frame, rect):
        repainted.append(rect.width() * rect.height() / (kept.rect.width() * kept.rect.height()))
        repaint(kept, frame, rect)

    def share_repainted(focused=()):
        repainted.clear()
        kept = picture(lambda f: backdrop.paint(f, False), viewport, result, scale, focused)
        fresh = picture(paint_plan, viewport, result, scale, focused)
        assert (np.abs(kept - fresh).max(axis=2) > 24).mean() < 5e-4
        return sum(repainted)

    monkeypatch.setattr(KeptPicture, "repaint_over", note)
    assert share_repainted() == 1
    for pixels in (QPointF(7, -3), QPointF(-11, 13)):
        viewport = viewport.panned(pixels / scale)
        assert share_repainted() < 0.05
    scene = with_items(scene, [moved(BOX, 1 + 2j)])
    result = evaluate(scene)
    share_repainted()
    share_repainted(focused=[CAMERA.id])
    result = evaluate(with_items(scene, [moved(CAMERA, 2 + 1j)]), previous=result)
    assert share_repainted(focused=[CAMERA.id]) < 0.1
    share_repainted()


def test_the_device_pixel_that_a_canvas_only_partly_covers_is_painted_too(qapp):
    """At 150%, a canvas 800 wide that starts at an odd place reaches into 1,201 device pixels."""
    image = QImage(1201, 841, QImage.Format_RGB32)
    image.setDevicePixelRatio(1.5)
    image.fill(0)
    with QPainter(image) as painter:
        Backdrop().paint(
            frame_for(painter, VIEWPORT, evaluate(Scene()), Look(), APPEARANCES), False
        )
    edges = {image.pixelColor(1200, 401).name(), image.pixelColor(401, 840).name()}
    assert edges <= {Look().theme.paper, Look().theme.grid}


@pytest.mark.parametrize("scale", [1.25, 1.5])
def test_a_pan_moves_by_whole_device_pixels(user, monkeypatch, scale):
    monkeypatch.setattr(user.canvas, "devicePixelRatioF", lambda: scale)
    before = user.canvas.viewport
    user.drag(0, 0.35 + 0.15j, button=MIDDLE)
    shift = user.canvas.viewport.to_screen(before.corner) * scale
    assert (shift.x(), shift.y()) == pytest.approx((round(7 * scale), -round(3 * scale)), abs=1.001)
    assert (shift - shift.toPoint()).manhattanLength() < 1e-6


@pytest.mark.parametrize("scale", [1, 1.25, 1.5])
def test_a_pan_paints_its_margins_between_frames_and_drops_them_after_an_edit(
    qapp, monkeypatch, scale
):
    scene = Scene(cameras=(CAMERA,), targets=(BOX,), obstacles=(WALL,), areas=(FLOOR,))
    backdrop, viewport, result = Backdrop(), VIEWPORT.zoomed(2, QPointF(400, 400)), evaluate(scene)
    repainted, repaint = [], KeptPicture.repaint_floor
    monkeypatch.setattr(
        KeptPicture, "repaint_floor", lambda *a: repaint(*a) or repainted.extend(a[-1])
    )

    def paints_in_frame():
        repainted.clear()
        kept = picture(lambda frame: backdrop.paint(frame, False), viewport, result, scale)
        fresh = picture(paint_plan, viewport, result, scale)
        assert (np.abs(kept - fresh).max(axis=2) > 24).mean() < 5e-4
        return bool(repainted)

    assert paints_in_frame()
    for pixels in [QPointF(40, -25)] * 5 + [QPointF(-35, 40)] * 5:
        backdrop.paint_ahead()
        viewport = viewport.panned(pixels / scale)
        assert not paints_in_frame()
    viewport = viewport.panned(QPointF(-300, 0) / scale)
    assert paints_in_frame()
    backdrop.paint_ahead()
    result = evaluate(with_items(scene, [moved(WALL, 3)]), previous=result)
    assert paints_in_frame()
    viewport = viewport.panned(QPointF(-40, 40) / scale)
    assert paints_in_frame()


def test_what_moves_is_drawn_over_the_picture_and_goes_back_into_it_at_rest(qapp, monkeypatch):
    scene = Scene(cameras=(CAMERA,), targets=(BOX,), obstacles=(WALL,), areas=(FLOOR,))
    backdrop, result = Backdrop(), evaluate(scene)
    repainted, repaint = [], KeptPicture.repaint_over
    monkeypatch.setattr(KeptPicture, "repaint_over", lambda *a: repainted.append(repaint(*a)))

    def share_wrong(in_motion):
        repainted.clear()

        def paint(frame):
            paint_overlay(replace(frame, moving=backdrop.paint(frame, False, in_motion)), [], None)

        kept = picture(paint, VIEWPORT, result, 1)
        fresh = picture(paint_plan, VIEWPORT, result, 1)
        return (np.abs(kept - fresh).max(axis=2) > 24).mean()

    assert share_wrong(False) < 1e-4
    for step in range(1, 4):
        result = evaluate(with_items(scene, [moved(BOX, -step + step * 0.5j)]), previous=result)
        # Only an outline that runs along a wall differs, by lying over it.
        assert share_wrong(True) < 1e-3
        assert bool(repainted) == (step == 1)
    assert share_wrong(False) < 1e-4


def wrong_pixels_after_edit(before, after):
    backdrop, result = Backdrop(), evaluate(before)
    picture(lambda frame: backdrop.paint(frame, False), VIEWPORT, result, 1)
    result = evaluate(after, previous=result)
    kept = picture(lambda frame: backdrop.paint(frame, False), VIEWPORT, result, 1)
    return (np.abs(kept - picture(paint_plan, VIEWPORT, result, 1)).max(axis=2) > 4).sum()


def test_the_grid_follows_a_change_of_units(qapp):
    assert wrong_pixels_after_edit(Scene(), Scene(units=Units(lengths="ft"))) == 0


def test_a_wedge_follows_a_wall_that_stands_beyond_it_in_the_dead_zone(qapp):
    camera = Camera(id="c", position=(0, 5), height=4, fov=Frustum(90, 25, 30, 15))
    scene = Scene(cameras=(camera,))
    walled = with_items(scene, [Obstacle(id="w", outline=Line(((5, 5), (5, 12))))])
    assert wrong_pixels_after_edit(scene, walled) < 10
    assert wrong_pixels_after_edit(walled, scene) < 10


def test_a_target_that_comes_to_rest_during_a_zoom_is_still_drawn(qapp, monkeypatch):
    monkeypatch.setattr("viewfield.gui.canvas.cache.backdrop._SLOW_SECONDS", 0)
    backdrop, result = Backdrop(), evaluate(Scene(targets=(BOX,)))
    picture(lambda frame: backdrop.paint(frame, False), VIEWPORT, result, 1)
    result = evaluate(Scene(targets=(moved(BOX, 1),)), previous=result)
    picture(lambda frame: backdrop.paint(frame, False, in_motion=True), VIEWPORT, result, 1)
    kept = picture(lambda frame: backdrop.paint(frame, zooming=True), VIEWPORT, result, 1)
    assert np.abs(kept - picture(paint_plan, VIEWPORT, result, 1)).max() <= 24
