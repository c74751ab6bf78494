"""A result split into pieces, so that the loss of cameras can be judged without evaluating again.

A piece is a part of an outline or of the floor that is seen throughout by the same cameras.
"""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from viewfield.model.coverage.graded_area import GradedArea
from viewfield.model.coverage.grid import OWN, UNCOUNTED, BlockRange
from viewfield.model.coverage.targets import TargetResult
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import Flags, Floats, Indices
from viewfield.model.progress import Progress, part_of
from viewfield.model.requirements.verdict import Check
from viewfield.model.rounding import REQUIREMENT_TOLERANCE
from viewfield.model.scene import Target
from viewfield.model.scene.perimeter import segment_bounds
from viewfield.model.sight import spans
from viewfield.model.sight.quality import grade_of, grade_weights
from viewfield.model.sight.tolerances import SAME_SHARE
from viewfield.model.studies.failures.sparse import SparseMatrix

# A figure is known by its column in `Pieces.contributions`. These come first; each target's EOV
# follows, then each area's required share. BLOCKS, SEGMENTS, FRAGMENTS and LEVELS are counts.
COVERAGE, AQM, A_EOV, ETV, BLOCKS, SEGMENTS, FRAGMENTS, LEVELS, FIRST_TARGET = range(9)


class Pieces(NamedTuple):
    """What sees each piece, and what the piece adds to the figures.

    `devices` is (pieces, devices), with 1 where any head of the device sees the piece.
    `contributions` is (pieces, figures). A piece is lost when more than `redundancy` of its
    devices fail. A piece of a private area has a negative contribution: to lose it is a gain.
    """

    devices: SparseMatrix
    redundancy: Indices
    contributions: SparseMatrix

    def where(self, wanted: Flags) -> "Pieces":
        return self.take(np.flatnonzero(wanted))

    def take(self, rows: Indices) -> "Pieces":
        return Pieces(self.devices.take(rows), self.redundancy[rows], self.contributions.take(rows))

    def for_figures(self, figures: Indices) -> "Pieces":
        """Keep only these figures, and only the pieces that contribute to them."""
        contributions = self.contributions.transposed().take(figures).transposed()
        return self._replace(contributions=contributions).where(contributions.sizes > 0)


def checks_by_figure(result: Result) -> dict[int, Check]:
    """The check on each figure that has one. The lowest ETV's applies to every target's EOV."""
    first_area = FIRST_TARGET + len(result.targets)
    checks: dict[int, Check] = {}
    scene_figures = {"min_coverage": COVERAGE, "min_aqm": AQM, "min_etv": ETV}
    area_figures = {id_: first_area + n for n, id_ in enumerate(result.graded_areas)}
    for check in result.checks:
        if check.key == "min_target_etv":
            checks |= dict.fromkeys(range(FIRST_TARGET, first_area), check)
        else:
            figure = (
                scene_figures[check.key] if check.subject is None else area_figures[check.subject]
            )
            checks[figure] = check
    return checks


def requirement_margins(result: Result) -> Floats:
    """How much each figure can lose and still meet the requirements: infinite if none is set."""
    margins = np.full(FIRST_TARGET + len(result.targets) + len(result.graded_areas), np.inf)
    eovs = target_eovs(result)
    for figure, check in checks_by_figure(result).items():
        actual = eovs[figure - FIRST_TARGET] if check.key == "min_target_etv" else check.actual
        if actual is not None:
            margins[figure] = actual - check.required
    if any(check.actual is None for check in result.checks):
        margins[BLOCKS] = -np.inf  # Nothing to measure, so no cameras can meet it.
    return margins + REQUIREMENT_TOLERANCE


def target_eovs(result: Result) -> Floats:
    return np.array([target.eov for target in result.targets.values()])


def split_into_pieces(result: Result, device_of: Mapping[str, int], progress: Progress) -> Pieces:
    """Split a result into pieces. `device_of` has the column of each enabled camera's device."""
    builder = _PieceBuilder(result, device_of)
    for number, target in enumerate(result.scene.targets):
        progress(0)
        builder.add_target(target, FIRST_TARGET + number)
        builder.add_fragments(result.targets[target.id])
    for number, graded in enumerate(result.graded_areas.values()):
        figure = FIRST_TARGET + len(result.targets) + number
        builder.add_floor(graded, figure, part_of(progress, number, len(result.graded_areas)))
    devices, redundancy, contributions = zip(*builder.parts, strict=True)
    return Pieces(
        SparseMatrix.stacked(devices),
        np.concatenate(redundancy),
        SparseMatrix.stacked(contributions),
    )


class _PieceBuilder:
    def __init__(self, result: Result, device_of: Mapping[str, int]) -> None:
        self.result = result
        self.device_of = device_of
        self.device_count = max(device_of.values(), default=-1) + 1
        self.figure_count = FIRST_TARGET + len(result.targets) + len(result.graded_areas)
        self.floor_area = sum(
            f.tally[OWN].sum() * f.grid.block_area for f in result.graded_areas.values()
        )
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
        rows, columns = np.divmod(np.unique(rows * self.device_count + columns), self.device_count)
        devices = SparseMatrix.from_cells(
            rows, columns, np.ones(len(rows)), (count, self.device_count)
        )
        redundancy = devices.sizes - needed
        figure, piece = np.nonzero(values * (redundancy >= 0))
        figures = np.array(list(contributions))[figure]
        matrix = SparseMatrix.from_cells(
            piece, figures, values[figure, piece], (count, self.figure_count)
        )
        self.parts.append(Pieces(devices, redundancy, matrix))

    def add_target(self, target: Target, figure: int) -> None:
        """Split a target's outline wherever a camera's view of it begins or ends."""
        seen, share = self.spans[target.id], 1 / len(self.spans)
        if not seen:
            return
        cuts = np.unique(np.concatenate(list(seen.values())))
        lengths = np.diff(cuts)
        lengths[lengths <= SAME_SHARE] = 0
        self._add(_intervals_seen(seen, cuts), {figure: lengths, ETV: lengths * share})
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

    def add_floor(self, graded: GradedArea, figure: int, progress: Progress) -> None:
        """Add an area's blocks for the levels at which they are seen, and for its requirement."""
        strips = list(graded.grid.whole.strips())
        for number, strip in enumerate(strips):
            progress(number / len(strips))
            if not graded.grid.area.private:
                self._add_levels(graded, strip)
            self._add_requirement(graded, strip, figure)

    def _add_levels(self, graded: GradedArea, strip: BlockRange) -> None:
        """Add each group of blocks once for each level, with that level's gain in weight."""
        block_share = graded.grid.block_area / self.floor_area if self.floor_area else 0
        for grade, step in enumerate(np.diff(grade_weights(graded.quality)).tolist(), 1):
            seen, blocks, own_blocks = _block_groups(graded, strip, grade)
            contributions = {AQM: own_blocks * block_share * step, LEVELS: blocks}
            covered = {COVERAGE: own_blocks * block_share, BLOCKS: blocks} if grade == 1 else {}
            self._add(seen, contributions | covered)

    def _add_requirement(self, graded: GradedArea, strip: BlockRange, figure: int) -> None:
        area = graded.grid.area
        if require := area.requirement:
            grade = grade_of(require.level, graded.quality)
            seen, blocks, _ = _block_groups(graded, strip, grade, usable=True)
            shares = blocks / max(self.result.areas[area.id].blocks, 1)
            if area.private:
                self._add(seen, {figure: -shares})
            else:
                self._add(seen, {figure: shares}, require.cameras)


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
