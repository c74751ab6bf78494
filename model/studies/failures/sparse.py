"""A table that is mostly empty, kept row by row."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from viewfield.model.geometry import Floats

Numbers = NDArray[np.intp]


class Rows(NamedTuple):
    """Row n has `sizes[n]` cells, from `starts[n]` on in `columns` and `values`."""

    starts: Numbers
    sizes: Numbers
    columns: Numbers
    values: Floats
    width: int

    @staticmethod
    def of(sizes: Numbers, columns: Numbers, values: Floats, width: int) -> "Rows":
        return Rows(sizes.cumsum() - sizes, sizes, columns, values, width)

    @staticmethod
    def of_cells(rows: Numbers, columns: Numbers, values: Floats, size: tuple[int, int]) -> "Rows":
        order = rows.argsort(kind="stable")
        return Rows.of(np.bincount(rows, minlength=size[0]), columns[order], values[order], size[1])

    @staticmethod
    def stacked(parts: Sequence["Rows"]) -> "Rows":
        _, sizes, columns, values, widths = zip(*parts, strict=True)
        joined = np.concatenate
        return Rows.of(joined(sizes), joined(columns), joined(values), widths[0])

    @property
    def owners(self) -> Numbers:
        """The row of each cell."""
        return np.arange(len(self.sizes)).repeat(self.sizes)

    def row(self, number: int) -> tuple[Numbers, Floats]:
        cells = slice(self.starts[number], self.starts[number] + self.sizes[number])
        return self.columns[cells], self.values[cells]

    def take(self, rows: Numbers) -> "Rows":
        sizes = self.sizes[rows]
        cells = (self.starts[rows] - sizes.cumsum() + sizes).repeat(sizes) + np.arange(sizes.sum())
        return Rows.of(sizes, self.columns[cells], self.values[cells], self.width)

    def transposed(self) -> "Rows":
        return Rows.of_cells(self.columns, self.owners, self.values, (self.width, len(self.sizes)))

    def total(self, rows: Numbers, weights: Floats | None = None) -> Floats:
        """The sum of some rows, each times its weight."""
        some = self.take(rows)
        values = some.values if weights is None else some.values * weights.repeat(some.sizes)
        return np.bincount(some.columns, values, self.width).astype(float)

    def totals(self, rows: Numbers, groups: Numbers, count: int) -> Floats:
        """For each of `count` groups, the sum of the rows that are in it."""
        some = self.take(rows)
        places = (groups * self.width).repeat(some.sizes) + some.columns
        sums = np.bincount(places, some.values, count * self.width)
        return np.asarray(sums, float).reshape(count, self.width)
