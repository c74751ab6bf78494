"""The bars that float over the plan, whose buttons are too slow to paint in every frame."""

from PySide6.QtCore import QMargins, QPoint, QRect, QRectF, Qt
from PySide6.QtGui import QPainter, QPixmap, QRegion
from PySide6.QtWidgets import QFrame, QWidget

# Set this property on a floating bar that has nothing new to show during a drag.
STILL_IN_DRAGS = "still_in_drags"
# Within this rim of its rounded corners, a floating bar is opaque.
_RIM = QMargins(4, 4, 4, 4)


class FloatingBars:
    """Keeps frames of the plan from repainting the bars over it.

    Most frames leave out what is `covered`. But clipping round the bars halves the speed of
    painting, so during a drag the bars are frozen, and the canvas draws pictures of them instead.
    """

    def __init__(self, canvas: QWidget) -> None:
        self._canvas = canvas
        self._frozen: dict[QWidget, QPixmap] | None = None
        self._known: list[QRectF] = []
        self.covered = QRegion()

    def rects(self) -> list[QRectF]:
        """Where the bars and panels are, in pixels."""
        children = (child for child in self._canvas.children() if isinstance(child, QWidget))
        return [QRectF(child.geometry()) for child in children if child.isVisible()]

    def follow(self, rects: list[QRectF]) -> bool:
        """Take note of what `rects` now gives, and return whether that has changed."""
        if rects == self._known:
            return False
        self._known = rects
        self._find_covered()
        return True

    def freeze(self) -> None:
        if self._frozen is None:
            still = (bar for bar in self._shown() if bar.property(STILL_IN_DRAGS))
            self._frozen = {bar: _picture_of(bar) for bar in still}
            for bar in self._frozen:
                bar.setUpdatesEnabled(False)
            self._find_covered()

    def thaw(self) -> None:
        if self._frozen is not None:
            frozen, self._frozen = self._frozen, None
            for bar in frozen:
                bar.setUpdatesEnabled(True)
            self._find_covered()

    def paint_frozen(self, painter: QPainter) -> None:
        for bar, picture in (self._frozen or {}).items():
            if bar.isVisible():
                painter.drawPixmap(self._rect_of(bar).topLeft(), picture)

    def _shown(self) -> list[QFrame]:
        return [bar for bar in self._canvas.findChildren(QFrame, "floating") if bar.isVisible()]

    def _rect_of(self, bar: QWidget) -> QRect:
        return bar.rect().translated(bar.mapTo(self._canvas, QPoint()))

    def _find_covered(self) -> None:
        self.covered = QRegion()
        for bar in self._shown():
            if bar.updatesEnabled():
                self.covered += QRegion(self._rect_of(bar).marginsRemoved(_RIM))


def _picture_of(bar: QWidget) -> QPixmap:
    ratio = bar.devicePixelRatioF()
    picture = QPixmap(bar.size() * ratio)
    picture.setDevicePixelRatio(ratio)
    picture.fill(Qt.GlobalColor.transparent)
    bar.render(picture, renderFlags=QWidget.RenderFlag.DrawChildren)
    return picture
