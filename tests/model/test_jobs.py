"""Jobs, the causes of shortfalls, privacy masks, and reading plates."""

import json
import math

import pytest
import shapely

from viewfield.model import Require, evaluate, replace, timeline
from viewfield.model.coverage import jobs as presets
from viewfield.model.coverage.shortfall import Cause, shortfall_causes
from viewfield.model.editing import figures, jobs, levels
from viewfield.model.evaluation.probe import probe
from viewfield.model.exporting.geojson import write_geojson
from viewfield.model.formats.scene_file import dumps, loads
from viewfield.model.reporting.report import build_report
from viewfield.model.scene import (
    Area,
    Camera,
    Circle,
    Line,
    Obstacle,
    Opening,
    Rectangle,
    Route,
    Scene,
    Sector,
    Settings,
    items,
    layouts,
    masks,
)
from viewfield.model.scene.settings import QUALITY_SCALES
from viewfield.model.studies.timeline.summary import pass_table, reading_summary
from viewfield.model.summaries.job_tables import privacy_table

AREA = Area(id="a", name="Entrance", outline=Rectangle((1, 1)))


def camera(x, y, **keys):
    keys = {"id": "c1", "height": 2.0, "fov": Sector(60, 40)} | keys
    return Camera(position=(x, y), heading=math.degrees(math.atan2(-y, -x)), **keys)


def faces(*cameras):
    """People in the area face +y."""
    return jobs.with_job(Scene(areas=(AREA,), cameras=cameras), ["a"], presets.RECOGNISE)


def garden(*masked):
    area = replace(AREA, private=True, masked=masked)
    return Scene(areas=(area,), cameras=(camera(0, 5), camera(5, 0, id="c2")))


@pytest.mark.parametrize("scale", QUALITY_SCALES)
@pytest.mark.parametrize("preset", presets.PRESETS, ids=lambda preset: preset.id)
def test_a_job_is_read_back_from_its_values_on_every_scale(scale, preset):
    scene = levels.with_quality(Scene(areas=(AREA,)), QUALITY_SCALES[scale])
    scene = loads(dumps(jobs.with_job(scene, ["a"], preset)))
    assert evaluate(scene).checks[0].label == f"Entrance: {preset.does}"


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (("require", "max_down"), 31),
        (("require", "max_side"), 46),
        (("require", "facing"), None),
        (("require", "level"), "observe"),
        (("view_height",), 0.0),
    ],
)
def test_a_loosened_requirement_loses_its_job(path, value):
    scene = faces()
    assert presets.job_words(items.with_value(scene.areas[0], path, value), scene) == ""


@pytest.mark.parametrize("door_turn", [0, 180])
@pytest.mark.parametrize(("area_turn", "side", "facing"), [(0, -1, 90), (0, 1, 270), (30, -1, 60)])
def test_people_face_from_the_nearest_door_into_the_area(door_turn, area_turn, side, facing):
    door = Opening(id="d", outline=Rectangle((1, 0.2)), position=(0.3, side), rotation=door_turn)
    window = replace(door, id="w", position=(0.6, 0), rotation=90, sill=1)
    area = replace(AREA, rotation=area_turn)
    assert jobs.default_facing(area, Scene(areas=(area,), openings=(window, door))) == facing


@pytest.mark.parametrize(
    ("cameras", "reason"),
    [
        ([camera(0, 5)], ""),
        ([camera(0, 3, height=6)], "too steep"),
        ([camera(5, 2)], "seen from the side"),
        ([camera(0, -5)], "seen from behind"),
        ([camera(0, 30)], "too few pixels"),
        ([camera(0, 50)], "unseen"),
        ([camera(0, 5, night_range=2)], "too dark"),
        ([camera(0, -5, night_range=2)], "unseen"),
        ([camera(0, -5), camera(0, 30, id="c2")], "too few pixels"),
    ],
)
def test_the_cause_of_a_shortfall(cameras, reason):
    scene = faces(*cameras)
    result = evaluate(items.with_value(scene, ("settings", "night"), True))
    assert result.reason(result.checks[0]) == reason


@pytest.mark.parametrize(
    ("outline", "height", "reason"),
    [
        (Rectangle((1.6, 1.6)), None, "view blocked"),
        (Rectangle((2, 0.2)), 2.4, "view blocked"),
        (Circle(0.5), None, "view blocked"),
        (Rectangle((1.6, 1.6)), 1, ""),
        # A camera in the next room is no answer.
        (Rectangle((2, 0.2)), None, "too few pixels"),
        (Line(((-1, 0), (1, 0))), None, "too few pixels"),
    ],
)
def test_a_far_camera_is_not_blamed_when_an_obstacle_hides_the_good_one(outline, height, reason):
    rack = Obstacle(id="r", outline=outline, position=(0, 4), height=height)
    scene = faces(camera(0, 5), camera(14, 26, id="c2"))
    result = evaluate(replace(scene, obstacles=(rack,)))
    assert result.reason(result.checks[0]) == reason


def test_steep_blocks_are_those_inside_a_circle():
    result = evaluate(faces(camera(0, 3, height=1.6 + 3 * math.tan(math.radians(30)))))
    inside = sum(math.hypot(x, y - 3) < 3 for x, y in result.areas["a"].centres.reshape(-1, 2))
    assert inside and shortfall_causes(result.site, result.graded_areas["a"]) == {
        Cause.STEEP: inside
    }


def test_one_step_masks_the_cameras_that_need_it():
    result = evaluate(garden("c2"))
    assert result.reason(result.checks[0]) == "c1 needs a privacy mask"
    assert [cells[1:] for _, cells in privacy_table(result).rows] == [
        ("c1", 1.0, "needed"),
        ("c2", 1.0, "planned"),
    ]
    masked = jobs.with_needed_masks(result.scene.areas[0], result)
    assert evaluate(items.with_items(result.scene, [masked])).available


def test_masks_hold_in_each_layout_through_renaming_and_deleting():
    two = layouts.with_layout_copied(garden("c1", "c2"))
    edited = items.without_items(items.with_id(two, two.cameras[0], "door"), ["c2"])
    edited = loads(dumps(edited))
    assert evaluate(edited).available and evaluate(layouts.with_next_layout(edited)).available
    assert items.new_id(edited, "c") == "c3"
    assert loads(dumps(layouts.without_layout(edited, "Layout 1"))).areas[0].masked == ("door",)


def test_a_pasted_area_keeps_its_masks_only_for_the_same_cameras():
    scene = garden("c1", "c2")
    copied = loads(dumps(masks.with_masks_carried(items.with_only_items(scene, ["a"]), scene)))
    assert masks.with_masks_for(copied, scene).areas[0].masked == ("c1", "c2")
    assert masks.with_masks_for(copied, Scene(cameras=(camera(9, 9),))).areas[0].masked == ()


def test_the_timeline_judges_private_areas():
    assert timeline(garden(), step=1).available == [False]


def test_a_plate_is_read_between_too_few_pixels_and_too_steep():
    lens = camera(30, 0, height=3)
    car = replace(figures.car(), route=Route(points=((0, 0), (26, 0)), speed=1))
    scene = Scene(cameras=(lens,), targets=(car,), settings=Settings())
    study = timeline(scene, step=0.1)
    far, near = math.sqrt((1920 / math.radians(60) / 250) ** 2 - 2.5**2), 2.5 * math.sqrt(3)
    (read,) = study.passes
    assert (read.start, read.end) == pytest.approx((27.75 - far, 27.75 - near), abs=0.1)
    assert [cells[-1] for _, cells in pass_table(study).rows[:3]] == [
        "not read: too few pixels",
        "can be read",
        "not read: too steep",
    ]
    assert "of the 26.0 s that it is seen" in reading_summary(study)
    assert probe(evaluate(scene), 2.25 + 0j, 0.1).verdict == "cannot be read"


def exported(scene, tmp_path):
    write_geojson(evaluate(scene), tmp_path / "plan.geojson")
    features = json.loads((tmp_path / "plan.geojson").read_text())["features"]
    return {feature["properties"]["kind"]: feature for feature in features}


def test_unseen_private_ground_is_no_blind_spot(tmp_path):
    scene = replace(garden(), cameras=())
    assert list(exported(scene, tmp_path)) == ["area"]
    titles = [section.title for section in build_report(scene).sections]
    assert "Privacy" in titles and "Blind spots" not in titles


def test_a_map_carries_the_job_and_the_shortfall(tmp_path):
    features = exported(faces(camera(0, -5)), tmp_path)
    area = features["area"]["properties"]
    assert (area["job"], area["facing"], area["why"]) == (
        "recognises faces",
        90,
        "seen from behind",
    )
    assert shapely.geometry.shape(features["falls short"]["geometry"]).area == pytest.approx(1)


@pytest.mark.parametrize(
    ("scale", "names"),
    [
        ("IEC 62676-4:2014", ["identify", "observe", "monitor"]),
        ("IEC 62676-4:2025", ["characterize", "discern", "overview"]),
    ],
)
def test_levels_by_distance_become_densities_that_a_camera_can_give(scale, names):
    by_distance = ("high", "medium", "low")
    areas = tuple(replace(AREA, id=name, require=Require(level=name)) for name in by_distance)
    moved = levels.with_quality(Scene(areas=areas), QUALITY_SCALES[scale])
    assert [area.require.level for area in moved.areas] == names
    assert levels.with_quality(moved, Scene().settings.quality).areas == areas
