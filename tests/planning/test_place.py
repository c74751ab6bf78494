"""Placing on scenes whose answer is known, judged by `evaluate`."""

import numpy as np
import pytest

from benchmarks.placing import DOME, comb
from viewfield.model import (
    Area,
    Camera,
    Circle,
    Frustum,
    Line,
    Obstacle,
    Rectangle,
    Require,
    Scene,
    SceneError,
    Sector,
    Target,
    Triangle,
    evaluate,
    replace,
)
from viewfield.model.planning.place.candidates import Finder
from viewfield.model.planning.place.clock import Clock
from viewfield.model.planning.place.models import Offer
from viewfield.model.planning.place.search import Search
from viewfield.model.planning.placing import PlaceOptions, place_cameras
from viewfield.model.planning.watch import UNWATCHED, Watch
from viewfield.model.scene import Mount, Requirements

COARSE = PlaceOptions(spacing=4)
WALLS = Obstacle(id="walls", outline=Line(((0, 0), (12, 0), (12, 8), (0, 8), (0, 0))))
PARTITION = Obstacle(id="partition", outline=Line(((4, 0), (4, 8))))


def room(*obstacles, require=Require(), **more):  # noqa: B008
    floor = Area(id="floor", outline=Rectangle((12, 8)), position=(6, 4), require=require)
    return Scene(obstacles=(WALLS, *obstacles), areas=(floor,), **more)


def searched(scene, models, spacing):
    """A search that has tried the points at a spacing, and chosen nothing."""
    clock, offer = Clock(600, UNWATCHED), Offer(scene, models, by_price=False)
    search = Search(evaluate(scene), offer, clock, scene.settings.night)
    search.finder = Finder(search.wanted, offer, search.fitter, clock)
    search.finder.try_points(next(search.finder.rounds(spacing)), (), 1)
    return search


def added(placed):
    return [placed.scene.items[id_] for id_ in placed.added]


@pytest.mark.parametrize("teeth", [1, 2, 3, 7])
def test_a_comb_takes_one_camera_a_tooth(teeth):
    placed = place_cameras(comb(teeth), DOME, COARSE)
    assert len(placed.added) == placed.bound == teeth
    assert placed.met and evaluate(placed.scene).available
    assert ("mounting points, no layout needs fewer." in placed.words) == (teeth > 1)


@pytest.mark.parametrize(
    "fov", [Sector(100, 9), Sector(360, 6), Triangle(70, 10), Frustum(80, 12, 50, 30)]
)
def test_each_candidate_sees_what_evaluate_says(fov):
    scene = room(
        Obstacle(id="low", outline=Rectangle((2, 1)), position=(4, 4), rotation=20, height=1.5),
        Obstacle(id="pillar", outline=Circle(0.6), position=(8, 3)),
        require=Require(level="medium"),
        targets=(Target(id="crate", outline=Rectangle((1, 1)), position=(9, 6)),),
    )
    search = searched(scene, [replace(DOME, fov=fov)], 6)
    found, [part] = search.finder.candidates, search.demand.parts
    assert len(found) > 10
    for candidate in found[:: len(found) // 60 + 1]:
        graded = evaluate(
            replace(scene, cameras=[replace(candidate.cameras[0], id="c")])
        ).graded_areas["floor"]
        expected = part.rows[graded.meets(graded.grid.whole).flat[part.blocks]]
        assert sorted(candidate.rows) == sorted(expected)


def test_a_right_angle_fits_a_corner_of_a_turned_room_far_from_the_origin():
    at = {"position": (500_000, 4_000_000), "rotation": 17}
    scene = Scene(areas=(Area(id="a", outline=Rectangle((12, 8)), require=Require(), **at),))
    placed = place_cameras(scene, replace(DOME, fov=Sector(90, 20)), COARSE)
    assert len(placed.added) == 1 and evaluate(placed.scene).available


def test_points_keep_off_walls_and_out_of_solids():
    block = Obstacle(id="block", outline=Rectangle((3, 3)), position=(11, 4))
    points = place_cameras(room(PARTITION, block), DOME, COARSE).points
    assert {3.95, 4.05} <= set(points.real)
    assert not block.shape.contains(points).any()
    gaps = [abs(o.shape.nearest(p) - p) for p in points for o in (WALLS, PARTITION, block)]
    assert min(gaps) == pytest.approx(0.05)


def test_cameras_already_there_count_and_are_not_doubled():
    first = place_cameras(room(), DOME, COARSE).scene
    assert place_cameras(first, DOME, COARSE).added == ()
    placed = place_cameras(room(require=Require(cameras=3), cameras=first.cameras), DOME, COARSE)
    assert len(placed.added) == 2 and evaluate(placed.scene).available
    assert len({camera.position for camera in placed.scene.cameras}) == 3


def test_copies_are_enabled_fresh_and_grouped():
    like = replace(DOME, id="c1", enabled=False, pan_limits=(0, 10), price=5)
    placed = place_cameras(room(PARTITION, cameras=(like,)), like, COARSE)
    assert placed.added == ("c2", "c3") and placed.scene.cameras[0] == like
    found = {(c.enabled, c.pan_limits, c.group, c.price) for c in added(placed)}
    assert found == {(True, None, "Placed 1", 5)}


@pytest.mark.parametrize("outline", [Line(((6, 2), (10, 2))), Circle(1), Rectangle((2, 2))])
def test_blocks_that_no_mount_sees_are_out_of_reach(outline):
    mount = Mount(id="m", outline=outline, position=(0, 0) if isinstance(outline, Line) else (8, 4))
    placed = place_cameras(room(PARTITION, mounts=(mount,)), DOME)
    assert not placed.met and len(placed.added) == 1 and "cannot be met" in placed.words
    assert all(
        mount.shape.holds(p) or abs(mount.shape.nearest(p) - p) < 1e-3 for p in placed.points
    )
    assert np.array_equal(placed.out_of_reach["floor"], np.tile(np.arange(24) < 8, (16, 1)))
    assert placed.share == pytest.approx(evaluate(placed.scene).areas["floor"].required_share)


def test_a_mount_drawn_on_a_wall_serves_both_sides():
    scene = room(PARTITION, mounts=(Mount(id="m", outline=Line(((4, 3), (4, 5)))),))
    assert sorted(c.position[0] for c in added(place_cameras(scene, DOME))) == [3.95, 4.05]


def test_coverage_is_honoured_and_is_all_the_floor_by_default():
    scene = room(PARTITION, require=None)
    placed = place_cameras(scene, DOME, COARSE)
    assert len(placed.added) == 2 and "all the floor" in placed.words
    placed = place_cameras(
        replace(scene, requirements=Requirements(min_coverage=0.6)), DOME, COARSE
    )
    assert len(placed.added) == 1 and evaluate(placed.scene).available


@pytest.mark.parametrize("goal", [{"goal": "count", "count": 1}, {"goal": "budget", "budget": 199}])
def test_one_camera_goes_to_the_larger_room(goal):
    shares = []
    options, watch = replace(COARSE, **goal), Watch(improved=shares.append)
    placed = place_cameras(room(PARTITION), replace(DOME, price=100), options, watch=watch)
    assert [camera.position[0] > 4 for camera in added(placed)] == [True]
    assert [placed.share, placed.share_bound, shares[-1]] == pytest.approx([2 / 3] * 3)


def test_the_same_question_gets_the_same_answer():
    like, scene = replace(DOME, fov=Sector(90, 7)), room(require=Require(share=0.9))
    assert place_cameras(scene, like, COARSE).scene == place_cameras(scene, like, COARSE).scene


def test_stop_keeps_the_best_so_far():
    counts = []
    placed = place_cameras(
        comb(3), DOME, watch=Watch(stopped=lambda: bool(counts), improved=counts.append)
    )
    assert placed.stopped and len(placed.added) == counts[-1] and evaluate(placed.scene).available
    placed = place_cameras(comb(3), DOME, watch=Watch(stopped=lambda: True))
    assert placed.stopped and placed.scene == comb(3) and not placed.met


@pytest.mark.parametrize(
    "scene",
    [
        room(mounts=(Mount(id="far", outline=Circle(1), position=(900, 0)),)),
        room(Obstacle(id="all", outline=Rectangle((40, 40)))),
        room(require=Require(cameras=5000)),
    ],
)
def test_hopeless_scenes_get_no_camera(scene):
    placed = place_cameras(scene, DOME, COARSE)
    assert not placed.met and not placed.added and "cannot be met" in placed.words


@pytest.mark.parametrize(
    ("scene", "like", "options", "cause"),
    [
        (Scene(), DOME, {}, "no floor"),
        (room(), DOME, {"goal": "budget"}, "price"),
        (room(), replace(DOME, price=9), {"goal": "budget", "budget": 8}, "buys no camera"),
        (room(), DOME, {"spacing": 0}, "spacing"),
        (room(), DOME, {"time_limit": float("nan")}, "time_limit"),
        (room(), Camera(id="c", position=(0, 0), fov=Sector(0, 1)), {}, "angle"),
    ],
)
def test_bad_questions_are_refused(scene, like, options, cause):
    with pytest.raises(SceneError, match=cause):
        place_cameras(scene, like, PlaceOptions(**options))
