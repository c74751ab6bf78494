"""Starts autosave and the error guard, and offers the work that a crash left behind."""

from datetime import datetime
from functools import partial

from PySide6.QtCore import Qt, QTimer

from viewfield.gui.features.recovery.autosave import Autosave
from viewfield.gui.features.recovery.errors import ErrorGuard
from viewfield.gui.features.recovery.slots import Slot, abandoned
from viewfield.gui.workspace.folders import own_folder
from viewfield.gui.workspace.questions import Answer, ask
from viewfield.gui.workspace.workspace import Workspace


def install(workspace: Workspace) -> None:
    folder = own_folder(workspace.settings)
    autosave = Autosave(workspace, workspace.document, folder / "recovery")
    guard = ErrorGuard(workspace, workspace.document, folder / "errors.log")
    for failure in (autosave.failed, guard.caught):
        failure.connect(workspace.notice.warn, Qt.ConnectionType.QueuedConnection)

    def start() -> None:
        guard.install()
        QTimer.singleShot(0, workspace, partial(offer_recovery, workspace, autosave))

    workspace.started.connect(start)
    workspace.closing.connect(autosave.close)


def offer_recovery(workspace: Workspace, autosave: Autosave) -> None:
    """Ask about each scene that a crash left. One that is put off is offered again next time."""
    for slot in abandoned(autosave.folder):
        answer = ask(
            workspace.window,
            "Recover unsaved work",
            _question(slot),
            Answer.RECOVER,
            Answer.DISCARD,
            Answer.LATER,
        )
        if answer is Answer.RECOVER:
            take_over = partial(autosave.take_over, slot)
            workspace.files.open_backup(slot.file, slot.origin, slot.stamp, take_over)
            return
        if answer is Answer.DISCARD:
            slot.clear()
        slot.release()


def _question(slot: Slot) -> str:
    when = datetime.fromtimestamp(slot.file.stat().st_mtime).strftime("%H:%M on %Y-%m-%d")
    what = f"“{slot.origin.name}”" if slot.origin else "a scene that had no file"
    return f"Viewfield ended with unsaved changes to {what}, last edited at {when}. Recover them?"
