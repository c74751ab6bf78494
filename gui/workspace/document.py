"""The open scene: its result, its selection and its history. Every edit comes through here."""

from collections.abc import Callable, Iterable
from pathlib import Path
from time import monotonic
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from viewfield.gui.workspace.stand_in import StandIn
from viewfield.model import Result, Scene, SceneError
from viewfield.model.coverage.evaluator import result_of
from viewfield.model.editing.items import check_edit, with_items
from viewfield.model.editing.picking import pickable
from viewfield.model.editing.routes import on_its_route
from viewfield.model.scene import SceneItem
from viewfield.model.scene.rules import check_totals

_PATIENCE_SECONDS = 0.3


class _Abandoned(NamedTuple):
    """An outline that was given up while `scene` was the committed one."""

    scene: Scene
    resume: Callable[[], None]


class Document(QObject):
    """A gesture previews scenes, then commits the last one as a single undo step or drops it."""

    opened = Signal()
    changed = Signal()
    # The scene has changed for good, which a preview is not.
    settled = Signal()
    selection_changed = Signal()
    undo_changed = Signal()
    time_changed = Signal()
    stand_in_changed = Signal()
    # Something other than the gesture in progress is about to change the scene.
    interrupting = Signal()
    refused = Signal(str)
    # The share done of an edit that is slow to evaluate, then None.
    working = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.history = QUndoStack(self)
        self.path: Path | None = None
        self.scene = self.committed = self._saved = Scene()
        self.result = result_of(self.scene)
        self.before_gesture: Result | None = None
        self.selection: tuple[str, ...] = ()
        self.time = 0.0
        self.stand_in: StandIn | None = None
        # The last scene left behind, its time and its result: undo and redo need no work.
        self._left: tuple[Scene, float, Result] | None = None
        # Kept beside the history, where a step for each would wipe out what can be redone.
        self._abandoned: list[_Abandoned] = []
        self.history.indexChanged.connect(self.undo_changed)

    @property
    def modified(self) -> bool:
        return self.committed != self._saved

    @property
    def title(self) -> str:
        return self.path.name if self.path else self.scene.name or "Untitled"

    @property
    def visible(self) -> Result:
        return self.stand_in.result if self.stand_in else self.result

    @property
    def selected(self) -> list[SceneItem]:
        """The selection as the file has it."""
        return self._picked_from(self.committed)

    @property
    def shown(self) -> list[SceneItem]:
        """The selection as the canvas has it: in mid-gesture, and at this instant of any route."""
        return self._picked_from(self.visible.scene)

    @property
    def editable(self) -> list[SceneItem]:
        """Like `shown`, but the scene's own objects even while a stand-in is on show."""
        return self._picked_from(self.result.scene)

    @property
    def movable(self) -> list[SceneItem]:
        return pickable(self.editable)

    def _picked_from(self, scene: Scene) -> list[SceneItem]:
        return [scene.items[id_] for id_ in self.selection if id_ in scene.items]

    def open(
        self,
        scene: Scene,
        path: Path | None = None,
        result: Result | None = None,
        saved: bool = True,
    ) -> None:
        self.interrupt()
        self._abandoned.clear()
        self.history.clear()
        self.select([])
        self.path, self._saved, self.time = path, scene if saved else Scene(), 0.0
        self._settle(scene, result or result_of(scene))
        self._left = None
        self.opened.emit()

    def mark_saved(self, path: Path) -> None:
        self.path, self._saved = path, self.committed
        self.settled.emit()

    def select(self, ids: Iterable[str]) -> None:
        selection = tuple(dict.fromkeys(ids))
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def seek(self, time: float) -> None:
        if time == self.time:
            return
        self.time, self.result = time, result_of(self.scene, self.result, time)
        if self.before_gesture:
            self.before_gesture = result_of(self.committed, self.before_gesture, time)
        self.show_instead(None)
        self.changed.emit()
        self.time_changed.emit()

    def show_instead(self, stand_in: StandIn | None) -> None:
        """Any edit, or a change of time, brings the scene's own result back."""
        if stand_in is not self.stand_in:
            self.stand_in = stand_in
            self.stand_in_changed.emit()

    def interrupt(self) -> None:
        self.interrupting.emit()
        self.drop_preview()

    def keep_abandoned(self, resume: Callable[[], None]) -> None:
        """Let Undo bring back an unfinished outline, by calling `resume`."""
        self._abandoned.append(_Abandoned(self.committed, resume))
        self.undo_changed.emit()

    @property
    def undo_text(self) -> str:
        """What Undo would take back, or nothing."""
        return "Cancel outline" if self._resumable() else self.history.undoText()

    def undo(self) -> None:
        if self._resumable():
            self._abandoned.pop().resume()
            self.undo_changed.emit()
        else:
            self.history.undo()

    def _resumable(self) -> bool:
        return bool(self._abandoned) and self._abandoned[-1].scene is self.committed

    def edit(self, label: str, scene: Scene) -> None:
        """Make an undo step. Raises SceneError, and changes nothing, if the scene is not valid."""
        check_edit(self.committed, scene)
        check_totals(scene)
        self.interrupt()
        self._record(label, scene)

    def adopt(self, label: str, scene: Scene, result: Result) -> None:
        """Make an undo step of a scene that a job has already checked and evaluated."""
        self.interrupt()
        self._left = scene, self.time, result_of(scene, result, self.time)
        self._record(label, scene)

    def attempt(self, label: str, scene: Scene) -> bool:
        """Like `edit`, but a refusal is told to the user."""
        try:
            self.edit(label, scene)
        except SceneError as error:
            self._refuse(label, error)
            return False
        return True

    def put(self, label: str, items: Iterable[SceneItem]) -> bool:
        return self.attempt(label, self._with(items))

    def preview(self, items: Iterable[SceneItem]) -> SceneError | None:
        """Show the committed scene with these objects in it, or say why that cannot be."""
        scene = self._with(items)
        try:
            check_edit(self.committed, scene)
        except SceneError as error:
            return error
        self.before_gesture = self.before_gesture or self.result
        self.scene, self.result = scene, self._evaluate(scene)
        self.show_instead(None)
        self.changed.emit()
        return None

    def commit_preview(self, label: str) -> None:
        try:
            check_totals(self.scene)
        except SceneError as error:
            self._refuse(label, error)
        else:
            self._record(label, self.scene)
        self.drop_preview()

    def drop_preview(self) -> None:
        if self.before_gesture:
            self.scene, self.result, self.before_gesture = self.committed, self.before_gesture, None
            self.select(id_ for id_ in self.selection if id_ in self.scene.items)
            self.changed.emit()

    def _refuse(self, label: str, error: SceneError) -> None:
        self.refused.emit(f"{label}: nothing was changed. {error}.")

    def _with(self, items: Iterable[SceneItem]) -> Scene:
        scene = self.committed
        return with_items(scene, (on_its_route(item, scene, self.time) for item in items))

    def _record(self, label: str, scene: Scene) -> None:
        if scene != self.committed:
            # Evaluated first, so that a failure leaves no step behind.
            self._left = scene, self.time, self._evaluate(scene)
            self.history.push(_Step(self, label, scene))

    def _evaluate(self, scene: Scene) -> Result:
        if scene is self.scene:
            return self.result
        if self._left and self._left[0] is scene and self._left[1] == self.time:
            return self._left[2]
        start = told = monotonic()

        def progress(share: float) -> None:
            nonlocal told
            if monotonic() - told > _PATIENCE_SECONDS:
                self.working.emit(share)
                told = monotonic()

        try:
            return result_of(scene, self.result, self.time, progress)
        finally:
            if told != start:
                self.working.emit(None)

    def _settle(self, scene: Scene, result: Result | None = None) -> None:
        left = self.committed, self.time, self.before_gesture or self.result
        self.result, self._left = result or self._evaluate(scene), left
        self.scene = self.committed = scene
        self.before_gesture = None
        self.show_instead(None)
        self.select(id_ for id_ in self.selection if id_ in scene.items)
        self.changed.emit()
        self.settled.emit()


class _Step(QUndoCommand):
    def __init__(self, document: Document, label: str, after: Scene) -> None:
        super().__init__(label)
        self._settle = document._settle
        self._before, self._after = document.committed, after

    def redo(self) -> None:
        self._settle(self._after)

    def undo(self) -> None:
        self._settle(self._before)
