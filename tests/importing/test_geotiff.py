import math

import numpy as np
import pytest
from PIL import Image
from pytest import approx

from tests.importing.test_pictures import REAL, encoded, marked
from viewfield.model import Scene
from viewfield.model.formats.projection import to_local
from viewfield.model.importing.pictures import has_scale, import_picture, page_count
from viewfield.model.progress import no_progress
from viewfield.model.scene import Reference

RADIUS = 6378137
# At 60° north, the ellipsoid's radii of curvature across and along the meridian.
ACROSS, ALONG = 6394209, 6383454
NORTH = RADIUS * math.log(math.tan(math.radians(75)))


def geotiff(keys, corner=(465000, 5240050), pixel=0.25, matrix=None):
    """400 × 200 pixels."""
    entries = [number for key, value in keys.items() for number in (key, 0, 1, value)]
    tags = {34735: (1, 1, 0, len(keys), *entries)}
    if matrix:
        tags[34264] = tuple(map(float, matrix))
    else:
        tags[33550] = (float(pixel), float(pixel), 0.0)
        tags[33922] = tuple(map(float, (0, 0, 0, *corner, 0)))
    return encoded(marked((400, 200)), "TIFF", tiffinfo=tags)


UTM = geotiff({1024: 1, 3072: 32632})
TURNED = (0.2, 0.15, 0, 500000, 0.15, -0.2, 0, 5240050, 0, 0, 0, 0, 0, 0, 0, 1)


@pytest.fixture
def bring(tmp_path):
    def bring(data, scene=None, **options):
        (tmp_path / "site.tif").write_bytes(data)
        return import_picture(scene or Scene(), tmp_path / "site.tif", no_progress, **options).scene

    return bring


SIZES = {
    "utm": (UTM, (100, 50)),
    "feet": (geotiff({1024: 1, 3072: 2263}, (990000, 200000), 1), (121.92, 60.96)),
    "own grid": (geotiff({1024: 1, 3072: 32767, 3076: 9002}, pixel=1), (121.92, 60.96)),
    "mercator": (
        geotiff({1024: 1, 3072: 3857}, (0, NORTH), 1),
        (200 * ACROSS / RADIUS, 100 * ALONG / RADIUS),
    ),
    "degrees": (
        geotiff({1024: 2, 2048: 4326}, (25, 60), 1e-5),
        (math.radians(0.004) * ACROSS / 2, math.radians(0.002) * ALONG),
    ),
}


@pytest.mark.parametrize("name", SIZES)
def test_the_size_is_that_on_the_ground(bring, name):
    data, size = SIZES[name]
    assert bring(data).underlays[0].outline.size == approx(size, rel=1e-4)


def test_a_turned_picture_is_turned(bring):
    (plan,) = bring(geotiff({1024: 1, 3072: 32632}, matrix=TURNED)).underlays
    assert (*plan.outline.size, plan.rotation) == approx((100, 50, 36.87), abs=0.01)


@pytest.mark.parametrize("origin", [None, (25.001, 59.999)])
def test_the_corner_lies_where_a_map_would_put_it(bring, origin):
    scene = bring(SIZES["degrees"][0], Scene(reference=Reference(origin=origin)))
    (plan,) = scene.underlays
    width, height = plan.outline.size
    corner = to_local(np.array([25 + 60j]), scene.reference.origin)[0]
    assert plan.shape.to_scene(complex(-width, height) / 2) == approx(corner, abs=0.02)
    assert origin in (None, scene.reference.origin)


def test_a_given_width_wins(bring):
    assert bring(UTM, width=8).underlays[0].outline.size == (8, 4)


@pytest.mark.parametrize(
    "data",
    [geotiff({1024: 1, 3072: 1}), geotiff({1024: 2}), geotiff({1024: 1, 3072: 32632}, pixel=0)],
    ids=["unknown system", "metres as degrees", "no scale"],
)
def test_senseless_tags_leave_a_picture_to_calibrate(bring, tmp_path, data):
    assert bring(data).underlays[0].outline.size == (30, 15)
    assert not has_scale(tmp_path / "site.tif")


def test_an_overview_is_not_a_page(tmp_path):
    overview = Image.new("L", (8, 4))
    overview.encoderinfo = {"tiffinfo": {254: 1}}
    marked().save(tmp_path / "site.tif", save_all=True, append_images=[overview])
    assert page_count(tmp_path / "site.tif") == 1


@pytest.mark.skipif(not REAL.is_dir(), reason="the real maps are not here")
def test_a_real_file_with_masks_and_overviews(bring):
    (plan,) = bring((REAL.parent / "maps" / "cogeo.tif").read_bytes()).underlays
    assert plan.outline.size[0] == approx(484.6, abs=0.1)
