"""Names on the plan. A name that would cover another is left out."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF

from viewfield.gui.canvas.frame import Frame, Labels, saved
from viewfield.gui.canvas.sprites import paint_sprite
from viewfield.gui.theme import faded
from viewfield.model.scene import Body, Item

# With more objects of one kind than this in view, their names are noise.
_MAX_LABELS = 60
_MAX_LABEL_WIDTH = 170


def small_font(frame: Frame, bold: bool = False) -> QFont:
    font = QFont(frame.painter.font())
    font.setPixelSize(11)
    font.setBold(bold)
    return font


def paint_tag(frame: Frame, rect: QRectF, text: str, colour: str, background: QColor) -> None:
    """Paint centred text on a rounded rectangle."""

    def draw(frame: Frame) -> None:
        painter = frame.painter
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(background)
        painter.drawRoundedRect(rect, 4, 4)
        painter.setPen(QColor(colour))
        painter.drawText(rect, Qt.AlignmentFlag.AlignCenter, text)

    paint_sprite(frame, rect, (text, colour, background.rgba()), draw)


def paint_callout(frame: Frame, point: complex, text: str, fault: bool = False) -> None:
    """Paint a reading, or a warning, beside a point of the scene."""
    theme = frame.theme
    with saved(frame.painter) as painter:
        painter.setFont(small_font(frame, bold=True))
        size = QFontMetricsF(painter.font()).size(0, text) + QSizeF(14, 8)
        rect = clamp_to_view(QRectF(frame.viewport.to_screen(point) + QPointF(16, 16), size), frame)
        paint_tag(frame, rect, text, theme.on_accent, QColor(theme.bad if fault else theme.accent))


def paint_banner(frame: Frame, text: str, reserved: int = 360) -> None:
    """Paint a banner, which says that the plan shows something other than the scene.

    `reserved` is the width, in pixels, left for margins and for the buttons beside it.
    """
    with saved(frame.painter) as painter:
        painter.setFont(small_font(frame, bold=True))
        metrics = QFontMetricsF(painter.font())
        room = frame.viewport.width - reserved
        text = metrics.elidedText(
            " ".join(text.split()), Qt.TextElideMode.ElideRight, max(room, 200)
        )
        rect = QRectF(10, 10, metrics.horizontalAdvance(text) + 20, 26)
        paint_tag(frame, rect, text, frame.theme.on_accent, QColor(frame.theme.accent))


def clamp_to_view(rect: QRectF, frame: Frame) -> QRectF:
    """Move a rectangle as little as is needed to lie within the viewport."""
    x = max(min(rect.x(), frame.viewport.width - rect.width() - 4), 4)
    return QRectF(
        QPointF(x, max(min(rect.y(), frame.viewport.height - rect.height() - 4), 4)), rect.size()
    )


class PlacedLabel(NamedTuple):
    """The label of one version of an object. `rect` is None if there was no room for it."""

    item: Item
    text: str
    rect: QRectF | None


def paint_labels(
    frame: Frame, taken: Sequence[QRectF] = (), placed: dict[str, PlacedLabel] | None = None
) -> None:
    """Name the objects in view, keeping clear of the cameras and of the `taken` rectangles.

    `placed` remembers each label by its object's id. An object that has not changed keeps its
    label where it was, which is quicker, and stops names from jumping about during a drag.
    """
    if not frame.look.labels:
        return
    viewport, placed = frame.viewport, {} if placed is None else placed
    cameras = frame.result.site.cameras_in(viewport.box)
    if len(cameras) > _MAX_LABELS:
        return
    symbols = (viewport.to_screen(camera.point) for camera in cameras if not camera.hidden)
    used = [*taken, *(QRectF(spot.x() - 8, spot.y() - 8, 16, 16) for spot in symbols)]
    labelled = [each.labels for each in frame.appearances.values() if each.labels]
    with saved(frame.painter) as painter:
        painter.setFont(small_font(frame))
        font = painter.font().toString()
        for labels in sorted(labelled, key=lambda labels: labels.rank):
            items = labels.items(frame, viewport.box)
            background = faded(frame.theme.panel, 0.82 if labels.opaque else 0)
            for item in items if len(items) <= _MAX_LABELS else ():
                if item.hidden:
                    continue
                label = placed.get(item.id)
                if label is None or label.item is not item:
                    label = placed[item.id] = _place(frame, labels, item, font, used)
                if label.rect:
                    paint_tag(frame, label.rect, label.text, frame.theme.text, background)
                    used.append(label.rect)


def _place(
    frame: Frame, labels: Labels[Any], item: Item, font: str, used: Sequence[QRectF]
) -> PlacedLabel:
    text, width = _fitted(labels.text(item, frame.units), labels.suffix(frame, item), font)
    places = filter(frame.viewport.rect.contains, labels.places(frame, item, QSizeF(width + 8, 16)))
    free = (rect for rect in places if not any(map(rect.intersects, used)))
    return PlacedLabel(item, text, next(free, None))


@lru_cache(maxsize=1000)
def _fitted(name: str, suffix: str, font_description: str) -> tuple[str, float]:
    """A label's text, with a long name cut short, and its width in pixels."""
    font = QFont()
    font.fromString(font_description)
    metrics = QFontMetricsF(font)
    text = metrics.elidedText(" ".join(name.split()), Qt.TextElideMode.ElideRight, _MAX_LABEL_WIDTH)
    return text + suffix, metrics.horizontalAdvance(text + suffix)


def rect_beside(spot: QPointF, size: QSizeF, side: complex, gap: float) -> QRectF:
    """A rectangle `gap` pixels from `spot`. `side` is 1 for right, 1j for above, 0 for centred."""
    width, height = size.width(), size.height()
    x, y = spot.x() + side.real * (width / 2 + gap), spot.y() - side.imag * (height / 2 + gap)
    return QRectF(x - width / 2, y - height / 2, width, height)


def label_fits(bounds: QRectF, size: QSizeF) -> bool:
    return bounds.width() > size.width() + 4 and bounds.height() > size.height()


def places_inside(frame: Frame, body: Body, size: QSizeF) -> Iterator[QRectF]:
    """The middle of a body, if a label of this size fits there."""
    bounds = frame.viewport.to_rect(body.box)
    if label_fits(bounds, size) and body.shape.holds(body.box.centre):
        yield rect_beside(bounds.center(), size, 0, 0)


def places_around(frame: Frame, body: Body, size: QSizeF) -> Iterator[QRectF]:
    """The middle of a body, then above it, then below it."""
    yield from places_inside(frame, body, size)
    bounds = frame.viewport.to_rect(body.box)
    for side in (1j, -1j):
        yield rect_beside(bounds.center(), size, side, bounds.height() / 2 + 6)
