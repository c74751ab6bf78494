"""The parts of an IFC model as footprints with heights, in metres. It needs the `ifc` extra."""

from collections import Counter
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from viewfield.model.errors import SceneError
from viewfield.model.formats.files import read_bytes
from viewfield.model.progress import Progress
from viewfield.model.scene.rules import MAX_EDGES, MAX_STOREYS, check_limit
from viewfield.model.wording import counted

Kind = Literal["wall", "column", "glass", "door", "window", "gap", "room"]
_KINDS: dict[str, Kind] = {
    "IfcWall": "wall",
    "IfcColumn": "column",
    "IfcCurtainWall": "glass",
    "IfcDoor": "door",
    "IfcWindow": "window",
    "IfcOpeningElement": "gap",
    "IfcSpace": "room",
}
_ADVICE = "Export it again, or export its plans as DXF"


class Part(NamedTuple):
    """One element. A door, a window or a gap has the footprint of its `wall`, if it names one."""

    kind: Kind
    name: str
    footprint: BaseGeometry
    bottom: float
    top: float
    wall: BaseGeometry | None = None


class Model(NamedTuple):
    """`floors` are the storeys' elevations and names, from the lowest up."""

    floors: list[tuple[float, str]]
    parts: list[Part]
    left_out: Counter[str]


def read_model(path: Path, progress: Progress) -> Model:
    """Read a model. Raises SceneError if the file is not whole, or a wall has no shape."""
    data = read_bytes(path)
    if b"ISO-10303-21" not in data[:1000]:
        raise SceneError("this is not an IFC model" if data.strip() else "the file is empty")
    if b"END-ISO-10303-21" not in data[-1000:]:
        raise SceneError(f"the model is cut short. {_ADVICE}")
    try:
        import ifcopenshell
        import ifcopenshell.geom
        from ifcopenshell.util import placement, unit
    except ImportError:
        raise SceneError(
            'IFC needs an optional extra: pip install "viewfield[ifc]". Or export the plans as DXF'
        ) from None
    progress(0)
    try:
        ifcopenshell.get_log()
        text = data[data.index(b"ISO-10303-21") :].decode(errors="replace")
        model: Any = ifcopenshell.file.from_string(text)
        if "[error]" in ifcopenshell.get_log().lower():
            raise ValueError
        scale = unit.calculate_unit_scale(model)
        floors = sorted(
            (
                scale * float(placement.get_local_placement(storey.ObjectPlacement)[2, 3])
                if storey.ObjectPlacement
                else scale * (storey.Elevation or 0.0),
                storey.Name or "",
            )
            for storey in model.by_type("IfcBuildingStorey")
        )
        elements = [(e, kind) for name, kind in _KINDS.items() for e in model.by_type(name)]
    except Exception:
        # A damaged file can make the library fail in any way at all.
        raise SceneError(f"the model is too damaged to read. {_ADVICE}") from None
    check_limit("storeys", len(floors), MAX_STOREYS)
    check_limit("building elements", len(elements), MAX_EDGES // 4)
    settings: Any = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    # The scene's openings cut the walls themselves.
    settings.set("disable-opening-subtractions", True)

    def triangles(element: Any) -> Any:
        if not element.Representation:
            pieces = (e for link in element.IsDecomposedBy for e in link.RelatedObjects)
            meshes = [triangles(e) for e in pieces if not e.is_a("IfcDoor")]
            return np.concatenate([np.empty((0, 3, 3)), *meshes])
        shape: Any = ifcopenshell.geom.create_shape(settings, element)
        corners = np.reshape(shape.geometry.verts, (-1, 3))
        return corners[np.array(shape.geometry.faces, int).reshape(-1, 3)]

    parts: dict[int, Part] = {}
    left_out = Counter[str]()
    for number, (element, kind) in enumerate(elements):
        progress(number / len(elements))
        try:
            if kind == "gap" and element.HasFillings:
                continue
            # The hole is surer than the door, whose frame and handles stand out from the wall.
            fills = getattr(element, "FillsVoids", ())
            shaped = fills[0].RelatingOpeningElement if fills else element
            voids = getattr(shaped, "VoidsElements", ())
            host = parts.get(voids[0].RelatingBuildingElement.id()) if voids else None
            if kind == "gap" and not host:
                continue
            mesh = triangles(shaped)
            bottom, top = float(mesh[..., 2].min()), float(mesh[..., 2].max())
        except (RuntimeError, ValueError, AttributeError, TypeError):
            left_out[f"shapeless {kind}"] += 1
            continue
        name = (element.LongName or element.Name or "") if kind == "room" else ""
        parts[element.id()] = Part(
            kind, name, _footprint(mesh), bottom, top, host and host.footprint
        )
    if lost := left_out["shapeless wall"]:
        cause = f"{counted(lost, 'wall')} would be missing"
        raise SceneError(f"the model cannot be read whole: {cause}. {_ADVICE}")
    for element in model.by_type("IfcElement"):
        if not any(map(element.is_a, _KINDS)) and not element.Decomposes:
            left_out[f"{element.is_a()[3:].removesuffix('StandardCase')} object"] += 1
    return Model(floors or [(0.0, "")], list(parts.values()), left_out)


def _footprint(triangles: Any) -> BaseGeometry:
    flat = shapely.polygons(triangles[..., :2].round(5))
    # The grid closes the hairlines between triangles.
    return shapely.union_all(flat[shapely.area(flat) > 1e-8], grid_size=1e-5).simplify(1e-4)
