"""The parts of CSS that SVG writers emit and the renderer lacks, rewritten as ones that it has."""

import math
import re
from collections.abc import Callable, Iterator
from xml.etree.ElementTree import Element

NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_UNITS = {"": 1, "px": 1, "pt": 96 / 72, "pc": 16, "in": 96, "cm": 96 / 2.54, "mm": 96 / 25.4}
_DECLARATION = re.compile(r"(?<![\w-])([\w-]+)\s*:([^;{}]*)(?=[;}]|$);?")
# A call's arguments may hold calls of their own, one deep.
_CALL = re.compile(r"(var|light-dark)\(((?:[^(),]|\([^()]*\))*)(?:,((?:[^()]|\([^()]*\))*))?\)")
_NEW_COLOUR = re.compile(r"\b(?:(?:ok)?l(?:ab|ch)|hwb|color|color-mix|device-cmyk)\(")
_COMMENT = re.compile(r"/\*.*?(?:\*/|$)", re.DOTALL)
_AT_RULE = re.compile(r"@[^;{}]*(?:;|\{(?:[^{}]|\{[^{}]*\})*\})")
_KEYWORDS = {"none": "none", "canvas": "white", "canvastext": "black"}
_MOST_NESTED_CALLS = 8
_LONGEST_VALUE = 1000


def pixels_in(length: str) -> float:
    """A CSS length in pixels, or 0 if it is not an absolute one."""
    found = re.fullmatch(rf"({NUMBER})\s*(\w*)", length.strip())
    return float(found[1]) * _UNITS.get(found[2].lower(), 0) if found else 0


def simplify_styles(root: Element) -> bool:
    """Resolve variables and light-dark(), and drop filters. Says whether a colour was lost.

    A variable has one value in the whole picture: the last one given.
    """
    sheets = list(root.iter("style"))
    for sheet in sheets:
        sheet.text = _AT_RULE.sub("", _COMMENT.sub("", sheet.text or ""))
    texts = [sheet.text or "" for sheet in sheets] + [e.get("style", "") for e in root.iter()]
    variables = {
        name: value for text in texts if "--" in text for name, value in _declared(text).items()
    }
    lost = False

    def plain(name: str, value: str) -> str | None:
        nonlocal lost
        if name == "filter" or name.startswith("--"):
            return None
        value = _resolved(value, variables)
        if "var(" in value or _NEW_COLOUR.search(value):
            lost = True
            return None
        if name == "font":
            # A line height would make the renderer skip every declaration after it.
            return re.sub(r"/\s*\S+", "", value)
        return _KEYWORDS.get(value.strip().lower(), value)

    for sheet in sheets:
        sheet.text = _rewritten(sheet.text or "", plain)
    for element in root.iter():
        for name, value in list(element.attrib.items()):
            if name == "style":
                element.set(name, _rewritten(value, plain))
            elif name in ("fill", "stroke", "color", "stop-color", "stroke-width", "filter"):
                del element.attrib[name]
                if (simpler := plain(name, value)) is not None:
                    element.set(name, simpler)
    return lost


def non_scaling_strokes(root: Element) -> list[tuple[Element, float]]:
    """Shapes whose stroke keeps its width on screen, each with that width for a zoom of 1.

    Of a style sheet, only rules for one tag, class or id are heeded.
    """
    rules: dict[str, dict[str, str]] = {}
    for sheet in root.iter("style"):
        for rule in (sheet.text or "").split("}"):
            selectors, _, body = rule.partition("{")
            for selector in selectors.split(","):
                rules.setdefault(selector.strip(), {}).update(_declared(body))

    def walk(element: Element, scale: float, width: float) -> Iterator[tuple[Element, float]]:
        classes = [f".{name}" for name in element.get("class", "").split()]
        style = dict(element.attrib)
        for selector in ("*", element.tag, *classes, f"#{element.get('id')}"):
            style |= rules.get(selector, {})
        style |= _declared(element.get("style", ""))
        scale *= _scale_of(element.get("transform", ""))
        width = pixels_in(style["stroke-width"]) if "stroke-width" in style else width
        if style.get("vector-effect") == "non-scaling-stroke" and scale > 0 and not len(element):
            yield element, width / scale
        for child in element:
            yield from walk(child, scale, width)

    return list(walk(root, 1, 1))


def _declared(css: str) -> dict[str, str]:
    return {name: value.strip() for name, value in _DECLARATION.findall(css)}


def _rewritten(css: str, plain: Callable[[str, str], str | None]) -> str:
    def rewrite(found: re.Match[str]) -> str:
        name = found[1].lower()
        value = plain(name, found[2])
        return "" if value is None else f"{name}:{value};"

    return _DECLARATION.sub(rewrite, css)


def _resolved(value: str, variables: dict[str, str]) -> str:
    def result(call: re.Match[str]) -> str:
        first = call[2].strip()
        return (
            first if call[1] == "light-dark" else variables.get(first, call[3] or call[0]).strip()
        )

    for _ in range(_MOST_NESTED_CALLS):
        if "(" not in value or len(value) > _LONGEST_VALUE:
            break
        value = _CALL.sub(result, value)
    return value


def _scale_of(transform: str) -> float:
    """How much a transform stretches lengths, on average."""
    area = 1.0
    for name, arguments in re.findall(r"(matrix|scale)\s*\(([^)]*)\)", transform):
        numbers = [float(number) for number in re.findall(NUMBER, arguments)]
        if name == "scale" and numbers:
            area *= numbers[0] * numbers[-1]
        elif len(numbers) == 6:
            area *= numbers[0] * numbers[3] - numbers[1] * numbers[2]
    return math.sqrt(abs(area))
