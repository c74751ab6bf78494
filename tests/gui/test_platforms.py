"""The events and keyboards of Windows and macOS, simulated."""

import sys

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QFontDatabase, QNativeGestureEvent, QPointingDevice, QWheelEvent
from PySide6.QtWidgets import QApplication, QDialog, QMainWindow, QTableView
from pytest import approx

from viewfield.gui import app
from viewfield.gui.canvas import scrolling
from viewfield.gui.editor import Editor
from viewfield.gui.features.camera_models import feature as camera_models
from viewfield.gui.keys import native_keys

SPOT = QPointF(300, 200)


def scroll(widget, angle, pixels=(0, 0), phase=Qt.NoScrollPhase, keys=Qt.NoModifier):
    event = QWheelEvent(
        SPOT, SPOT, QPoint(*pixels), QPoint(*angle), Qt.NoButton, keys, phase, False
    )
    QApplication.sendEvent(widget, event)


def pinch(widget, by):
    device, kind = QPointingDevice.primaryPointingDevice(), Qt.ZoomNativeGesture
    QApplication.sendEvent(
        widget, QNativeGestureEvent(kind, device, 2, SPOT, SPOT, SPOT, by, QPointF())
    )


@pytest.mark.parametrize(
    ("system", "events", "moved"),
    [
        ("darwin", [((60, -120), (30, -60), Qt.ScrollUpdate)], (30, -60)),
        ("darwin", [((0, 16), (0, 8), Qt.ScrollMomentum)], (0, 8)),
        ("win32", [((0, 3),), ((0, 30),), ((0, 120),), ((-16, 0),)], (-16, 153)),
    ],
)
def test_two_fingers_pan(user, monkeypatch, system, events, moved):
    before = user.canvas.viewport
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", system)
        patch.setattr(scrolling.time, "monotonic", lambda: 0)
        for event in events:
            scroll(user.canvas, *event)
    after = user.canvas.viewport
    assert after.scale == before.scale
    assert after.to_scene(SPOT + QPointF(*moved)) == approx(before.to_scene(SPOT))
    assert user.canvas.pointer.point == approx(after.to_scene(SPOT))


@pytest.mark.parametrize(
    ("system", "angle", "pixels", "keys"),
    [
        ("win32", 120, 0, Qt.NoModifier),
        ("win32", -15, 0, Qt.NoModifier),
        ("win32", 7, 0, Qt.ControlModifier),
        ("darwin", 12, 2, Qt.NoModifier),
        ("linux", 120, 120, Qt.NoModifier),
    ],
    ids=["wheel", "fine wheel", "windows pinch", "mac wheel", "x11 wheel"],
)
def test_a_wheel_zooms_even_a_moment_after_a_swipe(user, monkeypatch, system, angle, pixels, keys):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", system)
        patch.setattr(scrolling.time, "monotonic", lambda: 0)
        scroll(user.canvas, (0, 2), (0, 1), Qt.ScrollUpdate)
        patch.setattr(scrolling.time, "monotonic", lambda: 1)
        before = user.canvas.viewport
        scroll(user.canvas, (0, angle), (0, pixels), keys=keys)
    assert user.canvas.viewport.scale == approx(before.scale * 1.2 ** (angle / 120))
    assert user.canvas.viewport.to_scene(SPOT) == approx(before.to_scene(SPOT))


def test_a_pinch_zooms_at_the_pointer(user):
    before = user.canvas.viewport
    pinch(user.canvas, 0.25)
    assert user.canvas.viewport.scale == approx(before.scale * 1.25)
    assert user.canvas.viewport.to_scene(SPOT) == approx(before.to_scene(SPOT))


@pytest.mark.parametrize(
    ("system", "words"),
    [("darwin", "⌘K, ⇧⌘Z, hold ⌘, Return, Entering"), ("win32", None)],
)
def test_the_names_of_keys(monkeypatch, system, words):
    monkeypatch.setattr(sys, "platform", system)
    text = "Ctrl+K, Ctrl+Shift+Z, hold Ctrl, Enter, Entering"
    assert native_keys(text) == (words or text)


def test_help_and_hints_name_a_macs_keys(user, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "darwin")
        user.keys("W")
        user.click(0j, 5 + 0j)
        assert "Return ends" in user.window.hint.text()
        user.keys("F1")
    model = user.window.findChildren(QDialog)[-1].findChild(QTableView).model()
    uses = {model.index(r, 0).data(): model.index(r, 1).data() for r in range(model.rowCount())}
    assert uses["Drag without snapping"] == "⌘"


def test_the_switch_interval_is_a_whole_millisecond_on_windows(qapp, monkeypatch):
    intervals = []
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        patch.setattr(sys, "setswitchinterval", intervals.append)
        app.application()
    assert [int(seconds * 1e6) // 1000 for seconds in intervals] == [1]


def test_the_tests_have_fonts(qapp):
    assert QFontDatabase.families()


@pytest.mark.parametrize("words", [[], ["My site.json"]])
def test_the_editor_starts_with_no_console(monkeypatch, words):
    opened = []
    monkeypatch.setattr(app, "run_editor", lambda path: opened.append(path) or 0)
    monkeypatch.setattr(sys, "argv", ["viewfield-editor", *words])
    assert app.main() == 0
    assert [str(path) for path in opened if path] == words


@pytest.mark.parametrize(("system", "keys"), [("darwin", "Ctrl+Shift+M"), ("win32", "Ctrl+M")])
def test_camera_models_leaves_a_macs_minimise_key_alone(qtbot, settings, monkeypatch, system, keys):
    window = QMainWindow()
    qtbot.addWidget(window)
    editor = Editor(window, settings)
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", system)
        camera_models.install(editor)
    assert editor.commands.actions["camera.models"].shortcut().toString() == keys
    editor.document.history.blockSignals(True)
