"""The pieces of a proposal: picking them, correcting them, and the objects that they become."""

import itertools
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np
import shapely
from msgspec.structs import replace

from viewfield.model.building.wall_rules import LINE_DEPTH, WIDEST_DOUBLE_DOOR
from viewfield.model.geometry import Box, angle_of, as_pair, as_pairs, as_xy, dot
from viewfield.model.scene import Line, Obstacle, Opening, Rectangle, Underlay
from viewfield.model.scene.kinds.opening import Swing
from viewfield.model.wording import counted

Kind = Literal["wall", "door", "window", "column"]
# In metres. An opening stops short of its wall's end, or it would cut the wall that meets it.
_JAMB = 0.06
_SILL = 0.9
_USUAL_WIDTHS = {"door": 0.9, "window": 1.2}


class Piece(NamedTuple):
    """A column, or a stretch of the straight run of wall numbered `run`. A run's pieces are in order.

    `points` are its ends in the scene, or a column's outline.
    """

    kind: Kind
    run: int
    points: tuple[complex, ...]
    unsure: bool = False
    kept: bool = True
    # A door's swing, or None for a bare gap, and whether it opens to the right of its run.
    swing: Swing | None = "left"
    flipped: bool = False
    column: Obstacle | None = None

    @property
    def length(self) -> float:
        return abs(self.points[-1] - self.points[0])


def toggled(pieces: Sequence[Piece], chosen: Collection[Piece]) -> list[Piece]:
    """Drop the chosen pieces, or keep them if all are dropped."""
    kept, chosen = not any(piece.kept for piece in chosen), set(chosen)
    return [p._replace(kept=kept, unsure=False) if p in chosen else p for p in pieces]


def turned_into(
    pieces: Sequence[Piece], chosen: Collection[Piece], kind: Kind, point: complex | None
) -> list[Piece]:
    """Keep the chosen pieces, as this kind. A long wall only gets an opening at `point`."""
    chosen = set(chosen)
    return [new for p in pieces for new in (_turned(p, kind, point) if p in chosen else [p])]


def _turned(piece: Piece, kind: Kind, point: complex | None) -> list[Piece]:
    piece = piece._replace(kept=True, unsure=False)
    if piece.column or piece.kind == kind:
        return [piece]
    if piece.kind != "wall" or point is None or piece.length <= WIDEST_DOUBLE_DOOR:
        return [piece._replace(kind=kind)]
    (start, end), half = piece.points, _USUAL_WIDTHS[kind] / 2
    way = (end - start) / piece.length
    middle = min(max(float(dot(point - start, way)), half + _JAMB), piece.length - half - _JAMB)
    first, last = start + way * (middle - half), start + way * (middle + half)
    return [
        piece._replace(points=(start, first)),
        piece._replace(points=(first, last), kind=kind),
        piece._replace(points=(last, end)),
    ]


def items_of(
    pieces: Sequence[Piece], underlay: Underlay, checked: bool = False
) -> list[Obstacle | Opening]:
    """The kept pieces as numbered objects in one group, on the underlay's storey."""
    counts: Counter[str] = Counter()
    items = []
    for item in _items(pieces):
        counts[item.id] += 1
        id_, group = f"{item.id}-{counts[item.id]}", f"Walls of {underlay.label}"
        item = replace(item, id=id_, group=group, storey=underlay.storey)
        items.append(replace(item, unchecked=not checked) if isinstance(item, Obstacle) else item)
    return items


def _items(pieces: Sequence[Piece]) -> Iterator[Obstacle | Opening]:
    """Each is named after its kind. A wall runs on through its openings, which cut it."""
    for (_, kept), group in itertools.groupby(pieces, lambda piece: (piece.run, piece.kept)):
        parts = list(group)
        if kept and parts[0].column:
            yield parts[0].column
        elif kept:
            ends = parts[0].points[0], parts[-1].points[-1]
            yield Obstacle(id="wall", outline=Line(as_pairs(ends)))
            yield from (_opening(part, ends) for part in parts if part.kind != "wall")


def _opening(piece: Piece, wall: tuple[complex, complex]) -> Opening:
    start, end = piece.points
    jamb = (end - start) * min(_JAMB / piece.length, 0.25)
    start, end = start + jamb * (start == wall[0]), end - jamb * (end == wall[1])
    opening = Opening(
        id=piece.kind,
        outline=Rectangle((round(abs(end - start), 6), LINE_DEPTH)),
        position=as_pair((start + end) / 2),
        rotation=round(angle_of(start - end if piece.flipped else end - start), 6),
    )
    if piece.kind == "window":
        return replace(opening, sill=_SILL, see_through=True)
    swing = piece.swing
    if piece.flipped:
        swing = "right" if swing == "left" else "left" if swing == "right" else swing
    return replace(opening, swing=swing or "none", see_through=swing is None)


def summary_of(pieces: Sequence[Piece]) -> str:
    counts = Counter(item.id for item in _items(pieces))
    kinds = ["wall", "door", *(kind for kind in ("window", "column") if counts[kind])]
    *others, last = (counted(counts[kind], kind) for kind in kinds)
    return f"{', '.join(others)} and {last}"


def piece_near(pieces: Sequence[Piece], point: complex, reach: float) -> Piece | None:
    """The piece nearest to a point, if it is within `reach` metres."""
    distances = shapely.distance(_shapes(pieces), shapely.Point(point.real, point.imag))
    return pieces[int(distances.argmin())] if distances.min() <= reach else None


def pieces_in(pieces: Sequence[Piece], box: Box) -> list[Piece]:
    """The pieces whose middles are in a box."""
    inside = shapely.intersects(shapely.box(*box), shapely.centroid(_shapes(pieces)))
    return [pieces[number] for number in np.flatnonzero(inside).tolist()]


def _shapes(pieces: Sequence[Piece]) -> Any:
    points = np.array([point for piece in pieces for point in piece.points])
    owners = np.repeat(np.arange(len(pieces)), [len(piece.points) for piece in pieces])
    return shapely.convex_hull(shapely.linestrings(as_xy(points), indices=owners))
