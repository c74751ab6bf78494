"""Where the pictures of two frames differ."""

from viewfield.gui.canvas.frame import Frame
from viewfield.gui.canvas.layers.sight import changed_wedges, is_drawn_whole
from viewfield.model import Result
from viewfield.model.evaluation.extent import ChangedBoxes, changed_boxes, drawn_boxes, redone_ids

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
            is_filled=lambda result, sighting: is_drawn_whole(after.look, result, sighting),
        )
    if changed is None:
        return None
    taken_or_put_back = (before.focused ^ after.focused) | (before.moving ^ after.moving)
    others = [box for id_ in taken_or_put_back for box in drawn_boxes(after.result, id_)]
    wedges = changed_wedges(after, before.result) + others
    # Exact edges and chances of detection come straight from the views, and not from the blocks.
    by_views = changed.views if after.look.exact or after.look.floor == "detection" else []
    floor = changed.floor + wedges + by_views
    return ChangedBoxes(changed.under + others, changed.over + wedges, floor, changed.views)


def moving_ids(last: Frame, result: Result) -> frozenset[str]:
    """The next frame's `Frame.moving`, while a drag or the clock keeps the scene in motion."""
    redone = frozenset(() if result is last.result else redone_ids(last.result, result))
    # When there are too many, those that have come to rest go back into the picture.
    choices = last.moving | redone, redone, frozenset[str]()
    return next(ids for ids in choices if len(ids) <= _MAX_MOVING)
