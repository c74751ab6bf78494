"""Door leaves that are drawn open, and so lie across their wall. Lengths are in metres."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np
import shapely

from viewfield.model.building.wall_rules import NARROWEST_DOOR, THICKEST_WALL
from viewfield.model.geometry import Box, Points, as_lines, as_xy, cross, direction, dot
from viewfield.model.importing.cad.doors import DoorSwing
from viewfield.model.importing.cad.gaps import Edges, Gap, gap_at
from viewfield.model.scene.kinds.opening import Swing

_WIDEST_LEAF = 1.6
# A leaf's far side, its handle and its frame are this near the line from its hinge to its tip.
_MARGIN = 0.2
# The sine of the least angle at which a leaf is open.
_AJAR = 0.25
# Two leaves that shut this close together are one door, and its post lies this near them.
MEETING, _POST = 0.08, 0.22


def open_leaves(swings: Sequence[DoorSwing]) -> Points:
    """Each swing's hinge and the tip of its open leaf, n × 2."""
    ends = [(s.hinge, s.hinge + s.width * direction(s.direction + s.sweep)) for s in swings]
    return np.array(ends, complex).reshape(-1, 2)


def without_leaves(edges: Points, leaves: Points) -> Points:
    """The edges that are no part of these leaves."""
    zones = shapely.buffer(as_lines(leaves), _MARGIN, quad_segs=2)
    return np.delete(edges, shapely.STRtree(as_lines(edges)).query(zones, "contains")[1], axis=0)


def posts_between(swings: Sequence[DoorSwing], lines: Sequence[Points]) -> set[int]:
    """The indices of the short lines where two leaves meet, which would pass for their wall's ends."""
    alongs = np.array([direction(swing.direction) for swing in swings], complex)
    tips = np.array([swing.hinge for swing in swings], complex) + alongs * [s.width for s in swings]
    meetings = [
        tip
        for tip, along in zip(tips, alongs, strict=True)
        if ((abs(tips - tip) < MEETING) & (abs(alongs + along) < 0.2)).any()
    ]
    if not meetings:
        return set()
    zones = shapely.buffer(shapely.points(as_xy(np.array(meetings))), _POST, quad_segs=3)
    tree = shapely.STRtree([shapely.LineString(as_xy(line)) for line in lines])
    return set(tree.query(zones, "contains")[1].tolist())


def doors_of_leaves(edges: Points, walls: Edges) -> Iterator[tuple[Gap, Swing, Points]]:
    """For each line that stands open at a jamb with no arc: its gap, its swing and itself."""
    lengths = abs(edges[:, 1] - edges[:, 0])
    edges = edges[(lengths >= NARROWEST_DOOR) & (lengths <= _WIDEST_LEAF)]
    for hinge, tip in np.concatenate([edges, edges[:, ::-1]]).tolist():
        near = walls.within(Box.about(0j, _MARGIN), hinge, 1)
        turns = {round(float(np.angle(end - start)) % np.pi, 2) for start, end in near}
        length = abs(tip - hinge)
        for turn, way, count in product(sorted(turns), (1, -1), (1, 2)):
            along = way * complex(np.exp(1j * turn))
            side = cross(along, tip - hinge) / length
            if abs(side) < _AJAR:
                continue
            width = count * length
            gap = gap_at(walls, hinge + along * width / 2, along * np.sign(side), width, _MARGIN)
            fits = abs(gap.width - width) < 1.5 * _MARGIN and gap.depth < THICKEST_WALL
            if fits and gap.jambs == 2 and not gap.is_uncut:
                swing: Swing = "left" if dot(gap.along, hinge - gap.centre) < 0 else "right"
                yield gap, "double" if count == 2 else swing, np.array([hinge, tip])
