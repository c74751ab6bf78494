"""The scene file."""

import os
from pathlib import Path
from typing import Any

import msgspec

from viewfield.model.errors import SceneError
from viewfield.model.formats.files import (
    atomic_write,
    check_size,
    decode,
    errors_in_file,
    read_bytes,
)
from viewfield.model.formats.json_text import json_excerpt, one_object_a_line, parse_json
from viewfield.model.formats.typed import convert, to_plain_data
from viewfield.model.scene import Scene
from viewfield.model.scene.rules import check_scene

FORMAT = "viewfield-scene"
VERSION = 2


def load(path: str | os.PathLike[str]) -> Scene:
    """Read a scene file. Raises SceneError, naming the file, the object and the cause.

    Examples
    --------
    >>> from viewfield.model import load, load_sample, save
    >>> save(load_sample("house"), "house.json")
    >>> load("house.json") == load_sample("house")
    True
    """
    with errors_in_file(Path(path)):
        return loads(decode(read_bytes(Path(path))))


def save(scene: Scene, path: str | os.PathLike[str]) -> None:
    """Write a scene file. If that fails it raises SceneError, and any old file is still whole.

    Examples
    --------
    >>> from viewfield.model import Scene, load, save
    >>> save(Scene(name="Yard"), "yard.json")
    >>> load("yard.json").name
    'Yard'
    """
    with errors_in_file(Path(path)):
        data = dumps(validated(scene)).encode("utf-8", "backslashreplace")
        check_size(len(data))
    with atomic_write(Path(path)) as draft:
        draft.write_bytes(data)


def loads(text: str) -> Scene:
    """Read a scene from the text of a scene file. Raises SceneError if it is not valid."""
    document = parse_json(text)
    if not isinstance(document, dict) or document.pop("format", None) != FORMAT:
        raise SceneError(f'format: this is not a Viewfield scene: it lacks "format": "{FORMAT}"')
    if "version" not in document:
        raise SceneError(f'"version" is missing; add "version": {VERSION}')
    version = document.pop("version")
    if type(version) is not int or version < 1:
        raise SceneError(
            f"version: expected a whole number such as {VERSION}, got {json_excerpt(version)}"
        )
    if version > VERSION:
        raise SceneError(
            f"version: the file is too new: it has version {version}, "
            f"and this Viewfield reads up to {VERSION}. Update Viewfield to open it"
        )
    # Editors of JSON add this key to find the schema.
    document.pop("$schema", None)
    return _scene_of(document)


def dumps(scene: Scene) -> str:
    return one_object_a_line({"format": FORMAT, "version": VERSION, **to_plain_data(scene)})


def validated(scene: Scene) -> Scene:
    """Check a scene, and return it as a file would give it back, with tuples for lists."""
    if not isinstance(scene, Scene):
        raise SceneError(f"expected a Scene, got a {type(scene).__name__}; load() reads a file")
    return _scene_of(to_plain_data(scene))


def _scene_of(data: Any) -> Scene:
    scene = convert(data, Scene)
    check_scene(scene)
    return scene


def schema() -> dict[str, Any]:
    """The JSON Schema that is published as `resources/scene.schema.json`."""
    definitions = msgspec.json.schema(Scene)["$defs"]
    root = definitions.pop("Scene")
    envelope = {
        "$schema": {"type": "string"},
        "format": {"const": FORMAT},
        "version": {"type": "integer", "minimum": 1, "maximum": VERSION},
    }
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **root,
        "title": "Viewfield scene",
        "properties": envelope | root["properties"],
        "required": ["format", "version"],
        "$defs": definitions,
    }
