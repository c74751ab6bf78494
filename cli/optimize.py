"""`viewfield optimize`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import get_args

from msgspec.structs import asdict

from viewfield.cli.output import print_json, print_note, print_table, progress_line
from viewfield.model import aim, compare_aiming, load, save
from viewfield.model.formats.files import errors_in_file
from viewfield.model.formats.typed import convert
from viewfield.model.planning.aim.options import Objective
from viewfield.model.planning.aiming import DEFAULTS, METHODS, AimOptions
from viewfield.model.planning.comparison import comparison_table

_FIGURES = ("before", "after", "bound", "zooms", "passes", "seconds")
_JSON_KEYS = (*_FIGURES, "broken", "newly_met", "mended", "held_back", "remaining")
_NUMERIC_OPTIONS = {
    "sectors": "headings that the greedy methods try",
    "seed": "of the genetic and best methods",
    "chromosomes": "the genetic method's population",
    "generations": "how often it breeds",
    "crossover": "the chance that two parents cross",
    "mutation": "the chance that a gene mutates",
}


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("scene", type=Path, metavar="SCENE")
    add("-o", "--output", type=Path, required=True, metavar="OUT")
    add("--method", choices=list(METHODS), default=DEFAULTS.method, help="(%(default)s)")
    add("--objective", choices=get_args(Objective), default="aqm", help="(%(default)s)")
    add("--ignore-requirements", action="store_true", help="let best raise the objective alone")
    for name, help_text in _NUMERIC_OPTIONS.items():
        default = getattr(DEFAULTS, name)
        add(f"--{name}", type=type(default), default=default, help=f"{help_text} ({default})")
    add("--cameras", metavar="A,B", help="the ids of the cameras to aim (all)")
    add("--time", type=float, default=0.0, metavar="T", help="seconds along routes")
    add("--compare", action="store_true", help="run and list every method; OUT is still --method's")
    add("--json", action="store_true", help="print JSON in place of a table")


def run(arguments: Namespace) -> int:
    options = convert(
        {name: getattr(arguments, name) for name in AimOptions.__struct_fields__}, AimOptions
    )
    scene, time, ids = load(arguments.scene), arguments.time, arguments.cameras
    if ids is not None:
        ids = [id_.strip() for id_ in ids.split(",") if id_.strip()]
    with errors_in_file(arguments.scene), progress_line("Aiming") as progress:
        keywords = asdict(options)
        keywords.update(cameras=ids, time=time, progress=progress)
        if arguments.compare:
            found = list(compare_aiming(scene, **keywords).results.items())
        else:
            found = [(options.method, aim(scene, **keywords))]
    aimed = dict(found)[options.method]
    save(aimed.scene, arguments.output)
    if aimed.broken:
        print_note(aimed.warning)
    for note in aimed.notes:
        print_note(note)
    if aimed.after < aimed.before and options.method == "greedy":
        print_note("the result is worse than the start: greedy aims each camera on its own")
    if not arguments.json:
        print_table(comparison_table(found, options.objective))
        return 0
    figures = {
        method: {key: getattr(result, key) for key in _JSON_KEYS} for method, result in found
    }
    chosen = {"method": options.method, "objective": options.objective, **figures[options.method]}
    print_json(chosen | {"methods": figures} if arguments.compare else chosen)
    return 0
