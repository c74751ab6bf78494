"""A chart of lines on any painter."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter, QPolygonF

from viewfield.gui.canvas.frame import DASHED, SOLID, pen
from viewfield.gui.plot_key import KEY_WIDTH, paint_key
from viewfield.gui.report.text_styles import SMALL
from viewfield.gui.theme import LIGHT, faded
from viewfield.model.charts import Chart


def paint_chart(painter: QPainter, rect: QRectF, chart: Chart) -> None:
    plot = rect.adjusted(
        max(SMALL.width(label) for _, label in chart.y_ticks) + 8, 24, -KEY_WIDTH - 14, -34
    )

    def to_screen(x: float, y: float) -> QPointF:
        return QPointF(
            float(np.interp(x, chart.x_range, (plot.left(), plot.right()))),
            float(np.interp(y, chart.y_range, (plot.bottom(), plot.top()))),
        )

    low, high = chart.y_range
    for start, end in chart.shaded:
        painter.fillRect(
            QRectF(to_screen(start, high), to_screen(end, low)), faded(LIGHT.bad, 0.12)
        )
    for y, text in chart.y_ticks:
        left, right = (to_screen(x, y) for x in chart.x_range)
        painter.setPen(pen(LIGHT.line, 0.7))
        painter.drawLine(left, right)
        SMALL.write(painter, left.x() - 6, left.y() - SMALL.leading / 2, text, 1)
    for x, text in chart.x_ticks:
        tick = to_screen(x, low)
        painter.setPen(pen(LIGHT.muted, 0.7))
        painter.drawLine(QLineF(tick, tick + QPointF(0, 4)))
        SMALL.write(painter, tick.x(), tick.y() + 4, text, 0.5)
    SMALL.write(painter, rect.left(), rect.top(), chart.y_title)
    SMALL.write(painter, plot.center().x(), rect.bottom() - SMALL.leading, chart.x_title, 0.5)
    for series in chart.series:
        points = np.column_stack([series.x, chart.drawn_y(series)])
        colour = LIGHT.series_colour(series.colour)
        painter.setPen(pen(colour, 1.6, DASHED if series.dashed else SOLID))
        painter.drawPolyline(QPolygonF([to_screen(x, y) for x, y in points if np.isfinite(y)]))
    paint_key(painter, rect.adjusted(rect.width() - KEY_WIDTH, 12, 0, 0), chart, LIGHT)
