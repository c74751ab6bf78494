"""The part of `viewfield import` that reads a vector PDF or SVG."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from viewfield.model import Scene, SceneError
from viewfield.model.formats.files import errors_in_file
from viewfield.model.geometry import Box
from viewfield.model.importing.cad.layers import OPENING_ROLES, Role
from viewfield.model.importing.drawing import default_choices
from viewfield.model.importing.imported import Imported
from viewfield.model.importing.pictures import DEFAULT_WIDTH, import_picture
from viewfield.model.importing.vector_page import (
    import_vector_page,
    parse_scale,
    read_vector_page,
    unit_from_length,
)
from viewfield.model.progress import no_progress


def named_layers(arguments: Namespace) -> dict[Role, list[str]]:
    """The layers that options such as --wall-layers name, by role."""
    return {
        role: [name.strip() for name in names.split(",") if name.strip()]
        for role in ("walls", *OPENING_ROLES)
        if (names := getattr(arguments, f"{role[:-1]}_layers")) is not None
    }


def import_page(scene: Scene, path: Path, arguments: Namespace) -> Imported | None:
    """Import a vector page as the options ask, or return None if it is to be read as a picture."""
    named = named_layers(arguments)
    # Beside a DXF, the layers that are named are the DXF's.
    if any(other.suffix.lower() == ".dxf" for other in arguments.files):
        named = {}
    if not (named or arguments.find_walls or arguments.scale):
        return None
    drawing = read_vector_page(path, arguments.page)
    with errors_in_file(path):
        if drawing is None or drawing.source_page is None:
            if named or arguments.scale:
                raise SceneError("it has no lines of its own; use --width and --find-walls")
            return None
        across = drawing.source_page.size.real
        if arguments.scale and arguments.width is not None:
            raise SceneError("give --scale or --width, not both")
        scale = arguments.scale or (drawing.source_page.scale if arguments.width is None else "")
        width = DEFAULT_WIDTH if arguments.width is None else arguments.width
        unit = parse_scale(scale) if scale else unit_from_length(0, across, width)
        crop = arguments.crop and Box(*(side / unit for side in arguments.crop))
        wants_lines = bool(named or arguments.find_walls)
        choices = default_choices(drawing, named.pop("walls", None), None, crop, named)
    if not wants_lines:
        return import_picture(scene, path, no_progress, arguments.page, unit * across)
    if set(choices.roles.values()) <= {"background", "nothing"}:
        return None
    imported = import_vector_page(scene, drawing, replace(choices, unit=unit))
    notes = [
        "Its lines: " + ", ".join(f"{name}: {role}" for name, role in choices.roles.items()) + "."
    ]
    if scale and not arguments.scale:
        notes.append(f"The scale {scale} was read from the page; check the size.")
    elif not scale and arguments.width is None:
        notes.append("The size is only a guess: add --scale or --width.")
    return imported._replace(notes=(*imported.notes, *notes))
