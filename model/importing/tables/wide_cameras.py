"""Telling fisheyes, panoramas and multi-head units apart by the words of a data sheet."""

import math
import re
from typing import Any

from viewfield.model.equipment.optics import HALF_TURN
from viewfield.model.spreadsheets.data_sheets import size_in

_FISHEYE = re.compile(r"fish[ -]?eye|hemispher")
_MULTI_HEAD = re.compile(r"multi[ -]?(?:head|sensor|directional|imager)")
# "4x5MP" or "5MP x 4".
_SENSORS = re.compile(r"(?<![\d.])([2-8])\s*[x×]\s*([\d.]+)\s*mp|([\d.]+)\s*mp\s*[x×]\s*([2-8])\b")
# "4x 90°".
_HEAD_ANGLE = re.compile(r"(?<![\d.])([2-8])\s*[x×]\s*([1-9]\d|1[0-7]\d)\s*(?:°|deg)")
_USUAL_HEADS = 4
# In degrees. Up to this, several sensors are stitched into one picture, and are not aimed alone.
_WIDEST_STITCHED = 200


def wide_camera_fields(kind: str, view: str, label: str, angle: float) -> dict[str, Any]:
    """The fields of a `CameraModel` that make it a fisheye, panorama or multi-head unit, if any.

    `kind`, `view` and `label` are a row's type, field of view and resolution as written, and `angle`
    is the horizontal angle read from it.
    """
    kind, view, label = (text[:200].lower() for text in (kind, view, label))
    words = f"{kind} {view} {label}"
    sensors, head_angle = _SENSORS.search(label), _HEAD_ANGLE.search(view)
    several = sensors or head_angle or _MULTI_HEAD.search(words)
    if several and (angle > _WIDEST_STITCHED or (angle < HALF_TURN and _MULTI_HEAD.search(kind))):
        return _multi_head_fields(sensors, head_angle, label, angle)
    if angle < HALF_TURN:
        return {}
    if _FISHEYE.search(words) or angle == 360:
        # "360°" is the way round the ceiling. Across the lens, that is a hemisphere.
        lens_angle = angle if angle < 360 else HALF_TURN
        return {"shape": "fisheye", "angle": lens_angle, "narrowest": None, "vertical_angle": None}
    return {"shape": "panorama", "narrowest": None}


def _multi_head_fields(
    sensors: re.Match[str] | None, head_angle: re.Match[str] | None, label: str, angle: float
) -> dict[str, Any]:
    """`angle` is that of the whole unit, or of one head if it is under 180°."""
    if sensors:
        heads = int(sensors[1] or sensors[4])
        size = size_in(f"{sensors[2] or sensors[3]} mp", 0)
    else:
        heads = int(head_angle[1]) if head_angle else _USUAL_HEADS
        size = size_in(f"{math.prod(size_in(label, 0)) / heads / 1e6:.1f} mp", 0)
    fields: dict[str, Any] = {"heads": heads, "resolution": size}
    if angle >= HALF_TURN:
        own = float(head_angle[2]) if head_angle else min(round(angle / heads, 1), 120)
        fields |= {"angle": own, "spread": angle, "narrowest": None, "vertical_angle": None}
    return fields
