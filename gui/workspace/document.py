"""The open scene: its result, its selection and its history. Every edit comes through here."""

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from viewfield.gui.workspace.colour_numbers import ColourNumbers
from viewfield.gui.workspace.stand_in import StandIn
from viewfield.gui.workspace.waiting import CancelledError, Waiting
from viewfield.model import Result, Scene, SceneError
from viewfield.model.building.mounts import Holder
from viewfield.model.editing.cameras.cabling import with_runs_carried
from viewfield.model.editing.cameras.devices import with_other_heads
from viewfield.model.editing.checking import check_edit
from viewfield.model.editing.picking import pickable
from viewfield.model.editing.routes import with_stored_route
from viewfield.model.editing.storeys import placed_on, with_new_items_on
from viewfield.model.editing.walls.attachment import with_openings_carried
from viewfield.model.editing.walls.openings import check_doors_clear
from viewfield.model.evaluation.evaluator import evaluate_unchecked, with_walks_found
from viewfield.model.formats.files import Stamp
from viewfield.model.progress import Progress
from viewfield.model.scene import SceneItem
from viewfield.model.scene.items import with_items
from viewfield.model.scene.rules import check_totals

# How long the display server is left to show a frame. With few cores, the panels would hold it up.
_TO_SCREEN_MS = 2
# How long the clock must stand still before the walks to guarded areas are found again.
_REST_MS = 200
_EVALUATING = "Working out what the cameras see"


class _Evaluation(NamedTuple):
    scene: Scene
    time: float
    result: Result


class _AbandonedOutline(NamedTuple):
    """An outline that was given up while `scene` was the committed one."""

    scene: Scene
    resume: Callable[[], None]


class Document(QObject):
    """The open scene, with its result, selection and undo history.

    `committed` is the scene after the last undo step. `scene` is the same, except during a
    gesture, which previews scenes and then commits the last as one undo step or drops it.
    `result` belongs to `scene` at `time`, in seconds. `before_gesture` is the committed scene's
    result while a preview is shown, and otherwise None. While a gesture or the clock is moving,
    `result` keeps the last walks to guarded areas that were found, since they are slow to find.

    Those are all of the whole building. `storey` is the id of the one being worked on, which the
    selection is always on and which receives whatever is added.

    A scene is evaluated before anything here changes. If that is slow, `waiting` keeps the window
    alive, and the user may cancel, which refuses the edit.
    """

    opened = Signal()
    changed = Signal()
    # A gesture shows another scene. `changed` follows once the plan has been painted.
    previewed = Signal()
    # The scene has changed for good, which a preview is not.
    settled = Signal()
    selection_changed = Signal()
    undo_changed = Signal()
    time_changed = Signal()
    storey_changed = Signal()
    stand_in_changed = Signal()
    holders_changed = Signal()
    # Something other than the gesture in progress is about to change the scene.
    interrupting = Signal()
    refused = Signal(str)
    # Something that an edit did or assumed, beyond what was asked.
    announced = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.history = QUndoStack(self)
        self.waiting = Waiting(self)
        self.path: Path | None = None
        # Of the file as it was when the scene was read from it, or last written to it.
        self.stamp: Stamp | None = None
        self.scene = self.committed = self._saved = Scene()
        self.result = evaluate_unchecked(self.scene)
        self.before_gesture: Result | None = None
        self.selection: tuple[str, ...] = ()
        self.time = 0.0
        self.storey = ""
        self.stand_in: StandIn | None = None
        self.camera_colours = ColourNumbers()
        # What holds each camera, by its id. It follows an edit a moment later.
        self.holders: dict[str, Holder] = {}
        # The scene just left or about to be entered, so that undo and redo need no evaluation.
        self._cached: _Evaluation | None = None
        # Kept beside the history, where a step for each would wipe out what can be redone.
        self._abandoned_outlines: list[_AbandonedOutline] = []
        self._after_frame = QTimer(self, singleShot=True, interval=0)
        self._after_frame.timeout.connect(self._await_screen)
        self._on_screen = QTimer(self, singleShot=True, interval=_TO_SCREEN_MS)
        self._on_screen.timeout.connect(self.changed)
        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._rest.timeout.connect(self._renew_walks)
        self.history.indexChanged.connect(self.undo_changed)

    @property
    def modified(self) -> bool:
        return self.committed != self._saved

    @property
    def title(self) -> str:
        return self.path.name if self.path else self.scene.name or "Untitled"

    @property
    def visible_building(self) -> Result:
        """The result on show, over all storeys: the stand-in's, if there is one."""
        return self.stand_in.result if self.stand_in else self.result

    @property
    def visible(self) -> Result:
        """The result on the canvas: the current storey of `visible_building`."""
        return self.visible_building.on(self.storey)

    @property
    def storey_result(self) -> Result:
        """The current storey of `result`."""
        return self.result.on(self.storey)

    @property
    def storey_items(self) -> list[SceneItem]:
        """The committed scene's objects on the current storey."""
        scene = self.committed
        return [item for item in scene.items.values() if scene.storey_of(item) == self.storey]

    @property
    def selected(self) -> list[SceneItem]:
        """The selected objects as the committed scene has them."""
        return self._selection_in(self.committed)

    @property
    def shown(self) -> list[SceneItem]:
        """The selected objects as the canvas shows them: in mid-gesture, and along any route."""
        return self._selection_in(self.visible.scene)

    @property
    def editable(self) -> list[SceneItem]:
        """Like `shown`, but the scene's own objects even while a stand-in is on show."""
        return self._selection_in(self.result.scene)

    @property
    def movable(self) -> list[SceneItem]:
        """The objects of `editable` that are neither hidden nor locked."""
        return pickable(self.editable)

    def _selection_in(self, scene: Scene) -> list[SceneItem]:
        return [scene.items[id_] for id_ in self.selection if id_ in scene.items]

    def open(
        self,
        scene: Scene,
        path: Path | None = None,
        result: Result | None = None,
        saved: bool = True,
        stamp: Stamp | None = None,
    ) -> None:
        """Replace the scene and clear the history. Unless `saved`, it counts as modified."""
        self.interrupt()
        self._abandoned_outlines.clear()
        self.history.clear()
        self.select([])
        self.camera_colours.forget()
        self.camera_colours.learn(scene)
        self.path, self.stamp = path, stamp
        self._saved, self.time = scene if saved else Scene(), 0.0
        self._commit(scene, scene.first_storey, result or evaluate_unchecked(scene))
        self._cached = None
        self.opened.emit()

    def mark_saved(self, path: Path, stamp: Stamp | None) -> None:
        self.path, self.stamp, self._saved = path, stamp, self.committed
        self.settled.emit()

    def select(self, ids: Iterable[str]) -> None:
        """Select objects. If none is on the current storey, go to that of the first."""
        scene = self.scene
        selection = tuple(id_ for id_ in dict.fromkeys(ids) if id_ in scene.items)
        if scene.has_storeys:
            storeys = {i: scene.storey_of(scene.items[i]) for i in selection}
            if storeys and self.storey not in storeys.values():
                self.go_to(next(iter(storeys.values())))
            selection = tuple(i for i in selection if storeys[i] == self.storey)
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def go_to(self, storey: str) -> None:
        """Make the storey with this id the current one."""
        if storey != self.storey and storey in self.result.storeys:
            self.interrupt()
            self.storey = storey
            self.select([])
            self.storey_changed.emit()
            self.changed.emit()

    def seek(self, time: float) -> None:
        """Move to a time, in seconds."""
        if time == self.time or self.waiting.active:
            return
        result = evaluate_unchecked(self.scene, self.result, time)
        self.time, self.result = time, result.with_walks_of(self.result)
        self._rest.start()
        if self.before_gesture:
            self.before_gesture = evaluate_unchecked(self.committed, self.before_gesture, time)
        self.show_instead(None)
        self.changed.emit()
        self.time_changed.emit()

    def _renew_walks(self) -> None:
        if self.before_gesture or self.waiting.active:
            self._rest.start()
        elif not self.result.walks_are_current:
            self.result = evaluate_unchecked(self.scene, self.result, self.time)
            self.changed.emit()
            self.time_changed.emit()

    def show_instead(self, stand_in: StandIn | None) -> None:
        """Show a stand-in, or None for the scene's own result. An edit or a seek removes it."""
        if stand_in is not self.stand_in:
            self.stand_in = stand_in
            self.stand_in_changed.emit()

    def interrupt(self) -> None:
        """Cancel any gesture in progress."""
        self.interrupting.emit()
        self.drop_preview()

    def keep_abandoned(self, resume: Callable[[], None]) -> None:
        """Let Undo bring back an unfinished outline, by calling `resume`."""
        self._abandoned_outlines.append(_AbandonedOutline(self.committed, resume))
        self.undo_changed.emit()

    @property
    def undo_text(self) -> str:
        """What Undo would take back, or nothing."""
        return "Cancel outline" if self._can_resume_outline() else self.history.undoText()

    def undo(self) -> None:
        if self._can_resume_outline():
            self._abandoned_outlines.pop().resume()
            self.undo_changed.emit()
        elif self.history.canUndo() and self._prepare("Undo", self._step(-1).before):
            self.history.undo()

    def redo(self) -> None:
        if self.history.canRedo() and self._prepare("Redo", self._step(0).after):
            self.history.redo()

    def _step(self, offset: int) -> "_UndoStep":
        step = self.history.command(self.history.index() + offset)
        assert isinstance(step, _UndoStep)
        return step

    def _prepare(self, label: str, scene: Scene) -> bool:
        """Evaluate a scene before the history moves to it. Return False if that is cancelled."""
        try:
            self._cached = _Evaluation(scene, self.time, self._evaluate(scene))
        except CancelledError as error:
            self._refuse(label, error)
            return False
        return True

    def _can_resume_outline(self) -> bool:
        return (
            bool(self._abandoned_outlines) and self._abandoned_outlines[-1].scene is self.committed
        )

    def edit(self, label: str, scene: Scene, carry: bool = True) -> None:
        """Make an undo step. Raises SceneError, and changes nothing, if the scene is not valid.

        Openings and cables follow their walls and switches. An edit that has placed them itself
        turns `carry` off.
        """
        scene = self._checked(with_new_items_on(self.storey, self.committed, scene), carry)
        check_totals(scene)
        self.interrupt()
        self._push_undo_step(label, scene)

    def adopt(self, label: str, scene: Scene, result: Result) -> None:
        """Make an undo step of a scene that a task has already checked and evaluated."""
        self.interrupt()
        scene = with_new_items_on(self.storey, self.committed, scene)
        self._cached = _Evaluation(scene, self.time, evaluate_unchecked(scene, result, self.time))
        self._push_undo_step(label, scene)

    def attempt(self, label: str, scene: Scene, carry: bool = True) -> bool:
        """Like `edit`, but tell the user of a refusal. Return whether it was accepted."""
        try:
            self.edit(label, scene, carry)
        except SceneError as error:
            self._refuse(label, error)
            return False
        return True

    def put(self, label: str, items: Iterable[SceneItem]) -> bool:
        """Add or replace these objects as one undo step. Return whether it was accepted."""
        return self.attempt(label, self._committed_with(items))

    def preview(self, items: Iterable[SceneItem]) -> SceneError | None:
        """Show the committed scene with these objects in it, or say why that cannot be."""
        return self.preview_scene(self._committed_with(items))

    def preview_scene(self, scene: Scene) -> SceneError | None:
        """Show an edit of the committed scene, or say why that cannot be."""
        try:
            scene = self._checked(scene)
            work = partial(evaluate_unchecked, scene, self.result, self.time)
            result = self.waiting.run(_EVALUATING, work).with_walks_of(self.result)
        except SceneError as error:
            return error
        self.before_gesture = self.before_gesture or self.result
        self.scene, self.result = scene, result
        self.show_instead(None)
        self.previewed.emit()
        self._after_frame.start()
        return None

    def _await_screen(self) -> None:
        if not self._on_screen.isActive():
            self._on_screen.start()

    def commit_preview(self, label: str) -> None:
        """End a gesture by making its last preview one undo step."""
        try:
            check_totals(self.scene)
        except SceneError as error:
            self._refuse(label, error)
        else:
            self._push_undo_step(label, self.scene)
        self.drop_preview()

    def drop_preview(self) -> None:
        if self.before_gesture:
            self.scene, self.result, self.before_gesture = self.committed, self.before_gesture, None
            self.select(self.selection)
            self.changed.emit()

    def _refuse(self, label: str, error: SceneError) -> None:
        if isinstance(error, CancelledError):
            self.announced.emit(f"{label}: cancelled, and nothing was changed.")
        else:
            self.refused.emit(f"{label}: nothing was changed. {error}.")

    def _checked(self, scene: Scene, carry: bool = True) -> Scene:
        """An edited scene, with its openings and cables carried along. Raises SceneError if invalid."""
        check_edit(self.committed, scene)
        if not carry:
            return scene
        before = (self.before_gesture or self.result).on(self.storey)
        carried = with_runs_carried(self.committed, with_openings_carried(before.site, scene))
        if carried is not scene:
            check_edit(scene, carried)
        check_doors_clear(self.committed, carried)
        return carried

    def _committed_with(self, items: Iterable[SceneItem]) -> Scene:
        scene = self.committed
        stored = (with_stored_route(item, scene, self.time) for item in items)
        placed = (placed_on(self.storey, item, scene) for item in stored)
        return with_items(scene, with_other_heads(scene, placed))

    def _push_undo_step(self, label: str, scene: Scene) -> None:
        if scene != self.committed:
            # Evaluated first, so that a failure leaves no step behind.
            self._cached = _Evaluation(scene, self.time, self._evaluate(scene))
            self.history.push(_UndoStep(self, label, scene))

    def _evaluate(self, scene: Scene) -> Result:
        if scene is self.scene and self.result.walks_are_current:
            return self.result
        if self._cached and self._cached.scene is scene and self._cached.time == self.time:
            return self._cached.result

        def work(progress: Progress) -> Result:
            result = evaluate_unchecked(scene, self.result, self.time, progress)
            return with_walks_found(result, progress)

        return self.waiting.run(_EVALUATING, work)

    def _commit(self, scene: Scene, storey: str, result: Result | None = None) -> None:
        previous = _Evaluation(self.committed, self.time, self.before_gesture or self.result)
        self.result = result or self._evaluate(scene)
        self._cached = previous if previous.result.walks_are_current else None
        self.scene = self.committed = scene
        self.before_gesture = None
        left, self.storey = (
            self.storey,
            storey if storey in self.result.storeys else scene.first_storey,
        )
        self.show_instead(None)
        here = self.storey_result.scene.items
        self.select(id_ for id_ in self.selection if id_ in here)
        if self.storey != left:
            self.storey_changed.emit()
        self.changed.emit()
        self.settled.emit()


class _UndoStep(QUndoCommand):
    def __init__(self, document: Document, label: str, after: Scene) -> None:
        super().__init__(label)
        self._commit = document._commit
        self.before, self.after = document.committed, after
        self._storey = document.storey
        # An edit that adds storeys goes to the first of them. One that makes a plain scene into a
        # building also lists the storey that was there all along.
        known = {storey.id for storey in self.before.storeys or after.storeys[:1]}
        self._storey_after = next((s.id for s in after.storeys if s.id not in known), self._storey)

    def redo(self) -> None:
        self._commit(self.after, self._storey_after)

    def undo(self) -> None:
        self._commit(self.before, self._storey)
