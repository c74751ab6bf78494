"""The side view and the lens arithmetic, against closed forms and the view itself."""

import math
import random

import numpy as np
import pytest

from viewfield.model import Camera, Frustum
from viewfield.model.sight.profile import stretch_seen, whole_person
from viewfield.model.sight.view import View


def camera(fov, **more):
    return Camera(id="c", position=(0, 0), fov=fov, **more)


def test_near_and_far_follow_the_tangent():
    tilted = camera(Frustum(60, 50, 30, 30))
    assert stretch_seen(tilted, 0) == pytest.approx((3, 3 / math.tan(math.radians(15))))
    assert whole_person(tilted) == pytest.approx((3, 1.25 / math.tan(math.radians(15))))


@pytest.mark.parametrize("seed", range(40))
def test_the_profile_agrees_with_the_view(seed):
    dice = random.Random(seed)
    tilt = dice.choice((0, 90, dice.uniform(0, 90), dice.uniform(0, 40)))
    fov = Frustum(dice.uniform(20, 140), 20, dice.uniform(10, 120), tilt)
    tilted, plane = camera(fov), dice.choice((0, 1.6, 4))
    view, seen = View(tilted, [], plane), stretch_seen(tilted, plane)
    along = np.linspace(-20.01, 20.02, 801)
    expected = (along >= seen.near) & (along <= seen.far) if seen else np.zeros(801, bool)
    assert np.array_equal(view.sees(along + 0j), expected)
    if seen and plane < 3:
        side = fov.side_point(3 - plane, (seen.near + seen.far) / 2)
        assert abs(side) <= 20 + 1e-9
        assert not view.sees(np.array([side + 1e-3j]))[0]
