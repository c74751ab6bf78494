"""What a result offers to a program, beyond its figures."""

from dataclasses import asdict

import numpy as np
import pytest
import shapely

from tests.model.random_scenes import Dice
from viewfield.model import (
    Area,
    Camera,
    Line,
    Obstacle,
    Polygon,
    Rectangle,
    Require,
    Scene,
    SceneError,
    Sector,
    evaluate,
    replace,
)

CAMERA = Camera(id="c", position=(0, 0), fov=Sector(360, 4))


@pytest.mark.parametrize("seed", range(8))
def test_regions_and_levels_agree_with_the_figures(seed):
    scene = Dice(seed).scene()
    cameras = [replace(c, fov=replace(c.fov, range=min(c.fov.range, 20))) for c in scene.cameras]
    result = evaluate(replace(scene, cameras=cameras))
    for camera in result.cameras.values():
        assert camera.region.is_valid
        assert camera.region.area == pytest.approx(camera.visible_area, rel=1e-3, abs=1e-2)
    for area in result.areas.values():
        assert area.levels.count() == area.blocks
        counts = [
            (area.levels == index).filled(False).sum() for index in range(len(area.level_blocks))
        ]
        assert tuple(counts) == area.level_blocks


def test_levels_and_centres_of_a_strip():
    strip = Area(id="a", position=(3, 0), outline=Rectangle((6, 1)), block=(1, 1))
    post = Obstacle(id="post", position=(5.5, 0), outline=Rectangle((0.2, 0.2)))
    found = evaluate(Scene(cameras=[CAMERA], areas=[strip], obstacles=[post])).areas["a"]
    assert found.levels.tolist() == [[0, 0, 1, 2, -1, None]]
    assert np.array_equal(found.centres, [[(x + 0.5, 0) for x in range(6)]])


def test_a_camera_that_is_off_has_an_empty_region_and_the_same_fields_as_ever():
    found = evaluate(Scene(cameras=[replace(CAMERA, enabled=False)])).cameras["c"]
    assert found.region.is_empty and asdict(found) == {"visible_area": 0, "priority": 0}


def test_shapely_geometries_are_outlines():
    yard = shapely.box(0, 0, 9, 9) - shapely.box(1, 1, 2, 2)
    wall = shapely.LineString([(1, 1, 5), (2, 3, 5)])
    scene = Scene(areas=[Area(id="a", outline=yard)], obstacles=[Obstacle(id="w", outline=wall)])
    scene = evaluate(scene).scene
    assert isinstance(scene.areas[0].outline, Polygon) and scene.areas[0].shape.geometry.equals(
        yard
    )
    assert scene.obstacles[0].outline == Line(((1, 1), (2, 3)))


@pytest.mark.parametrize(
    "geometry, words",
    [
        (shapely.Point(1, 2), "a Point; use a Circle"),
        (shapely.Polygon(), "an empty geometry"),
        (shapely.box(0, 0, 1, 1) | shapely.box(2, 2, 3, 3), "a MultiPolygon"),
    ],
)
def test_other_geometries_are_refused(geometry, words):
    with pytest.raises(SceneError, match=words):
        evaluate(Scene(areas=[Area(id="a", outline=geometry)]))


def test_a_result_prints_a_summary():
    strip = Area(
        id="a", position=(4, 0), outline=Rectangle((8, 1)), block=(1, 1), require=Require()
    )
    assert str(evaluate(Scene(name="Hall", cameras=[CAMERA], areas=[strip]))).splitlines() == [
        "Hall with 1 camera: requirements not met",
        "  Floor: 50.0% covered, AQM 34.4%",
        "  a seen: 50.0%, 50.0 points short of 100.0% (unseen)",
    ]
