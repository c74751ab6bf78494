"""The View menu. Nothing in it changes the scene."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt

from viewfield.gui.canvas.frame import Look
from viewfield.gui.canvas.legend import ALL_ROWS, LEGEND_ROOM
from viewfield.gui.canvas.widget import Canvas
from viewfield.gui.editor import Editor
from viewfield.gui.panels.floating import ButtonBar
from viewfield.gui.panels.overview import OverviewPanel
from viewfield.gui.theme import DARK, LIGHT
from viewfield.gui.workspace.commands import Command, Menu
from viewfield.model.geometry import Box
from viewfield.model.scene import FloorView

_FLOOR_VIEWS: dict[FloorView, str] = {
    "quality": "Quality",
    "cameras": "Cameras per block",
    "blind": "Blind spots",
    "detection": "Detection",
    "best_camera": "By camera",
}
_ZOOM_STEP = 1.4
_command = partial(Command, keeps_gesture=True)


def install(editor: Editor) -> None:
    _add_zoom_commands(editor)
    _add_floor_views(editor)
    _add_switches(editor)
    _unfold_legend_on_hover(editor)


def _add_zoom_commands(editor: Editor) -> None:
    canvas, document = editor.canvas, editor.document

    def in_front() -> Canvas | OverviewPanel:
        return canvas if editor.overview.isHidden() else editor.overview

    def zoom_to_selection() -> None:
        editor.overview.leave()
        sightings = document.result.sightings
        boxes = (sightings[i.id].view.box if i.id in sightings else i.box for i in document.shown)
        canvas.fit(Box.union(boxes))

    editor.commands.add(
        Menu.VIEW,
        0,
        _command(
            "zoom.fit",
            "Zoom to fit",
            lambda: in_front().fit(),
            "F Ctrl+0",
            "fit",
            while_presenting=True,
            in_tool_strip=True,
        ),
        _command(
            "zoom.selection",
            "Zoom to selection",
            zoom_to_selection,
            "Shift+F",
            enabled=lambda: document.shown,
        ),
        _command("zoom.in", "Zoom in", lambda: in_front().zoom(_ZOOM_STEP), "Ctrl++ Ctrl+= + ="),
        _command("zoom.out", "Zoom out", lambda: in_front().zoom(1 / _ZOOM_STEP), "Ctrl+- -"),
    )


def _add_floor_views(editor: Editor) -> None:
    """Offer the ways to colour the floor, in the menu and in a bar over the canvas."""
    canvas, document = editor.canvas, editor.document
    bar = ButtonBar(Qt.ToolButtonStyle.ToolButtonTextOnly)

    def command(view: FloorView, key: int) -> Command:
        return _command(
            f"floor.{view}",
            _FLOOR_VIEWS[view],
            partial(canvas.set_look, floor=view),
            str(key),
            checked=lambda: canvas.look.floor == view,
            while_presenting=True,
        )

    def refresh_bar() -> None:
        scene, stand_in = document.scene, document.stand_in
        comparing = canvas.look.for_stand_in(stand_in).against
        views = [view for view in _FLOOR_VIEWS if view != "detection" or scene.entrances]
        bar.offer([editor.commands.actions[f"floor.{view}"] for view in views])
        bar.setVisible(bool(scene.areas) and not comparing)

    editor.commands.add(
        Menu.VIEW, 1, *(command(view, key) for key, view in enumerate(_FLOOR_VIEWS, 1))
    )
    editor.add_over_canvas(bar)
    document.settled.connect(refresh_bar)
    document.stand_in_changed.connect(refresh_bar)
    refresh_bar()


def _unfold_legend_on_hover(editor: Editor) -> None:
    """Show the keys that the legend has no room for, while the pointer is over it."""
    canvas = editor.canvas

    def follow_pointer() -> None:
        top = canvas.height() - LEGEND_ROOM * canvas.look.enlarged
        over = canvas.pointer is not None and canvas.pointer.spot.y() > top
        rows = ALL_ROWS if over else Look.legend_rows
        if rows != canvas.look.legend_rows and not canvas.tool.busy:
            canvas.set_look(legend_rows=rows)

    canvas.pointer_moved.connect(follow_pointer)


def _add_switches(editor: Editor) -> None:
    canvas, add = editor.canvas, editor.commands.add

    def layer(name: str, text: str) -> Command:
        """Make the command that switches a flag of the canvas's look."""

        def shown() -> bool:
            return bool(getattr(canvas.look, name))

        return _command(
            f"show.{name}", text, lambda: canvas.set_look(**{name: not shown()}), checked=shown
        )

    def option(id_: str, text: str, owner: object, name: str, keys: str = "") -> Command:
        """Make the command that switches the attribute `name` of `owner`."""

        def toggle() -> None:
            setattr(owner, name, not getattr(owner, name))
            canvas.update()

        return _command(id_, text, toggle, keys, checked=lambda: getattr(owner, name))

    def is_dark() -> bool:
        return canvas.look.theme is DARK

    def toggle_theme() -> None:
        editor.use_theme(LIGHT if is_dark() else DARK)

    probe = option("show.probe", "Probe", canvas, "probing", "P")
    add(
        Menu.VIEW,
        2,
        layer("views", "Fields of view"),
        replace(layer("outlines", "Outline every view"), keys="Shift+V", while_presenting=True),
        layer("labels", "Names"),
        layer("grid", "Grid"),
        replace(probe, while_presenting=True),
    )
    add(
        Menu.VIEW,
        3,
        option("snap.grid", "Snap to grid", canvas.snaps, "grid", "Ctrl+'"),
        option("snap.vertices", "Snap to vertices", canvas.snaps, "vertices"),
        option("snap.guides", "Snap to guides", canvas.snaps, "guides"),
    )
    add(Menu.VIEW, 4, _command("theme.dark", "Dark theme", toggle_theme, checked=is_dark))
