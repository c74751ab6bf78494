"""An evaluation that builds on the one before equals a fresh one, whatever the edits."""

import numpy as np
import pytest

from tests.model.random_scenes import Dice, SiteDice, moved
from tests.model.test_cases import assert_agrees
from viewfield.model import (
    Camera,
    Line,
    Obstacle,
    Polygon,
    Requirements,
    Route,
    Scene,
    Sector,
    replace,
)
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.formats.samples import load_sample
from viewfield.model.geometry import as_pairs
from viewfield.model.scene.items import with_items


def varied(dice, item):
    changes = {
        "camera": lambda: [
            {"enabled": not item.enabled},
            {"heading": dice.turn()},
            {"fov": dice.fov()},
            {"height": dice.number(1, 6)},
            {"device": dice.camera("").device},
            {"night_range": dice.camera("").night_range},
        ],
        "obstacle": lambda: [{"see_through": not item.see_through}, {"height": dice.height()}],
        "opening": lambda: [{"see_through": not item.see_through}, {"sill": dice.choice((0, 1))}],
        "target": lambda: [
            {"segments": dice.randint(1, 40)},
            {"fragments": dice.target("").fragments},
            {"route": Route(points=(dice.point(), (20, 20)), speed=2)},
            {"view_height": dice.height()},
            {"outline": dice.solid()},
        ],
        "area": lambda: [
            {key: getattr(dice.area(""), key)}
            for key in ("require", "block", "view_height", "private", "masked")
        ],
    }[item.kind]()
    return replace(item, **dice.choice([*changes, {"name": str(dice.random())}]))


def edited(dice, scene):
    kind = dice.choice(
        ("camera", "obstacle", "target", "area", *["opening"] * isinstance(dice, SiteDice))
    )
    items = list(getattr(scene, kind + "s"))
    edit = dice.choice(
        ("add", "remove", "reorder", "new id", "move", "move", "vary", "vary", "all")
    )
    new_id = str(dice.random())
    if edit == "all":
        needs = Requirements(min_coverage=dice.random(), min_etv=dice.random() / 2)
        return replace(
            scene, **dice.choice(({"settings": dice.settings()}, {"requirements": needs}))
        )
    if edit == "add" or not items:
        items.insert(dice.randint(0, len(items)), getattr(dice, kind)(new_id))
    elif edit == "reorder":
        dice.shuffle(items)
    else:
        place = dice.randrange(len(items))
        item = items[place]
        items[place : place + 1] = {
            "remove": [],
            "new id": [replace(item, id=new_id)],
            "move": [moved(item, complex(*dice.point()) / 4)],
            "vary": [varied(dice, item)],
        }[edit]
    return replace(scene, **{kind + "s": tuple(items)})


@pytest.mark.parametrize("seed", range(24))
def test_incremental_equals_fresh(seed):
    dice = (Dice if seed < 10 else SiteDice)(seed, spread=(5, 16)[seed % 2])
    scene, time = dice.scene(most=3), 0
    result = evaluate_unchecked(scene)
    for _ in range(20):
        for _ in range(dice.choice((1, 1, 3))):
            scene = edited(dice, scene)
        time += dice.choice((0, 0, 1))
        earlier, figures = result, result.to_dict(detail=True)
        result, fresh = (
            evaluate_unchecked(scene, earlier, time),
            evaluate_unchecked(scene, None, time),
        )
        assert_agrees(fresh.to_dict(detail=True), result.to_dict(detail=True), tolerance=1e-9)
        assert earlier.to_dict(detail=True) == figures
        assert list(result.graded_areas) == list(fresh.graded_areas)
        for id_, graded in fresh.graded_areas.items():
            kept, whole = result.graded_areas[id_], graded.grid.whole
            assert np.array_equal(kept.roles, graded.roles)
            assert np.array_equal(kept.best(whole), graded.best(whole))
            assert np.array_equal(kept.watchers(whole), graded.watchers(whole))
            assert np.array_equal(kept.meets(whole), graded.meets(whole))


@pytest.mark.parametrize("seed", range(6))
def test_reshaping_a_large_building_equals_fresh(seed):
    dice = Dice(seed, spread=16)
    turns = np.exp(2j * np.pi * np.arange(14) / 14)
    radii = np.array([dice.number(3, 14) for _ in turns])
    scene, kind = dice.scene(most=4), (Polygon, Line)[seed % 2]
    height, result = dice.height(), None
    for _ in range(8):
        radii[dice.randrange(len(radii))] = dice.number(3, 14)
        building = Obstacle(id="building", outline=kind(as_pairs(radii * turns)), height=height)
        scene = with_items(scene, [building])
        result, fresh = evaluate_unchecked(scene, result), evaluate_unchecked(scene)
        assert_agrees(fresh.to_dict(detail=True), result.to_dict(detail=True), tolerance=1e-9)


def test_moving_a_camera_redoes_only_that_camera():
    scene = Dice(1).scene()
    before = evaluate_unchecked(scene)
    first, *rest = scene.cameras
    after = evaluate_unchecked(replace(scene, cameras=(moved(first, 1), *rest)), before)
    redone = [id_ for id_, seen in after.sightings.items() if seen is not before.sightings[id_]]
    assert redone == [first.id]


def test_a_target_that_hides_nothing_leaves_the_views_alone():
    scene = load_sample("car-at-a-gate")
    before = evaluate_unchecked(scene, time=5)
    after = evaluate_unchecked(scene, before, time=6)
    assert all(after.sightings[id_].view is seen.view for id_, seen in before.sightings.items())
    assert list(after.targets["car"].nu) != list(before.targets["car"].nu)


def test_removing_a_tall_wall_that_stands_in_a_low_walls_shadow():
    """All that is seen ends at the low wall, yet the tall one hides the floor beyond its shadow."""
    camera = Camera(id="c", position=(0, 0), fov=Sector(40, 30))
    low = Obstacle(id="low", outline=Line(((4, -9), (4, 9))), height=2)
    tall = Obstacle(id="tall", outline=Line(((8, -9), (8, 9))))
    before = evaluate_unchecked(Scene(cameras=(camera,), obstacles=(low, tall)))
    after = evaluate_unchecked(Scene(cameras=(camera,), obstacles=(low,)), before)
    half = np.radians(20)
    assert before.cameras["c"].visible_area == pytest.approx(4**2 * np.tan(half))
    # The low wall's shadow ends at 4 × 3 / (3 − 2) = 12 m.
    beyond = 30**2 * half - 12**2 * np.tan(half)
    assert after.cameras["c"].visible_area == pytest.approx(4**2 * np.tan(half) + beyond)
