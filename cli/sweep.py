"""`viewfield sweep`."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from viewfield.cli.output import print_json, print_table, progress_line
from viewfield.model import Scene, SceneError, Sweep, load, replace, sweep
from viewfield.model.formats.csv_file import save_table, write_table
from viewfield.model.formats.files import errors_in_file
from viewfield.model.studies.generators import find_area
from viewfield.model.studies.sweep import summary
from viewfield.model.studies.sweep.options import (
    LAYOUTS,
    PARAMETERS,
    comparing,
    parse_values,
    suited_to,
    validated_options,
    varying,
)
from viewfield.model.studies.sweep.presets import PRESETS

_DEFAULT_FIGURES = ("etv", "lowest_etv", "coverage", "aqm", "available")


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("scene", type=Path, nargs="?", metavar="SCENE", help="with none, a plain field is used")
    add("--preset", choices=PRESETS, help="start from a paper's experiment")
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
    for name in ("etv", "target-etv", "coverage"):
        add(f"--min-{name}", type=float, metavar="SHARE", help="a requirement, from 0 to 1")
    add("--figure", action="append", choices=summary.FIGURES, help="a column of the printed table")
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
    with progress_line("Sweeping") as progress:
        study = sweep(_read_options(arguments, scene), scene, progress=progress)
    if arguments.json:
        print_json(summary.to_dict(study))
    elif arguments.csv:
        write_table(sys.stdout, summary.table(study))
    elif arguments.output:
        save_table(summary.table(study), arguments.output)
    else:
        defaults = [figure for figure in _DEFAULT_FIGURES if summary.is_measured(study, figure)]
        if arguments.preset and (preset_figure := PRESETS[arguments.preset].figure) not in defaults:
            defaults = [preset_figure]
        figures = arguments.figure or defaults or ["etv"]
        columns = [key for figure in figures for key in summary.with_levels(study, figure)]
        print_table(summary.table(study, columns))
        print("", summary.caption(study, figures[0]), sep="\n")
    return 0


def _read_options(arguments: Namespace, scene: Scene | None) -> Sweep:
    """Start from the preset or the defaults, and apply the flags that were given."""
    given = {
        key: value
        for key in Sweep.__struct_fields__
        if (value := getattr(arguments, key)) is not None
    }
    lists = {key: given.pop(key) for key in ("values", "compare_values") if key in given}
    base = PRESETS[arguments.preset].options if arguments.preset else Sweep()
    if scene:
        if arguments.field:
            raise SceneError("give a scene or --field, not both")
        with errors_in_file(arguments.scene):
            area = find_area(scene, arguments.area)
        base = replace(base, area=area.id) if arguments.preset else suited_to(base, area)
    parameter, compare = given.pop("parameter", base.parameter), given.pop("compare", None)
    options = validated_options(replace(base, **given))
    if parameter != base.parameter:
        options = varying(options, parameter)
    if compare not in (None, options.compare):
        options = comparing(options, compare)
    # A value given outright for a varied parameter would otherwise be ignored.
    for key, name in ((options.parameter, "values"), (options.compare, "compare_values")):
        if name in lists:
            options = replace(options, **{name: _parse_list(name, lists[name])})
        elif key in given:
            options = replace(options, **{name: (given[key],)})
    return options


def _parse_list(name: str, text: str) -> tuple[float, ...]:
    try:
        return parse_values(text)
    except SceneError as error:
        raise error.inside(f"--{name.replace('_', '-')}") from None
