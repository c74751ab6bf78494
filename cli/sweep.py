"""`viewfield sweep`."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from viewfield.cli.output import print_json, print_table, progress_line
from viewfield.model import Scene, SceneError, Sweep, load, replace, sweep
from viewfield.model.formats.csv_file import save_table, write_table
from viewfield.model.formats.files import naming
from viewfield.model.studies.generators import area_of
from viewfield.model.studies.sweep import options as choices
from viewfield.model.studies.sweep import summary as report
from viewfield.model.studies.sweep.presets import PRESETS

_USUAL_FIGURES = ("etv", "lowest_etv", "coverage", "aqm", "available")


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("scene", type=Path, nargs="?", metavar="SCENE", help="with none, a plain field is used")
    add("--preset", choices=PRESETS, help="start from a paper's experiment")
    add("--parameter", choices=choices.PARAMETERS, help="what to vary (default: range)")
    add("--values", metavar="LIST", help="such as 10,20,40, or first:last:step")
    add("--compare", choices=choices.PARAMETERS, help="a second parameter, one line a value")
    add("--compare-values", metavar="LIST")
    add("--runs", type=int, metavar="N", help="random deployments at each value (default: 10)")
    add("--seed", type=int, metavar="N")
    add("--area", metavar="ID", help="the scene's area to fill (default: its largest)")
    add("--field", type=float, nargs=2, metavar=("W", "H"), help="the plain field, in metres")
    add("--block", type=float, metavar="M", help="the side of a block")
    add("--layout", choices=choices.LAYOUTS, help="where the cameras stand (default: scatter)")
    add("--shape", choices=("triangle", "sector"))
    for key, (name, unit) in choices.PARAMETERS.items():
        words = f"{name.lower()}, when not varied"
        add(f"--{key}", type=float if unit else int, metavar="X" if unit else "N", help=words)
    for name in ("etv", "target-etv", "coverage"):
        add(f"--min-{name}", type=float, metavar="SHARE", help="a requirement, from 0 to 1")
    add("--figure", action="append", choices=report.FIGURES, help="a column of the printed table")
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--json", action="store_true", help="print JSON in place of the table")
    form.add_argument("--csv", action="store_true", help="print every figure as CSV")
    form.add_argument("-o", "--output", type=Path, metavar="FILE", help="write that CSV to a file")


def run(arguments: Namespace) -> int:
    scene = load(arguments.scene) if arguments.scene else None
    with progress_line("Sweeping") as progress:
        found = sweep(_options(arguments, scene), scene, progress=progress)
    if arguments.json:
        print_json(report.to_dict(found))
    elif arguments.csv:
        write_table(sys.stdout, report.table(found))
    elif arguments.output:
        save_table(report.table(found), arguments.output)
    else:
        usual = [figure for figure in _USUAL_FIGURES if report.measured(found, figure)]
        own = [PRESETS[arguments.preset].figure] if arguments.preset else []
        figures = arguments.figure or (own if own and own[0] not in usual else usual) or ["etv"]
        print_table(report.table(found, [k for f in figures for k in report.with_levels(found, f)]))
        print("", report.caption(found, figures[0]), sep="\n")
    return 0


def _options(arguments: Namespace, scene: Scene | None) -> Sweep:
    given = {k: v for k in Sweep.__struct_fields__ if (v := getattr(arguments, k)) is not None}
    lists = {key: given.pop(key) for key in ("values", "compare_values") if key in given}
    start = PRESETS[arguments.preset].options if arguments.preset else Sweep()
    if scene:
        if arguments.field:
            raise SceneError("give a scene or --field, not both")
        with naming(arguments.scene):
            area = area_of(scene, arguments.area)
        start = replace(start, area=area.id) if arguments.preset else choices.suited_to(start, area)
    parameter, compare = given.pop("parameter", start.parameter), given.pop("compare", None)
    options = choices.checked(replace(start, **given))
    if parameter != start.parameter:
        options = choices.varying(options, parameter)
    if compare not in (None, options.compare):
        options = choices.comparing(options, compare)
    # A value given outright for a varied parameter would otherwise be ignored.
    for key, name in ((options.parameter, "values"), (options.compare, "compare_values")):
        if name in lists:
            options = replace(options, **{name: _parsed(name, lists[name])})
        elif key in given:
            options = replace(options, **{name: (given[key],)})
    return options


def _parsed(name: str, text: str) -> tuple[float, ...]:
    try:
        return choices.parse_values(text)
    except SceneError as error:
        raise error.inside(f"--{name.replace('_', '-')}") from None
