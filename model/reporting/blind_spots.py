"""Blind spots: connected stretches of floor that no camera sees, and why."""

from typing import NamedTuple

import numpy as np

from viewfield.model.coverage.extent import extent_of
from viewfield.model.coverage.floor import Floor
from viewfield.model.coverage.grid import OWN, BlockRange
from viewfield.model.coverage.probe import probe
from viewfield.model.coverage.result import Result
from viewfield.model.geometry import Flags, Indices, runs
from viewfield.model.progress import Progress, no_progress
from viewfield.model.reporting.parts import Listing, Part, Plan, Text, place_words
from viewfield.model.scene import Area
from viewfield.model.wording import counted, percent, square_metres

MOST_LISTED = 8
# One below this share of the largest is counted, but would only crowd the map.
_SPECK = 0.005
_MOST_TRIED, _MOST_REASONS = 400, 2


class Spot(NamedTuple):
    """`point` is the centre of a block well inside it."""

    area: Area
    size: float
    point: complex


class BlindSpots(NamedTuple):
    number: int
    size: float
    largest: list[Spot]


def blind_spots(result: Result, progress: Progress = no_progress) -> BlindSpots:
    """Blocks that share a side belong together. Where areas overlap, the earlier one counts."""
    number, total, spots = 0, 0.0, []
    for done, floor in enumerate(result.floors.values()):
        blind = np.zeros(floor.grid.whole.size, bool)
        for part in floor.grid.whole.strips():
            progress(done / len(result.floors))
            blind[part.slices] = (floor.roles[part.slices] == OWN) & (floor.best(part) == 0)
        rows, edges = np.diff(blind, prepend=False, append=False).nonzero()
        stretches = np.column_stack([rows[::2], edges[::2], edges[1::2]])
        groups = _groups(stretches, blind.shape[1] + 1)
        sizes = np.bincount(groups, stretches[:, 2] - stretches[:, 1]) * floor.grid.block_area
        number, total = number + int(np.count_nonzero(sizes)), total + float(sizes.sum())
        spots += [
            Spot(floor.grid.area, float(sizes[n]), _middle(floor, blind, stretches[groups == n]))
            for n in np.argsort(-sizes, kind="stable")[:MOST_LISTED]
            if sizes[n]
        ]
    return BlindSpots(number, total, sorted(spots, key=lambda spot: -spot.size)[:MOST_LISTED])


def _groups(stretches: Indices, width: int) -> Indices:
    """For each row, start and end, a number that it shares with all that are joined to it."""
    starts, ends = (stretches[:, 0] * width + stretches[:, side] for side in (1, 2))
    first = ends.searchsorted(starts + width, "right")
    counts = starts.searchsorted(ends + width) - first
    parents = list(range(len(starts)))

    def root(one: int) -> int:
        while parents[one] != one:
            parents[one] = parents[parents[one]]
            one = parents[one]
        return one

    lower = np.arange(len(starts)).repeat(counts)
    for one, other in zip(lower.tolist(), runs(first, counts).tolist(), strict=True):
        parents[root(other)] = root(one)
    return np.array([root(one) for one in range(len(starts))], np.intp)


def _middle(floor: Floor, blind: Flags, stretches: Indices) -> complex:
    """The middle of the stretch that has the most room around it."""
    grid = floor.grid

    def room(stretch: list[int]) -> tuple[float, float]:
        row, start, end = stretch
        column = blind[:, (start + end) // 2]
        tall = min(int(np.append(way, False).argmin()) for way in (column[row:], column[row::-1]))
        sides = (end - start) * grid.block_width, (2 * tall - 1) * grid.block_height
        return min(sides), max(sides)

    row, start, end = max(stretches[:: len(stretches) // _MOST_TRIED + 1].tolist(), key=room)
    column = (start + end) // 2
    return complex(grid.centres(BlockRange(row, row + 1, column, column + 1)).item())


def _why(result: Result, point: complex) -> str:
    found = probe(result, point, 0)
    if found is None:
        return "Within an obstacle or a target"
    lines = sorted((line for line in found.lines if not line.seen), key=lambda one: not one.blocker)
    reasons = [f"{line.camera.label}: {line.note}" for line in lines[:_MOST_REASONS]]
    return "\n".join(reasons) or "No camera in range has it in its field of view"


def _size(area: float) -> str:
    return square_metres(area) if area >= 0.05 else "Under 0.1 m²"


def blind_parts(result: Result, progress: Progress) -> list[Part]:
    found = blind_spots(result, progress)
    if not found.largest:
        return []
    share = percent(1 - (result.total.coverage or 0))
    words = f"{_size(found.size)} of floor ({share}) is not covered, "
    words += f"in {counted(found.number, 'blind spot')}."
    spots = [spot for spot in found.largest if spot.size >= _SPECK * found.largest[0].size]
    if found.number > len(spots):
        words += " The largest are numbered." if spots[1:] else " The largest is marked."
    rows = [
        (str(n), _size(size), area.label, place_words(point), _why(result, point))
        for n, (area, size, point) in enumerate(spots, 1)
    ]
    titles = "No.", "Size", "In", "At x, y (m)", "Why that place is not seen"
    pins = [spot.point for spot in spots]
    return [
        Text(words),
        Plan("Map of the blind spots", result, extent_of(result), "blind", pins=pins),
        Listing(titles, (False, True, False, True, False), rows),
    ]
