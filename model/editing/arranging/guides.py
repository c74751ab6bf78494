"""Lining up what is dragged with other objects: centres with centres, and edges with edges."""

from collections.abc import Iterable, Iterator

import numpy as np

from viewfield.model.coverage.site import Site
from viewfield.model.editing.snapping import WALL_GAP, snap_to_wall
from viewfield.model.geometry import Box, Floats, Points, stack_boxes
from viewfield.model.scene import Camera, Note, SceneItem, Underlay

# Only this many of the nearest objects give guides. In a crowd, every pixel would otherwise be one.
_NEIGHBOURS = 24
# In metres.
_IN_LINE = 1e-6


def guide_box(item: SceneItem) -> Box:
    """The box by which an object lines up. A symbol has only a centre."""
    is_point = isinstance(item, Camera) or (item.is_symbol and item.shape.radius)
    return Box.about(item.point, 0) if is_point else item.box


class Guides:
    """The objects that stay put during one drag. `box` is round what moves, before it has moved."""

    def __init__(self, others: Iterable[SceneItem], box: Box) -> None:
        shown = (item for item in others if not (item.hidden or isinstance(item, Underlay | Note)))
        self._boxes, self._box = stack_boxes(list(map(guide_box, shown))), np.array(box)

    def pull(self, offset: complex, view: Box, reach: float) -> complex:
        """The least further move, of up to `reach` metres on each axis, that lines something up."""
        box, near = self._near(offset, view)
        pulls = []
        for axis in (0, 1):
            gaps = np.concatenate([theirs - own for own, theirs, _ in _pairs(box, near, axis)])
            gaps = gaps[np.abs(gaps) <= reach]
            pulls.append(gaps[np.abs(gaps).argmin()] if len(gaps) else 0.0)
        return complex(*pulls)

    def lines(self, offset: complex, view: Box) -> list[Points]:
        """Each guide that holds, as the points along it where it meets the objects, in order."""
        box, near = self._near(offset, view)
        stops: dict[tuple[int, float], list[float]] = {}
        for axis in (0, 1):
            for own, theirs, boxes in _pairs(box, near, axis):
                if (met := np.abs(theirs - own) <= _IN_LINE).any():
                    ends = np.column_stack([box, boxes[:, met]])[1 - axis :: 2]
                    is_centre = own == (box[axis] + box[axis + 2]) / 2
                    along = ends.mean(axis=0) if is_centre else ends.ravel()
                    stops.setdefault((axis, own), []).extend(along.tolist())
            low, high = box[axis::2]
            # Between two guides, a third would say nothing more.
            if low != high and (axis, low) in stops and (axis, high) in stops:
                stops.pop((axis, (low + high) / 2), None)
        return [
            np.unique(along) + own * 1j if axis else own + np.unique(along) * 1j
            for (axis, own), along in stops.items()
        ]

    def _near(self, offset: complex, view: Box) -> tuple[Floats, Floats]:
        """The moved box, and the 4 × n boxes of its nearest neighbours in view."""
        box = self._box + [offset.real, offset.imag] * 2
        boxes = self._boxes[:, view.touching(self._boxes)]
        if boxes.shape[1] > _NEIGHBOURS:
            gaps = np.maximum(boxes[:2] - box[2:, None], box[:2, None] - boxes[2:]).clip(0)
            boxes = boxes[:, np.hypot(*gaps).argpartition(_NEIGHBOURS)[:_NEIGHBOURS]]
        return box, boxes


def _pairs(box: Floats, others: Floats, axis: int) -> Iterator[tuple[float, Floats, Floats]]:
    """Each coordinate of a box that may line up, with the others' coordinates and their boxes."""
    yield (box[axis] + box[axis + 2]) / 2, (others[axis] + others[axis + 2]) / 2, others
    if (box[:2] != box[2:]).any():
        bodies = others[:, (others[:2] != others[2:]).any(axis=0)]
        for own in box[axis::2]:
            yield own, bodies[axis], bodies
            yield own, bodies[axis + 2], bodies


def along_axis(offset: complex, pull: complex) -> complex:
    """The part of a guide's pull that keeps a move on the axis that it follows."""
    return complex(pull.real) if abs(offset.real) >= abs(offset.imag) else pull.imag * 1j


def along_wall(site: Site, place: complex, pull: complex) -> complex:
    """The part of a guide's pull that leaves a camera on its wall. Off a wall, that is all of it."""

    def is_mounted(point: complex) -> bool:
        spot = snap_to_wall(site, point, place, 2 * WALL_GAP)
        return spot is not None and abs(spot - point) <= _IN_LINE

    if not pull or not is_mounted(place):
        return pull
    parts = (complex(pull.real), pull.imag * 1j)
    return next((part for part in parts if abs(part) > _IN_LINE and is_mounted(place + part)), 0j)
