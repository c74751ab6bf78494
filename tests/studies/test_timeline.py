import csv
import io
import json
import math

import numpy as np
import pytest

from viewfield.cli.main import main
from viewfield.model import (
    Area,
    Camera,
    Circle,
    Fragment,
    Rectangle,
    Requirements,
    Route,
    Scene,
    SceneError,
    Sector,
    Target,
    evaluate,
    replace,
    save,
)
from viewfield.model.formats.samples import load_sample
from viewfield.model.studies.timeline.run import compute_timeline

# The camera looks along +y. The box passes 10 m ahead, its near face from x = t − 21 to t − 19.
CAMERA = Camera(id="c", name="=Gate", position=(0, 0), heading=90, height=0, fov=Sector(90, 50))
BOX = Target(
    id="box",
    outline=Rectangle((2, 2)),
    fragments=(Fragment(id="face", start=0.5, end=0.75, priority=3),),
    route=Route(points=((-20, 11), (20, 11)), speed=1),
)
SCENE = Scene(cameras=(CAMERA,), targets=(BOX,), requirements=Requirements(min_etv=0.25))


def test_a_pass_lasts_while_the_fragment_is_wholly_in_view():
    found = compute_timeline(SCENE, 0.4)
    [only] = found.passes
    assert (only.start, only.end) == (11.2, 28.8)
    assert only.density == pytest.approx(1920 / (math.pi / 2) / 10)
    assert "from 11.2 to 28.8 s by =Gate" in str(only)
    assert set(found.priorities["c"]) == {0, 3}


def test_gaps_follow_the_closed_form():
    """The far leading corner enters the view first, at (−12, 12)."""
    found = compute_timeline(replace(SCENE, requirements=Requirements(min_etv=1e-6)), 0.1)
    assert np.array(found.gaps) == pytest.approx(np.array([(0, 7), (33, 40)]), abs=0.06)
    assert found.available_share == pytest.approx(26 / 40, abs=0.005)


def test_every_instant_equals_a_fresh_evaluation():
    floor = Area(id="a", position=(0, 20), outline=Rectangle((8, 8)))
    other = Target(id="o", position=(0, 30), outline=Circle(1))
    needs = Requirements(min_coverage=0.9)
    scene = replace(SCENE, targets=(BOX, other), areas=(floor,), requirements=needs)
    found = compute_timeline(scene, 3)
    assert found.times.tolist() == [*range(0, 40, 3), 40]
    fresh = [evaluate(scene, time=time) for time in found.times]
    assert found.available == [result.available for result in fresh]
    assert set(found.available) == {True, False}
    assert found.etv == pytest.approx([result.etv for result in fresh])
    assert found.lowest_etv == pytest.approx([result.lowest_etv for result in fresh])


def test_the_mirrors_keep_the_cars_sides_from_being_wholly_seen():
    tracks = compute_timeline(load_sample("car-at-a-gate"), 0.1).targets["car"].fragments
    most = {id_: track.cameras.max() for id_, track in tracks.items()}
    assert most == {"left-side": 0, "right-side": 0, "rear-plate": 4, "front-plate": 4}
    assert tracks["left-side"].seen.max() > 0.9


@pytest.mark.parametrize(
    "step, words", [(0, "above 0"), (math.nan, "above 0"), (1e-6, "40,000,000")]
)
def test_a_useless_step_is_refused(step, words):
    with pytest.raises(SceneError, match=words):
        compute_timeline(SCENE, step)


def test_the_command_prints_json_and_csv(tmp_path, capsys):
    save(SCENE, path := tmp_path / "scene.json")
    assert main(["timeline", str(path), "--step", "10", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed["times"] == [0, 10, 20, 30, 40]
    assert (printed["etv"][2], printed["available"][:3:2]) == (pytest.approx(0.25), [False, True])
    assert main(["timeline", str(path), "--step", "10", "--csv"]) == 0
    rows = list(csv.DictReader(io.StringIO(capsys.readouterr().out)))
    assert [float(row["ETV"]) for row in rows] == printed["etv"]
    assert rows[2]["'=Gate priority"] == "3.0"
