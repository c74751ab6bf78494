"""An animated GIF, written a frame at a time, so that its length costs no memory."""

import math
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import GifImagePlugin, Image, ImageChops

from viewfield.model.formats.files import atomic_write

_MAX_FRAMES = 600
# In hundredths of a second, which is what a GIF counts in.
_MIN_DELAY, _MAX_DELAY = 5, 20
_TRANSPARENT_INDEX = 255


class Pace(NamedTuple):
    """The scene's time at each frame, how long each frame shows, and the factor of speeding up."""

    times: list[float]
    milliseconds: int
    speed: int


def pace_for(duration: float) -> Pace:
    """Choose frames for `duration` seconds: true speed up to two minutes, then sped up to fit."""
    delay = min(max(math.ceil(100 * duration / _MAX_FRAMES), _MIN_DELAY), _MAX_DELAY)
    speed = max(math.ceil(100 * duration / (_MAX_FRAMES * delay)), 1)
    step = delay * speed / 100
    times = [number * step for number in range(math.ceil(duration / step - 1e-9))]
    return Pace([*times, duration], 10 * delay, speed)


def write_gif(frames: Iterable[Image.Image], milliseconds: int, path: Path) -> None:
    """Write frames as a looping GIF. Pillow's own `save` would hold them all in memory."""
    with atomic_write(path) as draft, draft.open("wb") as file:
        previous = None
        for frame in frames:
            if previous is None:
                file.writelines(GifImagePlugin.getheader(frame.quantize(), info={"loop": 0})[0])
            patch, corner = _changed_patch(previous, frame)
            file.writelines(
                GifImagePlugin.getdata(
                    patch,
                    corner,
                    duration=milliseconds,
                    disposal=1,
                    include_color_table=True,
                    **({"transparency": _TRANSPARENT_INDEX} if previous else {}),
                )
            )
            previous = frame
        file.write(b";")


def _changed_patch(
    previous: Image.Image | None, frame: Image.Image
) -> tuple[Image.Image, tuple[int, int]]:
    """The pixels that differ from the previous frame, and their top-left corner.

    Writing only these keeps the file small, and keeps still colours from flickering.
    """
    if previous is None:
        return frame.quantize(), (0, 0)
    difference = ImageChops.difference(previous, frame)
    box = difference.getbbox() or (0, 0, 1, 1)
    changed = np.asarray(difference.crop(box)).max(axis=2) > 0
    changed[0, 0] = True
    colours = Image.fromarray(np.asarray(frame.crop(box))[changed][None]).quantize(
        _TRANSPARENT_INDEX
    )
    indices = np.full(changed.shape, _TRANSPARENT_INDEX, np.uint8)
    indices[changed] = np.asarray(colours)[0]
    patch = Image.fromarray(indices)
    patch.putpalette(bytes(colours.getpalette() or ()).ljust(768, b"\0"))
    return patch, box[:2]
