"""Exact coincidences, which the ray caster declines to judge."""

import math

import numpy as np
import pytest
from pytest import approx

from tests.model import ray_caster
from tests.model.random_scenes import NATIONAL_GRID, Dice, shifted
from tests.model.test_closed_forms import ALL_ROUND, camera
from viewfield.model import (
    Frustum,
    Line,
    Obstacle,
    Rectangle,
    Scene,
    Sector,
    Target,
    Triangle,
    evaluate,
    replace,
)
from viewfield.model.geometry import as_pair
from viewfield.model.sight import angular_sweep as sweep
from viewfield.model.sight.view import View

anywhere = pytest.mark.parametrize("origin", [0j, NATIONAL_GRID])


def wall(*points, **keys):
    return Obstacle(id=str(points), outline=Line(points), **keys)


def sees(camera, obstacles, *points, plane=0):
    return View(camera, obstacles, plane).sees(np.array(points, complex)).tolist()


def test_a_sight_line_that_grazes_the_top_of_a_wall_is_blocked():
    assert sees(camera(), [wall((5, -1), (5, 1), height=1)], 7.5, 7.501) == [False, True]
    upwards = sees(camera(height=1), [wall((5, -1), (5, 1), height=2)], 9.999, 10, plane=3)
    assert upwards == [True, False]


@pytest.mark.parametrize("heading", range(0, 360, 45))
def test_a_camera_sees_its_own_foot(heading):
    assert sees(camera(Triangle(60, 5), heading=heading), [], 0, 1e-15j, -1e-15) == [True] * 3


def test_a_frustum_face_through_the_foot_ends_where_the_side_faces_do():
    # Straight down is the lowest ray, and there the footprint is 2 × 6 × sin 30° wide.
    lens = camera(Frustum(90, 14, 120, 30), height=6)
    assert sees(lens, [], 2.9j, 3.1j, 8j, -8j, -0.1) == [True, False, False, False, False]


def test_a_level_frustum_in_the_plane_is_a_sector():
    view = View(camera(Frustum(90, 10, 60, 0)), [], 3)
    assert view.area == approx(25 * math.pi)
    assert view.sees(np.array([5 + 5j, 5 + 5.1j, -5 - 5j, 8j])).tolist() == [True] + [False] * 3


def test_a_wall_seen_edge_on_hides_nothing():
    assert sees(camera(), [wall((1, 1), (3, 3)), wall((2, 0), (4, 0))], 5 + 5j, 6) == [True] * 2


@pytest.mark.parametrize("heading", [0, 180])
@pytest.mark.parametrize("points", [((-30, 0), (30, 0)), ((-30, 0), (0, 0), (30, 0))])
def test_a_camera_parallel_to_its_wall_is_on_the_left(points, heading):
    assert sees(camera(heading=heading), [wall(*points)], 1j, -1j) == [True, False]
    assert sees(camera(heading=heading), [wall(*points[::-1])], 1j, -1j) == [False, True]


def test_a_camera_that_looks_along_one_leg_of_a_corner_is_left_of_that_leg():
    assert sees(camera(), [wall((0, 30), (0, 0), (30, 0))], 1 + 1j, 1 - 1j) == [True, False]


def test_the_order_of_repeated_walls_does_not_choose_the_side():
    walls = [wall((-30, 0), (30, 0)), wall((30, 0), (-30, 0))]
    assert sees(camera(), walls, 1j, -1j) == sees(camera(), walls[::-1], 1j, -1j)


def test_a_camera_over_a_platform_still_steps_out_of_the_building_it_is_on():
    platform = Obstacle(id="p", outline=Rectangle((4, 4)), height=0.5)
    building = Obstacle(id="b", outline=Rectangle((2, 2)), position=(1, 0))
    assert sees(camera(), [platform, building], -8, 8) == [True, False]


@anywhere
@pytest.mark.parametrize("turn", [0, 17, 45, 201])
@pytest.mark.parametrize("gap", [0, 3e-7])
def test_a_t_joint_does_not_leak_for_a_camera_on_it(origin, turn, gap):
    walls = (wall((-31, 0), (37, 0), rotation=turn), wall((0, gap), (0, 30), rotation=turn))
    scene = Scene(cameras=(camera(heading=turn + 30),), obstacles=walls)
    assert evaluate(shifted(scene, origin)).cameras["c"].visible_area == approx(100 * math.pi)


@anywhere
def test_a_camera_on_the_end_of_a_wall_sees_all_round(origin):
    scene = Scene(cameras=(camera(),), obstacles=(wall((0, 0), (3, 2)),))
    assert evaluate(shifted(scene, origin)).cameras["c"].visible_area == approx(400 * math.pi)


@anywhere
@pytest.mark.parametrize("turn", range(0, 90, 7))
@pytest.mark.parametrize("inset", [0.05, 2])
def test_no_ray_slips_through_the_corner_of_separate_walls(origin, turn, inset):
    facing = ray_caster.unit(turn)
    walls = [
        wall((-3, 3), (3, 3), rotation=turn + quarter, position=as_pair(origin))
        for quarter in (0, 90, 180, 270)
    ]
    walls[0] = wall((0, 0), (6, 0), rotation=turn, position=as_pair(origin + (3j - 3) * facing))
    lens = camera(position=as_pair(origin + (3 - inset) * (1 + 1j) * facing))
    view = View(lens, walls, 0)
    assert not view.sees(origin + np.array([5 + 5j, -5 + 5j, -5 - 5j]) * facing).any()
    assert np.abs(view.quads - origin).max() == approx(math.hypot(3, 3))


def test_a_huge_range_does_not_blur_the_order_of_close_walls():
    comb = [wall((-9 + n / 10, -1), (-9 + n / 10, -2)) for n in range(150)]
    target = Target(id="t", outline=Rectangle((2, 2)), position=(6, 0))
    for x, eov in ((5, 0.25), (4.9999, 0)):
        obstacles = (*comb, wall((x, -3), (x, 3)))
        scene = Scene(cameras=(camera(Sector(360, 1e7)),), obstacles=obstacles, targets=(target,))
        assert evaluate(scene).etv == approx(eov)


@pytest.mark.parametrize("seed", range(6))
def test_culling_changes_nothing(seed, monkeypatch):
    dice = Dice(seed, spread=30)
    bodies = [dice.obstacle(str(n)) for n in range(250)]
    bodies = [body for body in bodies if not body.shape.holds(0.3 + 0.1j)]
    lens = camera(replace(ALL_ROUND, range=dice.choice((25, 1000))), (0.3, 0.1))
    monkeypatch.setattr(sweep, "_WORTH_CULLING", math.inf)
    plain = View(lens, bodies, 0).area
    monkeypatch.setattr(sweep, "_WORTH_CULLING", 0)
    assert View(lens, bodies, 0).area == approx(plain, rel=1e-9)
    assert plain > 1
