import json

import pytest

from tests.active.scenes import block, camera, passage
from viewfield.cli.main import main
from viewfield.model import Scene, load, save
from viewfield.model.pan_tilt.simulation import simulate_run


@pytest.fixture
def run(tmp_path, capsys):
    def run(scene, *options):
        save(scene, tmp_path / "scene.json")
        status = main(["simulate", str(tmp_path / "scene.json"), *options])
        return status, *capsys.readouterr()

    return run


def test_json_has_the_missed_share_of_that_seed(run):
    scene = passage(rate=5)
    found = json.loads(run(scene, "--policy", "fixed", "--runs", "1", "--seed", "7", "--json")[1])
    assert found["missed"] == simulate_run(scene, "fixed", 7).missed
    assert found["interval"][0] < found["missed"] < found["interval"][1]


def test_with_no_policy_all_are_compared_and_the_best_aim_is_saved(run, tmp_path):
    scene = passage(cameras=(camera(heading=-90, pan_limits=None),), duration=5)
    status, out, _ = run(scene, "--runs", "2", "-o", str(tmp_path / "out.json"))
    assert status == 0 and "oracle" in out and "best fixed aim" in out
    assert 0 < load(tmp_path / "out.json").cameras[0].heading < 180


def test_a_sweep_with_nobody_gives_nulls(run):
    rows = json.loads(run(passage(rate=0, duration=2), "--sweep", "paths", "--json")[1])["sweep"]
    assert [(row["paths"], row["missed"]) for row in rows] == [(1, None)] * 5


@pytest.mark.parametrize(
    ("scene", "options", "cause"),
    [
        (Scene(), [], "add entrances"),
        (Scene(), ["--sweep", "rate"], "add entrances"),
        (passage(block((0, 0), (2, 2))), [], 'scene.json: Entrance "in" is inside'),
        (passage(), ["--runs", "0"], "runs"),
        (passage(), ["--seed", "-1"], "seed"),
    ],
)
def test_bad_input_is_explained(run, scene, options, cause):
    status, out, err = run(scene, *options)
    assert (status, out) == (2, "") and cause in err
