"""Chooses among the candidates, by posing each part of a site as a covering problem."""

import dataclasses
import math
from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

import numpy as np

from viewfield.model.geometry import Flags, Floats, Indices, joined_ranges
from viewfield.model.planning.cover.problem import Cover, merge_equal_rows
from viewfield.model.planning.cover.search import greedy_cover
from viewfield.model.planning.cover.solver import CoverSolver
from viewfield.model.planning.place.candidates import Candidate, Finder
from viewfield.model.planning.place.clock import Clock
from viewfield.model.planning.place.models import Offer
from viewfield.model.scene.rules import MAX_CAMERAS

# A unit of cost outweighs this much of an installer's dislike.
_DISLIKE_PER_UNIT = 20
# A privacy mask counts as this many of the dearest camera, so that it is the last resort.
_MASK_IN_CAMERAS = 10
# A job that cannot be met is worth no more cameras once it has this share of what is in reach.
_WORTH_HAVING = 0.9
# The part of its time that goes on the bound, when that needs a search of its own.
_BOUND_TIME_SHARE = 0.3


class Part(NamedTuple):
    """Some `goals`, and the indices of all the candidates that see any of them, which see no other."""

    goals: Indices
    columns: Indices


class Choice(NamedTuple):
    """The indices of the chosen candidates, and what is known of other layouts.

    `share` is how much of the demand the layout meets, and `share_bound` the most that any can. No
    layout that does as well costs less than `bound`. `unreachable` flags the rows that no layout
    meets, and `impossible` the goals that they put out of reach. `settled` are the goals that one
    camera meets.
    """

    layout: list[int]
    share: float
    share_bound: float
    bound: int
    greedy: int
    rank: float
    unreachable: Flags
    impossible: Flags
    settled: set[int]
    parts: list[Part]


def rank_of(candidate: Candidate, offer: Offer) -> float:
    """What a candidate counts for when layouts are ranked: a whole number above 0."""
    costs = offer.costs.by_model
    cost = costs[candidate.model] * candidate.devices + offer.pole * (
        candidate.fitting.holder == "pole"
    )
    cost += candidate.exposed * _MASK_IN_CAMERAS * costs.max()
    return round(cost * _DISLIKE_PER_UNIT) + candidate.fitting.dislike


class Chooser:
    """Seeks the layout of least rank that meets the demand, or the best within a `limit` on the cost.

    `improved` is given each better layout that is found, and its share.
    """

    def __init__(
        self,
        finder: Finder,
        limit: int | None,
        clock: Clock,
        improved: Callable[[list[int], float], None],
    ) -> None:
        self._finder, self._limit, self._clock, self._improved = finder, limit, clock, improved
        self._capacity = MAX_CAMERAS - len(finder.wanted.site.scene.cameras)
        self.cover = self._whole_cover()

    def _whole_cover(self) -> Cover:
        wanted, candidates = self._finder.wanted, self._finder.candidates
        # The targets' rows depend on the candidates, so each round makes its own.
        demand = wanted.demand.copy()
        on_targets = wanted.outlines.add_goals(
            demand, [candidate.spans for candidate in candidates]
        )
        seen = [
            np.append(c.rows, more) if len(more) else c.rows
            for c, more in zip(candidates, on_targets, strict=True)
        ]
        costs = self._finder.offer.costs.by_model
        cost = np.array(
            [costs[candidate.model] * candidate.devices for candidate in candidates], float
        )
        self.required, self.exact = np.array(demand.required), demand.exact
        return Cover(seen, np.arange(len(seen)), *demand.rows(), demand.target, cost)

    def choose(self, start: Collection[int], prove: bool) -> Choice:
        """Improve on a layout. With `prove`, go on to bound it, for as long as the time allows."""
        self.cover = cover = self._whole_cover()
        counts = cover.counts(list(range(len(cover.seen))))
        unreachable = counts < cover.need
        in_reach = cover.by_goal(~unreachable)
        impossible, target = cover.lacking(in_reach) > 0, np.minimum(cover.target, in_reach)
        if self._finder.fitter.on_site:
            target[impossible] *= _WORTH_HAVING
        ranks = np.array([rank_of(c, self._finder.offer) for c in self._finder.candidates], float)
        parts = sorted(self._parts(), key=lambda part: len(part.columns))
        layout, bound, greedy, settled = list[int](), 0.0, 0, set[int]()
        left, chosen = sum(len(part.columns) for part in parts), set(start)
        for part in parts:
            with self._clock.part(len(part.columns) / left):
                own = dataclasses.replace(self._cover_of(part), target=target[part.goals])
                begun = [n for n, index in enumerate(part.columns.tolist()) if index in chosen]
                columns, least, count = self._solve(
                    own, ranks[part.columns], begun, prove, len(parts) == 1
                )
            left -= len(part.columns)
            layout, bound, greedy = layout + columns, bound + least, greedy + count
            is_simplest = (
                len(columns) == 1 and ranks[columns[0]] == _DISLIKE_PER_UNIT * cover.cost.min()
            )
            if is_simplest and not impossible[part.goals].any():
                settled.update(part.goals.tolist())
        out_of_reach, share = (
            float((cover.target - target).sum()),
            self.share_with(cover.shortfall(layout)),
        )
        self._improved(layout, share)
        if self._limit is None:
            share_bound, least = self.share_with(float(cover.lacking(in_reach).sum())), int(bound)
        else:
            share_bound, least = max(self.share_with(out_of_reach + bound), share), 0
        if not self.exact:
            share_bound, least = 1.0, 0
        rank = float(ranks[layout].sum())
        return Choice(
            layout, share, share_bound, least, greedy, rank, unreachable, impossible, settled, parts
        )

    def share_with(self, shortfall: float) -> float:
        return max(1 - shortfall / (float(self.required.sum()) or 1), 0.0)

    def _parts(self) -> Iterator[Part]:
        """The parts that share no candidate. A limit on the cost ties them all together."""
        cover = self.cover
        leader = (
            np.zeros(len(cover.target), np.intp)
            if self._limit is not None
            else np.arange(len(cover.target))
        )
        first_goals = np.array(
            [cover.goal[rows[0]] if len(rows) else -1 for rows in cover.seen], np.intp
        )
        for rows in cover.seen if len(cover.target) > 1 else ():
            if len(rows) and cover.goal[rows[0]] != cover.goal[rows[-1]]:
                joined = np.unique(leader[cover.goal[rows]])
                if len(joined) > 1:
                    leader[np.isin(leader, joined)] = joined[0]
        of_column = np.append(leader, -1)[first_goals]
        for number in np.unique(of_column[of_column >= 0]).tolist():
            yield Part(np.flatnonzero(leader == number), np.flatnonzero(of_column == number))

    def _cover_of(self, part: Part) -> Cover:
        """A part as a problem of its own, with its rows and goals numbered from 0."""
        cover = self.cover
        firsts, ends = (cover.goal.searchsorted(part.goals, side) for side in ("left", "right"))
        rows = joined_ranges(firsts, ends - firsts)
        own = np.empty(len(cover.need), np.int32)
        own[rows] = np.arange(len(rows))
        seen = [cover.seen[column] for column in part.columns.tolist()]
        seen = seen if len(rows) == len(own) else [own[each] for each in seen]
        goal, cost = part.goals.searchsorted(cover.goal[rows]), cover.cost[part.columns]
        return Cover(
            seen,
            part.columns,
            cover.need[rows],
            cover.weight[rows],
            goal,
            cover.target[part.goals],
            cost,
        )

    def _solve(
        self, whole: Cover, ranks: Floats, start: list[int], prove: bool, report: bool
    ) -> tuple[list[int], float, int]:
        """A part's layout, a bound on its cost or its shortfall, and how many greedy cover takes."""
        clock, limit = self._clock, self._limit
        if clock.stopped:
            return whole.candidate_indices[start].tolist(), 0, 0
        plain = merge_equal_rows(whole, clock)[0]
        ranked = dataclasses.replace(plain, cost=ranks / math.gcd(*ranks.astype(int).tolist()))
        greedy = greedy_cover(ranked, [], None, clock)
        if len(ranks) > self._capacity and (limit is not None or len(greedy) > self._capacity):
            # However cheap the cameras, the scene must be able to hold them.
            most = int(self._capacity * plain.cost.min())
            limit = most if limit is None else min(limit, most)

        def solved(cover: Cover, begun: list[int], report: bool) -> CoverSolver:
            def improved(_cost: float, shortfall: float) -> None:
                if report:
                    lack = shortfall + float(self.cover.target.sum() - cover.target.sum())
                    self._improved(solver.layout, self.share_with(lack))

            solver = CoverSolver(cover, limit, clock, improved)
            solver.run(begun, prove)
            return solver

        def columns_of(layout: list[int]) -> list[int]:
            return list(plain.candidate_indices.searchsorted(layout).tolist())

        if limit is not None:
            plain = self._discreet(plain)
            begun = min(start, greedy_cover(plain, [], limit, clock), key=plain.shortfall)
            solver = solved(plain, begun, report)
            # Once the requirements are met, what is left of the limit goes on the rows still unmet.
            every_row = dataclasses.replace(plain, target=plain.by_goal(plain.need > 0))
            columns = greedy_cover(every_row, columns_of(solver.layout), limit, clock)
            least = min(
                solver.shortfall if solver.proven else solver.bound, plain.shortfall(columns)
            )
            return (
                plain.candidate_indices[columns].tolist(),
                least * (self._limit is not None),
                len(greedy),
            )
        begun = min(start, greedy, key=lambda each: (ranked.shortfall(each), ranked.cost_of(each)))
        scale = ranked.cost / plain.cost
        is_by_cost_alone = bool(np.ptp(scale) < 1e-9)
        with clock.part(1 if is_by_cost_alone or not prove else 1 - _BOUND_TIME_SHARE):
            solver = solved(ranked, begun, report)
        bound = round(solver.bound / scale[0], 6) if is_by_cost_alone else 0.0
        if prove and self.exact and not is_by_cost_alone:
            bound = solved(plain, columns_of(solver.layout), False).bound
        return solver.layout, math.ceil(bound), len(greedy)

    def _discreet(self, cover: Cover) -> Cover:
        """A problem in which candidates that need a mask see nothing, if the others are enough."""
        candidates = self._finder.candidates
        pairs = zip(cover.candidate_indices.tolist(), cover.seen, strict=True)
        seen = [rows[:0] if candidates[index].exposed else rows for index, rows in pairs]
        narrowed = dataclasses.replace(cover, seen=seen)
        return cover if narrowed.shortfall(list(range(len(seen)))) else narrowed
