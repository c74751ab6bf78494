"""Naming, ordering and deleting storeys. Each change is an undo step of its own."""

from collections.abc import Callable

from PySide6.QtWidgets import QDialog, QHBoxLayout, QVBoxLayout, QWidget

from viewfield.gui.inspector.fields import Button, Number, Remark, Row, Text, row
from viewfield.gui.inspector.options import SceneForm
from viewfield.gui.widgets import push_button
from viewfield.gui.workspace.document import Document
from viewfield.model import Scene
from viewfield.model.coverage.jobs import has_jobs
from viewfield.model.editing import storeys
from viewfield.model.units import LENGTH

_ADVICE = "The {} of each storey. Deleting one deletes all that is on it."


class StoreysDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self.setWindowTitle("Storeys")
        self.resize(520, 280)

        def add() -> None:
            document.attempt("Add storey", storeys.with_storey_added(document.committed))

        buttons = QHBoxLayout()
        buttons.setContentsMargins(12, 0, 10, 0)
        buttons.addWidget(push_button("Add storey", add))
        buttons.addStretch()
        buttons.addWidget(push_button("Done", self.accept, "primary"))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 14, 4, 14)
        layout.addWidget(SceneForm("Storeys", document, _rows), 1)
        layout.addLayout(buttons)


def _rows(scene: Scene) -> list[Row]:
    numbers = reversed(range(len(scene.storeys)))
    ceilings = has_jobs(scene)
    advice = _ADVICE.format("name, elevation and ceiling" if ceilings else "name and the elevation")
    return [row("", Remark((), read=lambda _: advice)), *(_row(n, ceilings) for n in numbers)]


def _row(number: int, with_ceiling: bool) -> Row:
    path, title = ("storeys", number), f"storey {number + 1}"

    def swap_with_next(lower: int) -> Callable[[Scene, None], Scene]:
        return lambda scene, _: storeys.with_storey_raised(scene, scene.storeys[lower].id)

    def delete(scene: Scene, _: None) -> Scene:
        return storeys.without_storey(scene, scene.storeys[number].id)

    ceiling = Number((*path, "ceiling"), LENGTH, "usual ceiling", name=f"Ceiling of {title}")
    return row(
        "",
        Text((*path, "name"), "Name", name=f"Name of {title}"),
        Number((*path, "elevation"), LENGTH, name=f"Elevation of {title}"),
        *([ceiling] if with_ceiling else []),
        Button(path, f"Move {title} up", "earlier", write=swap_with_next(number)),
        # The index before the lowest storey's is that of the highest, which stays where it is.
        Button(path, f"Move {title} down", "later", write=swap_with_next(number - 1)),
        Button(path, f"Delete {title}", "delete", write=delete),
    )
