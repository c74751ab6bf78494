"""Where the pictures of two frames differ."""

from dataclasses import replace
from functools import cached_property

from PySide6.QtCore import QRectF

from viewfield.gui.canvas.frame import Frame
from viewfield.gui.canvas.renderer import OVERHANG
from viewfield.gui.canvas.sight import changed_fans, fan_box
from viewfield.model import Camera, Result, Target
from viewfield.model.coverage.extent import (
    ChangedBoxes,
    changed_boxes,
    drawn_boxes,
    redone_ids,
)
from viewfield.model.geometry import Box

_MAX_MOVING = 60


def changes_between(before: Frame, after: Frame) -> ChangedBoxes | None:
    """Where two frames of one look and viewport differ, or None if they may anywhere."""
    changed: ChangedBoxes | None = ChangedBoxes([], [], [], [])
    if before.result is not after.result:
        changed = changed_boxes(
            before.result,
            after.result,
            undrawn=before.focused & after.focused,
            moving=before.moving & after.moving,
            unfilled=before.unfilled & after.unfilled,
        )
    if changed is None:
        return None
    taken_or_put_back = (before.focused ^ after.focused) | (before.moving ^ after.moving)
    taken_or_put_back |= before.unfilled ^ after.unfilled
    others = [box for id_ in taken_or_put_back for box in drawn_boxes(after.result, id_)]
    fans = changed_fans(after, before.result) + others
    # Exact edges and chances of detection come straight from the views, and not from the blocks.
    by_views = changed.views if after.look.exact or after.look.floor == "detection" else []
    floor = changed.floor + fans + by_views
    return ChangedBoxes(changed.under + others, changed.over + fans, floor, changed.views)


class Step:
    """From one frame to the next result, while a drag or the clock keeps the scene in motion.

    `moving` is the next frame's `Frame.moving`.
    """

    def __init__(self, start: Frame, result: Result) -> None:
        self.start, self.result = start, result
        self._redone = frozenset(() if result is start.result else redone_ids(start.result, result))
        # When there are too many, those that have come to rest go back into the picture.
        choices = start.moving | self._redone, self._redone, frozenset[str]()
        self.moving = next(ids for ids in choices if len(ids) <= _MAX_MOVING)

    @cached_property
    def changes(self) -> ChangedBoxes | None:
        """Where the kept picture differs, if the selection stays as it is."""
        end = replace(self.start, result=self.result, moving=self.moving)
        return changes_between(self.start, end)

    def changed_rect(self) -> QRectF | None:
        """In pixels, a rectangle round those changes and all that is drawn moving over them."""
        start, scene = self.start, self.result.scene
        if self.changes is None:
            return None
        items = [scene.items.get(id_) for id_ in self._redone - start.focused]
        boxes = [fan_box(start, item) for item in items if isinstance(item, Camera)]
        boxes += [item.box for item in items if isinstance(item, Target)]
        if not (boxes := boxes + self.changes.floor + self.changes.views):
            return QRectF()
        return start.viewport.to_rect(Box.union(boxes).grown(OVERHANG * start.viewport.pixel))
