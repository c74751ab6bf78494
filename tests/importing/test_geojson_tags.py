"""What tags make of a map's features, and what its coordinates are taken for."""

import json
from pathlib import Path

import ezdxf
import pytest
import shapely

from tests.importing.test_geojson import feature, load, ring
from viewfield.cli.main import main
from viewfield.model import Scene
from viewfield.model import load as load_scene
from viewfield.model.importing.geojson import read_geojson
from viewfield.model.scene import Frustum, Line, Polygon, Sector

YARD = ring((0, 0), (5, 0), (5, 2), (0, 2))
PLACES = {"Point": [8, 47], "LineString": YARD[:2], "Polygon": [YARD]}
STYLES = {
    "overpass": lambda tags: {"@id": "node/1", **tags},
    "osmtogeojson": lambda tags: {"type": "node", "id": 1, "tags": tags, "meta": {}},
    "ogr2ogr": lambda tags: {
        "osm_id": "1",
        "building": None,
        "other_tags": ",".join(f'"{key}"=>"{value}"' for key, value in tags.items()),
    },
    "json text": lambda tags: {"osm_id": "1", "other_tags": json.dumps(tags)},
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def written(*features):
    path = Path("map.geojson")
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return path


def imported(*arguments):
    assert main(["import", *map(str, arguments), "-o", "out.json"]) == 0
    return load_scene("out.json")


def size(scene):
    box = scene.obstacles[0].shape.box
    return box.width, box.height


@pytest.mark.parametrize("style", STYLES)
def test_an_extract_is_sorted_into_layers(style):
    rows = [
        ("Point", "man_made=surveillance", "Cameras", "cameras"),
        ("Point", "highway=street_lamp camera:type=dome", "Cameras", "cameras"),
        ("Point", "amenity=bank surveillance=outdoor", "Amenities (points)", "background"),
        ("Point", "tourism=artwork direction=90", "Tourism (points)", "background"),
        ("Point", "addr:housenumber=4", "Addresses (points)", "background"),
        ("Point", "unheard_of=yes", "Other points", "background"),
        ("Polygon", "building=school amenity=school", "Buildings", "walls"),
        ("Polygon", "amenity=school building=no", "Amenities", "background"),
        ("Polygon", "amenity=school barrier=fence", "Fences", "walls"),
        ("Polygon", "amenity=parking", "Car parks", "background"),
        ("Polygon", "building=yes location=underground", "Other buildings", "background"),
        ("LineString", "barrier=wall", "Walls", "walls"),
        ("LineString", "barrier=kerb", "Other barriers", "background"),
        ("LineString", "power=line", "Power", "background"),
        ("LineString", "source=survey", "Other shapes", "background"),
    ]
    for kind, text, *layer in rows:
        tags = STYLES[style](dict(pair.split("=") for pair in text.split()))
        [found] = read_geojson(written(feature(kind, PLACES[kind], tags)), Scene()).layers
        assert [found.name, found.role] == layer, text


def test_bare_points_are_cameras_unless_other_points_are_tagged():
    bare = feature("Point", [8, 47], {"name": "Gate"})
    house = feature("Polygon", [YARD], {"building": "yes"})
    pole = feature("Point", YARD[1], {"power": "pole", "height": "tall"})
    listed = feature("Point", YARD[2], {"name": "Dock", "power": "PoE", "bearing": 10})
    assert [camera.name for camera in load(written(bare, house)).scene.cameras] == ["Gate"]
    assert [camera.name for camera in load(written(bare, pole, listed)).scene.cameras] == ["Dock"]
    done = load(written(bare, pole))
    assert not done.scene.cameras and len(done.scene.underlays) == 1
    assert done.notes[2] == "No point is tagged as a camera (man_made=surveillance)."


@pytest.mark.parametrize(
    "kind, tags, outline",
    [
        ("Polygon", {"barrier": "wall"}, Line),
        ("Polygon", {"barrier": "wall", "area": "yes", "landuse": "cemetery"}, Line),
        ("Polygon", {"barrier": "wall", "area": "yes"}, Polygon),
        ("LineString", {"building": "yes"}, Polygon),
    ],
)
def test_a_walled_yard_is_hollow_and_a_building_solid(kind, tags, outline):
    [found] = load(
        written(feature(kind, [YARD] if kind == "Polygon" else YARD, tags))
    ).scene.obstacles
    assert isinstance(found.outline, outline)
    assert shapely.Polygon(found.outline.points).area == pytest.approx(38.03 * 22.23, rel=1e-3)
    assert outline is Polygon or found.outline.points[0] == found.outline.points[-1]


def test_a_building_written_twice_is_one_and_a_long_border_is_left_out():
    tags = {"building": "yes"}
    border = feature("LineString", [[8, 47], [9, 47]], {"boundary": "administrative"})
    done = load(
        written(feature("LineString", YARD, tags), feature("Polygon", [YARD], tags), border)
    )
    assert len(done.scene.items) == 1 and "Layers left out: Boundaries." in done.notes


@pytest.mark.parametrize(
    "tags, fov, note",
    [
        ({"bearing": 45, "angle": 60, "range": 30, "tilt": 20}, Frustum(60, 30, 35.98, 20), ""),
        ({"camera:direction": "N", "camera:angle": "15°"}, Frustum(90, 20, 58.72, 15), ""),
        ({"osm_id": 1, "camera_direction": 0, "camera_angle": -5}, Frustum(90, 20, 58.72, 5), ""),
        ({"camera:direction": "N", "camera:angle": 120}, Sector(90, 20), "Could not use 1 angle"),
        ({"camera:angle": 30}, Sector(360, 20), "Left out 1 tilt"),
        ({"fov": 70}, Sector(70, 20), "facing north"),
    ],
)
def test_width_and_tilt(tags, fov, note):
    done = load(written(feature("Point", [8, 47], tags)))
    assert done.scene.cameras[0].fov == fov and note in " ".join(done.notes)


def test_small_lengths_are_offered_and_taken(capsys):
    path = written(feature("Polygon", [[[0, 0], [40, 0], [40, 20], [0, 20], [0, 0]]]))
    imported(path)
    warning = capsys.readouterr().err
    assert "--units m " in warning and "It would be 40.0 × 20.0 m if drawn in metres" in warning
    scene = imported(path, "--units", "m")
    assert size(scene) == (40, 20) and scene.reference.origin is None


def test_the_unit_of_a_drawing_leaves_a_map_beside_it_alone():
    plan = ezdxf.new()
    plan.modelspace().add_line((0, 0), (9000, 0))
    plan.saveas("plan.dxf")
    scene = imported(written(feature("Polygon", [YARD])), "plan.dxf", "--units", "mm")
    assert size(scene) == pytest.approx((38.03, 22.23), abs=0.01)


def test_a_crop_is_in_degrees():
    path = written(*(feature("Point", [x, 47], {"name": str(x)}) for x in (8, 8.01, 8.02)))
    scene = imported(path, "--crop", 8.015, 46.99, 8.03, 47.01)
    assert [camera.name for camera in scene.cameras] == ["8.02"]


def test_latitude_first():
    corners = [[37.7, -122.4], [37.7, -122.3996], [37.7002, -122.3996], [37.7002, -122.4]]
    done = load(written(feature("Polygon", [corners])))
    assert size(done.scene) == pytest.approx((35.3, 22.2), abs=0.05)
    assert "Latitude comes first" in " ".join(done.notes)
    first = load(written(feature("Point", [8, 47]))).scene
    assert load(written(feature("Point", [47, 8])), first).scene.cameras[1].position == (0, 0)


@pytest.mark.parametrize("reference", [{"origin": [8.5, 47.3]}, {}])
def test_an_export_gives_back_its_cameras_and_obstacles(reference):
    views = [
        {"shape": "sector", "angle": 60, "range": 25},
        {"shape": "triangle", "angle": 40, "range": 9},
        {"shape": "frustum", "angle": 70, "range": 12, "vertical_angle": 33, "tilt": 25},
    ]
    same = {"height": 4, "resolution": [2560, 1440], "model": "Dome", "price": 145.125}
    cameras = [
        {"id": f"c{n}", "position": [n, 0], "heading": 30, "fov": fov, "enabled": n != 1, **same}
        for n, fov in enumerate(views)
    ]
    box = {"shape": "rectangle", "size": [2, 2]}
    document = {
        "format": "viewfield-scene",
        "version": 1,
        "reference": reference,
        "cameras": cameras,
        "obstacles": [
            {"id": "crate", "position": [9, 9], "outline": box, "height": 1.5},
            {"id": "case", "position": [-9, 9], "outline": box, "see_through": True},
        ],
        "targets": [{"id": "van", "position": [5, 3], "outline": box}],
        "areas": [{"id": "yard", "outline": {"shape": "rectangle", "size": [30, 30]}}],
    }
    Path("site.json").write_text(json.dumps(document))
    assert main(["export", "site.json", "-o", "site.geojson"]) == 0
    before, after = load_scene("site.json"), imported("site.geojson")
    assert [(o.name, o.height, o.see_through) for o in after.obstacles] == [
        ("crate", 1.5, False),
        ("case", None, True),
    ]
    for old, new in zip(before.cameras, after.cameras, strict=True):
        for key in ("fov", "heading", "enabled", *same):
            assert getattr(new, key) == getattr(old, key)
        assert new.point - after.cameras[0].point == pytest.approx(old.point, abs=1e-4)
