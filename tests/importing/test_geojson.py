import json
from pathlib import Path

import numpy as np
import pytest
import shapely
from pyproj import Geod, Transformer

from viewfield.model import Scene
from viewfield.model.errors import SceneError
from viewfield.model.formats.projection import to_lon_lat
from viewfield.model.geometry import Box, wrap_degrees
from viewfield.model.importing.drawing import default_choices, import_drawing, size_note
from viewfield.model.importing.geojson import read_geojson

MAPS = Path(__file__).parents[3] / "shared" / "real" / "maps"
EARTH = Geod(ellps="WGS84")


def feature(kind, coordinates, tags=None):
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "properties": tags, "geometry": geometry}


def ring(*corners):
    return [[8 + x / 1e4, 47 + y / 1e4] for x, y in (*corners, corners[0])]


def load(path, scene=None):
    drawing = read_geojson(path, scene or Scene())
    return import_drawing(scene or Scene(), drawing, default_choices(drawing))


@pytest.fixture
def written(tmp_path):
    def write(*features, **more):
        path = tmp_path / "map.geojson"
        path.write_text(json.dumps({"type": "FeatureCollection", "features": features, **more}))
        return path

    return write


@pytest.mark.parametrize("start", [(24.9, 60.2), (179.999, -17), (-70, 0)])
def test_a_second_map_lies_at_its_true_distance_and_bearing(written, start):
    first = load(written(feature("Point", start))).scene
    end = EARTH.fwd(*start, 60, 800)[:2]
    scene = load(written(feature("Point", end)), first).scene
    one, other = scene.cameras
    assert other.point - one.point == pytest.approx(800 * np.exp(1j * np.pi / 6), abs=1e-3)
    back = to_lon_lat(np.array([other.point]), scene.reference.origin)[0]
    assert (back.real, back.imag) == pytest.approx(end, abs=1e-9)


@pytest.mark.parametrize(
    "text, views",
    [
        ("-80", [(170, 90)]),
        (90, [(0, 90)]),
        ("NW", [(135, 90)]),
        ("north", [(90, 90)]),
        ("South-East", [(-45, 90)]),
        ("22,5", [(67.5, 90)]),
        ("180, 270", [(-90, 90), (180, 90)]),
        ("90;160;270", [(0, 90), (-70, 90), (180, 90)]),
        ("190-100", [(125, 270)]),
        ("N-E", [(45, 90)]),
        ("0-360", [(-90, 360)]),
        ("forward", [(90, 360)]),
        (None, [(90, 360)]),
    ],
)
def test_directions_are_compass_bearings(written, text, views):
    cameras = load(written(feature("Point", [8, 47], {"camera:direction": text}))).scene.cameras
    assert [(wrap_degrees(camera.heading), camera.fov.angle) for camera in cameras] == views


def test_buildings_keep_courtyards_heights_and_both_halves_of_a_bow_tie(written):
    court = [ring((0, 0), (9, 0), (9, 9), (0, 9)), ring((3, 3), (6, 3), (6, 6), (3, 6))]
    bow = [[ring((20, 0), (24, 4), (24, 0), (20, 4))]]
    fence = feature("MultiLineString", [ring((0, -2), (9, -2))[:2]], {"height": "6'"})
    fence["geometry"] = {"type": "GeometryCollection", "geometries": [fence["geometry"]]}
    done = load(
        written(
            feature("Polygon", court, {"height": "12.5 m", "building:levels": 9}),
            feature("MultiPolygon", bow, {"building:levels": "2"}),
            fence,
            {"type": "Feature", "geometry": None},
        )
    )
    block, *_ = obstacles = done.scene.obstacles
    assert [o.height for o in obstacles] == pytest.approx([12.5, 6, 6, 1.8288])
    outer, inner = (abs(EARTH.polygon_area_perimeter(*zip(*r, strict=True))[0]) for r in court)
    area = shapely.Polygon(block.outline.points, block.outline.holes).area
    assert area == pytest.approx(outer - inner, rel=1e-6)
    assert "Skipped 1 feature with missing or damaged geometry." in done.notes


def test_a_named_system_is_honoured_and_plain_lengths_are_kept(written):
    swiss = Transformer.from_crs(4326, 2056, always_xy=True).transform(8, 47)
    point = feature("Point", swiss)
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::2056"}}
    assert load(written(point, crs=crs)).scene.reference.origin == pytest.approx((8, 47))
    plain = load(written(point)).scene
    assert plain.reference.origin is None and plain.cameras[0].position == pytest.approx(swiss)
    with pytest.raises(SceneError, match="crs"):
        load(written(point, crs={"properties": {"name": "Mars"}}))


def test_cropping_a_country_moves_the_origin_and_keeps_north(written):
    places = [[6, 46], [6, 46.1], [6.1, 46], [10, 47]]
    drawing = read_geojson(
        written(*(feature("Point", p, {"direction": 0}) for p in places)), Scene()
    )
    words, doubtful = size_note(drawing, default_choices(drawing))
    assert doubtful and "Crop" in words
    choices = default_choices(drawing, crop=Box.about(drawing.layers[0].camera_points[-1], 500))
    scene = import_drawing(Scene(), drawing, choices).scene
    assert scene.reference.origin == (10, 47)
    assert [(c.position, c.heading) for c in scene.cameras] == [
        ((0, 0), pytest.approx(90, abs=0.02))
    ]


@pytest.mark.parametrize("text", ["", "[]", '{"type": "Topology"}', '{"type": "Point"}'])
def test_other_files_are_refused(tmp_path, text):
    (tmp_path / "a.geojson").write_text(text)
    with pytest.raises(SceneError, match=r"a\.geojson"):
        load(tmp_path / "a.geojson")


@pytest.mark.skipif(not MAPS.is_dir(), reason="the real maps are absent")
def test_real_maps():
    city = load(MAPS / "helsinki_buildings.geojson").scene
    assert (len(city.obstacles), sum(bool(o.outline.holes) for o in city.obstacles)) == (446, 61)
    assert len(load(MAPS / "helsinki_cameras.geojson", city).scene.cameras) == 221
    swiss = load(MAPS / "swiss_cameras.geojson")
    # Two lists of directions add three cameras.
    assert len(swiss.scene.cameras) == 2144 + 3
    notes = " ".join(swiss.notes)
    assert "Crop" in notes and "Could not read" not in notes and "lengths" not in notes
    # Seven mappers took `camera:angle` for a width.
    assert "Could not use 7 angles" in notes
