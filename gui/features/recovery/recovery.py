"""Offering the work that a crash left behind."""

from datetime import datetime
from typing import TYPE_CHECKING

from viewfield.gui.features.recovery.slots import Slot, abandoned
from viewfield.gui.widgets import ask

if TYPE_CHECKING:
    from viewfield.gui.window import Window


def offer_recovery(window: "Window") -> None:
    """A scene that is put off is offered again next time."""
    for slot in abandoned(window.autosave.folder):
        answer = ask(window, "Recover unsaved work", _question(slot), "Recover", "Discard", "Later")
        if answer == "Recover":
            window.files.recover(slot)
            return
        if answer == "Discard":
            slot.clear()
        slot.release()


def _question(slot: Slot) -> str:
    when = datetime.fromtimestamp(slot.file.stat().st_mtime).strftime("%H:%M on %Y-%m-%d")
    what = f"“{slot.origin.name}”" if slot.origin else "a scene that had no file"
    return f"Viewfield ended with unsaved changes to {what}, last edited at {when}. Recover them?"
