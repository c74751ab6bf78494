"""`viewfield simulate`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any, get_args

from viewfield.cli.output import print_json, print_table, progress_line
from viewfield.model import SceneError, compare_policies, load, save, simulate
from viewfield.model.formats.files import errors_in_file
from viewfield.model.formats.typed import convert
from viewfield.model.pan_tilt.comparison import SWEEPS, ComparisonOptions, results_table
from viewfield.model.pan_tilt.fixed_aim import best_fixed_aim
from viewfield.model.pan_tilt.policies import Solver
from viewfield.model.pan_tilt.simulation import POLICIES
from viewfield.model.pan_tilt.trials import SimulationResult


def add_arguments(parser: ArgumentParser) -> None:
    add, defaults = parser.add_argument, ComparisonOptions()
    add("scene", type=Path, metavar="SCENE")
    job = parser.add_mutually_exclusive_group().add_argument
    job("--policy", choices=POLICIES, help="run only this one (compare them all)")
    job("--sweep", choices=list(SWEEPS), help="compare them while this varies")
    add("--runs", type=int, default=defaults.runs, metavar="N", help="(%(default)s)")
    add("--seed", type=int, default=defaults.seed, metavar="N", help="of the first run (0)")
    add("--solver", choices=get_args(Solver), default="fast", help="for --policy (%(default)s)")
    add("-o", "--output", type=Path, metavar="OUT", help="save the scene with the best fixed aim")
    add("--json", action="store_true", help="print JSON in place of a table")


def run(arguments: Namespace) -> int:
    options = convert(
        {k: getattr(arguments, k) for k in ComparisonOptions.__struct_fields__}, ComparisonOptions
    )
    policy, solver = arguments.policy, arguments.solver
    if solver != "fast" and not policy:
        raise SceneError("--solver needs --policy")
    scene = load(arguments.scene)
    data: dict[str, Any] = {"runs": options.runs, "seed": options.seed}
    with errors_in_file(arguments.scene), progress_line("Simulating") as progress:
        if policy:
            result = simulate(
                scene,
                policy,
                runs=options.runs,
                seed=options.seed,
                solver=solver,
                progress=progress,
            )
            table, words = results_table({policy: result}), ""
            data |= {"policy": policy, **_figures(result)}
        else:
            found = compare_policies(
                scene, runs=options.runs, seed=options.seed, sweep=options.sweep, progress=progress
            )
            table, words = found.table, found.words
            data["policies"] = {name: _figures(result) for name, result in found.results.items()}
            if options.sweep:
                data["sweep"] = [
                    {options.sweep: value, "policy": name, **_sweep_figures(result)}
                    for value, results in found.swept.items()
                    for name, result in results.items()
                ]
        aimed = arguments.output and best_fixed_aim(scene, progress)
    if aimed:
        save(aimed, arguments.output)
    if arguments.json:
        print_json(data)
    else:
        print_table(table)
        if words:
            print(f"\n{words}")
    return 0


def _figures(found: SimulationResult) -> dict[str, Any]:
    counts = {"people": found.people, "people_missed": found.people_missed}
    return {"missed": found.missed, "interval": found.interval, **counts}


def _sweep_figures(found: SimulationResult) -> dict[str, Any]:
    low, high = found.interval or (None, None)
    counts = {"people_missed": found.people_missed, "people": found.people}
    return {"missed": found.missed, "low": low, "high": high, **counts}
