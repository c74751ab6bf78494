"""`viewfield failures`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from viewfield.cli.output import print_json, print_table, printable, progress_line
from viewfield.model import evaluate, load
from viewfield.model.studies.failures import summary as report
from viewfield.model.studies.failures.analysis import SAMPLES, failures


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("scene", type=Path, metavar="SCENE")
    add("--json", action="store_true", help="print JSON in place of tables")
    add("--time", type=float, default=0.0, metavar="T", help="seconds along routes")
    add("--seed", type=int, default=0, metavar="N", help="seed of the Monte Carlo estimate")
    add("--samples", type=int, default=SAMPLES, metavar="N", help=f"its draws ({SAMPLES:,})")


def run(arguments: Namespace) -> int:
    result = evaluate(load(arguments.scene), time=arguments.time)
    with progress_line("Failing cameras") as progress:
        found = failures(result, progress, arguments.seed, arguments.samples)
    if arguments.json:
        print_json(found.to_dict())
        return 0
    print(printable(report.summary(found)))
    print_table(report.broken_table(found))
    print_table(report.loss_table(found, name_broken=False))
    if found.pairs:
        print("", report.pair_summary(found), sep="\n")
        print_table(report.pair_table(found))
    return 0
