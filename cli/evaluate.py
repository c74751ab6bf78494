"""`viewfield evaluate`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from viewfield.cli.output import print_json, print_table, printable
from viewfield.model import Result, evaluate, load
from viewfield.model.coverage.headlines import AQM_REL, HEADLINES, side_of_midpoint
from viewfield.model.coverage.tables import TABLES
from viewfield.model.wording import percent, verdict_words


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("scene", type=Path, metavar="SCENE")
    parser.add_argument("--json", action="store_true", help="print JSON in place of tables")
    parser.add_argument("--detail", action="store_true", help="add each segment's camera count")
    parser.add_argument("--time", type=float, default=0.0, metavar="T", help="seconds along routes")
    parser.add_argument("--check", action="store_true", help="exit 1 if a requirement is unmet")


def run(arguments: Namespace) -> int:
    result = evaluate(load(arguments.scene), time=arguments.time)
    if arguments.json:
        print_json(result.to_dict(arguments.detail))
    else:
        _print_tables(result, result.scene.name or arguments.scene.name, arguments.detail)
    return int(arguments.check and result.available is False)


def _print_tables(result: Result, title: str, detail: bool) -> None:
    print(f"{printable(title)}: {verdict_words(result.available)}\n")
    for headline in HEADLINES:
        if (value := headline.read(result)) is not None:
            side = side_of_midpoint(result) if headline is AQM_REL else ""
            print(f"{headline.title:<30}{percent(value):>7}  {side}".rstrip())
    for table in TABLES.values():
        print_table(table(result))
    for target in result.scene.targets if detail else ():
        print(f"\nν of {printable(target.label)}:", *result.targets[target.id].nu)
