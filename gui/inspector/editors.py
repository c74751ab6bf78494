"""A widget for each kind of field. Each shows a value, and hands a new one to `commit`."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import (
    QFocusEvent,
    QKeyEvent,
    QKeySequence,
    QPainter,
    QPaintEvent,
    QPalette,
    QWheelEvent,
)
from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QPlainTextEdit, QSizePolicy, QWidget

from viewfield.gui.inspector import fields
from viewfield.gui.inspector.points import PointTable
from viewfield.gui.inspector.results import ResultsCard
from viewfield.gui.inspector.side_view import SideView
from viewfield.gui.widgets import Interceptor, flag_fault, icon_button, plain_label, push_button
from viewfield.model import SceneError
from viewfield.model.parsing import format_number
from viewfield.model.units import Units

# Takes a function that computes the new value, shows any error, and returns whether it was accepted.
Commit = Callable[[Callable[[], Any]], bool]
Show = Callable[[Any], None]
# Shown in place of a value on which the selected objects differ.
MIXED = object()


class LineEditor(QLineEdit):
    """Edits one line of text, and commits it on Enter or on losing the focus."""

    def __init__(self, empty: str, commit: Commit) -> None:
        super().__init__()
        self._empty, self._commit = empty, commit
        self._shown = ""
        self.setMinimumWidth(40)
        Interceptor(self, self._intercept)
        self.editingFinished.connect(self._finish)

    def to_text(self, value: Any) -> str:
        return str(value)

    def to_value(self, text: str) -> Any:
        return text.strip()

    def repeats_shown(self, text: str) -> bool:
        """Whether the text only says again what is shown, so that the value must stay as it is."""
        return text == self._shown

    def show_value(self, value: Any) -> None:
        self._shown = "" if value is MIXED or value is None else self.to_text(value)
        self.setPlaceholderText("mixed" if value is MIXED else self._empty)
        if self.text() != self._shown:
            self.setText(self._shown)
            self.setCursorPosition(0)
        flag_fault(self, False)

    def _finish(self) -> None:
        text = self.text()
        if text == self._shown:
            return
        if self.repeats_shown(text):
            self.setText(self._shown)
            flag_fault(self, False)
        else:
            flag_fault(self, not self._commit(lambda: self.to_value(text)))

    def _intercept(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and self.text() == self._shown:
            assert isinstance(event, QKeyEvent)
            # With no typing to undo, Undo and Redo mean the scene's.
            if any(
                map(event.matches, (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo))
            ):
                return True
        return False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.setText(self._shown)
            flag_fault(self, False)
        super().keyPressEvent(event)


class NumberEditor(LineEditor):
    """Up and Down step the number by one, or by ten with Shift."""

    def __init__(self, field: fields.Number, units: Units, commit: Commit) -> None:
        super().__init__(field.empty, commit)
        self._field, self._units = field, units
        self._suffix = units.currency if field.money else units.symbol(field.unit)
        self._scale = 100 if field.unit == "%" else 1
        width = self.fontMetrics().horizontalAdvance
        self.setTextMargins(width(field.prefix) + 4 * bool(field.prefix), 0, width(self._suffix), 0)

    def to_text(self, value: float) -> str:
        shown = self._units.shown(value, self._field.unit) * self._scale
        coarse = self._suffix in ("%", "°", "mm", "ft", "px/ft") and not 0 < abs(shown) < 0.1
        return format_number(shown, 2 if coarse else 3)

    def to_value(self, text: str) -> float | None:
        if self._field.empty and not text.strip():
            return None
        number = self._units.parse(text, self._field.unit, whole=self._field.whole)
        if self._scale == 100 and not 0 <= number <= 100:
            raise SceneError(f"expected 0 to 100%, got {number:g}")
        return int(number) if self._field.whole else round(number / self._scale, 12)

    def repeats_shown(self, text: str) -> bool:
        # What is shown is rounded, so taking it as a new value would move the true one.
        try:
            return text == self._shown or self.to_value(text) == self.to_value(self._shown)
        except SceneError:
            return False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = {Qt.Key.Key_Up.value: 1, Qt.Key.Key_Down.value: -1}.get(event.key())
        if step is None or not self._shown:
            super().keyPressEvent(event)
            return
        step *= 10 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
        self._commit(lambda: self.to_value(format_number(float(self._shown) + step)))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        align = Qt.AlignmentFlag
        with QPainter(self) as painter:
            painter.setPen(self.palette().color(QPalette.ColorRole.PlaceholderText))
            inner = self.rect().adjusted(6, 0, -6, 0)
            painter.drawText(inner, align.AlignLeft | align.AlignVCenter, self._field.prefix)
            if self.text():
                painter.drawText(inner, align.AlignRight | align.AlignVCenter, self._suffix)


class MultilineEditor(QPlainTextEdit):
    def __init__(self, empty: str, commit: Commit) -> None:
        super().__init__()
        self._commit = commit
        self.setPlaceholderText(empty)
        self.setTabChangesFocus(True)
        self.setFixedHeight(5 * self.fontMetrics().lineSpacing() + 14)

    def show_value(self, value: Any) -> None:
        if (text := "" if value is MIXED else value) != self.toPlainText():
            self.setPlainText(text)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if self.document().isModified():
            self.document().setModified(False)
            self._commit(self.toPlainText)


class ChoiceEditor(QComboBox):
    def __init__(self, field: fields.Choice, commit: Commit) -> None:
        super().__init__()
        self._values = [value for _, value in field.options]
        self.addItems([words for words, _ in field.options])
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.activated.connect(lambda index: commit(lambda: self._values[index]))

    def show_value(self, value: Any) -> None:
        if isinstance(value, fields.Automatic):
            self.setItemText(self._values.index(None), value.words)
            value = None
        self.setPlaceholderText("mixed" if value is MIXED else "custom")
        self.setCurrentIndex(self._values.index(value) if value in self._values else -1)

    def wheelEvent(self, event: QWheelEvent) -> None:
        # Scrolling the form past a choice must not change it.
        event.ignore()


def editor_for(field: fields.Field, units: Units, commit: Commit) -> tuple[QWidget, Show | None]:
    """Build a field's widget, and the function that shows a value in it (None for a button)."""
    editor: LineEditor | MultilineEditor | ChoiceEditor | PointTable | SideView | ResultsCard
    match field:
        case fields.Number():
            editor = NumberEditor(field, units, commit)
        case fields.Text():
            editor = LineEditor(field.empty, commit)
        case fields.MultilineText():
            editor = MultilineEditor(field.name, commit)
        case fields.Choice():
            editor = ChoiceEditor(field, commit)
        case fields.PointList():
            editor = PointTable(units, commit)
        case fields.CameraSideView():
            editor = SideView(units)
        case fields.Results():
            editor = ResultsCard(field.ramp)
        case fields.Checkbox():
            box = QCheckBox(field.words)
            box.clicked.connect(lambda on: commit(lambda: on))
            return box, lambda value: box.setChecked(value is True)
        case fields.Button(words=words, icon=icon):
            press = partial(commit, lambda: None)
            return icon_button(icon, words, press) if icon else push_button(words, press), None
        case _:
            note = plain_label(role="muted", wrap=True)
            return note, lambda words: note.setText("" if words is MIXED else words)
    return editor, editor.show_value
