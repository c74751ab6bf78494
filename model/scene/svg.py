"""An SVG's size, and a copy of it that refers to nothing outside itself."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple
from xml.etree import ElementTree

from viewfield.model.errors import SceneError

_SVG, _XLINK = "http://www.w3.org/2000/svg", "http://www.w3.org/1999/xlink"
_XML = "http://www.w3.org/XML/1998/namespace"
_UNITS = {"": 1, "px": 1, "pt": 96 / 72, "pc": 16, "in": 96, "cm": 96 / 2.54, "mm": 96 / 25.4}
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
# The data must begin as a PNG, JPEG or GIF does: an SVG inside could have links of its own.
_EMBEDDED = re.compile(r"data:[\w/+.=;-]*;base64,\s*(?:iVBORw0KGg|/9j/|R0lGOD)[\w+/=\s]*")
_NEVER_DRAWN = ("script", "foreignObject", "metadata")
_CHUNK = 2**14


class Sealed(NamedTuple):
    data: bytes
    links_removed: int


def looks_like_xml(data: bytes) -> bool:
    return data[:1024].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<")


def svg_size(data: bytes) -> tuple[float, float]:
    """The width and height of what is drawn, read from the first tag alone."""
    parser: ElementTree.XMLPullParser[ElementTree.Element] = ElementTree.XMLPullParser(["start"])
    with _parsing():
        source = _source(data)
        for start in range(0, len(source), _CHUNK):
            parser.feed(source[start : start + _CHUNK])
            for *_, root in parser.read_events():
                assert isinstance(root, ElementTree.Element)
                return _view_box(root)[2:]
    raise SceneError("the SVG is damaged or cut short")


def sealed(data: bytes) -> Sealed:
    """Writing the tree again also leaves out document types and linked style sheets."""
    with _parsing():
        root = ElementTree.fromstring(_source(data))
        box = _view_box(root)
        removed = _seal(root)
        root.attrib |= {"xmlns": _SVG, "xmlns:xlink": _XLINK, "viewBox": " ".join(map(repr, box))}
        return Sealed(ElementTree.tostring(root, encoding="utf-8"), removed)


@contextmanager
def _parsing() -> Iterator[None]:
    try:
        yield
    except SceneError:
        raise
    except RecursionError:
        raise SceneError("the SVG's groups are nested too deeply") from None
    except (ElementTree.ParseError, ValueError, LookupError) as error:
        raise SceneError(f"the SVG is damaged or cut short: {error}") from None


def _source(data: bytes) -> bytes | str:
    """The parser cannot decode multi-byte code pages, such as GBK and Shift JIS, itself."""
    declared = re.match(rb"""<\?xml[^>]*encoding=["'](?!utf)([\w-]+)""", data, re.IGNORECASE)
    return data.decode(declared[1].decode()) if declared else data


def _name(element: ElementTree.Element) -> str:
    return element.tag.removeprefix(f"{{{_SVG}}}")


def _view_box(root: ElementTree.Element) -> tuple[float, float, float, float]:
    if _name(root) != "svg":
        raise SceneError("this is XML or HTML, but not an SVG picture")
    box = [float(number) for number in re.findall(_NUMBER, root.get("viewBox", ""))]
    if len(box) != 4:
        box = [0, 0, _length(root.get("width", "")), _length(root.get("height", ""))]
    left, top, width, height = box
    if not (width > 0 and height > 0 and all(map(math.isfinite, box))):
        raise SceneError("the SVG has no size; give it a viewBox, or a width and a height")
    return left, top, width, height


def _length(text: str) -> float:
    found = re.fullmatch(rf"({_NUMBER})\s*(\w*)", text.strip())
    return float(found[1]) * _UNITS.get(found[2].lower(), 0) if found else 0


def _seal(element: ElementTree.Element) -> int:
    """Gives the number of links removed."""
    element.tag, removed = _name(element), 0
    attributes, element.attrib = element.attrib, {}
    for key, value in attributes.items():
        if key.rpartition("}")[2] == "href":
            inside = value.startswith("#") and element.tag != "image"
            if inside or _EMBEDDED.fullmatch(value):
                element.set("xlink:href", value)
            elif element.tag != "a":
                removed += 1
        elif not key.startswith(("{", "on")) or key.startswith(f"{{{_XML}}}"):
            element.set(key, value)
    if element.tag == "a":
        # Qt leaves out whatever a hyperlink holds.
        element.tag = "g"
    element[:] = (
        child for child in element if "{" not in _name(child) and _name(child) not in _NEVER_DRAWN
    )
    return removed + sum(map(_seal, element))
