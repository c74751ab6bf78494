"""A pose table's shortcuts give what each posed camera's own view does."""

import numpy as np
import pytest

from viewfield.model import Area, Camera, Frustum, Rectangle, Scene, evaluate
from viewfield.model.planning.aim.objective import FINE, sample_objective
from viewfield.model.planning.aim.pose_table import PoseTable
from viewfield.model.planning.aim.poses import NO_POSES, Poses


@pytest.mark.parametrize("height", [0.0, 2.0])
@pytest.mark.parametrize("position", [(0.125, 0.125), (0.31, -0.4)])
def test_a_frustum_covers_in_each_pose_what_it_does_when_drawn_so(position, height):
    """The first position puts blocks under the lens, on the picture's edges and at the range."""
    fov = Frustum(angle=90, vertical_angle=60, tilt=30, range=5)
    camera = Camera(id="c", position=position, height=height, fov=fov)
    floor = Area(id="a", position=(0, 0), outline=Rectangle(size=(12, 12)), block=(0.25, 0.25))
    sampled = sample_objective(evaluate(Scene(cameras=(camera,), areas=(floor,))), "aqm", FINE)
    poses = Poses(np.arange(8) * 45.0, (0.0, 30.0, 60.0, 90.0))
    table = PoseTable(camera, poses, sampled, lambda: None)
    totals = []
    for pose in range(table.count):
        drawn = PoseTable(table.posed(pose), NO_POSES, sampled, lambda: None).covered(0)
        assert sorted(table.covered(pose)) == sorted(drawn)
        totals.append(sampled.weights[drawn].sum())
    assert table.gains(sampled.weights) == pytest.approx(totals)
    table.speed_up_gains()
    assert table.gains(sampled.weights) == pytest.approx(totals)
