"""Opening and saving scenes, the list of recent files, and file dialogs."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path
from urllib.parse import quote, unquote_to_bytes

from PySide6.QtCore import QLocale, QSettings
from PySide6.QtWidgets import QFileDialog, QWidget

from viewfield.gui.workspace.document import Document
from viewfield.gui.workspace.notice import Notice
from viewfield.gui.workspace.playback import Playback
from viewfield.gui.workspace.questions import Answer, ask
from viewfield.gui.workspace.tasks import Task
from viewfield.gui.workspace.tool_state import ToolState
from viewfield.model import Result, Scene, SceneError, load, replace, save
from viewfield.model.editing.new_scenes import site_scene
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.formats.files import Stamp, file_stamp
from viewfield.model.formats.samples import OPENING_TIMES, load_sample
from viewfield.model.progress import Progress
from viewfield.model.units import Units
from viewfield.model.wording import legible

_SCENE_FILTER = "Viewfield scenes (*.json);;All files (*)"
_MAX_RECENT = 8
_ESCAPED = "escaped:"


class Files:
    """Opens and saves the document, and asks the user for the names of files.

    `prepare_scene` loads what a scene needs before it can be painted. It runs in the task.
    """

    def __init__(
        self,
        window: QWidget,
        settings: QSettings,
        document: Document,
        notice: Notice,
        task: Task,
        playback: Playback,
        current_tool: Callable[[], ToolState],
        prepare_scene: Callable[[Scene, Progress], object],
    ) -> None:
        self._window, self._settings, self._document = window, settings, document
        self._notice, self._task, self._playback = notice, task, playback
        self._current_tool, self._prepare_scene = current_tool, prepare_scene
        # The sample or blank scene last opened, which a plan replaces while it is untouched.
        self._placeholder: Scene | None = None

    @property
    def recent(self) -> list[Path]:
        stored = self._settings.value("recent", [])
        # Qt gives a list of one back as its only entry.
        return [
            _from_setting(str(name))
            for name in (stored if isinstance(stored, list) else [stored])
            if name
        ]

    def _remember(self, path: Path) -> None:
        paths = dict.fromkeys([path.absolute(), *self.recent])
        self._settings.setValue("recent", list(map(_as_setting, paths))[:_MAX_RECENT])

    @property
    def new_units(self) -> Units:
        """The units of a new scene: the lengths last chosen, or else those of the locale."""
        american = QLocale().measurementSystem() == QLocale.MeasurementSystem.ImperialUSSystem
        chosen = self._settings.value("lengths", "ft" if american else "m")
        return Units(lengths="ft" if chosen == "ft" else "m")

    def prefer_lengths(self, lengths: str) -> None:
        """Remember "m" or "ft" for new scenes."""
        self._settings.setValue("lengths", lengths)

    def new(self, scene: Scene | None = None) -> bool:
        """Start from `scene`, or else from a blank one. Return False if the user declines."""
        if not self.may_discard():
            return False
        self._task.cancel()
        self._placeholder = blank = Scene(units=self.new_units)
        self._document.open(blank if scene is None else scene)
        return True

    def new_site(self) -> bool:
        """Start the design of a real site. Return False if the user declines."""
        if accepted := self.new(site_scene(self.new_units)):
            self._placeholder = self._document.committed
        return accepted

    def make_way_for(self, plan: Path) -> None:
        """Start a site named after a plan, if only an untouched sample or blank scene is open."""
        if self._is_untouched() and not self._current_tool().has_open_outline:
            self._task.cancel()
            self._placeholder = None
            self._document.open(replace(site_scene(self.new_units), name=legible(plan.stem)))

    def _is_untouched(self) -> bool:
        """Whether the open scene is a sample or a blank one, with no work in it to keep."""
        document, opened = self._document, self._placeholder
        if not opened or document.path or document.history.canRedo():
            return False
        # A choice of feet is no work to keep: the next new scene has it too.
        return replace(document.committed, units=opened.units) == opened

    def choose_and_open(self) -> None:
        if path := self.ask_open("Open a scene", _SCENE_FILTER):
            self.open(path)

    def open(self, path: Path) -> None:
        self._open(partial(load, path), path)

    def open_sample(self, name: str) -> None:
        self._open(partial(load_sample, name), None, after_opening=partial(self._show_sample, name))

    def open_sample_now(self, name: str) -> None:
        """Open a sample before the window is first shown, with no task and no question."""
        self._document.open(load_sample(name))
        self._show_sample(name)

    def _show_sample(self, name: str) -> None:
        self._placeholder = self._document.committed
        self._playback.seek_when_ready(OPENING_TIMES.get(name, 0.0))

    def open_backup(
        self, backup: Path, origin: Path | None, stamp: Stamp | None, on_open: Callable[[], None]
    ) -> None:
        """Open a recovery file as unsaved changes to `origin`, calling `on_open` just before.

        `stamp` is that of `origin` when those changes began, so that saving notices any since.
        """
        self._open(partial(load, backup), origin, on_open, saved=False, stamp=stamp)

    def _open(
        self,
        read: Callable[[], Scene],
        path: Path | None,
        before_opening: Callable[[], None] = lambda: None,
        saved: bool = True,
        after_opening: Callable[[], None] = lambda: None,
        stamp: Stamp | None = None,
    ) -> None:
        """Replace the open scene, but only once the new one has been read and evaluated."""
        if not self.may_discard():
            return
        discarded, stamp = self._document.committed, file_stamp(path) if saved else stamp

        def work(progress: Progress) -> tuple[Scene, Result]:
            scene = read()
            self._prepare_scene(scene, progress)
            return scene, evaluate_unchecked(scene, progress=progress)

        def done(loaded: tuple[Scene, Result]) -> None:
            edited = (
                self._document.committed is not discarded or self._current_tool().has_open_outline
            )
            if edited and not self.may_discard():
                return
            scene, result = loaded
            before_opening()
            self._document.open(scene, path, result, saved, stamp)
            after_opening()
            if path:
                self._remember(path)

        self._task.start(work, done, "Opening")

    def save(self) -> bool:
        """Save to the scene's own file, asking if someone else changed it. Return success."""
        path, answer = self._document.path, Answer.OVERWRITE
        if path and file_stamp(path) not in (None, self._document.stamp):
            question = (
                f"“{path.name}” has been changed by someone else since you opened it. "
                "Overwriting it would lose their changes."
            )
            answer = ask(
                self._window,
                "File changed",
                question,
                Answer.SAVE_AS,
                Answer.OVERWRITE,
                Answer.CANCEL,
            )
        if path and answer is Answer.OVERWRITE:
            return self._write(path)
        return answer is not Answer.CANCEL and self.save_as()

    def save_as(self) -> bool:
        path = self.ask_save("Save the scene", _SCENE_FILTER, ".json")
        return path is not None and self._write(path)

    def _write(self, path: Path) -> bool:
        try:
            save(self._document.committed, path)
        except SceneError as error:
            self._notice.warn(f"Not saved. {error} Your work is still open: try Save as.")
            return False
        self._document.mark_saved(path, file_stamp(path))
        self._remember(path)
        drawing = self._current_tool().has_open_outline
        rest = ", without the outline that you are still drawing." if drawing else ""
        self._notice.tell(f"Saved {path.name}{rest}")
        return True

    def may_discard(self) -> bool:
        """Whether the open scene may be closed, asking first if it has unsaved changes."""
        if self._current_tool().has_open_outline:
            question = "An outline is not finished yet. Discard it?"
            if (
                ask(self._window, "Unfinished outline", question, Answer.DISCARD, Answer.CANCEL)
                is not Answer.DISCARD
            ):
                return False
        self._document.interrupt()
        if not self._document.modified or self._is_untouched():
            return True
        question = f"Save the changes to “{self._document.title}”?"
        answer = ask(
            self._window, "Unsaved changes", question, Answer.SAVE, Answer.DISCARD, Answer.CANCEL
        )
        return answer is Answer.DISCARD or (answer is Answer.SAVE and self.save())

    def _folder(self) -> Path:
        return next(
            (path.parent for path in (self._document.path, *self.recent) if path), Path.cwd()
        )

    def ask_open(self, title: str, filters: str) -> Path | None:
        dialog = QFileDialog(self._window, title, str(self._folder()), filters)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        return _run_dialog(dialog)

    def ask_save(self, title: str, filters: str, suffix: str, ending: str = "") -> Path | None:
        """Ask where to write a file. The name offered is the scene's, `ending` and `suffix`."""
        name = self._document.path.stem if self._document.path else self._document.title
        safe = "".join(letter if letter.isalnum() or letter in " -_" else "-" for letter in name)
        dialog = QFileDialog(self._window, title, str(self._folder()), filters)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(suffix)
        dialog.selectFile(safe + ending + suffix)
        return _run_dialog(dialog)


def _as_setting(path: Path) -> str:
    """Encode a path for the settings. Qt would drop the bytes of a name that are not UTF-8."""
    text = str(path)
    return text if legible(text) == text else _ESCAPED + quote(os.fsencode(path))


def _from_setting(text: str) -> Path:
    if text.startswith(_ESCAPED):
        return Path(os.fsdecode(unquote_to_bytes(text.removeprefix(_ESCAPED))))
    return Path(text)


def _run_dialog(dialog: QFileDialog) -> Path | None:
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    return path
