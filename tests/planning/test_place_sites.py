"""Placing on real sites: whatever it claims must hold when `evaluate` judges it."""

from itertools import combinations

import numpy as np
import pytest

from tests.model.random_scenes import SiteDice
from tests.planning.test_place import PARTITION, added, room, searched
from viewfield.model import (
    Area,
    Camera,
    Circle,
    Obstacle,
    Rectangle,
    Require,
    Scene,
    SceneError,
    Sector,
    Target,
    evaluate,
    place,
    replace,
)
from viewfield.model.scene import Fisheye, Opening, Requirements, Settings

DOME = Camera(id="dome", position=(0, 0), fov=Sector(360, 20), price=100)


def random_site(seed):
    dice = SiteDice(seed)
    scene = dice.scene()
    areas = [
        replace(a, require=replace(a.require, share=dice.choice((0.1, 0.4)))) if a.require else a
        for a in scene.areas
    ]
    keys = dice.sample(("min_etv", "min_target_etv", "min_coverage", "min_aqm"), 2)
    needs = Requirements(**{key: dice.choice((0.2, 0.5)) for key in keys})
    areas[0] = replace(areas[0], private=False)
    models = [replace(dice.camera(f"m{n}"), price=dice.choice((70, 99.5))) for n in range(2)]
    return replace(scene, areas=tuple(areas), requirements=needs), models


@pytest.mark.parametrize("seed", range(20))
def test_the_search_and_the_evaluator_agree_on_random_sites(seed):
    scene, models = random_site(seed)
    placed = place(scene, models, cheapest=seed % 2 == 1, spacing=12, time_limit=1)
    before, after = evaluate(scene), evaluate(placed.scene)
    assert placed.met == after.available
    assert all(new.met for old, new in zip(before.checks, after.checks, strict=True) if old.met)
    to_see = [c for c in after.checks if not (c.subject and scene.items[c.subject].private)]
    assert (placed.share == 1) == all(c.met for c in to_see if c.actual is not None)
    assert placed.bound <= len(placed.added) and (placed.price_bound or 0) <= placed.price


@pytest.mark.parametrize(
    "needs",
    [
        Requirements(min_etv=0.8),
        Requirements(min_target_etv=0.6),
        Requirements(min_aqm=0.8),
        Requirements(min_coverage=0.9, min_etv=0.5),
    ],
)
def test_the_lowest_price_matches_exhaustive_search_by_the_evaluator(needs):
    scene = Scene(
        areas=(Area(id="floor", outline=Rectangle((8, 6)), block=(1, 1)),),
        targets=(
            Target(id="drum", outline=Circle(0.5), position=(1, 0)),
            Target(id="crate", outline=Rectangle((1, 1)), position=(-2, 1), rotation=20),
        ),
        requirements=needs,
    )
    models = [replace(DOME, fov=Fisheye(180, 6), price=60), replace(DOME, fov=Sector(360, 10))]
    placed = place(scene, models, cheapest=True, spacing=50)
    cameras = [
        replace(model, id=f"{n} {m}", position=(point.real, point.imag))
        for n, point in enumerate(placed.points.tolist())
        for m, model in enumerate(models)
    ]
    layouts = [layout for n in range(1, 9) for layout in combinations(cameras, n)]
    layouts.sort(key=lambda layout: sum(camera.price for camera in layout))
    best = next(each for each in layouts if evaluate(replace(scene, cameras=each)).available)
    assert len(cameras) == 8 and len(best) > 1 and placed.met
    assert placed.price == placed.price_bound == sum(camera.price for camera in best)


@pytest.mark.parametrize("seed", range(8))
def test_each_candidate_sees_the_outlines_that_evaluate_says(seed):
    scene, models = random_site(seed)
    scene = replace(
        scene,
        cameras=(),
        areas=(replace(scene.areas[0], masked=()),),
        requirements=Requirements(min_etv=1),
    )
    search = searched(scene, models, 15)
    found, demand = search.finder.candidates, search.demand
    rows = search.wanted.outlines.add_goals(demand, [candidate.spans for candidate in found])
    weight = demand.rows()[1]
    for number in range(0, len(found), len(found) // 15 + 1):
        cameras = [replace(camera, id=f"c{n}") for n, camera in enumerate(found[number].cameras)]
        etv = evaluate(replace(scene, cameras=cameras)).etv
        assert weight[rows[number]].sum() / demand.required[-1] == pytest.approx(etv, abs=1e-6)


def test_faces_are_seen_from_in_front_and_not_too_steeply():
    faces = Require(facing=0, max_side=20, max_down=30)
    door = Area(id="door", outline=Rectangle((1, 1)), position=(2, 4), require=faces)
    placed = place(replace(room(), areas=(door,)), DOME, spacing=1)
    assert placed.met and [camera.position[0] > 7 for camera in added(placed)] == [True]


def test_automatic_spacing_finds_the_one_stretch_of_wall_that_sees_faces():
    faces = Require(facing=180, max_side=4)
    door = Area(id="door", outline=Rectangle((0.2, 0.2)), position=(9, 2.7), require=faces)
    scene = replace(room(), areas=(door, replace(room().areas[0], require=Require(share=0.1))))
    assert not place(scene, DOME, spacing=2).met
    assert place(scene, DOME).met


def test_night_takes_more_cameras_and_a_day_layout_says_so():
    like = replace(DOME, night_range=6, device="mast")
    by_day = place(room(require=Require(cameras=2)), like, spacing=3)
    at_night = place(room(settings=Settings(night=True)), like, spacing=3)
    assert by_day.met and len(by_day.added) == 2 and "Not met at night: floor" in by_day.words
    assert at_night.met and len(at_night.added) > 1


def test_no_point_is_on_an_opening_or_in_a_beam_but_some_are_under_a_canopy():
    window = Opening(id="w", outline=Rectangle((3, 0.1)), position=(6, 0), sill=0.9)
    beam = Obstacle(id="beam", outline=Rectangle((1, 10)), position=(2, 4), base=2.5, height=3.5)
    canopy = replace(beam, id="canopy", position=(10, 4), outline=Rectangle((2, 10)), base=3.2)
    points = place(room(beam, canopy, openings=(window,)), DOME, spacing=0.5).points
    assert not ((np.abs(points.real - 6) < 1.6) & (np.abs(points.imag) < 0.15)).any()
    assert not beam.shape.contains(points).any() and canopy.shape.contains(points).any()


def test_a_model_with_no_price_is_never_free():
    free = replace(DOME, id="free", price=None)
    placed = place(room(PARTITION), [free, replace(free, price=0), DOME], cheapest=True, spacing=4)
    assert placed.price == 200 and "2 models with no price" in placed.words
    with pytest.raises(SceneError, match="price"):
        place(room(), [free, "Generic dome"], cheapest=True)


def test_a_budget_is_shared_between_models():
    small = replace(DOME, id="small", fov=Sector(360, 7), price=30)
    placed = place(room(PARTITION), [DOME, small], budget=130, spacing=4)
    assert placed.met and placed.price <= 130
