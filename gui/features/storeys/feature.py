"""The commands for storeys. While there is only one, all but "Add storey" are hidden."""

from functools import cached_property, partial

from viewfield.gui.editor import Editor
from viewfield.gui.features.storeys.dialog import StoreysDialog
from viewfield.gui.features.storeys.line_up import LineUpTool
from viewfield.gui.features.storeys.switcher import Switcher
from viewfield.gui.workspace.commands import Command, Menu
from viewfield.model import Scene, Storey
from viewfield.model.editing import storeys
from viewfield.model.editing.cameras.devices import whole_devices
from viewfield.model.editing.walls.attachment import with_held_openings
from viewfield.model.evaluation.evaluator import evaluate_unchecked


def install(editor: Editor) -> None:
    building = Building(editor)
    for signal in (editor.document.settled, editor.document.storey_changed):
        signal.connect(building.refresh)
    building.refresh()


class Building:
    def __init__(self, editor: Editor) -> None:
        self._editor, self._document = editor, editor.document
        self._ghost_shown, self._ghost = True, Scene()
        self._for_several: list[str] = []
        self._add_commands()
        self._switcher = Switcher(editor.document, editor.commands.actions)
        editor.add_over_canvas(self._switcher, essential=True)

    def _add_commands(self) -> None:
        def has_storeys() -> bool:
            return self._document.committed.has_storeys

        def go(id_: str, text: str, steps: int, keys: str, icon: str) -> Command:
            return Command(
                id_, text, partial(self.go, steps), keys, icon, partial(self._neighbour, steps)
            )

        def move(id_: str, text: str, steps: int, keys: str) -> Command:
            def can_move() -> object:
                return self._document.selection and self._neighbour(steps)

            return Command(id_, text, partial(self.move_selection, steps), keys, enabled=can_move)

        edit = partial(Command, enabled=has_storeys, in_context_menu=False)
        editing = (
            edit("storey.copy", "Copy this storey", self.copy),
            edit("storey.line_up", "Line up this storey by two points", self.line_up),
            edit("storey.arrange", "Name and arrange storeys…", lambda: self._dialog.exec()),
            move("storey.move_up", "Move to the storey above", 1, "Shift+PgUp"),
            move("storey.move_down", "Move to the storey below", -1, "Shift+PgDown"),
        )
        viewing = (
            go("storey.up", "Go up a storey", 1, "PgUp", "earlier"),
            go("storey.down", "Go down a storey", -1, "PgDown", "later"),
            Command(
                "storey.ghost",
                "Show the storey below",
                self.toggle_ghost,
                enabled=has_storeys,
                checked=lambda: self._ghost_shown,
            ),
        )
        add = Command("storey.add", "Add storey", self.add, in_context_menu=False)
        self._editor.commands.add(Menu.EDIT, 8, add, *editing)
        self._editor.commands.add(Menu.VIEW, 8, *viewing)
        self._for_several = [command.id for command in (*editing, *viewing)]

    @cached_property
    def _dialog(self) -> StoreysDialog:
        return StoreysDialog(self._editor.window, self._document)

    def _neighbour(self, steps: int) -> Storey | None:
        return storeys.neighbour_of(self._document.committed, self._document.storey, steps)

    def refresh(self) -> None:
        scene, commands = self._document.committed, self._editor.commands
        for id_ in self._for_several:
            commands.actions[id_].setVisible(scene.has_storeys)
        commands.refresh()
        self._switcher.refresh()
        ghost = storeys.ghost_of(scene, self._document.storey) if self._ghost_shown else Scene()
        if ghost != self._ghost:
            self._ghost = ghost
            self._editor.canvas.set_look(ghost=evaluate_unchecked(ghost) if ghost.items else None)

    def go(self, steps: int) -> None:
        if storey := self._neighbour(steps):
            self._document.go_to(storey.id)

    def toggle_ghost(self) -> None:
        self._ghost_shown = not self._ghost_shown
        self.refresh()

    def add(self) -> None:
        self._document.attempt("Add storey", storeys.with_storey_added(self._document.committed))

    def copy(self) -> None:
        scene = storeys.with_storey_copied(self._document.committed, self._document.storey)
        self._document.attempt("Copy storey", scene)

    def line_up(self) -> None:
        self._editor.canvas.use(LineUpTool(self._editor.canvas))

    def move_selection(self, steps: int) -> None:
        document, storey = self._document, self._neighbour(steps)
        assert storey
        scene, selection = document.committed, document.selection
        ids = whole_devices(scene, with_held_openings(document.storey_result.site, selection))
        moved = storeys.with_items_moved_to(scene, ids, storey.id)
        if document.attempt(f"Move to {storey.label}", moved):
            document.select(selection)
