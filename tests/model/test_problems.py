"""Each kind of problem, at the angle or the distance where geometry says that it begins."""

import json
import math

import numpy as np
import pytest

from viewfield.cli.main import main
from viewfield.model import (
    Accepted,
    Area,
    Camera,
    Fisheye,
    Frustum,
    Line,
    Mount,
    Obstacle,
    Opening,
    Rectangle,
    Require,
    Route,
    Scene,
    Sector,
    Settings,
    Storey,
    Target,
    evaluate,
    load_sample,
    replace,
    save,
)
from viewfield.model.building.mounts import holders_in
from viewfield.model.editing.mending import mends_for, with_accepted
from viewfield.model.evaluation.night import review
from viewfield.model.reporting.problems import problem_lines
from viewfield.model.reporting.requirement_rows import requirement_rows
from viewfield.model.scene.items import with_id, without_items
from viewfield.model.scene.settings import QUALITY_SCALES

DAY = Settings(quality=QUALITY_SCALES["IEC 62676-4:2014"])
NIGHT = replace(DAY, night=True)
FACES = Require(level="recognise", max_down=30)
# One block, 5 m from a camera at 2.7 m.
DOOR = Area(
    id="door", position=(5, 0), outline=Rectangle((0.1, 0.1)), view_height=1.6, require=FACES
)
LENS = Frustum(angle=40, range=40, vertical_angle=24, tilt=12)
CAMERA = Camera(id="c", position=(0, 0), height=2.7, fov=LENS)
SCENE = Scene(cameras=(CAMERA,), areas=(DOOR,), settings=DAY)
# The tilt at which the top of the picture meets a head 1.9 m up.
TOP = 12 + math.degrees(math.atan2(0.8, 5))


def kinds(scene):
    result = evaluate(scene)
    assert result.available
    return [problem.kind for problem in result.problems]


def with_camera(scene=SCENE, tilt=12, **changes):
    return replace(scene, cameras=(replace(CAMERA, fov=replace(LENS, tilt=tilt), **changes),))


def wall(*points, id="wall", **more):
    return Obstacle(id=id, outline=Line(points), **more)


@pytest.mark.parametrize(
    ("tilt", "expected"),
    [
        (TOP + 0.1, ["cut_off"]),
        (TOP - 0.1, ["no_margin"]),
        (TOP - 1.9, ["no_margin"]),
        (TOP - 2.1, []),
    ],
)
def test_a_head_is_cut_off_and_then_has_no_margin(tilt, expected):
    assert kinds(with_camera(tilt=tilt)) == expected


def test_the_margin_is_the_scenes_own_and_spares_a_fisheye():
    assert kinds(with_camera(heading=19)) == ["no_margin"]
    assert kinds(replace(with_camera(heading=19), settings=replace(DAY, aim_tolerance=0.2))) == []
    edge = 2 * math.degrees(math.atan2(5, 0.8)) + 0.2
    fisheye = replace(CAMERA, fov=Fisheye(edge, 40), resolution=(4000, 4000))
    assert kinds(replace(SCENE, cameras=(fisheye,))) == []


PANE = {"id": "pane", "position": (2, 0), "outline": Rectangle((2, 0.1)), "rotation": 90}


@pytest.mark.parametrize(
    ("between", "is_glass"),
    [
        ({"obstacles": (wall((2, -1), (2, 1), see_through=True),)}, True),
        ({"obstacles": (wall((2, -1), (2, 1), see_through=True, height=4),)}, False),
        ({"openings": (Opening(**PANE, sill=1, top=3, see_through=True),)}, True),
        ({"openings": (Opening(**PANE, top=3, see_through=True),)}, False),
    ],
)
def test_only_glass_throws_back_infrared_and_only_at_night(between, is_glass):
    scene = replace(with_camera(night_range=30), **between)
    assert kinds(scene) == []
    assert kinds(replace(scene, settings=NIGHT)) == ["glass"] * is_glass
    assert [p.kind for p in review(evaluate(scene)).problems] == ["glass"] * is_glass


@pytest.mark.parametrize(("apart", "expected"), [(0.99, ["side_by_side"]), (1.01, [])])
def test_two_cameras_count_as_two_only_when_apart(apart, expected):
    pair = CAMERA, replace(CAMERA, id="d", position=(0, apart))
    scene = replace(SCENE, cameras=pair, areas=(replace(DOOR, require=replace(FACES, cameras=2)),))
    assert kinds(scene) == expected
    assert [set(p.cameras) for p in evaluate(scene).problems] == [{"c", "d"}] * len(expected)


@pytest.mark.parametrize(("side", "expected"), [(2.2, []), (2.4, ["blind_patch"])])
def test_a_blind_patch_is_one_of_more_than_five_square_metres(side, expected):
    need = Require(level="detect", share=0.5)
    hall = Area(id="hall", outline=Rectangle((8, 8)), block=(0.2, 0.2), require=need)
    near = 4 - side
    booth = wall((near, 4), (near, near), (4, near))
    camera = Camera(id="c", position=(0, 0), fov=Sector(360, 20))
    assert (
        kinds(Scene(cameras=(camera,), areas=(hall,), obstacles=(booth,), settings=DAY)) == expected
    )


def test_an_accepted_condition_is_skipped_and_the_later_ones_are_tried():
    scene = replace(with_camera(tilt=TOP + 1), settings=NIGHT)
    [cut_off] = evaluate(scene).problems
    scene = with_accepted(scene, cut_off, "Only hats are lost")
    [unlit] = evaluate(scene).problems
    assert (cut_off.kind, unlit.kind) == ("cut_off", "unlit")
    result = evaluate(scene := with_accepted(scene, unlit, "Lit"))
    assert not result.problems
    assert problem_lines(result)[1] == [
        "door: faces are cut off. Reason: Only hats are lost",
        "door: unlit at night. Reason: Lit",
    ]
    # It returns when another camera is involved.
    other = replace(scene.cameras[0], id="other")
    assert kinds(replace(scene, cameras=(*scene.cameras, other))) == ["cut_off"]


def test_what_is_accepted_follows_ids_and_goes_with_its_object():
    scene = replace(SCENE, accepted=(Accepted(kind="unlit", id="door", cameras=("c",)),))
    assert with_id(scene, CAMERA, "new").accepted[0].cameras == ("new",)
    assert without_items(scene, ["c"]).accepted[0].cameras == ()
    assert without_items(scene, ["door"]).accepted == ()


def test_a_report_does_not_say_yes_to_a_job_with_a_problem():
    [row] = requirement_rows([evaluate(with_camera(tilt=TOP + 1))])
    assert (row.met, row.answers) == (False, ("Only on paper: faces are cut off",))


def test_the_mend_is_the_smallest_tilt_that_clears_the_margin():
    found = review(evaluate(with_camera(tilt=TOP + 1.5)))
    [mend] = mends_for(found.problems[0], found)
    assert mend.label == "Tilt c up 4°" and kinds(mend.scene) == []


ROOM = wall((-1, -3), (8, -3), (8, 3), (-1, 3), (-1, -3))


@pytest.mark.parametrize(
    ("changes", "holder"),
    [
        ({}, "pole"),
        ({"obstacles": (wall((-0.3, -1), (-0.3, 1), height=2.7),)}, "wall"),
        ({"obstacles": (wall((-0.31, -1), (-0.31, 1)),)}, "pole"),
        ({"obstacles": (wall((-0.1, -1), (-0.1, 1), height=2.6),)}, "pole"),
        ({"obstacles": (ROOM,)}, "ceiling"),
        ({"obstacles": (replace(ROOM, height=3),)}, "pole"),
        ({"obstacles": (replace(ROOM, height=3),), "settings": Settings(ceiling=3)}, "ceiling"),
        ({"obstacles": (Obstacle(id="canopy", outline=Rectangle((2, 2)), base=2.9),)}, "ceiling"),
        ({"obstacles": (Obstacle(id="tree", outline=Rectangle((2, 2)), base=5),)}, "pole"),
        ({"mounts": (Mount(id="m", outline=Line(((0, -1), (0, 1)))),)}, "place"),
        ({"cameras": (replace(CAMERA, mount="wall"),)}, "wall"),
    ],
)
def test_what_holds_a_camera(changes, holder):
    assert holders_in(replace(SCENE, **changes)) == {"c": holder}


def test_a_camera_above_the_ceiling_needs_a_pole_or_lowering():
    scene = replace(SCENE, obstacles=(ROOM,), storeys=(Storey(id="g", ceiling=2.5),))
    assert kinds(scene) == ["mount"]
    assert kinds(with_camera(scene, mount="pole")) == kinds(replace(scene, obstacles=())) == []
    found = review(evaluate(scene))
    assert [mend.label for mend in mends_for(found.problems[0], found)] == ["Lower it to 2.40 m"]


VAN = Target(
    id="van",
    outline=Rectangle((5, 2)),
    route=Route(points=((-30, 0.9), (-0.5, 0.9), (0.5, 0.9)), speed=5),
)


@pytest.mark.parametrize(
    "in_the_way",
    [
        {"targets": (VAN,)},
        {"openings": (Opening(id="gate", outline=Rectangle((4, 0.1)), height=1, rotation=90),)},
        {
            "areas": (
                DOOR,
                replace(DOOR, id="under", position=(0, 0), require=replace(FACES, share=0)),
            )
        },
    ],
)
def test_a_pole_must_not_stand_in_the_way(in_the_way):
    scene = replace(SCENE, **in_the_way)
    assert kinds(scene) == ["mount"]
    assert kinds(with_camera(scene, mount="ceiling")) == []


GARDEN = Area(
    id="garden", position=(12, 0), outline=Rectangle((2, 2)), private=True, view_height=1.6
)
SHUT_DOOR = {
    "obstacles": (wall((6, -9), (6, 9)),),
    "openings": (Opening(id="d", position=(6, 0), outline=Rectangle((0.9, 0.1)), rotation=90),),
}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (SHUT_DOOR, "when a door is open"),
        (
            {"targets": (Target(id="van", position=(6, 0), outline=Rectangle((2, 6))),)},
            "once a target moves",
        ),
        ({"cameras": (replace(CAMERA, fov=replace(LENS, range=8)),)}, "beyond its range"),
        ({"cameras": (replace(CAMERA, heading=180, motorised=True),)}, "when it turns"),
        ({"cameras": (replace(CAMERA, heading=26),)}, "if its aim is 2° off"),
        ({"cameras": (replace(CAMERA, night_range=5),), "settings": NIGHT}, "by day"),
        ({"obstacles": (wall((10, -9), (10, 9), height=1.9),)}, "at a height of 2 m"),
    ],
)
def test_privacy_is_judged_with_everything_against_it(changes, words):
    scene = replace(replace(SCENE, areas=(GARDEN,)), **changes)
    assert kinds(scene) == ["privacy"]
    assert f"c sees it {words}." in evaluate(scene).problems[0].message
    assert kinds(replace(scene, areas=(replace(GARDEN, masked=("c",)),))) == []


def test_a_view_of_a_private_area_ends_where_the_pixels_do_at_full_zoom():
    reach = 1920 / (2 * math.tan(math.radians(20))) / 12.5
    level = with_camera(tilt=0)
    for beyond, expected in ((0.5, ["privacy"]), (1.5, [])):
        assert (
            kinds(replace(level, areas=(replace(GARDEN, position=(reach + beyond, 0)),)))
            == expected
        )
    far = replace(level, areas=(replace(GARDEN, position=(1.5 * reach, 0)),))
    assert kinds(with_camera(far, motorised=True, zoom_limits=(20, 40))) == ["privacy"]


@pytest.mark.parametrize("seed", range(12))
def test_a_motorised_camera_sees_what_any_of_its_poses_would(seed):
    dice = np.random.default_rng(seed)
    pans, tilts = (0, dice.uniform(0, 120)), tuple(sorted(dice.uniform(10, 70, 2).tolist()))
    turning = replace(CAMERA, motorised=True, pan_limits=pans, tilt_limits=tilts)
    garden = replace(GARDEN, position=(0.03, 0.02), outline=Rectangle((8, 8)), view_height=2.1)
    garden = replace(garden, block=(0.1, 0.1))
    exact = replace(DAY, aim_tolerance=0)
    [seen] = evaluate(
        Scene(cameras=(replace(turning, height=4),), areas=(garden,), settings=exact)
    ).intrusions
    poses = [
        replace(CAMERA, id=f"{pan} {tilt}", height=4, heading=pan, fov=replace(LENS, tilt=tilt))
        for pan in np.linspace(*pans, 25).tolist()
        for tilt in np.linspace(*tilts, 8).tolist()
    ]
    private = evaluate(Scene(cameras=tuple(poses), areas=(garden,), settings=exact)).areas["garden"]
    assert 0.99 < seen.size / (64 * (1 - private.required_share)) < 1.05


def test_a_scene_in_the_papers_terms_has_no_problems():
    scene = load_sample("first-look")
    high = tuple(replace(camera, height=9, mount="ceiling") for camera in scene.cameras)
    assert evaluate(replace(scene, cameras=high, settings=Settings(ceiling=2))).problems == []


def test_only_strict_fails_on_a_problem(tmp_path, capsys):
    path = str(tmp_path / "door.json")
    save(with_camera(tilt=TOP + 1), path)
    assert main(["evaluate", path, "--check"]) == 0
    assert "Met, with 1 problem\nProblem: door: faces are cut off" in capsys.readouterr().out
    assert main(["evaluate", path, "--strict", "--json"]) == 1
    [problem] = json.loads(capsys.readouterr().out)["problems"]
    assert problem.keys() == {"kind", "id", "cameras", "message"}
    save(SCENE, path)
    assert main(["evaluate", path, "--strict"]) == 0


def test_a_view_narrower_than_a_fitters_error_has_no_margin():
    assert kinds(replace(SCENE, cameras=(replace(CAMERA, fov=Sector(3, 20)),))) == ["no_margin"]
