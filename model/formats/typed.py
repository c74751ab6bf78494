"""Turning plain data into scene values, with complaints that a person can act on."""

import difflib
import json
import re
from typing import Any, TypeVar

import msgspec
from msgspec import inspect

from viewfield.model.errors import SceneError

T = TypeVar("T")

_WORDS = {
    "`float`": "a number",
    "`int`": "a whole number",
    "`str`": "text",
    "`bool`": "true or false",
    "`array`": "a list",
    "`object`": "an object",
    "`null`": "null",
    " >= ": " of at least ",
    " <= ": " of at most ",
    " > ": " above ",
    " < ": " below ",
    "length of at": "length at",
}


def convert(data: Any, kind: type[T]) -> T:
    try:
        return msgspec.convert(data, kind)
    except msgspec.ValidationError as error:
        raise SceneError(_explain(str(error), data, inspect.type_info(kind))) from None
    except UnicodeError:
        raise SceneError("a key or a name holds a broken Unicode character") from None


def plain(value: Any) -> Any:
    """A value as dicts and lists. NumPy's numbers and arrays are welcome in it."""

    def from_numpy(other: Any) -> Any:
        if hasattr(other, "tolist"):
            return other.tolist()
        raise SceneError(f"a scene cannot hold a {type(other).__name__}")

    return msgspec.to_builtins(value, enc_hook=from_numpy)


def _explain(message: str, data: Any, kind: inspect.Type) -> str:
    cause, _, path = message.partition(" - at `$")
    owners, keys = [], ""
    for key, index in re.findall(r"\.(\w+)|\[(\d+)\]", path):
        kind = _step(kind, data, key)
        data = data[key or int(index)]
        keys += f".{key}" if key else f"[{index}]"
        if index and isinstance(data, dict) and isinstance(data.get("id"), str):
            owners.append(f'{keys[1:].split("[")[0].removesuffix("s")} "{data["id"]}"')
            keys = ""
    return ": ".join(filter(None, [*owners, keys.lstrip("."), _cause(cause, data, kind)]))


def _options(kind: inspect.Type) -> tuple[inspect.Type, ...]:
    return kind.types if isinstance(kind, inspect.UnionType) else (kind,)


def _structs(kind: inspect.Type, data: Any) -> list[inspect.StructType]:
    """The structs that the data may be meant as."""
    structs = [option for option in _options(kind) if isinstance(option, inspect.StructType)]
    return [s for s in structs if s.tag_field and data.get(s.tag_field) == s.tag] or structs


def _step(kind: inspect.Type, data: Any, key: str) -> inspect.Type:
    if not key:
        lists = (o.item_type for o in _options(kind) if isinstance(o, inspect.VarTupleType))
        return next(lists, inspect.AnyType())
    structs = _structs(kind, data)
    if structs and key == structs[0].tag_field:
        return inspect.LiteralType(tuple(str(struct.tag) for struct in structs))
    fields = (f.type for struct in structs for f in struct.fields if f.encode_name == key)
    return next(fields, inspect.AnyType())


def _cause(message: str, data: Any, kind: inspect.Type) -> str:
    if unknown := re.fullmatch(r"Object contains unknown field `(.*)`", message, re.DOTALL):
        known = [f.encode_name for struct in _structs(kind, data) for f in struct.fields]
        close = difflib.get_close_matches(unknown[1].lower(), [*known, "shape"], 1)
        advice = f'did you mean "{close[0]}"?' if close else f"the keys are {', '.join(known)}"
        return f'unknown key "{unknown[1]}"; {advice}'
    if missing := re.fullmatch(r"Object missing required field `(.*)`", message):
        close = difflib.get_close_matches(missing[1], list(map(str, data)), 1)
        return f'"{missing[1]}" is missing' + (f'; is "{close[0]}" meant?' if close else "")
    shown = json.dumps(data, ensure_ascii=False, default=str)
    shown = shown if len(shown) <= 40 else shown[:39] + "…"
    for option in _options(kind):
        if isinstance(option, inspect.LiteralType):
            return f"{shown} is not one of {', '.join(map(str, option.values))}"
    expected = re.sub(r", got .*", "", message).replace(" | ", "` or `")
    expected = re.sub(r"\d+\.0\b", lambda number: f"{float(number[0]):,.0f}", expected)
    for term, words in _WORDS.items():
        expected = expected.replace(term, words)
    return f"{expected[0].lower()}{expected[1:]}, got {shown}"
