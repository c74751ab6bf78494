"""Names on the plan. A name that would cover another is left out."""

from collections.abc import Iterator, Sequence

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF

from viewfield.gui.canvas.frame import Frame, saved
from viewfield.gui.theme import faded
from viewfield.model import Area, Camera, Obstacle
from viewfield.model.geometry import direction
from viewfield.model.scene import SceneItem

# With more cameras than this in view, their names are noise.
_CROWD = 60
_WIDEST = 170


def small_font(frame: Frame, bold: bool = False) -> QFont:
    font = QFont(frame.painter.font())
    font.setPixelSize(11)
    font.setBold(bold)
    return font


def paint_tag(frame: Frame, rect: QRectF, text: str, ink: str, ground: QColor) -> None:
    painter = frame.painter
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(ground)
    painter.drawRoundedRect(rect, 4, 4)
    painter.setPen(QColor(ink))
    painter.drawText(rect, Qt.AlignmentFlag.AlignCenter, text)


def paint_callout(frame: Frame, point: complex, text: str, fault: bool = False) -> None:
    """A reading, or a warning, beside the pointer."""
    theme = frame.theme
    with saved(frame.painter) as painter:
        painter.setFont(small_font(frame, bold=True))
        size = QFontMetricsF(painter.font()).size(0, text) + QSizeF(14, 8)
        rect = kept_inside(QRectF(frame.viewport.to_screen(point) + QPointF(16, 16), size), frame)
        paint_tag(frame, rect, text, theme.on_accent, QColor(theme.bad if fault else theme.accent))


def paint_banner(frame: Frame, text: str, reserved: int = 360) -> None:
    """Says that the plan is showing something other than the scene.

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


def kept_inside(rect: QRectF, frame: Frame) -> QRectF:
    x = max(min(rect.x(), frame.viewport.width - rect.width() - 4), 4)
    return QRectF(
        QPointF(x, max(min(rect.y(), frame.viewport.height - rect.height() - 4), 4)), rect.size()
    )


def paint_labels(frame: Frame, taken: Sequence[QRectF] = ()) -> None:
    if not frame.look.labels:
        return
    site, viewport, theme = frame.result.site, frame.viewport, frame.theme
    box = viewport.box
    cameras = site.cameras_in(box)
    if len(cameras) > _CROWD:
        return
    glyphs = (viewport.to_screen(camera.point) for camera in cameras if not camera.hidden)
    used = [*taken, *(QRectF(spot.x() - 8, spot.y() - 8, 16, 16) for spot in glyphs)]
    named = [
        obstacle for obstacle in site.obstacles.near(box) if obstacle.name and obstacle.shape.solid
    ]
    groups: list[Sequence[SceneItem]] = [
        cameras,
        site.targets.near(box),
        site.areas.near(box),
        site.scene.entrances,
        named,
    ]
    with saved(frame.painter) as painter:
        painter.setFont(small_font(frame))
        metrics = QFontMetricsF(painter.font())
        for item in (i for group in groups if len(group) <= _CROWD for i in group if not i.hidden):
            text = metrics.elidedText(
                " ".join(_words(item).split()), Qt.TextElideMode.ElideRight, _WIDEST
            )
            for rect in _places(frame, item, QSizeF(metrics.horizontalAdvance(text) + 8, 16)):
                if viewport.rect.contains(rect) and not any(map(rect.intersects, used)):
                    used.append(rect)
                    ground = faded(theme.panel, 0 if isinstance(item, Obstacle) else 0.82)
                    paint_tag(frame, rect, text, theme.text, ground)
                    break


def _words(item: SceneItem) -> str:
    low = isinstance(item, Obstacle) and item.height
    return f"{item.label} · {low:g} m" if low else item.label


def _places(frame: Frame, item: SceneItem, size: QSizeF) -> Iterator[QRectF]:
    """Where an object's name may go, best first."""

    def beside(spot: QPointF, way: complex, gap: float) -> QRectF:
        rect = QRectF(QPointF(), size)
        reach = QPointF(way.real * (size.width() / 2 + gap), -way.imag * (size.height() / 2 + gap))
        rect.moveCenter(spot + reach)
        return rect

    if isinstance(item, Camera):
        behind, spot = -direction(item.heading), frame.viewport.to_screen(item.point)
        ways = sorted((1j, -1j, 1, -1), key=lambda way: abs(way - behind))
        yield from (beside(spot, way, 11) for way in ways)
        return
    bounds = frame.viewport.to_rect(item.shape.box)
    fits = bounds.width() > size.width() + 4 and bounds.height() > size.height()
    if isinstance(item, Area):
        inner = bounds.adjusted(12, 10, -12 - size.width(), -10 - size.height())
        corners = inner.topLeft(), inner.bottomLeft(), inner.topRight(), inner.bottomRight()
        for rect in (QRectF(corner, size) for corner in corners if fits):
            if item.shape.holds(frame.viewport.to_scene(rect.center())):
                yield rect
    if fits and item.shape.holds(item.shape.box.centre):
        yield beside(bounds.center(), 0, 0)
    if not isinstance(item, Obstacle):
        yield from (beside(bounds.center(), way, bounds.height() / 2 + 6) for way in (1j, -1j))
