"""Finding the doors of a vector page among its background lines."""

from itertools import pairwise

import numpy as np
import shapely

from viewfield.model.geometry import Points, as_pair, as_xy, direction
from viewfield.model.importing.cad.doors import door_swings
from viewfield.model.importing.cad.layers import Choices, Drawing, Layer, Stroke

DOORS = "Doors"
# A door's hinge and the tip of its shut leaf are this near to a wall, in metres.
_JAMB_REACH = 0.3
# No part of a door is further than this from a wall.
_DOOR_REACH = 2.0
# The share of its radius by which a point may miss an arc.
_ARC_ERROR = 0.03


def swings_at_walls(drawing: Drawing, choices: Choices) -> list[Layer]:
    """A layer of the background's door swings that span a gap in the walls, if there are any.

    Doors are drawn with the same thin pen as furniture, so no choice of layers could give them.
    """
    walls = shapely.STRtree(
        [
            shapely.LineString(as_xy(line * choices.unit))
            for layer in drawing.layers
            if choices.role_of(layer) in ("walls", "glass")
            for line in layer.lines
        ]
    )

    def at_wall(point: complex, reach: float = _JAMB_REACH) -> bool:
        return bool(len(walls.query(shapely.Point(as_pair(point)), "dwithin", reach)))

    strokes = [
        Stroke(piece)
        for layer in drawing.layers
        if choices.role_of(layer) == "background"
        for stroke in layer.strokes
        if at_wall(stroke.points[0] * choices.unit, _DOOR_REACH)
        for piece in _door_parts(stroke.points)
    ]
    swings = [swing for swing in door_swings(strokes, choices.unit) if at_wall(swing.hinge)]
    tips = [swing.hinge + swing.width * direction(swing.direction) for swing in swings]
    kept = {
        index
        for swing, tip in zip(swings, tips, strict=True)
        # The leaves of a double door shut against each other.
        if at_wall(tip) or sum(abs(tip - other) < _JAMB_REACH for other in tips) > 1
        for index in swing.strokes
    }
    return [Layer(DOORS, "doors", tuple(strokes[i] for i in sorted(kept)))] if kept else []


def _door_parts(line: Points) -> list[Points]:
    """A line's smooth stretches, with arcs made true. A double door is given its two leaves."""
    pieces = _split_at_corners(line)
    arcs = [_fitted_arc(piece) for piece in pieces]
    parts = [arc[0] if arc else piece for piece, arc in zip(pieces, arcs, strict=True)]
    if len(arcs) == 2 and arcs[0] and arcs[1]:
        # The leaves that were drawn may have gone with the walls, in part.
        parts += [np.array([arcs[0][1], parts[0][0]]), np.array([arcs[1][1], parts[1][-1]])]
    return parts


def _split_at_corners(line: Points) -> list[Points]:
    """A line's smooth stretches. The two arcs of a double door are joined at a cusp."""
    steps = np.diff(line)
    corners = np.flatnonzero(abs(np.angle(steps[1:] * steps[:-1].conj(), deg=True)) > 45) + 1
    return [line[start : end + 1] for start, end in pairwise([0, *corners.tolist(), len(steps)])]


def _fitted_arc(line: Points) -> tuple[Points, complex] | None:
    """The arc that a line follows, if any, and its centre. Printers round points coarsely."""
    if len(line) < 5:
        return None
    local = line - line.mean()
    terms = np.column_stack([2 * local.real, 2 * local.imag, np.ones(len(line))])
    x, y, _ = np.linalg.lstsq(terms, abs(local) ** 2)[0]
    spokes = local - complex(x, y)
    radius = abs(spokes).mean()
    if abs(abs(spokes) - radius).max() > _ARC_ERROR * radius:
        return None
    angles = np.unwrap(np.angle(spokes))
    arc = radius * np.exp(1j * np.linspace(angles[0], angles[-1], 16))
    centre = complex(line.mean()) + complex(x, y)
    return centre + arc, centre
