from itertools import product

import numpy as np
import pytest

from viewfield.model.pan_tilt.solvers import PoseChances, solve_fast, solve_milp


def case(seed, cameras, poses, cells=9):
    random = np.random.default_rng(seed)
    chances = random.choice([0.2, 0.5, 0.8, 1] if seed % 2 else random.random(9), (cameras, cells))
    in_view = random.random((cameras, poses, cells)) < 0.45
    weights = random.random(cells)
    choices = [
        PoseChances.undominated(np.arange(cells), c, f)
        for c, f in zip(chances, in_view, strict=True)
    ]
    rows = in_view * chances[:, None]
    best = min(weights @ np.prod(1 - np.array(picked), axis=0) for picked in product(*rows))
    return choices, weights, best


def value(choices, weights, picks):
    return weights @ np.prod(
        [1 - one.chances[pick] for one, pick in zip(choices, picks, strict=True)], axis=0
    )


@pytest.mark.parametrize(("cameras", "poses"), [(1, 6), (3, 6), (7, 3)])
@pytest.mark.parametrize("seed", range(4))
def test_the_milp_equals_exhaustive_search(seed, cameras, poses):
    choices, weights, best = case(seed, cameras, poses)
    assert value(choices, weights, solve_milp(choices, weights)) == pytest.approx(best, abs=1e-6)


def test_the_fast_solver_is_close_on_average():
    cases = [case(seed, 3, 6) for seed in range(40)]
    assert np.mean([value(c, w, solve_fast(c, w)) / best for c, w, best in cases]) < 1.01


def test_dominated_and_repeated_poses_are_dropped():
    in_view = np.array([[1, 0, 0], [1, 1, 0], [1, 1, 0], [0, 1, 1], [0, 0, 0]], bool)
    assert PoseChances.undominated(np.arange(3), np.full(3, 0.5), in_view).poses.tolist() == [1, 3]
