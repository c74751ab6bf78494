"""An animated GIF, written a frame at a time, so that its length costs no memory."""

import math
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import GifImagePlugin, Image, ImageChops

from viewfield.model.formats.files import replacing

_MOST_FRAMES = 600
# In hundredths of a second, which is what a GIF counts in.
_QUICKEST, _SLOWEST = 5, 20
_UNCHANGED = 255


class Pace(NamedTuple):
    """The scene's time at each frame, how long each shows, and how many times too fast that is."""

    times: list[float]
    milliseconds: int
    speed: int


def pace_for(duration: float) -> Pace:
    """True speed up to two minutes. Anything longer is sped up to fit them."""
    delay = min(max(math.ceil(100 * duration / _MOST_FRAMES), _QUICKEST), _SLOWEST)
    speed = max(math.ceil(100 * duration / (_MOST_FRAMES * delay)), 1)
    step = delay * speed / 100
    times = [number * step for number in range(math.ceil(duration / step - 1e-9))]
    return Pace([*times, duration], 10 * delay, speed)


def write_gif(frames: Iterable[Image.Image], milliseconds: int, path: Path) -> None:
    """Pillow's own `save` would hold every frame until the last."""
    with replacing(path) as draft, draft.open("wb") as file:
        before = None
        for frame in frames:
            if before is None:
                file.writelines(GifImagePlugin.getheader(frame.quantize(), info={"loop": 0})[0])
            patch, corner = _changes(before, frame)
            file.writelines(
                GifImagePlugin.getdata(
                    patch,
                    corner,
                    duration=milliseconds,
                    disposal=1,
                    include_color_table=True,
                    **({"transparency": _UNCHANGED} if before else {}),
                )
            )
            before = frame
        file.write(b";")


def _changes(before: Image.Image | None, frame: Image.Image) -> tuple[Image.Image, tuple[int, int]]:
    """Only the pixels that differ, which keeps the file small and still colours from flickering."""
    if before is None:
        return frame.quantize(), (0, 0)
    difference = ImageChops.difference(before, frame)
    box = difference.getbbox() or (0, 0, 1, 1)
    changed = np.asarray(difference.crop(box)).max(axis=2) > 0
    changed[0, 0] = True
    colours = Image.fromarray(np.asarray(frame.crop(box))[changed][None]).quantize(_UNCHANGED)
    indices = np.full(changed.shape, _UNCHANGED, np.uint8)
    indices[changed] = np.asarray(colours)[0]
    patch = Image.fromarray(indices)
    patch.putpalette(bytes(colours.getpalette() or ()).ljust(768, b"\0"))
    return patch, box[:2]
