"""Longitude + latitude × j to metres east + north × j of an origin, and back.

The projection is azimuthal equidistant on WGS 84: within 10 km of the origin, lengths are true
to a millimetre in a kilometre.
"""

from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from viewfield.model.geometry import Floats, Points

if TYPE_CHECKING:
    from pyproj import Proj


@lru_cache(maxsize=8)
def _projection(origin: tuple[float, float]) -> "Proj":
    from pyproj import Proj

    return Proj(proj="aeqd", lon_0=origin[0], lat_0=origin[1], ellps="WGS84")


def _project(points: Points, origin: tuple[float, float], inverse: bool) -> Points:
    flat = np.asarray(points, complex).ravel()
    x, y = _projection(origin)(flat.real.tolist(), flat.imag.tolist(), inverse=inverse)
    return np.column_stack([x, y]).view(complex).reshape(np.shape(points))


def to_local(lon_lat: Points, origin: tuple[float, float]) -> Points:
    return _project(lon_lat, origin, inverse=False)


def to_lon_lat(points: Points, origin: tuple[float, float]) -> Points:
    return _project(points, origin, inverse=True)


def origin_at(point: complex, origin: tuple[float, float]) -> tuple[float, float]:
    """A local point as the origin of another projection."""
    place = complex(to_lon_lat(np.array([point]), origin)[0])
    return round(place.real, 6), round(place.imag, 6)


def middle_of(lon_lat: Points) -> tuple[float, float]:
    """An origin among these places, even if they lie on both sides of the 180th meridian."""
    first = float(lon_lat[0].real)
    longitude = first + float(np.median((lon_lat.real - first + 180) % 360 - 180))
    return round((longitude + 180) % 360 - 180, 6), round(float(np.median(lon_lat.imag)), 6)


def north_at(points: Points, origin: tuple[float, float]) -> Floats:
    """The direction of true north at local points, in degrees anticlockwise from +x."""
    further_south = to_local(to_lon_lat(points, origin) - 1e-5j, origin)
    return np.degrees(np.angle(points - further_south))
