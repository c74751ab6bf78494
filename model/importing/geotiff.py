"""The pages of a TIFF, and the ground that a GeoTIFF shows."""

import io
import math
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from viewfield.model.formats.projection import to_local
from viewfield.model.geometry import Points
from viewfield.model.images.picture import decoding

if TYPE_CHECKING:
    from PIL.TiffImagePlugin import ImageFileDirectory_v2 as Tags
    from pyproj import CRS

_SUBFILE_TYPE, _WIDTH, _HEIGHT = 254, 256, 257
_OVERVIEW_OR_MASK = 0b101
_PIXEL_SCALE, _TIE_POINTS, _TRANSFORMATION, _GEO_KEYS = 33550, 33922, 34264, 34735
_MODEL_TYPE, _RASTER_TYPE, _GEOGRAPHIC_CRS, _PROJECTED_CRS, _UNIT = 1024, 1025, 2048, 3072, 3076
_GEOGRAPHIC, _PIXEL_IS_POINT, _USER_DEFINED, _WGS_84 = 2, 2, 32767, 4326
_METRES_BY_UNIT_CODE = {9001: 1.0, 9002: 0.3048, 9003: 1200 / 3937}
# Survey grids such as UTM are true to this share, and their users expect the grid's round figures.
_GRID_ERROR = 0.001


class Ground(NamedTuple):
    """The ground that a picture shows. `size` is width + height × j, in metres.

    `sides` are the middles of the left, right, bottom and top sides as longitude + latitude × j, or
    None if the file's coordinate system is not known.
    """

    size: complex
    sides: Points | None = None


def tiff_pages(data: bytes) -> dict[int, "Tags"]:
    """The tags of each page, by frame number. Masks and smaller copies are frames but not pages."""
    from PIL.TiffImagePlugin import ImageFileDirectory_v2 as Tags

    file, frames = io.BytesIO(data), dict[int | None, Tags]()
    with decoding():
        header = data[: 16 if b"+" in data[2:4] else 8]
        offset = Tags(header).next
        while offset and offset not in frames:
            tags = frames[offset] = Tags(header)
            file.seek(min(offset, len(data)))
            tags.load(file)
            offset = tags.next
        return {
            frame: tags
            for frame, tags in enumerate(frames.values())
            if frame == 0 or not tags.get(_SUBFILE_TYPE, 0) & _OVERVIEW_OR_MASK
        }


def ground_of(tags: "Tags") -> Ground | None:
    """The ground that a page shows, or None unless its tags give it a true size."""
    from pyproj.exceptions import ProjError

    try:
        with np.errstate(all="ignore"):
            ground = _read_ground(tags)
    except (LookupError, TypeError, ValueError, ProjError):
        return None
    has_size = all(0 < side < math.inf for side in (ground.size.real, ground.size.imag))
    return ground if has_size else None


def _read_ground(tags: "Tags") -> Ground:
    from pyproj import CRS

    entries = np.reshape(tags[_GEO_KEYS], (-1, 4))[1:].tolist()
    keys = {key: value for key, stored_in, _, value in entries if not stored_in}
    sides = _sides_on_map(tags, keys)
    geographic = keys.get(_MODEL_TYPE) == _GEOGRAPHIC
    code = keys.get(_GEOGRAPHIC_CRS if geographic else _PROJECTED_CRS, _USER_DEFINED)
    if code == _USER_DEFINED and not geographic:
        return Ground(_size(sides) * _METRES_BY_UNIT_CODE[keys[_UNIT]])
    crs = CRS.from_epsg(_WGS_84 if code == _USER_DEFINED else code)
    unit = crs.axis_info[0].unit_conversion_factor
    if not geographic:
        sides = sides * _METRES_BY_UNIT_CODE.get(keys.get(_UNIT, 0), unit) / unit
    return ground_in_system(sides, crs)


def ground_in_system(sides: Points, crs: "CRS") -> Ground:
    """The ground between the middles of a picture's sides, given in this coordinate system."""
    from pyproj import Transformer

    unit = crs.axis_info[0].unit_conversion_factor
    to_degrees = Transformer.from_crs(crs, _WGS_84, always_xy=True)
    lon, lat = to_degrees.transform(sides.real.tolist(), sides.imag.tolist(), errcheck=True)
    lon_lat = np.array(lon) + 1j * np.array(lat)
    size, on_grid = _size(to_local(lon_lat, (lon[2], lat[0]))), _size(sides) * unit
    return Ground(on_grid if abs(on_grid - size) < _GRID_ERROR * abs(size) else size, lon_lat)


def _sides_on_map(tags: "Tags", keys: dict[int, Any]) -> Points:
    """The middles of the left, right, bottom and top sides, in the file's own coordinates."""
    if _TRANSFORMATION in tags:
        matrix = np.reshape(tags[_TRANSFORMATION], (4, 4))
        across, down, _, corner = matrix[0] + 1j * matrix[1]
    else:
        column, row, _, x, y = tags[_TIE_POINTS][:5]
        across, down = tags[_PIXEL_SCALE][0], -1j * tags[_PIXEL_SCALE][1]
        corner = complex(x, y) - column * across - row * down
    if keys.get(_RASTER_TYPE) == _PIXEL_IS_POINT:
        corner -= (across + down) / 2
    columns, rows = np.array([[0, 1, 0.5, 0.5], [0.5, 0.5, 1, 0]])
    return corner + columns * tags[_WIDTH] * across + rows * tags[_HEIGHT] * down


def _size(sides: Points) -> complex:
    left, right, bottom, top = sides
    return complex(abs(right - left), abs(top - bottom))
