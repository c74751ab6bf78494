import numpy as np
import pytest

from tests.active.chances import chance_at
from tests.active.scenes import block, camera, passage, wall
from viewfield.model import SceneError, evaluate, replace
from viewfield.model.coverage.site import Site
from viewfield.model.equipment.aim_limits import within_pan_limits
from viewfield.model.pan_tilt.comparison import COMPARED_POLICIES, ComparisonOptions, run_comparison
from viewfield.model.pan_tilt.fixed_aim import best_fixed_aim
from viewfield.model.pan_tilt.heads import Head
from viewfield.model.pan_tilt.simulation import POLICIES, Plan, Run, simulate_run
from viewfield.model.pan_tilt.trials import SimulationResult, run_trials
from viewfield.model.scene import Sector, Triangle, Zone

PAIR = camera(), camera((9, 6), -90)


def all_round(probability, position=(6, -5)):
    zones = (Zone(near=0, far=50, probability=probability),)
    return camera(position, fov=Sector(360, 50), zones=zones, motorised=False)


def test_detection_combines_the_zones_of_cameras_that_see():
    cameras = camera((0, 0), 0), camera((12, 0), 180)
    points = np.array([[6, 3.5], [2, 6 + 5j]])
    found = chance_at(evaluate(passage(cameras=cameras)), points, 0)
    assert found == pytest.approx(np.array([[1 - 0.2**2, 1 - 0.8**2], [0, 0]]))
    walled = evaluate(passage(wall((8, -5), (8, 5)), cameras=cameras))
    assert chance_at(walled, points, 0)[0] == pytest.approx([0.8, 0.2])


@pytest.mark.parametrize("keys", [{}, {"fov": Sector(70, 8)}, {"fov": Triangle(50, 9)}])
def test_each_pose_detects_what_a_camera_so_aimed_does(keys):
    scene = passage(block((6, -2), (2, 1), height=1), wall((8, -3), (9, 0)))
    head = Head(camera(**keys), Site(scene), True)
    points = np.random.default_rng(0).uniform(-4, 13, (2000, 2)).view(complex).ravel()
    indices, chance = head.reach(points)
    in_view = head.in_view_by_pose(points[indices])
    for pose in range(0, len(head), 7):
        found = np.zeros(len(points))
        found[indices] = chance * in_view[pose]
        result = evaluate(replace(scene, cameras=(head.aimed(*head.aim_of(pose)),)))
        assert found == pytest.approx(chance_at(result, points, 0))


def test_ten_steps_in_view_are_ten_chances():
    run = simulate_run(passage(cameras=(all_round(0.1),), rate=500, speed_spread=0), "fixed")
    assert run.missed == pytest.approx(0.9**10, abs=0.015)


@pytest.mark.parametrize("policy", ["fixed", "paper", "lookahead"])
def test_without_noise_the_forecast_matches_the_simulation(policy):
    plan = Plan(passage(rate=20, noise=0, speed_spread=0), policy)
    runs = [Run(plan, seed) for seed in range(30)]

    def within_interval(predicted, counts):
        return abs(np.mean(counts) - predicted) < 2.76 * np.std(counts, ddof=1) / np.sqrt(30)

    assert within_interval(plan.forecast.missed(plan.schedule), [r.escaped.sum() for r in runs])
    assert within_interval(runs[0].at(15).expected.sum(), [(~r.at(15).found).sum() for r in runs])


def test_a_seed_repeats_and_every_policy_meets_the_same_people():
    scene = passage(cameras=PAIR)
    first = simulate_run(scene, "fixed", 3).at(11.5).points
    for policy in POLICIES:
        one, again = (simulate_run(scene, policy, 3).at(11.5) for _ in range(2))
        assert (one.cameras, one.found.tolist()) == (again.cameras, again.found.tolist())
        assert one.points.tolist() == first.tolist() != []
    assert simulate_run(scene, "fixed", 4).at(11.5).points.tolist() != first.tolist()


@pytest.mark.parametrize("policy", POLICIES)
def test_a_run_accounts_for_everyone_and_keeps_within_limits(policy):
    still, off = camera((3, 6), -90, motorised=False), camera((1, 1), enabled=False)
    wide = camera(pan_limits=(100, 80))
    run = simulate_run(passage(cameras=(wide, still, off)), policy)
    end = run.at(run.duration)
    assert (len(end.points), end.detected + end.missed) == (0, run.people)
    assert run.missed == end.missed / run.people
    for time in np.arange(1, run.duration, 0.3):
        turned, *others = run.at(time).cameras
        assert others == [still, off]
        assert turned == wide if policy == "fixed" else within_pan_limits(wide, turned.heading)
        assert 25 <= turned.fov.tilt <= 35


def test_the_milp_runs_a_policy_as_well_as_the_fast_solver():
    plans = [Plan(passage(cameras=PAIR, duration=3), "paper", solver=s) for s in ("fast", "milp")]
    fast, milp = (plan.forecast.missed(plan.schedule) for plan in plans)
    assert milp == pytest.approx(fast, abs=0.01)


def test_a_mounted_camera_stays_on_its_side():
    behind = camera(heading=-90, pan_limits=None)
    scene = passage(wall((-20, -5), (30, -5)), cameras=(behind,))
    run = simulate_run(scene, "oracle")
    assert run.missed == 1 and run.at(5).cameras[0].position[1] < -5


def test_the_best_fixed_aim_turns_to_the_flow_unless_told_to_keep_its_aim():
    away = camera(heading=-90, pan_limits=None)
    scene = passage(cameras=(away,), rate=10)
    assert (
        run_trials(best_fixed_aim(scene), "fixed", 1).missed
        < 0.1
        < run_trials(scene, "fixed", 1).missed
    )
    kept = replace(scene, cameras=(replace(away, keep_aim=True),))
    assert best_fixed_aim(kept) == kept


def test_lookahead_spends_no_time_on_people_whom_another_camera_will_catch():
    busy, quiet = passage(rate=2).entrances, passage(start=(0, -10), end=(12, -10)).entrances
    flows = (replace(quiet[0].flows[0], to="out2"),)
    quiet = replace(quiet[0], id="in2", flows=flows), replace(quiet[1], id="out2")
    gate = replace(all_round(1, (12, 0)), zones=(Zone(near=0, far=2, probability=1),))
    scene = replace(passage(cameras=(camera(pan_limits=None), gate)), entrances=(*busy, *quiet))
    paper, lookahead = (run_trials(scene, policy, 30) for policy in ("paper", "lookahead"))
    assert lookahead.gain_over(paper)[0] > 0


@pytest.mark.parametrize("policy", POLICIES)
def test_empty_cases(policy):
    assert simulate_run(passage(rate=0), policy).missed is None
    assert simulate_run(passage(cameras=()), policy).missed == 1
    assert simulate_run(passage(cameras=(camera(zones=()),)), policy).missed == 1
    assert simulate_run(passage(speed=1e6), policy).at(1).detected == 0


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"step": 1e-6}, "steps"),
        ({"speed": 1e-5}, "steps"),
        ({"rate": 1000, "duration": 900}, "people"),
    ],
)
def test_absurd_sizes_are_refused(keys, cause):
    with pytest.raises(SceneError, match=f"{cause} is over the limit"):
        simulate_run(passage(**keys), "paper")


def test_the_paired_interval_counts_only_people_on_whom_policies_differ():
    some = np.arange(1000) < 300
    low, high = SimulationResult(some).gain_over(SimulationResult(some))
    assert -0.003 < low < 0 < high < 0.003
    low, high = SimulationResult(some).gain_over(SimulationResult(np.arange(1000) < 400))
    assert (low, high) == pytest.approx((0.081, 0.119), abs=0.001)


@pytest.mark.parametrize("sweep", [None, "noise", "speed", "rate", "paths"])
def test_a_comparison_has_every_rival(sweep):
    shares = []
    found = run_comparison(
        passage(duration=5, rate=1), ComparisonOptions(runs=1, sweep=sweep), shares.append
    )
    assert [series.name for series in found.charts["missed"].series] == list(COMPARED_POLICIES)
    assert ("time" in found.charts) == (sweep == "paths")
    assert len({one.people for one in found.results.values()}) == 1
    assert "cannot tell them apart" in found.words
    assert 0 <= min(shares) < max(shares) <= 1


def test_a_sweep_has_a_verdict_for_each_value(monkeypatch):
    def missing(count):
        return SimulationResult(np.arange(1000) < count)

    def run_policies(scene, *_):
        motors = {0: 300, 0.4: 100, 0.8: 50}.get(round(scene.simulation.noise, 9), 200)
        return dict.fromkeys(COMPARED_POLICIES, missing(200)) | {"lookahead": missing(motors)}

    monkeypatch.setattr("viewfield.model.pan_tilt.comparison.run_policies", run_policies)
    words = run_comparison(passage(noise=0.1), ComparisonOptions(sweep="noise")).words
    assert words.endswith(
        "The fixed aim is better at a noise of 0 m a step. "
        "These runs cannot tell them apart at a noise of 0.1 or 0.2 m a step. "
        "Motors are better at a noise of 0.4 or 0.8 m a step."
    )
