"""The lines with which a plan shows a door or a window."""

from typing import NamedTuple

import numpy as np

from viewfield.model.building.wall_rules import WIDEST_DOUBLE_DOOR, WIDEST_SINGLE_DOOR
from viewfield.model.geometry import Points
from viewfield.model.scene import Opening
from viewfield.model.scene.kinds.opening import Swing

_QUARTER_TURN = np.linspace(0, np.pi / 2, 19)
# How far the track of a sliding or overhead door is drawn from the wall, as a share of its width.
_TRACK_OFFSET = 0.06


class Symbol(NamedTuple):
    """Polylines in scene coordinates. None is further from the opening than its width.

    `leaves` are a door's leaves where they stand, or a window's glazing. `travel` is the way that
    a door moves: the arc of its swing, or its track.
    """

    jambs: list[Points]
    leaves: list[Points]
    travel: list[Points]


def symbol_of(opening: Opening, is_open: bool) -> Symbol:
    width, depth = opening.outline.size
    x, y = width / 2, depth / 2
    across = np.array([-x, x], complex)
    jambs = [np.array([end - 1j * y, end + 1j * y]) for end in across]
    swing = swing_of(opening)
    leaves: list[Points] = []
    travel: list[Points] = []
    if not opening.is_door:
        leaves = [across + 1j * offset for offset in (-y, 0, y)]
    elif swing == "none":
        track = across + 1j * (y + _TRACK_OFFSET * width)
        travel = [np.array([-x + 1j * y, *track, x + 1j * y])]
    else:
        length = x if swing == "double" else width
        for side in {"left": [-1], "right": [1], "double": [-1, 1]}[swing]:
            hinge = complex(side * x, y)
            arc = hinge + length * (-side * np.cos(_QUARTER_TURN) + 1j * np.sin(_QUARTER_TURN))
            if is_open:
                leaves.append(np.array([hinge, arc[-1]]))
            travel.append(arc if is_open else np.append(arc, hinge))
    if opening.is_door and not is_open:
        leaves = [across]
    turn, origin = opening.shape.turn, opening.point
    return Symbol(*([line * turn + origin for line in lines] for lines in (jambs, leaves, travel)))


def swing_of(opening: Opening) -> Swing:
    """How a door is hung: as it says, or else as is usual for its width."""
    width = opening.outline.size[0]
    usual: Swing = "double" if width <= WIDEST_DOUBLE_DOOR else "none"
    return opening.swing or ("left" if width <= WIDEST_SINGLE_DOOR else usual)
