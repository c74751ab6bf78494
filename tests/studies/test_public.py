"""Timelines, failures and plots from Python, and the studies' words in feet."""

import json
import re
import subprocess
import sys

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from viewfield.cli.main import main
from viewfield.model import (
    Area,
    Camera,
    Circle,
    Rectangle,
    Scene,
    SceneError,
    Sector,
    Sweep,
    Target,
    evaluate,
    failures,
    load_sample,
    plot,
    replace,
    save,
    sweep,
    timeline,
)
from viewfield.model.reporting.report import build_report
from viewfield.model.studies.sweep import summary
from viewfield.model.studies.timeline.summary import pass_table
from viewfield.model.units import Units

FEET = Units(lengths="ft")
FOOT = 0.3048


@pytest.mark.parametrize("study", [timeline, failures])
def test_a_study_gives_what_its_command_prints(study, tmp_path, capsys):
    scene, path = load_sample("car-at-a-gate"), tmp_path / "scene.json"
    save(scene, path)
    assert main([study.__name__, str(path), "--json"]) == 0
    result = study(scene)
    assert json.loads(capsys.readouterr().out) == json.loads(json.dumps(result.to_dict()))
    assert str(result) in repr(result) and len(repr(result)) < 300


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: timeline("scene.json"), "expected a Scene"),
        (lambda: failures("scene.json"), "expected a Scene"),
        (lambda: timeline(Scene(targets=[Target(id="t", outline=Circle(-1))])), "radius"),
        (lambda: timeline(Scene(), step="1"), "step"),
        (lambda: failures(Scene(), samples=1.5), "samples"),
        (lambda: failures(Scene(), time="now"), "time"),
        (lambda: plot(Scene()), "expected a Result"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(SceneError, match=message):
        call()


@pytest.mark.parametrize(("units", "scale"), [(Units(), 1), (FEET, 1 / FOOT)])
def test_a_plot_colours_each_block_as_its_legend_says(units, scale):
    area = Area(id="a", position=(5, 3), rotation=30, outline=Rectangle((12, 8)), block=(2, 2))
    camera = Camera(id="c", position=(-3, 0), heading=30, fov=Sector(50, 13))
    result = evaluate(Scene(cameras=[camera], areas=[area], units=units))
    canvas = FigureCanvasAgg(Figure(dpi=200))
    ax = canvas.figure.add_subplot()
    assert plot(result, ax) is ax
    for patch in ax.patches:  # An outline may cross a block's centre.
        patch.set_edgecolor("none")
    canvas.draw()
    pixels = np.asarray(canvas.buffer_rgba())[::-1] / 255
    high, medium, low, unseen = (p.get_facecolor() for p in ax.get_legend().get_patches()[:4])
    levels, centres = result.areas["a"].levels.ravel(), result.areas["a"].centres.reshape(-1, 2)
    assert set(levels.tolist()) == {-1, 0, 1, 2}
    x, y = ax.transData.transform(centres * scale).astype(int).T
    assert pixels[y, x] == pytest.approx(np.array([high, medium, low, unseen])[levels], abs=0.01)


def test_an_empty_scene_can_be_plotted():
    assert plot(evaluate(Scene()), Figure().add_subplot()).get_legend() is None


def test_without_matplotlib_the_model_imports_and_plot_says_what_to_install():
    program = (
        "import sys; sys.modules['matplotlib'] = None\n"
        "from viewfield.model import Scene, evaluate, plot; plot(evaluate(Scene()))"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.stderr.splitlines()[-1].startswith("ImportError: plot() needs Matplotlib")


def test_a_sweep_reads_in_feet():
    options = Sweep(values=[10 * FOOT], runs=2, targets=0, cameras=1, field=(10, 10))
    metric, feet = sweep(options), sweep(options, Scene(units=FEET))
    table = summary.table(feet, ["covered_area"])
    area = metric.mean("covered_area")[0, 0] / FOOT**2
    assert table.columns[0].title == "Range (ft)"
    assert table.rows[0][1][:2] == pytest.approx((10, area))
    assert table.columns[1].text(area) == f"{area:,.1f} ft²"
    assert summary.chart(feet, "covered_area").series[0].y == pytest.approx([area])


def test_passes_read_in_feet():
    study = timeline(replace(load_sample("car-at-a-gate"), units=FEET), step=0.5)
    first, table = study.passes[0], pass_table(study)
    assert str(first).endswith(f"{first.density * FOOT:,.0f} px/ft.")
    assert table.columns[-1].title == "Best px/ft"


def test_a_reports_schedule_and_assumptions_read_in_feet():
    report = build_report(replace(load_sample("shop"), units=FEET, description=""))
    for section in report.sections:
        if section.title in ("Camera schedule", "Assumptions"):
            text = repr(section.parts)
            assert " ft" in text and not re.search(r"\d m\b|\(m\)|per metre", text)
