"""The arrow that shows which way people face in an area, and where a camera must stand."""

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt

from viewfield.gui.canvas.frame import DASHED, Frame, pen, saved
from viewfield.gui.theme import faded
from viewfield.model import Area
from viewfield.model.geometry import angle_of, direction
from viewfield.model.sight.angles import facing_of

# All in pixels. An area smaller on screen than `_MIN_AREA` would vanish under its arrow.
_MIN_AREA, _ARROW_REACH, _SECTOR_RADIUS = 18, 10, 150
_ARROW = [
    QLineF(x, y, _ARROW_REACH - 1, 0) for x, y in ((1 - _ARROW_REACH, 0), (4, -4.5), (4, 4.5))
]


def paint_arrows(frame: Frame, _taken: Sequence[QRectF]) -> list[QRectF]:
    """Paint each area's arrow, and return the rectangles that they cover."""
    areas = frame.visible(frame.result.site.areas.near(frame.box))
    return [covered for area in areas if (covered := paint_arrow(frame, area))]


def paint_arrow(frame: Frame, area: Area) -> QRectF | None:
    """Paint an area's arrow, if it has one that fits, and return the rectangle that it covers."""
    facing, size = facing_of(area), max(area.box.width, area.box.height)
    if facing is None or size * frame.viewport.scale < _MIN_AREA:
        return None
    spot = frame.viewport.to_screen(area.shape.middle)
    with saved(frame.painter) as painter:
        painter.translate(spot)
        painter.rotate(-angle_of(facing))
        painter.setPen(pen(faded(frame.theme.text, 0.8), 1.5))
        painter.drawLines(_ARROW)
    return _square_about(spot, _ARROW_REACH)


def paint_camera_sectors(frame: Frame, areas: Sequence[Area]) -> None:
    """Shade the directions from which a camera sees faces in the middle of each area."""
    for area in areas:
        if (facing := facing_of(area)) is None or not area.require or area.require.max_side >= 180:
            continue
        spot, half = frame.viewport.to_screen(area.shape.middle), area.require.max_side
        first = angle_of(facing) - half
        with saved(frame.painter) as painter:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(faded(frame.theme.accent, 0.1))
            # Qt counts angles in sixteenths of a degree.
            painter.drawPie(
                _square_about(spot, _SECTOR_RADIUS), round(first * 16), round(half * 32)
            )
            painter.setPen(pen(frame.theme.accent, 1, DASHED))
            for edge in (first, first + 2 * half):
                end = direction(edge) * _SECTOR_RADIUS
                painter.drawLine(spot, spot + QPointF(end.real, -end.imag))


def _square_about(spot: QPointF, reach: float) -> QRectF:
    return QRectF(spot.x() - reach, spot.y() - reach, 2 * reach, 2 * reach)
