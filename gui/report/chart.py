"""A chart of lines on any painter."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter, QPolygonF

from viewfield.gui.canvas.frame import DASHED, SOLID, pen
from viewfield.gui.plot_key import KEY_WIDTH, paint_key
from viewfield.gui.report.lettering import SMALL
from viewfield.gui.theme import LIGHT, faded
from viewfield.model.charts import Chart


def paint_chart(painter: QPainter, rect: QRectF, chart: Chart) -> None:
    plot = rect.adjusted(
        max(SMALL.width(t) for _, t in chart.y_ticks) + 8, 24, -KEY_WIDTH - 14, -34
    )

    def spot(x: float, y: float) -> QPointF:
        return QPointF(
            float(np.interp(x, chart.x_range, (plot.left(), plot.right()))),
            float(np.interp(y, chart.y_range, (plot.bottom(), plot.top()))),
        )

    low, high = chart.y_range
    for start, end in chart.shaded:
        painter.fillRect(QRectF(spot(start, high), spot(end, low)), faded(LIGHT.bad, 0.12))
    for y, text in chart.y_ticks:
        left, right = (spot(x, y) for x in chart.x_range)
        painter.setPen(pen(LIGHT.line, 0.7))
        painter.drawLine(left, right)
        SMALL.write(painter, left.x() - 6, left.y() - SMALL.leading / 2, text, 1)
    for x, text in chart.x_ticks:
        foot = spot(x, low)
        painter.setPen(pen(LIGHT.muted, 0.7))
        painter.drawLine(QLineF(foot, foot + QPointF(0, 4)))
        SMALL.write(painter, foot.x(), foot.y() + 4, text, 0.5)
    SMALL.write(painter, rect.left(), rect.top(), chart.y_title)
    SMALL.write(painter, plot.center().x(), rect.bottom() - SMALL.leading, chart.x_title, 0.5)
    for series in chart.series:
        points = np.column_stack([series.x, series.y])
        colour = LIGHT.series_colour(series.colour)
        painter.setPen(pen(colour, 1.6, DASHED if series.dashed else SOLID))
        painter.drawPolyline(QPolygonF([spot(x, y) for x, y in points if np.isfinite(y)]))
    paint_key(painter, rect.adjusted(rect.width() - KEY_WIDTH, 12, 0, 0), chart, LIGHT)
