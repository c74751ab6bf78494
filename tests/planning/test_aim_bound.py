"""No aims beat the bound, however they are found."""

from itertools import product

import numpy as np
import pytest

from tests.model.random_scenes import Dice, SiteDice
from viewfield.model import Area, Camera, Circle, Scene, Sector, aim, replace
from viewfield.model.editing.cameras.aim import with_heading
from viewfield.model.equipment.aim_limits import pan_span
from viewfield.model.equipment.optics import with_view_angle
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.planning.aim.bound import upper_bound
from viewfield.model.planning.aim.options import objective_value


def some_aims(camera, site, dice, count):
    first, span = pan_span(camera)
    for share in np.linspace(0, 1, count).tolist():
        posed = with_heading(camera, first + span * share, site)
        if camera.zoom_limits:
            posed = with_view_angle(posed, dice.uniform(*camera.zoom_limits))
        yield replace(posed, fov=posed.fov.aimed(90 * dice.random() ** 2))


@pytest.mark.parametrize("objective", ["aqm", "coverage", "etv"])
@pytest.mark.parametrize("seed", range(20))
def test_brute_force_stays_under_the_bound(seed, objective):
    dice = (SiteDice if seed % 2 else Dice)(seed)
    scene = dice.scene()
    free = [c for c in scene.cameras if c.enabled and c.fov.can_turn][: 1 + seed % 3 // 2]
    free = [replace(c, zoom_limits=(30, 110)) if c.fov.can_tilt else c for c in free]
    fixed = [c for c in scene.cameras if c.id not in {each.id for each in free}][: seed % 4 // 3]
    start = result = evaluate_unchecked(replace(scene, cameras=(*free, *fixed)))
    if (most := objective_value(start, objective)) is None:
        return
    count = 150 if len(free) == 1 else 15
    for aims in product(*(list(some_aims(c, start.site, dice, count)) for c in free)):
        result = evaluate_unchecked(replace(scene, cameras=(*aims, *fixed)), result)
        most = max(most, objective_value(result, objective))
    assert most <= upper_bound(start, free, objective, 0, True, bool)


def test_the_bound_knows_that_one_aim_holds_only_part_of_what_is_in_reach():
    cameras = tuple(Camera(id=id_, position=(0, 0), fov=Sector(90, 20)) for id_ in "ab")
    scene = Scene(cameras=cameras, areas=(Area(id="ring", outline=Circle(10)),))
    aimed = aim(scene, objective="coverage")
    assert 0.5 <= aimed.after <= aimed.bound < 0.53
    assert aimed.notes[-1].startswith("No headings or tilts of these cameras raise coverage over 5")
    assert aim(scene, "greedy").bound is None
