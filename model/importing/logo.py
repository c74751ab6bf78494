"""An installer's logo: read from a file, and made small enough to keep in a scene."""

import io
from pathlib import Path

from viewfield.model.errors import SceneError
from viewfield.model.formats.files import errors_in_file, read_bytes
from viewfield.model.scene.picture import decoding, kind_of, on_paper, open_raster

MAX_MEGABYTES, MAX_MEGAPIXELS = 20, 40
# In pixels: enough for 6 cm of paper at 300 dots to the inch.
_LONGEST_SIDE = 800


def read_logo(path: Path) -> bytes:
    """Read a picture file and give it as `prepare_logo` does. A SceneError names the file."""
    with errors_in_file(path):
        if (size := path.stat().st_size) > MAX_MEGABYTES * 10**6:
            raise SceneError(
                f"the file is {size / 10**6:,.1f} MB, but a logo may be at most {MAX_MEGABYTES} MB"
            )
        return prepare_logo(read_bytes(path))


def prepare_logo(data: bytes) -> bytes:
    """Turn a PNG or JPEG into a small, upright PNG on white, or raise SceneError."""
    from PIL import ImageOps

    if kind_of(data) not in ("PNG", "JPEG"):
        raise SceneError("a logo must be a PNG or JPEG picture")
    with decoding():
        original = open_raster(data)
        if original.width * original.height > MAX_MEGAPIXELS * 10**6:
            raise SceneError(
                f"the picture is {original.width:,} × {original.height:,} pixels, "
                f"but a logo may be at most {MAX_MEGAPIXELS} megapixels"
            )
        picture = on_paper(ImageOps.exif_transpose(original))
        picture.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
        picture.save(file := io.BytesIO(), "PNG")
    return file.getvalue()
