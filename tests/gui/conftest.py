import gc
from contextlib import contextmanager

import pytest
from PySide6.QtCore import QEvent, QSettings

from tests.gui.user import User
from viewfield.gui.app import application
from viewfield.gui.window import Window


@pytest.fixture
def settings(tmp_path):
    return QSettings(str(tmp_path / "settings" / "viewfield.ini"), QSettings.Format.IniFormat)


@pytest.fixture
def user(qapp, qtbot, settings):
    """A person at an empty editor that shows about 50 × 30 m."""
    with new_user(qapp, qtbot, settings) as person:
        yield person


@contextmanager
def new_user(qapp, qtbot, settings):
    application()
    # Collecting Qt objects in the middle of an event can crash, so it is done between tests.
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
    finally:
        person.leave()
        qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        gc.enable()
        gc.collect(0)
