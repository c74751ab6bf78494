"""`viewfield timeline`."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from viewfield.cli.output import print_json, print_note, print_table, printable, progress_line
from viewfield.model import load
from viewfield.model.formats.csv_file import save_table, write_table
from viewfield.model.formats.files import naming
from viewfield.model.studies.timeline import summary as report
from viewfield.model.studies.timeline.run import timeline


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("scene", type=Path, metavar="SCENE")
    parser.add_argument("--step", type=float, metavar="S", help="seconds between instants")
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--json", action="store_true", help="print JSON in place of tables")
    form.add_argument("--csv", action="store_true", help="print every figure as CSV")
    form.add_argument("-o", "--output", type=Path, metavar="FILE", help="write that CSV to a file")


def run(arguments: Namespace) -> int:
    scene = load(arguments.scene)
    with naming(arguments.scene), progress_line("Following the routes") as progress:
        found = timeline(scene, arguments.step, progress)
    if len(found.times) == 1:
        print_note("Nothing moves after time 0, so there is one instant.")
    if arguments.json:
        print_json(found.to_dict() | {"passes": [one.to_dict() for one in report.passes(found)]})
    elif arguments.csv:
        write_table(sys.stdout, report.instant_table(found))
    elif arguments.output:
        save_table(report.instant_table(found), arguments.output)
    else:
        print_table(report.instant_table(found, detail=False))
        print("", report.summary(found), sep="\n")
        for one in report.passes(found):
            print(printable(str(one)))
    return 0
