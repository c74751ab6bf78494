import json

import pytest

from tests.planning.test_aiming import yard
from viewfield.cli.main import main
from viewfield.model import evaluate, load, save


@pytest.fixture
def run(tmp_path, capsys):
    def run(*options):
        save(yard(), tmp_path / "in.json")
        files = [str(tmp_path / "in.json"), "-o", str(tmp_path / "out.json")]
        return main(["optimize", *files, *options]), *capsys.readouterr()

    return run


def test_the_figure_printed_is_that_of_the_file_written(run, tmp_path):
    status, out, _ = run("--json", "--cameras", "a, b")
    said, written = json.loads(out), load(tmp_path / "out.json")
    assert (status, said["method"], said["objective"]) == (0, "best", "aqm")
    assert said["after"] == evaluate(written).total.aqm > said["before"]
    assert said["after"] <= said["bound"] < 1
    assert written.cameras[2] == yard().cameras[2]


def test_compare_lists_every_method(run):
    status, out, _ = run("--compare", "--objective", "etv", "--generations", "2")
    assert status == 0 and "ETV" in out
    names = [line.split()[0] for line in out.strip().splitlines()]
    assert names == ["Method", "Start", "Greedy", "Pseudo-greedy", "Genetic", "Best"]


@pytest.mark.parametrize(
    "option", ["--sectors=0", "--seed=-1", "--time=nan", "--mutation=nan", "--cameras=x"]
)
def test_bad_options_are_named_and_nothing_is_written(run, option, tmp_path):
    status, out, error = run(option)
    assert (status, out, (tmp_path / "out.json").exists()) == (2, "", False)
    assert option[2:].split("=")[0] in error
