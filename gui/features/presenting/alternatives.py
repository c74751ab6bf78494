"""The tab that keeps alternative layouts, and compares two."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QVBoxLayout, QWidget

from viewfield.gui.inspector.fields import Button, Row, Text, row
from viewfield.gui.inspector.options import SceneForm
from viewfield.gui.panels.progress import TaskProgress
from viewfield.gui.panels.tables import TableView
from viewfield.gui.widgets import plain_label, push_button
from viewfield.gui.workspace.live_value import LiveValue
from viewfield.gui.workspace.stand_in import StandIn
from viewfield.gui.workspace.workspace import Workspace
from viewfield.model import Result, Scene
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.progress import Progress, part_of
from viewfield.model.scene import layouts
from viewfield.model.summaries.comparison import side_by_side

# In pixels. Without it, a long name would set the least width of the whole window.
_MIN_CHOICE_WIDTH = 70


def _layout_row(name: str, used: bool) -> Row:
    return row(
        "",
        Text(
            (name,),
            read=lambda _: name,
            write=lambda s, new: layouts.with_layout_renamed(s, name, new),
            name="Layout name",
        ),
        Button(
            (name,),
            "In use" if used else "Use",
            write=lambda s, _: layouts.with_active_layout(s, name),
            name=f"Use {name}",
        ),
        Button(
            (name,), f"Remove {name}", "delete", write=lambda s, _: layouts.without_layout(s, name)
        ),
    )


def _rows(scene: Scene) -> list[Row]:
    used = layouts.layout_name(scene)
    add = Button(
        (), "Add a copy of the one in use", write=lambda s, _: layouts.with_layout_copied(s)
    )
    return [
        *(_layout_row(layout.name, layout.name == used) for layout in layouts.layouts(scene)),
        row("", add),
    ]


class AlternativesTab(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._document = workspace.document
        self._comparison = LiveValue(self, workspace.document, self._work)
        self._stand_in: StandIn | None = None
        self._names: list[str] = []
        self.table = TableView("Layouts compared")
        self._advice = plain_label(
            "Keep several camera layouts for this site, such as Budget and Full, and compare them.",
            wrap=True,
        )
        self._choices = QComboBox(), QComboBox()
        self._map_button = push_button("Show gains and losses", self._toggle_map)
        self._comparison_bar = QWidget()
        top, right = QHBoxLayout(self._comparison_bar), QVBoxLayout()
        top.setContentsMargins(0, 0, 0, 0)
        for choice, word in zip(self._choices, ("From", "To"), strict=True):
            choice.setAccessibleName(f"{word} layout")
            choice.setMinimumWidth(_MIN_CHOICE_WIDTH)
            choice.activated.connect(self._comparison.restart)
            top.addWidget(plain_label(word, "muted"))
            top.addWidget(choice, 1)
        top.addWidget(self._map_button)
        right.setContentsMargins(8, 0, 8, 0)
        for widget in (self._advice, self._comparison_bar, self.table):
            right.addWidget(widget, widget is self.table)
        # Beside the choices it would squeeze them at every edit, and widen a small window.
        right.addWidget(TaskProgress(self._comparison.task), 0, Qt.AlignmentFlag.AlignLeft)
        SceneForm("Layouts", workspace.document, _rows).beside(right, self)
        self._comparison.changed.connect(self._show)
        self._document.settled.connect(self._list_layouts)
        self._document.time_changed.connect(self._comparison.restart)
        self._document.stand_in_changed.connect(self._update_map_button)

    def _list_layouts(self) -> None:
        names = [layout.name for layout in layouts.layouts(self._document.committed)]
        if names != self._names:
            self._names = names
            for choice, index in zip(self._choices, (0, len(names) - 1), strict=True):
                choice.clear()
                choice.addItems(names)
                choice.setCurrentIndex(index)
        self._advice.setVisible(len(names) < 2)
        self._comparison_bar.setVisible(len(names) > 1)

    def _work(self) -> Callable[[Progress], list[tuple[str, Result]]] | None:
        if not self.isVisible() or len(self._names) < 2:
            return None
        document, names = self._document, [choice.currentText() for choice in self._choices]
        evaluate = partial(evaluate_unchecked, previous=document.result, time=document.time)
        scenes = [layouts.with_active_layout(document.committed, name) for name in names]
        return lambda progress: [
            (names[n], evaluate(scenes[n], progress=part_of(progress, n, 2))) for n in range(2)
        ]

    def _show(self) -> None:
        results = self._comparison.value
        self._map_button.setEnabled(bool(results))
        self.table.show_table(
            side_by_side(dict(results))
            if results
            else self.table.table._replace(rows=[], columns=())
        )
        if results and self._showing_map():
            self._show_map()

    def _showing_map(self) -> bool:
        return self._stand_in is not None and self._document.stand_in is self._stand_in

    def _show_map(self) -> None:
        (first, before), (second, after) = self._comparison.value
        self._stand_in = StandIn(after, f"{second}, against {first}", before)
        self._document.show_instead(self._stand_in)

    def _toggle_map(self) -> None:
        if self._showing_map():
            self._document.show_instead(None)
        elif self._comparison.up_to_date:
            self._show_map()

    def _update_map_button(self) -> None:
        self._map_button.setText(f"{'Hide' if self._showing_map() else 'Show'} gains and losses")

    def showEvent(self, event: QShowEvent) -> None:
        self._list_layouts()
        self._comparison.restart()

    def hideEvent(self, event: QHideEvent) -> None:
        if self._showing_map():
            self._document.show_instead(None)
