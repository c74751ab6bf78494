"""An object's own figures, at the top of its form."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from viewfield.gui.theme import Theme, applied_theme
from viewfield.model.summaries.item_figures import ItemFigures
from viewfield.model.wording import isolated

# All in pixels.
_LINE_HEIGHT, _BAR_HEIGHT, _PADDING = 20, 8, 8


class ResultsCard(QWidget):
    """It is painted by hand, because labels that change in a drag have the form laid out again."""

    def __init__(self, ramp: Callable[[Theme], Sequence[QColor]] | None) -> None:
        super().__init__()
        self._ramp, self.figures = ramp, ItemFigures([])

    def show_value(self, figures: ItemFigures) -> None:
        self.figures = figures
        bar = (_BAR_HEIGHT + _PADDING) * bool(figures.shares)
        self.setFixedHeight(_LINE_HEIGHT * len(figures.lines) + bar + _PADDING + 2)
        self.setAccessibleDescription(", ".join(map(" ".join, figures.lines)))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, align, bold = applied_theme(), Qt.AlignmentFlag, QFont(self.font())
        bold.setBold(True)
        line = QRectF(_PADDING, _PADDING / 2, self.width() - 2 * _PADDING, _LINE_HEIGHT)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(theme.field))
            painter.drawRoundedRect(self.rect(), 6, 6)
            painter.setPen(QColor(theme.text))
            for words, value in self.figures.lines:
                painter.setFont(bold)
                painter.drawText(line, align.AlignRight | align.AlignVCenter, value)
                room = int(line.width()) - painter.fontMetrics().horizontalAdvance(value) - _PADDING
                painter.setFont(self.font())
                words = painter.fontMetrics().elidedText(words, Qt.TextElideMode.ElideRight, room)
                painter.drawText(line, align.AlignVCenter, isolated(" ".join(words.split())))
                line.translate(0, _LINE_HEIGHT)
            colours, left = self._ramp(theme) if self._ramp else (), line.left()
            for number, share in enumerate(self.figures.shares if colours else ()):
                part = QRectF(left, line.top() + _PADDING / 2, share * line.width(), _BAR_HEIGHT)
                painter.fillRect(part, colours[min(number, len(colours) - 1)])
                left = part.right()
