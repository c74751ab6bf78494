"""The legend and the scale bar, along the bottom of the plan."""

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF

from viewfield.gui.canvas.crowd import crowd_keys
from viewfield.gui.canvas.floor import Swatch, count_swatches, floor_key, requirement_keys
from viewfield.gui.canvas.frame import Frame, pen, saved
from viewfield.gui.canvas.hatching import HATCH_WIDTH
from viewfield.gui.canvas.labels import small_font
from viewfield.gui.canvas.night import NIGHT
from viewfield.gui.canvas.routes import reading_keys, route_key
from viewfield.gui.theme import faded
from viewfield.model.units import LENGTH

_MARGIN, _PADDING, _HEIGHT = 10, 9, 44
_MAX_LABELLED_SWATCHES = 8
_SCALE_BAR_PIXELS = 56
_HATCH_SAMPLE = 24
_CENTRED = Qt.AlignmentFlag.AlignCenter


def paint_legend(frame: Frame) -> list[QRectF]:
    """Paint the legend and the scale bar, and return the rectangles that they cover."""
    scene, theme = frame.result.scene, frame.theme
    graded = frame.look.against or any(not area.private for area in scene.areas)
    keys = [floor_key(scene, frame.look)] if graded else []
    keys += requirement_keys(frame)
    if scene.targets and not frame.look.against:
        keys.append(("Cameras per segment (ν)", count_swatches(theme.unseen, theme.count_ramp)))
    if frame.look.timeline and frame.result.site.routes:
        keys += [route_key(theme), *reading_keys(frame.look.timeline, theme)]
    if frame.look.crowd:
        keys += crowd_keys(theme)
    if scene.settings.night:
        keys.insert(0, ("Light", [Swatch("At night", QColor(NIGHT.line))]))
    with saved(frame.painter) as painter:
        painter.setFont(small_font(frame))
        covered = [_paint_scale_bar(frame)]
        corner = QPointF(_MARGIN, frame.viewport.height - _MARGIN - _HEIGHT)
        for title, swatches in keys:
            widths = _swatch_widths(frame, title, swatches)
            rect = QRectF(corner.x(), corner.y(), sum(widths) + 2 * _PADDING, _HEIGHT)
            while any(map(rect.intersects, covered)):
                rect.moveTo(_MARGIN, rect.y() - _HEIGHT - 6)
            _paint_key(frame, rect, title, swatches, widths)
            covered.append(rect)
            corner = rect.topRight() + QPointF(6, 0)
    return covered


def _swatch_labels(swatches: list[Swatch]) -> list[str]:
    """The text on each swatch. A long ramp has text only at its ends."""
    label_all = len(swatches) <= _MAX_LABELLED_SWATCHES
    return [
        swatch.label[:18] if label_all or index in (0, 1, len(swatches) - 1) else ""
        for index, swatch in enumerate(swatches)
    ]


def _swatch_widths(frame: Frame, title: str, swatches: list[Swatch]) -> list[float]:
    metrics = QFontMetricsF(frame.painter.font())
    widths = [
        metrics.horizontalAdvance(label) + 14 + _HATCH_SAMPLE * swatch.hatched
        if label
        else 100 / len(swatches)
        for swatch, label in zip(swatches, _swatch_labels(swatches), strict=True)
    ]
    spare = max(metrics.horizontalAdvance(title) + 2 - sum(widths), 0) / len(widths)
    return [width + spare for width in widths]


def _paint_card(frame: Frame, rect: QRectF) -> None:
    frame.painter.setPen(pen(frame.theme.line))
    frame.painter.setBrush(faded(frame.theme.panel, 0.94))
    frame.painter.drawRoundedRect(rect.adjusted(0.5, 0.5, -0.5, -0.5), 7, 7)


def _paint_key(
    frame: Frame, rect: QRectF, title: str, swatches: list[Swatch], widths: list[float]
) -> None:
    painter = frame.painter
    _paint_card(frame, rect)
    painter.setPen(QColor(frame.theme.muted))
    painter.drawText(QPointF(rect.x() + _PADDING, rect.y() + 15), title)
    x = rect.x() + _PADDING
    for (_, colour, hatched), text, width in zip(
        swatches, _swatch_labels(swatches), widths, strict=True
    ):
        cell = QRectF(round(x), rect.y() + 20, round(x + width) - round(x), 17)
        x += width
        if hatched:
            _paint_hatched_swatch(frame, cell, colour, text)
            continue
        painter.fillRect(cell, colour)
        is_light = colour.red() * 0.3 + colour.green() * 0.59 + colour.blue() * 0.11 > 140
        painter.setPen(QColor("#14181f" if is_light else "#ffffff"))
        painter.drawText(cell, _CENTRED, text)


def _paint_hatched_swatch(frame: Frame, cell: QRectF, colour: QColor, text: str) -> None:
    painter, bottom, rise = frame.painter, cell.bottom() - 2, cell.height() - 4
    painter.setPen(pen(colour, HATCH_WIDTH))
    for x in (cell.x(), cell.x() + 7, cell.x() + 14):
        painter.drawLine(QLineF(x, bottom, x + rise, bottom - rise))
    painter.setPen(QColor(frame.theme.text))
    painter.drawText(cell.adjusted(_HATCH_SAMPLE + 4, 0, 0, 0), _CENTRED, text)


def _paint_scale_bar(frame: Frame) -> QRectF:
    painter, viewport = frame.painter, frame.viewport
    metres = viewport.round_length(_SCALE_BAR_PIXELS, frame.units)
    length = metres * viewport.scale
    rect = QRectF(0, 0, round(length) + 2 * _PADDING, 32)
    rect.moveBottomRight(viewport.rect.bottomRight() - QPointF(_MARGIN, _MARGIN))
    _paint_card(frame, rect)
    left, right, y = rect.x() + _PADDING, rect.x() + _PADDING + length, rect.bottom() - 8.5
    painter.setPen(pen(frame.theme.text))
    painter.drawLines([QLineF(left, y, right, y), *(QLineF(x, y, x, y - 5) for x in (left, right))])
    in_kilometres = metres >= 1000 and frame.units.lengths == "m"
    text = (
        f"{metres / 1000:g} km"
        if in_kilometres
        else frame.units.format(metres, LENGTH, 4, trim=True)
    )
    painter.drawText(rect.adjusted(0, 0, 0, -8), _CENTRED, text)
    return rect
