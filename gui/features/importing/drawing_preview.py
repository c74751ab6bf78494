"""A drawing in the colours of its layers' roles, to zoom, pan and crop."""

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QImage,
    QMouseEvent,
    QPainter,
    QPainterPath,
    QPaintEvent,
    QPen,
    QPixmap,
    QResizeEvent,
    QSinglePointEvent,
    QTransform,
)
from PySide6.QtWidgets import QWidget

from viewfield.gui.canvas.frame import saved
from viewfield.gui.canvas.paths import polylines
from viewfield.gui.canvas.scrolling import Scrolling
from viewfield.gui.canvas.viewport import Viewport
from viewfield.gui.theme import DARK, Theme, faded, mixed
from viewfield.gui.widgets import Interceptor
from viewfield.model.editing.walls.tracing import snap_to_edges
from viewfield.model.geometry import Box
from viewfield.model.images.ink import ink_of
from viewfield.model.importing.cad.size import chosen_extent
from viewfield.model.importing.drawing import Choices, Drawing, Layer, Role

_BOTTOM_TO_TOP = (
    "nothing",
    "background",
    "glass",
    "walls",
    "openings",
    "windows",
    "doors",
    "cameras",
)
_MIN_CROP_PIXELS = 5
_SNAP_PIXELS = 6
_PAGE_OPACITY = 0.55
_NORMALISED_SIZE = 100_000
_MARGINS = (20, 20, 20, 20)


def role_colour(role: Role, theme: Theme) -> QColor:
    return {
        "walls": QColor(theme.wall),
        "glass": QColor(theme.glass),
        "doors": QColor(theme.cable),
        "windows": mixed(theme.glass, theme.accent, 0.6),
        "openings": mixed(theme.cable, theme.accent, 0.5),
        "cameras": QColor(theme.accent),
        "background": mixed(theme.muted, theme.paper, 0.5),
        "nothing": mixed(theme.muted, theme.paper, 0.88),
    }[role]


class DrawingPreview(QWidget):
    """Shows a drawing's layers. `cropped` gives a box in the drawing's coordinates.

    `clicked` gives a point, snapped to the drawing's lines.
    """

    cropped = Signal(object)
    clicked = Signal(object)

    def __init__(self, drawing: Drawing, choices: Choices, theme: Theme) -> None:
        super().__init__()
        self.choices, self.theme = choices, theme
        self._set_drawing(drawing)
        self._viewport = Viewport(1, 1)
        self._picture: QPixmap | None = None
        self._highlighted: list[Layer] = []
        self._marks: list[complex] = []
        self._crop_start: QPointF | None = None
        self._last_position = QPointF()
        self._user_moved_view = False
        self._scrolling = Scrolling()
        Interceptor(self, self._scroll)
        self.setAccessibleName("Preview")
        self.setMinimumSize(360, 260)
        self.setCursor(Qt.CursorShape.CrossCursor)

    def _set_drawing(self, drawing: Drawing) -> None:
        self.drawing = drawing
        # A viewport's zoom is limited to what suits metres, and a drawing may be in anything.
        used = [layer for layer in drawing.layers if layer.role != "nothing"]
        box = Box.union(layer.box for layer in used or drawing.layers)
        self._centre = box.centre
        self._scale = _NORMALISED_SIZE / (max(box.width, box.height) or 1)
        self._paths = {
            layer: polylines((line - self._centre) * self._scale for line in layer.lines)
            for layer in drawing.layers
        }

    def show_drawing(self, drawing: Drawing) -> None:
        """Show another reading of the same file, such as lengths in place of degrees."""
        self._set_drawing(drawing)
        self.highlight(self._highlighted)
        self.fit()

    def show_choices(self, choices: Choices) -> None:
        if choices.roles != self.choices.roles:
            self._picture = None
        self.choices = choices
        self.update()

    def highlight(self, layers: list[Layer]) -> None:
        names = {layer.name for layer in layers}
        self._highlighted = [layer for layer in self.drawing.layers if layer.name in names]
        self._set_viewport(self._viewport)

    def mark(self, points: list[complex]) -> None:
        """Show these points, joined by a line."""
        self._marks = points
        self.update()

    def fit(self) -> None:
        self._user_moved_view = False
        layers = [each for each in self.drawing.layers if self.choices.role_of(each) != "nothing"]
        box = Box.union(layer.box for layer in layers or self.drawing.layers)
        # One stray line far away must not shrink the walls to a dot.
        core = chosen_extent(self.drawing, self.choices, None)
        if core and 0 < 5 * (core.width + core.height) < box.width + box.height:
            box = core
        scaled_box = Box.around((box.corners - self._centre) * self._scale)
        self._set_viewport(Viewport(self.width(), self.height()).fitting(scaled_box, _MARGINS))

    def to_screen(self, point: complex) -> QPointF:
        return self._viewport.to_screen((point - self._centre) * self._scale)

    def to_drawing(self, position: QPointF) -> complex:
        return self._viewport.to_scene(position) / self._scale + self._centre

    def _set_viewport(self, viewport: Viewport) -> None:
        self._viewport, self._picture = viewport, None
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._user_moved_view:
            self._set_viewport(self._viewport.resized(self.width(), self.height()))
        else:
            self.fit()

    def _scroll(self, event: QEvent) -> bool:
        if not (isinstance(event, QSinglePointEvent) and (scroll := self._scrolling.read(event))):
            return False
        if self._crop_start is None:
            self._user_moved_view = True
            # A drawing spans more scales than a scene, so it zooms twice as fast.
            self._set_viewport(
                self._viewport.panned(scroll.pan).zoomed(scroll.zoom**2, event.position())
            )
        return True

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._last_position = event.position()
        self._crop_start = (
            self._last_position if event.button() == Qt.MouseButton.LeftButton else None
        )

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._crop_start is None:
            self._user_moved_view = True
            self._set_viewport(self._viewport.panned(event.position() - self._last_position))
        self._last_position = event.position()
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        start, end, self._crop_start = self._crop_start, event.position(), None
        if start is not None:
            size = QRectF(start, end).normalized()
            if min(size.width(), size.height()) >= _MIN_CROP_PIXELS:
                self.cropped.emit(Box.around([self.to_drawing(start), self.to_drawing(end)]))
            elif max(size.width(), size.height()) < _MIN_CROP_PIXELS:
                self.clicked.emit(self._snapped(end))
        self.update()

    def _snapped(self, position: QPointF) -> complex:
        point, reach = self.to_drawing(position), _SNAP_PIXELS * self._viewport.pixel / self._scale
        snaps = (snap_to_edges(layer.edges, point, reach) for layer in self.drawing.layers)
        best = min(
            filter(None, snaps),
            key=lambda snap: (snap.kind != "corner", abs(snap.point - point)),
            default=None,
        )
        return best.point if best else point

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._picture is None:
            self._picture = self._render()
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)
            if (crop := self._crop_on_screen()) is not None:
                crop = crop.intersected(QRectF(self.rect()).adjusted(-2, -2, 2, 2))
                outside = QPainterPath()
                outside.addRect(QRectF(self.rect()))
                outside.addRect(crop)
                painter.fillPath(outside, faded(self.theme.paper, 0.72))
                painter.setPen(QPen(QColor(self.theme.accent), 2))
                painter.drawRect(crop)
            self._paint_marks(painter)
            painter.setPen(QColor(self.theme.line))
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))

    def _paint_marks(self, painter: QPainter) -> None:
        spots = [self.to_screen(point) for point in self._marks]
        with saved(painter):
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(self.theme.accent), 2))
            painter.setBrush(QColor(self.theme.paper))
            painter.drawPolyline(spots)
            for spot in spots:
                painter.drawEllipse(spot, 4, 4)

    def _crop_on_screen(self) -> QRectF | None:
        if self._crop_start is not None and self._crop_start != self._last_position:
            return QRectF(self._crop_start, self._last_position).normalized()
        if self.choices.crop:
            top_left, _, bottom_right, _ = map(self.to_screen, self.choices.crop.corners)
            return QRectF(top_left, bottom_right)
        return None

    def _render(self) -> QPixmap:
        ratio = self.devicePixelRatioF()
        picture = QPixmap(self.size() * ratio)
        picture.setDevicePixelRatio(ratio)
        picture.fill(QColor(self.theme.paper))
        role_of = self.choices.role_of
        with QPainter(picture) as painter:
            self._paint_page(painter)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for layer in sorted(self._paths, key=lambda each: _BOTTOM_TO_TOP.index(role_of(each))):
                bold = role_of(layer) not in ("background", "nothing", "cameras")
                self._paint(painter, layer, role_colour(role_of(layer), self.theme), bold)
            for layer in self._highlighted:
                self._paint(painter, layer, QColor(self.theme.note), bold=True)
        return picture

    def _paint_page(self, painter: QPainter) -> None:
        """Paint a vector page faintly beneath its lines, so that its dimensions can be read."""
        source_page = self.drawing.source_page
        if source_page is None or source_page.picture is None:
            return
        page = QRectF(
            self.to_screen(1j * source_page.size.imag), self.to_screen(source_page.size.real)
        )
        shown = page.intersected(QRectF(self.rect()))
        size = (shown.size() * self.devicePixelRatioF()).toSize()
        if size.isEmpty():
            return
        width, height = source_page.picture.size
        to_pixels = QTransform.fromScale(width / page.width(), height / page.height())
        box = to_pixels.mapRect(shown.translated(-page.topLeft())) & QRectF(0, 0, width, height)
        corners = box.left(), box.top(), min(box.right(), width), min(box.bottom(), height)
        part = source_page.picture.resize(
            (size.width(), size.height()), box=corners, reducing_gap=1.5
        )
        ink = ink_of(part, self.theme.name == DARK.name)
        with saved(painter):
            painter.setOpacity(_PAGE_OPACITY)
            painter.drawImage(
                shown, QImage(ink, *part.size, QImage.Format.Format_RGBA8888_Premultiplied)
            )

    def _paint(self, painter: QPainter, layer: Layer, colour: QColor, bold: bool) -> None:
        painter.setPen(QPen(colour, 5, c=Qt.PenCapStyle.RoundCap))
        if layer.cameras:
            painter.drawPoints(
                [self.to_screen(position) for position in layer.camera_points.tolist()]
            )
        path = self._viewport.transform.map(self._paths[layer])
        if layer.solids:
            painter.fillPath(path, faded(colour, 0.18))
        painter.strokePath(path, QPen(colour, 0))
        if bold:
            # Two hairlines are many times quicker than one wide pen.
            painter.strokePath(path.translated(0.5, 0.5), QPen(colour, 0))
