"""The centre lines of a mask. Points are complex, column + row × j, in cells."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy import ndimage

from viewfield.model.geometry import Points, as_lines

Mask = NDArray[np.bool_]
# In cells: how far a branch must stand out from its wall's face to be a wall itself.
_LEAST_BRANCH = 3


class Skeleton:
    """`paths` run from cell to cell between junctions and loose ends. The mask's border is clear."""

    def __init__(self, mask: Mask) -> None:
        # In cells, to the nearest cell outside the mask.
        self.depth = ndimage.distance_transform_cdt(mask)
        self.indoors = ndimage.binary_fill_holes(mask)
        self._join([_links(_thinned(mask))])
        for _ in range(2):
            self._join(
                shapely.linestrings(p.real, p.imag) for p in self.paths if not self._is_spur(p)
            )

    def _join(self, lines: Iterable[Any]) -> None:
        merged: Any = shapely.get_parts(list(lines))
        if len(merged):
            merged = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(merged)))
        self.paths: list[Points] = [
            shapely.get_coordinates(line).view(complex).ravel() for line in merged
        ]
        ends = Counter(complex(end) for path in self.paths for end in path[[0, -1]])
        self.loose = {end for end, count in ends.items() if count == 1}

    def _is_spur(self, path: Points) -> bool:
        is_loose = path[0] in self.loose or path[-1] in self.loose
        return is_loose and len(path) < 1.2 * under(self.depth, path).max() + _LEAST_BRANCH


def under(grid: Any, points: Any) -> Any:
    """The values in a grid's last two axes at the cells nearest to some points."""
    rows = np.rint(points.imag).astype(np.intp).clip(0, grid.shape[-2] - 1)
    return grid[..., rows, np.rint(points.real).astype(np.intp).clip(0, grid.shape[-1] - 1)]


def _thinned(mask: Mask) -> Mask:
    """Guo and Hall's thinning, which peels cells off opposite sides in turn and breaks no link."""
    flat, width = mask.flatten(), mask.shape[1]
    ring = np.array([-width, 1 - width, 1, width + 1, width, width - 1, -1, -width - 1])[:, None]
    cells, before = np.flatnonzero(flat), -1
    while len(cells) != before:
        before = len(cells)
        for side in (6, 2):
            around = flat[cells + ring]
            straight, slanted, next_straight = (
                around[::2],
                around[1::2],
                np.roll(around[::2], -1, 0),
            )
            pieces = (~straight & (slanted | next_straight)).sum(0)
            bulk = np.minimum((straight | slanted).sum(0), (slanted | next_straight).sum(0))
            sheltered = (around[side - 2] | around[side - 1] | ~around[side + 1]) & around[side]
            peeled = (pieces == 1) & (bulk >= 2) & (bulk <= 3) & ~sheltered
            flat[cells[peeled]] = False
            cells = cells[~peeled]
    return flat.reshape(mask.shape)


def _links(thin: Mask) -> Any:
    """Lines between neighbouring cells, except across a corner that has a cell in it."""
    cells = np.argwhere(thin) @ np.array([1j, 1])
    links = []
    for step in (1 + 0j, 1j, 1 + 1j, -1 + 1j):
        linked = under(thin, cells + step)
        if step.real and step.imag:
            linked &= ~under(thin, cells + step.real) & ~under(thin, cells + 1j)
        links.append(cells[linked, None] + [0, step])
    return shapely.multilinestrings(as_lines(np.concatenate(links)))
