"""The screen's labels and legend, which keep their layout from one frame to the next."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF

from viewfield.gui.canvas.frame import Frame, saved
from viewfield.gui.canvas.labels import label_at, place_labels, small_font
from viewfield.gui.canvas.legend import legend_sprites
from viewfield.gui.canvas.renderer import paint_annotations
from viewfield.gui.canvas.sprites import KeptSprite, kept
from viewfield.model.scene import Item
from viewfield.model.scene.index import changed_items


class KeptCaptions:
    """Paints what `renderer.paint_captions` does, but lays it out again only when it must.

    During a pan the labels slide with the plan, and during a drag or playback with what moves.
    Their figures stay live, but only a new or reshaped object has its label placed again. That is
    quicker, and stops names from jumping about.
    """

    def __init__(self) -> None:
        self._laid_out: Frame | None = None
        self._conditions: object = None
        # Whether a movement has changed the layout since it was last made afresh.
        self._patched = False
        self._handles: list[QRectF] = []
        self._labels: dict[str, KeptSprite] = {}
        # What the labels' figures have come to read since they were last laid out.
        self._figures: dict[str, str] = {}
        self._legend: list[KeptSprite] = []

    def paint(
        self,
        frame: Frame,
        bars: list[QRectF],
        handles: list[QRectF],
        panning: bool,
        in_motion: bool,
    ) -> None:
        """Paint the text and the legend. Labels keep clear of `bars` and `handles`, in pixels."""
        factor, painter = frame.look.enlarged, frame.painter
        with frame.enlarged() as large:
            taken = paint_annotations(large)
            taken += [QRectF(bar.topLeft() / factor, bar.size() / factor) for bar in bars + handles]
            if handles != self._handles and not (panning or in_motion):
                self._handles, self._patched = handles, True
            painter.setFont(small_font(large))
            earlier = self._update(large, taken, bars, panning, in_motion)
            with saved(painter):
                painter.translate(large.viewport.to_screen(earlier.viewport.corner))
                for label in self._labels.values():
                    label.paint(painter)
            for card in self._legend:
                card.paint(painter)

    def _update(
        self,
        frame: Frame,
        taken: list[QRectF],
        bars: Sequence[QRectF],
        panning: bool,
        in_motion: bool,
    ) -> Frame:
        """Bring the layout up to date, and return the frame that the labels are placed for."""
        earlier, viewport = self._laid_out, frame.viewport
        ratio = frame.painter.deviceTransform().m11()
        conditions = frame.look, viewport.rect, viewport.scale, ratio, bars
        if earlier and conditions == self._conditions:
            is_current = earlier.result is frame.result and (in_motion or not self._patched)
            if is_current and (panning or earlier.viewport == viewport):
                return earlier
            if in_motion and earlier.viewport == viewport:
                self._place_changed(earlier, frame, taken)
                return frame
        self._conditions = conditions
        self._place_all(frame, taken)
        return frame

    def _place_all(self, frame: Frame, taken: list[QRectF]) -> None:
        self._legend = [kept(frame, sprite) for sprite in legend_sprites(frame)]
        self._labels, self._figures = {}, {}
        self._place(frame, taken)
        self._laid_out, self._patched = frame, False

    def _place_changed(self, earlier: Frame, frame: Frame, taken: list[QRectF]) -> None:
        before, now = earlier.result.scene, frame.result.scene
        unplaced: list[Item] = []
        for id_, item in {item.id: item for item in changed_items(before, now)}.items():
            label = self._labels.pop(id_, None)
            shift = _shift(frame, before.items.get(id_), now.items.get(id_))
            if label and shift is not None:
                self._labels[id_] = KeptSprite.at(label.rect.translated(shift), label.pixmap)
            elif frame.appearances[item.kind].labels:
                unplaced.append(item)
        if unplaced:
            self._place(frame, taken, unplaced)
        for id_, label in self._labels.items():
            labels = frame.appearances[now.items[id_].kind].labels
            figure = labels.figure(frame.result, now.items[id_]) if labels and labels.figure else ""
            if figure and figure != self._figures.get(id_):
                self._figures[id_] = figure
                self._labels[id_] = kept(
                    frame, label_at(frame, now.items[id_], label.rect.center())
                )
        self._laid_out, self._patched = frame, True

    def _place(self, frame: Frame, taken: list[QRectF], only: list[Item] | None = None) -> None:
        taken = taken + [sprite.rect for sprite in (*self._legend, *self._labels.values())]
        labels = place_labels(frame, taken, only)
        self._labels |= {id_: kept(frame, label) for id_, label in labels.items()}


def _shift(frame: Frame, old: Item | None, new: Item | None) -> QPointF | None:
    """How far an object has moved on the screen, or None if it has changed in another way."""
    if old is None or new is None:
        return None
    was, now = frame.viewport.to_rect(old.box), frame.viewport.to_rect(new.box)
    return now.topLeft() - was.topLeft() if was.size().toSize() == now.size().toSize() else None
