"""The walls and doors proposed for an underlay, and the objects that they become."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import shapely
from msgspec.structs import replace

from viewfield.model.building.wall_rules import LINE_DEPTH
from viewfield.model.errors import SceneError
from viewfield.model.geometry import Box, angle_of, as_pair, as_pairs, as_xy
from viewfield.model.importing.imported import Imported, add_imported
from viewfield.model.importing.walls.choice import Candidates
from viewfield.model.importing.walls.door_gaps import DoorGap, clear_jambs, find_door_gaps
from viewfield.model.importing.walls.ink_grid import InkGrid, read_ink_grid
from viewfield.model.importing.walls.joints import (
    COLUMN_REACH,
    OVERLAP,
    bridge,
    join_corners,
    joined,
)
from viewfield.model.importing.walls.strokes import find_strokes
from viewfield.model.importing.walls.tidying import tidied
from viewfield.model.progress import Progress, part_of
from viewfield.model.scene import Line, Obstacle, Opening, Rectangle, Underlay
from viewfield.model.wording import counted

if TYPE_CHECKING:
    from PIL.Image import Image

# How many steps there are towards more walls, and towards fewer.
AMOUNT_STEPS = 5
_STRICTNESS_STEP = 1.17

# A wall's key is the number of its stroke. A door's is those of the walls on either side.
Key = tuple[int, ...]


class Piece(NamedTuple):
    """A proposed wall or door. Its `key` is the same at every amount that proposes it."""

    key: Key
    item: Obstacle | Opening
    # Its centre line in the scene.
    points: tuple[complex, ...]

    @property
    def is_door(self) -> bool:
        return isinstance(self.item, Opening)

    def is_dropped(self, dropped: Collection[Key]) -> bool:
        """Whether it is among these. A door also goes with either of its walls."""
        return self.key in dropped or any((wall,) in dropped for wall in self.key)


@dataclass(frozen=True)
class Tracing:
    """The straight strokes in an underlay's picture, from which walls are quickly chosen."""

    underlay: Underlay
    grid: InkGrid
    candidates: Candidates

    def pieces(self, amount: int = 0) -> list[Piece]:
        """The walls and doors. `amount` runs from −AMOUNT_STEPS (fewest) to AMOUNT_STEPS (most)."""
        chosen = self.candidates.walls(_STRICTNESS_STEP**-amount)
        if not chosen:
            return []
        chosen = tidied(chosen)
        numbers, walls = list(chosen), list(chosen.values())
        ends, loose = joined(walls)
        door_gaps = find_door_gaps(self.grid, walls, ends, loose)
        join_corners(ends, np.array([wall.thickness for wall in walls]), loose, COLUMN_REACH)
        lines: list[list[complex]] = ends.tolist()
        for wall, side in np.argwhere(loose):
            if (point := bridge(self.grid, ends, wall, side)) is not None:
                lines[wall].insert(len(lines[wall]) if side else 0, point)
        pieces = [self._wall((number,), line) for number, line in zip(numbers, lines, strict=True)]
        standing = shapely.MultiLineString([as_pairs(line) for line in lines])
        for door_gap in door_gaps:
            key = tuple(sorted(numbers[wall] for wall in door_gap.walls))
            pieces += self._door_and_stubs(key, door_gap, standing)
        return pieces

    def _door_and_stubs(self, key: Key, gap: DoorGap, walls: shapely.Geometry) -> list[Piece]:
        """What fills a gap: its door, if it has one, and the wall that is left at either end."""
        pieces = []
        start, jamb = gap.start, gap.jamb
        if jamb != start:
            start, jamb = clear_jambs(start, jamb, LINE_DEPTH, walls)
            pieces.append(self._door(key, gap._replace(start=start, jamb=jamb)))
        for number, inner, outer in ((-1, jamb, gap.end), (-2, start, gap.start)):
            if stub := outer - inner:
                through = outer + OVERLAP * stub / abs(stub)
                pieces.append(self._wall((*key, number), [inner, through]))
        return pieces

    def _in_scene(self, point: complex) -> complex:
        width, height = self.underlay.outline.size
        rows, columns = self.grid.darkness.shape
        share = point / self.grid.step
        own = complex((share.real / columns - 0.5) * width, (0.5 - share.imag / rows) * height)
        return complex(self.underlay.shape.to_scene(own))

    def _wall(self, key: Key, line: list[complex]) -> Piece:
        points = tuple(map(self._in_scene, line))
        return Piece(key, Obstacle(id="wall", outline=Line(as_pairs(points))), points)

    def _door(self, key: Key, door_gap: DoorGap) -> Piece:
        start, end = self._in_scene(door_gap.start), self._in_scene(door_gap.jamb)
        swing = door_gap.swing
        # The grid's y runs downwards, so its sides are the scene's the other way round.
        if door_gap.side > 0:
            start, end = end, start
            swing = "right" if swing == "left" else "left" if swing == "right" else swing
        door = Opening(
            id="door",
            # It is cut a little into both walls, so that rounding leaves no crack at its jambs.
            outline=Rectangle((round(abs(end - start) + OVERLAP, 6), LINE_DEPTH)),
            position=as_pair((start + end) / 2),
            rotation=round(angle_of(end - start), 6),
            see_through=swing is None,
            swing=swing or "none",
        )
        return Piece(key, door, (start, end))


def trace_plan(underlay: Underlay, progress: Progress, pixels: "Image | None" = None) -> Tracing:
    """Trace an underlay at its present scale. `pixels` is its picture, if decoded already.

    Raises SceneError, with the reason, if no walls can be found in it.
    """
    try:
        grid = read_ink_grid(underlay, part_of(progress, 0, 4), pixels)
        strokes = find_strokes(grid, lambda share: progress(0.25 + 0.75 * share))
        candidates = Candidates(strokes) if strokes else None
        if not candidates or not candidates.walls(1):
            raise SceneError("it has no long, straight lines; check its scale, or trace it by hand")
    except SceneError as error:
        raise SceneError(f"No walls were found in {underlay.label}: {error.cause}.") from None
    return Tracing(underlay, grid, candidates)


def with_found_walls(imported: Imported, progress: Progress) -> Imported:
    """Add the walls and doors that are proposed by default for a picture just imported."""
    underlay = imported.scene.items[imported.ids[0]]
    assert isinstance(underlay, Underlay)
    pieces = trace_plan(underlay, progress).pieces()
    notes = (*imported.notes, f"Found {summary_of(pieces)}.")
    return add_imported(imported.scene, items_of(pieces, underlay), notes)


def items_of(pieces: Iterable[Piece], underlay: Underlay) -> list[Obstacle | Opening]:
    """The pieces as numbered objects in one group, on the underlay's storey."""
    counts = {"wall": 0, "door": 0}
    items = []
    for _, item, _ in pieces:
        counts[item.id] += 1
        id_, group = f"{item.id}-{counts[item.id]}", f"Walls of {underlay.label}"
        items.append(replace(item, id=id_, group=group, storey=underlay.storey))
    return items


def toggled(dropped: set[Key], pieces: Collection[Piece]) -> set[Key]:
    """Drop these pieces, or restore them if all are dropped. A door brings back its walls."""
    keys = {piece.key for piece in pieces}
    if all(piece.is_dropped(dropped) for piece in pieces):
        return dropped - keys - {(wall,) for key in keys for wall in key}
    return dropped | keys


def summary_of(pieces: Collection[Piece]) -> str:
    doors = sum(piece.is_door for piece in pieces)
    return f"{counted(len(pieces) - doors, 'wall')} and {counted(doors, 'door')}"


def piece_near(pieces: list[Piece], point: complex, reach: float) -> Piece | None:
    """The piece nearest to a point, if it is within `reach` metres."""
    if not pieces:
        return None
    distances = shapely.distance(_lines(pieces), shapely.Point(point.real, point.imag))
    return pieces[int(distances.argmin())] if distances.min() <= reach else None


def pieces_in(pieces: list[Piece], box: Box) -> list[Piece]:
    """The pieces that have at least half their length in a box."""
    if not pieces or not (box.width and box.height):
        return []
    lines = _lines(pieces)
    inside = shapely.length(shapely.clip_by_rect(lines, *box)) >= shapely.length(lines) / 2
    return [pieces[number] for number in np.flatnonzero(inside)]


def _lines(pieces: list[Piece]) -> Any:
    points = np.array([point for piece in pieces for point in piece.points])
    owners = np.repeat(np.arange(len(pieces)), [len(piece.points) for piece in pieces])
    return shapely.linestrings(as_xy(points), indices=owners)
