"""`viewfield sweep`."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Collection
from pathlib import Path
from typing import Any, get_args

from viewfield.cli.output import print_json, print_note, print_table, progress_line
from viewfield.model import Scene, SceneError, Sweep, load, replace, sweep
from viewfield.model.experiments.options import OutlineChoice
from viewfield.model.experiments.presets import EXPERIMENTS, run_experiment
from viewfield.model.formats.csv_file import save_table, write_table
from viewfield.model.formats.files import errors_in_file
from viewfield.model.studies.generators import find_area
from viewfield.model.studies.sweep import summary
from viewfield.model.studies.sweep.ground import with_ground
from viewfield.model.studies.sweep.options import (
    LAYOUTS,
    PARAMETERS,
    parse_values,
    suited_to,
    with_given,
)
from viewfield.model.studies.sweep.presets import PRESETS
from viewfield.model.tables import Table

_DEFAULT_FIGURES = ("etv", "lowest_etv", "coverage", "aqm", "available")
_FIGURES = dict.fromkeys([*summary.FIGURES, *(k for e in EXPERIMENTS.values() for k in e.figures)])
# The flags that only some of the papers' experiments take.
_EXPERIMENT_KEYS = ("outline", "margin", "objective")


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("scene", type=Path, nargs="?", metavar="SCENE", help="with none, a plain field is used")
    presets = [*PRESETS, *EXPERIMENTS]
    preset_help = f"start from a paper's experiment: {', '.join(presets)}"
    add("--preset", choices=presets, metavar="NAME", help=preset_help)
    add("--parameter", choices=PARAMETERS, help="what to vary (default: range)")
    add("--values", metavar="LIST", help="such as 10,20,40, or first:last:step")
    add("--compare", choices=PARAMETERS, help="a second parameter, one line a value")
    add("--compare-values", metavar="LIST")
    add("--runs", type=int, metavar="N", help="random deployments at each value (default: 10)")
    add("--seed", type=int, metavar="N")
    add("--area", metavar="ID", help="the scene's area to fill (default: its largest)")
    add("--field", type=float, nargs=2, metavar=("W", "H"), help="the plain field, in metres")
    add("--block", type=float, metavar="M", help="the side of a block")
    add("--layout", choices=LAYOUTS, help="where the cameras stand (default: scatter)")
    add("--shape", choices=("triangle", "sector", "fisheye"))
    for key, (name, unit) in PARAMETERS.items():
        help_text = f"{name.lower()}, when not varied"
        add(f"--{key}", type=float if unit else int, metavar="X" if unit else "N", help=help_text)
    add(
        "--angle-spread",
        type=float,
        metavar="X",
        help="draw each angle from within this of --angle",
    )
    add(
        "--outline", choices=get_args(OutlineChoice), help="for perimeter-3 and -4: what to measure"
    )
    add(
        "--margin",
        type=float,
        metavar="M",
        help="for quality-9 to -11: cameras' room outside the field",
    )
    add("--objective", choices=("aqm", "coverage"), help="for quality-9 to -11: what to raise")
    for name in ("etv", "target-etv", "coverage"):
        add(f"--min-{name}", type=float, metavar="SHARE", help="a requirement, from 0 to 1")
    add("--figure", action="append", choices=_FIGURES, help="a column of the printed table")
    output_format = parser.add_mutually_exclusive_group()
    output_format.add_argument(
        "--json", action="store_true", help="print JSON in place of the table"
    )
    output_format.add_argument("--csv", action="store_true", help="print every figure as CSV")
    output_format.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="write that CSV to a file"
    )


def run(arguments: Namespace) -> int:
    scene = load(arguments.scene) if arguments.scene else None
    if arguments.preset in EXPERIMENTS:
        _run_experiment(arguments, scene)
    else:
        _run_sweep(arguments, scene)
    return 0


def _run_sweep(arguments: Namespace, scene: Scene | None) -> None:
    _refuse_others(arguments, Sweep.__struct_fields__, summary.FIGURES)
    if scene and not scene.areas:
        scene = with_ground(scene)
        if scene.areas:
            print_note(
                "The scene has no area, so random cameras and targets fill the rectangle round it."
                + (" To measure its own target, use --preset perimeter-3." if scene.targets else "")
            )
    with progress_line("Sweeping") as progress:
        study = sweep(_read_options(arguments, scene), scene, progress=progress)
    defaults = [figure for figure in _DEFAULT_FIGURES if summary.is_measured(study, figure)]
    if arguments.preset and (preset_figure := PRESETS[arguments.preset].figure) not in defaults:
        defaults = [preset_figure]
    figures = arguments.figure or defaults or ["etv"]
    columns = [key for figure in figures for key in summary.with_levels(study, figure)]
    if not _write_data(arguments, summary.to_dict(study), summary.table(study)):
        print_table(summary.table(study, columns))
        print("", summary.caption(study, figures[0]), sep="\n")


def _run_experiment(arguments: Namespace, scene: Scene | None) -> None:
    preset = EXPERIMENTS[arguments.preset]
    # The preset settles which parameter varies.
    keys = [key for key in preset.options.__struct_fields__ if key != "parameter"]
    _refuse_others(arguments, keys, preset.figures)
    given = {key: value for key in keys if (value := getattr(arguments, key)) is not None}
    if "values" in given:
        given["values"] = _parse_list("values", given["values"])
    with progress_line("Sweeping") as progress:
        found = run_experiment(replace(preset.options, **given), scene, progress)
    if not _write_data(arguments, found.to_dict(), found.table()):
        print_table(found.table(arguments.figure or preset.shown))
        print("", found.caption, sep="\n")


def _refuse_others(arguments: Namespace, keys: Collection[str], figures: Collection[str]) -> None:
    """Refuse a flag or a figure that this study does not have, which it would otherwise ignore."""
    study = arguments.preset or "a sweep of random deployments"
    for key in (*Sweep.__struct_fields__, *_EXPERIMENT_KEYS):
        if key not in keys and getattr(arguments, key) is not None:
            raise SceneError(f"--{key.replace('_', '-')} does not apply to {study}")
    for figure in arguments.figure or ():
        if figure not in figures:
            raise SceneError(f"--figure: {study} measures {', '.join(figures)}, not {figure}")


def _write_data(arguments: Namespace, data: dict[str, Any], table: Table) -> bool:
    """Write the JSON or the CSV, if either was asked for, and say whether it was."""
    if arguments.json:
        print_json(data)
    elif arguments.csv:
        write_table(sys.stdout, table)
    elif arguments.output:
        save_table(table, arguments.output)
    return bool(arguments.json or arguments.csv or arguments.output)


def _read_options(arguments: Namespace, scene: Scene | None) -> Sweep:
    """Start from the preset or the defaults, and apply the flags that were given."""
    given = {
        key: value
        for key in Sweep.__struct_fields__
        if (value := getattr(arguments, key)) is not None
    }
    given |= {
        key: _parse_list(key, given[key]) for key in ("values", "compare_values") if key in given
    }
    base = PRESETS[arguments.preset].options if arguments.preset else Sweep()
    if scene:
        if arguments.field:
            raise SceneError("give a scene or --field, not both")
        with errors_in_file(arguments.scene):
            area = find_area(scene, arguments.area)
        base = replace(base, area=area.id) if arguments.preset else suited_to(base, area)
    return with_given(base, given)


def _parse_list(name: str, text: str) -> tuple[float, ...]:
    try:
        return parse_values(text)
    except SceneError as error:
        raise error.inside(f"--{name.replace('_', '-')}") from None
