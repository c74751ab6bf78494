"""Checking the arguments that a program passes to a study."""

from typing import Any

from viewfield.model.errors import SceneError
from viewfield.model.formats.typed import convert, to_plain_data


def check_argument(name: str, value: object, expected_type: Any) -> Any:
    """Return the value as `expected_type`, or raise a SceneError that names the argument."""
    try:
        return convert(to_plain_data(value), expected_type)
    except SceneError as error:
        raise error.inside(name) from None
