"""`viewfield evaluate`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from viewfield.cli.output import print_json, print_table, printable
from viewfield.model import evaluate, load
from viewfield.model.evaluation.night import (
    FAILS_AT_NIGHT,
    Review,
    review,
    verdict_with_light,
    with_night,
)
from viewfield.model.summaries.headlines import AQM_REL, HEADLINES, side_of_midpoint
from viewfield.model.summaries.tables import TABLES
from viewfield.model.wording import percent


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("scene", type=Path, metavar="SCENE")
    parser.add_argument("--json", action="store_true", help="print JSON in place of tables")
    parser.add_argument("--detail", action="store_true", help="add each segment's camera count")
    parser.add_argument("--time", type=float, default=0.0, metavar="T", help="seconds along routes")
    parser.add_argument("--night", action="store_true", help="judge the scene at night")
    parser.add_argument("--check", action="store_true", help="exit 1 if a requirement is unmet")
    parser.add_argument("--strict", action="store_true", help="exit 1 on a problem as well")


def run(arguments: Namespace) -> int:
    scene = load(arguments.scene)
    scene = with_night(scene, True) if arguments.night else scene
    result = evaluate(scene, time=arguments.time)
    found = review(result)
    at_night = found.night_failures
    night_problems = [problem for problem in found.open_problems if problem.evidence.night]
    if arguments.json:
        extra = {"night_failures": [check.to_dict() for check in at_night]} if at_night else {}
        extra |= {"night_problems": [p.to_dict() for p in night_problems]} if night_problems else {}
        print_json(result.to_dict(arguments.detail) | extra)
    else:
        _print_tables(found, result.scene.name or arguments.scene.name, arguments.detail)
    if arguments.strict:
        return int(result.available is False or bool(result.problems))
    return int(arguments.check and result.available is False)


def _print_tables(found: Review, title: str, detail: bool) -> None:
    result, at_night, problems = found
    verdict = verdict_with_light(result)
    verdict = FAILS_AT_NIGHT if result.available and at_night else verdict
    print(f"{printable(title)}: {verdict}")
    for check in at_night:
        print(printable(f"At night: {check}"))
    for problem in problems:
        accepted = f"Accepted: {problem.title} ({problem.reason or 'no reason given'})"
        start = "With --night" if problem.evidence.night else "Problem"
        print(printable(f"{start}: {problem.message}" if problem.reason is None else accepted))
    print()
    for headline in HEADLINES:
        if (value := headline.read(result)) is not None:
            side = side_of_midpoint(result) if headline is AQM_REL else ""
            print(f"{headline.title:<30}{percent(value):>7}  {side}".rstrip())
    for table in TABLES.values():
        print_table(table(result))
    for target in result.scene.targets if detail else ():
        print(f"\nν of {printable(target.label)}:", *result.targets[target.id].nu)
