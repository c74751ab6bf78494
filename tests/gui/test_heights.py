import math

import pytest

from tests.gui.scenes import CAMERA, FLOOR, WALL
from viewfield.model import Frustum, replace

TILTED = replace(CAMERA, height=4, fov=Frustum(60, 25, 30, 25))


@pytest.fixture
def tilted(user):
    user.open(cameras=(TILTED,), areas=(FLOOR,))
    user.click(0)
    return user


def test_dragging_the_near_edge_tilts_the_camera(tilted):
    near = tilted.handle("tilt")
    assert near == pytest.approx(4 / math.tan(math.radians(40)))
    tilted.drag(near, 4)
    assert tilted.scene.cameras[0].fov.tilt == pytest.approx(30, abs=0.4)
    assert "Floor: from 4.0 to" in tilted.find("Side view").accessibleDescription()


def test_dragging_a_far_corner_puts_the_side_of_the_picture_under_the_pointer(tilted):
    tilted.drag(tilted.handle("angle"), 10 + 10j)
    depth = 10 * math.cos(math.radians(25)) + 4 * math.sin(math.radians(25))
    angle = 2 * math.degrees(math.atan(10 / depth))
    assert tilted.scene.cameras[0].fov.angle == pytest.approx(angle, abs=0.4)


def test_a_lens_is_entered_by_focal_length_and_sensor_in_either_order(tilted):
    tilted.type("Focal length", "2,4")
    tilted.choose("Sensor", '1/3"')
    assert tilted.scene.cameras[0].fov.angle == pytest.approx(106.26, abs=0.01)
    assert tilted.find("Lens estimate").text().startswith("The angle is an estimate")
    tilted.type("Angle", "103")
    assert tilted.find("Focal length").text() == "2.4"
    assert "as given" in tilted.find("Lens estimate").text()


def test_a_camera_sees_over_a_wall_once_it_is_low(user):
    user.open(cameras=(CAMERA,), obstacles=(WALL,), areas=(FLOOR,))
    hidden = user.result.total.coverage
    user.click(10 + 12j)
    user.type("Height", "1")
    assert user.result.total.coverage > hidden
    user.click(25 + 15j)
    user.choose("Judged at", "Face")
    assert user.scene.areas[0].view_height == 1.6
