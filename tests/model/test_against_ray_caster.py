"""Random scenes, judged by brute force. Every third one is evaluated at national-grid numbers."""

from functools import partial

import numpy as np
import pytest
import shapely

from tests.model import ray_caster
from tests.model.random_scenes import NATIONAL_GRID, Dice, SiteDice, shifted
from tests.model.ray_caster import floor_sight, outline_sight, sure_and_possible
from viewfield.model import Require, evaluate, replace
from viewfield.model.coverage.grid import UNCOUNTED
from viewfield.model.geometry import as_xy

pytestmark = pytest.mark.parametrize("seed", range(100))


def evaluated(seed):
    scene = (Dice if seed < 60 else SiteDice)(seed).scene()
    origin = NATIONAL_GRID if seed % 3 == 0 else 0j
    return scene, evaluate(shifted(scene, origin)), origin


def scattered(seed, centre, reach, side):
    """One point in each cell of a square grid."""
    jitter = np.random.default_rng(seed).random((2, side, side))
    x, y = (np.indices((side, side)) + jitter) / side * 2 - 1
    return centre + reach * (x + 1j * y).ravel()


def assert_between(low, found, high):
    assert np.all(low <= found), "less than the ray caster is sure of"
    assert np.all(found <= high), "more than the ray caster allows"


def test_points_and_visible_area(seed):
    scene, result, origin = evaluated(seed)
    lattice = (np.arange(-16, 17) + 1j * np.arange(-16, 17)[:, None]).ravel() / 2
    for camera in scene.cameras:
        view, reach = result.sightings[camera.id].view, min(camera.fov.range, 20)
        points = np.append(scattered(seed, camera.point, reach, 70), lattice)
        seen = view.sees(points + origin)
        sure, possible = floor_sight(scene, camera, view.plane, points, seen)
        assert_between(sure, seen, possible)
        if reach == camera.fov.range:
            low, high = (seen[: 70**2].sum() for seen in (sure, possible))
            samples = view.area / (2 * reach / 70) ** 2
            assert_between(low - 25, samples, high + 25)


def test_what_is_drawn_is_what_is_seen(seed):
    _, result, _ = evaluated(seed)
    for sighting in result.sightings.values():
        view = sighting.view
        reach = view.camera.fov.range
        points = scattered(seed, view.camera.point, min(reach, 20), 30)
        seen = view.sees(points)
        for box in (view.box, sighting.box):
            assert shapely.intersects_xy(shapely.box(*box), as_xy(points[seen])).all()
        quads = view.quads - view.eye.point
        drawn = ray_caster.cross(quads, np.roll(quads, -1, axis=1)).sum() / 2
        assert drawn == pytest.approx(view.area, rel=0.01, abs=0.05)
        # A point is within the border when a ray from it crosses the border an odd number of times.
        starts, ends = view.border.T[:, :, None] - points
        straddles = (starts.imag > 0) != (ends.imag > 0)
        crossed = straddles & ((ray_caster.cross(starts, ends) > 0) == (ends.imag > 0))
        wrong = shapely.points(as_xy(points[crossed.sum(axis=0) % 2 != seen]))
        border = shapely.multilinestrings(as_xy(view.border.ravel()).reshape(-1, 2, 2))
        assert (shapely.distance(border, wrong) < 0.05).all()


def test_segments_and_outline_seen(seed):
    scene, result, _ = evaluated(seed)
    for target in scene.targets:
        ends = ray_caster.segment_ends(target)
        count = 1200 // (len(ends) - 1)
        shares = ends[:-1, None] + np.diff(ends)[:, None] * np.linspace(1e-6, 1 - 1e-6, count)
        sights = [outline_sight(scene, camera, target, shares.ravel()) for camera in scene.cameras]
        sure, possible = (np.reshape(s, (-1, *shares.shape)) for s in zip(*sights, strict=True))
        found = result.targets[target.id]
        assert_between(sure.all(axis=2).sum(axis=0), found.nu, possible.all(axis=2).sum(axis=0))
        low, high = (seen.any(axis=0).mean(axis=1) @ np.diff(ends) for seen in (sure, possible))
        assert_between(low - 0.005, found.eov, high + 0.005)
        assert found.a_eov == pytest.approx(np.diff(ends)[found.nu > 0].sum(), abs=1e-6)


def test_fragments_list_only_cameras_within_their_limits(seed):
    scene, result, _ = evaluated(seed)
    for target in scene.targets:
        [part] = target.fragments
        free = replace(target, fragments=(replace(part, max_side=180, max_down=90),))
        others = [free if other is target else other for other in scene.targets]
        seeing = (
            evaluate(replace(scene, targets=others, areas=())).targets[target.id].fragments["f"]
        )
        middle = (part.start + part.end + (part.end < part.start)) / 2 % 1
        point, normal = ray_caster.outline_points(target, np.array([middle]))
        plane = scene.plane_of(target)
        assert result.targets[target.id].fragments["f"].cameras == tuple(
            id_
            for id_ in seeing.cameras
            if ray_caster.within_angles(scene.items[id_], part, normal, plane, point)[0]
        )


def test_block_levels(seed):
    scene, result, origin = evaluated(seed)
    quality = scene.settings.quality
    solids = [body for body in ray_caster.obstacles(scene) if not body.base]
    solids += scene.targets if scene.settings.targets_occlude else ()
    for area in scene.areas:
        graded, plane = result.graded_areas[area.id], scene.plane_of(area)
        centres = graded.grid.centres(graded.grid.whole).ravel() - origin
        counted = graded.roles.ravel() != UNCOUNTED
        in_area = sure_and_possible(partial(ray_caster.inside, area), centres, counted)
        judges = (partial(ray_caster.inside, body) for body in solids)
        in_solid = np.zeros((2, len(centres)), bool)
        for judge in judges:
            in_solid |= sure_and_possible(judge, centres, ~counted)
        assert_between(in_area[0] & ~in_solid[1], counted, in_area[1] & ~in_solid[0])
        bounds = np.zeros((2, len(centres)), int)
        need, by_device = area.require or Require(), {}
        wanted = need.level or quality.levels[-1].name
        facing = None if need.facing is None else ray_caster.unit(need.facing + area.rotation)
        for camera in scene.cameras:
            seen = result.site.view(result.scene.items[camera.id], plane).sees(centres + origin)
            sight = np.array(floor_sight(scene, camera, plane, centres, seen))
            for grade, level in enumerate(reversed(quality.levels), 1):
                judge = partial(ray_caster.reaches, camera, quality, level, plane)
                reached = sight & sure_and_possible(judge, centres)
                bounds = np.maximum(bounds, grade * reached)
                if level.name != wanted or (area.private and camera.id in area.masked):
                    continue
                if not area.private:
                    judge = partial(ray_caster.within_angles, camera, need, facing, plane)
                    reached &= sure_and_possible(judge, centres)
                device = camera.device or camera.id
                by_device[device] = by_device.get(device, False) | reached
        least, most = sum(by_device.values(), np.zeros_like(bounds))[:, counted]
        low, high = (
            (most == 0, least == 0)
            if area.private
            else (least >= need.cameras, most >= need.cameras)
        )
        assert_between(low, graded.meets(graded.grid.whole).ravel()[counted], high)
        if (area.require or area.private) and counted.any():
            assert_between(low.mean(), result.areas[area.id].required_share, high.mean())
        best = graded.best(graded.grid.whole).ravel()
        assert_between(bounds[0, counted], best[counted], bounds[1, counted])
        tally = np.bincount(best[counted], minlength=len(quality.levels) + 1)
        assert result.areas[area.id].level_blocks == tuple(tally[:0:-1])
