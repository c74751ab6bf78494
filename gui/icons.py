"""Line icons that take the theme's text colour and stay sharp at any scale."""

from functools import cache, lru_cache
from importlib.resources import files

from PySide6.QtCore import QPoint, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QGuiApplication, QIcon, QIconEngine, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer

from viewfield.gui.theme import applied_theme


@lru_cache(maxsize=512)
def icon_renderer(name: str, colour: str) -> QSvgRenderer:
    """The SVG resources/icons/`name`.svg, ready to be rendered in a colour."""
    svg = files("viewfield.resources").joinpath(f"icons/{name}.svg").read_text(encoding="utf-8")
    return QSvgRenderer(svg.replace("currentColor", colour).encode())


class _ThemedIconEngine(QIconEngine):
    def __init__(self, name: str, faint: bool, camera: int | None) -> None:
        super().__init__()
        self._name, self._faint, self._camera = name, faint, camera

    def clone(self) -> QIconEngine:
        return _ThemedIconEngine(self._name, self._faint, self._camera)

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        colour = QGuiApplication.palette().color(QPalette.ColorRole.Text).name()
        if self._camera is not None:
            colours = applied_theme().cameras
            colour = colours[self._camera % len(colours)]
        side = min(rect.width(), rect.height())
        square = QRectF(0, 0, side, side)
        square.moveCenter(QRectF(rect).center())
        painter.save()
        painter.setOpacity(0.3 if self._faint or mode == QIcon.Mode.Disabled else 0.9)
        icon_renderer(self._name, colour).render(painter, square)
        painter.restore()

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        pixmap = QPixmap(size)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            self.paint(painter, QRect(QPoint(), size), mode, state)
        return pixmap


@cache
def icon(name: str, faint: bool = False, camera: int | None = None) -> QIcon:
    """An icon in the text colour, or in that of the camera with this place in the scene's list."""
    return QIcon(_ThemedIconEngine(name, faint, camera))
