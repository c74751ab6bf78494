"""Each shortcut that a drag takes gives what the long way does."""

import gc
import weakref

import numpy as np
import pytest

from tests.active.chances import chance_at
from tests.model.random_scenes import SiteDice
from viewfield.model import Area, Camera, Rectangle, Scene, Sector, evaluate, load_sample, replace
from viewfield.model.coverage.grid import UNCOUNTED, BlockRange
from viewfield.model.coverage.site import Site
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.geometry import Box
from viewfield.model.pan_tilt.detection import detection_chance
from viewfield.model.scene.items import moved, with_items
from viewfield.model.sight.view import View


@pytest.mark.parametrize("seed", range(40))
def test_the_view_of_a_box_is_the_whole_view_within_it(seed):
    dice = SiteDice(seed)
    site, spread = Site(dice.scene(4)), np.random.default_rng(seed).random((2, 500))
    for camera in site.scene.cameras:
        plane, box = dice.number(0, 3), Box.around([complex(*dice.point()) for _ in range(2)])
        points = box.left + spread[0] * box.width + 1j * (box.bottom + spread[1] * box.height)
        whole = site.view(camera, plane)
        part = site.view_of_box(camera, whole.eye, plane, box)
        assert np.array_equal(part.sees(points), whole.sees(points))


def test_a_range_samples_another_as_slicing_the_whole_grid_would():
    generator, compared = np.random.default_rng(0), 0
    for _ in range(500):
        one, other = (BlockRange(*np.sort(generator.integers(0, 30, (2, 2))).ravel()) for _ in "ab")
        if one.overlap(other).blocks:
            step, grid = int(generator.integers(1, 6)), np.zeros((30, 30), int)
            grid[other.slices] = generator.integers(1, 9, other.size)
            expected = grid[one.slices][::step, ::step]
            place, sampled = one.sample(other, grid[other.slices], step)
            found = np.zeros_like(expected)
            found[place] = sampled
            assert np.array_equal(found, expected)
            compared += 1
    assert compared > 100


@pytest.mark.parametrize("step", [1, 3])
def test_the_kept_chance_of_detection_follows_a_camera(step):
    scene, result = load_sample("active-cameras"), None
    for offset in (0, 1 + 2j):
        scene = with_items(scene, [moved(scene.cameras[0], offset)])
        result = evaluate(scene, previous=result)
        (graded,) = result.graded_areas.values()
        window = graded.grid.whole._replace(row=2, column=5)
        centres, plane = graded.grid.centres(window, step), scene.settings.view_height
        expected = chance_at(result, centres, plane)
        assert expected.any()
        assert detection_chance(result, graded.grid, window, step) == pytest.approx(expected)


def test_the_chance_of_detection_is_worked_out_only_for_the_blocks_that_are_shown(monkeypatch):
    camera = Camera(id="c", position=(0, 0), fov=Sector(360, 60))
    area = Area(id="a", position=(0, 0), outline=Rectangle((100, 100)), block=(0.2, 0.2))
    result = evaluate(Scene(cameras=(camera,), areas=(area,)))
    grid, asked, sees = result.graded_areas["a"].grid, [], View.sees
    expected = chance_at(result, grid.centres(grid.whole, 10), 0)
    monkeypatch.setattr(View, "sees", lambda view, at: asked.append(at.size) or sees(view, at))
    assert expected.any()
    assert detection_chance(result, grid, grid.whole, 10) == pytest.approx(expected)
    assert sum(asked) == 50 * 50


@pytest.mark.parametrize("name", ["warehouse", "shop", "house"])
def test_blocks_fall_short_where_they_are_seen_and_not_as_required(name):
    scene, short = load_sample(name), 0
    stricter = [
        replace(area, require=replace(area.require, level=scene.settings.quality.levels[1].name))
        for area in scene.areas
        if area.require and not area.private
    ]
    result = evaluate(with_items(scene, stricter))
    for graded in (result.graded_areas[area.id] for area in stricter):
        whole = graded.grid.whole
        best = graded.best(whole)
        expected = (best > 0) & ~graded.meets(whole) & (graded.roles != UNCOUNTED)
        assert np.array_equal(graded.falls_short(best, whole), expected)
        short += expected.sum()
    assert short


def test_a_drag_whose_figures_are_never_read_keeps_no_chain_of_floors():
    scene = load_sample("shop")
    result = evaluate(scene)
    first = [weakref.ref(graded) for graded in result.graded_areas.values()]
    for _ in range(3):
        scene = with_items(scene, [moved(scene.cameras[0], 0.3)])
        result = evaluate_unchecked(scene, result)
    gc.collect()
    assert not any(graded() for graded in first)
    assert result.areas == evaluate(scene).areas
