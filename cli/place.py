"""`viewfield place`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from viewfield.cli.output import print_json, print_table, printable, progress_line
from viewfield.model import SceneError, evaluate, load, place, save
from viewfield.model.coverage.tables import requirement_table
from viewfield.model.formats.files import errors_in_file
from viewfield.model.planning.placing import PlaceOptions


def add_arguments(parser: ArgumentParser) -> None:
    add, limit = parser.add_argument, PlaceOptions().time_limit
    add("scene", type=Path, metavar="SCENE")
    add("-o", "--output", type=Path, required=True, metavar="OUT")
    add("--like", required=True, metavar="CAMERA_ID", help="the camera to copy; it may be disabled")
    goal = parser.add_mutually_exclusive_group().add_argument
    goal("--count", type=int, metavar="N", help="make the most of this many cameras")
    goal("--budget", type=float, metavar="SUM", help="or of this sum, at the camera's price")
    add("--spacing", type=float, metavar="METRES", help="between mounting points (default: chosen)")
    add("--time-limit", type=float, default=limit, metavar="S", help=f"in seconds ({limit:g})")
    add("--time", type=float, default=0.0, metavar="T", help="seconds along routes")
    add("--json", action="store_true", help="print JSON in place of words")


def run(arguments: Namespace) -> int:
    scene = load(arguments.scene)
    like = next((camera for camera in scene.cameras if camera.id == arguments.like), None)
    if like is None:
        raise SceneError(f'{arguments.scene}: --like: there is no camera "{arguments.like}"')
    options = {key: getattr(arguments, key) for key in ("count", "budget", "spacing", "time_limit")}
    with errors_in_file(arguments.scene), progress_line("Placing cameras") as progress:
        placed = place(scene, like, time=arguments.time, progress=progress, **options)
    save(placed.scene, arguments.output)
    if arguments.json:
        print_json(placed.to_dict())
    else:
        print(printable(placed.words))
        print_table(requirement_table(evaluate(placed.scene, time=arguments.time)))
    return 0
