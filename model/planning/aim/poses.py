"""The headings, tilts and zooms that each method lets a camera choose from."""

from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from viewfield.model.equipment.aim_limits import pan_span, tilt_span, within_pan_limits
from viewfield.model.equipment.optics import with_view_angle
from viewfield.model.geometry import Floats
from viewfield.model.scene import Camera

# Headings in a full turn. A lens narrower than `_NARROW_LENS` degrees gets a multiple of them.
_HEADINGS, _MAX_HEADINGS, _NARROW_LENS = 120, 720, 12
# However narrow the pan limits, so many headings are tried.
_MIN_HEADINGS = 12
_TILTS = 8
# A whole person fits the picture only within a few degrees of tilt, and mostly shallow ones.
_SITE_TILTS = np.array([*range(0, 30, 3), *range(30, 50, 5), 50, 60, 75, 90])
_ZOOMS, _ZOOM_NUDGES = 5, np.array([0.87, 0.94, 1, 1.06, 1.15])
# Fine adjustments: of the heading as shares of its reach, and of the tilt in degrees.
_HEADING_NUDGES = np.linspace(-1, 1, 9)
_TILT_NUDGES = np.array([-4, -2, -1, -0.5, 0, 0.5, 1, 2, 4])
# Degrees, and the same in decimals. A heading just below the first limit must not wrap to 360°.
_ROUNDING, _DECIMALS = 1e-9, 9


class Poses(NamedTuple):
    """Every heading at every tilt and zoom. None leaves the field of view as it is."""

    headings: Floats
    tilts: tuple[float | None, ...] = (None,)
    zooms: tuple[float | None, ...] = (None,)


NO_POSES = Poses(np.empty(0))


def sector_poses(camera: Camera, count: int) -> Poses:
    """`count` evenly spaced headings from the camera's own (the Quality paper's Eqs. 13 and 14)."""
    return Poses(_allowed_headings(camera, camera.heading + np.arange(count) * 360 / count))


def coarse_poses(camera: Camera) -> Poses:
    """Headings 3° apart, or closer for a narrow lens or narrow limits, and a spread of tilts."""
    first, span = pan_span(camera)
    step = _heading_step(camera)
    headings = sector_poses(camera, round(360 / step)).headings
    if span < 360:
        count = _MIN_HEADINGS if len(headings) < _MIN_HEADINGS else 2
        turns = np.append(
            (headings - first + _ROUNDING) % 360 - _ROUNDING, np.linspace(0, span, count)
        )
        headings = _allowed_headings(camera, first + np.unique(turns.round(_DECIMALS)))
    fov = camera.fov
    if not fov.can_tilt:
        return Poses(headings)
    # Nearer the horizon than this, the picture only gains floor that is out of range.
    shallowest_useful = min(
        fov.vertical_angle / 2 + np.degrees(np.arctan2(camera.height, fov.range)), 90
    )
    spread = np.linspace(*tilt_span(camera), _TILTS).round()
    return Poses(
        headings, _allowed_tilts(camera, np.append(spread, [fov.tilt, np.floor(shallowest_useful)]))
    )


def site_poses(camera: Camera) -> Poses:
    """`coarse_poses` with closer tilts, and with a spread of zooms if the lens has any."""
    zooms = zoom_steps(camera)
    headings, tilts, _ = coarse_poses(zoomed(camera, zooms[0]) if zooms else camera)
    if camera.fov.can_tilt:
        tilts = _allowed_tilts(camera, np.append(_SITE_TILTS, camera.fov.tilt))
    return Poses(headings, tilts, (None, *(z for z in zooms if z != camera.fov.angle)))


def zoom_steps(camera: Camera) -> list[float]:
    """Angles from the narrowest of a varifocal lens to its widest. A triangle's zoom is its reach."""
    if not camera.zoom_limits or camera.fov.has_straight_end or camera.fov.is_wide:
        return []
    between = np.geomspace(*camera.zoom_limits, _ZOOMS)[1:-1].round(1).clip(*camera.zoom_limits)
    return sorted({*camera.zoom_limits, *between.tolist()})


def zoomed(camera: Camera, angle: float | None, tilt: float | None = None) -> Camera:
    camera = camera if angle in (None, camera.fov.angle) else with_view_angle(camera, angle or 0)
    return replace(camera, fov=camera.fov.aimed(tilt))


def nearby_poses(camera: Camera, zoom: bool = False) -> Poses:
    """Small changes to a pose, which fill the gaps of `coarse_poses`."""
    headings = _allowed_headings(
        camera, camera.heading + _HEADING_NUDGES * _heading_step(camera) * 2 / 3
    )
    poses, angle = Poses(headings), camera.fov.angle
    if zoom and (steps := zoom_steps(camera)):
        nudged = (angle * _ZOOM_NUDGES).round(1).clip(steps[0], steps[-1])
        poses = poses._replace(zooms=tuple(sorted({angle, *nudged.tolist()})))
    if camera.fov.can_tilt:
        return poses._replace(tilts=_allowed_tilts(camera, camera.fov.tilt + _TILT_NUDGES))
    return poses


def _heading_step(camera: Camera) -> float:
    return 360 / min(_HEADINGS * int(np.ceil(_NARROW_LENS / camera.fov.angle)), _MAX_HEADINGS)


def _allowed_headings(camera: Camera, headings: Floats) -> Floats:
    """The headings within the pan limits. A camera that sees all round needs none."""
    if camera.fov.ignores_height and camera.fov.angle == 360:
        return NO_POSES.headings
    if camera.pan_limits is None:
        return headings
    return np.array(
        [heading for heading in headings.tolist() if within_pan_limits(camera, heading)]
    )


def _allowed_tilts(camera: Camera, tilts: Floats) -> tuple[float, ...]:
    return tuple(np.unique(tilts.clip(*tilt_span(camera))).tolist())
