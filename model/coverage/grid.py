"""An area cut into blocks, and which of the blocks count."""

import math
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from viewfield.model.geometry import Box, Flags, Indices, Points
from viewfield.model.scene import Area, Rectangle
from viewfield.model.scene.rules import grid_size
from viewfield.model.scene.shape import Shape
from viewfield.model.sight.lookup import Lattice

# A SHARED block counts for its area, but not in the total: an earlier area has it, or it is private.
UNCOUNTED, SHARED, OWN = range(3)
Roles = NDArray[np.uint8]
T = TypeVar("T", bound=np.generic)
_BLOCKS_AT_ONCE = 250_000


class BlockRange(NamedTuple):
    """A rectangle of blocks. Row 0 is at the bottom of the area's own frame."""

    row: int
    row_end: int
    column: int
    column_end: int

    @property
    def size(self) -> tuple[int, int]:
        return max(self.row_end - self.row, 0), max(self.column_end - self.column, 0)

    @property
    def blocks(self) -> int:
        row, row_end, column, column_end = self
        return (
            (row_end - row) * (column_end - column) if row < row_end and column < column_end else 0
        )

    @property
    def slices(self) -> tuple[slice, slice]:
        return slice(self.row, self.row_end), slice(self.column, self.column_end)

    def within(self, outer: "BlockRange") -> tuple[slice, slice]:
        """This range's place in an array that covers `outer`."""
        return (
            slice(self.row - outer.row, self.row_end - outer.row),
            slice(self.column - outer.column, self.column_end - outer.column),
        )

    def overlap(self, other: "BlockRange") -> "BlockRange":
        return BlockRange(
            max(self[0], other[0]),
            min(self[1], other[1]),
            max(self[2], other[2]),
            min(self[3], other[3]),
        )

    def joined(self, other: "BlockRange") -> "BlockRange":
        return BlockRange(
            min(self[0], other[0]),
            max(self[1], other[1]),
            min(self[2], other[2]),
            max(self[3], other[3]),
        )

    def sample(
        self, other: "BlockRange", values: NDArray[T], step: int
    ) -> tuple[tuple[slice, slice], NDArray[T]]:
        """Of the values of an overlapping range, those at every `step`-th block of this one.

        Returns their place in an array of those blocks, and a view of them.
        """
        row, row_end, column, column_end = self
        top = max(-((row - other.row) // step), 0)
        left = max(-((column - other.column) // step), 0)
        sampled = values[
            row + top * step - other.row : row_end - other.row : step,
            column + left * step - other.column : column_end - other.column : step,
        ]
        height, width = sampled.shape
        return (slice(top, top + height), slice(left, left + width)), sampled

    def strips(self) -> Iterator["BlockRange"]:
        """The range in parts small enough to work on with little memory."""
        if 0 < self.blocks <= _BLOCKS_AT_ONCE:
            yield self
            return
        columns = min(self.size[1], _BLOCKS_AT_ONCE) or 1
        rows = _BLOCKS_AT_ONCE // columns
        for row in range(self.row, self.row_end, rows):
            for column in range(self.column, self.column_end, columns):
                yield self.overlap(BlockRange(row, row + rows, column, column + columns))


class Grid:
    """An area's bounding box, in its own frame, cut into equal blocks. `corner` is its bottom left."""

    def __init__(self, area: Area) -> None:
        self.area = area
        rows, columns = grid_size(area)
        box = area.shape.own_box
        self.whole = BlockRange(0, rows, 0, columns)
        self.corner = complex(box.left, box.bottom)
        self.block_width, self.block_height = box.width / columns, box.height / rows
        self.block_area = self.block_width * self.block_height

    @cached_property
    def extent(self) -> Box:
        """A box in the scene around all the blocks."""
        return self.box(self.whole)

    def centres(self, window: BlockRange, step: int = 1) -> Points:
        """The centres of every `step`-th block, in the scene, as a rows × columns array."""
        return self.lattice(window, step).points

    def lattice(self, window: BlockRange, step: int = 1) -> Lattice:
        """The same points as `centres`."""
        shape, corner = self.area.shape, self.corner
        ys = np.arange(window.row + 0.5, window.row_end, step) * self.block_height + corner.imag
        xs = (
            np.arange(window.column + 0.5, window.column_end, step) * self.block_width + corner.real
        )
        return Lattice(ys * (1j * shape.turn) + shape.origin, xs.astype(complex) * shape.turn)

    def centres_at(self, rows: Indices, columns: Indices) -> Points:
        """The centres, in the scene, of the blocks at these rows and columns."""
        own = (columns + 0.5) * self.block_width + 1j * (rows + 0.5) * self.block_height
        return (own + self.corner) * self.area.shape.turn + self.area.shape.origin

    def window(self, box: Box) -> BlockRange:
        """The blocks that a box in the scene may touch."""
        shape = self.area.shape
        # The box in the area's own frame, as its middle and half of its extent along each axis.
        middle = shape.to_own(box.centre) - self.corner
        cos, sin = abs(shape.turn.real) / 2, abs(shape.turn.imag) / 2
        width, height = box.width, box.height
        across, up = width * cos + height * sin, width * sin + height * cos
        return BlockRange(
            max(math.floor((middle.imag - up) / self.block_height), 0),
            min(math.floor((middle.imag + up) / self.block_height) + 1, self.whole.row_end),
            max(math.floor((middle.real - across) / self.block_width), 0),
            min(math.floor((middle.real + across) / self.block_width) + 1, self.whole.column_end),
        )

    def box(self, window: BlockRange) -> Box:
        row, row_end, column, column_end = window
        shape, width, height = self.area.shape, self.block_width / 2, self.block_height / 2
        own = complex((column + column_end) * width, (row + row_end) * height)
        middle = shape.to_scene(own + self.corner)
        cos, sin = abs(shape.turn.real), abs(shape.turn.imag)
        width, height = width * abs(column_end - column), height * abs(row_end - row)
        across, up = width * cos + height * sin, width * sin + height * cos
        return Box(middle.real - across, middle.imag - up, middle.real + across, middle.imag + up)

    def corners(self, window: BlockRange) -> Points:
        own = Box(
            window.column * self.block_width,
            window.row * self.block_height,
            window.column_end * self.block_width,
            window.row_end * self.block_height,
        )
        return (own.corners + self.corner) * self.area.shape.turn + self.area.point

    def joints(self, window: BlockRange, counted: Flags) -> Points:
        """The lines between neighbouring blocks that are both `counted`, as N × (start, end)."""

        def lines(both: Flags) -> Points:
            # Each run of flags along a row lies on the line between that row and the next.
            row, column = np.diff(both, axis=1, prepend=False, append=False).nonzero()
            return (column + 1j * (row + 1)).reshape(-1, 2)

        along, across = counted[1:] & counted[:-1], (counted[:, 1:] & counted[:, :-1]).T
        ends = np.concatenate([lines(along), 1j * lines(across).conjugate()])
        ends += complex(window.column, window.row)
        own = ends.real * self.block_width + 1j * ends.imag * self.block_height
        return (own + self.corner) * self.area.shape.turn + self.area.point

    def roles(
        self,
        window: BlockRange,
        earlier: list[Shape],
        solids: list[Shape],
        check: Callable[[], None] = lambda: None,
    ) -> Roles:
        """Whether each block counts, given the earlier areas and the solids that stand on it.

        `check` is called often, and may raise.
        """
        roles = np.full(window.size, SHARED if self.area.private else OWN, np.uint8)
        for shapes, role in ((earlier, SHARED), (solids, UNCOUNTED)):
            for shape in shapes:
                check()
                for part in self.window(shape.box).overlap(window).strips():
                    roles[part.within(window)][shape.contains(self.centres(part))] = role
        if not isinstance(self.area.outline, Rectangle):
            for part in window.strips():
                roles[part.within(window)] *= self.area.shape.contains(self.centres(part))
        return roles
