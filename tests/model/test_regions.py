"""The exact regions of coverage and the bands of a view, against the blocks and against areas."""

import numpy as np
import pytest
import shapely

from viewfield.model import evaluate, load_sample
from viewfield.model.coverage.best_camera import best_cameras
from viewfield.model.coverage.grid import UNCOUNTED
from viewfield.model.evaluation.regions import AreaRegions
from viewfield.model.geometry import as_xy
from viewfield.model.sight.bands import aim_outline, band_outlines


@pytest.fixture(scope="module", params=["house", "shop", "field"])
def result(request):
    return evaluate(load_sample(request.param))


def assert_same(graded, region, blocks):
    """A region holds the centres of just these blocks, but for any within flattening of its edge."""
    centres = graded.grid.centres(graded.grid.whole)
    inside = shapely.contains_xy(region, centres.real, centres.imag)
    differing = centres[(inside != blocks) & (graded.roles != UNCOUNTED)]
    assert len(differing) <= 0.005 * blocks.size
    if len(differing):
        gaps = shapely.distance(region.boundary, shapely.points(as_xy(differing)))
        assert gaps.max() < graded.grid.block_width / 5


def test_regions_hold_the_centres_of_their_blocks(result):
    for graded in result.graded_areas.values():
        regions, whole = AreaRegions(result, graded.grid.area), graded.grid.whole
        for grade in range(1, len(graded.quality.levels) + 1):
            assert_same(graded, regions.graded(grade), graded.best(whole) >= grade)
        for count, region in enumerate(regions.watched(3), 1):
            assert_same(graded, region, graded.watchers(whole) >= count)
        assert_same(graded, regions.counting(), graded.meets(whole) != graded.grid.area.private)


def test_each_camera_is_best_in_the_same_places_by_blocks_and_by_regions(result):
    cameras = result.scene.cameras
    for graded in result.graded_areas.values():
        whole = graded.grid.whole
        best = best_cameras(graded, cameras, whole)
        assert ((best >= 0) == (graded.best(whole) > 0)).all()
        assert (best_cameras(graded, cameras, whole, 3) == best[::3, ::3]).all()
        for camera, region in AreaRegions(result, graded.grid.area).by_best_camera():
            assert_same(graded, region, best == cameras.index(camera))


def test_a_band_is_as_large_as_the_view_within_its_ring(result):
    for sighting in result.sightings.values():
        view, reach = sighting.view, sighting.camera.fov.range
        centre = shapely.Point(sighting.camera.position)
        ring = centre.buffer(reach / 2, 64) - centre.buffer(reach / 8, 64)
        (outlines,) = band_outlines(view, np.array([reach / 8, reach / 2]))
        area = sum(shapely.Polygon(as_xy(outline)).area for outline in outlines)
        assert area == pytest.approx((view.region & ring).area, abs=0.01 * view.area)
        fan = aim_outline(view, 0.5) - view.eye.point
        assert fan[0] == fan[-1] == 0
        assert np.abs(fan).max() == pytest.approx(0.5)


def test_no_band_reaches_through_a_wall():
    for sighting in evaluate(load_sample("shop")).sightings.values():
        for inner in range(1, 12, 2):
            for outline in band_outlines(sighting.view, np.array([inner, inner + 2]))[0]:
                assert outline.real.min() > -1e-6 and outline.imag.max() < 12 + 1e-6
