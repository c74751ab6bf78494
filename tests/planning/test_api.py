"""The public aiming and placing functions, and methods that users write."""

import subprocess
import sys

import numpy as np
import pytest

from viewfield.model import (
    Area,
    Camera,
    Circle,
    Frustum,
    Scene,
    SceneError,
    Sector,
    aim,
    compare_aiming,
    evaluate,
    place,
    replace,
)

GATE = Camera(id="gate", position=(0, 0), heading=180, fov=Sector(20, 20))
MAST = Camera(
    id="mast",
    position=(0, 50),
    fov=Frustum(50, 9, 40, 30),
    pan_limits=(-10, 10),
    tilt_limits=(20, 40),
)
SCENE = Scene(
    cameras=[GATE, MAST], areas=[Area(id="yard", position=(10, 1), outline=Circle(radius=3))]
)


def test_a_search_of_the_same_headings_equals_greedy():
    def exhaustive(scene, cameras, score, random):
        return max(({"gate": heading} for heading in range(0, 360, 12)), key=score)

    results = compare_aiming(SCENE, {"mine": exhaustive}, cameras=["gate"], generations=1).results
    assert results["mine"].after == pytest.approx(results["greedy"].after)
    assert results["mine"].after == evaluate(results["mine"].scene).total.aqm > 0


def test_a_method_gets_the_seed_and_may_tilt():
    def lucky(scene, cameras, score, random):
        return {"mast": np.array([random.uniform(0, 10), 25])}

    gate, mast = aim(SCENE, lucky, seed=4).scene.cameras
    assert (gate, mast.fov.tilt) == (GATE, 25)
    assert mast.heading == pytest.approx(np.random.default_rng(4).uniform(0, 10), abs=1e-3)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (None, "expected a dict"),
        ({"ghost": 0}, "'ghost' is not the id"),
        ({"gate": float("nan")}, "expected a heading"),
        ({"gate": "90"}, "expected a heading"),
        ({"gate": (0, 10)}, "only a frustum"),
        ({"mast": 90}, "outside its pan limits"),
        ({"mast": (0, 80)}, "expected 20° to 40°"),
    ],
)
def test_nonsense_is_refused(answer, cause):
    with pytest.raises(SceneError, match=f'method "<lambda>": .*{cause}'):
        aim(SCENE, lambda *_: answer)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: aim(replace(SCENE, cameras=[GATE, GATE])), "gate"),
        (lambda: aim(SCENE, "magic"), "method"),
        (lambda: aim(SCENE, sead=1), "sead"),
        (lambda: aim(SCENE, cameras="gate"), "a list of ids"),
        (lambda: compare_aiming(SCENE, {"best": print}), "not built in"),
        (lambda: place(SCENE, "ghost"), "no camera"),
        (lambda: place(SCENE, "gate", count=1, budget=5), "not both"),
    ],
)
def test_bad_arguments_are_refused(call, cause):
    with pytest.raises(SceneError, match=cause):
        call()


def test_importing_the_model_leaves_highs_alone():
    code = "import sys, viewfield.model; sys.exit('highspy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
