import json

import pytest

from tests.studies.test_failures import gate, room
from viewfield.cli.main import main
from viewfield.model import save


@pytest.fixture
def run(tmp_path, capsys):
    def run(scene, *options):
        save(scene, tmp_path / "scene.json")
        status = main(["failures", str(tmp_path / "scene.json"), *options])
        return status, *capsys.readouterr()

    return run


def test_json_follows_the_time(run):
    start, end = (json.loads(run(gate(), "--json", "--time", t)[1]) for t in "02")
    assert (start["critical"], start["availability"]) == (["west"], 1)
    assert start["adding_nothing"] == ["far"]
    assert (end["critical"], end["availability"]) == ([], 0)


def test_tables_name_the_pairs_and_the_samples(run):
    status, out, _ = run(room(14, 13), "--samples", "500", "--seed", "3")
    assert status == 0
    assert "91 critical pairs" in out and "500 samples" in out


@pytest.mark.parametrize("option", ["--samples=0", "--seed=-1", "--time=nan"])
def test_bad_options_are_named(run, option):
    status, out, error = run(room(2, 1), option)
    assert (status, out) == (2, "")
    assert option[2:].split("=")[0] in error
