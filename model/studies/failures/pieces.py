"""A result cut into pieces that stand or fall together, so that losing cameras needs no sight."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from viewfield.model.coverage.floor import Floor
from viewfield.model.coverage.grid import OWN, UNCOUNTED, BlockRange
from viewfield.model.coverage.result import Result
from viewfield.model.coverage.verdict import Check
from viewfield.model.geometry import Flags, Floats
from viewfield.model.progress import Progress, part_of
from viewfield.model.scene import Target
from viewfield.model.scene.perimeter import segment_bounds
from viewfield.model.sight import spans
from viewfield.model.sight.quality import grade_of, grade_weights
from viewfield.model.sight.tolerances import SAME_SHARE
from viewfield.model.studies.failures.sparse import Numbers, Rows

# The first figures. Each target's EOV follows, then each area's required share.
COVERAGE, AQM, A_EOV, ETV, BLOCKS, SEGMENTS, LEVELS, FIRST_TARGET = range(8)


class Pieces(NamedTuple):
    """A piece adds its `worth` to each figure until more than `spare` of its `watchers` fail.

    Each has a row for a piece. The columns of `watchers` are the enabled cameras, in scene order.
    """

    watchers: Rows
    spare: Numbers
    worth: Rows

    def where(self, wanted: Flags) -> "Pieces":
        return self.take(np.flatnonzero(wanted))

    def take(self, rows: Numbers) -> "Pieces":
        return Pieces(self.watchers.take(rows), self.spare[rows], self.worth.take(rows))

    def about(self, figures: Numbers) -> "Pieces":
        """Only these figures, and only the pieces that bear on them."""
        worth = self.worth.transposed().take(figures).transposed()
        return self._replace(worth=worth).where(worth.sizes > 0)


def checks_by_figure(result: Result) -> dict[int, Check]:
    """The requirement that judges each figure. That on the lowest ETV judges every target's EOV."""
    first_area = FIRST_TARGET + len(result.targets)
    found: dict[int, Check] = {}
    places = {"min_coverage": COVERAGE, "min_aqm": AQM, "min_etv": ETV}
    places_of_areas = {id_: first_area + n for n, id_ in enumerate(result.floors)}
    for check in result.checks:
        if check.key == "min_target_etv":
            found |= dict.fromkeys(range(FIRST_TARGET, first_area), check)
        else:
            place = places[check.key] if check.subject is None else places_of_areas[check.subject]
            found[place] = check
    return found


def margins(result: Result) -> Floats:
    """How much each figure can lose and still meet the requirements: infinite if none is set."""
    found = np.full(FIRST_TARGET + len(result.targets) + len(result.floors), np.inf)
    seen = eovs(result)
    for figure, check in checks_by_figure(result).items():
        actual = seen[figure - FIRST_TARGET] if check.key == "min_target_etv" else check.actual
        if actual is not None:
            found[figure] = actual - check.required
    if any(check.actual is None for check in result.checks):
        found[BLOCKS] = -np.inf  # Nothing to measure, so no cameras can meet it.
    return found + 1e-9


def eovs(result: Result) -> Floats:
    return np.array([target.eov for target in result.targets.values()])


def pieces_of(result: Result, progress: Progress) -> Pieces:
    cutter = _Cutter(result)
    for number, target in enumerate(result.scene.targets):
        progress(0)
        cutter.cut_target(target, FIRST_TARGET + number)
    for number, floor in enumerate(result.floors.values()):
        figure = FIRST_TARGET + len(result.targets) + number
        cutter.cut_floor(floor, figure, part_of(progress, number, len(result.floors)))
    watchers, spare, worth = zip(*cutter.parts, strict=True)
    return Pieces(Rows.stacked(watchers), np.concatenate(spare), Rows.stacked(worth))


class _Cutter:
    def __init__(self, result: Result) -> None:
        self.result = result
        self.numbers = {id_: number for number, id_ in enumerate(result.sightings)}
        self.figures = FIRST_TARGET + len(result.targets) + len(result.floors)
        self.ground = sum(f.tally[OWN].sum() * f.grid.block_area for f in result.floors.values())
        self.spans: dict[str, dict[str, Floats]] = {id_: {} for id_ in result.targets}
        for camera, sighting in result.sightings.items():
            for target, own in sighting.spans.items():
                self.spans[target][camera] = own
        self.parts: list[Pieces] = []
        self._add({}, {BLOCKS: np.zeros(0)})

    def _add(self, seen: dict[str, Any], worth: dict[int, Any], needed: int = 1) -> None:
        """`seen` numbers the pieces that each camera sees; `worth` has an array for a figure."""
        values = np.array(list(worth.values()), float)
        count = values.shape[1]
        rows = np.concatenate([np.zeros(0, int), *seen.values()])
        cameras = np.array([self.numbers[id_] for id_ in seen], int)
        cameras = cameras.repeat([len(own) for own in seen.values()])
        watchers = Rows.of_cells(rows, cameras, np.ones(len(rows)), (count, len(self.numbers)))
        spare = watchers.sizes - needed
        figure, piece = np.nonzero(values * (spare >= 0))
        figures = np.array(list(worth))[figure]
        table = Rows.of_cells(piece, figures, values[figure, piece], (count, self.figures))
        self.parts.append(Pieces(watchers, spare, table))

    def cut_target(self, target: Target, figure: int) -> None:
        seen, share = self.spans[target.id], 1 / len(self.spans)
        if not seen:
            return
        cuts = np.unique(np.concatenate(list(seen.values())))
        lengths = np.diff(cuts)
        lengths[lengths <= SAME_SHARE] = 0
        self._add(_holders(seen, cuts), {figure: lengths, ETV: lengths * share})
        # Segments between the same two cuts have the same watchers, so they make one piece.
        bounds = segment_bounds(target.outline, target.segments)
        near = bounds.searchsorted(cuts)[:, None] + np.arange(-2, 2)
        runs = np.unique(near.clip(0, len(bounds) - 1))
        worth = {A_EOV: np.diff(bounds[runs]) * share, SEGMENTS: np.diff(runs)}
        self._add(_holders(seen, bounds[runs]), worth)

    def cut_floor(self, floor: Floor, figure: int, progress: Progress) -> None:
        """A block is a piece once for each level, worth that level's step up from the one below."""
        require, steps = floor.grid.area.require, np.diff(grade_weights(floor.quality))
        share = floor.grid.block_area / self.ground if self.ground else 0
        counted = max(self.result.areas[floor.grid.area.id].blocks, 1)
        strips = list(floor.grid.whole.strips())
        for number, strip in enumerate(strips):
            for grade, step in enumerate(steps.tolist(), 1):
                progress(number / len(strips))
                seen, blocks, own = _groups(floor, strip, grade)
                worth = {AQM: own * share * step, LEVELS: blocks}
                lowest = {COVERAGE: own * share, BLOCKS: blocks} if grade == 1 else {}
                self._add(seen, worth | lowest)
                if require and grade == grade_of(require.level, floor.quality):
                    self._add(seen, {figure: blocks / counted}, require.cameras)


def _holders(seen: dict[str, Floats], cuts: Floats) -> dict[str, Any]:
    return {
        id_: np.flatnonzero(spans.holding(own, cuts[:-1], cuts[1:])) for id_, own in seen.items()
    }


def _groups(floor: Floor, strip: BlockRange, grade: int) -> tuple[dict[str, Any], Floats, Floats]:
    """Blocks grouped by the cameras that give them this grade or better.

    Gives each camera's groups, each group's blocks, and how many of those are in the total.
    """
    # A sum of random 64-bit keys names a set of cameras in eight bytes, however many there are.
    keys = np.random.default_rng(0).integers(1, 2**64, len(floor.patches), np.uint64)
    names = np.zeros(strip.size, np.uint64)
    for key, (_, place, sees) in zip(keys, _seeing(floor, strip, grade), strict=False):
        names[place] += sees * key
    roles = floor.roles[strip.slices]
    live = (names != 0) & (roles != UNCOUNTED)
    _, first, group = np.unique(names[live], return_index=True, return_inverse=True)
    examples = np.full(strip.size, -1)
    examples.flat[np.flatnonzero(live)[first]] = np.arange(len(first))
    found = ((id_, examples[place][sees]) for id_, place, sees in _seeing(floor, strip, grade))
    seen = {id_: groups[groups >= 0] for id_, groups in found}
    own = np.bincount(group, roles[live] == OWN)
    return seen, np.bincount(group).astype(float), own.astype(float)


def _seeing(floor: Floor, strip: BlockRange, grade: int) -> Iterator[tuple[str, Any, Any]]:
    for id_, patch in floor.patches.items():
        if (part := patch.window.overlap(strip)).blocks:
            yield id_, part.within(strip), patch.grades[part.within(patch.window)] >= grade
