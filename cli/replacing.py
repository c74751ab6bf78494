"""The part of `viewfield import` that `--replace` asks for."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from viewfield.cli.output import print_note, printable
from viewfield.cli.vector_page import named_layers
from viewfield.model import Scene, SceneError
from viewfield.model.formats.files import errors_in_file
from viewfield.model.geometry import Box
from viewfield.model.importing.drawing import default_choices
from viewfield.model.importing.revising.changes import VERBS, change_words
from viewfield.model.importing.revising.remembered import read_revision, remembered_choices
from viewfield.model.importing.revising.replacing import replace_plan
from viewfield.model.importing.vector_page import parse_scale, unit_from_length
from viewfield.model.scene.storeys import find_storey


def with_plan_replaced(
    scene: Scene, path: Path, page: int | None, name: str, arguments: Namespace
) -> Scene:
    """Replace the plan of the storey called `name`, and print what changed. Options beat memory."""
    if scene.has_storeys and not name:
        raise SceneError("the scene has several storeys: add --storeys to say whose plan this is")
    storey = find_storey(scene, name).id if name else ""
    drawing = read_revision(path, scene, storey, page)
    with errors_in_file(path):
        choices, named = remembered_choices(scene, storey, drawing), named_layers(arguments)
        given = default_choices(drawing, None, arguments.units, None, named)
        kept = {n: "background" if role in named else role for n, role in choices.roles.items()}
        roles = {n: role if role in named else kept[n] for n, role in given.roles.items()}
        unit, sheet = given.unit if arguments.units else choices.unit, drawing.source_page
        if sheet and arguments.scale:
            unit = parse_scale(arguments.scale)
        elif sheet and arguments.width is not None:
            unit = unit_from_length(0, sheet.size.real, arguments.width)
        crop = arguments.crop and Box(*(side / (unit if sheet else 1) for side in arguments.crop))
        choices = replace(choices, unit=unit, roles=roles, crop=crop or choices.crop)
        revision = replace_plan(scene, storey, drawing, choices)
    for note in revision.notes:
        print_note(f"{path.name}: {note}")
    for verb in VERBS:
        print(change_words(revision.changes, verb))
    for each in revision.adrift:
        print(printable(f"Adrift: {each.words}"))
    return revision.scene
