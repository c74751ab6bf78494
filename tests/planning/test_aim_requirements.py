"""Aiming puts requirements first, as `evaluate` judges them."""

from pathlib import Path

import pytest

from tests.model.random_scenes import SiteDice
from viewfield.model import (
    Area,
    Camera,
    Circle,
    Line,
    Obstacle,
    Require,
    Scene,
    Sector,
    aim,
    evaluate,
    load,
    replace,
)
from viewfield.model.coverage.jobs import subject_of
from viewfield.model.planning.aim import best as aim_best
from viewfield.model.planning.aim.goals import Brief
from viewfield.model.planning.aim.objective import FINE, sample_objective
from viewfield.model.planning.aim.poses import sector_poses
from viewfield.model.planning.aim.search import Search
from viewfield.model.planning.verdicts import Verdicts
from viewfield.model.planning.watch import UNWATCHED
from viewfield.model.problems.jobs import JobTrial, full_conditions
from viewfield.model.scene import Fisheye, Requirements

CAMERA = Camera(id="c", position=(0, 0), heading=180, fov=Sector(60, 20))
YARD = Area(id="yard", position=(10, 0), outline=Circle(4))
DOOR = Area(id="door", position=(-5, 0), outline=Circle(1), require=Require())


@pytest.fixture(autouse=True)
def short_annealing(monkeypatch):
    monkeypatch.setattr(aim_best, "_MAX_DRAWS_PER_CAMERA", 20)
    monkeypatch.setattr(aim_best, "_MIN_PASSES", 20)


def checks_by_day_and_night(scene):
    lights = (replace(scene.settings, night=night) for night in (False, True))
    return [c for settings in lights for c in evaluate(replace(scene, settings=settings)).checks]


def barely_passing(seed):
    """A random site whose requirements ask for just what it has, by day or by night."""
    scene = SiteDice(seed).scene()
    scene = replace(scene, cameras=(*scene.cameras, replace(CAMERA, device="mast")))
    result = evaluate(replace(scene, settings=replace(scene.settings, night=seed % 2 == 0)))
    areas = tuple(
        replace(a, require=replace(a.requirement, share=result.areas[a.id].required_share or 0))
        if a.requirement
        else a
        for a in scene.areas
    )
    figures = {"min_etv": result.etv, "min_target_etv": result.lowest_etv}
    figures |= {"min_coverage": result.total.coverage, "min_aqm": result.total.aqm}
    return replace(scene, areas=areas, requirements=Requirements(**figures))


@pytest.mark.parametrize("seed", range(16))
def test_best_loses_no_requirement_by_day_or_by_night(seed):
    scene = barely_passing(seed)
    aimed = aim(scene, objective="aqm" if evaluate(scene).total.aqm is not None else "etv")
    before, after = map(checks_by_day_and_night, (scene, aimed.scene))
    assert all(new.met for old, new in zip(before, after, strict=True) if old.met)
    assert not aimed.broken and (
        aimed.after >= aimed.before - 1e-9 or aimed.newly_met or aimed.mended
    )
    assert (
        Verdicts(evaluate(aimed.scene)).faults().keys() <= Verdicts(evaluate(scene)).faults().keys()
    )


@pytest.mark.parametrize("seed", range(16))
def test_the_goals_of_areas_count_what_evaluate_does(seed):
    scene = replace(barely_passing(seed), requirements=Requirements())
    start = evaluate(scene)
    free = [c for c in scene.cameras if not isinstance(c.fov, Fisheye)]
    layout = Search(start, free, "etv", UNWATCHED).layout(
        sample_objective(start, "etv", FINE),
        lambda camera: sector_poses(camera, 7),
        Brief(start, Verdicts(start), bool).goals(FINE),
    )
    layout.move_all([(seed + n) % table.count for n, table in enumerate(layout.free)])
    posed = {t.camera.id: t.posed(pose) for t, pose in zip(layout.free, layout.poses, strict=True)}
    turned = replace(scene, cameras=tuple(posed.get(c.id, c) for c in scene.cameras))
    expected, plain = [], []
    for before, after in zip(
        Verdicts(start).results, Verdicts(evaluate(turned)).results, strict=True
    ):
        for old, check in zip(before.checks, after.checks, strict=True):
            area = scene.items[check.subject]
            subject = subject_of(area, scene)
            if check.actual is not None and (old.met or not subject):
                plain.append(check.actual - area.private)
            if check.actual is not None and subject:
                failing = JobTrial(after).failing(area, full_conditions(area, subject, after.scene))
                expected.append(1 - failing.sum() / after.areas[area.id].blocks)
    reached = list(zip(layout.goals.listed, layout._reached.tolist(), strict=True))
    assert [got for goal, got in reached if not goal.area][: len(plain)] == pytest.approx(plain)
    assert [got for goal, got in reached if goal.area] == pytest.approx(expected)


def test_only_best_keeps_a_requirement_and_the_others_name_it():
    scene = Scene(cameras=(CAMERA,), areas=(YARD, DOOR))
    assert evaluate(aim(scene).scene).available
    for aimed in (aim(scene, ignore_requirements=True), aim(scene, "pseudo-greedy")):
        assert aimed.after > aimed.before and not evaluate(aimed.scene).available
        assert aimed.broken == ("door seen",) and "door seen" in aimed.warning


def test_a_requirement_of_two_cameras_is_met_at_the_cost_of_the_objective():
    cameras = (replace(CAMERA, heading=0), replace(CAMERA, id="d", position=(0, 1), heading=0))
    door = replace(DOOR, require=Require(cameras=2))
    aimed = aim(Scene(cameras=cameras, areas=(YARD, door)))
    assert aimed.after < aimed.before and evaluate(aimed.scene).available


def test_a_hopeless_requirement_does_not_hold_a_camera_back():
    door = replace(DOOR, require=Require(max_down=1))
    aimed = aim(Scene(cameras=(CAMERA,), areas=(YARD, door)))
    assert evaluate(aimed.scene).areas["yard"].coverage == 1


def test_a_camera_turns_away_from_a_private_area_and_a_fisheye_stays():
    garden = Area(id="garden", position=(10, 6), outline=Circle(2), private=True)
    fisheye = Camera(id="f", position=(10, -2), heading=33, fov=Fisheye(180, 1))
    aimed = aim(Scene(cameras=(replace(CAMERA, heading=20), fisheye), areas=(YARD, garden)))
    assert evaluate(aimed.scene).available and aimed.after > 0
    assert aimed.scene.cameras[1] == fisheye


def test_the_shop_gains_quality_and_keeps_its_requirements():
    shop = load(Path(__file__).parents[2] / "sample_scenes" / "shop.json")
    aimed = aim(shop)
    assert aimed.after > aimed.before
    assert [check.met for check in evaluate(aimed.scene).checks] == [True] * 3


@pytest.mark.parametrize("method", ["best", "greedy", lambda *_: {"turns": 0}])
def test_the_heads_of_a_unit_leave_their_wall_together(method):
    wall = Obstacle(id="wall", outline=Line(((0, -5), (0, 5))))
    turns = Camera(id="turns", position=(0, 0), heading=80, fov=Sector(60, 30), device="Unit")
    heads = turns, replace(turns, id="stays", heading=-80, keep_aim=True)
    yard = Area(id="yard", position=(10, 0), outline=Circle(2))
    aimed = aim(Scene(cameras=heads, obstacles=(wall,), areas=(yard,)), method)
    assert [head.position for head in aimed.scene.cameras] == [(0.05, 0)] * 2
    assert aimed.scene.cameras[1].heading == -80
