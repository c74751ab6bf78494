"""Compressing a report's pictures on a second thread, while the next ones are painted.

Qt's own encoders are several times slower than these, and keep every other thread waiting.
"""

import sys
import zlib
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from io import BytesIO

from PIL import Image
from PySide6.QtGui import QImage

Encode = Callable[[Image.Image], bytes]
# Painting waits while this many pictures are still to be compressed, which bounds the memory.
_MOST_WAITING = 16


def as_jpeg(picture: Image.Image) -> bytes:
    buffer = BytesIO()
    picture.save(buffer, "jpeg", quality=92, subsampling=0)
    return buffer.getvalue()


def as_png(picture: Image.Image) -> bytes:
    buffer = BytesIO()
    picture.save(buffer, "png", compress_level=3)
    return buffer.getvalue()


def as_deflated_rgb(picture: Image.Image) -> bytes:
    return zlib.compress(picture.tobytes())


class Encoder:
    """Use it in a `with` block, which ends its thread."""

    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(1)
        self._latest: deque[Future[bytes]] = deque()

    def __enter__(self) -> "Encoder":
        return self

    def __exit__(self, *_: object) -> None:
        self._thread.shutdown()

    def start(self, encode: Encode, image: QImage) -> Future[bytes]:
        """Compress an image in the format RGB32, which must not be painted on again."""
        if len(self._latest) == _MOST_WAITING:
            self._latest.popleft().result()
        self._latest.append(self._thread.submit(lambda: encode(_for_pillow(image))))
        return self._latest[-1]


def _for_pillow(image: QImage) -> Image.Image:
    order = "BGRX" if sys.byteorder == "little" else "XRGB"
    return Image.frombytes("RGB", (image.width(), image.height()), image.constBits(), "raw", order)
