"""The headings and tilts that each method lets a camera choose from."""

from typing import NamedTuple

import numpy as np

from viewfield.model.geometry import Floats
from viewfield.model.scene import Camera, Frustum, Sector
from viewfield.model.scene.aim_limits import may_face, pan_span, tilt_span

_HEADINGS, _FEWEST_HEADINGS, _MOST_HEADINGS = 120, 12, 720
_TILTS = 8
_NUDGES = np.linspace(-1, 1, 9)
_TILT_NUDGES = np.array([-4, -2, -1, -0.5, 0, 0.5, 1, 2, 4])


class Poses(NamedTuple):
    """Every heading at every tilt. A tilt of None leaves the field of view as it is."""

    headings: Floats
    tilts: tuple[float | None, ...] = (None,)


NO_POSES = Poses(np.empty(0))


def sectors_of(camera: Camera, count: int) -> Poses:
    """The Quality paper's Eqs. 13 and 14."""
    return Poses(_allowed(camera, camera.heading + np.arange(count) * 360 / count))


def wide_choice(camera: Camera) -> Poses:
    """Headings 3° apart, or closer for a narrow lens or narrow limits, and a spread of tilts."""
    first, span = pan_span(camera)
    step = _step(camera)
    headings = sectors_of(camera, round(360 / step)).headings
    if span < 360:
        count = _FEWEST_HEADINGS if len(headings) < _FEWEST_HEADINGS else 2
        turns = np.append((headings - first + 1e-9) % 360 - 1e-9, np.linspace(0, span, count))
        headings = _allowed(camera, first + np.unique(turns.round(9)))
    fov = camera.fov
    if not isinstance(fov, Frustum):
        return Poses(headings)
    # Nearer the horizon than this, the picture only gains floor that is out of range.
    useful = min(fov.vertical_angle / 2 + np.degrees(np.arctan2(camera.height, fov.range)), 90)
    spread = np.linspace(*tilt_span(camera), _TILTS).round()
    return Poses(headings, _tilts(camera, np.append(spread, [fov.tilt, np.floor(useful)])))


def near_choice(camera: Camera) -> Poses:
    """Small changes to a pose, which fill the gaps of `wide_choice`."""
    headings = _allowed(camera, camera.heading + _NUDGES * _step(camera) * 2 / 3)
    if isinstance(camera.fov, Frustum):
        return Poses(headings, _tilts(camera, camera.fov.tilt + _TILT_NUDGES))
    return Poses(headings)


def _step(camera: Camera) -> float:
    return 360 / min(_HEADINGS * int(np.ceil(12 / camera.fov.angle)), _MOST_HEADINGS)


def _allowed(camera: Camera, headings: Floats) -> Floats:
    if isinstance(camera.fov, Sector) and camera.fov.angle == 360:
        return NO_POSES.headings
    if camera.pan_limits is None:
        return headings
    return np.array([heading for heading in headings.tolist() if may_face(camera, heading)])


def _tilts(camera: Camera, tilts: Floats) -> tuple[float, ...]:
    return tuple(np.unique(tilts.clip(*tilt_span(camera))).tolist())
