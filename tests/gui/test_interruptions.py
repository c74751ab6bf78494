"""One thing happens in the middle of another, or at the very end of its range."""

import dataclasses

import pytest
from PySide6.QtWidgets import QApplication, QLabel

from tests.gui.scenes import BOX, CAMERA, FLOOR
from viewfield.model import Require, Route, Scene, load, replace, save
from viewfield.model.evaluation.evaluator import evaluate_unchecked


def start_renaming(user, name):
    user.open(cameras=(CAMERA,))
    user.click(0)
    user.keys("F2")
    QApplication.focusWidget().setText(name)


def test_saving_keeps_a_name_that_is_being_typed_in_the_list(user, tmp_path):
    start_renaming(user, "Door")
    user.answering(path := tmp_path / "site.json")
    user.keys("Ctrl+S")
    user.keys("F2")
    QApplication.focusWidget().setText("Gate")
    user.keys("Ctrl+S")
    assert load(path).cameras[0].name == "Gate"


def test_a_name_being_typed_does_not_bring_its_object_back(user):
    start_renaming(user, "Door")
    user.menu("Delete")
    assert not user.scene.items
    start_renaming(user, "Door")
    user.answering("Discard")
    user.keys("Ctrl+Shift+N")
    assert not user.scene.items


def test_a_task_that_changes_nothing_leaves_the_present_instant_on_show(user):
    user.open(targets=(replace(BOX, route=Route(points=((0, 0), (9, 0)), speed=1)),))
    at_the_start = evaluate_unchecked(user.scene)
    user.window.editor.playback.seek(3)
    user.document.adopt("Aim cameras", user.scene, at_the_start)
    assert user.result.scene.targets[0].position == (3, 0)


@pytest.mark.parametrize("factor", [1e-12, 1e12])
def test_whatever_is_made_at_the_end_of_the_zoom_can_be_saved(user, tmp_path, factor):
    user.open(cameras=(CAMERA,))
    user.canvas.zoom(factor)
    user.keys("Ctrl+B")
    for key in "COTDM":
        box = user.canvas.viewport.box
        user.tool(key)
        user.drag(box.centre + 0.3 * box.width, box.centre - 0.3j * box.height)
        user.keys("Ctrl+A", "Ctrl+D")
    save(user.scene, tmp_path / "site.json")
    assert load(tmp_path / "site.json") == user.scene


def test_the_last_level_stays_when_an_area_requires_it(user):
    user.open(areas=(replace(FLOOR, require=Require(level="low")),))
    for _ in range(3):
        user.push("Remove level 1")
    assert [level.name for level in user.scene.settings.quality.levels] == ["low"]


def test_an_id_typed_for_an_object_that_is_still_being_drawn_changes_nothing(user):
    user.open()
    user.tool("C")
    user.hold(0, 5 + 2j)
    user.type("Id", "door", user.window.inspector)
    assert (user.document.committed, user.steps) == (Scene(), 0)
    user.release(5 + 2j)
    assert set(user.document.selection) <= user.scene.items.keys()


def test_a_camera_that_is_refused_is_not_left_selected(user):
    user.open()
    beyond_the_limit = 1e9
    user.canvas.show_viewport(
        dataclasses.replace(user.canvas.viewport, corner=beyond_the_limit + 24j)
    )
    user.tool("C")
    user.drag(beyond_the_limit + 10, beyond_the_limit + 15)
    assert "nothing was changed" in user.notice
    assert (user.scene, user.document.selection) == (Scene(), ())


def test_a_route_cannot_be_edited_in_the_inspector_until_it_is_drawn(user):
    user.open(targets=(BOX,))
    user.click(10)
    user.tool("R")
    user.click(10, 20, 20 + 10j)
    user.push("Turns to face along the route")
    faults = [label.text() for label in user.window.inspector.findChildren(QLabel, "fault")]
    assert "Finish what you are drawing first, or press Esc." in faults
    user.canvas.setFocus()
    user.keys("Return")
    assert user.scene.targets[0].route.points == ((10, 0), (20, 0), (20, 10))
    turned = user.scene.targets[0].route.turn
    user.push("Turns to face along the route")
    assert user.scene.targets[0].route.turn != turned
