"""`viewfield import`."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path

from viewfield.cli.output import print_note, printable
from viewfield.cli.replacing import with_plan_replaced
from viewfield.cli.vector_page import import_page, named_layers
from viewfield.model import Scene, SceneError, load, save
from viewfield.model.editing.storeys import with_items_moved_to, with_storey_named
from viewfield.model.formats.files import errors_in_file
from viewfield.model.geometry import Box
from viewfield.model.importing.cad.layers import Role
from viewfield.model.importing.cad.size import alternative_units
from viewfield.model.importing.camera_table import import_cameras
from viewfield.model.importing.drawing import (
    Drawing,
    crop_from_degrees,
    default_choices,
    import_drawing,
)
from viewfield.model.importing.dxf import read_dxf
from viewfield.model.importing.file_kinds import FileKind, file_kind
from viewfield.model.importing.geojson import read_geojson
from viewfield.model.importing.ifc import import_ifc
from viewfield.model.importing.imported import Imported
from viewfield.model.importing.pages import width_beside
from viewfield.model.importing.pictures import has_scale, import_picture
from viewfield.model.parsing import METRES, parse_number
from viewfield.model.progress import no_progress
from viewfield.model.scene import KINDS
from viewfield.model.scene.items import with_value
from viewfield.model.units import LENGTH, LENGTH_SYSTEMS
from viewfield.model.wording import counted

# The kinds of file that each option applies to, and what messages call them.
_OPTION_FILE_KINDS: dict[str, tuple[set[FileKind], str]] = {
    "wall_layers": ({"drawing"}, "DXF drawings"),
    "door_layers": ({"drawing"}, "DXF drawings"),
    "window_layers": ({"drawing"}, "DXF drawings"),
    "opening_layers": ({"drawing"}, "DXF drawings"),
    "units": ({"drawing", "map"}, "drawings and maps"),
    "crop": ({"drawing", "map"}, "drawings and maps"),
    "find_walls": ({"picture"}, "pictures"),
    "scale": ({"picture"}, "pictures"),
    "width": ({"picture"}, "pictures"),
}


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("files", type=Path, nargs="+", metavar="FILE", help="a scene among them is added to")
    add("-o", "--output", type=Path, required=True, metavar="SCENE")
    add("--wall-layers", metavar="A,B", help="the layers that are walls (default: guessed)")
    add("--door-layers", metavar="A,B", help="those that are doors")
    add("--window-layers", metavar="A,B", help="those that are windows")
    add("--opening-layers", metavar="A,B", help="those that hold both doors and windows")
    add("--units", choices=list(METRES), help="the unit of a DXF, or of a map not in degrees")
    add(
        "--crop",
        type=float,
        nargs=4,
        metavar=("LEFT", "BOTTOM", "RIGHT", "TOP"),
        help="the part to keep, in a DXF's own coordinates or a map's degrees",
    )
    add("--page", type=int, default=1, help="of a PDF or a TIFF")
    add(
        "--storeys",
        metavar="A,B",
        help="the storey of each file, from the lowest up; or of each page of one file",
    )
    add("--width", type=length, metavar="LENGTH", help="a picture's true width: metres, or 90ft")
    add("--find-walls", action="store_true", default=None, help="and doors, in a picture")
    add("--scale", metavar="1:100", help="the printed scale of a vector PDF or SVG")
    add("--replace", action="store_true", help="the scene's plan, with this new revision of it")
    add("--show-in", choices=list(LENGTH_SYSTEMS), help="the unit that the scene is shown in")


def length(text: str) -> float:
    """Read an option's length in metres, or in the unit that it names."""
    try:
        return float(text)
    except ValueError:
        pass
    try:
        return parse_number(text, LENGTH)
    except SceneError as error:
        raise ArgumentTypeError(str(error)) from None


def run(arguments: Namespace) -> int:
    kinds = {path: file_kind(path) for path in arguments.files}
    has_page = any(path.suffix.lower() in (".pdf", ".svg") for path in kinds)
    takes_lines = has_page and (
        arguments.find_walls or arguments.replace or named_layers(arguments)
    )
    for option, (applies_to, name) in _OPTION_FILE_KINDS.items():
        if takes_lines and option.endswith(("_layers", "crop")):
            continue
        if getattr(arguments, option) is not None and applies_to.isdisjoint(kinds.values()):
            print_note(f"--{option.replace('_', '-')} is ignored: it is only for {name}")
    scenes = [path for path in arguments.files if kinds[path] == "scene"]
    if len(scenes) > 1:
        raise SceneError(f"{scenes[1]}: only one of the files can be a scene")
    scene = load(scenes[0]) if scenes else Scene(name=arguments.files[0].stem)
    if arguments.replace and not (scenes and arguments.files[1:]):
        raise SceneError("--replace needs a new plan, and the scene whose plan it replaces")
    if arguments.show_in:
        scene = with_value(scene, ("units", "lengths"), arguments.show_in)
    for path, page, name in _sources([p for p in arguments.files if p not in scenes], arguments):
        if arguments.replace:
            scene = with_plan_replaced(scene, path, page if page != 1 else None, name, arguments)
            continue
        scene, storey = with_storey_named(scene, name) if name else (scene, "")
        options = Namespace(**vars(arguments) | {"page": page})
        differences: list[str] = []
        if options.width is not None:
            options.width, differences = width_beside(path, page, arguments.page, options.width)
        scene, ids, notes = _import_file(scene, path, kinds[path], options)
        scene = with_items_moved_to(scene, [i for i in ids if not scene.items[i].storey], storey)
        for note in (*notes, *differences):
            print_note(f"{path.name}: {note}")
    save(scene, arguments.output)
    counts = (
        counted(len(items), kind.kind, kind.plural)
        for kind in KINDS
        if (items := getattr(scene, kind.plural))
    )
    print(printable(f"{arguments.output}: {', '.join(counts) or 'an empty scene'}"))
    return 0


def _sources(paths: list[Path], arguments: Namespace) -> list[tuple[Path, int, str]]:
    """Each file to read, with its page and the name of its storey, which may be empty."""
    names = [name.strip() for name in (arguments.storeys or "").split(",")]
    if len(names) == 1:
        names *= len(paths)
    if len(names) == len(paths):
        return [(path, arguments.page, name) for path, name in zip(paths, names, strict=True)]
    if len(paths) == 1 and file_kind(paths[0]) == "picture":
        return [(paths[0], page, name) for page, name in enumerate(names, arguments.page)]
    counts = f"{counted(len(names), 'name')} for {counted(len(paths), 'file')}"
    raise SceneError(f"--storeys gives {counts}; give one for each, or one for all")


def _import_file(scene: Scene, path: Path, kind: FileKind, arguments: Namespace) -> Imported:
    if kind == "picture" and (page := import_page(scene, path, arguments)):
        return page
    if kind == "picture" and arguments.find_walls:
        return _import_with_walls(scene, path, arguments)
    if kind == "picture":
        return import_picture(scene, path, no_progress, arguments.page, arguments.width)
    if kind == "model":
        return import_ifc(scene, path, no_progress)
    if kind == "table":
        return import_cameras(scene, path, no_progress)
    named: dict[Role, list[str]] = {}
    if kind == "map":
        drawing = _read_map(scene, path, arguments)
    else:
        drawing = read_dxf(path, no_progress)
        named = named_layers(arguments)
    with errors_in_file(path):
        crop = arguments.crop and crop_from_degrees(drawing, Box(*arguments.crop))
        choices = default_choices(drawing, named.pop("walls", None), arguments.units, crop, named)
        imported = import_drawing(scene, drawing, choices, no_progress)
    if arguments.units is None and (units := alternative_units(drawing, choices)):
        keys = {metres: key for key, metres in METRES.items()}
        options = " or ".join(f"--units {keys[unit]}" for unit in units)
        return imported._replace(notes=(*imported.notes, f"If the size is wrong, add {options}."))
    return imported


def _import_with_walls(scene: Scene, path: Path, arguments: Namespace) -> Imported:
    # SciPy is slow to load, and no other import needs it.
    from viewfield.model.importing.walls.proposal import with_found_walls

    if arguments.width is None and not has_scale(path):
        raise SceneError(f"{path}: --find-walls needs the picture's true width: add --width")
    imported = import_picture(scene, path, no_progress, arguments.page, arguments.width)
    return with_found_walls(imported, no_progress)


def _read_map(scene: Scene, path: Path, arguments: Namespace) -> Drawing:
    """Read a GeoJSON map. With --units it is read as lengths, unless the unit is meant for a DXF."""
    drawing = read_geojson(path, scene, no_progress)
    if arguments.units is None or drawing.origin is None:
        return drawing
    beside_dxf = any(file_kind(other) == "drawing" for other in arguments.files)
    if drawing.as_lengths and (
        not beside_dxf or alternative_units(drawing, default_choices(drawing))
    ):
        return drawing.as_lengths()
    print_note(f"{path.name}: --units is ignored: the map has its place on the globe")
    return drawing
