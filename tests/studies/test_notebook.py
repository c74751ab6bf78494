"""A result's arrays, plots of studies, and what a notebook shows."""

import sys

import numpy as np
import pytest
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

from tests.model.buildings import BUILDING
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
    load_sample,
    plot,
    replace,
    sweep,
    timeline,
)
from viewfield.model.palette import LIGHT

PLACES = np.array([10, 10j, -6 - 6j, 9 + 3j, 9 - 3j, 12 + 1j])
RING = Scene(
    cameras=[
        Camera(id=f"c{n}", position=(p.real, p.imag), fov=Sector(360, 14), enabled=n != 1)
        for n, p in enumerate(PLACES.tolist())
    ],
    targets=[Target(id="drum", outline=Circle(1), segments=36)],
)


def axes():
    return Figure().add_subplot()


def test_segments_ends_and_cameras_are_those_of_the_tangents():
    result, ring = evaluate(RING), np.exp(2j * np.pi * np.arange(37) / 36)
    ends = np.column_stack([ring[:-1], ring[1:]])
    assert result.segment_ends("drum") @ [1, 1j] == pytest.approx(ends)
    # A point of the unit circle faces a camera that is beyond its tangent.
    expected = ((ends[..., None].conj() * PLACES).real > 1).all(axis=1) & (np.arange(6) != 1)
    assert result.segment_cameras("drum").tolist() == expected.tolist()
    assert expected.sum(axis=1).tolist() == result.targets["drum"].nu.tolist()
    with pytest.raises(SceneError, match='no target "c0"'):
        result.segment_ends("c0")


def test_segments_move_with_their_target_and_sum_to_nu():
    scene = load_sample("car-at-a-gate")
    car, start, later = scene.targets[0], evaluate(scene), evaluate(scene, time=2)
    moved = later.segment_ends(car.id).mean(axis=(0, 1)) - start.segment_ends(car.id).mean((0, 1))
    assert np.hypot(*moved) == pytest.approx(2 * car.route.speed)
    assert later.segment_cameras(car.id).sum(axis=1).tolist() == later.targets[car.id].nu.tolist()


def test_a_blocks_count_is_of_the_cameras_in_range():
    scene = replace(RING, targets=(), areas=[Area(id="a", outline=Circle(15), block=(1, 1))])
    area = evaluate(scene).areas["a"]
    centres = area.centres @ [1, 1j]
    expected = (abs(centres[..., None] - np.delete(PLACES, 1)) < 14).sum(axis=2)
    assert area.counts.filled(-1).tolist() == np.where(abs(centres) < 15, expected, -1).tolist()


def test_a_plan_has_the_editors_classes_of_nu():
    legend = plot(evaluate(RING), axes()).get_legend()
    labels = [text.get_text()[13:] for text in legend.get_texts()[:5]]
    assert labels == ["0", "1", "2", "3", "4+"]
    colours = [to_hex(line.get_color()) for line in legend.get_lines()[:5]]
    assert colours == [LIGHT.unseen, *LIGHT.count_ramp]


def test_a_sweep_is_plotted_with_names_as_typed():
    name = r"_$\nonsense$"
    study = sweep(Sweep(values=[40, 80], runs=2), methods={name: lambda *_: {}}, against=[])
    ax = plot(study, axes(), figure="coverage")
    ax.figure.draw_without_rendering()
    assert [text.get_text() for text in ax.get_legend().get_texts()] == [name, "Start"]
    assert ax.lines[0].get_ydata() == pytest.approx(study.samples["coverage"][0].mean(axis=1))
    assert [line.get_color() for line in ax.lines] == list(LIGHT.series[:2])
    assert "<img" in study._repr_html_()
    with pytest.raises(SceneError, match="not one of etv"):
        plot(study, figure="nu")


def test_a_timeline_is_plotted():
    drive = timeline(load_sample("car-at-a-gate"), step=1)
    x, y = plot(drive, axes()).lines[0].get_data()
    assert (x.tolist(), y.tolist()) == (drive.times.tolist(), drive.etv)
    assert plot(drive, axes(), figure="fragments").get_ylabel() == "Cameras"
    assert "<img" in drive._repr_html_()


def test_a_notebook_shows_a_picture_and_tables_in_which_text_stays_text():
    name = "<b>$x$</b>"
    area = Area(id="a", name=name, position=(0, 5), outline=Rectangle((2, 2)))
    scene = replace(RING, name=name, areas=[area])
    page = scene._repr_html_()
    assert page == evaluate(scene)._repr_html_()
    assert "<b>" not in page and page.count("&lt;b&gt;<span>$</span>x") == 2
    assert page.count("<img") == 1 and "<td>100.0%</td>" in page
    assert "<img" in BUILDING._repr_html_() and "<img" in Scene()._repr_html_()
    assert "radius" in Scene(targets=[Target(id="t", outline=Circle(-1))])._repr_html_()


def test_without_matplotlib_a_notebook_still_shows_the_tables(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    page = RING._repr_html_()
    assert "<img" not in page and "install Matplotlib" in page and "<td>drum</td>" in page
