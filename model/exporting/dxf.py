"""DXF, in the coordinates and the unit of the drawing that was imported."""

import math
import re
from pathlib import Path

import shapely
from ezdxf import zoom
from ezdxf.document import Drawing
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new
from ezdxf.layouts.layout import Modelspace

from viewfield.model.coverage.extent import extent_of
from viewfield.model.coverage.result import Result
from viewfield.model.exporting.features import Feature, features_of
from viewfield.model.exporting.text import writable
from viewfield.model.formats.files import replacing
from viewfield.model.importing.drawings.dxf_units import METRES_BY_CODE
from viewfield.model.progress import Progress, no_progress
from viewfield.model.scene import Camera

# Each kind's layer, and its colour in AutoCAD's index.
_LAYERS = {
    "camera": ("VF-CAMERAS", 7),
    "name": ("VF-CAMERA-NAMES", 7),
    "field of view": ("VF-FIELDS-OF-VIEW", 151),
    "seen": ("VF-SEEN", 150),
    "coverage": ("VF-COVERAGE", 132),
    "blind spot": ("VF-BLIND-SPOTS", 20),
    "area": ("VF-AREAS", 8),
    "obstacle": ("VF-OBSTACLES", 8),
    "target": ("VF-TARGETS", 190),
}
_SYMBOL, _CAPTION_LAYER = "VF-CAMERA", "VF-CAPTION"
_BODY = [(-0.7, -0.4), (0.3, -0.4), (0.3, 0.4), (-0.7, 0.4)]
_LENS = [(0.3, 0.0), (0.9, -0.4), (0.9, 0.4)]


def write_dxf(
    result: Result, path: Path, progress: Progress = no_progress, caption: str = ""
) -> None:
    """`caption` says what the result is of, if not the current design. It stands above the plan."""
    unit, box = result.scene.reference.drawing_unit, extent_of(result)
    code = next((code for code, metres in METRES_BY_CODE.items() if math.isclose(metres, unit)), 0)
    drawing = _blank(code)
    space = drawing.modelspace()
    symbol_size = min(max(max(box.width, box.height) / 100, 0.15), 2) / unit
    levels = [level.name for level in result.scene.settings.quality.levels]
    with replacing(path) as draft:
        for feature in features_of(result, lambda share: progress(0.8 * share)):
            if feature.kind == "camera" and isinstance(feature.item, Camera):
                _add_camera(space, feature.item, unit, symbol_size)
                continue
            layer, rank = _LAYERS[feature.kind][0], 0
            if feature.kind == "coverage":
                rank = levels.index(feature.properties["level"])
                # A layer's name may not hold punctuation, and the number keeps two alike apart.
                layer += f"-{rank + 1}-" + re.sub(r"\W+", "_", levels[rank])[:40].upper()
                if layer not in drawing.layers:
                    drawing.layers.add(layer, color=_LAYERS["coverage"][1])
            _add_shape(space, feature, layer, unit, 0.55 + 0.4 * rank / len(levels))
        left, top = box.left / unit, box.top / unit
        if caption:
            drawing.layers.add(_CAPTION_LAYER, color=1)
            words = space.add_text(
                _literal(caption), height=2 * symbol_size, dxfattribs={"layer": _CAPTION_LAYER}
            )
            words.set_placement((left, top + 3 * symbol_size))
            top += 6 * symbol_size
        zoom.window(space, (left, box.bottom / unit), (box.right / unit, top))
        drawing.saveas(draft)
        progress(1)


def _blank(unit_code: int) -> Drawing:
    drawing = new("R2010", units=unit_code)
    # ezdxf takes the US survey units for metric ones.
    if unit_code > 20:
        drawing.header["$MEASUREMENT"] = 0
    for kind, (name, colour) in _LAYERS.items():
        if kind != "coverage":
            drawing.layers.add(name, color=colour)
    symbol = drawing.blocks.new(_SYMBOL)
    for outline in (_BODY, _LENS):
        symbol.add_lwpolyline(outline, close=True)
    return drawing


def _add_shape(space: Modelspace, feature: Feature, layer: str, unit: float, clear: float) -> None:
    for part in shapely.get_parts(feature.geometry):
        closed = isinstance(part, shapely.Polygon)
        lines = shapely.get_rings(part) if closed else [part]
        runs = [(shapely.get_coordinates(line) / unit).tolist() for line in lines]
        if feature.kind in ("coverage", "blind spot"):
            hatch = space.add_hatch(color=256, dxfattribs={"layer": layer})
            hatch.transparency = clear
            for number, ring in enumerate(runs):
                hatch.paths.add_polyline_path(ring[:-1], flags=0 if number else 1)
        else:
            for run in runs:
                points = run[:-1] if closed else run
                space.add_lwpolyline(points, "xy", close=closed, dxfattribs={"layer": layer})


def _add_camera(space: Modelspace, camera: Camera, unit: float, size: float) -> None:
    at = camera.point / unit
    style = {"layer": _LAYERS["camera"][0], "rotation": camera.heading % 360}
    symbol = space.add_blockref(_SYMBOL, (at.real, at.imag), dxfattribs=style).set_scale(size)
    if not camera.enabled:
        symbol.dxf.color = 8
    name = space.add_text(
        _literal(camera.label), height=0.8 * size, dxfattribs={"layer": _LAYERS["name"][0]}
    )
    name.set_placement((at.real, at.imag + 1.2 * size), align=TextEntityAlignment.CENTER)


def _literal(text: str) -> str:
    """One line, in which nothing is taken for one of DXF's codes."""
    text = " ".join(writable(text).split())[:250].replace("^", "^ ")
    text = re.sub(r"\\(?=[UM]\+)", r"\\U+005C", text)
    return re.sub("%{2,}", lambda signs: "%%%" * len(signs[0]), text)
