"""Making the page's data small."""

from collections.abc import Callable
from typing import Any, TypeVar

import msgspec
import numpy as np
from numpy.typing import NDArray

from viewfield.model.geometry import Points

Json = dict[str, Any]
T = TypeVar("T")


class Pool:
    """Values that many moments share. Each is stored once, and known by its place in `values`."""

    def __init__(self) -> None:
        self.values: list[msgspec.Raw] = []
        self._places: dict[bytes, int] = {}
        # Each source is held, so that its id cannot pass to another.
        self._sources: dict[int, tuple[object, int]] = {}

    def add(self, value: object) -> int:
        encoded = msgspec.json.encode(value)
        if encoded not in self._places:
            self._places[encoded] = len(self.values)
            self.values.append(msgspec.Raw(encoded))
        return self._places[encoded]

    def made_from(self, source: T, make: Callable[[T], object]) -> int:
        """Add `make(source)`, which is not called again for the very same source."""
        if id(source) not in self._sources:
            self._sources[id(source)] = source, self.add(make(source))
        return self._sources[id(source)][1]

    def forget_sources(self) -> None:
        self._sources.clear()


def runs(values: NDArray[Any]) -> list[int]:
    """An array in row order, as a value, how often it repeats, the next value, and so on."""
    flat = values.ravel()
    starts = np.append(0, np.flatnonzero(flat[1:] != flat[:-1]) + 1)
    return np.column_stack([flat[starts], np.diff(starts, append=flat.size)]).ravel().tolist()


def line(points: Points) -> list[float]:
    """A polyline as x, y, x, y and so on, to the millimetre."""
    return np.column_stack([points.real, points.imag]).round(3).ravel().tolist()


def placement(origin: complex, x_step: complex, y_step: complex) -> list[float]:
    """The six numbers of a web canvas's transform."""
    return [part for z in (x_step, y_step, origin) for part in (float(z.real), float(z.imag))]
