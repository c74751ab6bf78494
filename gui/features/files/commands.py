"""New, open and save."""

import os
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import quote, unquote_to_bytes

from PySide6.QtWidgets import QFileDialog

from viewfield.gui.canvas.underlay import prepare_underlays
from viewfield.gui.features.exporting.commands import Exports
from viewfield.gui.features.recovery.slots import Slot
from viewfield.gui.widgets import ask
from viewfield.gui.workspace.commands import Command, Entry, Submenu
from viewfield.model import Result, Scene, SceneError, load, save
from viewfield.model.coverage.evaluator import result_of
from viewfield.model.formats.csv_file import save_table
from viewfield.model.formats.files import stamp_of
from viewfield.model.formats.samples import SAMPLES, load_sample
from viewfield.model.progress import Progress
from viewfield.model.tables import Table
from viewfield.model.wording import legible

if TYPE_CHECKING:
    from viewfield.gui.window import Window

_SCENES = "Viewfield scenes (*.json);;All files (*)"
_MOST_RECENT = 8
_ESCAPED = "escaped:"
_file_command: Callable[..., Command] = partial(Command, keeps_outline=True)


class Files:
    def __init__(self, window: "Window") -> None:
        self.window, self.document, self.settings = window, window.document, window.settings
        self.exports = Exports(window)
        self._stamp: tuple[int, int] | None = None

    def entries(self) -> list[Entry]:
        return [
            _file_command("New", self.new, "Ctrl+N", "new"),
            _file_command("Open…", self.choose_and_open, "Ctrl+O", "open"),
            Submenu("Open recent", self._recent_commands),
            Submenu("Samples", self._sample_commands),
            None,
            _file_command("Save", self.save, "Ctrl+S", "save"),
            _file_command("Save as…", self.save_as, "Ctrl+Shift+S"),
            None,
            *self.window.imports.entries(),
            None,
            *self.exports.entries(),
            None,
            _file_command("Quit", self.window.close, "Ctrl+Q"),
        ]

    @property
    def recent(self) -> list[Path]:
        stored = self.settings.value("recent", [])
        # Qt gives a list of one back as its only entry.
        return [
            _from_setting(str(name))
            for name in (stored if isinstance(stored, list) else [stored])
            if name
        ]

    def _remember(self, path: Path) -> None:
        paths = dict.fromkeys([path.absolute(), *self.recent])
        self.settings.setValue("recent", list(map(_as_setting, paths))[:_MOST_RECENT])

    def _recent_commands(self) -> Iterator[Command]:
        return (_file_command(f"{p.name} — {p.parent}", partial(self.open, p)) for p in self.recent)

    def _sample_commands(self) -> Iterator[Command]:
        return (
            _file_command(title, partial(self.open_sample, name)) for name, title in SAMPLES.items()
        )

    def new(self) -> None:
        if self.may_discard():
            self.window.job.cancel()
            self.document.open(Scene())

    def choose_and_open(self) -> None:
        if path := self.ask_open("Open a scene", _SCENES):
            self.open(path)

    def open(self, path: Path) -> None:
        self._open(partial(load, path), path)

    def open_sample(self, name: str) -> None:
        self._open(partial(load_sample, name), None)

    def recover(self, slot: Slot) -> None:
        self._open(partial(load, slot.file), slot.origin, slot)

    def _open(self, read: Callable[[], Scene], path: Path | None, slot: Slot | None = None) -> None:
        """The open scene is given up only once the new one has been read and evaluated."""

        def work(progress: Progress) -> tuple[Scene, Result]:
            scene = read()
            prepare_underlays(scene, progress)
            return scene, result_of(scene, progress=progress)

        def done(loaded: tuple[Scene, Result]) -> None:
            untouched = (
                self.document.committed is offered_up and not self.window.canvas.tool.drawing
            )
            if not untouched and not self.may_discard():
                return
            self._stamp = stamp
            if slot:
                self.window.autosave.take_over(slot)
                # A file that is newer than the crash has been changed by someone else.
                self._stamp = (
                    stamp if (stamp or (0, 0)) <= (stamp_of(slot.file) or (0, 0)) else None
                )
            self.document.open(loaded[0], path, loaded[1], saved=slot is None)
            if path:
                self._remember(path)

        if self.may_discard():
            offered_up, stamp = self.document.committed, stamp_of(path)
            self.window.run("Opening", work, done)

    def save(self) -> bool:
        path, answer = self.document.path, "Overwrite"
        if path and stamp_of(path) not in (None, self._stamp):
            question = (
                f"“{path.name}” has been changed by someone else since you opened it. "
                "Overwriting it would lose their changes."
            )
            answer = ask(self.window, "File changed", question, "Save as…", "Overwrite", "Cancel")
        if path and answer == "Overwrite":
            return self._write(path)
        return answer != "Cancel" and self.save_as()

    def save_as(self) -> bool:
        path = self.ask_save("Save the scene", _SCENES, ".json")
        return path is not None and self._write(path)

    def _write(self, path: Path) -> bool:
        try:
            save(self.document.committed, path)
        except SceneError as error:
            self.window.notice.warn(f"Not saved. {error} Your work is still open: try Save as.")
            return False
        self._stamp = stamp_of(path)
        self.document.mark_saved(path)
        self._remember(path)
        drawing = self.window.canvas.tool.drawing
        rest = ", without the outline that you are still drawing." if drawing else ""
        self.window.notice.tell(f"Saved {path.name}{rest}")
        return True

    def export_table(self, table: Table) -> None:
        if path := self.ask_save(f"Export {table.title.lower()}", "CSV tables (*.csv)", ".csv"):
            self.window.export(path, lambda _: save_table(table, path))

    def may_discard(self) -> bool:
        """Whether the open scene may be closed, asking first if it has unsaved changes."""
        if self.window.canvas.tool.drawing:
            question = "An outline is not finished yet. Discard it?"
            if ask(self.window, "Unfinished outline", question, "Discard", "Cancel") != "Discard":
                return False
        self.document.interrupt()
        if not self.document.modified:
            return True
        question = f"Save the changes to “{self.document.title}”?"
        answer = ask(self.window, "Unsaved changes", question, "Save", "Discard", "Cancel")
        return answer == "Discard" or (answer == "Save" and self.save())

    def _folder(self) -> Path:
        return next(
            (path.parent for path in (self.document.path, *self.recent) if path), Path.cwd()
        )

    def ask_open(self, title: str, filters: str) -> Path | None:
        dialog = QFileDialog(self.window, title, str(self._folder()), filters)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        return _chosen(dialog)

    def ask_save(self, title: str, filters: str, suffix: str) -> Path | None:
        name = self.document.path.stem if self.document.path else self.document.title
        safe = "".join(letter if letter.isalnum() or letter in " -_" else "-" for letter in name)
        dialog = QFileDialog(self.window, title, str(self._folder()), filters)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(suffix)
        dialog.selectFile(safe + suffix)
        return _chosen(dialog)


def _as_setting(path: Path) -> str:
    """Qt drops the bytes of a name that are not UTF-8, which would leave another file's name."""
    text = str(path)
    return text if legible(text) == text else _ESCAPED + quote(os.fsencode(path))


def _from_setting(text: str) -> Path:
    if text.startswith(_ESCAPED):
        return Path(os.fsdecode(unquote_to_bytes(text.removeprefix(_ESCAPED))))
    return Path(text)


def _chosen(dialog: QFileDialog) -> Path | None:
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    return path
