"""JSON as people read and mistype it."""

import json
from typing import Any

from viewfield.model.errors import SceneError


def parse_json(text: str) -> Any:
    if not text.strip():
        raise SceneError("the file is empty")
    try:
        return json.loads(text, object_pairs_hook=_unique)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise SceneError(f"{place}: not valid JSON: {error.msg.removesuffix(' at')}") from None
    except SceneError:
        raise
    except RecursionError:
        raise SceneError("not valid JSON: it is nested too deeply") from None
    except ValueError:
        raise SceneError("not valid JSON: a number has too many digits") from None


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        seen: set[str] = set()
        for key, _ in pairs:
            if key in seen:
                owner = f'object "{found["id"]}": ' if "id" in found else ""
                raise SceneError(f'{owner}the key "{key}" appears twice')
            seen.add(key)
    return found


def one_object_a_line(document: dict[str, Any]) -> str:
    """JSON that is short, and in which a change to one object is a change to one line."""

    def text(value: Any) -> str:
        return json.dumps(value, ensure_ascii=False, allow_nan=False)

    def entry(value: Any) -> str:
        if isinstance(value, list | tuple) and value:
            return "[\n    " + ",\n    ".join(map(text, value)) + "\n  ]"
        return text(value)

    entries = (f"  {text(key)}: {entry(value)}" for key, value in document.items())
    return "{\n" + ",\n".join(entries) + "\n}\n"
