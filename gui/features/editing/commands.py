"""The Edit menu."""

from typing import TYPE_CHECKING, Any

from PySide6.QtGui import QGuiApplication

from viewfield.gui.workspace.commands import Command, Entry
from viewfield.model import Camera, Circle, Rectangle, Scene, SceneError, Target, replace
from viewfield.model.editing import items, levels, outlines, picking, snapping
from viewfield.model.formats.scene_file import dumps, loads
from viewfield.model.geometry import Box
from viewfield.model.scene.motion import scene_at

if TYPE_CHECKING:
    from viewfield.gui.window import Window


class Editing:
    def __init__(self, window: "Window") -> None:
        self.window, self.document, self.canvas = window, window.document, window.canvas

    def entries(self) -> list[Entry]:
        history = self.document.history
        return [
            Command("Undo", self.undo, "Ctrl+Z", "undo", self._can_undo, keeps_outline=True),
            Command("Redo", history.redo, "Ctrl+Shift+Z Ctrl+Y", "redo", history.canRedo),
            None,
            Command("Cut", self.cut, "Ctrl+X", enabled=self._any),
            Command("Copy", self.copy, "Ctrl+C", enabled=self._any),
            Command("Paste", self.paste, "Ctrl+V"),
            Command("Duplicate", self.duplicate, "Ctrl+D", enabled=self._any),
            Command("Delete", self.delete, "Del Backspace", "delete", self._any),
            Command("Select all", self.select_all, "Ctrl+A"),
            None,
            Command("Rename", self.window.objects.rename_current, "F2", enabled=self._any),
            Command(
                "Hide or show",
                lambda: self._toggle("hidden", "Hide", "Show"),
                "H",
                enabled=self._any,
            ),
            Command(
                "Lock or unlock",
                lambda: self._toggle("locked", "Lock", "Unlock"),
                "L",
                enabled=self._any,
            ),
            None,
            Command("Camera models…", self.choose_model, "Ctrl+M"),
            Command("Switch camera on or off", self.switch, "E", enabled=lambda: self._of(Camera)),
            Command(
                "Enclose target in a circle",
                lambda: self.enclose(Circle),
                enabled=lambda: self._of(Target),
            ),
            Command(
                "Enclose target in a rectangle",
                lambda: self.enclose(Rectangle),
                enabled=lambda: self._of(Target),
            ),
        ]

    def _can_undo(self) -> bool:
        return self.canvas.tool.drawing or bool(self.document.undo_text)

    def undo(self) -> None:
        if self.canvas.tool.drawing:
            self.canvas.tool.undo()
            self.canvas.refresh()
        else:
            self.document.undo()

    def _any(self) -> bool:
        return bool(self.document.selection)

    def _of(self, kind: type) -> list[Any]:
        return [item for item in self.document.editable if isinstance(item, kind)]

    def copy(self) -> None:
        """The clipboard holds a scene, so it can go to another window or into a text editor."""
        QGuiApplication.clipboard().setText(dumps(self._selection_as_scene()))

    def cut(self) -> None:
        self.copy()
        self.delete()

    def paste(self) -> None:
        try:
            source = loads(QGuiApplication.clipboard().text())
        except SceneError:
            self.window.notice.tell("The clipboard holds no Viewfield objects.")
            return
        if source.items:
            extent = Box.union(item.box for item in scene_at(source, 0).items.values())
            pointer, viewport = self.canvas.pointer, self.canvas.viewport
            offset = (pointer.point if pointer else viewport.box.centre) - extent.centre
            self._add_copies("Paste", source, snapping.on_grid(offset, viewport.grid_step / 10))

    def duplicate(self) -> None:
        step = self.canvas.viewport.grid_step
        self._add_copies("Duplicate", self._selection_as_scene(), complex(step, -step))

    def _selection_as_scene(self) -> Scene:
        return items.only(self.document.committed, self.document.selection)

    def _add_copies(self, label: str, source: Scene, offset: complex) -> None:
        scene = self.document.committed
        source = levels.with_quality(source, scene.settings.quality)
        copies = items.copies(scene, source.items.values(), offset)
        if self.document.put(label, copies):
            self.document.select(item.id for item in copies)

    def delete(self) -> None:
        ids = [item.id for item in self.document.selected if not item.locked]
        self.document.attempt("Delete", items.without(self.document.committed, ids))
        if self.document.selection:
            self.window.notice.tell("Locked objects are not deleted. Unlock them first (L).")

    def select_all(self) -> None:
        self.document.select(
            item.id for item in picking.pickable(self.document.scene.items.values())
        )

    def _toggle(self, key: str, on_label: str, off_label: str, kind: type = object) -> None:
        chosen = self._of(kind)
        on = not all(getattr(item, key) for item in chosen)
        self.document.put(on_label if on else off_label, [replace(i, **{key: on}) for i in chosen])

    def choose_model(self) -> None:
        from viewfield.gui.features.camera_models.command import choose_model

        choose_model(self.window)

    def switch(self) -> None:
        self._toggle("enabled", "Switch on", "Switch off", Camera)

    def enclose(self, kind: type[Circle] | type[Rectangle]) -> None:
        self.document.put("Enclose", [outlines.enclosed(t, kind) for t in self._of(Target)])
