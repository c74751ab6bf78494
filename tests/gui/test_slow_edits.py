"""The window takes input during a slow edit. A slowed evaluator waits for each test's actions."""

import threading

import pytest
from PySide6.QtCore import QTimer

from tests.gui.scenes import CAMERA, FLOOR
from viewfield.gui.features.rooms import finder
from viewfield.gui.workspace import document as documents
from viewfield.gui.workspace import waiting
from viewfield.model import evaluate, replace
from viewfield.model.scene.items import with_value


@pytest.fixture
def meanwhile(user, monkeypatch):
    """Make the next evaluation slow, and do something in the middle of it."""
    user.open(cameras=(replace(CAMERA, night_range=3),), areas=(FLOOR,))
    real, actions = documents.evaluate_unchecked, []
    monkeypatch.setattr(waiting, "_EVENT_INTERVAL_SECONDS", 0)
    monkeypatch.setattr(waiting, "_QUICK_SECONDS", 60)

    def slowed(scene, previous=None, time=0, progress=lambda _: None):
        if actions:
            monkeypatch.setattr(waiting, "_QUICK_SECONDS", 60)
            progress(0.2)
            actions.pop()()
            progress(0.6)
        return real(scene, previous, time, progress)

    def arrange(action):
        monkeypatch.setattr(waiting, "_QUICK_SECONDS", 0)
        actions.append(action)

    monkeypatch.setattr(documents, "evaluate_unchecked", slowed)
    yield arrange
    assert not actions


def set_height(user, height):
    edited = with_value(user.scene, ("settings", "view_height"), height)
    return user.document.attempt("Height", edited)


def test_the_plan_pans_and_zooms_and_nothing_else_changes(user, meanwhile):
    scene, start = user.scene, user.canvas.viewport

    def act():
        assert user.window.wait_screen.isVisible()
        user.drag(CAMERA.point, CAMERA.point + 2)
        assert user.canvas.viewport.corner == pytest.approx(start.corner - 2)
        user.keys("+")
        assert user.canvas.viewport.scale > start.scale
        user.push("Night")
        assert user.scene is scene

    meanwhile(act)
    assert set_height(user, 1.2)
    user.settle()
    assert user.scene == with_value(scene, ("settings", "view_height"), 1.2)
    assert user.result.total == evaluate(user.scene).total
    assert user.document.history.count() == 1
    assert not user.window.wait_screen.isVisible()


@pytest.mark.parametrize("how", ["key", "button"])
def test_cancelling_a_switch_leaves_everything_as_it_was(user, meanwhile, how):
    result, panel = user.result, user.window.wait_screen.panel
    meanwhile(lambda: user.keys("Esc") if how == "key" else user.push("Cancel", panel))
    user.push("Night")
    assert user.result is result
    assert not user.find("Night").isChecked()
    assert not user.document.history.count()
    assert "cancelled" in user.notice


def test_a_cancelled_undo_or_redo_does_not_move_the_history(user, meanwhile):
    def heights_after(key):
        meanwhile(lambda: user.keys("Esc"))
        for _ in range(2):
            user.keys(key)
            yield user.result.scene.settings.view_height, user.document.history.index()

    for height in (1, 2):
        set_height(user, height)
    user.keys("Ctrl+Z")
    assert list(heights_after("Ctrl+Z")) == [(1, 1), (0, 0)]
    user.keys("Ctrl+Y")
    assert list(heights_after("Ctrl+Y")) == [(1, 1), (2, 2)]


def test_keys_take_effect_in_order_after_the_edit(user, meanwhile):
    set_height(user, 1)
    user.document.select([CAMERA.id])
    user.canvas.setFocus()
    meanwhile(lambda: user.keys("Ctrl+Z", "Right"))
    set_height(user, 2)
    user.settle()
    assert user.scene.settings.view_height == 1
    assert user.scene.cameras[0].point.real > CAMERA.point.real


@pytest.mark.parametrize("cancelled", [False, True])
def test_a_drag_that_is_released_during_a_slow_preview_ends(user, meanwhile, cancelled):
    end = CAMERA.point + 2
    user.press(CAMERA.point)
    meanwhile(lambda: (user.release(end), cancelled and user.keys("Esc")))
    user.move(end)
    user.settle()
    assert not user.canvas.tool.busy
    assert user.scene is user.document.committed
    assert user.scene.cameras[0].point == pytest.approx(CAMERA.point if cancelled else end, abs=0.1)


def test_tasks_and_timers_wait_for_the_edit(user, meanwhile, qtbot):
    heights, timer = [], QTimer(user.window, singleShot=True)

    def note(*_):
        heights.append(user.scene.settings.view_height)

    def act():
        before = set(threading.enumerate())
        user.window.editor.run_task("Other", lambda _: None, note)
        for thread in set(threading.enumerate()) - before:
            thread.join()
        timer.start(0)
        user.settle()

    timer.timeout.connect(note)
    meanwhile(act)
    set_height(user, 2)
    qtbot.waitUntil(lambda: len(heights) == 2)
    assert heights == [2, 2]


def test_finding_every_room_can_be_cancelled(user, monkeypatch):
    user.open(cameras=(CAMERA,))
    release = threading.Event()
    monkeypatch.setattr(finder, "RoomPlan", lambda *_: release.wait(60))
    monkeypatch.setattr(waiting, "_QUICK_SECONDS", 0)
    user.document.waiting.progressed.connect(lambda _: user.keys("Esc"))
    user.menu("Make every room an area")
    release.set()
    assert not user.scene.areas
    assert not user.window.wait_screen.isVisible()
