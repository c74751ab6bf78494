"""A result split into pieces, so that the loss of cameras can be judged without evaluating again.

A piece is a part of an outline or of the floor that is seen throughout by the same cameras.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array, vstack

from viewfield.model.coverage.graded_area import GradedArea
from viewfield.model.coverage.grid import OWN, SHARED, UNCOUNTED, BlockRange
from viewfield.model.coverage.targets import TargetResult
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import Flags, Floats, Indices
from viewfield.model.progress import Progress, part_of
from viewfield.model.requirements.base import FloorGoal, Goal
from viewfield.model.scene import Target
from viewfield.model.scene.perimeter import segment_bounds
from viewfield.model.sight import spans
from viewfield.model.sight.quality import grade_weights
from viewfield.model.sight.tolerances import SAME_SHARE

# A figure is known by its column in `Pieces.contributions`. These come first; each target's EOV
# follows, then each of the requirements' goals. BLOCKS, SEGMENTS, FRAGMENTS and LEVELS are counts.
COVERAGE, AQM, A_EOV, ETV, BLOCKS, SEGMENTS, FRAGMENTS, LEVELS, FIRST_TARGET = range(9)


class Pieces(NamedTuple):
    """What sees each piece, and what the piece adds to the figures.

    `devices` is (pieces, devices), with 1 where any head of the device sees the piece.
    `contributions` is (pieces, figures). A piece is lost when more than `redundancy` of its
    devices fail. A piece that must stay unseen has a negative contribution: to lose it is a gain.
    """

    devices: csr_array
    redundancy: Indices
    contributions: csr_array

    def take(self, rows: Indices | Flags) -> "Pieces":
        return Pieces(self.devices[rows], self.redundancy[rows], self.contributions[rows])

    def for_last_figures(self, count: int) -> "Pieces":
        """Keep only these figures, and only the pieces that contribute to them."""
        contributions = self.contributions[:, self.contributions.shape[1] - count :]
        return self._replace(contributions=contributions).take(np.diff(contributions.indptr) > 0)


def split_into_pieces(
    result: Result, goals: Sequence[Goal], device_of: Mapping[str, int], progress: Progress
) -> Pieces:
    """Split a result into pieces. `device_of` has the column of each enabled camera's device."""
    first_goal = FIRST_TARGET + len(result.targets)
    builder = _PieceBuilder(result, device_of, first_goal + len(goals))
    # By target, what its whole outline adds to each figure.
    worth = {id_: {FIRST_TARGET + n: 1.0} for n, id_ in enumerate(result.targets)}
    for figure, goal in enumerate(goals, first_goal):
        progress(0)
        if isinstance(goal, FloorGoal):
            builder.add_goal(goal, figure)
        else:
            for target in goal.targets:
                worth[target.id][figure] = 1 / len(goal.targets)
    for target in result.scene.targets:
        progress(0)
        builder.add_target(target, worth[target.id])
        builder.add_fragments(result.targets[target.id])
    for number, area in enumerate(areas := result.scene.monitored_areas):
        builder.add_levels(result.graded_areas[area.id], part_of(progress, number, len(areas)))
    devices, redundancy, contributions = zip(*builder.parts, strict=True)
    return Pieces(vstack(devices, "csr"), np.concatenate(redundancy), vstack(contributions, "csr"))


class _PieceBuilder:
    def __init__(self, result: Result, device_of: Mapping[str, int], figure_count: int) -> None:
        self.result, self.device_of, self.figure_count = result, device_of, figure_count
        self.device_count = max(device_of.values(), default=-1) + 1
        self.floor_area = _size_of(result.graded_areas.values(), OWN)
        self.spans: dict[str, dict[str, Floats]] = {id_: {} for id_ in result.targets}
        for camera, sighting in result.sightings.items():
            for target, camera_spans in sighting.spans.items():
                self.spans[target][camera] = camera_spans
        self.parts: list[Pieces] = []
        self._add({}, {BLOCKS: np.zeros(0)})  # An empty part, so that there is always one to stack.

    def _add(self, seen: dict[str, Any], contributions: dict[int, Any], needed: int = 1) -> None:
        """Add pieces that each need `needed` devices.

        `seen` has, by camera id, the indices of the pieces that it sees. `contributions` has, by
        figure, an array with a value for each piece.
        """
        values = np.array(list(contributions.values()), float)
        count = values.shape[1]
        rows = np.concatenate([np.zeros(0, int), *seen.values()])
        columns = np.array([self.device_of[id_] for id_ in seen], int)
        columns = columns.repeat([len(pieces) for pieces in seen.values()])
        # Heads of one device that see the same piece make one cell.
        devices = csr_array(
            (np.ones(len(rows)), (rows, columns)), (count, self.device_count)
        ).sign()
        redundancy = np.diff(devices.indptr) - needed
        figure, piece = np.nonzero(values * (redundancy >= 0))
        cells = values[figure, piece], (piece, np.array(list(contributions))[figure])
        self.parts.append(Pieces(devices, redundancy, csr_array(cells, (count, self.figure_count))))

    def add_target(self, target: Target, worth: dict[int, float]) -> None:
        """Split a target's outline wherever a camera's view of it begins or ends."""
        seen, share = self.spans[target.id], 1 / len(self.spans)
        if not seen:
            return
        cuts = np.unique(np.concatenate(list(seen.values())))
        lengths = np.diff(cuts)
        lengths[lengths <= SAME_SHARE] = 0
        worth = worth | {ETV: share}
        self._add(_intervals_seen(seen, cuts), {n: lengths * part for n, part in worth.items()})
        # Segments between the same two cuts have the same cameras, so they make one piece.
        bounds = segment_bounds(target.outline, target.segments)
        near = bounds.searchsorted(cuts)[:, None] + np.arange(-2, 2)
        runs = np.unique(near.clip(0, len(bounds) - 1))
        contributions = {A_EOV: np.diff(bounds[runs]) * share, SEGMENTS: np.diff(runs)}
        self._add(_intervals_seen(seen, bounds[runs]), contributions)

    def add_fragments(self, target: TargetResult) -> None:
        """Add each fragment as one piece, seen by the cameras that are within its limits."""
        for fragment in target.fragments.values():
            self._add({id_: [0] for id_ in fragment.cameras}, {FRAGMENTS: [1]})

    def add_levels(self, graded: GradedArea, progress: Progress) -> None:
        """Add each group of blocks once for each level, with that level's gain in weight."""
        block_share = graded.grid.block_area / self.floor_area if self.floor_area else 0
        for number, strip in enumerate(strips := list(graded.grid.whole.strips())):
            progress(number / len(strips))
            for grade, step in enumerate(np.diff(grade_weights(graded.quality)).tolist(), 1):
                seen, blocks, own_blocks = _block_groups(graded, strip, grade)
                contributions = {AQM: own_blocks * block_share * step, LEVELS: blocks}
                covered = {COVERAGE: own_blocks * block_share, BLOCKS: blocks} if grade == 1 else {}
                self._add(seen, contributions | covered)

    def add_goal(self, goal: FloorGoal, figure: int) -> None:
        graded_areas = [self.result.graded_areas[area.id] for area in goal.areas]
        whole = _size_of(graded_areas, SHARED if goal.own_terms else OWN) * (
            -1 if goal.unseen else 1
        )
        for graded in graded_areas:
            for strip, (n, step) in product(graded.grid.whole.strips(), enumerate(goal.steps)):
                seen, blocks, own = _block_groups(graded, strip, goal.grade + n, goal.own_terms)
                shares = (blocks if goal.own_terms else own) * graded.grid.block_area / whole
                self._add(seen, {figure: shares * step}, goal.devices)


def _size_of(graded_areas: Iterable[GradedArea], lowest_role: int) -> float:
    return sum(each.tally[lowest_role:].sum() * each.grid.block_area for each in graded_areas)


def _intervals_seen(seen: dict[str, Floats], cuts: Floats) -> dict[str, Any]:
    """By camera id, the indices of the intervals between `cuts` that it sees whole."""
    return {
        id_: np.flatnonzero(spans.contain(camera_spans, cuts[:-1], cuts[1:]))
        for id_, camera_spans in seen.items()
    }


def _block_groups(
    graded: GradedArea, strip: BlockRange, grade: int, usable: bool = False
) -> tuple[dict[str, Any], Floats, Floats]:
    """Group a strip's blocks by the set of cameras that see them at this grade or better.

    Returns the groups that each camera sees, each group's number of blocks, and how many of those
    count towards the scene's total. With `usable`, a camera sees only where it counts towards the
    area's requirement.
    """
    # A sum of random 64-bit keys names a set of cameras in eight bytes, however many there are.
    keys = np.random.default_rng(0).integers(1, 2**64, len(graded.patches), np.uint64)
    camera_sets = np.zeros(strip.size, np.uint64)
    for key, (_, slices, sees) in zip(
        keys, _blocks_seen(graded, strip, grade, usable), strict=False
    ):
        camera_sets[slices] += sees * key
    roles = graded.roles[strip.slices]
    seen_and_counted = (camera_sets != 0) & (roles != UNCOUNTED)
    _, first, group = np.unique(
        camera_sets[seen_and_counted], return_index=True, return_inverse=True
    )
    representatives = np.full(strip.size, -1)
    representatives.flat[np.flatnonzero(seen_and_counted)[first]] = np.arange(len(first))
    groups_in_view = (
        (id_, representatives[slices][sees])
        for id_, slices, sees in _blocks_seen(graded, strip, grade, usable)
    )
    seen = {id_: groups[groups >= 0] for id_, groups in groups_in_view}
    own_blocks = np.bincount(group, roles[seen_and_counted] == OWN)
    return seen, np.bincount(group).astype(float), own_blocks.astype(float)


def _blocks_seen(
    graded: GradedArea, strip: BlockRange, grade: int, usable: bool
) -> Iterator[tuple[str, Any, Any]]:
    """Yield each camera's id, its slices of the strip, and where in them it reaches `grade`."""
    for id_, patch in graded.patches.items():
        if (part := patch.window.overlap(strip)).blocks:
            grades = patch.usable if usable else patch.grades
            yield id_, part.within(strip), grades[part.within(patch.window)] >= grade
