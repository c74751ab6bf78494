"""The model's point arrays as Qt paths in metres, cached for as long as their source lives."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import wraps
from itertools import accumulate
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

import numpy as np
from PySide6.QtCore import QByteArray, QDataStream, Qt
from PySide6.QtGui import QPainterPath

from viewfield.model.geometry import Indices, Points
from viewfield.model.scene.shape import Shape
from viewfield.model.sight.view import View

R = TypeVar("R")
_ELEMENT = np.dtype([("joined", ">i4"), ("point", ">c16")])
# In radians.
_SAME_RAY = 1e-7


def cached_weakly(compute: Callable[..., R]) -> Callable[..., R]:
    """Cache by the first argument, for as long as that object lives."""
    cache: WeakKeyDictionary[Any, R] = WeakKeyDictionary()

    @wraps(compute)
    def lookup(key: Any, *args: Any) -> R:
        if (found := cache.get(key)) is None:
            found = cache[key] = compute(key, *args)
        return found

    return lookup


def polylines(lines: Iterable[Points]) -> QPainterPath:
    """Join polylines, each an array of complex points, into one path.

    The path is read from a data stream, which avoids a call to Qt for each point.
    """
    path = QPainterPath()
    if isinstance(lines, np.ndarray):
        points = lines.ravel()
        starts: slice | list[int] = slice(0, None, lines.shape[1] or 1)
    elif runs := [line for line in lines if len(line)]:
        points, starts = np.concatenate(runs), [0, *accumulate(map(len, runs[:-1]))]
    else:
        return path
    if len(points):
        elements = np.empty(len(points), _ELEMENT)
        elements["point"], joined = points, elements["joined"]
        joined[:], joined[starts] = 1, 0
        data = QByteArray(len(points).to_bytes(4, "big") + elements.tobytes() + bytes(8))
        QDataStream(data) >> path
    return path


def paths_by_class(classes: Indices, line: Callable[[int, int], Points]) -> dict[int, QPainterPath]:
    """Make one path for each value in `classes`, which has an entry for each piece of a line.

    `line(first, end)` gives the points of the pieces from `first` up to, but not including, `end`.
    """
    starts = np.flatnonzero(np.diff(classes, prepend=-1)).tolist()
    runs: dict[int, list[Points]] = defaultdict(list)
    for start, end in zip(starts, [*starts[1:], len(classes)], strict=True):
        runs[int(classes[start])].append(line(start, end))
    return {value: polylines(lines) for value, lines in runs.items()}


@cached_weakly
def shape_path(shape: Shape) -> QPainterPath:
    return polylines(shape.rings)


@cached_weakly
def region_path(view: View) -> QPainterPath:
    """A view's region, for filling. Neighbouring wedges are joined, as each edge slows a fill."""
    quads, eye = view.quads, view.eye.point
    turns = np.angle((quads[1:, 1] - eye) * (quads[:-1, 2] - eye).conjugate())
    runs = np.split(quads, np.flatnonzero(np.abs(turns) > _SAME_RAY) + 1)
    path = polylines(
        np.concatenate([run[:, 1:3].ravel(), run[::-1, 3::-3].ravel(), run[:1, 1]]) for run in runs
    )
    path.setFillRule(Qt.FillRule.WindingFill)
    return path


@cached_weakly
def border_path(view: View) -> QPainterPath:
    return polylines(view.border)
