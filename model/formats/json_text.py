"""JSON as people read and mistype it."""

import json
import re
from collections.abc import Container, Iterable
from typing import Any

import msgspec

from viewfield.model.errors import SceneError
from viewfield.model.scene import KINDS

# A key or an index on the way into nested data.
Step = str | int
_MAX_SHOWN = 40
_SINGULAR = {kind.plural: kind.kind for kind in KINDS}

# Advice by the text at the fault. The fault is marked with a zero character.
_COMMON_MISTAKES = (
    (r",\s*\0[]}]|\0,\s*[]}]", "a comma stands before the closing bracket"),
    (r"\d,\0\d", "decimals take a point, not a comma"),
    (r"\0(//|/\*|#)", "comments are not allowed"),
    (r"\0['“”„‘’]", 'text takes straight double quotes (")'),
    (r"\0(True|False|None|TRUE|FALSE|NULL)", "write true, false or null"),
    (r"\0```", "remove the ``` lines around it"),
    (r"\0\s*\Z", "it ends too soon; the file may be cut short"),
)


def parse_json(text: str) -> Any:
    """Like `json.loads`, but a repeated key is an error, and 200.0 is the whole number 200."""
    if not text.strip():
        raise SceneError("the file is empty")
    repeats: dict[int, tuple[str, dict[str, Any]]] = {}

    def as_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found = dict(pairs)
        if len(found) < len(pairs):
            key = next(
                given
                for (given, _), kept in zip(pairs, [*found, None], strict=False)
                if given != kept
            )
            # Holding the object keeps its id from being used again.
            repeats[id(found)] = key, found
        return found

    try:
        data = json.loads(
            text, object_pairs_hook=as_object, parse_float=_parse_float, parse_int=_parse_int
        )
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise SceneError(f"{place}: not valid JSON: {_explain_mistake(error)}") from None
    except RecursionError:
        raise SceneError("not valid JSON: it is nested too deeply") from None
    if repeats:
        steps, found = _path_to(data, repeats)
        raise error_at(data, steps, f"the key {json_excerpt(repeats[id(found)][0])} appears twice")
    return data


def _parse_float(digits: str) -> float:
    number = float(digits)
    return int(number) if number.is_integer() and abs(number) < 2**53 else number


def _parse_int(digits: str) -> float:
    # Python refuses to read a very long integer. As a float it fails later, where it has a place.
    return int(digits) if len(digits) < 20 else float(digits)


def _explain_mistake(error: json.JSONDecodeError) -> str:
    text, offset = error.doc, error.pos
    around = f"{text[max(offset - 200, 0) : offset]}\0{text[offset : offset + 200]}"
    for pattern, advice in _COMMON_MISTAKES:
        if re.search(pattern, around):
            return advice
    return error.msg[0].lower() + error.msg[1:].removesuffix(" at").removesuffix(" starting")


def _path_to(data: Any, ids: Container[int]) -> tuple[tuple[Step, ...], Any]:
    """The keys and indices that lead to an object with one of these `id()`s, and that object."""
    stack: list[tuple[tuple[Step, ...], Any]] = [((), data)]
    while True:
        steps, value = stack.pop()
        if id(value) in ids:
            return steps, value
        parts = value.items() if isinstance(value, dict) else enumerate(value)
        stack += [((*steps, step), part) for step, part in parts if isinstance(part, dict | list)][
            ::-1
        ]


def error_at(data: Any, steps: Iterable[Step], cause: str) -> SceneError:
    """An error about a part of the data, which it names by the ids of the objects on the way."""
    owners, keys = [], ""
    for step in steps:
        data = data[step]
        keys += f".{step}" if isinstance(step, str) else f"[{step}]"
        id_ = data.get("id") if isinstance(step, int) and isinstance(data, dict) else None
        if id_ and isinstance(id_, str):
            plural = keys[1:].split("[")[0]
            owners.append(f'{_SINGULAR.get(plural, plural.removesuffix("s"))} "{id_}"')
            keys = ""
    return SceneError(cause, where=tuple(owners), key=keys.lstrip("."))


def json_excerpt(value: Any) -> str:
    """A value as JSON, cut short to fit in an error message."""
    text = ""
    for part in json.JSONEncoder(ensure_ascii=False, default=str).iterencode(value):
        text += part
        if len(text) > _MAX_SHOWN:
            return text[: _MAX_SHOWN - 1] + "…"
    return text


def one_object_a_line(document: dict[str, Any]) -> str:
    """Write JSON with each object of a list on one line, so that files diff well."""

    def text(value: Any) -> str:
        return json.dumps(value, ensure_ascii=False, allow_nan=False, default=msgspec.to_builtins)

    def entry(value: Any) -> str:
        if isinstance(value, list | tuple) and value:
            return "[\n    " + ",\n    ".join(map(text, value)) + "\n  ]"
        return text(value)

    entries = (f"  {text(key)}: {entry(value)}" for key, value in document.items())
    return "{\n" + ",\n".join(entries) + "\n}\n"


def listed(values: list[Any], most: int = 12) -> str:
    """Values from a file as a message lists them: quoted, and cut short if they are many."""
    more = f" and {len(values) - most:,} more" if len(values) > most else ""
    return ", ".join(map(json_excerpt, values[:most])) + more
