"""A DWG file as the ezdxf document that its DXF would give.

ezdwg's own conversion loses the unit and misplaces blocks, so its entities are copied here.
"""

import re
from collections import Counter
from pathlib import Path
from typing import Any

import ezdwg
from ezdwg import raw
from ezdxf.filemanagement import new
from ezdxf.lldxf.const import DXFError

from viewfield.model.errors import SceneError
from viewfield.model.importing.cad.ticker import ticker
from viewfield.model.progress import Progress
from viewfield.model.scene.rules import MAX_EDGES, check_limit
from viewfield.model.wording import counted

_ADVICE = (
    "Save it as DXF from your CAD program (in AutoCAD: Save As, or DXFOUT), or convert it with the "
    "free ODA File Converter"
)
_INSERT = ("insert", "xscale", "yscale", "zscale", "rotation")
# The attributes that both libraries name alike.
_ATTRIBUTES = {
    "LINE": ("start", "end"),
    "ARC": ("center", "radius", "start_angle", "end_angle"),
    "CIRCLE": ("center", "radius"),
    "TEXT": ("text", "insert", "height", "rotation"),
    "ATTRIB": ("text", "insert", "height", "rotation"),
    "MTEXT": ("insert", "char_height", "rotation"),
    "INSERT": _INSERT,
    "MINSERT": (*_INSERT, "column_count", "row_count", "column_spacing", "row_spacing"),
}
_POLYLINES = ("LWPOLYLINE", "POLYLINE_2D", "POLYLINE_3D")
_FACES = ("SOLID", "TRACE", "3DFACE")
_COPIED = {*_ATTRIBUTES, *_POLYLINES, *_FACES, "ELLIPSE", "SPLINE", "HATCH"}
_NAMES = {"TEXT", "MTEXT", "ATTRIB"}
# What may be a wall but cannot be copied: multilines, meshes and the objects of add-ons.
_MAY_BE_WALL = re.compile(r"^MLINE$|^POLYLINE_|PROXY|^AEC|^TCH_|WALL|UNKNOWN")
_BOOKKEEPING = re.compile(r"BLOCK$|ENDBLK|SEQEND|VERTEX|VIEWPORT|ATTDEF")


def load_dwg(path: Path, progress: Progress) -> tuple[Any, list[str]]:
    """The document, and notes on what was skipped. Raises SceneError unless every line is read."""
    progress(0)
    try:
        source = ezdwg.read(str(path))
        headers = raw.list_object_headers_with_type(str(path))
        kinds = {row[0]: row[4] for row in headers if row[5] == "E"}
        check_limit("objects", len(kinds), MAX_EDGES)
        entities = list(source.entities().query(" ".join(sorted(_COPIED))))
        copier = _Copier(source, str(path))
    except (SceneError, KeyboardInterrupt):
        raise
    except BaseException:
        # A panic in the library's Rust is not an Exception.
        raise SceneError(f"this DWG is damaged, or older than R13. {_ADVICE}") from None
    finally:
        # The library remembers files by name, and this one may be saved again.
        ezdwg.clear_decode_caches()
    tick = ticker(len(entities), lambda share: progress(0.5 + share / 2))
    for entity in entities:
        tick()
        if copier.is_dangling(entity):
            kinds[entity.handle] = "empty reference"
        elif copier.copy(entity):
            kinds.pop(entity.handle, None)
    left = Counter(kind for kind in kinds.values() if not _BOOKKEEPING.match(kind))
    lost = [kind for kind in left if kind in _COPIED - _NAMES or _MAY_BE_WALL.search(kind)]
    if lost:
        what = ", ".join(counted(left[kind], f"{kind} object") for kind in lost)
        raise SceneError(f"this DWG cannot be read whole: {what} would be missing. {_ADVICE}")
    nouns = Counter[str]()
    for kind, number in left.items():
        nouns["dimension" if "DIM" in kind else kind.lower()] += number
    skipped = ", ".join(counted(number, noun) for noun, number in nouns.most_common())
    return copier.document, [f"Not read from the DWG: {skipped}."] if nouns else []


class _Copier:
    """Holds an ezdxf `document` with a DWG's unit, layers and blocks, and copies entities to it.

    Blocks are matched by handle, because the names of anonymous ones repeat.
    """

    def __init__(self, source: Any, path: str) -> None:
        self.document: Any = new(units=source.insunits or 0)
        self._places = {row[0]: row[1:] for row in raw.decode_entity_placements(path)}
        self._inserts = {row[0]: row[1:3] for row in raw.decode_insert_write_properties(path)}
        self._layers: dict[int, str] = {}
        for layer in source.layers:
            name = self._layers[layer.handle] = _legal(layer.name)
            table = self.document.layers
            entry = table.get(name) if name in table else table.add(name)
            entry.dxf.flags, entry.dxf.color = int(layer.frozen), 7 if layer.on else -7
        self._spaces = {1: self.document.layout(), 2: self.document.modelspace()}
        self._blocks: dict[int, Any] = {}
        for row in raw.decode_write_blocks(path):
            name, handle = _legal(row["name"]), row["handle"]
            if row["name"].upper().startswith(("*MODEL_SPACE", "*PAPER_SPACE")):
                self._blocks[handle] = self._spaces[2 if "MODEL" in name.upper() else 1]
                continue
            name += f" {handle}" * (name in self.document.blocks)
            flags = {"flags": 4 * ("xref" in row["losses"])}
            self._blocks[handle] = self.document.blocks.new(name, row["base_point"], flags)

    def is_dangling(self, entity: Any) -> bool:
        """Whether it is a reference to no block at all, which CAD programs do not draw either."""
        return entity.handle in self._inserts and self._inserts[entity.handle][1] == 0

    def copy(self, entity: Any) -> bool:
        """Whether the entity could be copied."""
        kind, dxf = entity.dxftype, entity.dxf
        try:
            mode, owner = self._places[entity.handle]
            if kind == "ATTRIB":
                # It stands beside its reference, as text.
                kind, (mode, owner) = "TEXT", self._places[dxf["owner_handle"]]
                dxf = dxf | {"invisible": dxf["attribute_flags"] & 1}
            layout = self._spaces[mode] if mode else self._blocks[owner]
            keys = {key: dxf[key] for key in _ATTRIBUTES.get(kind, ())}
            keys |= {
                "layer": self._layers[dxf["layer_handle"]],
                "invisible": int(bool(dxf.get("invisible"))),
            }
            if kind != "3DFACE":
                keys["extrusion"] = dxf.get("extrusion") or (0, 0, 1)
            if kind in ("INSERT", "MINSERT"):
                normal, block = self._inserts.get(entity.handle, (keys["extrusion"], None))
                name = self._blocks[block].name if block else _legal(dxf["name"])
                kind, keys = "INSERT", keys | {"name": name, "extrusion": normal}
                if name not in self.document.blocks:
                    return False
            _add(layout, kind, dxf, keys)
        except (DXFError, LookupError, TypeError, ValueError, ArithmeticError):
            return False
        return True


def _legal(name: str) -> str:
    """A name that ezdxf accepts. An external reference's bar is written as a bound one's is."""
    return re.sub(r'[<>/\\":;?*=`,]', "_", name.replace("|", "$0$")) or "_"


def _add(layout: Any, kind: str, dxf: dict[str, Any], keys: dict[str, Any]) -> None:
    if kind in _POLYLINES:
        points = dxf.get("interpolated_points") or dxf["points"]
        is_own = points is dxf["points"]
        bulges = (is_own and dxf.get("bulges")) or [0] * len(points)
        widths = (is_own and dxf.get("widths")) or [(0, 0)] * len(points)
        rows = [(*p[:2], *w, b) for p, w, b in zip(points, widths, bulges, strict=True)]
        keys["const_width"] = dxf.get("const_width") or 0
        layout.add_lwpolyline(rows, close=dxf["closed"], dxfattribs=keys)
    elif kind in _FACES:
        layout.new_entity(kind, keys | {f"vtx{n}": p for n, p in enumerate(dxf["points"][:4])})
    elif kind == "ELLIPSE":
        names = "center", "major_axis", "axis_ratio", "start_angle", "end_angle"
        layout.add_ellipse(*(dxf[name] for name in names), dxfattribs=keys)
    elif kind == "SPLINE":
        spline = layout.add_spline(dxf["fit_points"] or None, dxf["degree"], keys)
        spline.control_points, spline.knots = dxf["control_points"], dxf["knots"]
        spline.weights = dxf["weights"]
    elif kind == "HATCH":
        hatch = layout.add_hatch(dxfattribs=keys)
        for ring in dxf["paths"]:
            hatch.paths.add_polyline_path([point[:2] for point in ring["points"]])
    elif kind == "MTEXT":
        layout.add_mtext(dxf["raw_text"], keys)
    else:
        layout.new_entity(kind, keys)
