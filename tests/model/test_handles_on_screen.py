"""A camera can be turned and lengthened from any part of its view that is on the screen."""

import pytest

from viewfield.model import Camera, Scene, Sector, Triangle, evaluate
from viewfield.model.editing.handles.camera import camera_handles
from viewfield.model.geometry import Box, direction


@pytest.mark.parametrize("fov", [Sector(120, 40), Triangle(120, 60)])
def test_the_handles_follow_a_view_whose_axis_is_off_the_screen(fov):
    camera, screen = Camera(id="c", position=(0, 0), fov=fov), Box(10, 10, 18, 16)
    site = evaluate(Scene(cameras=(camera,))).site
    turn, reach, *_ = camera_handles(camera, site, 0.01, screen)
    assert screen.holds(Box.around([turn.point, reach.point]))
    [turned] = turn.drag(turn.point * direction(10), False)
    assert turned.heading == pytest.approx(10)
    [longer] = reach.drag(reach.point * 1.1, False)
    assert longer.fov.range == pytest.approx(1.1 * fov.range, abs=0.01)
