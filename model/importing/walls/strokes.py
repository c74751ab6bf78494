"""The straight strokes of a grid. A wall is one stroke, be it solid, hatched or parallel lines.

Straight edges of the ink are the seeds. Longest first, each is measured across and followed to
both ends, and then claims its ink, so that no other seed traces the same stroke.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy import ndimage

from viewfield.model.building.wall_rules import THICKEST_WALL, WIDEST_DOOR
from viewfield.model.geometry import Floats, Points
from viewfield.model.importing.walls.ink_grid import INKED, InkGrid
from viewfield.model.progress import Progress, part_of

# In metres.
_SHORTEST_SEED = 0.45
_SHORTEST_STROKE, _LONG_STROKE = 0.3, 2.4
_WIDEST_CAVITY = 0.26
_LONGEST_BREAK = 0.2
_CLAIM_MARGIN = 0.06

_MAX_SEEDS_TRACED = 1800
_BATCH = 256
# How many cells the ends of a stroke are moved sideways, in search of its true direction.
_TURNS = np.append(0, np.outer([0.5, 1, 1.6, 2.3, 3, 4, 5], [-1, 1]))
# A stroke ends where its ink falls below this share of what it usually has.
_FADED = 0.55


class Stroke(NamedTuple):
    """A centre line and its `thickness`. `weight` is how much of that is ink. All are in metres."""

    start: complex
    end: complex
    thickness: float
    weight: float

    @property
    def length(self) -> float:
        return abs(self.end - self.start)

    @property
    def along(self) -> complex:
        return (self.end - self.start) / self.length


def find_strokes(grid: InkGrid, progress: Progress) -> list[Stroke]:
    starts, ends = _seeds(grid, part_of(progress, 0, 2))
    claimed = np.zeros(grid.darkness.shape, bool)
    shares = np.linspace(0.05, 0.95, 10)
    strokes: list[Stroke] = []
    traced = 0
    for first in range(0, len(starts), _BATCH):
        progress(0.5 + 0.5 * max(first / len(starts), traced / _MAX_SEEDS_TRACED))
        batch = slice(first, first + _BATCH)
        samples = starts[batch, None] * (1 - shares) + ends[batch, None] * shares
        rows, columns = grid.cells(samples)
        for number in np.flatnonzero(claimed[rows, columns].mean(1) < 0.55):
            if claimed[rows[number], columns[number]].sum() > 5:
                continue
            traced += 1
            if traced >= _MAX_SEEDS_TRACED:
                return _cut_at_doors(strokes)
            seed = Stroke(complex(starts[first + number]), complex(ends[first + number]), 0, 0)
            stroke = _traced(grid, seed)
            if stroke := stroke and _unclaimed(grid, claimed, stroke):
                strokes.append(stroke)
                _claim(grid, claimed, stroke)
            _claim(grid, claimed, seed)
    return _cut_at_doors(strokes)


def _cut_at_doors(strokes: list[Stroke]) -> list[Stroke]:
    """Cut up each light stroke that runs on through heavier ones, as a threshold or a sill does.

    Its stretches within them go, and so does one between them that is no wider than a door.
    """
    if not strokes:
        return []
    starts, ends, thickness, weight = np.array(strokes, complex).T
    thickness, weight = thickness.real, weight.real
    solid = ((thickness < 0.3) | (weight > 0.8 * thickness)) & (abs(ends - starts) > _SHORTEST_SEED)
    cut = []
    for stroke in strokes:
        a, b = (starts - stroke.start) / stroke.along, (ends - stroke.start) / stroke.along
        low, high = np.minimum(a.real, b.real), np.maximum(a.real, b.real)
        around = solid & (np.maximum(abs(a.imag), abs(b.imag)) < thickness / 2 + 0.03)
        around &= (stroke.weight < _FADED * np.minimum(weight, 0.35)) & (high - low > 2 * thickness)
        around &= (thickness > 1.3 * stroke.thickness) & (high > 0) & (low < stroke.length)
        covered = sorted(zip(low[around].tolist(), high[around].tolist(), strict=True))
        reached = 0.0
        for number, (first, last) in enumerate([*covered, (stroke.length, stroke.length)]):
            between = 0 < number < len(covered)
            if first - reached > (WIDEST_DOOR if between else _SHORTEST_STROKE):
                start, end = (stroke.start + at * stroke.along for at in (reached, first))
                cut.append(stroke._replace(start=start, end=end))
            reached = max(reached, last)
    return cut


def _seeds(grid: InkGrid, progress: Progress) -> tuple[Points, Points]:
    """The starts and ends of unbroken straight rows of edge cells, longest first."""
    inked = grid.darkness > INKED
    y, x = (
        cells.astype(np.float32) + 0.5
        for cells in np.nonzero(inked & ~ndimage.binary_erosion(inked))
    )
    span = int(np.hypot(*inked.shape)) + 4
    shortest = max(_SHORTEST_SEED / grid.step, 10)
    starts, ends = [np.empty(0, complex)], [np.empty(0, complex)]
    for degrees in range(180 if len(x) else 0):
        progress(degrees / 180)
        turn = complex(np.exp(1j * np.radians(degrees)))
        along = (x * turn.real + y * turn.imag + span).astype(np.int32)
        across = (y * turn.real - x * turn.imag + span).astype(np.int32)
        # Sorting puts the cells of each row side by side, in order.
        keys = np.sort(across * (2 * span) + along)
        breaks = np.flatnonzero(np.diff(keys) > 2)
        first, last = keys[np.r_[0, breaks + 1]], keys[np.r_[breaks, -1]]
        long = last - first >= shortest
        for found, key in ((starts, first[long]), (ends, last[long])):
            row, place = np.divmod(key, 2 * span)
            found.append((place + 1j * row + (0.5 - span) * (1 + 1j)) * turn * grid.step)
    start, end = np.concatenate(starts), np.concatenate(ends)
    order = np.argsort(-abs(end - start), kind="stable")
    return start[order], end[order]


def _grid(stroke: Stroke, offsets: Floats, spacing: float) -> Any:
    """Points along a stroke (first axis), at these offsets across it (second axis)."""
    distances = np.arange(spacing / 2, stroke.length, spacing)
    return stroke.start + (distances[:, None] + 1j * offsets) * stroke.along


def _claim(grid: InkGrid, claimed: Any, stroke: Stroke) -> None:
    half = stroke.thickness / 2 + (_CLAIM_MARGIN if stroke.thickness else grid.step)
    spacing = 0.7 * grid.step
    claimed[grid.cells(_grid(stroke, np.arange(-half, half + spacing, spacing), spacing))] = True


def _unclaimed(grid: InkGrid, claimed: Any, stroke: Stroke) -> Stroke | None:
    """The stroke, or its longest free stretch if most of it lies in other strokes."""
    taken = claimed[grid.cells(_grid(stroke, np.zeros(1), grid.step))].ravel()
    if taken.mean() < 0.6:
        return stroke
    bounds = np.flatnonzero(np.r_[True, taken, True]) * grid.step
    longest = np.diff(bounds).argmax()
    first, last = bounds[longest : longest + 2].tolist()
    if last - first < max(_SHORTEST_STROKE, 2 * stroke.thickness):
        return None
    start, end = (stroke.start + at * stroke.along for at in (first - _CLAIM_MARGIN, last))
    return stroke._replace(start=start, end=end)


def _traced(grid: InkGrid, seed: Stroke) -> Stroke | None:
    """Measure and follow by turns, until the length settles or the stroke would leave its seed."""
    stroke, found = seed, None
    for _ in range(4):
        measured = _measured(grid, stroke)
        followed = measured and _followed(grid, measured)
        if not followed:
            break
        middle = (((seed.start + seed.end) / 2 - followed.start) / followed.along).real
        if found and not 0 < middle < followed.length:
            break
        found = followed
        if found.length < 1 or abs(found.length - stroke.length) < 0.15 * stroke.length:
            break
        stroke = found
    return found


def _measured(grid: InkGrid, stroke: Stroke) -> Stroke | None:
    """Turn and centre a stroke on the ink that runs nearly all its length, and measure that."""
    step = grid.step
    middle = round(THICKEST_WALL / step)
    spacing = max(step, stroke.length / 48)
    stroke = _aligned(grid, stroke, spacing)
    strip = grid.at(_grid(stroke, np.arange(-middle, middle + 1, dtype=float) * step, spacing))
    # The lines of a long wall are seldom quite parallel, so each may stray by a cell.
    stray = int(stroke.length > _LONG_STROKE)
    spread = ndimage.maximum_filter1d(strip, 3, axis=1) if stray else strip
    # Furniture beside a wall runs along only part of it, so a low quantile leaves it out.
    profile = np.sort(spread, axis=0)[len(strip) // (5 if stray else 4)]
    lines = np.flatnonzero(profile > max(INKED * 0.8, 0.4 * profile[middle - 3 : middle + 4].max()))
    if not len(lines):
        return None
    nearest = lines[np.argmin(abs(lines - middle))]
    if abs(nearest - middle) * step > stroke.thickness / 2 + 2 * step:
        return None
    cavity = _WIDEST_CAVITY if stroke.length > _LONG_STROKE / 2 else _WIDEST_CAVITY / 2
    breaks = np.flatnonzero((np.diff(lines) + 2 * stray) * step > cavity)
    firsts, lasts = lines[np.append(0, breaks + 1)], lines[np.append(breaks, -1)]
    band = np.searchsorted(lasts, nearest)
    low, high = int(firsts[band]), int(lasts[band])
    thickness = max(high - low + 1 - 2 * stray, 1) * step
    if thickness > THICKEST_WALL + 2 * step or low == 0 or high == 2 * middle:
        return None
    weights = np.sort(strip[:, low - 1 + stray : high + 2 - stray].sum(1))
    shift = 1j * stroke.along * ((low + high) / 2 - middle) * step
    weight = float(weights[len(weights) // 3]) * step
    return Stroke(stroke.start + shift, stroke.end + shift, thickness, weight)


def _aligned(grid: InkGrid, stroke: Stroke, spacing: float) -> Stroke:
    """Turn a stroke about its middle to where the ink in and beside it is in the sharpest lines."""
    turns = _TURNS if stroke.length > _LONG_STROKE else _TURNS[:7]
    reach = round(stroke.thickness / 2 / grid.step + turns[-1]) + 2
    points = _grid(stroke, np.arange(-reach, reach + 1) * grid.step, spacing)
    shifts = turns * grid.step * 1j * stroke.along
    levers = np.linspace(-1, 1, len(points))[:, None]
    profiles = grid.at(points + shifts[:, None, None] * levers).sum(1)
    shift = complex(shifts[np.argmax((np.diff(profiles) ** 2).sum(1))])
    return stroke._replace(start=stroke.start - shift, end=stroke.end + shift)


def _followed(grid: InkGrid, stroke: Stroke) -> Stroke | None:
    """Lengthen or shorten a stroke to where its ink ends, or thins into a door or another line."""
    step, along = grid.step, stroke.along
    reach = max(stroke.length, 1.5)
    distances = np.arange(-reach, stroke.length + reach, step)
    cells = round(stroke.thickness / step) + 2
    offsets = (np.arange(cells) - (cells - 1) / 2) * step
    weights = grid.at(stroke.start + (distances[:, None] + 1j * offsets) * along).sum(1) * step
    inked = distances[weights > _FADED * stroke.weight]
    if not len(inked):
        return None
    breaks = np.flatnonzero(np.diff(inked) > min(_LONGEST_BREAK, stroke.thickness) + 1.5 * step)
    firsts, lasts = inked[np.append(0, breaks + 1)], inked[np.append(breaks, -1)]
    best = np.argmax(np.minimum(lasts, stroke.length) - np.maximum(firsts, 0))
    first, last = float(firsts[best]), float(lasts[best])
    if last - first < max(_SHORTEST_STROKE, 4 * step, stroke.thickness):
        return None
    return stroke._replace(start=stroke.start + first * along, end=stroke.start + last * along)
