"""Converting between plain data and scene values, with errors that a person can act on."""

import difflib
import math
import re
from typing import Any, TypeVar

import msgspec
from msgspec import inspect
from shapely.geometry.base import BaseGeometry

from viewfield.model.errors import SceneError
from viewfield.model.formats.json_text import Step, error_at, json_excerpt
from viewfield.model.scene.shape import outline_of

T = TypeVar("T")

_PLAIN_TERMS = {
    "`float`": "a number",
    "`int`": "a whole number",
    "`str`": "text",
    "`bool`": "true or false",
    "`bytes`": "base64 text",
    "`array`": "a list",
    "`object`": "an object",
    "`null`": "null",
    " >= ": " of at least ",
    " <= ": " of at most ",
    " > ": " above ",
    " < ": " below ",
    "length of at": "length at",
    "text of length at least 1": "text that is not empty",
    "1e-06": "0.000001",
}


def convert(data: Any, kind: type[T]) -> T:
    """Build a value of the type `kind` from dicts and lists. Raises SceneError if it cannot."""
    try:
        return msgspec.convert(data, kind)
    except msgspec.ValidationError as error:
        raise _explain(str(error), data, inspect.type_info(kind)) from None
    except UnicodeError:
        raise SceneError("a key or a name holds a broken Unicode character") from None


def to_plain_data(value: Any) -> Any:
    """A value as dicts and lists. It may hold NumPy's numbers and arrays, and Shapely outlines."""

    def from_library(other: Any) -> Any:
        if isinstance(other, BaseGeometry):
            return outline_of(other)
        if hasattr(other, "tolist"):
            return other.tolist()
        raise SceneError(f"a scene cannot hold a {type(other).__name__}")

    return msgspec.to_builtins(value, enc_hook=from_library, builtin_types=(bytes,))


def _explain(message: str, data: Any, kind: inspect.Type) -> SceneError:
    """Turn msgspec's message into a SceneError that names the object, the key and the cause."""
    located = re.fullmatch(r"(.*) - at (?:`key` in )?`\$((?:\.\w+|\[\d+\])*)`", message, re.DOTALL)
    # An unknown key at the top has no place after it, though the key itself may look like one.
    if located is None or (isinstance(data, dict) and _unknown_key(message) in data):
        return SceneError(_cause(message, data, kind))
    steps: list[Step] = []
    part = data
    for key, index in re.findall(r"\.(\w+)|\[(\d+)\]", located[2]):
        kind = _child_type(kind, part, key)
        steps.append(key or int(index))
        part = part[steps[-1]]
    return error_at(data, steps, _cause(located[1], part, kind))


def _unknown_key(message: str) -> str | None:
    unknown = re.fullmatch(r"Object contains unknown field `(.*)`", message, re.DOTALL)
    return unknown[1] if unknown else None


def _union_members(kind: inspect.Type) -> tuple[inspect.Type, ...]:
    return kind.types if isinstance(kind, inspect.UnionType) else (kind,)


def _candidate_structs(kind: inspect.Type, data: Any) -> list[inspect.StructType]:
    """The structs that the data may be meant as."""
    structs = [option for option in _union_members(kind) if isinstance(option, inspect.StructType)]
    return [
        struct
        for struct in structs
        if struct.tag_field and data.get(struct.tag_field) == struct.tag
    ] or structs


def _child_type(kind: inspect.Type, data: Any, key: str) -> inspect.Type:
    """The type expected under `key`, or that of a list's items if `key` is empty."""
    if not key:
        lists = (
            option.item_type
            for option in _union_members(kind)
            if isinstance(option, inspect.VarTupleType)
        )
        return next(lists, inspect.AnyType())
    structs = _candidate_structs(kind, data)
    if structs and key == structs[0].tag_field:
        return inspect.LiteralType(tuple(str(struct.tag) for struct in structs))
    fields = (
        field.type for struct in structs for field in struct.fields if field.encode_name == key
    )
    return next(fields, inspect.AnyType())


def _cause(message: str, data: Any, kind: inspect.Type) -> str:
    if (unknown := _unknown_key(message)) is not None:
        return f"unknown key {json_excerpt(unknown)}; {_known_keys(unknown, _candidate_structs(kind, data))}"
    if missing := re.fullmatch(r"Object missing required field `(.*)`", message):
        choices = _choices(_child_type(kind, data, missing[1]))
        return f'"{missing[1]}" is missing' + (f"; it is one of {choices}" if choices else "")
    if choices := _choices(kind):
        return f"{json_excerpt(data)} is not one of {choices}"
    if isinstance(data, float) and not math.isfinite(data):
        return f"{json_excerpt(data)} is not a usable number"
    if isinstance(data, float) and data.is_integer() and abs(data) >= 2**53:
        return f"{json_excerpt(data)} is out of range"
    expected = re.sub(r", got .*", "", message).replace(" | ", "` or `")
    expected = re.sub(r"\d+\.0\b", lambda number: f"{float(number[0]):,.0f}", expected)
    for term, words in _PLAIN_TERMS.items():
        expected = expected.replace(term, words)
    share = expected.endswith("at most 1") and data <= 100
    advice = f"; write {data:g}% as {data / 100:g}" if share else ""
    return f"{expected[0].lower()}{expected[1:]}, got {json_excerpt(data)}{advice}"


def _known_keys(unknown: str, structs: list[inspect.StructType]) -> str:
    known = [struct.tag_field for struct in structs if struct.tag_field]
    known += [field.encode_name for struct in structs for field in struct.fields]
    close = difflib.get_close_matches(unknown[:100].lower(), known, 1)
    return f'did you mean "{close[0]}"?' if close else f"the keys are {', '.join(known)}"


def _choices(kind: inspect.Type) -> str:
    literals = (
        option for option in _union_members(kind) if isinstance(option, inspect.LiteralType)
    )
    return ", ".join(str(value) for literal in literals for value in literal.values)
