"""What differs between two revisions of a plan."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from viewfield.model.geometry import Points
from viewfield.model.importing.revising.linework import (
    FURTHEST_MOVE,
    SAME,
    Linework,
    best_pairs,
    edges_in,
    moves_between,
)
from viewfield.model.scene import Obstacle, Opening
from viewfield.model.wording import counted

Piece = Obstacle | Opening
VERBS = ("Added", "Moved", "Removed")


class Change(NamedTuple):
    """A straight wall, a solid, a door or a window, as the N × 2 edges that it `was` and is `now`."""

    noun: str
    was: Points
    now: Points

    @property
    def verb(self) -> str:
        return VERBS[bool(len(self.was)) + (not len(self.now))]


def noun_of(piece: Piece) -> str:
    if isinstance(piece, Opening):
        return "door" if piece.is_door else "window"
    return "solid" if piece.shape.solid else "wall"


def paired(old: Sequence[Piece], new: Sequence[Piece], reach: float) -> list[tuple[Piece, Piece]]:
    """Old and new objects of one sort whose outlines are within `reach` metres, nearest first."""
    was, now = (np.array([each.shape.geometry for each in side], object) for side in (old, new))
    near = shapely.STRtree(now).query(was, "dwithin", reach)
    gaps = shapely.hausdorff_distance(was[near[0]], now[near[1]])
    costs = (
        (gap, one, other)
        for gap, (one, other) in zip(gaps.tolist(), near.T.tolist(), strict=True)
        if gap <= reach and noun_of(old[one]) == noun_of(new[other])
    )
    return [(old[one], new[other]) for one, other in best_pairs(costs)]


def changes_between(old: Sequence[Piece], new: Sequence[Piece]) -> list[Change]:
    """The changes between objects of which none is in both revisions."""
    was, now = (edges_in(p for p in side if noun_of(p) == "wall") for side in (old, new))
    removed, added = Linework(now).taken_from(was), Linework(was).taken_from(now)
    moves = moves_between(removed, added)
    changes = [Change("wall", removed[[one]], added[[other]]) for one, other in moves]
    nothing = edges_in([])
    moved = Linework(np.concatenate([nothing, *(edges for c in changes for edges in c[1:])]))
    for side, edges in enumerate((removed, added)):
        for edge in np.delete(edges, [pair[side] for pair in moves], axis=0):
            # What a wall gains or loses in following one that moved is no change of its own.
            if moved.holds(edge, SAME) < 1 or abs(edge[1] - edge[0]) > 2 * FURTHEST_MOVE:
                ends = (nothing, edge[None]) if side else (edge[None], nothing)
                changes.append(Change("wall", *ends))
    old, new = ([p for p in side if noun_of(p) != "wall"] for side in (old, new))
    pairs = paired(old, new, FURTHEST_MOVE)
    changes += [Change(noun_of(a), edges_in([a]), edges_in([b])) for a, b in pairs]
    found = {id(piece) for pair in pairs for piece in pair}
    changes += [Change(noun_of(p), edges_in([p]), nothing) for p in old if id(p) not in found]
    return changes + [Change(noun_of(p), nothing, edges_in([p])) for p in new if id(p) not in found]


def change_words(changes: Sequence[Change], verb: str) -> str:
    """Such as "Added: 2 walls, 1 door"."""
    nouns = Counter(change.noun for change in changes if change.verb == verb)
    return f"{verb}: {', '.join(counted(n, noun) for noun, n in nouns.items()) or 'nothing'}"
