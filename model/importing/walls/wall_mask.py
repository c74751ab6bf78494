"""Which cells hold a wall, a door or a window, once strays are gone and rooms are closed."""

from typing import Any

import numpy as np
import shapely
from scipy import ndimage

from viewfield.model.geometry import Points
from viewfield.model.importing.walls.network import COLUMN, NOTHING, Layers
from viewfield.model.importing.walls.skeleton import Mask, Skeleton, under

_LIKELY, _SURE = 0.4, 0.85
# In cells of about 6 cm: the areas of the least sure patch and of the least room.
_LEAST_PATCH, _LEAST_ROOM = 12, 70
# In cells: the widest gap to any wall, to a wall in line, and to one that faint marks lead to.
_TO_ANY, _IN_LINE, _HINTED = 22, 42, 70
# In cells: a cluster of walls this far across is a building, and what is this near is part of it.
_BUILDING, _NEAR = 130, 15
_EIGHT_WAYS = np.ones((3, 3))


def wall_mask(chances: Layers) -> Mask:
    built = 1 - chances[NOTHING] - chances[COLUMN]
    built[[0, -1]] = built[:, [0, -1]] = 0
    patches, count = ndimage.label(built > _LIKELY, _EIGHT_WAYS)
    is_sure = np.bincount(patches[built > _SURE], minlength=count + 1) >= _LEAST_PATCH
    mask = _without_holes(_without_strays(is_sure[patches]))
    skeleton = Skeleton(mask)
    loose = np.array(sorted(skeleton.loose, key=lambda end: (end.real, end.imag)))
    links = [
        _link(path, mask, chances, loose)
        for whole in skeleton.paths
        for path in (whole, whole[::-1])
        if path[-1] in skeleton.loose
    ]
    for link in links:
        for row, column in np.rint([link.imag, link.real]).astype(int).T:
            mask[max(row - 1, 0) : row + 2, max(column - 1, 0) : column + 2] = True
    mask[[0, -1]] = mask[:, [0, -1]] = False
    return _without_holes(mask)


def _without_holes(mask: Mask) -> Mask:
    """Fill cavities and ducts, round which there would be two walls."""
    spaces, _ = ndimage.label(~mask)
    return mask | (np.bincount(spaces.ravel()) < _LEAST_ROOM)[spaces]


def _without_strays(mask: Mask) -> Mask:
    """What is small, and outside the buildings, is a title, a key or a scale bar."""
    clusters, count = ndimage.label(ndimage.maximum_filter(mask, _NEAR))
    if not count:
        return mask
    boxes = np.array(
        [(x.start, y.start, x.stop, y.stop) for y, x in ndimage.find_objects(clusters)]
    )
    spans = (boxes[:, 2:] - boxes[:, :2]).min(1)
    shapes: Any = shapely.box(*boxes.T)
    buildings = shapely.union_all(shapes[spans >= min(spans.max() / 2, _BUILDING)]).convex_hull
    return (
        mask & np.append(False, shapely.intersects(buildings, shapely.centroid(shapes)))[clusters]
    )


def _link(path: Points, mask: Mask, chances: Layers, loose: Points) -> Points:
    """The cells by which a path's loose last end carries on to what it points at, if any."""
    # The last few cells are left out of its direction, since they curl into a corner of the mask.
    tip, heading = path[-1], path[-1 - min(2, len(path) // 4)] - path[-min(len(path), 16)]
    way = heading / (abs(heading) or 1)
    steps = np.arange(_HINTED)
    choices = []
    for turn in (0, 0.08, -0.08, 0.2, -0.2):
        ray = tip + steps * way * np.exp(1j * turn)
        inside = under(mask, ray)
        if len(entries := np.flatnonzero(inside[1:] & ~inside[:-1])):
            link, gap = ray[: entries[0] + 2], ray[: entries[0] + 1][~inside[: entries[0] + 1]]
            hinted = np.median(under(chances[NOTHING], gap)) < 0.85
            if len(gap) < (
                _HINTED if hinted else _TO_ANY if len(path) > 6 and abs(turn) < 0.1 else 6
            ):
                choices.append((len(link) * (1 + 3 * abs(turn)), link))
    own = (loose - tip) / (way or 1)
    in_line = (own.real > 0) & (own.real < _IN_LINE) & (abs(own.imag) < 3 + 0.05 * own.real)
    beside = (own.real > -2) & (abs(own) < 10) & (loose != tip) & (loose != path[0])
    for other in loose[in_line | beside]:
        link = np.linspace(tip, other, int(abs(other - tip)) + 2)
        # It may leave its own wall and enter the other, but crosses no third.
        if np.count_nonzero(np.diff(under(mask, link))) == 2:
            choices.append((0.8 * len(link), link))
    return min(choices, key=lambda choice: choice[0])[1] if choices else path[:0]
