"""Presets by name, and the user's own methods, policies and objectives in them."""

import json
import runpy

import numpy as np
import pytest
from matplotlib import pyplot

from tests.project.checkout import ROOT
from viewfield.cli.main import main
from viewfield.model import (
    Area,
    Camera,
    Circle,
    Rectangle,
    Require,
    Scene,
    SceneError,
    Sector,
    Sweep,
    aim,
    evaluate,
    replace,
    sweep,
)
from viewfield.model.experiments.quality import paper_field

SMALL = Sweep(parameter="cameras", values=[0, 3], runs=2, targets=2)
# The camera faces away. Northwards its range is used up; eastwards only the nearest floor exists.
YARD = Scene(
    cameras=[Camera(id="c", position=(0, 0), heading=180, fov=Sector(30, 20))],
    areas=[
        Area(id="near", position=(5, 0), outline=Circle(1), block=(0.2, 0.2)),
        Area(id="far", position=(0, 17), outline=Rectangle((6, 4)), block=(0.2, 0.2)),
    ],
)
QUICK = {"sectors": 12, "chromosomes": 20, "generations": 5}


def idle(*_):
    return {}


def east(scene, cameras, score, random):
    return {camera.id: 0 for camera in cameras}


@pytest.mark.parametrize(
    ("preset", "given"),
    [
        ("quality-8", {}),
        # 20 is also the default, and must still override the preset's 1.
        ("quality-8", {"cameras": 20, "angle": 30}),
        ("availability-7", {"parameter": "angle"}),
        ("quality-9", {"values": 2, "margin": 0, "objective": "coverage"}),
    ],
)
def test_a_preset_gives_what_the_command_prints(preset, given, capsys):
    flags = [f"--{key}={value}" for key, value in given.items()]
    assert main(["sweep", "--preset", preset, "--runs=1", "--json", *flags]) == 0
    lists = {"values": [given["values"]]} if "values" in given else {}
    ours = json.loads(json.dumps(sweep(Sweep(preset=preset, runs=1, **given | lists)).to_dict()))
    printed = json.loads(capsys.readouterr().out)
    assert ours["options"] == printed["options"]
    assert ours["options"].get("cameras") == given.get("cameras", ours["options"].get("cameras"))
    assert ours["figures"]["aqm"] == printed["figures"]["aqm"]


def test_a_method_in_a_sweep_meets_the_same_deployments():
    options = replace(SMALL, compare="angle", compare_values=[30, 90])
    plain, found = sweep(options), sweep(options, methods={"idle": idle}, against=["pseudo-greedy"])
    names = [f"{m}, Angle {a}°" for m in ("Pseudo-greedy", "idle", "Start") for a in (30, 90)]
    assert found.lines == names == [series.name for series in found.chart("etv").series]
    aimed, own, start = found.samples["etv"].reshape(3, 2, 2, 2)
    assert own.tolist() == start.tolist() == plain.samples["etv"].tolist()
    assert (aimed >= start).all() and (aimed > start).any()
    row = found.table(["etv"]).rows[7][1]
    assert row[:4] == ("idle", 90, 3, pytest.approx(plain.mean("etv")[1, 1]))


def test_a_method_and_an_objective_in_a_quality_preset():
    options = Sweep(preset="quality-10", values=[4], runs=1)
    found = sweep(options, methods={"east": east}, against=[], objective=lambda r: -r.total.aqm_abs)
    field = paper_field(4, options.seed_of(0), 100)
    turned = evaluate(replace(field, cameras=[replace(c, heading=0) for c in field.cameras]))
    assert found.lines == ["east", "Start"] and found.shown[0] == "objective"
    expected = -turned.total.aqm_abs, -evaluate(field).total.aqm_abs
    assert found.samples["objective"].ravel() == pytest.approx(expected)


def test_an_objective_is_a_figure_of_a_sweep():
    found = sweep(SMALL, against=["greedy"], objective=lambda r: r.total.covered_area - 1e6)
    assert found.mean("objective") == pytest.approx(found.mean("covered_area") - 1e6)
    assert found.chart("objective").y_range[0] <= -1e6 and "-1e+06" in str(found)


def test_a_method_in_a_perimeter_preset():
    found = sweep(Sweep(preset="perimeter-3", values=[20], runs=1), methods={"idle": idle})
    assert found.lines[8:] == [f"{name}, idle" for name in found.lines[:8]]
    assert found.samples["eov"][8:].tolist() == found.samples["eov"][:8].tolist()


@pytest.mark.parametrize(("preset", "figure"), [("active-5", "missed"), ("active-6", "time")])
def test_a_policy_in_an_active_preset(preset, figure):
    found = sweep(Sweep(preset=preset, values=[2], runs=1), policies={"idle": idle})
    assert [series.name for series in found.chart(figure).series] == ["Paper", "Oracle", "idle"]
    assert "idle" in str(found)
    if figure == "missed":
        assert len(np.unique(found.samples["people"])) == 1
        assert found.mean(figure)[2] >= found.mean(figure)[1]


@pytest.mark.parametrize("method", ["greedy", "pseudo-greedy", "genetic", "best"])
def test_each_method_raises_aqm_rel_or_a_function(method):
    # All of the near area is within half the range, so at the best level.
    assert aim(YARD, method, objective="aqm_rel", **QUICK).after == 1
    found = aim(YARD, method, objective=lambda r: r.areas["far"].coverage - 5, **QUICK)
    assert found.before == -5 and found.bound is None
    assert found.after == evaluate(found.scene).areas["far"].coverage - 5 > -4.5


@pytest.mark.parametrize("method", ["greedy", "pseudo-greedy"])
def test_a_function_that_is_aqm_gives_what_the_fast_method_does(method):
    field = paper_field(4, 1)
    slow, fast = (
        aim(field, method, objective=o, sectors=8) for o in (lambda r: r.total.aqm, "aqm")
    )
    assert slow.after == pytest.approx(fast.after) and slow.after != slow.before


def test_best_keeps_a_requirement_from_a_function():
    near, far = YARD.areas
    camera = replace(YARD.cameras[0], heading=0)
    scene = Scene(cameras=[camera], areas=[replace(near, require=Require()), far])
    options = {"objective": lambda result: result.areas["far"].coverage, **QUICK}
    assert aim(scene, **options).after == 0
    assert aim(scene, ignore_requirements=True, **options).broken


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Sweep(preset="quality-7"), "not one of .*active-6.*quality-8"),
        (lambda: Sweep(preset="quality-9", cameras=3), 'unknown key "cameras"'),
        (lambda: sweep(SMALL, policies={"idle": idle}), "only the presets active-2"),
        (lambda: sweep(Sweep(preset="active-2"), methods={"idle": idle}), "as policies"),
        (lambda: sweep(SMALL, methods={"Start": idle}), "not built in"),
        (lambda: sweep(SMALL, against=["fast"]), "against.*not one of"),
        (lambda: sweep(SMALL, objective="fast"), "objective.*not one of"),
        (lambda: aim(YARD, objective=lambda result: result.etv), "finite number, got None"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(SceneError, match=message):
        call()


def test_the_example_script_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(ROOT / "docs" / "own_method.py"))
    pyplot.close("all")
    assert "Face the middle" in capsys.readouterr().out
    assert (tmp_path / "own_method.png").stat().st_size
