"""Opens the real editor, works it as a user would, and takes screenshots of it."""

import time
from contextlib import contextmanager

from PIL import ImageQt
from PySide6.QtCore import QEventLoop, QPoint, QRect, QSettings, QTimer

from docs.make_pictures.images import framed
from tests.gui.user import User
from viewfield.gui.theme import LIGHT
from viewfield.gui.window import Window
from viewfield.model.geometry import Box


def run_events(milliseconds):
    """Run a real event loop, which also removes the widgets that are waiting to be deleted."""
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


class Photographer(User):
    """The tests' user, who also waits without pytest and takes screenshots."""

    def __init__(self, window):
        super().__init__(window, qtbot=self)

    def waitUntil(self, done, timeout):
        deadline = time.monotonic() + timeout / 1000
        while not done():
            if time.monotonic() > deadline:
                raise TimeoutError("The editor is still busy.")
            run_events(10)

    def rest(self):
        """Wait for background work, and for the panels that follow it after a delay."""
        for _ in range(2):
            self.wait()
            run_events(300)

    def run(self, command):
        self.window.commands.trigger(command)
        self.rest()

    def frame(self, left, bottom, right, top):
        self.canvas.fit(Box(left, bottom, right, top))
        self.rest()

    def select(self, *ids):
        self.document.select(ids)
        self.rest()

    def shoot(self, *widgets):
        """The part of the window that holds these widgets, or all of it."""
        self.rest()
        part = QRect()
        for widget in widgets or [self.window]:
            part |= QRect(widget.mapTo(self.window, QPoint()), widget.size())
        return framed(ImageQt.fromqpixmap(self.window.grab(part)))


@contextmanager
def editor(scratch, sample=None, size=(1200, 640)):
    """A window with fresh settings, which shows a sample or a blank site."""
    settings = QSettings(str(scratch / "settings.ini"), QSettings.Format.IniFormat)
    settings.setValue("theme", LIGHT.name)
    settings.setValue("lengths", "m")
    window = Window(settings)
    window.resize(*size)
    window.show()
    window.activateWindow()
    user = Photographer(window)
    if sample:
        window.editor.files.open_sample_now(sample)
    else:
        window.editor.files.new_site()
    user.rest()
    try:
        yield user
    finally:
        user.leave()
