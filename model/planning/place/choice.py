"""Chooses among the candidates, by posing them as a covering problem."""

import dataclasses
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from viewfield.model.equipment.optics import LOWER_MOUNTS
from viewfield.model.geometry import Flags, Floats
from viewfield.model.planning.cover.problem import WEIGHT_TOLERANCE, Cover, merge_equal_rows
from viewfield.model.planning.cover.search import greedy_cover
from viewfield.model.planning.cover.solver import CoverSolver
from viewfield.model.planning.place.clock import Clock
from viewfield.model.planning.place.finder import Candidate, Wanted
from viewfield.model.scene.rules import MAX_CAMERAS

# The part of the time left for the first search, when privacy may call for a second.
_FIRST_TIME_SHARE = 0.6


class Choice(NamedTuple):
    """The indices of the chosen candidates, and what is known of other layouts.

    `share` is how much of the demand the layout meets, and `share_bound` the most that any can. No
    layout that does as well costs less than `bound`. `unreachable` flags the rows that no layout
    meets, and `impossible` says that they put a goal out of reach. `crowded` says that the choice
    was narrowed, because the best layout saw too much of a private area.
    """

    layout: list[int]
    share: float
    share_bound: float
    bound: int
    greedy: int
    unreachable: Flags
    impossible: bool
    crowded: bool = False


def choose(
    wanted: Wanted,
    candidates: list[Candidate],
    model_costs: Floats,
    limit: int | None,
    clock: Clock,
    improved: Callable[[float, float], None],
) -> Choice:
    """The cheapest layout that meets the demand or, given a `limit` on the cost, the best within it.

    `improved` is given the cost and the share of each better layout.
    """
    demand, privacy = wanted.demand, wanted.privacy
    on_targets = wanted.outlines.add_goals(demand, [candidate.spans for candidate in candidates])
    seen = [
        np.append(c.rows, more) if len(more) else c.rows
        for c, more in zip(candidates, on_targets, strict=True)
    ]
    cost = model_costs[np.array([candidate.model for candidate in candidates], np.intp)]
    cover = Cover(seen, np.arange(len(seen)), *demand.rows(), demand.target, cost)
    exposed, required = [candidate.exposed for candidate in candidates], sum(demand.required) or 1
    capacity = MAX_CAMERAS - len(wanted.site.scene.cameras)
    with clock.part(_FIRST_TIME_SHARE if any(map(len, exposed)) else 1):
        choice = _solve(cover, required, limit, capacity, clock, improved)
    if privacy.allows([exposed[index] for index in choice.layout]):
        return choice._replace(layout=_raised(choice.layout, candidates, cover))
    # Each camera is allowed alone, but not all together. The first search's bounds still hold.
    safe = set(privacy.safe_together(exposed, choice.layout))
    narrowed = [rows if index in safe else rows[:0] for index, rows in enumerate(seen)]
    if clock.stopped:
        kept = [index for index in choice.layout if index in safe]
        share = 1 - cover.shortfall(kept) / required
        return choice._replace(layout=kept, share=share, bound=0, crowded=True)
    second = _solve(
        dataclasses.replace(cover, seen=narrowed), required, limit, capacity, clock, improved
    )
    bound = choice.bound if second.share >= choice.share - WEIGHT_TOLERANCE else 0
    return choice._replace(layout=second.layout, share=second.share, bound=bound, crowded=True)


def _raised(layout: list[int], candidates: list[Candidate], cover: Cover) -> list[int]:
    """Swap each lowered camera for the highest one of its model that leaves no goal worse off."""
    layout = list(layout)
    for place, index in enumerate(layout):
        low = candidates[index]
        if low.camera.height not in LOWER_MOUNTS:
            continue
        counts = cover.counts(layout[:place] + layout[place + 1 :])
        others, completes = cover.by_goal(counts >= cover.need), counts == cover.need - 1
        own = cover.seen[index][completes[cover.seen[index]]]
        lacking = cover.lacking(others + cover.by_goal(own))
        for number, other in enumerate(candidates):
            if (
                other.model == low.model
                and other.camera.height > candidates[layout[place]].camera.height
                and abs(other.camera.point - low.camera.point) < 2 * low.camera.fov.range
                and not len(other.exposed)
                and number not in layout
            ):
                rows = cover.seen[number][completes[cover.seen[number]]]
                if (cover.lacking(others + cover.by_goal(rows)) <= lacking).all():
                    layout[place] = number
    return layout


def _solve(
    whole: Cover,
    required: float,
    limit: int | None,
    capacity: int,
    clock: Clock,
    improved: Callable[[float, float], None],
) -> Choice:
    cover, unreachable = merge_equal_rows(whole, clock)
    out_of_reach = float(whole.lacking(cover.target).sum())

    def share(shortfall: float) -> float:
        return max(1 - (shortfall + out_of_reach) / required, 0.0)

    greedy = greedy_cover(cover, [], None, clock)
    if len(cover.cost) > capacity and (limit is not None or len(greedy) > capacity):
        # However cheap the cameras, the scene must be able to hold them.
        most = int(capacity * cover.cost.min())
        limit = most if limit is None else min(limit, most)
    solver = CoverSolver(cover, limit, clock, lambda cost, lack: improved(cost, share(lack)))
    solver.run(greedy if limit is None else greedy_cover(cover, [], limit, clock))
    layout, least_shortfall = solver.layout, 0.0
    if limit is not None:
        # Once the requirements are met, what is left of the limit goes on the rows still unmet.
        every_row = dataclasses.replace(cover, target=cover.by_goal(cover.need > 0))
        layout = greedy_cover(every_row, layout, limit, clock)
        least_shortfall = min(
            solver.shortfall if solver.proven else solver.bound, cover.shortfall(layout)
        )
    return Choice(
        layout,
        share(cover.shortfall(layout)),
        share(least_shortfall),
        int(solver.bound) if limit is None else 0,
        len(greedy),
        unreachable,
        bool(out_of_reach),
    )
