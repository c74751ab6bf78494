"""Rooms and one-click cameras, on plans whose answers can be worked out by hand."""

import math

import pytest

from viewfield.model import Area, Line, Obstacle, Opening, Rectangle, Scene, evaluate, replace
from viewfield.model.building.rooms import RoomPlan
from viewfield.model.coverage.jobs import IDENTIFY, US_PLATES
from viewfield.model.editing.cameras.mounting import mounted
from viewfield.model.editing.jobs import with_job
from viewfield.model.equipment.camera_models import GENERIC_MODELS, camera_to_mount
from viewfield.model.geometry import direction, wrap_degrees
from viewfield.model.scene.items import with_value


def lines(*runs, turn=0):
    return [Obstacle(id=f"w{n}", outline=Line(run), rotation=turn) for n, run in enumerate(runs)]


def ring(left, bottom, right, top):
    return (left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)


def block(left, bottom, right, top, **fields):
    size, middle = (right - left, top - bottom), ((left + right) / 2, (bottom + top) / 2)
    return Obstacle(id=f"b{middle}", outline=Rectangle(size), position=middle, **fields)


def areas(obstacles, openings=()):
    return sorted(room.floor.area for room in RoomPlan(obstacles, openings).rooms)


@pytest.mark.parametrize("turn", [0, 17, 45, 123])
@pytest.mark.parametrize(
    "partition",
    [
        [((4, 0), (4, 2)), ((4, 2.9), (4, 5))],
        [((4, 0), (4, 1.5)), ((4, 3.4), (4, 5))],
        [((4, 0), (4, 4.1))],
        [((4, 0.1), (4, 4.8))],
    ],
    ids=["door", "double door", "door beside a wall", "cracks"],
)
def test_doorways_and_cracks_are_closed_and_corners_stay_square(partition, turn):
    rooms = RoomPlan(lines(ring(0, 0, 10, 5), *partition, turn=turn), ()).rooms
    assert sorted(room.floor.area for room in rooms) == pytest.approx([20, 30], abs=0.02)
    assert [len(room.floor.exterior.coords) for room in rooms] == [5, 5]


def test_a_corridor_as_narrow_as_a_door_is_one_room():
    bend = ((0, 0), (9, 0), (9, 7), (8.2, 7), (8.2, 0.8), (0, 0.8), (0, 0))
    [room] = RoomPlan(lines(bend), ()).rooms
    assert room.is_corridor
    assert room.floor.area == pytest.approx(0.8 * (9 + 6.2), abs=0.01)


def test_a_pilaster_does_not_cut_a_corridor():
    assert areas([*lines(ring(0, 0, 12, 1.2)), block(6, 0, 6.3, 0.25)]) == pytest.approx(
        [14.4 - 0.075], abs=0.01
    )


def test_cavities_furniture_and_canopies_are_not_rooms():
    walls = lines(ring(0, 0, 6, 4), ring(-0.3, -0.3, 6.3, 4.3))
    across = [block(2, 0, 3, 4, height=0.8), block(4, -1, 5, 5, base=2.5, height=3)]
    assert areas([*walls, *across]) == pytest.approx([24], abs=0.01)


def test_an_opening_closes_a_gap_of_any_width():
    walls = lines(((2, 0), (0, 0), (0, 6), (9, 6), (9, 0), (7, 0)))
    plan = RoomPlan(walls, ())
    [gap] = plan.room_at(4 + 3j).leaks
    assert (plan.rooms, gap.middle, gap.width) == ([], pytest.approx(4.5), pytest.approx(5, 0.01))
    gate = Opening(id="gate", outline=Rectangle((5, 0.1)), position=(4.5, 0), see_through=True)
    assert areas(walls, [gate]) == pytest.approx([54 - 5 * 0.05], abs=0.01)


def test_only_the_gap_to_the_outside_is_shown_as_the_leak():
    shell = ((2, 0), (0, 0), (0, 12), (9, 12), (9, 0), (5, 0))
    plan = RoomPlan(lines(shell, ((0, 6), (3, 6)), ((6, 6), (9, 6))), ())
    assert [gap.middle for gap in plan.room_at(4 + 3j).leaks] == [pytest.approx(3.5)]


def test_a_room_within_a_room_is_a_hole_in_it():
    assert areas(lines(ring(0, 0, 10, 10), ring(4, 4, 7, 7))) == pytest.approx([9, 91], abs=0.01)


def dome_at(walls, click):
    scene = Scene(obstacles=tuple(walls))
    return mounted(camera_to_mount(GENERIC_MODELS[0], scene), evaluate(scene), click, 0.4).camera


@pytest.mark.parametrize("x", [-0.26, -0.2, -0.1, -0.02, 0.03])
@pytest.mark.parametrize("solid", [False, True])
def test_a_click_in_an_outside_wall_mounts_indoors(x, solid):
    outer = [block(-0.25, 0, 0, 6)] if solid else lines(ring(-0.25, -0.25, 8.25, 6.25))
    camera = dome_at([Obstacle(id="inner", outline=Line(ring(0, 0, 8, 6))), *outer], x + 3j)
    assert (camera.point, camera.heading) == (pytest.approx(0.05 + 3j), 0)


@pytest.mark.parametrize("corner", [60, 90, 120])
@pytest.mark.parametrize("turn", [0, 200])
def test_a_camera_in_a_corner_looks_along_its_bisector(corner, turn):
    far = 9 * direction(corner)
    walls = lines(
        ((0, 0), (9, 0), (9 + far.real, far.imag), (far.real, far.imag), (0, 0)), turn=turn
    )
    camera = dome_at(walls, 0.2 * direction(corner / 2 + turn + 4))
    assert wrap_degrees(camera.heading - corner / 2 - turn) == pytest.approx(0, abs=0.1)
    assert abs(camera.point) < 0.15


def test_a_door_beside_a_corner_does_not_make_a_corridor():
    door = Opening(id="door", outline=Rectangle((0.9, 0.15)), position=(0, 1.5), rotation=90)
    scene = Scene(obstacles=tuple(lines(ring(0, 0, 12, 9))), openings=(door,))
    dome = camera_to_mount(GENERIC_MODELS[0], scene)
    assert mounted(dome, evaluate(scene), 0.2 + 0.15j, 0.4).camera.heading == 45


def test_the_tilt_keeps_a_head_at_the_far_wall_in_the_picture():
    camera = dome_at(lines(ring(0, 0, 8, 6)), 0.2 + 3j)
    top = math.radians(camera.fov.tilt - camera.fov.vertical_angle / 2)
    assert 2 <= camera.height - 7.95 * math.tan(top) < 2.25


@pytest.mark.parametrize(("wall", "height"), [(4.0, 3.0), (2.6, 2.4), (1.9, 2.0)])
def test_a_camera_comes_down_no_further_than_faces_need(wall, height):
    # Faces 1.6 m up and 1 m from the door may be looked down on by 30°.
    doorway = Area(id="door", outline=Rectangle((1, 1)), position=(0.5, 0), block=(0.1, 0.1))
    scene = Scene(obstacles=tuple(lines(ring(0, -3, wall, 3))), areas=(doorway,))
    scene = with_job(scene, ["door"], IDENTIFY)
    scene = with_value(scene, ("areas", 0, "require", "facing"), 0.0)
    dome = camera_to_mount(GENERIC_MODELS[0], scene)
    camera = mounted(dome, evaluate(scene), wall - 0.1, 0.4).camera
    assert camera.height == height and evaluate(replace(scene, cameras=(camera,))).available


def test_a_camera_never_comes_down_onto_a_door():
    # Only from 2 m up would these faces all be shallow enough, and the door is 2.1 m tall.
    doorway = Area(id="door", outline=Rectangle((1, 1)), position=(0.5, 0), block=(0.1, 0.1))
    inner = Opening(id="inner", outline=Rectangle((0.9, 0.1)), position=(2.1, 0), rotation=90)
    scene = Scene(obstacles=tuple(lines(ring(0, -3, 2.1, 3))), areas=(doorway,))
    scene = with_value(with_job(scene, ["door"], IDENTIFY), ("areas", 0, "require", "facing"), 0.0)
    dome = camera_to_mount(GENERIC_MODELS[0], scene)
    assert mounted(dome, evaluate(scene), 1.95, 0.4).camera.height == 2.0
    assert mounted(dome, evaluate(replace(scene, openings=(inner,))), 1.95, 0.4).camera.height > 2.1


@pytest.mark.parametrize("distance", [7.7, 8, 9, 11, 14, 20, 30])
def test_a_plate_camera_zooms_until_the_whole_drive_is_read(distance):
    drive = Area(
        id="drive", outline=Rectangle((3.2, 3.5)), position=(distance, 0), block=(0.1, 0.1)
    )
    scene = Scene(obstacles=tuple(lines(ring(-6, -3, 0, 3))), areas=(drive,))
    scene = with_job(scene, ["drive"], US_PLATES)
    scene = with_value(scene, ("areas", 0, "require", "facing"), 180.0)
    [model] = [model for model in GENERIC_MODELS if "5-50" in model.name]
    camera = mounted(camera_to_mount(model, scene), evaluate(scene), 0.2, 0.4).camera
    assert evaluate(replace(scene, cameras=(camera,))).available
