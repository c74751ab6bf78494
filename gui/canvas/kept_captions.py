"""The screen's labels and legend, which keep their layout from one frame to the next."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPixmap

from viewfield.gui.canvas.frame import Frame, saved
from viewfield.gui.canvas.labels import place_labels, small_font
from viewfield.gui.canvas.legend import legend_sprites
from viewfield.gui.canvas.renderer import paint_annotations
from viewfield.gui.canvas.sprites import Sprite, placed_pixmap
from viewfield.model.scene.index import changed_items


class KeptCaptions:
    """Paints what `renderer.paint_captions` does, but lays it out again only when it must.

    During a pan the labels slide with the plan, and during a drag only those of the objects that
    change are placed again. That is quicker, and stops names from jumping about.
    """

    def __init__(self) -> None:
        self._laid_out: Frame | None = None
        self._conditions: object = None
        self._patched = False
        self._covered: list[QRectF] = []
        self._labels: dict[str, Sprite] = {}
        self._label_pixmaps: dict[str, tuple[QPointF, QPixmap]] = {}
        self._legend_pixmaps: list[tuple[QPointF, QPixmap]] = []

    def paint(self, frame: Frame, bars: Sequence[QRectF], panning: bool) -> None:
        """Paint the text and the legend. Labels keep clear of `bars`, which float over the plan."""
        factor, painter = frame.look.enlarged, frame.painter
        with frame.enlarged() as large:
            taken = paint_annotations(large)
            taken += [QRectF(bar.topLeft() / factor, bar.size() / factor) for bar in bars]
            painter.setFont(small_font(large))
            earlier = self._update(large, taken, bars, panning)
            with saved(painter):
                painter.translate(large.viewport.to_screen(earlier.viewport.corner))
                for corner, pixmap in self._label_pixmaps.values():
                    painter.drawPixmap(corner, pixmap)
            for corner, pixmap in self._legend_pixmaps:
                painter.drawPixmap(corner, pixmap)

    def _update(
        self, frame: Frame, taken: list[QRectF], bars: Sequence[QRectF], panning: bool
    ) -> Frame:
        """Bring the layout up to date, and return the frame that the labels are placed for."""
        earlier, viewport = self._laid_out, frame.viewport
        ratio = frame.painter.deviceTransform().m11()
        conditions = frame.look, viewport.rect, viewport.scale, ratio, bars
        if earlier and conditions == self._conditions:
            is_current = earlier.result is frame.result and (frame.in_gesture or not self._patched)
            if is_current and (panning or earlier.viewport == viewport):
                return earlier
            if frame.in_gesture and earlier.viewport == viewport:
                self._place_changed(earlier, frame, taken)
                return frame
        self._conditions = conditions
        self._place_all(frame, taken)
        return frame

    def _place_all(self, frame: Frame, taken: list[QRectF]) -> None:
        legend = legend_sprites(frame)
        self._legend_pixmaps = [placed_pixmap(frame, sprite) for sprite in legend]
        self._covered = [sprite.rect for sprite in legend]
        self._labels, self._label_pixmaps = {}, {}
        self._keep(frame, place_labels(frame, taken + self._covered))
        self._patched = False

    def _place_changed(self, earlier: Frame, frame: Frame, taken: list[QRectF]) -> None:
        changed = changed_items(earlier.result.scene, frame.result.scene)
        for item in changed:
            self._labels.pop(item.id, None)
            self._label_pixmaps.pop(item.id, None)
        others = [label.rect for label in self._labels.values()]
        self._keep(frame, place_labels(frame, taken + self._covered + others, changed))
        self._patched = True

    def _keep(self, frame: Frame, labels: dict[str, Sprite]) -> None:
        self._laid_out = frame
        self._labels |= labels
        self._label_pixmaps |= {id_: placed_pixmap(frame, label) for id_, label in labels.items()}
