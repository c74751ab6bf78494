"""Compares pan-tilt policies on the same people, and sweeps as in the Active paper's Figures 2 to
6.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from time import perf_counter
from typing import Annotated, Any, Literal, NamedTuple

import numpy as np
from msgspec import Meta
from msgspec.structs import replace

from viewfield.model.charts import Chart, Series
from viewfield.model.pan_tilt.custom import Policy
from viewfield.model.pan_tilt.fixed_aim import best_fixed_aim
from viewfield.model.pan_tilt.heads import swings
from viewfield.model.pan_tilt.simulation import Plan
from viewfield.model.pan_tilt.solvers import solve_fast, solve_milp
from viewfield.model.pan_tilt.trials import SimulationResult, run_trials, step_weights
from viewfield.model.progress import Progress, no_progress, part_of
from viewfield.model.scene import Scene
from viewfield.model.scene.outlines import Value
from viewfield.model.studies.generators import Seed
from viewfield.model.tables import Column, Table, format_count, format_number
from viewfield.model.units import LENGTH, SPEED
from viewfield.model.wording import percent

COMPARED_POLICIES = ("fixed", "best fixed", "paper", "lookahead", "oracle")
SweptQuantity = Literal["noise", "speed", "rate", "paths"]


class _SweepWording(NamedTuple):
    """In these templates, `{unit}` is the scene's symbol for `unit`, in which values are held."""

    title: str
    at_values: str
    unit: str = ""


SWEEPS: dict[SweptQuantity, _SweepWording] = {
    "noise": _SweepWording("Noise ({unit} a step)", "at a noise of {values} {unit} a step", LENGTH),
    "speed": _SweepWording("Speed ({unit})", "at {values} {unit}", SPEED),
    "rate": _SweepWording("Arrivals (people a second)", "at {values} people a second"),
    "paths": _SweepWording("Paths", "at a path count of {values}"),
}
# The outcome of each policy, by its name.
Results = dict[str, SimulationResult]
_NOBODY_ARRIVED = "Nobody arrived: raise the rates, the duration or the number of runs."
# A sweep's values, as multiples of the scene's own.
_SPEED_FACTORS = (0.5, 0.75, 1, 1.5, 2)
_RATE_FACTORS = (0.25, 0.5, 1, 2, 4)
_NOISE_FACTORS = (0, 1, 2, 4, 8)
# Metres a step. It is what the factors multiply in a scene that has no noise.
_DEFAULT_NOISE = 0.1
# A sweep of paths tries up to this many counts, evenly spread.
_PATH_COUNTS = 6
# Swept values are rounded, so that 3 × 0.1 reads as 0.3.
_VALUE_DECIMALS = 9
# Solve times are the median over this many steps.
_TIMED_STEPS = 5


class ComparisonOptions(Value, frozen=True, kw_only=True):
    """The options of a comparison. The runs take the seeds from `seed` upwards."""

    runs: Annotated[int, Meta(ge=1, le=1000)] = 12
    seed: Seed = 0
    sweep: SweptQuantity | None = None


@dataclass(frozen=True, eq=False, repr=False)
class PolicyComparison:
    """The outcome of `compare_policies`.

    Attributes
    ----------
    results : dict of str to SimulationResult
        By policy, for the scene as it is, whatever is swept.
    swept : dict of float to dict
        Such results for each swept value, in metres and seconds. It is empty without a sweep.
    words : str
        Whether motors beat the best fixed aim, in plain sentences.
    """

    charts: dict[str, Chart]
    table: Table
    words: str
    results: Results
    swept: dict[float, Results]

    def __repr__(self) -> str:
        lines = [f"{name}: {result}" for name, result in self.results.items()]
        return "\n".join([*lines, self.words])


def run_comparison(
    scene: Scene,
    options: ComparisonOptions,
    progress: Progress = no_progress,
    custom: Mapping[str, Policy] | None = None,
) -> PolicyComparison:
    """Compare the built-in policies, and any `custom` ones, on a valid scene."""
    if options.sweep:
        return _compare_over_sweep(scene, options, options.sweep, progress, custom)
    results = run_policies(scene, options, progress, custom)
    series = [
        _series(name, number, [number], [results[name]], joined=False)
        for number, name in enumerate(results)
    ]
    names = [(n, f"{name} {percent(results[name].missed)}") for n, name in enumerate(results)]
    charts = {
        "missed": Chart("People missed", "Policy", "Missed", series, shares=True, x_names=names)
    }
    return PolicyComparison(charts, results_table(results), _summary(scene, results), results, {})


def run_policies(
    scene: Scene,
    options: ComparisonOptions,
    progress: Progress = no_progress,
    custom: Mapping[str, Policy] | None = None,
) -> Results:
    """Run each policy against the same people."""
    custom = custom or {}
    names = [*COMPARED_POLICIES, *custom]
    aimed = best_fixed_aim(scene, part_of(progress, 0, len(names) + 1))
    results = {}
    for number, name in enumerate(names, 1):
        case = (aimed, "fixed") if name == "best fixed" else (scene, custom.get(name, name))
        part = part_of(progress, number, len(names) + 1)
        results[name] = run_trials(*case, options.runs, options.seed, part)
    return results


def results_table(found: dict[str, SimulationResult]) -> Table:
    columns = (
        Column("Policy"),
        Column("Missed", percent),
        Column("95% from", percent),
        Column("95% to", percent),
        Column("People missed", format_count),
        Column("People", format_count),
    )
    rows: list[tuple[str, tuple[Any, ...]]] = [
        (
            "",
            (
                name,
                outcome.missed,
                *(outcome.interval or (None, None)),
                outcome.people_missed,
                outcome.people,
            ),
        )
        for name, outcome in found.items()
    ]
    return Table("People missed", columns, rows)


def _compare_over_sweep(
    scene: Scene,
    options: ComparisonOptions,
    sweep: SweptQuantity,
    progress: Progress,
    custom: Mapping[str, Policy] | None,
) -> PolicyComparison:
    variants = _variants(scene, sweep)
    count = len(variants) + 1
    # The scene as it is runs first, so that its faults are reported before a variant's.
    own = run_policies(scene, options, part_of(progress, 0, count), custom)
    results, times = [], []
    for number, variant in enumerate(variants.values(), 1):
        part = part_of(progress, number, count)
        results.append(own if variant == scene else run_policies(variant, options, part, custom))
        if sweep == "paths":
            times.append(_solve_times(variant, part))
    unit = SWEEPS[sweep].unit
    title = SWEEPS[sweep].title.format(unit=scene.units.symbol(unit))
    values = [scene.units.shown(value, unit) if unit else value for value in variants]
    series = [
        _series(name, number, values, [found[name] for found in results])
        for number, name in enumerate(own)
    ]
    charts = {"missed": Chart("People missed", title, "Missed", series, shares=True)}
    if times:
        lines = [
            Series(name, values, [pair[number] for pair in times], number, marked=True)
            for number, name in enumerate(("MILP", "fast"))
        ]
        charts["time"] = Chart("Solve time", title, "Time for a step (ms)", lines)
    tables = [results_table(found) for found in results]
    rows: list[tuple[str, tuple[Any, ...]]] = [
        ("", (value, *cells))
        for value, table in zip(values, tables, strict=True)
        for _, cells in table.rows
    ]
    table = Table("People missed", (Column(title, format_number), *tables[0].columns), rows)
    words = _sweep_summary(scene, sweep, dict(zip(values, results, strict=True)))
    return PolicyComparison(charts, table, words, own, dict(zip(variants, results, strict=True)))


def _variants(scene: Scene, sweep: SweptQuantity) -> dict[float, Scene]:
    """A copy of the scene for each swept value, which is in metres and seconds."""
    settings = scene.simulation
    flows = [(start.id, flow) for start in scene.entrances for flow in start.flows]

    def with_flows(count: int, factor: float) -> Scene:
        entrances = []
        for start in scene.entrances:
            own = [replace(f, rate=f.rate * factor) for id_, f in flows[:count] if id_ == start.id]
            entrances.append(replace(start, flows=tuple(own)))
        return replace(scene, entrances=tuple(entrances))

    if sweep == "paths":
        counts = sorted(
            {math.ceil(len(flows) * part / _PATH_COUNTS) for part in range(1, _PATH_COUNTS + 1)}
        )
        return {count: with_flows(count, 1) for count in counts}
    if sweep == "rate":
        total = sum(flow.rate for _, flow in flows)
        return {round(total * f, _VALUE_DECIMALS): with_flows(len(flows), f) for f in _RATE_FACTORS}
    values = [settings.speed * factor for factor in _SPEED_FACTORS]
    if sweep == "noise":
        values = [(settings.noise or _DEFAULT_NOISE) * factor for factor in _NOISE_FACTORS]
    return {
        round(v, _VALUE_DECIMALS): replace(scene, simulation=replace(settings, **{sweep: v}))
        for v in values
    }


def _solve_times(scene: Scene, progress: Progress) -> tuple[float, float]:
    """Milliseconds for a step of the paper's policy, by the MILP and by the fast solver."""
    plan = Plan(scene, "paper", lambda _: progress(1))
    choices, times = plan.forecast.choices, []
    for weights in step_weights(plan, _TIMED_STEPS):
        start = perf_counter()
        solve_milp(choices, weights, lambda: progress(1))
        middle = perf_counter()
        solve_fast(choices, weights)
        times.append((middle - start, perf_counter() - middle))
    milp, fast = np.median(times, axis=0) * 1000
    return milp, fast


def _series(
    name: str, colour: int, x: list[float], found: list[SimulationResult], joined: bool = True
) -> Series:
    shares = np.array([outcome.missed for outcome in found], float)
    low, high = np.array([outcome.interval or (np.nan, np.nan) for outcome in found]).T
    return Series(name, x, shares, colour, (low, high), joined=joined, marked=True)


def _summary(scene: Scene, found: dict[str, SimulationResult]) -> str:
    """Say whether motors beat the best fixed aim."""
    fixed, moving = found["best fixed"], found["lookahead"]
    if not fixed.people:
        return _NOBODY_ARRIVED
    if not _has_motors(scene):
        return (
            f"No camera is motorised. As drawn they miss {percent(found['fixed'].missed)} of "
            f"people, and with the best fixed aim {percent(fixed.missed)}."
        )
    low, high = moving.gain_over(fixed)
    figures = (
        f"With motors (lookahead) {percent(moving.missed)} of people are missed, and with the "
        f"best fixed aim {percent(fixed.missed)}."
    )
    if low > 0:
        verdict = f"Motors are better, by {low * 100:.1f} to {high * 100:.1f} points"
    elif high < 0:
        verdict = f"The fixed aim is better, by {-high * 100:.1f} to {-low * 100:.1f} points"
    else:
        verdict = (
            f"These runs cannot tell them apart: motors may be {-low * 100:.1f} points worse "
            f"or {high * 100:.1f} better"
        )
    return f"{figures} {verdict} (95% interval, on the same people)."


def _has_motors(scene: Scene) -> bool:
    return any(map(swings, scene.cameras))


def _sweep_summary(
    scene: Scene, sweep: SweptQuantity, found: dict[float, dict[str, SimulationResult]]
) -> str:
    """A verdict for every swept value, since motors may win at one and lose at another."""
    with_people = {value: outcome for value, outcome in found.items() if outcome["fixed"].people}
    if not with_people:
        return _NOBODY_ARRIVED
    if not _has_motors(scene):
        drawn, best = (
            _missed_range([outcome[name] for outcome in with_people.values()])
            for name in ("fixed", "best fixed")
        )
        return (
            f"No camera is motorised. Across the sweep they miss {drawn} of people as drawn, "
            f"and {best} with the best fixed aim."
        )
    values_by_verdict: dict[str, list[str]] = {}
    for value, outcome in found.items():
        values_by_verdict.setdefault(_verdict(outcome), []).append(format_number(value))
    at_values, symbol = SWEEPS[sweep].at_values, scene.units.symbol(SWEEPS[sweep].unit)
    verdicts = (
        f"{verdict} {at_values.format(values=_joined_with_or(values), unit=symbol)}."
        for verdict, values in values_by_verdict.items()
    )
    lead = "Motors (lookahead) against the best fixed aim, on the same people, with 95% confidence."
    return " ".join([lead, *verdicts])


def _verdict(found: dict[str, SimulationResult]) -> str:
    if not found["best fixed"].people:
        return "Nobody arrived"
    low, high = found["lookahead"].gain_over(found["best fixed"])
    if low > 0:
        return "Motors are better"
    return "The fixed aim is better" if high < 0 else "These runs cannot tell them apart"


def _missed_range(results: list[SimulationResult]) -> str:
    shares = [outcome.missed or 0 for outcome in results]
    return " to ".join(dict.fromkeys(map(percent, (min(shares), max(shares)))))


def _joined_with_or(words: list[str]) -> str:
    return " or ".join(filter(None, (", ".join(words[:-1]), words[-1])))
