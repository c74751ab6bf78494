"""`viewfield timeline`."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from viewfield.cli.output import print_json, print_note, print_table, printable, progress_line
from viewfield.model import load, timeline
from viewfield.model.formats.csv_file import save_table, write_table
from viewfield.model.formats.files import errors_in_file
from viewfield.model.studies.timeline import summary


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("scene", type=Path, metavar="SCENE")
    parser.add_argument("--step", type=float, metavar="S", help="seconds between instants")
    output_format = parser.add_mutually_exclusive_group()
    output_format.add_argument("--json", action="store_true", help="print JSON in place of tables")
    output_format.add_argument("--csv", action="store_true", help="print every figure as CSV")
    output_format.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="write that CSV to a file"
    )


def run(arguments: Namespace) -> int:
    scene = load(arguments.scene)
    with errors_in_file(arguments.scene), progress_line("Following the routes") as progress:
        study = timeline(scene, step=arguments.step, progress=progress)
    if len(study.times) == 1:
        print_note("Nothing moves after time 0, so there is one instant.")
    if arguments.json:
        print_json(study.to_dict())
    elif arguments.csv:
        write_table(sys.stdout, summary.instant_table(study))
    elif arguments.output:
        save_table(summary.instant_table(study), arguments.output)
    else:
        print_table(summary.instant_table(study, detail=False))
        print("", study, sep="\n")
        if reading := summary.reading_summary(study):
            print(printable(reading))
        for pass_ in study.passes:
            print(printable(str(pass_)))
    return 0
