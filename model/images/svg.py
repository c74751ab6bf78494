"""An SVG's size, and a copy of it that refers to nothing outside itself."""

import base64
import math
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple
from urllib.parse import unquote_to_bytes
from xml.etree import ElementTree

from viewfield.model.errors import SceneError
from viewfield.model.images.svg_styles import NUMBER, pixels_in, simplify_styles

_SVG, _XLINK = "http://www.w3.org/2000/svg", "http://www.w3.org/1999/xlink"
_XML = "http://www.w3.org/XML/1998/namespace"
_SIGNATURES = {b"\x89PNG": "png", b"\xff\xd8\xff": "jpeg", b"GIF8": "gif", b"RIFF": "webp"}
# A filter can load a picture of its own.
_NEVER_DRAWN = ("script", "foreignObject", "flowRoot", "metadata", "filter", "feImage")
_CHUNK = 2**14
# The renderer recurses, and a thread's stack is small on macOS.
_MOST_DEPTH = 128


class Sealed(NamedTuple):
    """A safe copy of an SVG, and sentences on what the copy lacks."""

    root: ElementTree.Element
    size: tuple[float, float]
    links_removed: int
    notes: tuple[str, ...]

    @property
    def data(self) -> bytes:
        return ElementTree.tostring(self.root, encoding="utf-8")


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


def parsed(data: bytes) -> ElementTree.Element:
    """The SVG's elements as they are in the file, which are not safe to draw."""
    with _parsing():
        return ElementTree.fromstring(_source(data))


def sealed(data: bytes, depth: int = 0) -> Sealed:
    """A copy with no links, scripts, document type or linked style sheets, and with plain styles."""
    with _parsing():
        root = parsed(data)
        box = _view_box(root)
        notes = _undrawn(root)
        if removed := _seal(root, depth):
            notes.append(
                f"Links to other files were left out ({removed:,}): embed them in the SVG to see them."
            )
        if simplify_styles(root):
            notes.append("Colours that are not RGB, HSL or named were replaced by plainer ones.")
        root.attrib |= {"xmlns": _SVG, "xmlns:xlink": _XLINK, "viewBox": " ".join(map(repr, box))}
        return Sealed(root, box[2:], removed, tuple(notes))


def _undrawn(root: ElementTree.Element) -> list[str]:
    notes = []
    # What lies in a switch is followed by a plainer stand-in.
    names = {
        _name(child) for parent in root.iter() if _name(parent) != "switch" for child in parent
    }
    if names & {"foreignObject", "flowRoot"}:
        notes.append("Text in HTML or flowed boxes was left out: convert it to paths to see it.")
    if "filter" in names:
        notes.append("Filters, such as shadows and blurs, were left out.")
    return notes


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
    box = [float(number) for number in re.findall(NUMBER, root.get("viewBox", ""))]
    if len(box) != 4:
        box = [0, 0, pixels_in(root.get("width", "")), pixels_in(root.get("height", ""))]
    left, top, width, height = box
    if not (width > 0 and height > 0 and all(map(math.isfinite, box))):
        raise SceneError("the SVG has no size; give it a viewBox, or a width and a height")
    return left, top, width, height


def _seal(element: ElementTree.Element, depth: int) -> int:
    """Gives the number of links removed."""
    if depth > _MOST_DEPTH:
        raise RecursionError
    element.tag, removed = _name(element), 0
    attributes, element.attrib = element.attrib, {}
    # Browsers ignore this condition, and draw.io relies on that to hide a warning.
    attributes.pop("requiredFeatures", None)
    for key, value in attributes.items():
        if key.rpartition("}")[2] == "href":
            if element.tag != "image" and value.startswith("#"):
                element.set("xlink:href", value)
            elif element.tag == "image" and (picture := _embedded(value, depth)):
                element.set("xlink:href", picture)
            elif element.tag != "a":
                removed += 1
        elif not key.startswith(("{", "on")) or key.startswith(f"{{{_XML}}}"):
            element.set(key, value)
    element[:] = (
        child for child in element if "{" not in _name(child) and _name(child) not in _NEVER_DRAWN
    )
    return removed + sum(_seal(child, depth + 1) for child in element)


def _embedded(link: str, depth: int) -> str | None:
    """A picture's data URL, written afresh: the renderer takes a faulty one for a file's name."""
    header, _, content = link.strip().partition(",")
    if header.startswith("data:"):
        with suppress(ValueError, SceneError):
            data = unquote_to_bytes(content)
            data = base64.b64decode(data + b"==") if header.endswith(";base64") else data
            kind = next((kind for start, kind in _SIGNATURES.items() if data.startswith(start)), "")
            if not kind:
                kind, data = "svg+xml", sealed(data, depth + 1).data
            return f"data:image/{kind};base64,{base64.b64encode(data).decode()}"
    return None
