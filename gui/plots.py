"""pyqtgraph plots in the editor's colours. Importing this is slow, so do it only when needed."""

import html
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QHBoxLayout, QWidget

from viewfield.gui.canvas.frame import DASHED, SOLID
from viewfield.gui.canvas.widget import Canvas
from viewfield.gui.plot_key import PlotKey
from viewfield.gui.theme import faded
from viewfield.model.charts import Chart, Series


class _View(pg.PlotWidget):  # type: ignore[misc]
    pointed = Signal(float)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton:
            spot: QPointF = self.mapToScene(event.position().toPoint())
            self.pointed.emit(self.getViewBox().mapSceneToView(spot).x())


class Plot(QWidget):
    """Shows a Chart with its key beside it. Pressing or dragging in it emits the x there."""

    def __init__(self, canvas: Canvas, name: str) -> None:
        super().__init__()
        self._canvas, self._theme = canvas, canvas.look.theme
        self.chart = Chart("", "", "")
        self.view, self._key = _View(enableMenu=False), PlotKey(canvas)
        self.pointed = self.view.pointed
        self.view.setMouseEnabled(False, False)
        self.view.hideButtons()
        # Only once: called again, it scales the ticks to the range of the chart shown before.
        for side in ("bottom", "left"):
            self.view.getAxis(side).enableAutoSIPrefix(False)
        self.view.getPlotItem().setContentsMargins(4, 6, 8, 0)
        self.view.setMinimumHeight(90)
        self._cursor = pg.InfiniteLine()
        self._cursor.hide()
        self.setAccessibleName(name)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.view, 1)
        layout.addWidget(self._key)
        canvas.look_changed.connect(self._follow_theme)
        self.show_chart(self.chart)

    def _follow_theme(self) -> None:
        if self._theme is not self._canvas.look.theme:
            self._theme = self._canvas.look.theme
            self.show_chart(self.chart)

    def show_cursor(self, x: float) -> None:
        self._cursor.setValue(x)
        self._cursor.show()

    def show_chart(self, chart: Chart) -> None:
        self.chart, view, theme = chart, self.view, self._theme
        view.clear()
        view.setBackground(theme.panel)
        for side, title in (("bottom", chart.x_title), ("left", chart.y_title)):
            axis = view.getAxis(side)
            axis.setZValue(-1000)
            axis.setPen(theme.line)
            axis.setTextPen(theme.muted)
            axis.setStyle(maxTickLevel=1)
            axis.setLabel(html.escape(title), color=theme.muted)
        # Names along the axis say enough, and the plot needs the height.
        view.getAxis("bottom").showLabel(not chart.x_names)
        own_ticks = chart.x_names or chart.log_x
        view.getAxis("bottom").setTicks([list(chart.x_ticks)] if own_ticks else None)
        view.getAxis("left").setTicks([list(chart.y_ticks)])
        view.showGrid(y=True, alpha=0.5)
        for period in chart.shaded:
            shade = pg.LinearRegionItem(period, brush=faded(theme.bad, 0.13), movable=False)
            for edge in shade.lines:
                edge.hide()
            view.addItem(shade, ignoreBounds=True)
        for series in chart.series:
            for item in self._items(series):
                view.addItem(item)
        self._cursor.setPen(pg.mkPen(theme.text))
        view.addItem(self._cursor, ignoreBounds=True)
        view.setXRange(*chart.x_range, padding=0.035)
        view.setYRange(*chart.y_range, padding=0.15 if chart.counts else 0.09)
        self._key.show_chart(chart)

    def _items(self, series: Series) -> Sequence[Any]:
        colour = self._theme.series_colour(series.colour)
        x, y = np.asarray(series.x, float), self.chart.drawn_y(series)
        line = pg.mkPen(
            colour, width=1 if series.dashed else 2, style=DASHED if series.dashed else SOLID
        )
        items = []
        if self.chart.x_names and not series.joined:
            items.append(
                pg.BarGraphItem(
                    x=x, height=y, width=0.5, brush=faded(colour, 0.3), pen=faded(colour, 0)
                )
            )
        if series.spread is not None:
            low, high = (np.asarray(edge, float) for edge in series.spread)
            if series.joined:
                edges = (pg.PlotCurveItem(x, edge) for edge in (low, high))
                items.append(pg.FillBetweenItem(*edges, brush=faded(colour, 0.16)))
            else:
                items.append(pg.ErrorBarItem(x=x, y=y, top=high - y, bottom=y - low, pen=line))
        if series.joined:
            items.append(pg.PlotCurveItem(x, y, pen=line, antialias=True, connect="finite"))
        if series.marked:
            items.append(pg.ScatterPlotItem(x, y, size=7, brush=colour, pen=None, antialias=True))
        return items
