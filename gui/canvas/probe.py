"""The probe: a line from each camera to the place under the pointer, and a card that explains."""

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QTransform
from PySide6.QtSvg import QSvgRenderer

from viewfield.gui.canvas.frame import DASHED, DOTTED, SOLID, Frame, pen, saved
from viewfield.gui.canvas.labels import clamp_to_view, fitted_text, small_font
from viewfield.gui.canvas.overlay import paint_highlight
from viewfield.gui.canvas.paths import polylines
from viewfield.gui.canvas.sprites import Sprite, paint_sprites
from viewfield.gui.icons import icon_renderer
from viewfield.gui.theme import faded
from viewfield.model.evaluation.probe import Probe

_MAX_PROBE_CAMERAS = 8
# A bar would hide the card, which is this many times worse than the card hiding something.
_BAR_WEIGHT = 3
_ROW_HEIGHT, _CARD_GAP = 17, 20
_MAX_NAME_WIDTH, _MAX_NOTE_WIDTH = 230, 400


def paint_probe_lines(frame: Frame, probe: Probe) -> None:
    """Show which cameras see the point under the pointer, and what blocks the others."""
    theme = frame.theme

    def paint_ray(start: complex, end: complex, colour: str, style: Qt.PenStyle) -> None:
        frame.painter.setPen(pen(colour, 1.3, style))
        frame.painter.drawLine(QLineF(*map(frame.viewport.to_screen, (start, end))))

    for line in probe.lines[:_MAX_PROBE_CAMERAS]:
        if line.seen:
            colour = theme.hatch if line.at_fault else theme.good
            paint_ray(line.camera.point, probe.point, colour, SOLID)
        elif line.blocker and line.stop is not None:
            paint_ray(line.camera.point, line.stop, theme.bad, DASHED)
            paint_ray(line.stop, probe.point, theme.bad, DOTTED)
            # On a target, red would say that it is unseen.
            paint_highlight(
                frame, line.blocker, theme.muted if line.blocker.kind == "target" else theme.bad
            )
    frame.stroke(polylines([probe.mark]), theme.text, 2)


def paint_probe_card(frame: Frame, probe: Probe, bars: list[QRectF], handled: list[QRectF]) -> None:
    """The card keeps clear of the floating `bars` and of what is being `handled`, in pixels."""
    shrink = QTransform.fromScale(1 / frame.look.enlarged, 1 / frame.look.enlarged)
    with frame.enlarged() as large:
        _paint_card(large, probe, [shrink.mapRect(rect) for rect in bars * _BAR_WEIGHT + handled])


def _place_card(frame: Frame, spot: QPointF, size: QSizeF, covered: Sequence[QRectF]) -> QRectF:
    """The nearest place to `spot` where a card covers least: below and to the right if it can be."""
    pointer = QRectF(spot, spot).adjusted(-_CARD_GAP, -_CARD_GAP, _CARD_GAP, _CARD_GAP)
    room = QRectF(spot, spot).adjusted(-size.width(), -size.height(), size.width(), size.height())
    nearby = [rect for rect in covered if rect.intersects(room.adjusted(-40, -40, 40, 40))]

    def cost(card: QRectF) -> float:
        hidden = sum(part.width() * part.height() for part in map(card.intersected, nearby))
        return hidden * 10 + (card.center() - spot).manhattanLength() // 10

    # It may also stand off beyond whatever large thing is in the way.
    stand_offs = [
        pointer,
        *(pointer | rect.adjusted(-4, -4, 4, 4) for rect in nearby if rect.width() > 2 * _CARD_GAP),
    ]
    lefts = [x for rect in stand_offs for x in (rect.right(), rect.left() - size.width())]
    tops = [y for rect in stand_offs for y in (rect.bottom(), rect.top() - size.height())]
    cards = [
        clamp_to_view(QRectF(QPointF(round(x) + 0.5, round(y) + 0.5), size), frame.viewport)
        for y in tops
        for x in lefts
    ]
    # The edge of the canvas may have pushed a card back over the very place that it explains.
    place = pointer.adjusted(2, 2, -2, -2)
    return min(cards, key=lambda card: (card.intersects(place), cost(card)))


def _paint_card(frame: Frame, probe: Probe, covered: Sequence[QRectF]) -> None:
    painter, theme = frame.painter, frame.theme
    plain, bold = small_font(frame), small_font(frame, bold=True)
    rows = [(probe.summary, probe.place)]
    rows += [(line.camera.label, line.note) for line in probe.lines[:_MAX_PROBE_CAMERAS]]
    if len(probe.lines) > _MAX_PROBE_CAMERAS:
        rows.append((f"and {len(probe.lines) - _MAX_PROBE_CAMERAS} more", ""))
    names = [fitted_text(name, bold, _MAX_NAME_WIDTH) for name, _ in rows]
    notes = [fitted_text(note, plain, _MAX_NOTE_WIDTH) for _, note in rows]
    faults = [
        bool(probe.verdict),
        *(line.at_fault for line in probe.lines[:_MAX_PROBE_CAMERAS]),
        False,
    ]
    note_left = max(name.width for name in names) + 34
    size = QSizeF(
        note_left + max(note.width for note in notes) + 10,
        len(rows) * _ROW_HEIGHT + 12,
    )
    card = _place_card(frame, frame.viewport.to_screen(probe.point), size, covered)
    # Qt is slow to smooth a large fill, and the outline hides its edge.
    with saved(painter):
        painter.setRenderHint(painter.RenderHint.Antialiasing, False)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(faded(theme.panel, 0.97))
        painter.drawRoundedRect(card, 7, 7)
    painter.setPen(pen(theme.line))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRoundedRect(card, 7, 7)
    for row, (name, note) in enumerate(zip(names, notes, strict=True)):
        base = card.topLeft() + QPointF(0, 18 + row * _ROW_HEIGHT)
        painter.setFont(plain if row else bold)
        painter.setPen(QColor(theme.bad if faults[row] and not row else theme.text))
        painter.drawText(base + QPointF(25 if row else 10, 0), name.text)
        painter.setFont(plain)
        painter.setPen(QColor(theme.bad if faults[row] and row else theme.muted))
        painter.drawText(base + QPointF(note_left, 0), note.text)
    for row, line in enumerate(probe.lines[:_MAX_PROBE_CAMERAS], 1):
        symbol = (
            icon_renderer("met", theme.good) if line.seen else icon_renderer("close", theme.bad)
        )
        if line.at_fault:
            symbol = icon_renderer("unmet", theme.hatch)
        place = QRectF(card.x() + 7, card.y() + 7 + row * _ROW_HEIGHT, 14, 14)
        _paint_icon(frame, symbol, place)


def _paint_icon(frame: Frame, icon: QSvgRenderer, rect: QRectF) -> None:
    paint_sprites(frame, [Sprite(rect, icon, lambda frame: icon.render(frame.painter, rect))])
