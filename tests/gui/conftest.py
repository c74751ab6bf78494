import gc
from contextlib import contextmanager
from functools import cache

import pytest
from PySide6.QtCore import QEvent, QObject, QSettings, QTimer
from PySide6.QtWidgets import QApplication
from shiboken6 import isValid, ownedByPython

from tests.gui.user import User
from viewfield.gui.app import application
from viewfield.gui.window import Window
from viewfield.model.compiled import compile_all


@pytest.fixture
def settings(tmp_path):
    return QSettings(str(tmp_path / "settings" / "viewfield.ini"), QSettings.Format.IniFormat)


@pytest.fixture
def user(qapp, qtbot, settings):
    """A person at an empty editor that shows about 50 × 30 m."""
    with new_user(qapp, qtbot, settings) as person:
        yield person


@cache
def compile_once():
    """As the editor does before its window opens. Compiling leaves garbage of its own."""
    compile_all()
    gc.collect()
    gc.freeze()


class DialogWatch(QTimer):
    """Closes a modal dialog that nobody answers, so that its test fails and does not hang."""

    def __init__(self, parent, seconds=15):
        super().__init__(parent, interval=round(100 * seconds))
        self.unanswered, self._dialog, self._ticks = [], None, 0
        self.timeout.connect(self._look)
        self.start()

    def _look(self):
        dialog = QApplication.activeModalWidget()
        self._ticks = self._ticks + 1 if dialog and dialog is self._dialog else 0
        self._dialog = dialog
        if self._ticks >= 10:
            self.unanswered.append(dialog.windowTitle())
            dialog.reject()


@pytest.fixture(autouse=True)
def dialog_watch(qapp):
    watch = DialogWatch(qapp)
    yield watch
    watch.stop()
    watch.deleteLater()
    assert not watch.unanswered, "nothing answered these dialogs"


@contextmanager
def new_user(qapp, qtbot, settings):
    application()
    compile_once()
    # With the collector off, everything that the test drops is still there to be looked at.
    gc.disable()
    window = Window(settings)
    window.resize(1366, 740)
    window.show()
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    person = User(window, qtbot)
    person.open()
    try:
        yield person
        assert not left_to_the_collector(), "give these a parent, or delete them"
    finally:
        person.leave()
        qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        gc.enable()
        # Python seldom makes a full collection by itself, and each closed window holds 10 MB till then.
        gc.collect(2 if gc.get_count()[2] >= 10 else 1)


def left_to_the_collector():
    """The live Qt objects that only Python's garbage collector would delete.

    It may run on a task's thread, or while Qt is going through all widgets, and either can crash.
    """
    gc.set_debug(gc.DEBUG_SAVEALL)
    gc.collect(0)
    gc.set_debug(0)
    dropped = [each for each in gc.garbage if isinstance(each, QObject) and isValid(each)]
    gc.garbage.clear()
    return [each for each in dropped if ownedByPython(each)]
