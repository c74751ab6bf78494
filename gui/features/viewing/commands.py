"""The View menu. Nothing in it changes the scene."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from viewfield.gui.theme import DARK, LIGHT
from viewfield.gui.workspace.commands import Command, Entry
from viewfield.model.geometry import Box
from viewfield.model.scene import FloorView

if TYPE_CHECKING:
    from viewfield.gui.window import Window

FLOOR_VIEWS: dict[str, FloorView] = {
    "Quality": "quality",
    "Cameras per block": "cameras",
    "Blind spots": "blind",
    "Detection": "detection",
}
view_command: Callable[..., Command] = partial(Command, harmless=True)


def view_entries(window: "Window") -> list[Entry]:
    canvas, document = window.canvas, window.document

    def floor(text: str, key: int) -> Command:
        view = FLOOR_VIEWS[text]
        choose = partial(canvas.set_look, floor=view)
        return view_command(text, choose, str(key), checked=lambda: canvas.look.floor == view)

    def layer(text: str, name: str, keys: str = "") -> Command:
        def shown() -> bool:
            return bool(getattr(canvas.look, name))

        return view_command(
            text, lambda: canvas.set_look(**{name: not shown()}), keys, checked=shown
        )

    def option(text: str, owner: object, name: str, keys: str = "") -> Command:
        def flip() -> None:
            setattr(owner, name, not getattr(owner, name))
            canvas.update()

        return view_command(text, flip, keys, checked=lambda: getattr(owner, name))

    def frame_selection() -> None:
        sightings = document.result.sightings
        boxes = (sightings[i.id].view.box if i.id in sightings else i.box for i in document.shown)
        canvas.fit(Box.union(boxes))

    def dark() -> bool:
        return canvas.look.theme is DARK

    return [
        view_command("Zoom to fit", canvas.fit, "F Ctrl+0", "fit"),
        view_command(
            "Zoom to selection", frame_selection, "Shift+F", enabled=lambda: document.shown
        ),
        view_command("Zoom in", lambda: canvas.zoom(1.4), "Ctrl++ Ctrl+= + ="),
        view_command("Zoom out", lambda: canvas.zoom(1 / 1.4), "Ctrl+- -"),
        None,
        *(floor(text, key) for key, text in enumerate(FLOOR_VIEWS, 1)),
        None,
        layer("Fields of view", "views"),
        layer("Names", "labels"),
        layer("Grid", "grid"),
        option("Probe", canvas, "probing", "P"),
        None,
        option("Snap to grid", canvas.snaps, "grid", "Ctrl+'"),
        option("Snap to vertices", canvas.snaps, "vertices"),
        None,
        view_command(
            "Dark theme", lambda: window.use_theme(LIGHT if dark() else DARK), checked=dark
        ),
    ]
