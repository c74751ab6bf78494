"""An installer's logo, made small enough to keep in a scene."""

import io

from viewfield.model.errors import SceneError
from viewfield.model.images.picture import decoding, kind_of, on_paper, open_raster

MAX_MEGABYTES, MAX_MEGAPIXELS = 20, 40


# In pixels: enough for 6 cm of paper at 300 dots to the inch.
_LONGEST_SIDE = 800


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
