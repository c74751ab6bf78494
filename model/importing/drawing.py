"""From a drawing or a map, and the user's choices about it, to objects in a scene."""

import dataclasses
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import shapely
from msgspec.structs import replace

from viewfield.model.errors import SceneError
from viewfield.model.formats.json_text import listed
from viewfield.model.formats.projection import origin_at, to_local, to_lon_lat
from viewfield.model.geometry import Box, Points, angle_of, as_pair, direction
from viewfield.model.importing.cad.converter import LayerConverter
from viewfield.model.importing.cad.dxf_roles import layer_labels
from viewfield.model.importing.cad.layers import Choices, Drawing, Layer, LonLat, Role
from viewfield.model.importing.cad.openings import WINDOW_SILL, find_openings
from viewfield.model.importing.cad.size import chosen_extent, fitting_units, size_note
from viewfield.model.importing.cad.ticker import ticker
from viewfield.model.importing.imported import Imported, add_imported
from viewfield.model.importing.sources import with_source
from viewfield.model.parsing import METRES
from viewfield.model.progress import Progress, no_progress
from viewfield.model.scene import Camera, Polygon, Scene, SceneItem
from viewfield.model.scene.items import free_ids, reserved_ids
from viewfield.model.scene.kinds.opening import Opening
from viewfield.model.units import Units
from viewfield.model.wording import counted

__all__ = ["Choices", "Drawing", "Layer", "Role", "default_choices", "import_drawing", "size_note"]

_ID_PREFIXES = {"walls": "w", "glass": "w", "cameras": "c"}


def default_choices(
    drawing: Drawing,
    wall_layers: Sequence[str] | None = None,
    unit: str | None = None,
    crop: Box | None = None,
    other_layers: Mapping[Role, Sequence[str]] | None = None,
) -> Choices:
    """Guess each layer's role and the drawing's unit, except where these are given.

    `other_layers` names the layers of other roles, as `wall_layers` does of walls. A map in degrees
    has no unit to choose.
    """
    roles = {layer.name: layer.role for layer in drawing.layers}
    named: dict[Role, Sequence[str]] = {} if wall_layers is None else {"walls": wall_layers}
    named.update(other_layers or {})
    roles = {name: "background" if role in named else role for name, role in roles.items()}
    for role, names in named.items():
        for wanted in names:
            roles.update(dict.fromkeys(_layers_named(drawing, wanted), role))
    if unit is not None and unit not in METRES:
        raise SceneError(f'"{unit}" is not a unit; use one of {", ".join(METRES)}')
    metres = METRES[unit] if unit and not drawing.origin else drawing.unit
    if metres is None:
        box = chosen_extent(drawing, Choices(1.0, roles), crop) or drawing.box
        metres = next(iter(fitting_units(box)), 1.0)
    return Choices(metres, roles, {}, crop)


def crop_from_degrees(drawing: Drawing, crop: Box) -> Box:
    """A box of longitudes and latitudes in a map's own metres. Any other drawing's is unchanged."""
    if drawing.origin is None:
        return crop
    if max(abs(crop.left), abs(crop.right)) > 360 or max(abs(crop.bottom), abs(crop.top)) > 90:
        raise SceneError("the crop of a map is in degrees: west, south, east, north")
    return Box.around(to_local(crop.corners, drawing.origin))


def _layers_named(drawing: Drawing, wanted: str) -> list[str]:
    """The names of the layers that `wanted` matches. Raises SceneError if there are none.

    As in CAD, case does not matter. The prefix of an external reference may be left out.
    """
    names = [layer.name for layer in drawing.layers if "walls" in layer.roles]
    key = wanted.strip().casefold()
    found = [name for name in names if name.casefold() == key] or [
        name for name in names if name.casefold().endswith((f"${key}", f"|{key}"))
    ]
    if not found:
        listed = ", ".join(names) or "none"
        raise SceneError(f'no layer of lines is named "{wanted}"; the layers are: {listed}')
    return found


def import_drawing(
    scene: Scene, drawing: Drawing, choices: Choices, progress: Progress = no_progress
) -> Imported:
    """Add a drawing's obstacles, openings, cameras and background to a scene.

    The notes begin with what was made and its size.
    """
    progress(0)
    origin = _scene_origin(scene, drawing, choices)
    used = [layer for layer in drawing.layers if choices.role_of(layer) != "nothing"]
    tick = ticker(2 * sum(layer.count for layer in used), lambda share: progress(0.2 + 0.6 * share))

    def to_scene(points: Points) -> Points:
        if drawing.origin and origin and origin != drawing.origin:
            return to_local(to_lon_lat(points, drawing.origin), origin)
        return points * choices.unit

    converter = LayerConverter(choices.unit, choices.crop, to_scene, tick)
    ids = {prefix: free_ids(reserved_ids(scene), prefix) for prefix in _ID_PREFIXES.values()}
    groups = {item.group for item in scene.items.values()}
    items: list[SceneItem] = []

    labels = layer_labels(layer.name for layer in drawing.layers)

    def group_of(name: str) -> str:
        name = labels.get(name, name)
        return f"{name} ({drawing.name})" if name in groups else name

    layers = [dataclasses.replace(layer, role=choices.role_of(layer)) for layer in used]
    background = [layer for layer in layers if layer.role == "background"]
    layers = [layer for layer in layers if layer.role != "background"]
    openings, unplaced = list[tuple[str, Opening]](), list[str]()
    if not drawing.is_map:
        openings, layers, unplaced = find_openings(
            layers, choices, lambda share: progress(0.2 * share)
        )
    for layer in layers:
        role, group = layer.role, group_of(layer.name)
        if role == "background":
            background.append(layer)
            continue
        if role == "openings" and drawing.is_map:
            openings += ((layer.name, opening) for opening in converter.openings(layer))
            continue
        height = choices.heights.get(layer.name)
        walls = converter.obstacles(layer, height, id="w", see_through=role == "glass")
        for item in _placed_cameras(layer, converter) if role == "cameras" else walls:
            tick()
            items.append(replace(item, id=next(ids[_ID_PREFIXES[role]]), group=group))
    opening_ids = {True: free_ids(scene.items, "door"), False: free_ids(scene.items, "window")}
    for name, opening in openings:
        items.append(replace(opening, id=next(opening_ids[opening.is_door]), group=group_of(name)))
    # Words beyond the walls name no room, and would stretch the background.
    extent = chosen_extent(drawing, choices, choices.crop) if items else None
    names = [text for text in drawing.labels if extent and extent.holds(Box.about(text.point, 0))]
    # A page is its own background.
    if not drawing.source_page and (
        underlay := converter.underlay(background, drawing.name, names)
    ):
        items.append(underlay)
    if not items:
        place = " inside the crop" if choices.crop else ""
        raise SceneError(f"nothing to import: the chosen layers hold nothing{place}")
    progress(0.8)
    if drawing.is_map:
        reference = replace(scene.reference, origin=origin)
    else:
        reference = replace(scene.reference, drawing_unit=choices.unit)
    notes = _notes(items, unplaced, drawing, choices, scene.units)
    imported = add_imported(replace(scene, reference=reference), items, notes)
    if not drawing.is_map:
        imported = imported._replace(
            scene=with_source(imported.scene, imported.ids, drawing, choices)
        )
    if drawing.is_map and (indoors := _count_cameras_indoors(imported.scene)):
        note = f"Inside a building, and blind until moved out: {counted(indoors, 'camera')}."
        imported = imported._replace(notes=(*imported.notes, note))
    progress(1)
    return imported


def _notes(
    items: list[SceneItem],
    unplaced: Sequence[str],
    drawing: Drawing,
    choices: Choices,
    units: Units,
) -> list[str]:
    """What was made, assumed and left out. `unplaced` names the layers that gave no door."""
    notes = [_summary(items), size_note(drawing, choices, units).text, *drawing.notes]
    if not drawing.is_map and any(isinstance(item, Opening) and not item.is_door for item in items):
        sill = units.length(WINDOW_SILL, trim=True)
        notes.append(f"A plan gives no heights, so windows have a sill of {sill}.")
    if unplaced:
        notes.append(f"No door was found in a wall on these layers: {', '.join(unplaced)}.")
    drawn = [layer.name for layer in drawing.layers if choices.role_of(layer) == "background"]
    if drawn and not drawing.source_page:
        notes.append(f"Only background, which hides nothing: {listed(drawn, 8)}.")
    if left_out := [layer.name for layer in drawing.layers if choices.role_of(layer) == "nothing"]:
        notes.append(f"Layers left out: {', '.join(left_out)}.")
    return notes


def _scene_origin(scene: Scene, drawing: Drawing, choices: Choices) -> LonLat | None:
    """The scene's longitude and latitude after the import.

    A projection is only true near its origin, so the first map's crop moves it there.
    """
    if scene.reference.origin or not drawing.origin:
        return scene.reference.origin
    box = choices.crop and chosen_extent(drawing, choices, choices.crop)
    return origin_at(box.centre, drawing.origin) if box else drawing.origin


def _placed_cameras(layer: Layer, converter: LayerConverter) -> Iterator[Camera]:
    # North turns as the origin moves, so a step along each heading is carried too.
    steps = np.array([direction(camera.heading) for camera in layer.cameras])
    points, tips = (
        converter.to_scene(layer.camera_points),
        converter.to_scene(layer.camera_points + steps),
    )
    for camera, point, tip in zip(layer.cameras, points, tips, strict=True):
        if converter.crop is None or converter.crop.holds(Box.about(camera.point, 0)):
            heading = round(angle_of(tip - point), 2) + 0.0
            yield replace(camera, position=as_pair(point.round(7)), heading=heading)


def _count_cameras_indoors(scene: Scene) -> int:
    solids = [
        body
        for body in scene.obstacles
        if isinstance(body.outline, Polygon) and not body.see_through
    ]
    if not solids or not scene.cameras:
        return 0
    outlines = [solid.shape.geometry for solid in solids]
    points = shapely.points([camera.position for camera in scene.cameras])
    pairs = shapely.STRtree(outlines).query(points, predicate="within").T
    return len(
        {
            camera_index
            for camera_index, solid_index in pairs
            if solids[solid_index].base
            < scene.cameras[camera_index].height
            < (solids[solid_index].height or np.inf)
        }
    )


def _noun(item: SceneItem) -> str:
    if isinstance(item, Opening):
        return "door" if item.is_door else "window"
    return item.kind.replace("underlay", "background")


def _summary(items: list[SceneItem]) -> str:
    kinds = Counter(map(_noun, items))
    return f"Imported {', '.join(counted(number, kind) for kind, number in kinds.items())}."
