"""The least-watched walk to each guarded area, coloured by where it is seen."""

from collections.abc import Iterator, Sequence

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFontMetricsF

from viewfield.gui.canvas.frame import DASHED, Frame, pen, saved
from viewfield.gui.canvas.labels import paint_tag, rect_beside, small_font
from viewfield.gui.canvas.layers.floor import Swatch
from viewfield.gui.canvas.layers.routes import paint_arrowhead
from viewfield.gui.canvas.paths import polylines
from viewfield.gui.icons import icon_renderer
from viewfield.model.geometry import angle_of
from viewfield.model.on_site.walks import Walk

# In pixels.
_WALKER_RADIUS = 13


def _walks(frame: Frame) -> Iterator[Walk]:
    if frame.look.shown_walk:
        yield frame.look.shown_walk
    elif frame.look.guarded_walks:
        shown = (area for area in frame.result.scene.guarded_areas if not area.hidden)
        yield from filter(None, map(frame.result.walk_to, shown))


def walk_keys(frame: Frame) -> list[tuple[str, list[Swatch]]]:
    colours = map(QColor, (frame.theme.unseen, frame.theme.good))
    key = "Least-watched walk", list(map(Swatch, ("unseen", "seen"), colours))
    return [key] if any(_walks(frame)) else []


def paint_walks(frame: Frame) -> None:
    theme = frame.theme
    with saved(frame.painter) as painter:
        # A walk that is kept through a drag is faint, because it may no longer be true.
        painter.setOpacity(1 if frame.result.walks_are_current else 0.35)
        for walk in _walks(frame):
            frame.stroke(polylines([walk.points]), theme.panel, 7)
            frame.stroke(polylines(list(walk.legs[~walk.seen])), theme.unseen, 3, DASHED)
            frame.stroke(polylines(list(walk.legs[walk.seen])), theme.good, 4)
            start, end = walk.legs[-1]
            paint_arrowhead(frame, end, angle_of(end - start))
    if frame.look.walker:
        _paint_walker(frame, *frame.look.walker)


def _paint_walker(frame: Frame, point: complex, seen: bool) -> None:
    spot, radius = frame.viewport.to_screen(point), _WALKER_RADIUS
    with saved(frame.painter) as painter:
        painter.setPen(pen(frame.theme.panel, 2))
        painter.setBrush(QColor(frame.theme.good if seen else frame.theme.unseen))
        painter.drawEllipse(spot, radius, radius)
        painter.setPen(Qt.PenStyle.NoPen)
        inner = QRectF(spot - QPointF(9, 9), QSizeF(18, 18))
        icon_renderer("person", frame.theme.panel).render(painter, inner)


def paint_walk_lengths(frame: Frame, taken: Sequence[QRectF]) -> list[QRectF]:
    """Say beside the end of each walk how much of it is seen, and return where that is written."""
    tags: list[QRectF] = []
    for walk in _walks(frame) if frame.result.walks_are_current else ():
        seen = walk.watched >= 0.05
        text = f"Seen for {frame.units.length(walk.watched, 1)}" if seen else "Never seen"
        with saved(frame.painter) as painter:
            painter.setFont(small_font(frame, bold=True))
            size = QFontMetricsF(painter.font()).size(0, text) + QSizeF(12, 6)
            (start, end), spot = walk.legs[-1], frame.viewport.to_screen(walk.points[-1])
            across = (end - start) / (abs(end - start) or 1) * 1j or 1
            places = [rect_beside(spot, size, side, 14) for side in (across, -across)]
            free = (rect for rect in places if not any(map(rect.intersects, (*taken, *tags))))
            tags.append(next(free, places[0]))
            paint_tag(frame, tags[-1], text, frame.theme.panel, QColor(frame.theme.text))
    return tags
