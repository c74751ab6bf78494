"""Where the overview is seen from, and the perspective that follows."""

import math
from typing import NamedTuple

import numpy as np

from viewfield.model.geometry import Box, Floats, Points, direction
from viewfield.model.rendering.mesh import view_axes

LOWEST, HIGHEST = 5.0, 90.0
# The eye stays this many times as far away as anything on the site, so nothing is ever behind it.
_STANDOFF = 3.0
_SMALLEST_RADIUS, _LARGEST_RADIUS = 0.5, 1e7


class Orbit(NamedTuple):
    """A view of the floor within about `radius` metres of `centre`.

    The eye lies in the direction `azimuth` from the centre, `elevation` degrees above the floor.
    """

    centre: complex = 0j
    radius: float = 1.0
    azimuth: float = -115.0
    elevation: float = 47.0

    @classmethod
    def framing(cls, frame: Box, azimuth: float, elevation: float) -> "Orbit":
        radius = max(frame.width / 2, frame.height / 2, _SMALLEST_RADIUS)
        return cls(frame.centre, radius, azimuth, elevation)

    @property
    def frame(self) -> Box:
        return Box.about(self.centre, self.radius)

    def turned(self, across: float, upwards: float) -> "Orbit":
        """The view with the eye moved by these angles, in degrees."""
        azimuth = (self.azimuth + across + 180) % 360 - 180
        return self._replace(
            azimuth=azimuth, elevation=min(max(self.elevation + upwards, LOWEST), HIGHEST)
        )

    def zoomed(self, factor: float) -> "Orbit":
        return self._replace(
            radius=min(max(self.radius / factor, _SMALLEST_RADIUS), _LARGEST_RADIUS)
        )

    def scale(self, size: tuple[float, float]) -> float:
        """Pixels per metre at the centre of a picture of this size."""
        return min(size[0], 1.6 * size[1]) / (2 * self.radius)

    def panned(self, right: float, down: float, size: tuple[float, float]) -> "Orbit":
        """The view with the floor dragged by some pixels."""
        towards_eye = down / max(math.sin(math.radians(self.elevation)), 0.3)
        shift = complex(towards_eye, right) * direction(self.azimuth) / self.scale(size)
        return self._replace(centre=self.centre - shift)


class Projection:
    """An orbit's perspective on a picture of `size` pixels, for a site within `extent` and `top`."""

    def __init__(self, orbit: Orbit, extent: Box, top: float, size: tuple[int, int]) -> None:
        self.size, self.scale = size, orbit.scale(size)
        reach = float(np.abs(extent.corners - orbit.centre).max())
        distance = _STANDOFF * max(math.hypot(reach, top), 2)
        right, up, towards = view_axes(orbit.elevation, orbit.azimuth)
        self._eye = np.array([orbit.centre.real, orbit.centre.imag, 0]) + distance * towards
        focal = self.scale * distance
        self._matrix = np.column_stack(
            [focal * right - size[0] / 2 * towards, -focal * up - size[1] / 2 * towards, -towards]
        )

    def homogeneous(self, points: Floats) -> Floats:
        """Points (x, y, z) of the scene as (x·w, y·w, w), where w is the depth in metres."""
        return np.asarray((points - self._eye).reshape(-1, 3) @ self._matrix).reshape(points.shape)

    def pixels(self, points: Floats) -> Points:
        """Where points (x, y, z) land, as x + yj from the top left."""
        x, y, depth = np.moveaxis(self.homogeneous(points), -1, 0)
        return np.asarray((x + 1j * y) / depth)

    def floor_in_view(self, extent: Box) -> Box:
        """The part of a box on the floor that the picture may show."""
        width, height = self.size
        corners = np.array([[0, 0, 1], [width, 0, 1], [0, height, 1], [width, height, 1]])
        rays = corners @ np.linalg.inv(self._matrix)
        if (rays[:, 2] >= 0).any():
            return extent
        x, y, _ = (self._eye - rays * self._eye[2] / rays[:, 2:]).T
        return extent.overlap(Box.around(x + 1j * y))


def corners_of(box: Box, height: float = 0) -> Floats:
    """A box's corners at a height, as 4 × (x, y, z), clockwise from the top left."""
    return np.column_stack([box.corners.real, box.corners.imag, np.full(4, height)])


def fitted(orbit: Orbit, extent: Box, top: float, size: tuple[int, int]) -> Orbit:
    """The view from the same direction that shows the whole site, with a margin for the legend."""
    orbit = orbit._replace(centre=extent.centre, radius=max(extent.width, extent.height, 2))
    corners = np.concatenate([corners_of(extent), corners_of(extent, top)])
    for _ in range(4):
        seen = Box.around(Projection(orbit, extent, top, size).pixels(corners))
        off = complex(size[0] * 0.5, size[1] * 0.5) - seen.centre
        room = min(0.94 * size[0] / max(seen.width, 1), 0.86 * size[1] / max(seen.height, 1))
        orbit = orbit.panned(off.real, off.imag, size).zoomed(room)
    return orbit
