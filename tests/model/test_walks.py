"""The least-watched walk, against closed forms and a plain search on a fine grid."""

import json
import math

import numpy as np
import pytest
import shapely
from scipy import ndimage

from viewfield.model import (
    Accepted,
    Area,
    Camera,
    Entrance,
    Frustum,
    Line,
    Obstacle,
    Opening,
    Rectangle,
    Route,
    Scene,
    Sector,
    Settings,
    Storey,
    Target,
    evaluate,
    failures,
    replace,
    timeline,
)
from viewfield.model.geometry import Box, Motion
from viewfield.model.on_site.walk_grid import WalkGrid
from viewfield.model.scene import LISTS
from viewfield.model.scene.settings import QUALITY_SCALES


def disc(id_, x, y, radius=3, **more):
    return Camera(id=id_, position=(x, y), fov=Sector(360, radius), **more)


def wall(id_, *points, **more):
    return Obstacle(id=id_, outline=Line(points), **more)


SAFE = Area(id="safe", position=(23, 0), outline=Rectangle((2, 2)), guarded=2)
# A corridor 2 m wide leads to a room. Along its wall, a camera of range 3 sees 2√8 m of it.
CORRIDOR = Scene(
    cameras=(disc("c", 10, 0),),
    obstacles=(
        wall("north", (0, 1), (20, 1), (20, 3), (26, 3), (26, -3)),
        wall("south", (0, -1), (20, -1), (20, -3)),
        wall("back", (20, -3), (26, -3)),
    ),
    areas=(SAFE,),
)
ALONG_THE_WALL = 2 * math.sqrt(8)


def watched(scene):
    return evaluate(scene).areas["safe"].watched


def moved(scene, motion):
    return replace(scene, **{n: tuple(i.moved(motion) for i in getattr(scene, n)) for n in LISTS})


@pytest.mark.parametrize("degrees", [0, 13, 45, 101])
@pytest.mark.parametrize("offset", [0, 5e6 + 4e5j])
def test_a_corridor_is_watched_for_its_shortest_chord(degrees, offset):
    scene = moved(moved(CORRIDOR, Motion(degrees=degrees)), Motion(offset))
    assert watched(scene) == pytest.approx(ALONG_THE_WALL, abs=0.5)


def with_back(**changes):
    *others, back = CORRIDOR.obstacles
    return replace(CORRIDOR, obstacles=(*others, replace(back, **changes)))


@pytest.mark.parametrize(("height", "climbed"), [(2.5, True), (2.6, False)])
def test_a_wall_is_climbed_up_to_a_height(height, climbed):
    assert (watched(with_back(height=height)) == 0) == climbed


def test_a_bad_joint_lets_nobody_through():
    assert watched(with_back(outline=Line(((20.08, -3), (25.92, -3))))) > 5


@pytest.mark.parametrize("degrees", [0, 30, 45])
@pytest.mark.parametrize("x", [22, 22.07, 22.13, 22.19])
def test_a_small_window_is_a_way_in(x, degrees):
    window = Opening(id="w", position=(x, 3), outline=Rectangle((0.4, 0.1)), sill=1.5)
    assert watched(moved(replace(CORRIDOR, openings=(window,)), Motion(degrees=degrees))) == 0


def test_a_stray_line_far_away_hides_no_door():
    door = Opening(id="d", position=(23, 3), outline=Rectangle((0.8, 0.1)))
    stray = wall("stray", (9000, 9000), (9001, 9000))
    scene = replace(CORRIDOR, obstacles=(*CORRIDOR.obstacles, stray))
    assert watched(scene) == pytest.approx(ALONG_THE_WALL, abs=0.5)
    assert watched(replace(scene, openings=(door,))) == 0


def test_a_lorry_parked_in_the_way_guards_nothing():
    lorry = Target(id="lorry", position=(2, 0), outline=Rectangle((3, 2.5)), height=4)
    assert watched(replace(CORRIDOR, cameras=(), targets=(lorry,))) == 0


def test_a_safe_that_fills_its_area_is_still_reached():
    solid = Obstacle(id="box", position=SAFE.position, outline=SAFE.outline)
    assert watched(replace(CORRIDOR, cameras=(), obstacles=(*CORRIDOR.obstacles, solid))) == 0


def test_with_no_way_in_it_is_met_and_null():
    sealed = replace(CORRIDOR, obstacles=(*CORRIDOR.obstacles, wall("end", (0, -1), (0, 1))))
    result = evaluate(sealed)
    assert result.available and "no way in" in str(result.checks[0])
    printed = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert printed["areas"]["safe"]["watched"] is printed["checks"][0]["actual"] is None
    assert watched(replace(sealed, entrances=(Entrance(id="e", position=(1, 0)),))) > 5


def test_an_upper_storey_is_reached_only_from_its_entrances():
    upstairs = Scene(
        storeys=(Storey(id="up", elevation=3), Storey(id="ground")),
        areas=(replace(SAFE, storey="up"),),
    )
    assert watched(upstairs) is None and evaluate(upstairs).on("up").walks == {"safe": None}
    assert watched(replace(upstairs, entrances=(Entrance(id="stairs", storey="up"),))) == 0


@pytest.mark.parametrize(("lane", "hides"), [(0.3, False), (0.38, False), (0.45, True)])
def test_only_a_lane_as_wide_as_a_person_hides_one(lane, hides):
    # Two cameras look away from each other, with a strip between them down the whole corridor.
    pair = [
        Camera(id=f"c{side}", position=(10, side * lane / 2), heading=side * 90, fov=Sector(180, 4))
        for side in (1, -1)
    ]
    scene = replace(CORRIDOR, cameras=tuple(pair), settings=Settings(aim_tolerance=0))
    assert (watched(scene) < 0.3) == hides


def test_a_walker_must_be_whole_in_the_picture_and_have_the_pixels():
    # From 3 m the picture spans 12° to 38° down: knees from 2.56 m away, and heads to 5.65 m.
    fov = Frustum(angle=150, range=30, vertical_angle=30, tilt=25)
    camera = Camera(id="c", position=(5, 0), fov=fov, lens="equidistant")
    near, far = 2 / math.tan(math.radians(38)), 1.2 / math.tan(math.radians(12))
    scene = replace(CORRIDOR, cameras=(camera,))
    assert watched(scene) == pytest.approx(far - near, abs=0.15)
    coarse = replace(camera, resolution=(round(25 * 5 * math.radians(150)), 100))
    by_pixels = Settings(quality=QUALITY_SCALES["IEC 62676-4:2014"])
    reach = math.sqrt(5**2 - 2**2 - 1)
    found = watched(replace(scene, cameras=(coarse,), settings=by_pixels))
    assert found == pytest.approx(reach - near, abs=0.2)


def test_a_guard_that_needs_light_is_a_problem_until_it_is_accepted():
    night = replace(CORRIDOR, settings=Settings(night=True))
    result = evaluate(night)
    assert result.available
    assert [(p.kind, p.id, p.cameras) for p in result.problems] == [("unlit", "safe", ("c",))]
    lit = Accepted(kind="unlit", id="safe", cameras=("c",))
    assert not evaluate(replace(night, accepted=(lit,))).problems
    assert not evaluate(replace(night, cameras=(disc("c", 10, 0, night_range=9),))).problems


def test_the_study_of_failures_agrees_with_evaluating_each_loss():
    cameras = [disc(f"c{n}", x, 0, r) for n, (x, r) in enumerate([(4, 2), (10, 2), (16, 1.3)])]
    cameras = [replace(camera, failure_probability=0.1) for camera in cameras]
    for needed, critical, pairs, chance in [
        (2.5, [], [("c0", "c1")], 0.99),
        (7, ["c0", "c1"], [], 0.81),
    ]:
        scene = replace(CORRIDOR, cameras=tuple(cameras), areas=(replace(SAFE, guarded=needed),))
        study = failures(scene)
        assert (study.critical, study.pairs) == (critical, pairs)
        assert study.to_dict()["availability"] == pytest.approx(chance)
        for lost in cameras:
            rest = replace(scene, cameras=tuple(c for c in cameras if c is not lost))
            assert study.losses[lost.id].available == evaluate(rest).available


@pytest.mark.parametrize("seed", range(6))
def test_no_step_crosses_a_barrier(seed):
    dice = np.random.default_rng(seed)
    barriers = (dice.random((12, 2)) + 1j * dice.random((12, 2))) * 6
    grid = WalkGrid(Box(0, 0, 6, 6), 0.25, barriers)
    # A flood on a far finer grid says which places are cut off from the outside.
    fine = np.zeros((1400, 1400), bool)
    along = barriers[:, :1] + np.diff(barriers) * np.linspace(0, 1, 4000) + 0.5 + 0.5j
    fine[(along.imag * 200).astype(int), (along.real * 200).astype(int)] = True
    parts = ndimage.label(~fine)[0]
    clear = ndimage.distance_transform_edt(~fine) > 50
    for point in dice.permutation(grid.points[~grid.rim])[:60]:
        at = int((point.imag + 0.5) * 200), int((point.real + 0.5) * 200)
        if 0 < point.real < 6 and 0 < point.imag < 6 and clear[at] and parts[at] != parts[0, 0]:
            assert grid.cheapest(np.ones(grid.rim.shape), grid.rim, grid.points == point) is None
    corner = grid.points == grid.points.flat[np.abs(grid.points - (6.3 + 6.3j)).argmin()]
    start = grid.points == grid.points.flat[np.abs(grid.points + 0.3 + 0.3j).argmin()]
    way = grid.cheapest(np.ones(grid.rim.shape), start, corner)
    line = shapely.linestrings(way.real, way.imag)
    assert not shapely.intersects(line, shapely.linestrings(barriers.real, barriers.imag)).any()


def test_the_timeline_agrees_with_evaluating_each_instant():
    # While a van stands along the corridor it screens a lane behind it.
    route = Route(points=((-8, 0.4), (28, 0.4)), speed=2)
    scene = replace(CORRIDOR, targets=(Target(id="van", outline=Rectangle((7, 0.2)), route=route),))
    study = timeline(scene, step=0.5)
    assert study.available == [
        evaluate(scene, time=time).available for time in study.times.tolist()
    ]
    assert set(study.available) == {True, False}


@pytest.mark.parametrize("degrees", [0, 90, 180, 270, 33])
def test_an_entrance_beside_a_wall_is_on_its_own_side_of_it(degrees):
    stairs, end = Entrance(id="stairs", position=(21, 2.95)), wall("end", (0, -1), (0, 1))
    sealed = replace(CORRIDOR, obstacles=(*CORRIDOR.obstacles, end), entrances=(stairs,))
    assert watched(moved(sealed, Motion(degrees=degrees))) == 0


@pytest.mark.parametrize("degrees", [0, 90, 180, 270, 33])
def test_a_safe_against_a_wall_is_not_reached_through_it(degrees):
    there = {"position": (25.7, 0), "outline": Rectangle((0.6, 0.6))}
    walls = (*CORRIDOR.obstacles, Obstacle(id="box", **there))
    scene = replace(CORRIDOR, obstacles=walls, areas=(replace(SAFE, **there),))
    assert watched(moved(scene, Motion(degrees=degrees))) > 5
