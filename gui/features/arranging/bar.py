"""The bar on which a row of cameras is adjusted before it is added."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QComboBox

from viewfield.gui.canvas.widget import Canvas
from viewfield.gui.features.arranging.tools import SpacingTool
from viewfield.gui.inspector.editors import NumberEditor
from viewfield.gui.inspector.fields import Number
from viewfield.gui.panels.floating import ToolSettings
from viewfield.gui.widgets import icon_button, plain_label, push_button, sentence
from viewfield.model import SceneError
from viewfield.model.units import METRIC


class SpacingBar(ToolSettings):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self._canvas = canvas
        self._count = NumberEditor(Number(("count",), whole=True), METRIC, self._set_count)
        self._count.setAccessibleName("Number of cameras")
        self._count.setFixedWidth(48)
        self._count.returnPressed.connect(canvas.setFocus)
        self._aim = QComboBox()
        self._aim.setAccessibleName("Way they look")
        self._aim.addItems(["Looking out", "Looking along"])
        self._aim.activated.connect(lambda index: self._set(along=bool(index)))
        self._one_edge = QCheckBox("One edge")
        self._one_edge.clicked.connect(lambda on: self._set(one_edge=on))
        self._step = plain_label(role="muted")
        self._add = push_button("Add", lambda: self._do(SpacingTool.finish), "primary")
        self.add(self._count, "Cameras")
        self.add(icon_button("later", "Fewer", lambda: self._do(lambda t: t.add_to_count(-1))))
        self.add(icon_button("earlier", "More", lambda: self._do(lambda t: t.add_to_count(1))))
        for control in (self._aim, self._one_edge, self._step, self._add):
            self.add(control)
        self.add(icon_button("close", "Cancel", lambda: self._do(SpacingTool.escape)))
        canvas.tool_changed.connect(self.show_row)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        # The Enter that ends a number must not reach the plan, where it would add the row.
        event.setAccepted(event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter))

    def show_row(self) -> None:
        tool = self._canvas.tool
        self.setVisible(isinstance(tool, SpacingTool))
        if not isinstance(tool, SpacingTool):
            return
        self._count.show_value(tool.options["count"])
        self._aim.setCurrentIndex(tool.options["along"])
        self._one_edge.setChecked(tool.options["one_edge"])
        for control in (self._aim, self._one_edge):
            control.setHidden(tool.is_circle)
        self._step.setText(f"every {tool.units.length(tool.laid.step, 1)}" if tool.laid else "")
        self._add.setEnabled(tool.chosen)

    def _do(self, act: Callable[[SpacingTool], None]) -> None:
        # The keys go back to the plan, where Enter adds the row.
        self._canvas.setFocus()
        if isinstance(self._canvas.tool, SpacingTool):
            act(self._canvas.tool)

    def _set(self, **options: Any) -> None:
        self._do(lambda tool: tool.set(**options))

    def _set_count(self, read: Callable[[], int]) -> bool:
        try:
            count = read()
        except SceneError as error:
            self._canvas.document.refused.emit(sentence(str(error)))
            return False
        if isinstance(self._canvas.tool, SpacingTool):
            self._canvas.tool.set(count=count)
        return True
