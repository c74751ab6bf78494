"""An invented face, modelled in three dimensions.

It looks along +x, with the origin in the middle of the head. Lengths here are in millimetres.
"""

from functools import cache

import numpy as np

from viewfield.model.geometry import Floats
from viewfield.model.rendering.mesh import between_rings, channels, unit
from viewfield.model.rendering.raster import NOTHING, Triangles

_SKIN, _HAIR, _SHIRT, _BACKGROUND = 0xE9B896, 0x53372A, 0x3F6FA8, 0xCBD3DC
# Each row is a height, and the front, the back and the half width there.
# fmt: off
_HEAD = (
    (-114, 58, 42, 2), (-111, 72, 22, 17), (-102, 80, 0, 32), (-86, 83, -28, 48), (-62, 86, -56, 61),
    (-30, 87, -80, 70), (0, 86, -93, 73), (30, 88, -97, 74), (60, 83, -92, 71), (85, 67, -78, 59),
    (103, 40, -55, 39), (111, 14, -30, 19), (113, -7, -9, 1),
)
_BUST = (
    (-330, 95, -110, 215), (-230, 80, -105, 212), (-185, 56, -90, 180), (-160, 40, -76, 105),
    (-142, 33, -66, 58), (-120, 33, -60, 47), (-80, 40, -60, 47), (-40, 40, -60, 48),
)
# Each row is the y and z of a swelling, its extent along each, and its height.
_RELIEF = (
    (0, -31, 10, 11, 17), (0, -10, 8, 20, 11), (13, -37, 7, 7, 7), (31, 4, 17, 11, -6),
    (30, 22, 24, 8, 2), (42, -30, 20, 18, 5), (0, -57, 22, 8, 4), (0, -71, 18, 6, 4),
    (0, -98, 20, 12, 4),
)
# The height of the hairline at each angle from the front, in degrees.
_HAIRLINE = (0, 25, 45, 58, 74, 84, 92, 108, 130, 180), (66, 66, 56, 30, -8, -8, 18, 14, -48, -66)
# fmt: on
_TEXELS_PER_MM, _HALF_TEXTURE = 2, 120


def _within(distance: Floats, softness: float = 0.7) -> Floats:
    """1 where a signed distance is negative and 0 where it is positive, with a soft edge."""
    return np.asarray((0.5 - distance / (2 * softness)).clip(0, 1))


def _bump(y: Floats, z: Floats, at_y: float, at_z: float, wide: float, tall: float) -> Floats:
    return np.asarray(np.exp(-(((np.abs(y) - at_y) / wide) ** 2) - ((z - at_z) / tall) ** 2))


def _hair(points: Floats, softness: float) -> Floats:
    """How much hair there is at each point of the head, from 0 to 1."""
    x, y, z = np.moveaxis(points, -1, 0)
    angle = np.degrees(np.arctan2(y, x))
    fringe = 17 * np.exp(-(((angle + 18) / 30) ** 2)) - 5 * np.exp(-(((angle - 26) / 9) ** 2))
    return _within(np.interp(np.abs(angle), *_HAIRLINE) - fringe - z, softness)


def _rings(profile: tuple[tuple[int, ...], ...], rows: int, sides: int) -> Floats:
    """A smooth surface through a profile, as rows × sides × 3, finest at the front."""
    table = np.array(profile, float)
    steps = np.linspace(0, len(table) - 1, rows)
    columns = np.array([np.interp(steps, np.arange(len(table)), column) for column in table.T])
    for _ in range(rows // 12):
        columns[:, 1:-1] = (columns[:, :-2] + 2 * columns[:, 1:-1] + columns[:, 2:]) / 4
    z, front, back, wide = columns[:, :, None]
    even = np.linspace(-np.pi, np.pi, sides, endpoint=False)
    angle = even - 0.55 * np.sin(even)
    # A face is flatter than an ellipse.
    ahead = np.cos(angle) + 0.14 * np.sin(angle) ** 2 * np.cos(angle).clip(0) ** 0.5
    x, y = (front + back + ahead * (front - back)) / 2, wide * np.sin(angle)
    return np.stack([x, y, z + 0 * x], axis=-1)


def _normals(rings: Floats) -> Floats:
    around = np.roll(rings, -1, axis=1) - np.roll(rings, 1, axis=1)
    return unit(np.cross(around, np.gradient(rings, axis=0)))


@cache
def _model() -> tuple[Floats, Floats]:
    """The triangles' corners about the picture's middle, and each one's place, normal and part."""
    head = _rings(_HEAD, 64, 56)
    x, y, z = np.moveaxis(head, -1, 0)
    x += (x > 20) * sum(rise * _bump(y, z, *place) for *place, rise in _RELIEF)
    waves = 1 + 0.12 * np.sin(y / 9 + x / 25)
    thickness = _hair(head, 7) * np.interp(z, (-60, 20, 90), (3, 7, 10)) * waves
    head += _normals(head) * thickness[..., None]
    head[-1] = head[-1].mean(axis=0)
    ear = _rings(
        ((-36, 4, 2, 1), (-28, 9, -7, 4), (-8, 10, -17, 7), (8, 7, -17, 7), (15, -4, -6, 1)), 12, 12
    )
    ears = []
    for side in (-1, 1):
        placed = ear + np.array([-6, 72 * side, 0])
        placed[..., 1] += side * (0.1 * ear[..., 2] - 0.4 * ear[..., 0])
        ears.append(placed)
    parts = (head, 0), (_rings(_BUST, 24, 24), 1), (ears[0], 2), (ears[1], 2)
    values = np.concatenate(
        [
            np.dstack(
                [
                    between_rings(rings),
                    between_rings(_normals(rings)),
                    between_rings(0 * rings + number)[..., :1],
                ]
            )
            for rings, number in parts
        ]
    )
    return values[..., :3].reshape(-1, 3) + np.array([-20, 0, 8]), values


@cache
def _complexion() -> Floats:
    """The colours of the face from the front, indexed [z, y]."""
    steps = np.arange(-_HALF_TEXTURE, _HALF_TEXTURE, 1 / _TEXELS_PER_MM, dtype=float)
    y, z = np.abs(steps[None, :]), steps[:, None]
    image = np.tile(channels(_SKIN), (len(steps), len(steps), 1))

    def paint(colour: int, cover: Floats) -> None:
        at = cover > 0.004
        image[at] += (channels(colour) - image[at]) * cover[at, None]

    paint(0xE58C7C, 0.4 * _bump(y, z, 44, -32, 18, 16))
    paint(0xB98566, 0.4 * _bump(y, z, 29, 7, 18, 10))
    paint(0xB27A5C, 0.55 * _bump(y, z, 0, -44, 15, 3.5) + 0.35 * _bump(y, z, 0, -81, 14, 3))
    paint(0x6E4030, 0.85 * _bump(y, z, 9, -41, 4, 2))
    paint(0xBF8868, 0.4 * _bump(y + 0.62 * (z + 50), z, 28, -50, 2.8, 12))
    # The eyes.
    arch = 1 - ((y - 32) / 14.5) ** 2
    upper, lower = 3 + 6.6 * arch, 3 - 3.8 * arch
    eye, from_pupil = _within(np.maximum(z - upper, lower - z)), np.hypot(y - 31.5, z - 4.8)
    paint(0xF7F3EE, eye)
    paint(0x35261C, eye * _within(from_pupil - 6.3))
    paint(0x6F4B2A, eye * _within(from_pupil - 5.2))
    paint(0x120D0A, eye * _within(from_pupil - 2.8))
    paint(0xFFFFFF, _within(np.hypot(np.abs(steps[None, :] + 2) - 31.5, z - 6.6) - 1.1))
    paint(0x2E1F18, _within(np.abs(z - upper) - 1) * _within(-arch - 0.05, 0.1))
    paint(0xA8755A, 0.6 * _within(np.abs(z - upper - 4) - 0.5) * _within(0.1 - arch, 0.3))
    brow = 25 - 0.014 * (y - 35) ** 2
    paint(
        _HAIR,
        0.9
        * _within(np.abs(z - brow) - np.interp(y, (14, 30, 54), (2.8, 2.7, 0.8)), 1.2)
        * _within(np.abs(y - 34) - 20, 2.5),
    )
    # The smile.
    full, line = 1 - (y / 28) ** 2, -63 + 7.5 * (y / 28) ** 2
    paint(
        0xC4706A,
        _within(
            np.maximum(z - line - 6 * full + 1.3 * np.exp(-((y / 4) ** 2)), line - 12.5 * full - z),
            0.9,
        ),
    )
    paint(0x6B2E2C, _within(np.maximum(z - line - 1.2 * full - 0.4, line - 5.6 * full - 0.4 - z)))
    paint(
        0xFBF8F2,
        _within(np.maximum(z - line - 0.6 * full, line - 4.6 * full - z)) * _within(y - 21, 3),
    )
    return image


def render_face(axes: Floats, size: tuple[int, int], density: float) -> Floats:
    """The face at `density` px/m, as height × width × RGB from 0 to 255.

    The rows of `axes` are the unit vectors to the picture's right, to its top and to the camera.
    """
    centred, values = _model()
    right, up, near = np.moveaxis((centred @ (axes.T / 1000)).reshape(-1, 3, 3), -1, 0)
    # A far eye gives a parallel projection, with depths that can still be told apart.
    depth = 10 - near
    across, down = size[0] / 2 + right * density, size[1] / 2 - up * density
    triangles = Triangles(np.stack([across * depth, down * depth, depth], axis=-1), size)
    raster = triangles.nearest()
    found = triangles.blend(raster, values)
    place, normal, part = found[:, :3], unit(found[:, 3:6]), np.rint(found[:, 6])
    x, y, z = place.T
    texture = _complexion()
    column, row = (
        ((place[:, 1:] + _HALF_TEXTURE) * _TEXELS_PER_MM).astype(int).clip(0, len(texture) - 1).T
    )
    colour = np.where(((part == 0) & (x > 20))[:, None], texture[row, column], channels(_SKIN))
    strands = (
        1 + 0.1 * np.sin(y / 1.7 + 3 * np.sin(x / 22) + z / 9) + 0.1 * np.sin(y / 4.3 + z / 13)
    )
    hair = (_hair(place, 2) * (part == 0))[:, None]
    colour += (channels(_HAIR) * strands[:, None] - colour) * hair
    colour[(part == 1) & (z < -146 - 0.3 * (x + 20).clip(0))] = channels(_SHIRT)
    colour[part == 2] *= (0.97, 0.9, 0.88)
    under_chin = 1 - 0.26 * (part == 1) * _within(-135 - z, 18)
    light = 0.6 + 0.46 * (normal @ unit(np.array([-0.4, 0.45, 0.8]) @ axes)).clip(0)
    image = np.full((size[1], size[0], 3), channels(_BACKGROUND))
    # Shaded skin is redder.
    image[raster.triangle != NOTHING] = colour * (
        1 + np.outer(light * under_chin - 1, (0.87, 1, 1.07))
    )
    return image.clip(0, 255)
