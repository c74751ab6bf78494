"""An IFC model as storeys with walls, doors, windows and named areas. Lengths are in metres."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import shapely
from msgspec.structs import replace
from shapely.geometry.base import BaseGeometry

from viewfield.model.building.wall_rules import LINE_DEPTH, THICKEST_WALL
from viewfield.model.editing import new_items
from viewfield.model.editing.storeys import with_storey_at
from viewfield.model.errors import SceneError
from viewfield.model.formats.files import errors_in_file
from viewfield.model.geometry import Box, angle_of, as_pair, as_pairs
from viewfield.model.importing.bim.ifc_parts import Part, read_model
from viewfield.model.importing.cad.polygons import line_points, rings_of
from viewfield.model.importing.imported import Imported, add_imported
from viewfield.model.progress import Progress, no_progress
from viewfield.model.scene import Obstacle, Opening, Polygon, Rectangle, Scene, SceneItem
from viewfield.model.scene.items import free_ids, reserved_ids, take_name
from viewfield.model.scene.rules import MAX_STOREYS, check_limit
from viewfield.model.wording import counted

# A floor's finish or its slab may lie this far from its storey's elevation.
_FLOOR_SLACK = 0.35
# A wall this tall reaches the ceiling, so no camera may look over it.
_FULL_HEIGHT = 2.2
_GROUPS = {"wall": "Walls", "column": "Columns", "glass": "Curtain walls", "door": "Doors"}
_GROUPS |= {"window": "Windows", "gap": "Gaps", "room": "Rooms"}
_SOLIDS = ("wall", "column", "glass")
_USUAL_SIDES = 4, 1000


def import_ifc(scene: Scene, path: Path, progress: Progress = no_progress) -> Imported:
    """Add a model's storeys to a scene. One at the elevation of a storey of the scene joins it."""
    with errors_in_file(path):
        floors, parts, left_out = read_model(path, progress)
        # Levels such as a ceiling or the top of a foundation are listed as storeys too.
        homes = [(part, _floor_under(part, floors)) for part in parts]
        used = {
            floor
            for part, floor in homes
            if part.kind in ("door", "room")
            or (part.kind == "wall" and _is_room_high(part, floor, floors))
        }
        if not used or not any(part.kind in _SOLIDS for part in parts):
            raise SceneError("the model has no storey with walls")
        items: list[SceneItem] = []
        placed: dict[int, str] = {}
        ids = {kind: free_ids(reserved_ids(scene), kind) for kind in _GROUPS}
        levels, names = sorted(used), {area.name for area in scene.areas}
        for (level, name), above in zip(levels, [*levels[1:], (np.inf, "")], strict=True):
            scene, storey = with_storey_at(scene, level, name, _FLOOR_SLACK)
            for number, part in enumerate(parts):
                for item in _items(scene, part, level, above[0]):
                    keys = {"id": next(ids[part.kind]), "group": _GROUPS[part.kind]}
                    label = take_name(item.name, names)
                    names.add(label)
                    items.append(replace(item, storey=storey, name=label, **keys))
                    placed[number] = part.kind.replace("glass", "curtain wall")
        outside = Counter[str](
            part.kind for number, part in enumerate(parts) if number not in placed
        )
        check_limit("storeys", len(scene.storeys), MAX_STOREYS)
        made = Counter({"storey": len(levels)}) + Counter(placed.values())
        box = Box(*shapely.total_bounds([p.footprint for p in parts if p.kind in _SOLIDS]))
        size = f"{scene.units.length(box.width, 1)} × {scene.units.length(box.height, 1)}"
        is_usual = _USUAL_SIDES[0] <= max(box.width, box.height) <= _USUAL_SIDES[1]
        doubt = "" if is_usual else ", which is unlikely: check the model's unit"
        notes = [f"Imported {_listed(made)}.", f"The building measures {size}{doubt}."]
        unused = [f'storey "{floor[1]}"' for floor in floors if floor not in used]
        if missing := ", ".join(filter(None, [*unused, _listed(outside)])):
            notes.append(f"Left out, as below the floors or in ceilings and roofs: {missing}.")
        if left_out:
            notes.append(f"Not read: {_listed(left_out)}.")
        notes.append("Doors are taken as shut and opaque, and their hinges are not read.")
        return add_imported(scene, items, notes)


def _listed(counts: Counter[str]) -> str:
    return ", ".join(counted(number, noun) for noun, number in counts.items())


def _floor_under(part: Part, floors: list[tuple[float, str]]) -> tuple[float, str]:
    return max((f for f in floors if f[0] <= part.bottom + _FLOOR_SLACK), default=floors[0])


def _is_room_high(wall: Part, floor: tuple[float, str], floors: list[tuple[float, str]]) -> bool:
    top = min([wall.top, *(level for level, _ in floors if level > floor[0])])
    return top - floor[0] >= _FULL_HEIGHT


def _items(scene: Scene, part: Part, level: float, above: float) -> Iterator[SceneItem]:
    """What a part becomes on the storey from `level` up to `above`: nothing, if it is elsewhere."""
    bottom, top = round(part.bottom - level, 3), round(part.top - level, 3)
    if top <= _FLOOR_SLACK or part.bottom >= above - _FLOOR_SLACK or part.footprint.is_empty:
        return
    base = bottom if bottom > _FLOOR_SLACK else 0.0
    if part.kind in _SOLIDS:
        height = None if top >= _FULL_HEIGHT or part.top >= above - _FLOOR_SLACK else top
        is_glass = part.kind == "glass"
        for outline in _outlines(part.footprint, 0):
            yield Obstacle(id="w", outline=outline, base=base, height=height, see_through=is_glass)
    elif bottom < -_FLOOR_SLACK and part.kind != "window":
        return
    elif part.kind == "room":
        centre = Box(*part.footprint.bounds).centre
        for outline in _outlines(part.footprint, centre):
            area = new_items.area(scene, new_items.PlacedOutline(outline, centre))
            yield replace(area, name=" ".join(part.name.split()) or "Room")
    elif opening := _opening(part):
        # A window down to the floor is still no way in.
        sill = max(bottom, 0.01) if part.kind == "window" else base
        swing = "none" if part.kind == "gap" else None
        yield replace(opening, sill=sill, top=top, see_through=part.kind != "door", swing=swing)


def _outlines(footprint: BaseGeometry, centre: complex) -> Iterator[Polygon]:
    for rings in rings_of(footprint):
        shell, *holes = (as_pairs(ring[:-1] - centre) for ring in rings)
        yield Polygon(shell, tuple(holes))


def _opening(part: Part) -> Opening | None:
    """The rectangle that a hole takes from its wall. A skylight has none."""
    hole = part.footprint & part.wall if part.wall else part.footprint
    if hole.area < 1e-6:
        return None
    corners = line_points(shapely.oriented_envelope(hole))[:4]
    along, across = sorted(np.diff(corners[:3]).tolist(), key=abs, reverse=True)
    if part.wall:
        # A slit in a thick wall is deeper than it is wide, so see which way the wall goes on.
        def goes_on(side: complex) -> int:
            ends = (corners.mean() + way * side * (0.5 + 0.03 / abs(side)) for way in (-1, 1))
            return sum(bool(shapely.intersects_xy(part.wall, end.real, end.imag)) for end in ends)

        if goes_on(across) > goes_on(along):
            along, across = across, along
    elif abs(across) > min(THICKEST_WALL, part.top - part.bottom):
        return None
    # The extra depth leaves no skin of wall across the hole.
    size = round(abs(along), 4), round(max(abs(across) + 0.002, LINE_DEPTH), 4)
    centre, turn = as_pair(complex(corners.mean())), round(angle_of(along), 4) + 0.0
    return Opening(id="o", outline=Rectangle(size), position=centre, rotation=turn)
