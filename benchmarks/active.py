"""Pan-tilt policies on the Active paper's random squares: `python -m benchmarks.active [SQUARES]`."""

import sys

import numpy as np

from viewfield.cli.output import progress_line
from viewfield.model import replace
from viewfield.model.experiments.pan_tilt import Contender, run_active
from viewfield.model.experiments.presets import EXPERIMENTS, run_experiment

SQUARES, PATHS, RESAMPLES = 200, 12, 2000
# An informed policy is given the true noise and spread of speeds.
CONTENDERS = {
    "fixed": Contender("fixed"),
    "best fixed, informed": Contender("best fixed", informed=True),
    "paper": Contender("paper"),
    "paper, informed": Contender("paper", informed=True),
    "lookahead, uninformed": Contender("lookahead"),
    "lookahead, informed": Contender("lookahead", informed=True),
    "oracle": Contender("oracle"),
}
# Each policy and its rival. Only the last pair does not have equal knowledge.
PAIRS = (
    ("lookahead, uninformed", "paper"),
    ("lookahead, informed", "paper, informed"),
    ("lookahead, informed", "best fixed, informed"),
    ("lookahead, informed", "paper"),
)


def compare_policies(count: int) -> None:
    options = replace(EXPERIMENTS["active-5"].options, values=(PATHS,), runs=count)
    with progress_line("Simulating") as progress:
        samples = run_active(options, progress, CONTENDERS).samples
    people = samples["people"][0, 0]
    missed = dict(zip(CONTENDERS, samples["missed"][:, 0] * people, strict=True))
    # Squares differ far more than people do, so intervals come from resampling squares.
    draws = np.random.default_rng(0).integers(count, size=(RESAMPLES, count))

    def ratio(top: np.ndarray, bottom: np.ndarray) -> np.ndarray:
        """The ratio of two totals, and the two ends of its 95% interval."""
        resampled = top[draws].sum(axis=1) / bottom[draws].sum(axis=1)
        return np.array([top.sum() / bottom.sum(), *np.percentile(resampled, [2.5, 97.5])])

    print(f"{count} squares, {people.sum():,.0f} people")
    for name, counts in missed.items():
        share, low, high = ratio(counts, people)
        print(f"{name:<24}{share:6.1%} missed (95%: {low:.1%} to {high:.1%})")
    for name, rival in PAIRS:
        fewer, high, low = 1 - ratio(missed[name], missed[rival])
        print(f"{name}: {fewer:.1%} fewer than {rival} ({low:.1%} to {high:.1%})")


def compare_solvers(count: int) -> None:
    found = run_experiment(replace(EXPERIMENTS["active-6"].options, values=(PATHS,), runs=count))
    milp, fast, gap = (found.samples[key][0, 0] for key in ("time", "fast_time", "gap"))
    for name, times in (("MILP", milp), ("fast", fast)):
        print(
            f"{name}: {times.mean():.1f} ± {times.std():.1f} ms a step, median {np.median(times):.1f}"
        )
    faster = milp.mean() / fast.mean()
    print(f"{faster:.0f}× faster")
    print(f"gap {gap.mean():.4%}, at worst {gap.max():.3%}")


if __name__ == "__main__":
    squares = int(sys.argv[1]) if len(sys.argv) > 1 else SQUARES
    compare_policies(squares)
    compare_solvers(squares)
