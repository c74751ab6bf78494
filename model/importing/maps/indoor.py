"""Indoor maps, whose polygons are floors to walk on and not solid buildings."""

import numpy as np
import shapely

from viewfield.model.geometry import angle_of, as_xy
from viewfield.model.importing.maps.geojson_parts import MapPart

_KIND_KEYS = ("indoor", "type", "feature_type", "featuretype", "category", "kind", "class")
_ROOMS = {"room", "unit", "space", "corridor", "hallway", "bathroom", "restroom", "office", "raum"}
_OUTLINES = {"building_outline", "outline", "footprint", "floor", "level", "building"}


def as_indoors(parts: list[MapPart]) -> tuple[list[MapPart], list[str]]:
    """If a map in metres has rooms, tag its parts as what they are indoors. Also returns notes."""
    kinds = [{part.tags.get(key, "").lower() for key in _KIND_KEYS} for part in parts]
    rooms = [
        _polygon(part).centroid
        for part, kind in zip(parts, kinds, strict=True)
        if part.kind == "Polygon" and kind & _ROOMS and "building" not in part.tags
    ]
    # "Office" alone may be a kind of building.
    if not rooms or not any(
        kind & _ROOMS - {"office", "unit"} or kind & _OUTLINES for kind in kinds
    ):
        return parts, []
    has_walls = any("wall" in kind for kind in kinds)
    # Where the doors and windows are drawn, an unbroken outline would cover them.
    has_shell = has_walls and any("window" in kind for kind in kinds)
    inside, tagged = shapely.multipoints(rooms), []
    for part, kind in zip(parts, kinds, strict=True):
        if part.kind != "Polygon" or "opening" in kind or "obstacle" in kind:
            tagged.append(part)
            continue
        tags, runs = (
            {key: part.tags[key] for key in ("name", "height") if key in part.tags},
            part.runs,
        )
        if kind & _OUTLINES or "building" in part.tags:
            if not _polygon(part).convex_hull.intersects(inside):
                tags = dict(part.tags)
            else:
                tags |= {"indoor": "level" if has_shell else "wall"}
        elif kind & _ROOMS:
            tags |= {"indoor": "room" if has_walls else "wall"}
        elif "window" in kind:
            tags |= {"kind": "obstacle", "see_through": "true"}
        elif "door" in kind:
            ring = shapely.get_coordinates(shapely.oriented_envelope(_polygon(part)))
            runs = [ring.view(complex).ravel()]
            along = max(np.diff(runs[0]), key=abs, default=1)
            tags = {"kind": "opening", "sill": "0", "rotation": f"{angle_of(along):.6f}"}
        elif kind & {"column", "pillar"}:
            tags |= {"kind": "obstacle"}
        else:
            tags = dict(part.tags) if "wall" in kind else {"indoor": "area", **part.tags}
        tagged.append(MapPart(part.kind, runs, tags))
    notes = ["Read as an indoor map: its rooms and the building round them are not solid."]
    if not has_walls:
        notes.append("It has no walls, so each room's outline became one.")
    if (levels := len({part.tags.get("level") for part in parts} - {None})) > 1:
        notes.append(f"The map has {levels} levels, which are all put on one storey.")
    return tagged, notes


def _polygon(part: MapPart) -> shapely.Polygon:
    return shapely.Polygon(as_xy(part.runs[0]))
