"""No lost work: crashes of a real process, files that misbehave, and unexpected errors."""

import errno
import os
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from tests.gui.scenes import CAMERA
from tests.gui.user import User
from viewfield.gui.features.recovery.autosave import Autosave
from viewfield.gui.features.recovery.feature import offer_recovery
from viewfield.gui.features.recovery.slots import abandoned
from viewfield.gui.window import Window
from viewfield.model import Scene, load, replace, save

# An editor that moves its camera twice and undoes once; then it may stall in the middle of a save.
EDITOR = """
import os, sys, time
from pathlib import Path
from PySide6.QtCore import QSettings
from viewfield.gui.app import application, open_window
from viewfield.gui.features.recovery.autosave import Autosave
from viewfield.model import load, replace

app = application()
window = open_window(Path(sys.argv[2]), QSettings(sys.argv[1], QSettings.Format.IniFormat))
while window.editor.task.running:
    app.processEvents()
for x in (3, 9):
    window.document.put("Move", [replace(window.document.scene.cameras[0], position=(x, 0))])
window.document.history.undo()
window.findChild(Autosave).flush()

def stall(*_):
    print("ready", flush=True)
    time.sleep(60)

if sys.argv[3] == "saving":
    os.fsync = stall
    window.editor.files.save()
stall()
"""


@pytest.fixture
def file(tmp_path):
    save(Scene(cameras=(CAMERA,)), path := tmp_path / "Süd 北門.json")
    return path


def opened_and_edited(user, file):
    user.window.editor.files.open(file)
    user.wait()
    user.document.put("Move", [replace(CAMERA, position=(5, 0))])


@pytest.mark.parametrize("moment", ["editing", "saving"])
def test_work_survives_a_killed_editor(user, settings, file, moment):
    command = [sys.executable, "-c", EDITOR, settings.fileName(), str(file), moment]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as editor:
        try:
            assert editor.stdout.readline() == "ready\n"
            assert list(abandoned(user.window.findChild(Autosave).folder)) == []
        finally:
            editor.kill()
    assert load(file).cameras == (CAMERA,)
    user.answering("Recover")
    offer_recovery(user.window.editor, user.window.findChild(Autosave))
    user.wait()
    assert (user.scene.cameras[0].position, user.document.modified) == ((3, 0), True)
    user.keys("Ctrl+S")
    user.window.findChild(Autosave).flush()
    assert load(file) == user.scene
    assert not list(user.window.findChild(Autosave).folder.glob("*.json"))


@pytest.mark.parametrize("crashes", [1, 2])
def test_recovered_work_does_not_overwrite_what_was_saved_meanwhile(user, file, crashes):
    autosave = user.window.findChild(Autosave)
    opened_and_edited(user, file)
    save(theirs := Scene(name="Saved in another window"), file)
    for crash in range(crashes):
        # This edit makes the recovery data newer than the other window's save.
        user.document.put("Move", [replace(CAMERA, position=(6 + crash, 0))])
        autosave.flush()
        for left in list(autosave.folder.iterdir()):
            if left.suffix != ".lock":
                left.with_stem(f"crash{crash}").write_bytes(left.read_bytes())
        user.open()
        user.answering("Recover")
        offer_recovery(user.window.editor, autosave)
        user.wait()
        assert user.scene.cameras[0].position == (6 + crash, 0)
    user.answering("Cancel")
    user.keys("Ctrl+S")
    assert (load(file), user.document.modified) == (theirs, True)


def test_a_dialog_that_no_test_answers_is_closed_and_noted(user, file, dialog_watch):
    opened_and_edited(user, file)
    dialog_watch.setInterval(5)
    assert not user.window.editor.files.new()
    assert dialog_watch.unanswered.pop() == "Unsaved changes"


def test_two_windows_keep_their_recovery_data_apart(user, settings, qtbot):
    other = User(Window(settings), qtbot)
    for person, id_ in ((user, "mine"), (other, "theirs")):
        person.document.put("Add", [replace(CAMERA, id=id_)])
        person.window.findChild(Autosave).flush()
    folder = user.window.findChild(Autosave).folder
    assert {load(path).cameras[0].id for path in folder.glob("*.json")} == {"mine", "theirs"}
    assert list(abandoned(folder)) == []
    other.leave()
    assert [load(path).cameras[0].id for path in folder.glob("*.json")] == ["mine"]


def test_a_file_changed_by_someone_else_is_not_overwritten_unasked(user, file, tmp_path):
    opened_and_edited(user, file)
    save(theirs := Scene(name="Theirs"), file)
    user.answering("Cancel")
    user.keys("Ctrl+S")
    assert (load(file), user.document.modified) == (theirs, True)
    user.answering("Save as…", tmp_path / "mine.json")
    user.window.editor.files.save()
    assert (load(file), load(tmp_path / "mine.json")) == (theirs, user.scene)


@pytest.mark.parametrize("code", [errno.ENOSPC, errno.EROFS])
def test_a_full_or_read_only_disk_is_explained_and_nothing_is_lost(user, file, monkeypatch, code):
    def refuse(*_):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(Path, "write_bytes", refuse)
    opened_and_edited(user, file)
    user.qtbot.waitUntil(lambda: user.notice.startswith("Recovery data cannot be kept"))
    user.keys("Ctrl+S")
    assert user.notice.startswith("Not saved") and os.strerror(code) in user.notice
    assert load(file).cameras == (CAMERA,)
    monkeypatch.undo()
    user.keys("Ctrl+S")
    assert load(file) == user.scene


# PySide hands an exception to whichever Python code sent the event, so this needs the real loop.
FAULTY = """
import sys
from pathlib import Path
from PySide6.QtCore import QEvent, QPointF, QSettings, Qt, QTimer
from PySide6.QtGui import QMouseEvent
from viewfield.gui.app import application, open_window
from viewfield.gui.canvas import widget as view
from viewfield.gui.features.recovery.errors import ErrorGuard
from viewfield.gui.tools.selecting.select import SelectTool

app = application()
window = open_window(None, QSettings(sys.argv[1], QSettings.Format.IniFormat))
window.editor.started.emit()
setattr(*{"tool": (SelectTool, "move"), "paint": (view, "paint_overlay")}[sys.argv[3]], lambda *_: 1 / 0)
spot = QPointF(200, 200)
move = QMouseEvent(QEvent.MouseMove, spot, spot, Qt.NoButton, Qt.NoButton, Qt.NoModifier)
app.postEvent(window.canvas, move)

def finish():
    print(window.notice.label.text())
    window.document.path = Path(sys.argv[2])
    window.editor.files.save()
    app.exit()

window.findChild(ErrorGuard).caught.connect(lambda: QTimer.singleShot(100, finish))
app.exec()
"""


@pytest.mark.parametrize("place", ["tool", "paint"])
def test_an_unexpected_error_is_told_and_logged_and_the_scene_still_saves(
    settings, tmp_path, place
):
    command = [sys.executable, "-c", FAULTY, settings.fileName(), str(tmp_path / "a.json"), place]
    told = subprocess.check_output(command, text=True, timeout=30).strip()
    assert "ZeroDivisionError" in told
    assert "Traceback" in Path(told.rpartition("are in ")[2]).read_text("utf-8")
    assert load(tmp_path / "a.json").cameras


def test_an_export_outlives_opening_another_scene(user, file):
    go, written = threading.Event(), []
    user.window.editor.export(
        file.with_suffix(".png"), lambda progress: (go.wait(9), progress(1), written.append(1))
    )
    user.window.editor.files.open(file)
    go.set()
    user.wait()
    assert written and user.document.path == file
