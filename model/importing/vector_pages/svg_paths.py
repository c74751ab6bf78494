"""Reading the shapes of an SVG, with their transforms, layers and clip paths."""

import copy
import io
import math
import re
from collections.abc import Iterator
from itertools import count
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import numpy as np
import shapely
import svgelements as svg

from viewfield.model.errors import SceneError
from viewfield.model.geometry import Points
from viewfield.model.images.svg import parsed, sealed
from viewfield.model.images.svg_styles import pixels_in
from viewfield.model.importing.vector_pages.page_paths import (
    Area,
    Colour,
    Page,
    PagePath,
    Style,
    bezier,
    filled_area,
)
from viewfield.model.progress import Progress

_POINTS_PER_PIXEL = 0.75
_INKSCAPE = "{http://www.inkscape.org/namespaces/inkscape}"
_NO_LINES = {"defs", "symbol", "clipPath", "mask", "pattern", "marker", "text", "image", "style"}
_CLIP_PATH = re.compile(r"clip-path\s*:\s*url\([\"']?#([^)\"']+)")
# Marks a group that holds the clip path of the siblings after it.
_CLIP_MARK = "viewfield-clip"
_MAX_ELEMENTS = 200_000


def svg_page(data: bytes, progress: Progress) -> Page:
    """Read an SVG's shapes. The page is its view box."""
    safe = sealed(data)
    root, (width, height) = safe.root, safe.size
    stated = pixels_in(root.get("width", "")) / width, pixels_in(root.get("height", "")) / height
    scale = _POINTS_PER_PIXEL * min((each for each in stated if 0 < each < math.inf), default=1)
    text = " ".join("".join(each.itertext()) for each in root.iter("text"))
    _name_layers(root, data)
    root.attrib |= {"x": "0", "y": "0", "width": repr(width), "height": repr(height)}
    try:
        root[:] = [*root.iter("style"), *_Expander(root).children(root)]
        progress(0.1)
        tree = svg.SVG.parse(io.BytesIO(ElementTree.tostring(root)), reify=False)
        progress(0.6)
        paths = list(_paths(tree, svg.Matrix(scale, 0, 0, -scale, 0, height * scale), None))
    except SceneError:
        raise
    except (ValueError, TypeError, LookupError, ArithmeticError, AttributeError, RecursionError):
        raise SceneError("the SVG's shapes cannot be read") from None
    return Page(paths, complex(width, height) * scale, text)


def _name_layers(root: Element, data: bytes) -> None:
    """Mark the layers, which are Inkscape's or else the outermost groups that have an id."""
    labels = {}
    if b"groupmode" in data:
        labels = {
            each.get("id"): each.get(f"{_INKSCAPE}label", "")
            for each in parsed(data).iter()
            if each.get(f"{_INKSCAPE}groupmode") == "layer"
        }
    labels = labels or {each.get("id"): each.get("id", "") for each in root.findall("g")}
    for group in root.iter("g"):
        if group.get("id") and (name := labels.get(group.get("id"))):
            group.set("data-layer", name)


class _Expander:
    """Puts what `use` and `clip-path` refer to in their place, where their transforms apply."""

    def __init__(self, root: Element) -> None:
        self._by_id = {each.get("id"): each for each in root.iter()}
        self._made = count()

    def children(self, parent: Element) -> list[Element]:
        return [self._expanded(child) for child in parent if child.tag not in _NO_LINES]

    def _expanded(self, source: Element) -> Element:
        if next(self._made) > _MAX_ELEMENTS:
            raise SceneError(f"the SVG has more than {_MAX_ELEMENTS:,} shapes")
        element = Element(source.tag, source.attrib)
        element.extend(self.children(source))
        if source.tag == "use":
            element = self._used(element)
        found = _CLIP_PATH.search(f"{source.get('style')};clip-path:{source.get('clip-path')}")
        clip = self._by_id.get(found[1]) if found else None
        element.attrib.pop("clip-path", None)
        if clip is None or clip.get("clipPathUnits") == "objectBoundingBox":
            return element
        outline = Element("g", id=_CLIP_MARK, transform=clip.get("transform", ""))
        outline.extend(self.children(clip))
        group = Element("g", transform=element.attrib.pop("transform", ""))
        group.extend([outline, element])
        return group

    def _used(self, use: Element) -> Element:
        target = self._by_id.get(use.attrib.pop("xlink:href", "#")[1:])
        x, y = (pixels_in(use.attrib.pop(key, "0")) for key in "xy")
        size = {key: use.attrib.pop(key) for key in ("width", "height") if key in use.attrib}
        group = Element("g", use.attrib)
        if target is not None:
            if target.tag in ("symbol", "svg"):
                target = copy.copy(target)
                target.tag = "svg" if "viewBox" in target.attrib else "g"
                target.attrib = target.attrib | size
            shifted = ElementTree.SubElement(group, "g", transform=f"translate({x} {y})")
            shifted.append(self._expanded(target))
        return group


def _paths(node: Any, to_page: Any, clip: Area | None) -> Iterator[PagePath]:
    if isinstance(node, svg.Group):
        for child in node:
            if isinstance(child, svg.Group) and child.id == _CLIP_MARK:
                shapes = _paths(child, to_page, None)
                area = shapely.union_all([filled_area(s.lines, s.even_odd) for s in shapes])
                clip = area if clip is None else clip & area
            else:
                yield from _paths(child, to_page, clip)
    elif isinstance(node, svg.Shape) and node.values.get("visibility") != "hidden":
        values, matrix = node.values, node.transform * to_page
        is_clear = values.get("opacity") in ("0", "0.0")
        pen = None if is_clear or not node.stroke_width else _colour(node.stroke)
        fill = None if is_clear or isinstance(node, svg.SimpleLine) else _colour(node.fill)
        fixed = values.get("vector-effect") == "non-scaling-stroke"
        zoom = _POINTS_PER_PIXEL if fixed else abs(matrix.determinant) ** 0.5
        dashed = bool(pen and re.search("[1-9]", values.get("stroke-dasharray", "")))
        weight = float(node.stroke_width) * zoom if pen else 0.0
        style = Style(values.get("data-layer", ""), pen, weight, fill, dashed)
        yield PagePath(_lines(node, matrix), style, values.get("fill-rule") == "evenodd", clip)


def _lines(shape: Any, matrix: Any) -> list[Points]:
    lines: list[list[complex]] = []
    for segment in shape.segments(transformed=False):
        if isinstance(segment, svg.Move) or not lines:
            lines.append([complex(segment.end)])
        elif isinstance(segment, svg.Arc) and segment.sweep:
            for curve in segment.as_cubic_curves():
                lines[-1] += bezier(*map(complex, curve))
        elif isinstance(segment, svg.CubicBezier):
            lines[-1] += bezier(*map(complex, segment))
        elif isinstance(segment, svg.QuadraticBezier):
            start, control, end = map(complex, segment)
            lines[-1] += bezier(start, (start + 2 * control) / 3, (end + 2 * control) / 3, end)
        else:
            lines[-1].append(complex(segment.end))
    across, up = complex(matrix.a, matrix.b), complex(matrix.c, matrix.d)
    shift = complex(matrix.e, matrix.f)
    arrays = (np.array(line) for line in lines if len(line) > 1)
    return [across * line.real + up * line.imag + shift for line in arrays]


def _colour(paint: Any) -> Colour | None:
    """A colour as it looks on white paper, or None if nothing is painted."""
    if paint is None or paint.value is None or not paint.alpha:
        return None
    channels = paint.red, paint.green, paint.blue
    red, green, blue = (255 - (255 - each) * paint.alpha // 255 for each in channels)
    return red, green, blue
