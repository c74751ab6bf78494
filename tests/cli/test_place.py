"""`viewfield place`."""

import json

import pytest

from benchmarks.placing import DOME, comb
from viewfield.cli.main import main
from viewfield.model import evaluate, load, replace, save


@pytest.fixture
def command(tmp_path):
    scene = replace(comb(3), cameras=(replace(DOME, enabled=False, price=100),))
    save(scene, tmp_path / "comb.json")
    return [
        "place",
        str(tmp_path / "comb.json"),
        "--spacing",
        "4",
        "-o",
        str(tmp_path / "out.json"),
    ]


def test_it_saves_a_scene_that_meets_the_requirements(command, capsys):
    assert main([*command, "--like", "dome"]) == 0
    assert capsys.readouterr().out.startswith("3 cameras; the requirements are met. Of the")
    assert evaluate(load(command[-1])).available


@pytest.mark.parametrize("goal", [["--count", "2"], ["--budget", "250"]])
def test_json_promises_what_evaluate_gives(command, capsys, goal):
    assert main([*command, "--like", "dome", "--json", *goal]) == 0
    found = json.loads(capsys.readouterr().out)
    assert len(found["added"]) == 2 and not found["met"]
    assert found["share"] == pytest.approx(evaluate(load(command[-1])).areas["room"].required_share)


@pytest.mark.parametrize(
    ("words", "cause"),
    [(["--like", "x"], 'no camera "x"'), (["--like", "dome", "--count", "0"], "count")],
)
def test_bad_input_exits_2(command, capsys, words, cause):
    assert main([*command, *words]) == 2
    assert cause in capsys.readouterr().err


def test_a_fault_in_the_scene_names_its_file(command, capsys):
    save(replace(load(command[1]), areas=()), command[1])
    assert main([*command, "--like", "dome"]) == 2
    assert "comb.json: areas: " in capsys.readouterr().err


def test_it_picks_the_cheapest_model_of_a_catalogue(command, capsys, tmp_path):
    table = tmp_path / "prices.csv"
    rows = ("model,fov,resolution,range,price", "Dear,360,12MP,30,90", "Fair,360,12MP,30,40")
    table.write_text("\n".join((*rows, "Unpriced,360,12MP,30,")))
    assert main([*command, "--like", "dome", "--catalogue", str(table), "--cheapest"]) == 0
    assert "Left out: 1 model with no price." in capsys.readouterr().out
    placed = load(command[-1])
    assert {c.model for c in placed.cameras[1:]} == {"Fair"} and evaluate(placed).available
