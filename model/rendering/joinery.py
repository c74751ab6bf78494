"""The frames, panels and handles that make doors and windows look like what they are."""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

import numpy as np

from viewfield.model.building.opening_symbols import swing_of
from viewfield.model.rendering.mesh import Mesh, box, joined
from viewfield.model.scene import Opening

_FRAME, _WOOD, _PANEL, _METAL, _SHUTTER = 0x66707E, 0xC99A66, 0xB0804F, 0xE4E7EB, 0xB9C0CA
_FROSTED, _GROOVE = 0xC4DCE8, 0x98A1AE
# In metres.
_BAR, _WIDEST_PANE, _SLAT = 0.06, 1.5, 0.45
_MOST_DIVISIONS = 24


@lru_cache(maxsize=4096)
def joinery_of(opening: Opening, is_open: bool) -> Mesh:
    """An opening's frame, with its leaf unless it `is_open`, lit and in its place. It has no glass."""
    top = opening.top if opening.height is None else min(opening.top, opening.height)
    own = _joinery(*opening.outline.size, opening.sill, top, swing_of(opening), is_open)
    return own.placed(opening.point, opening.shape.turn).lit()


@lru_cache(maxsize=1024)
def _joinery(
    width: float, depth: float, sill: float, top: float, swing: str, is_open: bool
) -> Mesh:
    if min(width, top - sill) <= 3 * _BAR:
        return joined([])
    half, through = width / 2, (-depth / 2 - 0.05, depth / 2 + 0.05)
    along = _divided(-half, half, _WIDEST_PANE)
    parts = [
        box(along, through, (top - _BAR, top + 0.005), _FRAME),
        box((-half - 0.005, _BAR - half), through, (sill, top - _BAR), _FRAME),
        box((half - _BAR, half + 0.005), through, (sill, top - _BAR), _FRAME),
    ]
    if sill > 0:
        ledge = through[0] - 0.03, through[1] + 0.03
        parts.append(box(along, ledge, (sill - 0.01, sill + _BAR), _FRAME))
        parts += [
            box((x - 0.02, x + 0.02), (-0.04, 0.04), (sill, top), _FRAME) for x in along[1:-1]
        ]
        if not is_open:
            parts.append(box(along, (-0.02, 0.02), (sill, top), _FROSTED))
    elif not is_open and swing == "none":
        parts.append(box(along, (-0.015, 0.015), (0, top), _GROOVE))
        slats = pairwise(_divided(0, top - _BAR, _SLAT))
        parts += [box(along, (-0.03, 0.03), (low + 0.03, high), _SHUTTER) for low, high in slats]
    elif not is_open:
        inner = half - _BAR
        parts.append(box(along, (-0.012, 0.012), (0, top), _FRAME))
        if swing == "double":
            parts += [*_leaf(-inner, -0.008, top), *_leaf(inner, 0.008, top)]
        else:
            parts += _leaf(inner, -inner, top) if swing == "right" else _leaf(-inner, inner, top)
    return joined(parts)


def _divided(start: float, end: float, longest: float) -> list[float]:
    count = min(math.ceil((end - start) / longest), _MOST_DIVISIONS)
    return [float(value) for value in np.linspace(start, end, count + 1)]


def _leaf(hinge: float, latch: float, top: float) -> Iterator[Mesh]:
    """A panelled leaf between two values of x, with a handle on each face."""

    def across(*shares: float) -> list[float]:
        return [hinge + share * (latch - hinge) for share in shares]

    yield box(across(0, 1), (-0.025, 0.025), (0, top - _BAR), _WOOD)
    for low, high in ((0.09, 0.4), (0.54, 0.89)):
        yield box(across(0.18, 0.82), (-0.034, 0.034), (low * top, high * top), _PANEL)
    yield box(across(0.76, 0.93), (-0.07, 0.07), (0.465 * top, 0.48 * top), _METAL)
