"""The inspector: a form for the selection, or for the scene."""

from collections.abc import Hashable
from typing import Any

from PySide6.QtCore import Signal

from viewfield.gui.inspector.fields import (
    Button,
    Checkbox,
    Field,
    ItemForms,
    Row,
    Text,
    heading,
    row,
)
from viewfield.gui.inspector.options import FormArea
from viewfield.gui.inspector.scene_rows import scene_rows
from viewfield.gui.workspace.document import Document
from viewfield.model import Result, SceneError
from viewfield.model.editing.cameras.devices import with_other_heads
from viewfield.model.scene import SceneItem
from viewfield.model.scene.items import with_id, with_items
from viewfield.model.wording import counted


class Inspector(FormArea):
    commanded = Signal(str)

    def __init__(self, document: Document, forms: ItemForms) -> None:
        super().__init__("Inspector")
        self._document, self._forms = document, forms
        self._ids: tuple[str, ...] = ()
        self._layout_keys: list[Hashable] = []
        self._shown: Result | None = None
        document.changed.connect(self._refresh)
        document.selection_changed.connect(self._refresh)
        document.holders_changed.connect(self._rebuild)
        self._refresh()

    def _rebuild(self) -> None:
        self._shown = None
        self._refresh()

    def _refresh(self) -> None:
        scene, result = self._document.scene, self._document.result
        items = [scene.items[id_] for id_ in self._document.selection if id_ in scene.items]
        ids = tuple(item.id for item in items)
        if result is self._shown and ids == self._ids:
            return
        # Building rows is slow, and most gestures leave them as they are.
        layout_keys, before = list(map(self._layout_key, items)), self._layout_keys
        self._layout_keys = layout_keys
        if (
            self._form
            and (ids, layout_keys) == (self._ids, before)
            and self._document.before_gesture
        ):
            form = self._form
        else:
            rows = self._rows(items) if items else [row("Scene"), *scene_rows(scene)]
            form = self.form_for(rows, scene.units, keep_scroll=ids == self._ids)
        self._ids, self._shown = ids, None if self._document.before_gesture else result
        form.show_values(items or [scene])

    def focus_on(self, key: str) -> None:
        """Give the keyboard to the field that edits this attribute of the selection."""
        if self._form:
            self._form.focus_on((key,))

    def _rows(self, items: list[SceneItem]) -> list[Row]:
        """The rows for a selection. Several objects get only the rows that they all have."""
        first, single = items[0], len(items) == 1
        kinds = {item.kind for item in items}
        title = (
            first.kind.capitalize()
            if single
            else counted(len(items), first.kind if len(kinds) == 1 else "object")
        )
        examples = {self._layout_key(item): item for item in items}.values()
        own, *others = (
            self._forms[item.kind].rows(item, self._document, single) for item in examples
        )
        shared = [candidate for candidate in own if all(candidate in rows for rows in others)]
        results = self._forms[first.kind].results if single else None
        return [
            row(title),
            *([row("", results(self._document))] if results else []),
            *([row("Name", Text(("name",), first.id))] if single else []),
            *shared,
            heading("In the list", not any(i.group or i.hidden or i.locked for i in items)),
            *(
                [row("Id", Text(("id",)), tip="Its key in files and on the command line.")]
                if single
                else []
            ),
            row("Group", Text(("group",), "none")),
            row(
                "",
                Checkbox(("hidden",), "Hidden"),
                Checkbox(("locked",), "Locked"),
                tip="Neither changes any figure.",
            ),
        ]

    def _layout_key(self, item: SceneItem) -> Hashable:
        return item.kind, self._forms[item.kind].layout_key(item)

    def apply(self, name: str, field: Field, value: Any) -> None:
        document, label = self._document, f"Change {name.lower()}"
        scene = document.committed
        items = [scene.items[id_] for id_ in self._ids if id_ in scene.items]
        if isinstance(field, Button) and field.command:
            self.commanded.emit(field.command)
        elif items and list(map(self._layout_key, items)) != self._layout_keys:
            # The rows are those of a preview, such as a route that the scene does not have yet.
            raise SceneError("finish what you are drawing first, or press Esc")
        elif field.run:
            field.run(value)
        elif not self._ids:
            document.edit(label, field.set(scene, value))
        elif not items:
            # What is on show is only a gesture's preview, and has no place in the scene yet.
            return
        elif field.path == ("id",):
            document.edit(label, with_id(scene, items[0], value))
            document.select([value])
        else:
            edited = with_other_heads(scene, (field.set(item, value) for item in items))
            document.edit(label, with_items(scene, edited))
        self._rebuild()
