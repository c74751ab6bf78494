"""The user's own camera models, as a JSON list."""

from collections.abc import Iterable
from pathlib import Path

import msgspec

from viewfield.model.editing.models import CameraModel
from viewfield.model.errors import SceneError
from viewfield.model.formats.files import decode, naming, read_bytes, replacing
from viewfield.model.formats.json_text import parse_json
from viewfield.model.formats.typed import convert, plain


def load_models(path: Path) -> tuple[CameraModel, ...]:
    with naming(path):
        if not path.exists():
            return ()
        return convert(parse_json(decode(read_bytes(path))), tuple[CameraModel, ...])


def save_model(path: Path, model: CameraModel) -> None:
    """Save a model in place of any with its name. A file that cannot be read is left alone."""
    _write(path, [*_models_except(path, model.name), convert(plain(model), CameraModel)])


def delete_model(path: Path, name: str) -> None:
    _write(path, _models_except(path, name))


def _models_except(path: Path, name: str) -> list[CameraModel]:
    return [model for model in load_models(path) if model.name != name]


def _write(path: Path, models: Iterable[CameraModel]) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise SceneError(f"{path}: cannot be written: {error.strerror}") from None
    with replacing(path) as draft:
        draft.write_bytes(msgspec.json.format(msgspec.json.encode(models)) + b"\n")
