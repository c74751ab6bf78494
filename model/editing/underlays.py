"""Giving an underlay its true size."""

from msgspec.structs import replace

from viewfield.model.errors import SceneError
from viewfield.model.geometry import as_pair
from viewfield.model.scene import Rectangle, Underlay


def calibrated(underlay: Underlay, start: complex, end: complex, length: float) -> Underlay:
    """Scale an underlay about `start`, so that `start` and `end` lie `length` metres apart."""
    if length <= 0 or start == end:
        raise SceneError("the length must be above 0")
    scale = length / abs(end - start)
    size = as_pair(complex(*underlay.outline.size) * scale)
    position = as_pair(start + (underlay.point - start) * scale)
    return replace(underlay, outline=Rectangle(size), position=position)


def with_width(underlay: Underlay, width: float) -> Underlay:
    return calibrated(underlay, underlay.point, underlay.point + underlay.outline.size[0], width)
