"""Placing hangs a camera lower only where an angle limit needs it, and the next does not copy that."""

import pytest

from viewfield.model import (
    Area,
    Camera,
    Line,
    Obstacle,
    Rectangle,
    Require,
    Scene,
    Sector,
    place,
    replace,
)
from viewfield.model.equipment.optics import new_camera

LIKE = Camera(id="like", position=(0, 0), height=3, fov=Sector(90, 15))


def room(depth):
    """Faces at 1.6 m, a metre from one end of a room, which may be seen 20° from level."""
    corners = ((-1, -1), (depth, -1), (depth, 1), (-1, 1), (-1, -1))
    walls = Obstacle(id="walls", position=(0, 0), outline=Line(points=corners))
    need = Require(facing=0, max_side=30, max_down=20)
    faces = Area(
        id="faces",
        position=(0, 0),
        outline=Rectangle(size=(0.4, 0.4)),
        block=(0.1, 0.1),
        view_height=1.6,
        require=need,
    )
    return Scene(obstacles=(walls,), areas=(faces,))


# A camera must be (height − 1.6) / tan 20° away: 3.85 m at 3 m, 2.2 m at 2.4 m and 1.1 m at 2 m.
@pytest.mark.parametrize(("depth", "height"), [(6, 3), (3, 2.4), (1.7, 2)])
def test_a_camera_hangs_as_high_as_the_limit_allows(depth, height):
    placed = place(room(depth), LIKE, spacing=0.5)
    assert placed.met
    assert [camera.height for camera in placed.scene.cameras] == [height]


def test_no_camera_hangs_below_two_metres():
    placed = place(room(0.8), LIKE, spacing=0.5)
    assert not placed.met
    assert all(camera.height >= 2 for camera in placed.scene.cameras)


def test_a_new_camera_does_not_copy_one_lowered_for_a_door():
    usual = Camera(id="usual", position=(0, 0), height=3.5, fov=Sector(90, 15))
    door = Camera(id="door", position=(1, 0), height=2.4, fov=Sector(40, 15), keep_aim=True)
    assert new_camera(Scene(cameras=(usual, door)), "sector", 10).height == 3.5
    assert new_camera(Scene(cameras=(door,)), "sector", 10).height == 3


def test_a_lowered_camera_is_reported_and_keeps_its_aim():
    placed = place(room(3), LIKE, spacing=0.5)
    assert "Mounted 1 camera lower" in placed.words
    assert placed.scene.cameras[0].keep_aim
    assert not place(room(6), replace(LIKE, keep_aim=True), spacing=0.5).scene.cameras[0].keep_aim
