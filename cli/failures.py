"""`viewfield failures`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from viewfield.cli.output import print_json, print_table, printable, progress_line
from viewfield.model import failures, load
from viewfield.model.studies.failures import summary
from viewfield.model.studies.failures.result import DEFAULT_SAMPLES


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("scene", type=Path, metavar="SCENE")
    add("--json", action="store_true", help="print JSON in place of tables")
    add("--time", type=float, default=0.0, metavar="T", help="seconds along routes")
    add("--seed", type=int, default=0, metavar="N", help="seed of the Monte Carlo estimate")
    add(
        "--samples",
        type=int,
        default=DEFAULT_SAMPLES,
        metavar="N",
        help=f"its draws ({DEFAULT_SAMPLES:,})",
    )


def run(arguments: Namespace) -> int:
    scene = load(arguments.scene)
    with progress_line("Failing cameras") as progress:
        study = failures(
            scene,
            time=arguments.time,
            seed=arguments.seed,
            samples=arguments.samples,
            progress=progress,
        )
    if arguments.json:
        print_json(study.to_dict())
        return 0
    print(printable(str(study)))
    print_table(summary.broken_table(study))
    print_table(summary.loss_table(study, name_broken=False))
    if study.pairs:
        print("", summary.pair_summary(study), sep="\n")
        print_table(summary.pair_table(study))
    return 0
