"""Saved views: taking one, going to one, and the tab that lists them."""

from typing import TYPE_CHECKING, Any

from viewfield.gui.inspector.fields import Button, Field, Note, Row, Text, removing, row
from viewfield.gui.inspector.options import SceneForm
from viewfield.model import SavedView, Scene, replace
from viewfield.model.editing.items import with_value
from viewfield.model.geometry import Box, tidy

if TYPE_CHECKING:
    from viewfield.gui.window import Window


def current_view(window: "Window", caption: str = "") -> SavedView:
    left, bottom, right, top = (round(side, 3) for side in window.canvas.framed)
    floor, time = window.canvas.look.floor, tidy(window.document.time)
    return SavedView(caption=caption, frame=(left, bottom, right, top), floor=floor, time=time)


def save_view(window: "Window") -> None:
    scene = window.document.committed
    if window.document.attempt(
        "Save view", replace(scene, views=(*scene.views, current_view(window)))
    ):
        window.notice.tell(
            f"Saved as view {len(scene.views) + 1}. Caption it under Present > Views."
        )


def go_to(window: "Window", view: SavedView) -> None:
    window.playback.pause()
    window.playback.seek(view.time)
    window.canvas.set_look(floor=view.floor)
    window.canvas.fit(Box(*view.frame))


def _earlier(scene: Scene, number: int) -> Scene:
    views = list(scene.views)
    views.insert(max(number - 1, 0), views.pop(number))
    return replace(scene, views=tuple(views))


class ViewsTab(SceneForm):
    def __init__(self, window: "Window") -> None:
        self._window = window
        super().__init__("Views", window.document, self._rows_of)
        self.setViewportMargins(0, 8, 0, 0)

    def _view_row(self, number: int) -> Row:
        at, title = ("views", number), f"view {number + 1}"

        def retake(scene: Scene, _: None) -> Scene:
            return with_value(scene, at, current_view(self._window, scene.views[number].caption))

        return row(
            title.capitalize(),
            Text((*at, "caption"), "Caption", name=f"Caption of {title}"),
            Button(at, f"Go to {title}", "shown", command="go"),
            Button(at, f"Replace {title} by what is on show", "fit", write=retake),
            Button(at, f"Move {title} earlier", "earlier", write=lambda s, _: _earlier(s, number)),
            removing(at, f"Remove {title}"),
        )

    def _rows_of(self, scene: Scene) -> list[Row]:
        advice = (
            "A view keeps the framing, the colouring and the time. Arrow keys step through them."
        )
        return [
            row("", Note((), read=lambda _: advice)),
            *map(self._view_row, range(len(scene.views))),
            row(
                "",
                Button((), "Save this view", command="save"),
                Button((), "Present (F5)", command="present"),
            ),
        ]

    def apply(self, name: str, field: Field, value: Any) -> None:
        window = self._window
        match field.command if isinstance(field, Button) else "":
            case "go":
                go_to(window, field.get(window.document.committed))
            case "save":
                save_view(window)
                window.notice.hide()
            case "present":
                window.presentation.toggle()
            case _:
                super().apply(name, field, value)
