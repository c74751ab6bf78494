"""A moment of the simulation: where undetected people are expected, and the people themselves."""

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from viewfield.gui.canvas.frame import DASHED, DOTTED, Frame, pen
from viewfield.gui.canvas.layers.floor import Swatch
from viewfield.gui.canvas.paths import polylines
from viewfield.gui.theme import Theme, faded, mixed

# Pairs of expected people in a cell and opacity. They are fixed, so that a colour means the same
# all through a run.
_HEAT_BANDS = ((0.01, 0.2), (0.03, 0.4), (0.1, 0.65), (0.3, 0.9))


def crowd_keys(theme: Theme) -> list[tuple[str, list[Swatch]]]:
    """The legend's titles and swatches for a simulation."""
    people = [Swatch("not yet", QColor(theme.unseen)), Swatch("detected", QColor(theme.good))]
    heat = [
        Swatch(f"≥{threshold:g}", mixed(theme.panel, theme.marked, opacity))
        for threshold, opacity in _HEAT_BANDS
    ]
    return [("People", people), ("Expected undetected", heat)]


def paint_walks(frame: Frame) -> None:
    """Paint the walks that bend round something, and in red the flows that have no way through."""
    for walk in frame.look.walks:
        if walk.start.id not in frame.result.scene.items:
            continue  # It is on another storey.
        if walk.fault:
            frame.stroke(
                polylines([np.array([walk.start.point, walk.end.point])]),
                frame.theme.bad,
                2.5,
                DASHED,
            )
        elif len(walk.points) > 2:
            frame.stroke(polylines([walk.points]), frame.theme.muted, 1.5, DOTTED)


def paint_crowd(frame: Frame) -> None:
    crowd, theme, painter, viewport = frame.look.crowd, frame.theme, frame.painter, frame.viewport
    if crowd is None:
        return
    crowd = crowd.on(frame.result.scene.first_storey)
    side = crowd.cell * viewport.scale
    cell = QRectF(0, 0, side, side)
    for centre, expected in zip(crowd.cells.tolist(), crowd.expected.tolist(), strict=True):
        if opacity := max(
            (opacity for threshold, opacity in _HEAT_BANDS if expected >= threshold), default=0
        ):
            cell.moveCenter(viewport.to_screen(centre))
            painter.fillRect(cell, faded(theme.marked, opacity))
    radius = min(max(0.25 * viewport.scale, 4.5), 12)
    painter.setPen(pen(theme.panel, 1.5))
    for point, found in zip(crowd.points.tolist(), crowd.found.tolist(), strict=True):
        painter.setBrush(QColor(theme.good if found else theme.unseen))
        spot = viewport.to_screen(point)
        # The shape differs too, for those who cannot tell red from green.
        if found:
            painter.drawEllipse(spot, radius, radius)
        else:
            painter.drawRect(QRectF(spot.x() - radius, spot.y() - radius, 2 * radius, 2 * radius))
