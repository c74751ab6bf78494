"""DXF, in the coordinates and the unit of the drawing that was imported."""

import math
import re
from pathlib import Path
from typing import NamedTuple

import shapely
from ezdxf import zoom
from ezdxf.document import Drawing
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new
from ezdxf.layouts.layout import Modelspace

from viewfield.model.building.opening_symbols import symbol_of
from viewfield.model.evaluation.extent import extent_of
from viewfield.model.evaluation.night import caption_with_light
from viewfield.model.evaluation.result import Result
from viewfield.model.exporting.features import Feature, features_of
from viewfield.model.exporting.text import xml_safe
from viewfield.model.formats.dxf_units import METRES_BY_CODE
from viewfield.model.formats.feature_kinds import (
    BLIND_SPOT,
    CABLE,
    COVERAGE,
    FACING,
    FIELD_OF_VIEW,
    PRIVATE_MASKED,
    PRIVATE_SEEN,
    SEEN,
    SHORTFALL,
)
from viewfield.model.formats.files import atomic_write
from viewfield.model.geometry import as_xy
from viewfield.model.progress import Progress, no_progress
from viewfield.model.scene import (
    Area,
    Camera,
    Item,
    Obstacle,
    Opening,
    Scene,
    Switch,
    Target,
)


class _Layer(NamedTuple):
    """`colour` is a number in AutoCAD's colour index."""

    name: str
    colour: int


_RED, _BLACK, _GREY, _BY_LAYER = 1, 7, 8, 256
_CAMERA_LAYER, _NAME_LAYER = _Layer("VF-CAMERAS", _BLACK), _Layer("VF-CAMERA-NAMES", _BLACK)
# Each quality level gets a layer of its own, whose name starts with this one's.
_COVERAGE_LAYER = _Layer("VF-COVERAGE", 132)
# By the kind of feature. Any other kind gets a grey layer that is named after it.
_LAYERS = {
    FIELD_OF_VIEW: _Layer("VF-FIELDS-OF-VIEW", 151),
    SEEN: _Layer("VF-SEEN", 150),
    BLIND_SPOT: _Layer("VF-BLIND-SPOTS", 20),
    Area.kind: _Layer("VF-AREAS", _GREY),
    Obstacle.kind: _Layer("VF-OBSTACLES", _GREY),
    Target.kind: _Layer("VF-TARGETS", 190),
}
# These are in a drawing only if something is on them.
_OPTIONAL_LAYERS = {
    CABLE: _Layer("VF-CABLES", 200),
    Switch.kind: _Layer("VF-SWITCHES", 200),
    SHORTFALL: _Layer("VF-FALLS-SHORT", 30),
    FACING: _Layer("VF-FACING", _BLACK),
    PRIVATE_MASKED: _Layer("VF-PRIVATE-MASKED", _GREY),
    PRIVATE_SEEN: _Layer("VF-PRIVATE-SEEN", 230),
}
_PRIVATE_AREA_LAYER = _Layer("VF-PRIVATE-AREAS", 230)
_DOOR_LAYER, _WINDOW_LAYER = _Layer("VF-DOORS", 34), _Layer("VF-WINDOWS", 140)
_OVERHEAD_LAYER = _Layer("VF-OVERHEAD", _GREY)
# The line type of what is overhead, and the length of its dashes in metres.
_DASHED, _DASH = "VF-DASHED", 0.2
_FIRST_US_SURVEY_CODE = 21
_FISHEYE_BLOCK = "VF-CAMERA-FISHEYE"
_SYMBOL_BLOCK, _CAPTION_LAYER = "VF-CAMERA", "VF-CAPTION"
_SYMBOL_BODY = [(-0.7, -0.4), (0.3, -0.4), (0.3, 0.4), (-0.7, 0.4)]
_SWITCH_OUTLINE = [(-1.0, -0.5), (1.0, -0.5), (1.0, 0.5), (-1.0, 0.5)]
_SYMBOL_LENS = [(0.3, 0.0), (0.9, -0.4), (0.9, 0.4)]


def write_dxf(
    result: Result,
    path: Path,
    progress: Progress = no_progress,
    caption: str = "",
    storey: str = "",
) -> None:
    """Write the plan and its coverage as DXF.

    `caption` says what the result is of, if not the current design. It stands above the plan.
    Each storey of a building has its own layers, and only those of `storey`, or else of the first,
    are switched on.
    """
    unit, box = result.scene.reference.drawing_unit, extent_of(result)
    code = next((code for code, metres in METRES_BY_CODE.items() if math.isclose(metres, unit)), 0)
    drawing, caption = _new_drawing(code), caption_with_light(result.scene, caption)
    drawing.linetypes.add(_DASHED, [1.5 * _DASH / unit, _DASH / unit, -0.5 * _DASH / unit])
    space = drawing.modelspace()
    symbol_size = min(max(max(box.width, box.height) / 100, 0.15), 2) / unit
    levels = [level.name for level in result.scene.settings.quality.levels]
    layers = _Layers(drawing, result.scene, storey)
    with atomic_write(path) as draft:
        for feature in features_of(result, lambda share: progress(0.8 * share)):
            if feature.kind == Camera.kind and isinstance(feature.item, Camera):
                names = (layers.name(layer, feature.item) for layer in (_CAMERA_LAYER, _NAME_LAYER))
                _add_camera(space, feature.item, unit, symbol_size, *names)
                continue
            rank = levels.index(feature.properties["level"]) if feature.kind == COVERAGE else 0
            layer = layers.name(_layer_of(feature, rank), feature.item)
            if isinstance(feature.item, Switch):
                _add_switch(space, feature.item, unit, symbol_size, layer)
                continue
            if isinstance(feature.item, Opening):
                _add_opening_symbol(space, feature.item, feature.properties["open"], layer, unit)
            _add_shape(space, feature, layer, unit, 0.55 + 0.4 * rank / len(levels))
        left, top = box.left / unit, box.top / unit
        if caption:
            drawing.layers.add(_CAPTION_LAYER, color=_RED)
            text = space.add_text(
                _escaped_text(caption), height=2 * symbol_size, dxfattribs={"layer": _CAPTION_LAYER}
            )
            text.set_placement((left, top + 3 * symbol_size))
            top += 6 * symbol_size
        zoom.window(space, (left, box.bottom / unit), (box.right / unit, top))
        drawing.saveas(draft)
        progress(1)


class _Layers:
    """Adds layers to a drawing as they are needed. In a building, their names end in a storey's."""

    def __init__(self, drawing: Drawing, scene: Scene, shown: str) -> None:
        self._table, self._scene, self._shown = drawing.layers, scene, shown or scene.first_storey
        self._endings = {
            storey.id: f"-S{_numbered(number, storey.label)}"
            for number, storey in enumerate(scene.storeys if scene.has_storeys else ())
        }
        if not scene.has_storeys:
            for layer in (_CAMERA_LAYER, _NAME_LAYER, *_LAYERS.values()):
                self._table.add(layer.name, color=layer.colour)

    def name(self, layer: _Layer, item: Item) -> str:
        storey = item.storey or self._scene.first_storey
        name = layer.name + self._endings.get(storey, "")
        if name not in self._table:
            line_type = _DASHED if layer is _OVERHEAD_LAYER else "Continuous"
            added = self._table.add(name, color=layer.colour, linetype=line_type)
            if storey != self._shown:
                added.off()
        return name


def _numbered(index: int, text: str) -> str:
    """Text for a layer's name, which may not hold punctuation. The number keeps two alike apart."""
    words = re.sub(r"\W+", "_", text)[:40].upper()
    return f"{index + 1}-{words}"


def _layer_of(feature: Feature, rank: int) -> _Layer:
    """The layer for a feature. For coverage, `rank` is the index of its quality level."""
    if feature.kind == COVERAGE:
        level = _numbered(rank, feature.properties["level"])
        return _COVERAGE_LAYER._replace(name=f"{_COVERAGE_LAYER.name}-{level}")
    if feature.properties.get("private"):
        return _PRIVATE_AREA_LAYER
    if isinstance(feature.item, Opening):
        return _DOOR_LAYER if feature.item.is_door else _WINDOW_LAYER
    if feature.properties.get("base"):
        return _OVERHEAD_LAYER
    if feature.kind in _OPTIONAL_LAYERS:
        return _OPTIONAL_LAYERS[feature.kind]
    return _LAYERS.get(feature.kind) or _Layer(f"VF-{feature.item.plural.upper()}", _GREY)


def _new_drawing(unit_code: int) -> Drawing:
    drawing = new("R2010", units=unit_code)
    # ezdxf takes the US survey units for metric ones.
    if unit_code >= _FIRST_US_SURVEY_CODE:
        drawing.header["$MEASUREMENT"] = 0
    symbol = drawing.blocks.new(_SYMBOL_BLOCK)
    for outline in (_SYMBOL_BODY, _SYMBOL_LENS):
        symbol.add_lwpolyline(outline, close=True)
    fisheye = drawing.blocks.new(_FISHEYE_BLOCK)
    for radius in (0.8, 0.35):
        fisheye.add_circle((0, 0), radius)
    return drawing


def _add_shape(
    space: Modelspace, feature: Feature, layer: str, unit: float, transparency: float
) -> None:
    for part in shapely.get_parts(feature.geometry):
        closed = isinstance(part, shapely.Polygon)
        lines = shapely.get_rings(part) if closed else [part]
        paths = [(shapely.get_coordinates(line) / unit).tolist() for line in lines]
        if feature.kind in (COVERAGE, BLIND_SPOT, PRIVATE_MASKED, PRIVATE_SEEN):
            hatch = space.add_hatch(color=_BY_LAYER, dxfattribs={"layer": layer})
            hatch.transparency = transparency
            for number, ring in enumerate(paths):
                hatch.paths.add_polyline_path(ring[:-1], flags=0 if number else 1)
        else:
            for path_points in paths:
                points = path_points[:-1] if closed else path_points
                style = {"layer": layer, **_vertical_extent(feature.item, unit)}
                space.add_lwpolyline(points, "xy", close=closed, dxfattribs=style)


def _vertical_extent(item: Item, unit: float) -> dict[str, float]:
    """The heights of an opening or a raised body, as CAD holds those of a flat outline."""
    if isinstance(item, Opening):
        low, high = item.sill, item.top
    elif isinstance(item, Obstacle) and item.base:
        low, high = item.base, item.height or item.base
    else:
        return {}
    return {"elevation": low / unit, "thickness": (high - low) / unit}


def _add_opening_symbol(
    space: Modelspace, opening: Opening, is_open: bool, layer: str, unit: float
) -> None:
    symbol = symbol_of(opening, is_open)
    for line in (*symbol.leaves, *symbol.travel):
        space.add_lwpolyline(as_xy(line / unit).tolist(), "xy", dxfattribs={"layer": layer})


def _add_camera(
    space: Modelspace, camera: Camera, unit: float, size: float, layer: str, name_layer: str
) -> None:
    position = camera.point / unit
    style = {"layer": layer, "rotation": camera.heading % 360}
    block = _SYMBOL_BLOCK if camera.fov.can_turn else _FISHEYE_BLOCK
    symbol = space.add_blockref(block, (position.real, position.imag), dxfattribs=style).set_scale(
        size
    )
    if not camera.enabled:
        symbol.dxf.color = _GREY
    name = space.add_text(
        _escaped_text(camera.device or camera.label),
        height=0.8 * size,
        dxfattribs={"layer": name_layer},
    )
    name.set_placement(
        (position.real, position.imag + 1.2 * size), align=TextEntityAlignment.CENTER
    )


def _add_switch(space: Modelspace, switch: Switch, unit: float, size: float, layer: str) -> None:
    x, y = switch.point.real / unit, switch.point.imag / unit
    outline = [(x + across * size, y + up * size) for across, up in _SWITCH_OUTLINE]
    space.add_lwpolyline(outline, close=True, dxfattribs={"layer": layer})
    name = space.add_text(
        _escaped_text(switch.label), height=0.8 * size, dxfattribs={"layer": layer}
    )
    name.set_placement((x, y + 0.9 * size), align=TextEntityAlignment.CENTER)


def _escaped_text(text: str) -> str:
    """Make text one line, in which nothing is taken for one of DXF's control codes."""
    text = " ".join(xml_safe(text).split())[:250].replace("^", "^ ")
    text = re.sub(r"\\(?=[UM]\+)", r"\\U+005C", text)
    return re.sub("%{2,}", lambda signs: "%%%" * len(signs[0]), text)
