"""An underlay's picture: what its header says, and how its pixels are read."""

import io
import struct
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from viewfield.model.errors import SceneError
from viewfield.model.images.svg import looks_like_xml, svg_size

if TYPE_CHECKING:
    from PIL.Image import Image
    from PIL.ImageFile import ImageFile

MAX_PIXELS = 400_000_000

Kind = Literal["PNG", "JPEG", "TIFF", "WEBP", "BMP", "GIF", "PDF", "SVG"]
_SIGNATURES: dict[Kind, tuple[bytes, ...]] = {
    "PNG": (b"\x89PNG",),
    "JPEG": (b"\xff\xd8\xff",),
    "TIFF": (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"),
    "BMP": (b"BM",),
    "GIF": (b"GIF87a", b"GIF89a"),
}
# Pillow has no error of its own for bad data.
_DAMAGE = (OSError, SyntaxError, ValueError, EOFError, TypeError, LookupError, struct.error)


class Header(NamedTuple):
    kind: Kind
    width: float
    height: float


class Watched(io.BytesIO):
    """Reports the share read so far, which lets a decoder show progress and be cancelled."""

    def __init__(self, data: bytes, progress: Callable[[float], None]) -> None:
        super().__init__(data)
        self._size, self._progress = len(data), progress

    def read(self, size: int | None = -1, /) -> bytes:
        self._progress(min(self.tell() / self._size, 1))
        return super().read(size)


def kind_of(data: bytes) -> Kind | None:
    """By content, because a file's name may be wrong."""
    for kind, signatures in _SIGNATURES.items():
        if data.startswith(signatures):
            return kind
    if data.startswith(b"RIFF") and data[8:12] == b"WEBP":
        return "WEBP"
    if b"%PDF-" in data[:1024]:
        return "PDF"
    return "SVG" if looks_like_xml(data) else None


@lru_cache(maxsize=8)
def header_of(image: bytes) -> Header:
    """Raises SceneError unless an underlay may hold this. No pixel is decoded."""
    kind = kind_of(image)
    if kind == "SVG":
        return Header(kind, *svg_size(image))
    if kind != "PNG" and kind != "JPEG":
        raise SceneError("this is not a PNG, JPEG or SVG picture")
    with decoding():
        picture = open_raster(image)
    check_pixels(picture)
    return Header(kind, *picture.size)


def picture_fault(image: bytes) -> str | None:
    try:
        header_of(image)
    except SceneError as error:
        return str(error)
    return None


def check_pixels(picture: "Image") -> None:
    if picture.width * picture.height > MAX_PIXELS:
        raise SceneError(
            f"the picture is {picture.width:,} × {picture.height:,} pixels, "
            f"but the limit is {MAX_PIXELS // 10**6} megapixels"
        )


@contextmanager
def decoding() -> Iterator[None]:
    try:
        yield
    except SceneError:
        raise
    except MemoryError:
        raise SceneError("there is not enough memory for this picture") from None
    except _DAMAGE:
        raise SceneError("the picture is damaged or cut short") from None


def open_raster(data: bytes, progress: Callable[[float], None] | None = None) -> "ImageFile":
    """Reads only the header of a bitmap. Call `check_pixels` before loading it."""
    from PIL import Image, JpegImagePlugin, PngImagePlugin, TiffImagePlugin

    if Image.MAX_IMAGE_PIXELS is not None:
        Image.MAX_IMAGE_PIXELS = max(Image.MAX_IMAGE_PIXELS, MAX_PIXELS)
    file = Watched(data, progress) if progress else io.BytesIO(data)
    # Image.open would refuse a huge picture without saying its size.
    match kind_of(data):
        case "PNG":
            return PngImagePlugin.PngImageFile(file)
        case "JPEG":
            return JpegImagePlugin.JpegImageFile(file)
        case "WEBP" | "BMP" | "GIF" as kind:
            try:
                return Image.open(file, formats=[kind])
            except Image.DecompressionBombError:
                raise SceneError(f"the picture has over {MAX_PIXELS // 10**6} megapixels") from None
        case _:
            return TiffImagePlugin.TiffImageFile(file)


def on_paper(picture: "Image") -> "Image":
    """The picture laid on white, in eight bits of grey or of red, green and blue."""
    from PIL import Image

    if picture.mode.startswith("I;16"):
        return Image.fromarray((np.asarray(picture) >> 8).astype(np.uint8))
    if picture.has_transparency_data:
        paper, inked = Image.new("RGB", picture.size, "white"), picture.convert("RGBA")
        paper.paste(inked, mask=inked)
        return paper
    mode = "L" if picture.mode in ("1", "L") else "RGB"
    return picture if picture.mode == mode else picture.convert(mode)
