import pytest
from pytest import approx

from tests.gui.scenes import BOX, CAMERA, FLOOR, WALL
from tests.gui.user import CTRL, SHIFT
from viewfield.model import Line, Obstacle, Sector, Triangle, evaluate, replace


def test_drag_places_and_aims(user):
    user.tool("C")
    user.drag(2 + 3j, 2 + 9j, 2 + 13j)
    [camera] = user.scene.cameras
    assert (camera.position, camera.heading, camera.fov) == ((2, 3), 90, Sector(90, 10))
    assert user.document.selection == (camera.id,)
    assert user.steps == 1


def test_triangle_reaches_the_pointer(user):
    user.tool("C", "Triangle")
    user.drag(0, 10)
    assert user.scene.cameras[0].fov == Triangle(60, approx(11.55))


def test_figures_and_colours_change_before_release(user):
    user.open(cameras=(CAMERA,), targets=(BOX,), areas=(FLOOR,))
    theme = user.canvas.look.theme
    assert user.colour_at(24.2 + 10.2j) == theme.bare_floor
    assert user.colour_at(8 + 1.5j) == theme.count_ramp[0]
    user.hold(0, 10 + 10j, 20 + 10j)
    assert user.result.to_dict(True) == evaluate(user.scene).to_dict(True)
    assert user.colour_at(24.2 + 10.2j) != theme.bare_floor
    assert user.colour_at(8 + 1.5j) == theme.unseen
    outline_seen = user.find("Outline seen")
    assert (outline_seen.figure.value, outline_seen.figure.change) == ("0.0%", "−25.0")
    user.release(20 + 10j)
    assert (outline_seen.figure.change, user.steps) == ("", 1)


def test_handles_turn_lengthen_and_widen(user):
    user.open(cameras=(CAMERA,))
    user.click(0)
    user.drag(user.handle("range"), 15)
    user.drag(user.handle("angle"), 10 + 10j, keys=SHIFT)
    user.drag(user.handle("turn"), 0.2 + 8j, keys=SHIFT)
    assert user.scene.cameras == (replace(CAMERA, heading=90, fov=Sector(90, 15)),)


def test_double_click_and_key_switch_it(user):
    user.open(cameras=(CAMERA,), targets=(BOX,))
    user.double_click(0)
    assert user.result.etv == 0
    user.keys("E")
    assert user.result.etv == approx(0.25)


@pytest.mark.parametrize(("start", "x"), [(0, 9.95), (20, 10.05)])
@pytest.mark.parametrize("pointer", [9.8, 10, 10.2])
def test_snaps_off_a_wall_on_the_side_it_came_from(user, start, x, pointer):
    user.open(cameras=(replace(CAMERA, position=(start, 0)),), obstacles=(WALL,))
    user.drag(start, (start + 10) / 2, pointer + 2j, pointer + 3j)
    assert user.scene.cameras[0].position == approx((x, 3))


def test_snaps_into_a_corner_and_ctrl_does_not_snap(user):
    corner = Obstacle(id="w", outline=Line(((10, -5), (10, 10), (-5, 10))))
    user.open(cameras=(CAMERA,), obstacles=(corner,))
    user.drag(0, 5 + 5j, 10.1 + 10.1j)
    assert user.scene.cameras[0].position == approx((9.95, 9.95))
    user.drag(9.95 + 9.95j, 5 + 5j, 10.2 + 3j, keys=CTRL)
    assert user.scene.cameras[0].position == approx((10.2, 3))


def test_a_new_camera_mounts_on_the_side_it_is_aimed_into(user):
    user.open(obstacles=(WALL,))
    user.tool("C")
    user.drag(9.9 + 2j, 20 + 2j)
    assert user.scene.cameras[0].position == approx((10.05, 2))


def test_turning_a_mounted_camera_keeps_its_side(user):
    user.open(cameras=(replace(CAMERA, position=(10, 0)),), obstacles=(WALL,))
    user.click(10)
    user.drag(user.handle("turn"), 10 + 5j, 2)
    assert (user.scene.cameras[0].position, user.scene.cameras[0].heading) == ((10.05, 0), 180)


def test_turning_several_mounted_cameras_in_the_inspector_keeps_their_sides(user):
    pair = [replace(CAMERA, id=f"c{y}", position=(10, y), heading=h) for y, h in ((0, 0), (5, 180))]
    user.open(cameras=tuple(pair), obstacles=(WALL,))
    user.document.select(["c0", "c5"])
    user.type("Heading", "90")
    assert [camera.position for camera in user.scene.cameras] == [(10.05, 0), (9.95, 5)]


def test_the_camera_tool_stays_on_and_still_lets_a_camera_be_grabbed(user):
    user.tool("C")
    user.drag(0, 5)
    user.drag(10j, 5 + 10j)
    user.drag(10j, 1 + 12j, 2 + 12j)
    assert [camera.position for camera in user.scene.cameras] == [(0, 0), (2, 12)]
