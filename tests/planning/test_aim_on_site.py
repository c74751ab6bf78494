"""Aiming leaves a design that would work on site, as the exact review judges it."""

import random
from itertools import count
from pathlib import Path

import pytest

from viewfield.model import (
    Area,
    Camera,
    Frustum,
    Line,
    Obstacle,
    Rectangle,
    Require,
    Scene,
    Sector,
    aim,
    evaluate,
    load,
    replace,
)
from viewfield.model.evaluation.night import review
from viewfield.model.planning.aiming import aim_cameras
from viewfield.model.planning.watch import Watch

CAMERA = Camera(id="c", position=(0, 0), fov=Frustum(60, 30, 36, 15))
DETECT = Require(min_density=25)
DOOR = Area(id="door", position=(8, 0), outline=Rectangle((2, 2)), view_height=1, require=DETECT)


def faults(scene):
    found = review(evaluate(scene))
    unmet = [check for check in found.result.checks if not check.met] + found.night_failures
    return ["unmet"] * len(unmet) + [problem.kind for problem in found.problems]


def turned(heading=0, tilt=15, **changes):
    return replace(CAMERA, heading=heading, fov=CAMERA.fov.aimed(tilt), **changes)


@pytest.mark.parametrize(
    ("camera", "fault"),
    [(turned(tilt=29), "cut_off"), (turned(22.5), "no_margin"), (turned(150), "unmet")],
)
def test_a_job_is_put_right_with_its_subject_in_the_middle(camera, fault):
    scene = Scene(cameras=(camera,), areas=(DOOR,))
    aimed = aim(scene)
    assert (faults(scene), faults(aimed.scene)) == ([fault], [])
    assert bool(aimed.mended) == (fault != "unmet") and not aimed.remaining
    [after] = aimed.scene.cameras
    assert abs(after.heading) < 5 and 7 < after.fov.tilt < 17


def test_a_varifocal_lens_zooms_only_for_a_job():
    door = replace(DOOR, position=(20, 0), require=Require(min_density=150))
    scene = Scene(cameras=(turned(90, zoom_limits=(20, 100)),), areas=(door,))
    aimed = aim(scene)
    assert not faults(aimed.scene) and 20 <= aimed.scene.cameras[0].fov.angle < 36
    assert aim(scene, ignore_requirements=True).scene.cameras[0].fov.angle == 60


def test_privacy_is_not_bought_with_heads():
    garden = Area(id="garden", position=(16, 0), outline=Rectangle((6, 60)), private=True)
    scene = Scene(cameras=(CAMERA,), areas=(DOOR, garden))
    aimed = aim(scene)
    assert faults(aimed.scene) == faults(scene) == ["unmet", "privacy"]
    assert "garden: not private" in aimed.remaining


def test_a_private_area_alone_turns_a_camera_away():
    garden = Area(id="garden", position=(40, 0), outline=Rectangle((6, 6)), private=True)
    scene = Scene(cameras=(turned(),), areas=(garden,))
    assert (faults(scene), faults(aim(scene).scene)) == (["privacy"], [])


def test_a_job_that_would_have_a_problem_is_left_unmet_and_the_rest_is_done():
    # This picture is too low to hold a whole person.
    slit = replace(CAMERA, heading=180, height=1, fov=Frustum(60, 10, 4, 0))
    other = turned(90, id="d", position=(0, 50))
    areas = DOOR, replace(DOOR, id="gate", position=(8, 50))
    aimed = aim(Scene(cameras=(slit, other), areas=areas))
    assert faults(aimed.scene) == ["unmet"] and aimed.held_back == ("door: heads are cut off",)


def test_a_camera_beside_another_does_not_count_twice():
    cameras = turned(), turned(id="d", position=(0, 0.5)), turned(90, id="e", position=(0, 4))
    hall = Area(id="hall", position=(0, 15), outline=Rectangle((10, 10)))
    scene = Scene(cameras=cameras, areas=(replace(DOOR, require=replace(DETECT, cameras=2)), hall))
    assert (faults(scene), faults(aim(scene).scene)) == (["side_by_side"], [])


def test_a_blind_patch_is_mended_at_the_cost_of_the_objective():
    need = replace(DETECT, share=0.8)
    hall = Area(id="hall", outline=Rectangle((20, 4)), view_height=1, require=need)
    lawn = Area(id="lawn", position=(9, 20), outline=Rectangle((10, 10)))
    fixed = Camera(id="f", position=(-10, 0), fov=Sector(360, 17.5), resolution=(4000, 2000))
    free = Camera(id="c", position=(9, 6), heading=90, fov=Sector(60, 20))
    scene = Scene(cameras=(fixed, free), areas=(hall, lawn))
    assert (faults(scene), faults(aim(scene).scene)) == (["blind_patch"], [])


@pytest.mark.parametrize("heading", [0, 180])
def test_a_walk_is_closed_and_is_not_opened_for_more_floor(heading):
    walls = Obstacle(id="walls", outline=Line(((0, 1), (12, 1), (12, -1), (0, -1))))
    safe = Area(id="safe", position=(11, 0), outline=Rectangle((1, 1)), guarded=2)
    lawn = Area(id="lawn", position=(-4, 0), outline=Rectangle((4, 4)))
    camera = Camera(id="c", position=(-1, 0), heading=heading, fov=Sector(90, 7))
    aimed = aim(Scene(cameras=(camera,), obstacles=(walls,), areas=(safe, lawn)))
    assert not faults(aimed.scene)


@pytest.mark.parametrize("name", ["house", "hotel"])
def test_a_sample_with_scrambled_aims_comes_out_clean(name):
    scene, dice = load(Path(__file__).parents[2] / f"sample_scenes/{name}.json"), random.Random(1)
    cameras = (c if c.keep_aim else replace(c, heading=dice.uniform(0, 360)) for c in scene.cameras)
    scene = replace(scene, cameras=tuple(cameras))
    assert faults(scene) and not faults(aim(scene).scene)


@pytest.mark.parametrize("calls", [0, 3, 10, 30, 100, 300])
def test_a_stopped_search_has_made_nothing_worse(calls):
    lawn = Area(id="lawn", position=(4, 4), outline=Rectangle((4, 4)))
    scene, counter = Scene(cameras=(CAMERA,), areas=(DOOR, lawn)), count()
    aimed = aim_cameras(scene, watch=Watch(stopped=lambda: next(counter) >= calls))
    assert aimed.stopped and aimed.bound is None and not faults(aimed.scene)
