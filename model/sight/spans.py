"""Stretches of an outline: rows of start and end, as shares of the perimeter from 0 to 1."""

import numpy as np

from viewfield.model.compiled import compiled
from viewfield.model.geometry import Flags, Floats, sorted_order
from viewfield.model.sight.tolerances import SAME_SHARE

NONE = np.empty((0, 2))


def split_at_one(starts: Floats, ends: Floats) -> Floats:
    """Spans whose ends may run past 1, cut in two there."""
    rows = np.column_stack([starts, ends])
    return np.concatenate([rows, rows[ends > 1] - 1]).clip(0, 1)


@compiled("f8[:, :]")
def union(spans: Floats) -> Floats:
    """The union of some spans, in order and apart."""
    starts, merged, count = np.empty(len(spans)), np.empty((len(spans), 2)), 0
    for row in range(len(spans)):
        starts[row] = spans[row, 0]
    for row in sorted_order(starts):
        if count and starts[row] <= merged[count - 1, 1] + SAME_SHARE:
            merged[count - 1, 1] = max(merged[count - 1, 1], spans[row, 1])
        else:
            merged[count, 0], merged[count, 1] = starts[row], spans[row, 1]
            count += 1
    return merged[:count]


def length(spans: Floats) -> float:
    return min(float((spans[:, 1] - spans[:, 0]).sum()), 1.0)


def contain(spans: Floats, starts: Floats, ends: Floats) -> Flags:
    """Which stretches lie wholly within merged spans."""
    if not len(spans):
        return np.zeros(len(starts), bool)
    span = spans[:, 0].searchsorted(starts + SAME_SHARE, "right") - 1
    return (span >= 0) & (spans[span, 1] >= ends - SAME_SHARE)


def share_of(spans: Floats, start: float, end: float) -> float:
    """How much of a stretch, which may wrap past 1, lies within merged spans."""
    end += end < start
    if end == start:
        return float(contain(spans, np.array([start]), np.array([start]))[0])
    overlap = length(np.concatenate([spans, spans + 1]).clip(start, end))
    if overlap > 0 and overlap >= end - start - SAME_SHARE:
        return 1.0
    return overlap / (end - start)
