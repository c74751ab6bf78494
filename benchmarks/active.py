"""Pan-tilt policies on random squares: `python -m benchmarks.active [SCENARIOS]`."""

import sys
from concurrent.futures import ProcessPoolExecutor
from time import perf_counter

import numpy as np

from viewfield.model import Scene, replace
from viewfield.model.active.comparison import COMPARED_POLICIES, ComparisonOptions, run_policies
from viewfield.model.active.simulation import Plan
from viewfield.model.active.solvers import objective, solve_fast, solve_milp
from viewfield.model.active.trials import SimulationResult, step_weights
from viewfield.model.formats.samples import load_sample
from viewfield.model.geometry import as_pair
from viewfield.model.scene import Entrance, Flow

SCENARIOS, ENTRANCES = 200, 12
FEWER, FASTER, GAP = 0.2, 10, 0.01


def scenario(seed: int) -> Scene:
    """The sample, with three entrances at random on each side and a flow from each to another."""
    random = np.random.default_rng([seed, 2])
    sides = np.arange(ENTRANCES) % 4
    points = (random.uniform(-10, 10, ENTRANCES) - 10j) * 1j**sides + 10 + 10j
    ends = [random.choice((sides != side).nonzero()[0]) for side in sides]
    entrances = (
        Entrance(id=f"e{number}", position=as_pair(point), flows=(Flow(to=f"e{end}", rate=0.1),))
        for number, (point, end) in enumerate(zip(points, ends, strict=True))
    )
    return replace(load_sample("active-cameras"), entrances=tuple(entrances))


def solver_trial(scene: Scene) -> tuple[float, float, float]:
    """At one step of the paper's policy: each solver's seconds, and the fast one's excess."""
    plan = Plan(replace(scene, simulation=replace(scene.simulation, duration=50)), "paper")
    choices, weights = plan.forecast.choices, step_weights(plan, 2)[0]
    seconds, values = [], []
    for solve in (solve_milp, solve_fast):
        start = perf_counter()
        picks = solve(choices, weights)
        seconds.append(perf_counter() - start)
        values.append(objective(choices, weights, picks))
    return seconds[0], seconds[1], values[1] / values[0] - 1


def measure(seed: int) -> tuple[dict[str, SimulationResult], tuple[float, float, float]]:
    scene = scenario(seed)
    return run_policies(scene, ComparisonOptions(runs=1, seed=seed)), solver_trial(scene)


def verdict(met: bool) -> str:
    return "met" if met else "MISSED"


def main(count: int) -> None:
    results, trials = [], []
    with ProcessPoolExecutor(2) as pool:
        for result, trial in pool.map(measure, range(count)):
            results.append(result)
            trials.append(trial)
            print(f"\r{len(results)} of {count}", end="", file=sys.stderr)
    total = {
        name: SimulationResult(np.concatenate([one[name].escaped for one in results]))
        for name in COMPARED_POLICIES
    }
    counts = {
        name: np.array([one[name].people_missed for one in results]) for name in COMPARED_POLICIES
    }
    # Scenarios differ far more than people do, so intervals come from resampling scenarios.
    draws = np.random.default_rng(0).integers(count, size=(2000, count))
    drawn = {name: counts[name][draws].sum(axis=1) for name in COMPARED_POLICIES}
    people = np.array([one["fixed"].people for one in results])[draws].sum(axis=1)
    print(f"\n{count} scenarios, {total['fixed'].people:,} people")
    for name in COMPARED_POLICIES:
        low, high = np.percentile(drawn[name] / people, [2.5, 97.5])
        print(f"{name:<12}{total[name].missed:7.2%} missed (95%: {low:.2%} to {high:.2%})")
    for rival in ("paper", "best fixed"):
        fewer = 1 - total["lookahead"].people_missed / total[rival].people_missed
        low, high = np.percentile(1 - drawn["lookahead"] / drawn[rival], [2.5, 97.5])
        target = f"; target {FEWER:.0%}: {verdict(fewer >= FEWER)}" if rival == "paper" else ""
        print(f"lookahead misses {fewer:.1%} fewer than {rival} ({low:.1%} to {high:.1%}){target}")
    milp, fast, gap = np.mean(trials, axis=0)
    middle_milp, middle_fast, _ = np.median(trials, axis=0)
    print(f"a step, mean: MILP {milp * 1e3:.1f} ms, fast {fast * 1e3:.2f} ms")
    print(f"a step, median: MILP {middle_milp * 1e3:.1f} ms, fast {middle_fast * 1e3:.2f} ms")
    print(f"{milp / fast:.0f}× faster; target {FASTER}×: {verdict(milp / fast >= FASTER)}")
    worst = max(trial[2] for trial in trials)
    print(f"gap {gap:.4%}, at worst {worst:.3%}; target {GAP:.0%}: {verdict(gap <= GAP)}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else SCENARIOS)
