"""The Edit menu."""

from functools import partial
from typing import Any

from PySide6.QtGui import QGuiApplication

from viewfield.gui.editor import Editor
from viewfield.gui.inspector.job_rows import AREA_JOBS, choose_job, job_of
from viewfield.gui.widgets import menu_text
from viewfield.gui.workspace.commands import Command, Menu, Submenu
from viewfield.model import Area, Camera, Circle, Rectangle, Scene, SceneError, Target, replace
from viewfield.model.editing import outlines, picking, snapping
from viewfield.model.editing.arranging import copying
from viewfield.model.editing.cameras.devices import whole_devices
from viewfield.model.editing.jobs import AreaJob
from viewfield.model.editing.walls.attachment import with_held_openings
from viewfield.model.formats.scene_file import FORMAT, dumps, loads
from viewfield.model.geometry import Box
from viewfield.model.scene import items
from viewfield.model.scene.motion import scene_at


def install(editor: Editor) -> None:
    editing, document = Editing(editor), editor.document
    editing.add_commands()
    document.announced.connect(partial(editor.notice.tell, lasting=True))
    for signal in (document.settled, document.undo_changed, editor.canvas.open_outline_changed):
        signal.connect(editing.name_undo_steps)


class Editing:
    def __init__(self, editor: Editor) -> None:
        self.editor, self.document, self.canvas = editor, editor.document, editor.canvas
        # Where the context menu was opened, until the pointer is back on the plan.
        self._menu_point: complex | None = None
        self.canvas.menu_requested.connect(lambda _: self._note_pointer(for_menu=True))
        self.canvas.pointer_moved.connect(lambda: self._note_pointer(for_menu=False))

    def _note_pointer(self, for_menu: bool) -> None:
        if pointer := self.canvas.pointer:
            self._menu_point = pointer.point if for_menu else None

    def add_commands(self) -> None:
        add, history = self.editor.commands.add, self.document.history
        history_command = partial(
            Command, while_presenting=True, in_tool_strip=True, in_context_menu=False
        )
        on_selection = partial(Command, enabled=lambda: self.document.selection)
        on_targets = partial(Command, enabled=lambda: self._selected(Target))
        hide = partial(self._toggle, "hidden", "Hide", "Show")
        lock = partial(self._toggle, "locked", "Lock", "Unlock")
        switch = partial(self._toggle, "enabled", "Switch on", "Switch off", Camera)
        add(
            Menu.EDIT,
            0,
            history_command(
                "edit.undo", "Undo", self.undo, "Ctrl+Z", "undo", self._can_undo, keeps_outline=True
            ),
            history_command(
                "edit.redo",
                "Redo",
                self.document.redo,
                "Ctrl+Shift+Z Ctrl+Y",
                "redo",
                history.canRedo,
            ),
        )
        add(
            Menu.EDIT,
            1,
            on_selection("edit.cut", "Cut", self.cut, "Ctrl+X"),
            on_selection("edit.copy", "Copy", self.copy, "Ctrl+C"),
            Command("edit.paste", "Paste", self.paste, "Ctrl+V", in_context_menu=self._suits_paste),
            on_selection("edit.duplicate", "Duplicate", self.duplicate, "Ctrl+D"),
            on_selection("edit.delete", "Delete", self.delete, "Del Backspace", "delete"),
            Command(
                "edit.select_all",
                "Select all",
                self.select_all,
                "Ctrl+A",
                in_context_menu=lambda: not self.document.selection and self.document.storey_items,
            ),
        )
        add(
            Menu.EDIT,
            2,
            on_selection(
                "edit.rename",
                "Rename",
                self.editor.objects.rename_current,
                "F2",
                in_context_menu=self._has_one_name,
            ),
            on_selection("edit.hide", "Hide or show", hide, "H"),
            on_selection("edit.lock", "Lock or unlock", lock, "L"),
        )
        add(
            Menu.EDIT,
            3,
            Command(
                "camera.switch",
                "Switch camera on or off",
                switch,
                "E",
                enabled=lambda: self._selected(Camera),
                while_presenting=True,
            ),
            on_targets(
                "target.enclose_circle", "Enclose target in a circle", partial(self.enclose, Circle)
            ),
            on_targets(
                "target.enclose_rectangle",
                "Enclose target in a rectangle",
                partial(self.enclose, Rectangle),
            ),
        )

        add(Menu.EDIT, 3, Submenu("Area's job", self._job_commands, lambda: self._selected(Area)))

    def _job_commands(self) -> list[Command]:
        def is_chosen(job: AreaJob) -> bool:
            return all(job_of(self.document, area) == job for area in self._selected(Area))

        return [
            Command(
                f"area.job.{number}",
                title,
                partial(choose_job, self.document, job),
                checked=partial(is_chosen, job),
            )
            for number, (title, job) in enumerate(AREA_JOBS)
        ]

    def name_undo_steps(self) -> None:
        """Say in the menu which step Undo and Redo would take."""
        undo_step = "Last point" if self.canvas.tool.has_open_outline else self.document.undo_text
        for id_, step in (
            ("edit.undo", undo_step),
            ("edit.redo", self.document.history.redoText()),
        ):
            verb = self.editor.commands.table[id_].text
            text = menu_text(f"{verb} {step[:1].lower()}{step[1:]}")
            self.editor.commands.actions[id_].setText(text)

    def _can_undo(self) -> bool:
        return self.canvas.tool.has_open_outline or bool(self.document.undo_text)

    def undo(self) -> None:
        if self.canvas.tool.has_open_outline:
            self.canvas.tool.undo()
            self.canvas.refresh()
        else:
            self.document.undo()

    def _selected(self, kind: type) -> list[Any]:
        return [item for item in self.document.editable if isinstance(item, kind)]

    def _suits_paste(self) -> bool:
        return not self.document.selection and FORMAT in QGuiApplication.clipboard().text()[:200]

    def _has_one_name(self) -> bool:
        """Whether the selection is one object, or lies in one group."""
        return len({item.group or (item.id,) for item in self.document.selected}) == 1

    def copy(self) -> None:
        """Copy the selection as a scene, so it can go to another window or into a text editor."""
        QGuiApplication.clipboard().setText(dumps(self._selection_as_scene()))

    def cut(self) -> None:
        self.copy()
        self.delete()

    def paste(self) -> None:
        try:
            source = loads(QGuiApplication.clipboard().text())
        except SceneError:
            self.editor.notice.tell("The clipboard holds no Viewfield objects.")
            return
        if source.items:
            extent = Box.union(item.box for item in scene_at(source, 0).items.values())
            pointer, viewport = self.canvas.pointer, self.canvas.viewport
            place = pointer.point if pointer else viewport.box.centre
            offset = (place if self._menu_point is None else self._menu_point) - extent.centre
            self._add_copies(
                "Paste", source, snapping.snap_to_grid(offset, self.canvas.grid_step / 10)
            )

    def duplicate(self) -> None:
        step = self.canvas.grid_step
        self._add_copies("Duplicate", self._selection_as_scene(), complex(step, -step))

    def _selection_as_scene(self) -> Scene:
        document = self.document
        return copying.copied_part(
            document.committed, document.storey_result.site, document.selection
        )

    def _add_copies(self, label: str, source: Scene, offset: complex) -> None:
        copies = copying.copies_of_part(source, self.document.committed, offset)
        if self.document.put(label, copies):
            self.document.select(item.id for item in copies)

    def delete(self) -> None:
        ids = [item.id for item in self.document.selected if not item.locked]
        held = with_held_openings(self.document.storey_result.site, ids)
        ids = [id_ for id_ in held if not self.document.committed.items[id_].locked]
        ids = whole_devices(self.document.committed, ids)
        self.document.attempt("Delete", items.without_items(self.document.committed, ids))
        if self.document.selection:
            self.editor.notice.tell("Locked objects are not deleted. Unlock them first (L).")

    def select_all(self) -> None:
        self.document.select(item.id for item in picking.pickable(self.document.storey_items))

    def _toggle(self, key: str, on_label: str, off_label: str, kind: type = object) -> None:
        chosen = self._selected(kind)
        on = not all(getattr(item, key) for item in chosen)
        self.document.put(on_label if on else off_label, [replace(i, **{key: on}) for i in chosen])

    def enclose(self, kind: type[Circle] | type[Rectangle]) -> None:
        self.document.put(
            "Enclose", [outlines.with_enclosing_outline(t, kind) for t in self._selected(Target)]
        )
