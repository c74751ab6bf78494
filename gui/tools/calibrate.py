"""Scaling an underlay by two of its points and the length between them."""

from collections.abc import Callable

from PySide6.QtCore import QPoint, QRectF, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLineEdit

from viewfield.gui.canvas.frame import Frame
from viewfield.gui.canvas.interaction import Pointer
from viewfield.gui.canvas.overlay import paint_draft_line
from viewfield.gui.canvas.widget import Canvas
from viewfield.gui.tools.measure import MeasureTool
from viewfield.gui.widgets import flag_fault, plain_label, push_button
from viewfield.model import SceneError, Underlay
from viewfield.model.editing import underlays
from viewfield.model.editing.storeys import plans_scaled_with
from viewfield.model.scene.index import smallest_containing
from viewfield.model.scene.items import with_items
from viewfield.model.units import LENGTH

# Plans give their dimensions in millimetres with no unit, so a bare number this large may be either.
_DOUBTFUL_METRES = 1000


class _LengthPrompt(QFrame):
    def __init__(
        self, canvas: Canvas, apply: Callable[[float], None], cancel: Callable[[], None]
    ) -> None:
        super().__init__(canvas)
        self._apply, self._cancel = apply, cancel
        self._units = canvas.document.scene.units
        self.setObjectName("floating")
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self._label = plain_label("True length")
        example = "4.2 m, 4200 mm" if self._units.lengths == "m" else "12.5 ft, 4 m"
        self.editor = QLineEdit(placeholderText=example)
        self.editor.setAccessibleName("True length")
        self.editor.setFixedWidth(130)
        layout = QHBoxLayout(self)
        for widget in (self._label, self.editor, push_button("Scale", self._submit, "primary")):
            layout.addWidget(widget)

    def _submit(self) -> None:
        text = self.editor.text().strip()
        try:
            length = self._units.parse(text, LENGTH)
            if self._units.lengths == "m" and length >= _DOUBTFUL_METRES and text[-1].isdigit():
                self._ask_again("Add mm or m")
            else:
                self._apply(length)
        except SceneError:
            self._ask_again("A length above 0")

    def _ask_again(self, advice: str) -> None:
        self._label.setText(advice)
        flag_fault(self.editor, True)
        self.adjustSize()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._submit()
        elif event.key() == Qt.Key.Key_Escape:
            self._cancel()


class CalibrateTool(MeasureTool):
    _prompt: _LengthPrompt | None = None

    def reset(self) -> None:
        super().reset()
        if self._prompt:
            self.canvas.setFocus()
            self._prompt.hide()
            self._prompt.deleteLater()
        self._prompt = None

    @property
    def hint(self) -> str:
        if self._prompt:
            return "Type the true length between the two points, and press Enter."
        return (
            "Calibrate: click two points of the plan whose distance you know. Zoom in to be exact."
        )

    def snap(self, pointer: Pointer, *_: object, **__: object) -> complex:
        return pointer.point

    def press(self, pointer: Pointer) -> None:
        if not self.busy:
            self.reset()
        super().press(pointer)

    def _underlay_at(self, point: complex) -> Underlay | None:
        selected = [item for item in self.document.selected if isinstance(item, Underlay)]
        shown = [underlay for underlay in self.site.scene.underlays if not underlay.hidden]
        return smallest_containing(selected, point) or smallest_containing(shown, point)

    def finish(self, start: complex, end: complex) -> None:
        underlay = self._underlay_at(start)
        if underlay is None:
            self.reset()
            self.document.refused.emit("Calibrating needs two points on an imported plan.")
            return

        def apply(length: float) -> None:
            plans = underlay, *plans_scaled_with(self.document.committed, underlay)
            scaled, *pages = (underlays.calibrated(plan, start, end, length) for plan in plans)
            self.document.edit("Calibrate", with_items(self.document.committed, [scaled, *pages]))
            self.canvas.fit(scaled.shape.box)
            self.canvas.tool_done.emit()
            self.canvas.calibrated.emit(scaled)

        self._prompt = prompt = _LengthPrompt(self.canvas, apply, self.cancel)
        prompt.adjustSize()
        spot = self.canvas.viewport.to_screen(end).toPoint() + QPoint(14, 14)
        room = QRectF(self.canvas.rect()).adjusted(0, 0, -prompt.width() - 60, -prompt.height() - 8)
        prompt.move(min(spot.x(), int(room.right())), min(spot.y(), int(room.bottom())))
        prompt.show()
        prompt.editor.setFocus()

    def paint(self, frame: Frame) -> None:
        if self.ends:
            paint_draft_line(frame, self.ends, frame.theme.accent)
