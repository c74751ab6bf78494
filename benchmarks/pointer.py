"""A pointer that is moved from another process, and timed by the X server's reports of damage."""

import select
import time
from collections.abc import Iterator
from functools import cache
from typing import Any

from Xlib import X
from Xlib.display import Display
from Xlib.ext import damage, xtest

HOVER, LEFT, MIDDLE = range(3)
# In pixels. The server reports its own drawing of the cursor too, which is no wider than this.
_CURSOR_WIDTH = 64
# In seconds: how long the screen must be still before a move, and before and after a press.
_STILL_FOR_MOVE, _STILL_FOR_BUTTON = 0.008, 0.12
_TIMEOUT_SECONDS = 2


@cache
def _server() -> Display:
    server = Display()
    server.damage_query_version()
    server.screen().root.damage_create(damage.DamageReportRawRectangles)
    return server


def _painted(seconds: float) -> Iterator[Any]:
    """The rectangles that are painted, until none has been for this long."""
    server = _server()
    while server.pending_events() or select.select([server], [], [], seconds)[0]:
        if server.pending_events() and (area := getattr(server.next_event(), "area", None)):
            yield area


def _send(kind: int, button: int = 0, x: int = 0, y: int = 0) -> None:
    xtest.fake_input(_server(), kind, button, x=x, y=y)
    _server().flush()


def _wait_until_still(seconds: float) -> None:
    end = time.perf_counter() + _TIMEOUT_SECONDS
    for _ in _painted(seconds):
        if time.perf_counter() > end:
            return


def _answer(x: int, y: int) -> float:
    """Move the pointer, and return the milliseconds until the pixel under it is painted."""
    start = time.perf_counter()
    _send(X.MotionNotify, x=x, y=y)
    for area in _painted(_TIMEOUT_SECONDS):
        is_under = 0 <= x - area.x < area.width and 0 <= y - area.y < area.height
        if is_under and area.width > _CURSOR_WIDTH:
            return (time.perf_counter() - start) * 1000
    raise RuntimeError(f"a move to ({x}, {y}) painted nothing there")


def trace(spots: list[tuple[int, int]], button: int) -> list[float]:
    """Press at the first pixel and move through the rest. Return the milliseconds of each move."""
    _send(X.MotionNotify, 0, *spots[0])
    _wait_until_still(_STILL_FOR_BUTTON)
    if button:
        _send(X.ButtonPress, button)
        _wait_until_still(_STILL_FOR_BUTTON)
    times = []
    for spot in spots[1:]:
        times.append(_answer(*spot))
        _wait_until_still(_STILL_FOR_MOVE)
    if button:
        _send(X.ButtonRelease, button)
        _wait_until_still(_STILL_FOR_BUTTON)
    return times
