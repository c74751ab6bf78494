"""What moves with a wall's corner, and what is said of the things that stay behind."""

import pytest
from PySide6.QtCore import Qt

from tests.gui.scenes import CAMERA, WALL
from viewfield.model import Area, Line, Obstacle, Opening, Rectangle, Require, replace

TOP = Obstacle(id="top", outline=Line(((0, -0.004), (0, 8))), position=(10, 15), rotation=90)
CTRL = Qt.KeyboardModifier.ControlModifier


def corners(user):
    upright, top = user.scene.obstacles
    return upright.shape.rings[0][1], top.shape.rings[0][0]


@pytest.mark.parametrize("how", ["plain", "ctrl", "locked"])
def test_walls_that_meet_at_a_corner_move_together_in_one_step(user, how):
    user.open(obstacles=(WALL, replace(TOP, locked=how == "locked")))
    user.document.select([WALL.id])
    user.drag(10 + 15j, 11 + 14j, 13 + 12j, **({"keys": CTRL} if how == "ctrl" else {}))
    other = 13 + 12j if how == "plain" else 10 + 15j
    assert corners(user) == pytest.approx((13 + 12j, other), abs=0.1)
    user.document.undo()
    assert corners(user) == pytest.approx((10 + 15j, 10.004 + 15j))


@pytest.mark.parametrize(("offset", "words"), [(3, "Hall is no longer on a wall."), (2j, "")])
def test_a_camera_that_loses_its_wall_is_named(user, offset, words):
    hung = replace(CAMERA, name="Hall", position=(10.05, 10))
    user.open(obstacles=(WALL,), cameras=(hung, replace(CAMERA, id="pole")))
    user.drag(10 - 2j, 10 - 2j + offset / 2, 10 - 2j + offset, keys=CTRL)
    assert user.scene.obstacles != (WALL,) and user.notice == words


@pytest.mark.parametrize(("y", "words"), [(9, "Doorway is no longer at a door."), (0.6, "")])
def test_an_area_for_faces_that_loses_its_door_is_named(user, y, words):
    door = Opening(id="d", outline=Rectangle((1, 0.1)), position=(10, 0), rotation=90)
    faces = Require(facing=0)
    area = Area(id="a", name="Doorway", outline=Rectangle((2, 2)), position=(11, 0), require=faces)
    user.open(obstacles=(WALL,), openings=(door,), areas=(area,))
    user.drag(10, 10 + 4j, complex(10, y))
    assert user.scene.openings != (door,) and user.notice == words
