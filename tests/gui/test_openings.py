"""Doors, windows and raised bodies, drawn and edited with the mouse."""

from itertools import combinations

import pytest
from PySide6.QtCore import QPoint

from viewfield.model import Area, Camera, Line, Obstacle, Opening, Rectangle, Sector, replace

WALL = Obstacle(id="wall", outline=Line(((0, 0), (10, 0))), height=1.8)
DOOR = Opening(id="door", outline=Rectangle((2, 0.1)), position=(3, 0), height=1.8)
FLOOR = Area(id="floor", outline=Rectangle((10, 4)), position=(5, 2), block=(0.25, 0.25))
CAMERA = Camera(id="cam", position=(3, -3), heading=90, height=1, fov=Sector(angle=60, range=9))


@pytest.fixture
def site(user):
    user.open(obstacles=(WALL,), openings=(DOOR,), areas=(FLOOR,), cameras=(CAMERA,))
    return user


def test_a_click_puts_a_shut_door_in_the_wall_swinging_to_that_side(user):
    user.open(obstacles=(WALL,))
    user.tool("W", "Door")
    user.click(4 - 0.3j, 4 + 0.2j, 4 + 5j)
    (door,) = user.scene.openings
    assert (door.position, door.rotation, door.height) == ((4, 0), 180, 1.8)
    assert door.is_door and not door.see_through
    assert "go in walls" in user.notice


def test_a_drag_sets_the_width_of_a_window(user):
    user.open(obstacles=(WALL,))
    user.tool("W", "Window")
    user.drag(2, 5 + 1j)
    (window,) = user.scene.openings
    assert (window.position, window.outline.size[0], window.is_door) == ((3.5, 0), 3, False)


def test_a_double_click_opens_a_door_and_shuts_it(site):
    site.double_click(3)
    assert site.result.areas["floor"].coverage > 0
    site.double_click(3)
    assert site.result.areas["floor"].coverage == 0


def test_one_switch_opens_every_door_and_is_there_only_with_doors(site):
    site.push("Doors open")
    assert site.result.areas["floor"].coverage > 0
    assert site.scene.openings == (DOOR,)
    site.open(obstacles=(WALL,))
    with pytest.raises(LookupError):
        site.find("Doors open")


def test_a_door_slides_along_its_wall_and_its_handles_widen_it(site):
    site.drag(3, 6 + 2j, 15 + 2j)
    assert site.scene.items["door"].position == (9, 0)
    site.drag(site.handle("size", 1), 7)
    assert site.scene.items["door"].outline.size == (3, 0.1)


def test_flipping_the_side_keeps_the_hinge(site):
    site.click(3)
    site.choose("Door", "Single")
    site.push("Flip side")
    assert (site.scene.items["door"].rotation, site.scene.items["door"].swing) == (180, "right")
    site.push("Flip hinge")
    assert site.scene.items["door"].swing == "left"


def test_a_door_goes_with_its_wall_in_one_undo_step(site):
    site.drag(7, 7 + 6j)
    assert (site.scene.items["door"].position, site.steps) == ((3, 6), 1)
    site.drag(site.handle("vertex", 1), 16j)
    door = site.scene.items["door"]
    assert (*door.position, door.rotation) == pytest.approx((0, 9, 90))
    site.type("Height", "2.5")
    assert site.scene.items["door"].height == 2.5
    site.type("Id", "fence")
    site.canvas.setFocus()
    site.keys("Ctrl+D")
    assert len(site.scene.openings) == 2
    site.document.select(["fence"])
    site.keys("Del")
    assert "door" not in site.scene.items and len(site.scene.openings) == 1
    site.keys(*["Ctrl+Z"] * 6)
    assert site.scene.openings == (DOOR,)


def test_a_locked_door_is_copied_with_its_wall_but_not_moved_or_deleted(user):
    locked = replace(DOOR, locked=True)
    user.open(obstacles=(WALL,), openings=(locked,))
    user.click(7)
    user.keys("Del")
    assert (user.scene.obstacles, user.scene.openings) == ((), (locked,))
    user.keys("Ctrl+Z")
    user.drag(7, 7 + 6j)
    assert user.scene.openings == (locked,)
    user.keys("Ctrl+Z", "Ctrl+D")
    assert len(user.scene.openings) == 2


def test_the_floor_under_a_canopy_can_be_clicked(user):
    user.open(areas=(FLOOR,))
    user.tool("O", "Canopy")
    user.drag(1 + 1j, 6 + 3j)
    user.keys("Esc")
    user.click(3 + 2j)
    assert user.document.selection == ("floor",)
    user.click(3 + 3j)
    user.type("Underside", "2")
    assert user.scene.items["canopy1"].base == 2


@pytest.mark.parametrize(
    ("tool", "bases"), [("Beam", [2.5]), ("Hanging sign", [2.2]), ("Tree", [0, 2.5])]
)
def test_ready_made_raised_bodies(user, tool, bases):
    user.open()
    user.tool("O", tool)
    user.drag(0, 3 + 4j)
    assert ([body.base for body in user.scene.obstacles], user.steps) == (bases, 1)


def test_the_bars_over_the_canvas_never_cover_each_other(site):
    site.window.resize(1366, 768)
    right = [site.find(name).parent() for name in ("Doors open", "Quality")]
    # A bar on the right gives way when the tool's own leaves it no room.
    for key in "VCO":
        site.tool(key)
        site.settle()
        bars = [bar for bar in (site.window.toolbox.options, *right) if bar.isVisible()]
        rects = [bar.rect().translated(bar.mapTo(site.canvas, QPoint())) for bar in bars]
        assert len(bars) >= 2 and not any(a.intersects(b) for a, b in combinations(rects, 2))
        assert all(bar.width() >= bar.sizeHint().width() for bar in bars)


@pytest.fixture
def doorway(user):
    """A door between two walls, as those from a scan are."""
    left = replace(WALL, id="left", outline=Line(((-6, 0), (2, 0))))
    right = replace(WALL, id="right", outline=Line(((4, 0), (8, 0))))
    post = replace(WALL, id="post", outline=Line(((8, -2), (8, 2))))
    user.open(obstacles=(left, right, post), openings=(DOOR,), areas=(FLOOR,), cameras=(CAMERA,))
    assert user.result.total.coverage == 0
    return user


def test_a_door_that_slides_out_of_a_gap_leaves_a_wall_and_no_hole(doorway):
    doorway.drag(3, 1, -3)
    assert doorway.scene.openings[0].position == (-3, 0)
    assert doorway.result.total.coverage == 0
    assert "now wall" in doorway.notice and doorway.steps == 1
    assert doorway.scene.obstacles[-1].height == 1.8


def test_a_door_that_is_slid_back_into_its_gap_adds_nothing(doorway):
    doorway.drag(3, -3, 3.2)
    assert len(doorway.scene.obstacles) == 3


@pytest.mark.parametrize(("end", "width"), [(5, 3), (7.5, 2)])
def test_a_door_widens_with_its_gap_but_does_not_take_the_place_of_a_wall(doorway, end, width):
    doorway.document.select(["right"])
    doorway.drag(4, 4.5, end)
    assert doorway.scene.openings[0].outline.size[0] == pytest.approx(width, abs=1e-3)
