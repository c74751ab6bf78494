import statistics

import numpy as np
import pytest

from viewfield.model import Area, Line, Obstacle, Rectangle, Scene, Sweep, replace, sweep
from viewfield.model.studies.sweep import summary
from viewfield.model.studies.sweep.options import cases, validated_options
from viewfield.model.studies.sweep.presets import PRESETS

SMALL = Sweep(field=(100, 100), cameras=4, targets=3, radius=5, range=60, runs=3)


def test_one_camera_covers_its_triangle_level_by_level():
    found = sweep(replace(PRESETS["quality-8"].options, values=(30, 90, 150), block=1, runs=2))
    whole = 150**2 * np.sin(np.radians([30, 90, 150])) / 2
    shares = {"covered_area": 1, "area_high": 4 / 16, "area_medium": 5 / 16, "area_low": 7 / 16}
    for figure, share in shares.items():
        assert found.mean(figure)[0] == pytest.approx(whole * share, rel=0.01)


@pytest.mark.parametrize(("parameter", "values"), [("range", (20, 21, 60)), ("cameras", (0, 3, 4))])
def test_with_the_same_draws_more_never_sees_less(parameter, values):
    found = sweep(replace(SMALL, parameter=parameter, values=values))
    assert (np.diff(found.samples["coverage"], axis=1) > 0).all()
    assert (np.diff(found.samples["etv"], axis=1) >= -1e-12).all()


def test_segments_change_a_eov_alone():
    found = sweep(replace(SMALL, parameter="segments", values=(4, 4000), cameras=10))
    (coarse, fine), (exact, same) = found.mean("a_eov")[0], found.mean("etv")[0]
    assert exact == pytest.approx(same)
    assert coarse < fine == pytest.approx(exact, abs=0.002)


def test_mean_spread_and_share_available():
    found = sweep(replace(SMALL, values=(60,), runs=6, min_coverage=0.25))
    runs = found.samples["coverage"].ravel().tolist()
    assert found.mean("coverage").item() == pytest.approx(statistics.mean(runs))
    assert found.deviation("coverage").item() == pytest.approx(statistics.stdev(runs))
    assert found.mean("available").item() == pytest.approx(sum(r >= 0.25 for r in runs) / 6)


def test_a_scenes_walls_stay():
    scene = Scene(
        areas=(Area(id="hall", outline=Rectangle((20, 10))),),
        obstacles=(Obstacle(id="wall", outline=Line(((0, -6), (0, 6)))),),
    )
    options = Sweep(area="hall", values=(99,), shape="sector", angle=360, cameras=1, targets=0)
    found = sweep(options, scene)
    assert found.samples["coverage"] == pytest.approx(0.5)
    assert summary.caption(found, "etv") == "ETV needs targets."
    assert not summary.chart(found, "etv").series


@pytest.mark.parametrize("name", PRESETS)
def test_every_preset_is_valid(name):
    options = PRESETS[name].options
    assert len(cases(validated_options(options))[0]) == len(options.values)


def test_random_angles_are_uniform_within_the_spread():
    # One sector in the middle of a field covers an area in proportion to its angle.
    options = Sweep(
        field=(100, 100), layout="grid", cameras=1, shape="sector", values=(50,), targets=0, runs=60
    )
    found = sweep(replace(options, angle=100, angle_spread=80))
    angles = found.samples["covered_area"].ravel() / (np.pi * 50**2) * 360
    assert 19 < angles.min() < 40
    assert 160 < angles.max() < 181
    assert angles.std() == pytest.approx(160 / 12**0.5, rel=0.2)
