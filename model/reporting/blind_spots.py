"""Blind spots: connected parts of the floor that no camera sees, and why."""

from typing import NamedTuple

import numpy as np

from viewfield.model.coverage.graded_area import GradedArea
from viewfield.model.coverage.grid import OWN, BlockRange
from viewfield.model.coverage.sight_lines import blocker_name
from viewfield.model.evaluation.extent import extent_of
from viewfield.model.evaluation.probe import probe
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import Flags, Indices
from viewfield.model.progress import Progress, no_progress, part_of
from viewfield.model.reporting.parts import Heading, Part, Plan, Text, TextTable
from viewfield.model.reporting.places import place_name
from viewfield.model.rounding import REQUIREMENT_TOLERANCE
from viewfield.model.scene import Area
from viewfield.model.scene.field_of_view import Bound
from viewfield.model.units import AREA, Units
from viewfield.model.wording import counted, percent

MAX_LISTED_SPOTS = 8
# A spot below this share of the largest is counted but not listed: it would only crowd the map.
_MIN_LISTED_SHARE = 0.005
# How many of a spot's runs are tried in the search for its middle.
_MAX_RUNS_TRIED = 400
_MAX_REASONS = 2
# In m². Anything smaller is a sliver, which is summed with the others and not listed.
SLIVER = 0.1
_PLAIN_NOTES: dict[Bound | None, str] = {
    Bound.BOTTOM: "too close below it",
    Bound.SIDE: "outside its picture",
    Bound.RANGE: "too far away",
}


class BlindSpot(NamedTuple):
    """One blind spot. `size` is in m², and `point` is the centre of a block well inside it."""

    area: Area
    size: float
    point: complex


class BlindSpots(NamedTuple):
    """The number of blind spots, their total size in m², and the largest of them in order.

    Those figures include the `slivers`, which measure `sliver_size` together.
    """

    number: int
    size: float
    largest: list[BlindSpot]
    slivers: int
    sliver_size: float


def blind_spots(result: Result, progress: Progress = no_progress) -> BlindSpots:
    """Find the blind spots of a result.

    Unseen blocks that share a side belong to one spot. Where areas overlap, the earlier one counts.
    """
    # SciPy is slow to import, and start-up does not need it.
    from scipy import ndimage

    number, total, spots = 0, 0.0, []
    slivers, sliver_size = 0, 0.0
    for done, graded in enumerate(result.graded_areas.values()):
        if graded.grid.area.guarded is not None and graded.grid.area.require is None:
            # Only the ways to it need be seen.
            continue
        blind = np.zeros(graded.grid.whole.size, bool)
        for strip in graded.grid.whole.strips():
            progress(done / len(result.graded_areas))
            blind[strip.slices] = (graded.roles[strip.slices] == OWN) & (graded.best(strip) == 0)
        rows, edges = np.diff(blind, prepend=False, append=False).nonzero()
        starts, ends = edges[::2], edges[1::2]
        row_runs = np.column_stack([rows[::2], starts, ends])
        labels = ndimage.label(blind)[0][rows[::2], starts]
        sizes = np.bincount(labels, ends - starts) * graded.grid.block_area
        number, total = number + int(np.count_nonzero(sizes)), total + float(sizes.sum())
        small = sizes[(sizes > 0) & (sizes < SLIVER - REQUIREMENT_TOLERANCE)]
        slivers, sliver_size = slivers + len(small), sliver_size + float(small.sum())
        spots += [
            BlindSpot(
                graded.grid.area,
                float(sizes[n]),
                _interior_point(graded, blind, row_runs[labels == n]),
            )
            for n in np.argsort(-sizes, kind="stable")[:MAX_LISTED_SPOTS]
            if sizes[n]
        ]
    largest = sorted(spots, key=lambda spot: -spot.size)[:MAX_LISTED_SPOTS]
    return BlindSpots(number, total, largest, slivers, sliver_size)


def _interior_point(graded: GradedArea, blind: Flags, row_runs: Indices) -> complex:
    """The middle of the run that has the most unseen floor around it."""
    grid = graded.grid

    def clearance(row_run: list[int]) -> tuple[float, float]:
        row, start, end = row_run
        column = blind[:, (start + end) // 2]
        half_height = min(
            int(np.append(direction, False).argmin())
            for direction in (column[row:], column[row::-1])
        )
        sides = (end - start) * grid.block_width, (2 * half_height - 1) * grid.block_height
        return min(sides), max(sides)

    row, start, end = max(row_runs[:: len(row_runs) // _MAX_RUNS_TRIED + 1].tolist(), key=clearance)
    column = (start + end) // 2
    return complex(grid.centres(BlockRange(row, row + 1, column, column + 1)).item())


def _where_and_why(result: Result, point: complex) -> tuple[str, str]:
    """The name of an unseen place, and why the nearest cameras miss it."""
    scene, probed = result.scene, probe(result, point, 0)
    place = place_name(scene, point)
    if probed is None:
        return place, "Something stands there"
    # A camera right above comes first, and then the nearest cause: a wall in front of a distant
    # camera says little of the place.
    lines = sorted(
        (line for line in probed.lines if not line.seen),
        key=lambda line: (
            line.bound is not Bound.BOTTOM,
            abs((line.camera.point if line.stop is None else line.stop) - point),
        ),
    )[:_MAX_REASONS]
    reasons = [f"{line.camera.label}: {_PLAIN_NOTES.get(line.bound, line.note)}" for line in lines]
    if lines and (blocker := lines[0].blocker):
        place += f", behind {blocker_name(blocker, scene)}"
    return place, "\n".join(reasons) or "No camera within reach points this way"


def _format_area(area: float, units: Units) -> str:
    rounds_to_zero = units.shown(area, AREA) < 0.05
    return f"under 0.1 {units.symbol(AREA)}" if rounds_to_zero else units.area(area)


def blind_spot_parts(result: Result, progress: Progress) -> list[Part]:
    if not result.scene.has_storeys:
        return _parts_of_storey(result, progress)
    parts: list[Part] = []
    for number, storey in enumerate(storeys := result.scene.storeys):
        if own := _parts_of_storey(result.on(storey.id), part_of(progress, number, len(storeys))):
            parts += [Heading(storey.label), *own]
    return parts


def _parts_of_storey(result: Result, progress: Progress) -> list[Part]:
    blind = blind_spots(result, progress)
    if not blind.largest:
        return []
    units = result.scene.units
    share = percent(1 - (result.total.coverage or 0))
    size = _format_area(blind.size, units)
    text = f"{size[0].upper()}{size[1:]} of floor ({share}) is not covered"
    slivers = counted(blind.slivers, "sliver")
    slivers += f" smaller than {units.area(SLIVER)}"
    count = blind.number - blind.slivers
    if not count:
        return [Text(f"{text}, in {slivers}.")]
    text += f", in {counted(count, 'blind spot')}"
    if blind.slivers:
        text += f" and {slivers}"
    if blind.slivers > 1:
        text += f" ({_format_area(blind.sliver_size, units)} together)"
    least = max(SLIVER - REQUIREMENT_TOLERANCE, _MIN_LISTED_SHARE * blind.largest[0].size)
    spots = [spot for spot in blind.largest if spot.size >= least]
    text += "."
    if count > len(spots):
        text += " The largest are numbered." if spots[1:] else " The largest is marked."
    rows = [
        (str(number), units.area(spot.size), *_where_and_why(result, spot.point))
        for number, spot in enumerate(spots, 1)
    ]
    titles = "No.", "Size", "Where (north is up)", "Why the cameras miss it"
    pins = [spot.point for spot in spots]
    return [
        Text(text),
        Plan("Map of the blind spots", result, extent_of(result), "blind", pins=pins),
        TextTable(titles, (False, True, False, False), rows),
    ]
