"""Placing and mending for real jobs. The exact check of problems is the judge."""

from itertools import combinations

import numpy as np
import pytest

from tests.model.test_problems import DAY, NIGHT, SCENE, TOP, wall, with_camera
from tests.planning.test_place import added, searched
from viewfield.model import (
    Area,
    Camera,
    Fisheye,
    Frustum,
    Line,
    Mount,
    Obstacle,
    Opening,
    Panorama,
    Rectangle,
    Require,
    Scene,
    Storey,
    Triangle,
    evaluate,
    mend,
    place,
    replace,
)
from viewfield.model.building.mounts import holders_in
from viewfield.model.coverage.jobs import PERSON
from viewfield.model.equipment.camera_models import GENERIC_MODELS, camera_to_mount
from viewfield.model.evaluation.night import with_night
from viewfield.model.problems.jobs import JobTrial, full_conditions

LENS = Frustum(angle=103, range=40, vertical_angle=58, tilt=30)
DOME = Camera(
    id="dome", position=(0, 0), height=2.7, fov=LENS, resolution=(2560, 1440), lens="equidistant"
)
PEOPLE = Require(level="observe", share=0.9)
QUICK = {"time_limit": 60, "spacing": 3}


def room(width=8, depth=6, x=0, need=PEOPLE, **walls):
    corners = (x, 0), (x + width, 0), (x + width, depth), (x, depth), (x, 0)
    middle, outline = (x + width / 2, depth / 2), Rectangle((width, depth))
    floor = Area(
        id=f"floor{x}",
        position=middle,
        outline=outline,
        block=(0.25, 0.25),
        view_height=1,
        require=need,
    )
    return Scene(obstacles=(wall(*corners, id=f"walls{x}", **walls),), areas=(floor,), settings=DAY)


def joined(*scenes):
    walls, areas = (sum((getattr(s, name) for s in scenes), ()) for name in ("obstacles", "areas"))
    return replace(scenes[0], obstacles=walls, areas=areas)


def is_clean(scene):
    result = evaluate(scene)
    return result.available and not result.problems


@pytest.mark.parametrize(
    "fov", [LENS, Fisheye(170, 6), Panorama(180, 9, 50, 25), Triangle(70, 7), replace(LENS, tilt=0)]
)
def test_each_candidate_sees_what_the_check_of_problems_says(fov):
    counter = Obstacle(id="counter", outline=Rectangle((2, 1)), position=(4, 3), height=1.3)
    screen = wall((6, 0), (6, 4), id="screen", see_through=True)
    scene = replace(room(), obstacles=(*room().obstacles, counter, screen), settings=NIGHT)
    search = searched(scene, [replace(DOME, fov=fov, night_range=6)], 5)
    [part], found = search.demand.parts, search.finder.candidates
    assert found
    for candidate in found[:: len(found) // 25 + 1]:
        result = evaluate(replace(scene, cameras=[replace(candidate.cameras[0], id="c")]))
        failing = JobTrial(result).failing(part.area, full_conditions(part.area, PERSON, scene))
        assert sorted(candidate.rows) == sorted(part.rows[~failing.flat[part.blocks]])


def test_each_room_gets_one_camera_in_a_corner_with_room_for_a_bad_aim():
    placed = place(joined(room(), room(x=8), room(x=16)), DOME, **QUICK)
    assert len(placed.added) == placed.bound == 3 and is_clean(placed.scene)
    assert all(
        abs(c.position[0] % 8 - 4) > 3.5 and abs(c.position[1] - 3) > 2.5 for c in added(placed)
    )
    dice = np.random.default_rng(0)
    for _ in range(10):
        turn, tilt = dice.uniform(-2, 2, 2).tolist()
        off = [
            replace(c, heading=c.heading + turn, fov=c.fov.aimed(c.fov.tilt + tilt))
            for c in added(placed)
        ]
        assert evaluate(replace(placed.scene, cameras=off)).available


@pytest.mark.parametrize(
    ("scene", "top"),
    [
        (room(height=2.4), 2.4),
        (replace(room(), storeys=(Storey(id="g", ceiling=2.5),)), 2.5),
    ],
)
def test_no_camera_goes_above_its_wall_or_the_ceiling(scene, top):
    placed = place(scene, DOME, **QUICK)
    [camera] = added(placed)
    assert is_clean(placed.scene) and camera.height <= top
    assert holders_in(placed.scene) == {camera.id: "wall"}


def test_two_cameras_that_must_both_see_stand_apart():
    scene = room(need=replace(PEOPLE, cameras=2, share=0.7))
    first, second = added(placed := place(scene, DOME, **QUICK))
    assert abs(first.point - second.point) > 1 and is_clean(placed.scene)


PLATES = Require(level="identify", share=0.95, facing=180, max_side=30, max_down=30)
GATE = Area(
    id="gate",
    position=(15, 0),
    outline=Rectangle((3, 4)),
    block=(0.25, 0.25),
    view_height=0.5,
    require=PLATES,
)
HUT = Obstacle(id="hut", position=(-4, 4), outline=Rectangle((8, 6)), height=6)
VARIFOCAL = replace(DOME, fov=replace(LENS, angle=100), zoom_limits=(20, 100))


def test_a_zoom_from_a_wall_beats_a_pole_and_a_pole_keeps_out_of_the_lane():
    placed = place(Scene(areas=(GATE,), obstacles=(HUT,), settings=DAY), VARIFOCAL, **QUICK)
    [camera] = added(placed)
    assert is_clean(placed.scene) and camera.fov.angle < 50 and "pole" not in placed.words
    placed = place(Scene(areas=(GATE,), settings=DAY), VARIFOCAL, **QUICK)
    [camera] = added(placed)
    assert is_clean(placed.scene) and abs(camera.position[1]) > 2
    assert "Needs 1 new pole, for Camera 1." in placed.words


def test_a_failure_says_what_to_change():
    far = Mount(id="m", outline=Line(((0, 2), (0, 3))))
    placed = place(Scene(areas=(GATE,), mounts=(far,), settings=DAY), DOME, **QUICK)
    assert not placed.met and "these cameras reach 5.7 m. Choose a model" in placed.words


def test_no_camera_stands_beyond_a_fence():
    placed = place(room(height=2, see_through=True), DOME, **QUICK)
    assert is_clean(placed.scene)
    assert all(
        0 < c.position[0] < 8 and 0 < c.position[1] < 6 and c.height > 2 for c in added(placed)
    )


def past_a_toilet(**more):
    toilet = Area(
        id="wc", position=(9, -1), outline=Rectangle((1.8, 1.8)), private=True, view_height=1.6
    )
    door = Opening(id="door", position=(9, 0), outline=Rectangle((0.9, 0.1)))
    own = Scene(obstacles=(wall((8, 0), (8, -2), (10, -2), (10, 0)),), areas=(toilet,))
    return replace(joined(room(14, 2.4), own), openings=(door,), **more)


def test_a_mask_is_planned_only_where_no_layout_avoids_it():
    placed = place(past_a_toilet(), DOME, **QUICK)
    assert len(placed.added) == 1 and is_clean(placed.scene) and not placed.scene.items["wc"].masked
    opposite = Mount(id="m", outline=Rectangle((0.1, 0.1)), position=(9, 2.2))
    placed = place(
        past_a_toilet(mounts=(opposite,)),
        replace(DOME, fov=Fisheye(180, 9), resolution=(3000, 3000)),
        **QUICK,
    )
    assert is_clean(placed.scene) and placed.scene.items["wc"].masked == placed.added
    assert "privacy mask is planned for Camera 1" in placed.words


def test_a_job_by_day_is_also_done_at_night_if_the_model_has_infrared():
    placed = place(room(12), replace(DOME, night_range=8), **QUICK)
    assert is_clean(placed.scene) and is_clean(with_night(placed.scene, True))
    assert len(placed.added) > len(place(room(12), DOME, **QUICK).added)


def test_a_guarded_area_is_guarded():
    safe = Area(id="safe", position=(6, 3), outline=Rectangle((1, 1)), guarded=2)
    door = Opening(id="door", position=(0, 3), outline=Rectangle((0.9, 0.1)), rotation=90)
    placed = place(replace(room(), areas=(safe,), openings=(door,)), DOME, **QUICK)
    assert len(placed.added) == 1 and is_clean(placed.scene)


def test_a_unit_with_several_heads_counts_once_and_has_the_camera_tools_range():
    placed = place(room(10, 10), "Generic multi-head", count=1, **QUICK)
    heads = added(placed)
    assert len(heads) == 4 and len({(c.device, c.position) for c in heads}) == 1 and placed.met
    model = next(model for model in GENERIC_MODELS if model.name == "Generic multi-head")
    assert heads[0].fov.range == camera_to_mount(model, placed.scene).fov.range


def test_no_two_cameras_share_a_point():
    narrow = replace(DOME, fov=Frustum(angle=50, range=40, vertical_angle=50, tilt=24))
    corner = Mount(id="m", outline=Line(((0, 1), (0, 0), (1, 0))))
    placed = place(
        replace(room(need=replace(PEOPLE, share=0.8)), mounts=(corner,)), narrow, **QUICK
    )
    assert len(placed.added) == 2 and is_clean(placed.scene)
    assert all(abs(a.point - b.point) >= 0.2 for a, b in combinations(added(placed), 2))


def test_mending_tilts_before_it_moves_and_moves_before_it_adds():
    assert mend(with_camera(tilt=TOP + 1.5)).words == "Re-aimed c. No problem is left."
    [camera], [door] = SCENE.cameras, SCENE.areas
    twice = replace(door, require=replace(door.require, cameras=2))
    pair = replace(camera, locked=True), replace(camera, id="d", position=(0, 0.3))
    scene = replace(SCENE, cameras=pair, areas=(twice,), obstacles=(wall((-0.05, -4), (-0.05, 4)),))
    mended = mend(scene)
    first, second = mended.scene.cameras
    assert is_clean(mended.scene) and first == pair[0] and 1 < abs(second.point) < 1.3
    stuck = replace(scene, cameras=(pair[0], replace(pair[1], locked=True)))
    mended = mend(stuck, time_limit=10)
    assert len(mended.added) == 1 and is_clean(mended.scene)


def test_refining_swaps_in_no_model_that_passes_the_budget():
    narrow = replace(DOME, fov=replace(LENS, angle=60), price=100)
    assert place(room(), [narrow, replace(DOME, price=120)], budget=110, **QUICK).price == 100


def test_a_mounting_place_on_a_low_wall_is_no_higher_than_the_wall():
    on_wall = Mount(id="m", outline=Line(((0, 1), (0, 0), (1, 0))))
    placed = place(replace(room(height=2.4), mounts=(on_wall,)), replace(DOME, height=5), **QUICK)
    assert [camera.height for camera in added(placed)] == [2.4]
