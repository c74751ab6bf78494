"""Starting the editor."""

import gc
import signal
import sys
from importlib import import_module
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, QSize, Qt, QTimer
from PySide6.QtWidgets import QApplication

from viewfield.gui.window import Window
from viewfield.model import SceneError
from viewfield.model.compiled import compile_all
from viewfield.model.formats.samples import SAMPLES
from viewfield.model.importing.file_kinds import file_kind

_FIRST_SIZE = QSize(1440, 860)


def application() -> QApplication:
    app = QApplication.instance() or QApplication(sys.argv[:1])
    assert isinstance(app, QApplication)
    app.setOrganizationName("Viewfield")
    app.setApplicationName("Viewfield")
    app.setStyle("Fusion")
    # The interface waits this long each time that it needs Python's lock back from a task.
    # Windows counts whole milliseconds, and would round half of one to no wait at all.
    sys.setswitchinterval(0.001 if sys.platform == "win32" else 0.0005)
    return app


def warm_up() -> None:
    """Do before the window opens what would otherwise stall a drag."""
    # A frame makes thousands of objects, and frees nearly all of them without the collector.
    gc.set_threshold(20_000)
    # The window imports this only when a camera's view is shown, and it has compiled loops too.
    import_module("viewfield.gui.view3d.camera_picture")
    compile_all()
    # What start-up has made stays for good, so the collector need not keep looking through it.
    gc.freeze()


def open_window(path: Path | None, settings: QSettings) -> Window:
    """Open a window that shows `path`, else the scene last worked on, else the first sample.

    A plan, a map or a table is imported into a new scene.
    """
    window = Window(settings)
    geometry = settings.value("geometry")
    if not (isinstance(geometry, QByteArray) and window.restoreGeometry(geometry)):
        available = window.screen().availableSize()
        window.resize(_FIRST_SIZE.boundedTo(available))
        if window.size() != _FIRST_SIZE:
            window.setWindowState(Qt.WindowState.WindowMaximized)
    path = path or next((last for last in window.editor.files.recent[:1] if last.is_file()), None)
    if path and _is_for_import(path):
        window.editor.files.new()
        QTimer.singleShot(0, window, lambda: window.editor.files_dropped.emit([path]))
    elif path:
        window.editor.files.open(path)
    else:
        window.editor.files.open_sample_now(next(iter(SAMPLES)))
    window.show()
    return window


def _is_for_import(path: Path) -> bool:
    """Whether a file is a plan, a map or a table. Any other is tried as a scene."""
    try:
        return file_kind(path) != "scene"
    except SceneError:
        return False


def run_editor(path: Path | None) -> int:
    app = application()
    # Qt's loop never hands Ctrl+C to Python.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    warm_up()
    window = open_window(path, QSettings())
    window.editor.started.emit()
    status = app.exec()
    window.deleteLater()
    return status


def main() -> int:
    """The `viewfield-editor [SCENE]` command, which opens no console window on Windows."""
    return run_editor(Path(sys.argv[1]) if sys.argv[1:] else None)
