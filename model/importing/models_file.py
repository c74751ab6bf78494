"""The user's own camera models, as a JSON list."""

from collections.abc import Iterable
from pathlib import Path

import msgspec

from viewfield.model.equipment.camera_models import CameraModel
from viewfield.model.errors import SceneError
from viewfield.model.formats.files import atomic_write, decode, errors_in_file, read_bytes
from viewfield.model.formats.json_text import parse_json
from viewfield.model.formats.typed import convert, to_plain_data


def load_models(path: Path) -> tuple[CameraModel, ...]:
    with errors_in_file(path):
        if not path.exists():
            return ()
        return convert(parse_json(decode(read_bytes(path))), tuple[CameraModel, ...])


def save_model(path: Path, model: CameraModel) -> None:
    """Save a model in place of any with its name. A file that cannot be read is left alone."""
    _write(path, [*_models_except(path, model.name), convert(to_plain_data(model), CameraModel)])


def delete_model(path: Path, name: str) -> None:
    _write(path, _models_except(path, name))


def _models_except(path: Path, name: str) -> list[CameraModel]:
    return [model for model in load_models(path) if model.name != name]


def _write(path: Path, models: Iterable[CameraModel]) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise SceneError(f"{path}: cannot be written: {error.strerror}") from None
    with atomic_write(path) as draft:
        draft.write_bytes(msgspec.json.format(msgspec.json.encode(models)) + b"\n")
