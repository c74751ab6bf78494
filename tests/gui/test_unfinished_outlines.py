"""Nothing that happens while an outline is being clicked out loses it."""

import pytest

from tests.gui.scenes import BOX, CAMERA
from viewfield.model import Route, load, replace

POINTS = (4 + 4j, 9 + 4j, 12 + 6j, 12 + 10j, 9 + 12j, 4 + 12j, 2 + 8j)


def start_drawing(user, key="W", variant=None):
    """One finished edit, which a stray Undo would take back, and then seven points."""
    user.open(cameras=(CAMERA,))
    user.double_click(0)
    user.tool(key, variant)
    user.click(*POINTS)


def finished_points(user):
    user.keys("Return")
    [body] = (*user.scene.obstacles, *user.scene.areas)
    assert not user.scene.cameras[0].enabled
    return tuple(body.shape.rings[0][: len(POINTS)].round(6).tolist())


@pytest.mark.parametrize("tool", [("W", None), ("A", "Polygon")])
def test_saving_leaves_it_in_progress(user, tmp_path, tool):
    start_drawing(user, *tool)
    user.answering(path := tmp_path / "site.json")
    user.keys("Ctrl+S")
    assert list(load(path).items) == ["c"] and "still drawing" in user.notice
    user.canvas.setFocus()
    assert finished_points(user) == POINTS


@pytest.mark.parametrize("keys", [["Esc"], ["Esc", "Esc"], ["C"], ["W"], ["Ctrl+A"], ["Ctrl+Y"]])
def test_undo_brings_it_back_whatever_ended_it(user, keys):
    start_drawing(user)
    user.keys(*keys)
    if not user.canvas.tool.has_open_outline:
        assert not user.scene.obstacles
        user.keys("Ctrl+Z")
    assert user.window.toolbox.family.id == "wall"
    assert finished_points(user) == POINTS


def test_it_comes_back_in_its_turn_after_later_edits(user):
    start_drawing(user)
    user.keys("V")
    user.drag(0, 1j)
    user.keys("Ctrl+Z")
    assert user.scene.cameras[0].position == (0, 0) and not user.scene.obstacles
    user.keys("Ctrl+Z")
    assert finished_points(user) == POINTS


def test_the_undo_button_takes_back_one_point(user):
    start_drawing(user)
    user.push("Undo last point")
    assert finished_points(user) == POINTS[:-1]


def test_giving_one_up_keeps_what_can_be_redone(user):
    user.open(cameras=(CAMERA,))
    user.double_click(0)
    user.keys("Ctrl+Z", "W")
    user.click(*POINTS[:2])
    user.keys("Esc", "Ctrl+Y")
    assert not user.scene.cameras[0].enabled


def test_closing_the_scene_asks_first(user):
    user.tool("W")
    user.click(*POINTS)
    user.answering("Cancel")
    user.keys("Ctrl+Shift+N")
    assert user.canvas.tool.points == list(POINTS)


@pytest.mark.parametrize("time", [0, 8])
def test_deleting_one_of_two_route_points_leaves_the_target_at_the_other(user, time):
    user.open(targets=(replace(BOX, route=Route(points=((0, 0), (20, 0)), speed=1)),))
    user.window.editor.playback.seek(time)
    user.document.select(["t"])
    user.double_click(20)
    assert user.scene.targets == (replace(BOX, position=(0, 0)),)
