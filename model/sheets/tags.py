"""Finding room on a sheet for the tags of cameras and switches."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from viewfield.model.errors import SceneError
from viewfield.model.sheets.paper import Rect

# In dots: the room that a symbol needs about its point, and the least gap between two tags.
SYMBOL_RADIUS, _GAP = 14, 2
# Directions to try, as turns from the preferred one, nearest first.
_TURNS = np.exp(1j * np.radians(sorted(range(-165, 181, 15), key=abs)))
_STEP = 9


class Tag(NamedTuple):
    """A label for the symbol at `anchor`, which is best put towards the unit vector `side`.

    Both are x + yj in the sheet's dots, with y downwards.
    """

    text: str
    anchor: complex
    side: complex
    width: float
    height: float


def place_tags(tags: Sequence[Tag], room: Rect, taken: Sequence[Rect] = ()) -> list[Rect]:
    """Put each tag within `room`, as near to its anchor as it can be.

    No tag touches another, a symbol or a `taken` rectangle. Raises SceneError if one has no room.
    """
    symbols = [Rect(tag.anchor.real, tag.anchor.imag, 0, 0).inset(-SYMBOL_RADIUS) for tag in tags]
    used = np.array([_sides(rect) for rect in (*taken, *symbols)])
    placed = []
    for tag in tags:
        placed.append(_nearest_free(tag, room, used))
        used = np.vstack([used, _sides(placed[-1])])
    return placed


def _sides(rect: Rect) -> tuple[float, float, float, float]:
    return rect.left, rect.top, rect.right, rect.bottom


def _nearest_free(tag: Tag, room: Rect, used: np.ndarray) -> Rect:
    """`used` has a row of left, top, right and bottom for each rectangle to keep clear of."""
    ways = tag.side * _TURNS
    for distance in range(SYMBOL_RADIUS + 8, round(max(room.width, room.height)), _STEP):
        x = tag.anchor.real + ways.real * (distance + tag.width / 2) - tag.width / 2
        y = tag.anchor.imag + ways.imag * (distance + tag.height / 2) - tag.height / 2
        right, bottom = x + tag.width, y + tag.height
        inside = (x >= room.left) & (right <= room.right)
        inside &= (y >= room.top) & (bottom <= room.bottom)
        across = (x[:, None] < used[:, 2] + _GAP) & (right[:, None] > used[:, 0] - _GAP)
        down = (y[:, None] < used[:, 3] + _GAP) & (bottom[:, None] > used[:, 1] - _GAP)
        if (free := inside & ~(across & down).any(axis=1)).any():
            return Rect(float(x[free.argmax()]), float(y[free.argmax()]), tag.width, tag.height)
    raise SceneError("the cameras' numbers do not fit on the sheet: choose larger paper")
