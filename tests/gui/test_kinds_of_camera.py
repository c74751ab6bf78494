"""Drawing and editing the kinds of camera, and the night switch."""

import pytest

from viewfield.model import (
    Area,
    Camera,
    Fisheye,
    Frustum,
    Panorama,
    Rectangle,
    Requirements,
    Sector,
)

FLOOR = Area(id="a", position=(0, 0), outline=Rectangle((20, 20)))


def test_a_fisheye_has_only_a_range_to_drag(user):
    user.open(areas=(FLOOR,))
    user.tool("C", "Fisheye")
    user.drag(0, 6j)
    user.keys("V")
    assert isinstance(user.scene.cameras[0].fov, Fisheye)
    assert [handle.role for handle in user.canvas.tool.handles()] == ["range"]


def test_a_panoramas_tilt_handle_moves_its_dead_zone(user):
    user.open(
        areas=(FLOOR,), cameras=(Camera(id="c", position=(0, 0), fov=Panorama(180, 9, 40, 20)),)
    )
    user.click(0)
    user.drag(user.handle("tilt"), 3)
    assert user.scene.cameras[0].fov.tilt == pytest.approx(45 - 20, abs=0.5)


def test_a_unit_is_edited_as_one_and_aimed_head_by_head(user):
    user.open(areas=(FLOOR,))
    user.tool("C", "Multi-head")
    user.drag(0, 6)
    user.keys("V")
    user.click(8j * user.canvas.viewport.pixel)
    assert user.document.selected[0].heading == pytest.approx(90, abs=1)
    user.type("Heading", "100")
    user.type("Height", "4")
    assert [head.heading for head in user.scene.cameras] == pytest.approx([0, 100, 180, -90], abs=1)
    user.drag(8j * user.canvas.viewport.pixel, 3 + 3j)
    [(position, height)] = {(head.position, head.height) for head in user.scene.cameras}
    assert position != (0, 0) and height == 4
    user.canvas.setFocus()
    user.keys("E")
    assert not any(head.enabled for head in user.scene.cameras)
    user.keys("Ctrl+D")
    assert [head.device for head in user.scene.cameras] == ["Unit 1"] * 4 + ["Unit 2"] * 4
    user.document.select([user.scene.cameras[0].id])
    user.keys("Del")
    assert [head.device for head in user.scene.cameras] == ["Unit 2"] * 4


def test_corridor_mode_and_zoom_are_checkboxes(user):
    user.open(cameras=(Camera(id="c", position=(0, 0), fov=Frustum(90, 9, 58, 30)),))
    user.document.select(["c"])
    user.push("Varifocal")
    user.type("Angle", "10")
    assert user.scene.cameras[0].fov.angle == 30
    user.push("Corridor mode")
    assert user.scene.cameras[0].resolution == (1080, 1920)


def test_the_summary_warns_of_the_night_and_the_switch_shows_it(user):
    camera = Camera(id="c", position=(0, 0), fov=Sector(360, 20), night_range=5)
    user.open(areas=(FLOOR,), cameras=(camera,), requirements=Requirements(min_coverage=0.9))
    verdict = user.window.editor.summary.verdict
    user.qtbot.waitUntil(lambda: verdict.title == "Met by day, but not at night")
    assert verdict.lines[0].startswith("At night: Floor covered")
    user.push("Night")
    assert verdict.title == "Requirements not met at night"
    assert user.result.total.coverage == pytest.approx(0.2, abs=0.02)
