"""`viewfield place`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from viewfield.cli.output import print_json, print_note, print_table, printable, progress_line
from viewfield.model import Camera, SceneError, evaluate, load, mend, place, save
from viewfield.model.equipment.camera_models import GENERIC_MODELS
from viewfield.model.formats.files import errors_in_file
from viewfield.model.importing.catalogue import Catalogue, read_catalogue
from viewfield.model.planning.place.models import cameras_of
from viewfield.model.planning.placing import PlaceOptions
from viewfield.model.summaries.tables import requirement_table


def add_arguments(parser: ArgumentParser) -> None:
    add, limit = parser.add_argument, PlaceOptions().time_limit
    add("scene", type=Path, metavar="SCENE")
    add("-o", "--output", type=Path, required=True, metavar="OUT")
    add(
        "--like",
        action="append",
        default=[],
        metavar="CAMERA_ID",
        help="a camera to copy, even if disabled, or a model's name; repeat it to offer several",
    )
    add(
        "--catalogue", type=Path, metavar="FILE", help="offer the models of a CSV or XLSX table too"
    )
    goal = parser.add_mutually_exclusive_group().add_argument
    goal("--cheapest", action="store_true", help="seek the lowest price, not the fewest cameras")
    goal("--count", type=int, metavar="N", help="make the most of this many cameras")
    goal("--budget", type=float, metavar="SUM", help="or of this sum, at the cameras' prices")
    goal("--mend", action="store_true", help="mend the problems, with as little change as it can")
    add("--spacing", type=float, metavar="METRES", help="between mounting points (default: chosen)")
    add("--time-limit", type=float, default=limit, metavar="S", help=f"in seconds ({limit:g})")
    add("--time", type=float, default=0.0, metavar="T", help="seconds along routes")
    add("--json", action="store_true", help="print JSON in place of words")


def run(arguments: Namespace) -> int:
    scene = load(arguments.scene)
    catalogue = read_catalogue(arguments.catalogue) if arguments.catalogue else Catalogue((), {})
    for note in [catalogue.summary] * bool(catalogue.unusable) + [*catalogue.notes]:
        print_note(f"{arguments.catalogue.name}: {note}")
    listed = catalogue.models
    known = {*(camera.id for camera in scene.cameras), *(model.name for model in GENERIC_MODELS)}
    named = [model for model in listed if model.name in set(arguments.like) - known]
    if unknown := set(arguments.like) - known - {model.name for model in named}:
        raise SceneError(f'{arguments.scene}: --like: there is no camera "{min(unknown)}"')
    like: list[Camera | str] = [name for name in arguments.like if name in known]
    like += cameras_of(named or listed, scene)
    if not (like or arguments.mend):
        raise SceneError("say which cameras to place, with --like or --catalogue")
    keys = () if arguments.mend else ("cheapest", "count", "budget", "spacing")
    options = {key: getattr(arguments, key) for key in (*keys, "time_limit", "time")}
    with errors_in_file(arguments.scene), progress_line("Placing cameras") as progress:
        placed = (mend if arguments.mend else place)(scene, like, progress=progress, **options)
    save(placed.scene, arguments.output)
    if arguments.json:
        print_json(placed.to_dict())
    else:
        print(printable(placed.words))
        print_table(requirement_table(evaluate(placed.scene, time=arguments.time)))
    return 0
