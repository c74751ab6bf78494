import math

import numpy as np
import pytest

from viewfield.model import Camera, Circle, Scene, Sector, Target, evaluate, load_sample, replace
from viewfield.model.experiments.entrants import Entrants
from viewfield.model.experiments.pan_tilt import random_square
from viewfield.model.experiments.presets import EXPERIMENTS, blank_measurements, run_experiment
from viewfield.model.experiments.quality import paper_field, run_quality
from viewfield.model.pan_tilt.simulation import Plan
from viewfield.model.pan_tilt.trials import run_trials
from viewfield.model.planning.aiming import AimOptions, aim_cameras
from viewfield.model.progress import no_progress


def options_of(name, **changes):
    return replace(EXPERIMENTS[name].options, **changes)


def test_a_eov_converges_on_the_arc_between_the_tangents():
    scene = Scene(
        cameras=(Camera(id="c", position=(10, 0), fov=Sector(360, 50)),),
        targets=(Target(id="t", outline=Circle(2)),),
    )
    found = run_experiment(options_of("perimeter-3", values=(1000, 10), runs=8), scene)
    exact = math.acos(2 / 10) / math.pi
    assert found.lines == ["As drawn"]
    assert found.samples["eov"] == pytest.approx(exact)
    for errors, segments in zip(exact - found.samples["a_eov"][0], (10, 1000), strict=True):
        assert ((errors >= 0) & (errors < 2 / segments)).all()
    assert found.deviation("a_eov")[0, 0] > 0
    assert [text for _, text in found.chart("a_eov").x_ticks][::3] == ["10", "100", "1,000"]


def test_the_scenarios_are_those_of_table_1():
    found = run_experiment(options_of("perimeter-3", values=(2000,), runs=1, outline="target"))
    car = load_sample("car-at-a-gate")
    table = ["0", "01", "012", "0123", "4", "45", "456", "4567"]
    assert found.lines == [f"S{n}" for n in range(1, 9)]
    for numbers, a_eov in zip(table, found.mean("a_eov")[:, 0], strict=True):
        cameras = tuple(camera for camera in car.cameras if camera.id[1] in numbers)
        assert a_eov == pytest.approx(evaluate(replace(car, cameras=cameras), time=6.5).a_eov)


def test_the_north_camera_sees_one_long_side_of_the_rectangle():
    found = run_experiment(options_of("perimeter-4", values=(10,), runs=1))
    assert found.mean("eov")[0, 0] == pytest.approx(4.5 / (2 * (4.5 + 2.22)))


def test_cameras_stand_up_to_the_margin_outside_the_field():
    positions = np.array([camera.position for camera in paper_field(500, 0, 100).cameras])
    assert -100 <= positions.min() < -95
    assert 595 < positions.max() <= 600


def test_a_gain_is_the_mean_after_over_the_mean_before():
    options = options_of("quality-10", values=(4,), runs=3)
    found = run_quality(options, no_progress, Entrants(["greedy"]))
    fields = [paper_field(4, options.seed_of(run), margin=100) for run in range(3)]
    before = sum(evaluate(field).total.aqm for field in fields)
    aimed = [aim_cameras(field, AimOptions(method="greedy")).scene for field in fields]
    after = sum(evaluate(field).total.aqm for field in aimed)
    assert found.mean("aqm_gain")[0, 0] == pytest.approx(after / before - 1)
    assert [line.name for line in found.chart("aqm_gain").series] == ["Greedy"]
    assert [line.name for line in found.chart("aqm").series] == ["Greedy", "Start"]


@pytest.mark.parametrize("paths", [1, 12, 29, 108])
def test_a_square_has_so_many_different_paths(paths):
    flows = {(e.id, flow.to) for e in random_square(3, paths).entrances for flow in e.flows}
    assert len(flows) == paths


def test_each_policy_misses_what_a_simulation_of_that_square_does():
    options = options_of("active-5", values=(2,), runs=1, seed=4)
    found, seed = run_experiment(options), options.seed_of(0)
    for line, policy in enumerate(("paper", "oracle")):
        expected = run_trials(random_square(seed, paths=2), policy, 1, seed).missed
        assert found.mean("missed")[line, 0] == expected
    assert len(set(found.samples["people"].ravel())) == 1


def test_an_uninformed_lookahead_knows_nothing_of_the_noise():
    calm = random_square(0, paths=3)
    calm = replace(calm, simulation=replace(calm.simulation, duration=5))
    noisy = replace(calm, simulation=replace(calm.simulation, noise=1))

    def same_schedule(informed):
        plans = (Plan(scene, "lookahead", informed=informed) for scene in (calm, noisy))
        return np.array_equal(*(plan.schedule for plan in plans))

    assert same_schedule(informed=False)
    assert not same_schedule(informed=True)


def test_both_solvers_are_timed_on_the_same_step():
    found = run_experiment(options_of("active-6", values=(4,), runs=1))
    assert np.isfinite(found.samples["time"]).all()
    assert -1e-6 < found.samples["gap"][0, 0, 0] < 0.01


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_every_experiment_has_a_blank_chart_and_can_be_cancelled(name):
    preset = EXPERIMENTS[name]
    for figure in preset.shown:
        chart = blank_measurements(preset.options).chart(figure)
        assert (chart.y_title, chart.y_range) == (preset.figures[figure].title, (0, 1))

    def cancel(_share):
        raise InterruptedError

    with pytest.raises(InterruptedError):
        run_experiment(preset.options, progress=cancel)
