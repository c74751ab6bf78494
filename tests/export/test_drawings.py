import json
import math

import numpy as np
import pytest
import shapely
from pyproj import Geod

from tests.export.sites import NAMES, exported, site
from viewfield.model import evaluate
from viewfield.model.exporting.features import features_of
from viewfield.model.formats.samples import load_sample
from viewfield.model.progress import no_progress


def entities_in(path):
    """A DXF is pairs of lines, a code and a value, so this needs no library."""
    lines = path.read_text("utf-8").split("\n")
    found = []
    for code, value in zip(map(int, lines[:-1:2]), lines[1::2], strict=True):
        if code == 0:
            found.append({})
        found[-1].setdefault(code, []).append(value)
    return found


def points_of(entity):
    return np.array([entity[10], entity[20]], float).T


@pytest.mark.parametrize(("unit", "code"), [(0.001, "4"), (0.0254, "1")])
def test_dxf_is_in_the_unit_of_the_imported_drawing(tmp_path, unit, code):
    path = exported(tmp_path, "a.dxf", document=site(reference={"drawing_unit": unit}))
    entities = entities_in(path)

    def on(layer):
        return [entity for entity in entities if entity.get(8) == [layer]]

    assert path.read_text("utf-8").partition("$INSUNITS")[2].split()[1] == code
    camera = on("VF-CAMERAS")[0]
    assert points_of(camera)[0] * unit == pytest.approx([5, 5]) and float(camera[50][0]) == 30
    assert [name[1][0] for name in on("VF-CAMERA-NAMES")] == [*NAMES[:3], "bell"]
    (field,), (seen,) = on("VF-FIELDS-OF-VIEW"), on("VF-SEEN")
    assert shapely.Polygon(points_of(field) * unit).area == pytest.approx(math.pi * 1600, 1e-3)
    assert points_of(seen)[:, 0].max() * unit == pytest.approx(10, abs=1e-4)
    for layer, box in (("VF-COVERAGE-1-HIGH", (0, 0, 10, 10)), ("VF-BLIND-SPOTS", (10, 0, 20, 10))):
        (hatch,) = on(layer)
        assert shapely.Polygon(points_of(hatch)[1:] * unit).bounds == pytest.approx(box)


def test_geojson_is_on_the_globe(tmp_path):
    path = exported(tmp_path, "a.geojson", document=site(reference={"origin": [13.4, 52.5]}))
    features = json.loads(path.read_text("utf-8"))["features"]
    cameras = [f for f in features if f["properties"]["kind"] == "camera"]
    assert [camera["properties"]["name"] for camera in cameras] == NAMES
    assert cameras[0]["properties"]["bearing"] == pytest.approx(60, abs=0.01)
    earth = Geod(ellps="WGS84")
    bearing, _, distance = earth.inv(13.4, 52.5, *cameras[0]["geometry"]["coordinates"])
    assert (bearing, distance) == pytest.approx((45, math.hypot(5, 5)), abs=1e-4)
    (covered,) = (f["geometry"] for f in features if f["properties"]["kind"] == "coverage")
    # The area is positive only for a ring that runs anticlockwise, as the standard asks.
    area, _ = earth.geometry_area_perimeter(shapely.from_geojson(json.dumps(covered)))
    assert area == pytest.approx(100, abs=0.01)


def test_geojson_without_an_origin_says_that_it_is_in_metres(tmp_path, capsys):
    shapes = shapely.from_geojson(exported(tmp_path, "a.geojson").read_text("utf-8"))
    assert shapely.Point(5, 5) in list(shapes.geoms) and "own metres" in capsys.readouterr().err


@pytest.mark.parametrize("name", ["warehouse", "shop", "field"])
def test_shapes_have_the_areas_of_the_figures(name):
    result = evaluate(load_sample(name))
    features = list(features_of(result, no_progress))
    assert all(feature.geometry.is_valid for feature in features)
    seen = {f.item.id: f.geometry.area for f in features if f.kind == "seen"}
    assert seen == pytest.approx({i: s.view.area for i, s in result.sightings.items()}, 1e-3)
    for id_, found in result.areas.items():
        levels = [f.geometry.area for f in features if (f.kind, f.item.id) == ("coverage", id_)]
        assert sum(levels) == pytest.approx(found.covered_area)
