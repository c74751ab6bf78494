"""`viewfield quote`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from viewfield.cli.output import print_json, print_table, printable
from viewfield.model import load, quote
from viewfield.model.installation import tables
from viewfield.model.scene.layouts import with_active_layout


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("scene", type=Path, metavar="SCENE")
    add("--json", action="store_true", help="print JSON in place of tables")
    add("--layout", metavar="NAME", help="quote an alternative layout of cameras")


def run(arguments: Namespace) -> int:
    scene = load(arguments.scene)
    offer = quote(with_active_layout(scene, arguments.layout) if arguments.layout else scene)
    if arguments.json:
        print_json(offer.to_dict())
        return 0
    print(printable(f"Total: {offer.total_words}. {tables.uncabled_words(offer)}".strip()))
    print_table(tables.problem_table(offer))
    print_table(tables.quote_table(offer))
    print("", tables.recording_words(offer), sep="\n")
    print_table(tables.stream_table(offer))
    if scene.switches:
        print_table(tables.switch_table(offer))
        print_table(tables.cable_table(offer))
    return 0
