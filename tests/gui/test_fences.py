"""Fences, their gates and yards, and the poles that cameras stand on there."""

import threading

import pytest
import shapely
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from viewfield.model import Area, Camera, Line, Obstacle, Rectangle, Scene, Sector, replace
from viewfield.model.building import mounts
from viewfield.model.building.rooms import RoomPlan
from viewfield.model.on_site.conditions import glass_in
from viewfield.model.scene import Storey


def line(id_, *points, **keys):
    return Obstacle(id=id_, outline=Line(points), **keys)


def fence(*points, height=2, see_through=True):
    return line("fence", *points, height=height, see_through=see_through)


def ring(left, bottom, right, top):
    return (left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)


FENCE = fence(*ring(0, 0, 24, 16))
SHED = line("shed", *ring(10, 8, 16, 14.5))
GUARDED = Area(id="yard", outline=Rectangle((4, 4)), position=(5, 6), guarded=2)
CAMERAS = tuple(
    Camera(id=id_, position=at, height=3, heading=-90, fov=Sector(angle=60, range=6))
    for id_, at in (("open", (20, 12)), ("eaves", (13, 7.9)), ("inside", (13, 12)))
)
YARD = Scene(obstacles=(FENCE, SHED), areas=(GUARDED,), cameras=CAMERAS)


def covers(area, *bounds):
    return area.shape.geometry.symmetric_difference(shapely.box(*bounds)).area < 0.05


@pytest.mark.parametrize(("variant", "see_through"), [("Fence", True), ("Solid fence", False)])
def test_a_fence_takes_a_gate_and_one_click_guards_its_yard(user, variant, see_through):
    user.tool("W", variant)
    user.click(0j, 24 + 0j, 24 + 16j, 16j, 0j)
    user.keys("Return")
    [drawn] = user.scene.obstacles
    assert (drawn.height, drawn.see_through) == (2, see_through)
    user.tool("W", "Door")
    user.drag(10 + 0j, 14 + 0j)
    [gate] = user.scene.openings
    assert (gate.height, gate.top, gate.see_through) == (2, 2, see_through)
    user.tool("A")
    assert "guard its yard" in user.canvas.tool.hint
    user.click(1 + 1j, 12 + 8j)
    [area] = user.scene.areas
    assert (area.guarded, area.require, user.steps) == (2, None, 3)
    assert covers(area, 3, 3, 21, 13)


def test_a_gate_in_a_tall_mesh_fence_hides_nothing_and_is_no_glass(user):
    camera = Camera(id="c", position=(12, 6), heading=-90, fov=Sector(angle=90, range=12))
    user.open(obstacles=(fence((0, 0), (24, 0), height=3),), cameras=(camera,))
    user.tool("W", "Door")
    user.drag(10 + 0j, 14 + 0j)
    assert user.scene.openings[0].top == 3
    assert user.result.cameras["c"].visible_area == pytest.approx(3.14159 * 144 / 4, rel=0.002)
    assert not glass_in(user.result.site, FENCE.box)


@pytest.mark.parametrize("building", [SHED, line("corner", *ring(10, 9, 24, 16))])
def test_a_building_takes_nothing_from_the_yard_and_keeps_its_own_room(user, building):
    user.open(obstacles=(FENCE, building))
    user.tool("A")
    user.click(5 + 5j, 13 + 11j)
    yard, room = user.scene.areas
    assert covers(yard, 3, 3, 21, 13)
    assert (room.name, room.guarded) == ("Room 1", None)


def test_a_building_may_close_one_side(user):
    sides = fence((0, 16), (0, 0), (24, 0), (24, 16))
    user.open(obstacles=(sides, line("hall", *ring(0, 16, 24, 22))))
    user.tool("A")
    user.click(5 + 5j)
    assert covers(user.scene.areas[0], 3, 3, 21, 13)


@pytest.mark.parametrize(
    ("points", "words"),
    [
        (ring(0, 0, 24, 6), "too small"),
        ((*ring(0, 0, 24, 16)[:-1], (0, 1)), "fence is open"),
        ((*ring(0, 0, 24, 16)[:-1], (0, 4)), "fence is open"),
        (ring(0, 0, 24, 16)[:-1], "No walls or fences close"),
    ],
)
def test_a_yard_that_cannot_be_guarded_says_why(user, points, words):
    user.open(obstacles=(fence(*points),))
    user.tool("A")
    user.click(8 + 3j)
    assert words in user.notice and not user.scene.areas


def test_another_job_takes_the_whole_floor(user):
    user.open(obstacles=(FENCE,))
    user.tool("A")
    user.choose("Job of new areas", "Detect people")
    user.click(5 + 5j)
    assert covers(user.scene.areas[0], 0, 0, 24, 16)


def test_the_mount_is_worked_out_drawn_and_chosen(user):
    user.open(YARD)
    user.wait()
    assert user.canvas.look.poles == {"open"}
    user.click(13 + 7.9j)
    assert user.find("Mount").currentText() == "Automatic (wall)"
    user.choose("Mount", "Pole")
    user.wait()
    assert user.canvas.look.poles == {"open", "eaves"}
    user.choose("Mount", "Automatic")
    user.drag(13 + 7.9j, 18 + 5j)
    user.wait()
    assert user.find("Mount").currentText() == "Automatic (pole)"


def test_a_scene_with_no_jobs_shows_no_mounts(user):
    user.open(replace(YARD, areas=()))
    user.wait()
    assert not user.canvas.look.poles
    for name in ("Ceiling", "Mount"):
        with pytest.raises(LookupError):
            user.find(name)
        user.click(20 + 12j)


def test_a_walls_drag_finds_no_rooms_on_the_windows_thread(user, monkeypatch):
    threads = []

    def watched(*walls):
        threads.append(threading.current_thread())
        return RoomPlan(*walls)

    monkeypatch.setattr(mounts, "RoomPlan", watched)
    user.open(YARD)
    user.drag(16 + 10j, 17 + 10j, 18.35 + 10j)
    user.wait()
    assert user.steps == 1 and threads and threading.main_thread() not in threads


def test_ceilings_and_the_tolerance_are_typed(user):
    user.open(replace(YARD, storeys=(Storey(id="g"), Storey(id="f", elevation=3))))
    user.type("Ceiling", "2.7")
    user.type("Aim tolerance", "5")
    assert (user.scene.settings.ceiling, user.scene.settings.aim_tolerance) == (2.7, 5)

    def type_ceiling():
        dialog = QApplication.activeModalWidget()
        try:
            user.type("Ceiling of storey 2", "2.4", dialog)
        finally:
            user.push("Done", dialog)

    QTimer.singleShot(0, type_ceiling)
    user.menu("Name and arrange storeys…")
    assert [user.scene.ceiling_of(id_) for id_ in "gf"] == [2.7, 2.4]
