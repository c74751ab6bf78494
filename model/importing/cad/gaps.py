"""Finding the gap in a wall that a door or a window is drawn in. Lengths are in metres."""

from typing import NamedTuple

import numpy as np
import shapely

from viewfield.model.building.wall_rules import LINE_DEPTH, THICKEST_WALL
from viewfield.model.building.wall_sections import are_level
from viewfield.model.geometry import Box, Floats, Points, as_lines, as_xy
from viewfield.model.importing.cad.layers import clip_edges

# A symbol may be drawn this far outside its wall, and a leaf this far into its frame.
_SET_OFF = 0.12
# The two faces of a wall end together, within this.
_RAGGED = 0.03
# A gap takes this much off its wall, so that no rounding error leaves a slit.
_OVERLAP = 1e-5


class Gap(NamedTuple):
    """A rectangle in a wall, `width` in the direction of the unit vector `along`.

    `jambs` counts the sides on which the wall ends. If it `is_uncut`, the wall is drawn through it.
    """

    centre: complex
    along: complex
    width: float
    depth: float
    jambs: int
    is_uncut: bool

    @property
    def box(self) -> Box:
        """The rectangle in its own frame."""
        return Box(-self.width / 2, -self.depth / 2, self.width / 2, self.depth / 2)

    @property
    def ring(self) -> Points:
        """Its corners on the plan, with the first repeated."""
        return self.centre + self.along * self.box.corners[[0, 1, 2, 3, 0]]

    @property
    def polygon(self) -> shapely.Polygon:
        return shapely.Polygon(as_xy(self.ring))


class Edges:
    """Straight edges, N × 2, that can be looked up by place."""

    def __init__(self, edges: Points) -> None:
        self.edges = edges[edges[:, 0] != edges[:, 1]]
        self._tree = shapely.STRtree(as_lines(self.edges))

    def within(self, box: Box, origin: complex, along: complex) -> Points:
        """The parts of edges in a box. Both are in the frame at `origin` whose x runs `along`."""
        found = self._tree.query(shapely.box(*Box.around(origin + along * box.corners)))
        return clip_edges((self.edges[np.sort(found)] - origin) / along, box)


def gap_at(walls: Edges, middle: complex, along: complex, width: float, slack: float) -> Gap:
    """The gap for a symbol that is `width` long, centred on `middle` and runs `along` its wall.

    Each side reaches to the wall's end or to a wall across it, if there is one within `slack` of
    the symbol's own end. The depth takes in both faces of the wall.
    """
    reach = width / 2 + slack
    window = Box(-reach - 1, -THICKEST_WALL, reach + 1, THICKEST_WALL)
    near = walls.within(window, middle, along)
    faces = near[are_level(near)]
    if len(faces):
        # A wall's direction is surer than that of a symbol's short line.
        start, end = faces[np.abs(faces.imag).max(axis=1).argmin()]
        along *= np.sign((end - start).real) * (end - start) / abs(end - start)
        near = walls.within(window, middle, along)
        faces = near[are_level(near)]
    beside = clip_edges(faces, window._replace(left=-width / 2, right=width / 2))
    # The faces that run unbroken past the middle, by their distance to the side.
    through = beside[beside[:, 0].real * beside[:, 1].real <= 0].imag
    if _is_in_wall(through):
        # On an unbroken line, a distant end is that of some other wall.
        reach = min(reach, width / 2 + _SET_OFF)
    ends = [_wall_end(faces * side, reach) for side in (-1, 1)]
    is_uncut = _is_in_wall(through) and (
        float(np.ptp(through)) > _RAGGED or not any(map(len, ends))
    )
    if is_uncut:
        ends = [end[:0] for end in ends]
    across = np.concatenate([-ends[0].imag, ends[1].imag])
    if is_uncut or (len(across) and np.ptp(across) < _RAGGED):
        # One face may run on as a threshold or a sill.
        across = np.append(across, through[np.abs(through) < THICKEST_WALL / 2 + _SET_OFF])
    low, high = (across.min(), across.max()) if len(across) else (0.0, 0.0)
    level = (low + high) / 2
    sides = []
    for side, end in zip((-1, 1), ends, strict=True):
        stop = _first_crossing((near - 1j * level) * side)
        if len(end) and stop > end.real.min() - _RAGGED:
            sides.append(end.real.max() + _OVERLAP)
        else:
            sides.append(stop if stop <= reach and not is_uncut else width / 2)
    centre = middle + along * complex((sides[1] - sides[0]) / 2, level)
    depth = max(high - low + 2 * _OVERLAP, LINE_DEPTH)
    jambs = sum(len(end) > 0 for end in ends)
    return Gap(complex(centre), complex(along), float(sum(sides)), float(depth), jambs, is_uncut)


def _is_in_wall(faces: Floats) -> bool:
    """Whether the x axis lies on or between faces at these values of y."""
    return bool(faces.size and faces.min() <= _RAGGED and faces.max() >= -_RAGGED)


def _wall_end(faces: Points, reach: float) -> Points:
    """Where the faces of the first wall along +x begin: nowhere, if none does within `reach`."""
    starts = faces[np.arange(len(faces)), faces.real.argmin(axis=1)]
    starts = starts[(starts.real > 0) & (starts.real <= reach)]
    for x in np.sort(starts.real):
        end = starts[(starts.real >= x) & (starts.real <= x + _RAGGED)]
        nearest = end.imag[np.abs(end.imag).argmin()]
        end = end[np.abs(end.imag - nearest) <= THICKEST_WALL]
        if end.imag.min() <= _SET_OFF and end.imag.max() >= -_SET_OFF:
            return np.asarray(end)
    return np.empty(0, complex)


def _first_crossing(edges: Points) -> float:
    """How far along +x the first edge crosses the axis: infinity if none does."""
    start, end = edges[(edges[:, 0].imag * edges[:, 1].imag <= 0) & ~are_level(edges)].T
    start, end = start[start != end], end[start != end]
    x = start.real - start.imag * (end - start).real / (end - start).imag
    return float(x[x > 0].min(initial=np.inf))
