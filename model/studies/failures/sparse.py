"""A sparse matrix in compressed-row form, with the few operations that failures need."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from viewfield.model.geometry import Floats, Indices


class SparseMatrix(NamedTuple):
    """Row n has `sizes[n]` cells, which begin at index `starts[n]` of `columns` and `values`."""

    starts: Indices
    sizes: Indices
    columns: Indices
    values: Floats
    width: int

    @staticmethod
    def from_rows(sizes: Indices, columns: Indices, values: Floats, width: int) -> "SparseMatrix":
        return SparseMatrix(sizes.cumsum() - sizes, sizes, columns, values, width)

    @staticmethod
    def from_cells(
        rows: Indices, columns: Indices, values: Floats, size: tuple[int, int]
    ) -> "SparseMatrix":
        """Build a matrix of `size` (rows, columns) from its cells, in any order."""
        order = rows.argsort(kind="stable")
        return SparseMatrix.from_rows(
            np.bincount(rows, minlength=size[0]), columns[order], values[order], size[1]
        )

    @staticmethod
    def stacked(parts: Sequence["SparseMatrix"]) -> "SparseMatrix":
        _, sizes, columns, values, widths = zip(*parts, strict=True)
        return SparseMatrix.from_rows(
            np.concatenate(sizes), np.concatenate(columns), np.concatenate(values), widths[0]
        )

    @property
    def cell_rows(self) -> Indices:
        """The row of each cell."""
        return np.arange(len(self.sizes)).repeat(self.sizes)

    def row(self, number: int) -> tuple[Indices, Floats]:
        """The columns and the values of one row's cells."""
        cells = slice(self.starts[number], self.starts[number] + self.sizes[number])
        return self.columns[cells], self.values[cells]

    def take(self, rows: Indices) -> "SparseMatrix":
        """A matrix of only these rows, in this order."""
        sizes = self.sizes[rows]
        cells = (self.starts[rows] - sizes.cumsum() + sizes).repeat(sizes) + np.arange(sizes.sum())
        return SparseMatrix.from_rows(sizes, self.columns[cells], self.values[cells], self.width)

    def transposed(self) -> "SparseMatrix":
        return SparseMatrix.from_cells(
            self.columns, self.cell_rows, self.values, (self.width, len(self.sizes))
        )

    def sum_rows(self, rows: Indices, weights: Floats | None = None) -> Floats:
        """Add up some rows, each times its weight. The result has shape (width,)."""
        selected = self.take(rows)
        values = (
            selected.values if weights is None else selected.values * weights.repeat(selected.sizes)
        )
        return np.bincount(selected.columns, values, self.width).astype(float)

    def sum_rows_by_group(self, rows: Indices, groups: Indices, count: int) -> Floats:
        """Add each of `rows` to its entry in `groups`. The result has shape (count, width)."""
        selected = self.take(rows)
        cells = (groups * self.width).repeat(selected.sizes) + selected.columns
        sums = np.bincount(cells, selected.values, count * self.width)
        return np.asarray(sums, float).reshape(count, self.width)
