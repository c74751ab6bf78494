"""The covering solver against exhaustive search, and the HiGHS wrapper."""

from itertools import chain, combinations

import numpy as np
import pytest

from viewfield.model.milp import Programme
from viewfield.model.planning.cover import programme as cover_programme
from viewfield.model.planning.cover import solver as cover_solver
from viewfield.model.planning.cover.problem import Cover, merge_equal_rows
from viewfield.model.planning.cover.search import greedy_cover
from viewfield.model.planning.place.clock import Clock
from viewfield.model.planning.watch import UNWATCHED


@pytest.mark.parametrize("pooled", [False, True])
@pytest.mark.parametrize("priced", [False, True])
@pytest.mark.parametrize("limited", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_layout_and_bound_match_exhaustive_search(seed, limited, priced, pooled, monkeypatch):
    # Without swapping, it is HiGHS that has to find the optimum.
    monkeypatch.setattr(cover_solver, "swaps", lambda *_: ())
    if pooled:
        monkeypatch.setattr(cover_programme, "EXACT_SIZE", 0)
        monkeypatch.setattr(cover_programme, "FIRST_POOLS", 1)
    rng, clock = np.random.default_rng(seed), Clock(60, UNWATCHED)
    sees = rng.random((10, 40)) < 0.4
    sees[9] = sees[0] & (rng.random(40) < 0.9)
    need = rng.integers(1, 2 + seed % 3, 40).astype(np.int16)
    goal, weight = rng.integers(2, size=40), rng.choice([0.25, 1.0], 40)
    reachable = np.bincount(goal, weight * (sees.sum(axis=0) >= need))
    target = reachable * rng.choice([0.7, 0.9, 1.0], 2)

    def shortfall(columns):
        met = sees[list(columns)].sum(axis=0) >= need
        return np.maximum(target - np.bincount(goal, weight * met), 0).sum().round(9)

    seen = [row.nonzero()[0].astype(np.int32) for row in sees]
    cost = rng.integers(2, 9, 10).astype(float) if priced else np.ones(10)
    limit = (13 if priced else 3) if limited else None
    cover, _ = merge_equal_rows(Cover(seen, np.arange(10), need, weight, goal, target, cost), clock)
    solver = cover_solver.CoverSolver(cover, limit, clock, lambda *_: None)
    solver.run(greedy_cover(cover, [], limit, clock))
    layouts = list(map(list, chain.from_iterable(combinations(range(10), n) for n in range(11))))
    if limit:
        best = min(shortfall(layout) for layout in layouts if cost[layout].sum() <= limit)
        assert cost[solver.layout].sum() <= limit
        assert shortfall(solver.layout) == pytest.approx(best)
    else:
        best = min(cost[layout].sum() for layout in layouts if not shortfall(layout))
        assert (cost[solver.layout].sum(), shortfall(solver.layout)) == (best, 0)
    assert solver.bound == pytest.approx(best, abs=1e-4)


@pytest.mark.parametrize(("integer", "cost"), [(True, -7), (False, -8)])
def test_a_knapsack(integer, cost):
    programme = Programme()
    programme.constrain(programme.variables([-6, -4, -3], integer=integer), [3, 2, 2], high=4)
    found = programme.solve(10, start=np.zeros(3))
    assert found.optimal
    assert found.bound == pytest.approx(cost)
    assert found.values @ [-6, -4, -3] == pytest.approx(cost)


def test_an_impossible_programme_has_no_values():
    programme = Programme()
    programme.constrain(programme.variables([1, 1], integer=True), 1, low=3)
    found = programme.solve(10)
    assert (found.values, found.bound, found.optimal) == (None, np.inf, False)


def test_a_hard_programme_can_be_stopped():
    programme, rng = Programme(), np.random.default_rng(0)
    columns = programme.variables(np.ones(300), integer=True)
    for _ in range(900):
        programme.constrain(rng.choice(columns, 8, replace=False), 1, low=1)
    assert not programme.solve(600, np.ones(300), stopped=lambda: True).optimal
