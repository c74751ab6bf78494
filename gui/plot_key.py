"""The key to a chart's lines."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from viewfield.gui.canvas.frame import DASHED, SOLID, pen
from viewfield.gui.canvas.widget import Canvas
from viewfield.gui.theme import Theme, faded
from viewfield.model.charts import Chart

KEY_WIDTH, _LINE_HEIGHT = 170, 16


class PlotKey(QWidget):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self._canvas, self._chart = canvas, Chart("", "", "")
        self.setFixedWidth(KEY_WIDTH)

    def show_chart(self, chart: Chart) -> None:
        self._chart = chart
        self.setVisible(chart.needs_legend)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            paint_key(painter, QRectF(self.rect()), self._chart, self._canvas.look.theme)


def paint_key(painter: QPainter, rect: QRectF, chart: Chart, theme: Theme) -> None:
    font = QFont(painter.font())
    font.setPixelSize(11)
    painter.setFont(font)
    entries = [
        (s.name, pen(theme.series_colour(s.colour), 2, DASHED if s.dashed else SOLID))
        for s in chart.series
        if s.name
    ]
    if chart.shaded:
        entries.insert(0, (chart.shaded_name, pen(faded(theme.bad, 0.2), 10)))
    max_entries = max(int(rect.height() - 6) // _LINE_HEIGHT, 2)
    if len(entries) > max_entries:
        entries[max_entries - 1 :] = [
            (f"and {len(entries) - max_entries + 1} more", pen(faded(theme.text, 0)))
        ]
    for number, (name, line) in enumerate(entries):
        left = rect.topLeft() + QPointF(2, 12 + number * _LINE_HEIGHT)
        painter.setPen(line)
        painter.drawLine(left, left + QPointF(16, 0))
        painter.setPen(QColor(theme.text))
        width = int(rect.width()) - 28
        text = painter.fontMetrics().elidedText(
            " ".join(name.split()), Qt.TextElideMode.ElideRight, width
        )
        painter.drawText(left + QPointF(22, 4), text)
