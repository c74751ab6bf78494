"""Saved views: taking one, going to one, and the tab that lists them."""

from typing import Any

from viewfield.gui.editor import Editor
from viewfield.gui.inspector.fields import Button, Field, Remark, Row, Text, remove_button, row
from viewfield.gui.inspector.options import SceneForm
from viewfield.model import SavedView, Scene, replace
from viewfield.model.geometry import Box, round_off
from viewfield.model.rendering.orbit import Orbit
from viewfield.model.scene.items import with_value


def current_view(editor: Editor, caption: str = "") -> SavedView:
    orbit = editor.overview.orbit
    framed = orbit.frame if orbit else editor.canvas.framed
    angles = (round(orbit.azimuth, 1), round(orbit.elevation, 1)) if orbit else None
    left, bottom, right, top = (round(side, 3) for side in framed)
    floor, time = editor.canvas.look.floor, round_off(editor.document.time)
    storey = editor.document.storey if editor.document.committed.has_storeys else ""
    frame = left, bottom, right, top
    return SavedView(
        caption=caption, frame=frame, floor=floor, time=time, storey=storey, orbit=angles
    )


def save_view(editor: Editor) -> None:
    scene = editor.document.committed
    if editor.document.attempt(
        "Save view", replace(scene, views=(*scene.views, current_view(editor)))
    ):
        editor.notice.tell(
            f"Saved as view {len(scene.views) + 1}. Caption it under Present > Views."
        )


def go_to(editor: Editor, view: SavedView) -> None:
    editor.playback.pause()
    editor.playback.seek(view.time)
    editor.document.go_to(view.storey or editor.document.committed.first_storey)
    editor.canvas.set_look(floor=view.floor)
    editor.canvas.fit(Box(*view.frame))
    editor.overview.show_from(Orbit.framing(Box(*view.frame), *view.orbit) if view.orbit else None)


def _with_view_moved_earlier(scene: Scene, number: int) -> Scene:
    views = list(scene.views)
    views.insert(max(number - 1, 0), views.pop(number))
    return replace(scene, views=tuple(views))


class ViewsTab(SceneForm):
    def __init__(self, editor: Editor) -> None:
        self._editor = editor
        super().__init__("Views", editor.document, self._rows_of)
        self.setViewportMargins(0, 8, 0, 0)

    def _view_row(self, number: int) -> Row:
        path, title = ("views", number), f"view {number + 1}"

        def replace_view(scene: Scene, _: None) -> Scene:
            return with_value(scene, path, current_view(self._editor, scene.views[number].caption))

        return row(
            title.capitalize(),
            Text((*path, "caption"), "Caption", name=f"Caption of {title}"),
            Button(path, f"Go to {title}", "shown", command="go"),
            Button(path, f"Replace {title} by what is on show", "fit", write=replace_view),
            Button(
                path,
                f"Move {title} earlier",
                "earlier",
                write=lambda s, _: _with_view_moved_earlier(s, number),
            ),
            remove_button(path, f"Remove {title}"),
        )

    def _rows_of(self, scene: Scene) -> list[Row]:
        advice = (
            "A view keeps the framing, the colouring and the time. Arrow keys step through them."
        )
        return [
            row("", Remark((), read=lambda _: advice)),
            *map(self._view_row, range(len(scene.views))),
            row(
                "",
                Button((), "Save this view", command="save"),
                Button((), "Present (F5)", command="present"),
            ),
        ]

    def apply(self, name: str, field: Field, value: Any) -> None:
        editor = self._editor
        match field.command if isinstance(field, Button) else "":
            case "go":
                go_to(editor, field.get(editor.document.committed))
            case "save":
                save_view(editor)
                editor.notice.hide()
            case "present":
                editor.commands.trigger("present.toggle")
            case _:
                super().apply(name, field, value)
