"""Names on the plan. A name that would cover another is left out."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF

from viewfield.gui.canvas.frame import Frame, Labels, saved
from viewfield.gui.canvas.sprites import Sprite, paint_sprites
from viewfield.gui.canvas.viewport import Viewport
from viewfield.gui.theme import faded
from viewfield.model.scene import Body, Item
from viewfield.model.wording import isolated

# With more objects of one kind than this in view, their names are noise.
_MAX_LABELS = 60
# All in pixels.
_MAX_LABEL_WIDTH, _LABEL_HEIGHT, _LABEL_PADDING, _CLEAR_OF_TARGETS = 170, 17, 5, 9


def small_font(frame: Frame, bold: bool = False) -> QFont:
    font = QFont(frame.painter.font())
    font.setPixelSize(11)
    font.setBold(bold)
    return font


def paint_tag(frame: Frame, rect: QRectF, text: str, colour: str, background: QColor) -> None:
    """Paint centred text on a rounded rectangle."""
    paint_sprites(frame, [_tag(rect, text, colour, background)])


def _tag(rect: QRectF, text: str, colour: str, background: QColor, figure: str = "") -> Sprite:
    """A `figure` follows the text, in bold."""

    def draw(frame: Frame) -> None:
        painter, align = frame.painter, Qt.AlignmentFlag
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(background)
        painter.drawRoundedRect(rect, 4, 4)
        painter.setPen(QColor(colour))
        if not figure:
            painter.drawText(rect, align.AlignCenter, text)
            return
        inner = rect.adjusted(_LABEL_PADDING, 0, -_LABEL_PADDING, 0)
        painter.drawText(inner, align.AlignVCenter | align.AlignLeft, text)
        with saved(painter):
            painter.setFont(small_font(frame, bold=True))
            painter.drawText(inner, align.AlignVCenter | align.AlignRight, figure)

    return Sprite(rect, (text, figure, colour, background.rgba()), draw)


def paint_callout(frame: Frame, point: complex, text: str, fault: bool = False) -> None:
    """Paint a reading, or a warning, beside a point of the scene."""
    theme = frame.theme
    with saved(frame.painter) as painter:
        painter.setFont(small_font(frame, bold=True))
        size = QFontMetricsF(painter.font()).size(0, text) + QSizeF(14, 8)
        rect = clamp_to_view(
            QRectF(frame.viewport.to_screen(point) + QPointF(16, 16), size), frame.viewport
        )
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


def clamp_to_view(rect: QRectF, viewport: Viewport) -> QRectF:
    """Move a rectangle as little as is needed to lie within the viewport."""
    x = max(min(rect.x(), viewport.width - rect.width() - 4), 4)
    return QRectF(
        QPointF(x, max(min(rect.y(), viewport.height - rect.height() - 4), 4)), rect.size()
    )


def paint_labels(frame: Frame, taken: Sequence[QRectF] = ()) -> None:
    """Name the objects in view, keeping clear of cameras, targets and the `taken` rectangles."""
    with saved(frame.painter) as painter:
        painter.setFont(small_font(frame))
        paint_sprites(frame, place_labels(frame, taken).values())


def place_labels(
    frame: Frame, taken: Sequence[QRectF], only: Sequence[Item] | None = None
) -> dict[str, Sprite]:
    """The labels that there is room for, in the painter's font, by their objects' ids.

    `only` leaves out every object but these.
    """
    viewport = frame.viewport
    wanting = list(_wanting_labels(frame, only)) if frame.look.labels else []
    if not wanting or len(cameras := frame.result.site.cameras_in(viewport.box)) > _MAX_LABELS:
        return {}
    symbols = (viewport.to_screen(camera.point) for camera in cameras if not camera.hidden)
    used = [*taken, *(QRectF(spot.x() - 8, spot.y() - 8, 16, 16) for spot in symbols)]
    placed = {}
    for labels, item in wanting:
        for rect in labels.places(frame, item, label_at(frame, item, QPointF()).rect.size()):
            is_free = viewport.rect.contains(rect) and not any(map(rect.intersects, used))
            if is_free and not _covers_a_target(frame, item, rect):
                placed[item.id] = label_at(frame, item, rect.center())
                used.append(rect)
                break
    return placed


def label_at(frame: Frame, item: Item, centre: QPointF) -> Sprite:
    """An object's label, in the painter's font."""
    labels, font = frame.appearances[item.kind].labels, QFont(frame.painter.font())
    assert labels
    figure = labels.figure(frame.result, item) if labels.figure else ""
    suffix = labels.suffix(frame, item) + " · " * bool(figure)
    text, width = fitted_text(labels.text(item), font, _MAX_LABEL_WIDTH, suffix)
    if figure:
        width += fitted_text(figure, small_font(frame, bold=True), _MAX_LABEL_WIDTH).width
    rect = rect_beside(centre, QSizeF(width + 2 * _LABEL_PADDING, _LABEL_HEIGHT), 0, 0)
    background = faded(frame.theme.panel, 0.88 if labels.opaque else 0)
    return _tag(rect, text, frame.theme.text, background, figure)


def _covers_a_target(frame: Frame, item: Item, rect: QRectF) -> bool:
    """Whether an object's label would lie on a target. A target's own may lie well inside it."""
    box = frame.viewport.to_box(rect).grown(_CLEAR_OF_TARGETS * frame.viewport.pixel)
    return any(
        not target.hidden and target.shape.meets(box, only_outline=target.id == item.id)
        for target in frame.result.site.targets.near(box)
    )


def _wanting_labels(
    frame: Frame, only: Sequence[Item] | None
) -> Iterator[tuple[Labels[Any], Item]]:
    """The objects in view that want a label, with those that get first pick of the room first."""
    kinds = frame.appearances if only is None else {item.kind for item in only}
    ids = None if only is None else {item.id for item in only}
    labelled = [labels for kind in kinds if (labels := frame.appearances[kind].labels)]
    for labels in sorted(labelled, key=lambda labels: labels.rank):
        items = labels.items(frame, frame.viewport.box)
        for item in items if len(items) <= _MAX_LABELS else ():
            if not item.hidden and (ids is None or item.id in ids):
                yield labels, item


class FittedText(NamedTuple):
    text: str
    # In pixels.
    width: float


@lru_cache(maxsize=2000)
def fitted_text(text: str, font: QFont, room: float, suffix: str = "") -> FittedText:
    """Text on one line, cut short to `room` pixels, and followed by a suffix that is never cut."""
    metrics = QFontMetricsF(font)
    text = metrics.elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, room)
    text = isolated(text) + suffix
    return FittedText(text, metrics.horizontalAdvance(text))


def rect_beside(spot: QPointF, size: QSizeF, side: complex, gap: float) -> QRectF:
    """A rectangle `gap` pixels from `spot`. `side` is 1 for right, 1j for above, 0 for centred."""
    width, height = size.width(), size.height()
    x, y = spot.x() + side.real * (width / 2 + gap), spot.y() - side.imag * (height / 2 + gap)
    return QRectF(x - width / 2, y - height / 2, width, height)


def label_fits(bounds: QRectF, size: QSizeF) -> bool:
    return bounds.width() > size.width() + 4 and bounds.height() > size.height()


def places_inside(frame: Frame, body: Body, size: QSizeF) -> Iterator[QRectF]:
    """The middle of a body, if a label of this size fits there."""
    if label_fits(frame.viewport.to_rect(body.box), size) and body.shape.solid:
        yield rect_beside(frame.viewport.to_screen(body.shape.middle), size, 0, 0)


def places_around(frame: Frame, body: Body, size: QSizeF) -> Iterator[QRectF]:
    """The middle of a body, then above it, then below it."""
    yield from places_inside(frame, body, size)
    bounds = frame.viewport.to_rect(body.box)
    for side in (1j, -1j):
        yield rect_beside(bounds.center(), size, side, bounds.height() / 2 + _CLEAR_OF_TARGETS + 1)


def places_off_handles(frame: Frame, body: Body, size: QSizeF) -> Iterator[QRectF]:
    """The same places, and then ones beside the body and further off, beyond its handles."""
    yield from places_around(frame, body, size)
    bounds = frame.viewport.to_rect(body.box)
    for gap in (_CLEAR_OF_TARGETS + 1, 3 * _CLEAR_OF_TARGETS):
        for side in (1, -1, -1j, 1j):
            across = bounds.width() if side.real else bounds.height()
            yield rect_beside(bounds.center(), size, side, across / 2 + gap)
