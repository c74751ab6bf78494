"""The public simulation functions, and policies that users write."""

import pytest

from tests.active.scenes import camera, passage, wall
from viewfield.model import SceneError, compare_policies, replace, simulate
from viewfield.model.units import Units


@pytest.mark.parametrize("keys", [{}, {"pan_limits": (0, 20)}, {"heading": -90}])
def test_a_policy_that_never_moves_equals_fixed(keys):
    scene = passage(wall((-20, -5), (30, -5)), cameras=(camera(**keys),), rate=5)
    idle, fixed = (simulate(scene, policy, runs=2, seed=3) for policy in (lambda _: {}, "fixed"))
    assert idle.escaped.tolist() == fixed.escaped.tolist() != []


def test_a_policy_that_turns_once_equals_a_camera_drawn_that_way():
    def turn(step):
        assert step.cells.shape == (len(step.expected), 2)
        return {step.cameras[0].id: (60, 25)} if step.time == 1 else {}

    scene = passage(rate=5)
    drawn = replace(camera(), heading=60, fov=replace(camera().fov, tilt=25))
    results = compare_policies(scene, {"turn": turn}, runs=2, seed=3).results
    reference = simulate(replace(scene, cameras=(drawn,)), "fixed", runs=2, seed=3).escaped.tolist()
    assert results["turn"].escaped.tolist() == reference != results["fixed"].escaped.tolist()


def test_nonsense_is_refused():
    with pytest.raises(SceneError, match='policy "<lambda>" at 1 s: expected a dict'):
        simulate(passage(), lambda step: 90)
    with pytest.raises(SceneError, match="runs"):
        simulate(passage(), runs=0)


def test_a_sweep_reads_in_feet_and_keeps_its_values_in_metres():
    scene = replace(passage(duration=3, rate=2, speed=3.048), units=Units(lengths="ft"))
    found = compare_policies(scene, {"idle": lambda _: {}}, runs=1, sweep="speed")
    assert found.table.columns[0].title == "Speed (ft/s)"
    assert found.table.rows[0][1][0] == pytest.approx(5)
    assert found.swept[1.524]["idle"].missed == found.swept[1.524]["fixed"].missed
