"""Straightening a skeleton into runs of wall that meet exactly. Lengths are in cells."""

import itertools
from collections import defaultdict
from typing import NamedTuple

import numpy as np
from scipy.cluster.hierarchy import DisjointSet

from viewfield.model.geometry import Points, cross, dot, simplified
from viewfield.model.importing.walls.skeleton import Skeleton, under

# How far a wall may stray from its run, and how far a run's end moves to make it square.
_WOBBLE, _SQUARING = 1.9, 1.6
# A shorter stretch between two others is only the rounding of a corner or a junction.
_SHORTEST = 3.5
# How far a thick wall's line lies from the first cell beyond its face.
_FACE_DEPTH = 2.5


class _Stretch(NamedTuple):
    """The ends of a nearly straight part of a path, and the line that fits it best."""

    start: complex
    end: complex
    middle: complex
    way: complex

    @property
    def length(self) -> float:
        return abs(self.end - self.start)


def straight_runs(skeleton: Skeleton) -> tuple[list[tuple[complex, complex]], complex]:
    """The ends of each run, and the direction to which most runs are parallel or square."""
    stretches = [stretch for path in skeleton.paths for stretch in _stretches(path, skeleton)]
    axis = complex(np.exp(0.25j * np.angle(sum(s.way**4 * s.length**2 for s in stretches))))
    joints = DisjointSet(end for stretch in stretches for end in stretch[:2])
    for stretch in stretches:
        ends = np.array(stretch[:2])
        is_short = stretch.length < max(_SHORTEST, 1.3 * under(skeleton.depth, ends).min())
        if is_short and skeleton.loose.isdisjoint(stretch[:2]):
            joints.merge(*stretch[:2])
    stretches = [_squared(s, axis) for s in stretches if not joints.connected(s.start, s.end)]
    stretches = [_on_inner_face(stretch, skeleton) for stretch in stretches]
    meeting = defaultdict(list)
    for stretch in stretches:
        for end in stretch[:2]:
            meeting[joints[end]].append(stretch)
    places = {}
    for joint, met in meeting.items():
        places[joint] = _crossing(met, complex(np.mean(list(joints.subset(joint)))))
        if joint in skeleton.loose:
            # Thinning shortened it by half its thickness.
            outward = met[0].way * np.sign(dot(met[0].way, joint - met[0].middle))
            places[joint] += outward * under(skeleton.depth, np.array(joint))
    pairs = {frozenset(pair := (joints[s.start], joints[s.end])): pair for s in stretches}
    runs = [(complex(places[start]), complex(places[end])) for start, end in pairs.values()]
    return [(start, end) for start, end in runs if abs(end - start) > 0.5], axis


def _stretches(path: Points, skeleton: Skeleton) -> list[_Stretch]:
    wobble = max(_WOBBLE, 0.7 * float(np.median(under(skeleton.depth, path))))
    bends = np.flatnonzero(np.isin(path, simplified(path, wobble))).tolist()
    # Simplifying joins cells at the very ends, which are off the line, and so leaves false bends.
    for bend in bends[1:-1]:
        number = bends.index(bend)
        if _fitted(path[bends[number - 1] : bends[number + 1] + 1])[1] < 0.7 * wobble:
            bends.remove(bend)
    return [_fitted(path[first : last + 1])[0] for first, last in itertools.pairwise(bends)]


def _fitted(path: Points) -> tuple[_Stretch, float]:
    """A path as one stretch, and how far it strays from that."""
    # The ends bend towards whatever they meet.
    trim = min((len(path) - 1) // 4, 4)
    cells = path[trim : len(path) - trim]
    middle = complex(cells.mean())
    way = complex(np.exp(0.5j * np.angle(((cells - middle) ** 2).sum())))
    stretch = _Stretch(complex(path[0]), complex(path[-1]), middle, way)
    return stretch, float(abs(cross(way, cells - middle)).max())


def _squared(stretch: _Stretch, axis: complex) -> _Stretch:
    way = max((axis, axis * 1j), key=lambda way: abs(dot(way, stretch.way)))
    is_near = abs(cross(way, stretch.way)) * stretch.length / 2 < _SQUARING
    return stretch._replace(way=way) if is_near else stretch


def _on_inner_face(stretch: _Stretch, skeleton: Skeleton) -> _Stretch:
    """Move a thick outside wall to its inner face, where rooms end and cameras are mounted."""
    along = stretch.middle + stretch.way * stretch.length * np.linspace(-0.4, 0.4, 9)
    depth, across = float(np.median(under(skeleton.depth, along))), stretch.way * 1j
    left, right = (
        under(skeleton.indoors, along + side * across * (depth + 3)).mean() for side in (1, -1)
    )
    return stretch._replace(
        middle=stretch.middle + across * round(left - right) * max(depth - _FACE_DEPTH, 0)
    )


def _crossing(stretches: list[_Stretch], near: complex) -> complex:
    """The point nearest to all their lines. Where they are parallel, it stays level with `near`."""
    normals = np.array([stretch.way * 1j for stretch in stretches])
    offsets = dot(normals, np.array([stretch.middle for stretch in stretches]) - near)
    weights = np.sqrt([min(stretch.length, 40) for stretch in stretches])
    rows = np.column_stack([normals.real, normals.imag]) * weights[:, None]
    return near + complex(
        *np.linalg.solve(rows.T @ rows + 0.3 * np.eye(2), rows.T @ (offsets * weights))
    )
