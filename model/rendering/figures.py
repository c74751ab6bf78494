"""People, cars and trucks, built from simple solids. Each stands at the origin and faces +x."""

from collections.abc import Callable, Iterator
from functools import cache, lru_cache

import numpy as np

from viewfield.model.geometry import Box, Floats, Points, as_points
from viewfield.model.rendering.mesh import SHADOW, Mesh, box, ellipsoid, joined, loft, oval, rod
from viewfield.model.scene import Polygon, Target
from viewfield.model.scene.figures import CAR, PERSON, TRUCK

_SKIN, _HAIR, _SHIRT, _TROUSERS = 0xE8B592, 0x4A3223, 0xE2703A, 0x35486B
_CAR_PAINT, _CAB_PAINT, _CARGO = 0x3B78D0, 0xD9493C, 0xF3F4F6
_GLASS, _BLACK, _METAL = 0x2B3D4F, 0x23262B, 0xC9CED6
_LAMP, _REAR_LAMP, _WHITE, _PLATE_BAND = 0xFFF6D6, 0xD92B2B, 0xFFFFFF, 0x1747B5
# How far, as a share of its size, an outline may differ from a ready-made one and still be it.
_SAME_OUTLINE = 0.02


def _shadow(half_length: float, half_width: float, squareness: float) -> Mesh:
    rings = [oval(-half_length, half_length, half_width, z, squareness, 16) for z in (0.004, 0.008)]
    return loft(rings, SHADOW)


@cache
def person() -> Mesh:
    trunk = (
        (0.115, 0.19, 0.88),
        (0.105, 0.16, 1.08),
        (0.12, 0.19, 1.33),
        (0.085, 0.2, 1.43),
        (0.05, 0.06, 1.49),
    )
    parts = [
        _shadow(0.22, 0.27, 2),
        loft([oval(-deep, deep, wide, z, 2.4) for deep, wide, z in trunk], _SHIRT),
        rod([(0, 0, 1.46), (0.01, 0, 1.56)], [0.048, 0.045], _SKIN, 6),
        ellipsoid((0.02, 0, 1.615), (0.095, 0.078, 0.115), _SKIN, 12),
        ellipsoid((-0.004, 0, 1.655), (0.104, 0.088, 0.097), _HAIR, 12),
        rod([(0.105, 0, 1.625), (0.118, 0, 1.588)], [0.006, 0.015], _SKIN, 4),
        box((0.09, 0.107), (-0.02, 0.02), (1.558, 1.566), 0xB0605A),
    ]
    for side in (-1, 1):
        y, stride = 0.088 * side, 0.05 * side
        leg = [(0, y, 0.92), (0.02 + stride / 2, y, 0.5), (stride - 0.02, y, 0.06)]
        arm = [
            (0, 0.185 * side, 1.43),
            (-0.01, 0.23 * side, 1.15),
            (0.04 - stride, 0.235 * side, 0.9),
        ]
        parts += [
            rod(leg, [0.09, 0.064, 0.046], _TROUSERS),
            ellipsoid((stride + 0.02, y, 0.04), (0.12, 0.05, 0.042), _BLACK, 6),
            rod(arm, [0.052, 0.044, 0.034], _SHIRT, 6),
            ellipsoid((0.05 - stride, 0.235 * side, 0.85), (0.04, 0.026, 0.07), _SKIN, 6),
            box((0.09, 0.112), (0.023 * side, 0.043 * side), (1.62, 1.634), _BLACK),
        ]
    return joined(parts)


def _wheels(x: float, half_track: float, radius: float, width: float) -> Iterator[Mesh]:
    for side in (-1, 1):
        for inner, outer, size, colour in ((-width, 0, 1, _BLACK), (0, 0.015, 0.58, _METAL)):
            ends = [(x, side * (half_track + offset), radius) for offset in (inner, outer)]
            yield rod(ends, [radius * size] * 2, colour, 16)


def _plate(x: float) -> Iterator[Mesh]:
    """A number plate on the end of a vehicle at `x`, with a dark mark for each character."""
    out = float(np.sign(x))
    yield box((x - 0.05 * out, x + 0.015 * out), (-0.26, 0.26), (0.445, 0.555), _WHITE)
    face = x, x + 0.022 * out
    yield box(face, (-0.26 * out, -0.22 * out), (0.445, 0.555), _PLATE_BAND)
    for start in (-0.19, -0.135, -0.08, -0.025, 0.07, 0.125, 0.18):
        yield box(face, (start * out, (start + 0.032) * out), (0.467, 0.533), _BLACK)


@cache
def car() -> Mesh:
    body = (
        (-2.15, 2.15, 0.84, 0.2), (-2.25, 2.25, 0.89, 0.36), (-2.25, 2.25, 0.9, 0.62),
        (-2.21, 2.17, 0.89, 0.8), (-2.1, 1.3, 0.83, 0.96),
    )  # fmt: skip
    waist, eaves = oval(-1.75, 1.12, 0.8, 0.94, 9, 24), oval(-1.15, 0.35, 0.64, 1.44, 9, 24)
    parts = [
        _shadow(2.3, 1.0, 6),
        loft([oval(*ring, 7, 24) for ring in body], _CAR_PAINT),
        loft([waist, eaves], _GLASS),
        loft([eaves * (1.03, 1.03, 1), oval(-0.98, 0.18, 0.52, 1.5, 9, 24)], _CAR_PAINT),
        box((2.1, 2.245), (-0.36, 0.36), (0.63, 0.73), _BLACK),
        box((2.1, 2.255), (-0.5, 0.5), (0.29, 0.39), _BLACK),
        *_plate(2.25),
        *_plate(-2.25),
        *_wheels(1.4, 0.915, 0.34, 0.24),
        *_wheels(-1.35, 0.915, 0.34, 0.24),
    ]
    for corner in (2, 9, 14, 21):
        parts.append(
            rod([tuple(waist[corner]), tuple(eaves[corner])], [0.05, 0.045], _CAR_PAINT, 6)
        )
    for side in (-1, 1):
        parts += [
            rod(
                [(-0.3, 0.79 * side, 0.94), (-0.36, 0.63 * side, 1.45)], [0.05, 0.05], _CAR_PAINT, 6
            ),
            ellipsoid((0.71, 0.97 * side, 1.0), (0.06, 0.13, 0.07), _CAR_PAINT, 6),
            ellipsoid((2.09, 0.58 * side, 0.71), (0.14, 0.2, 0.075), _LAMP, 8),
            ellipsoid((-2.13, 0.6 * side, 0.75), (0.12, 0.2, 0.07), _REAR_LAMP, 8),
            *(
                box((x, x + 0.17), (0.8 * side, 0.905 * side), (0.78, 0.81), _METAL)
                for x in (-1.05, -0.15)
            ),
        ]
    return joined(parts)


@cache
def truck() -> Mesh:
    def cab(front: float, half_width: float, z: float) -> Floats:
        return oval(2.6, front, half_width, z, 12, 24)

    parts = [
        _shadow(4.6, 1.35, 12),
        box(np.linspace(-4.5, 2.3, 8).tolist(), (-1.27, 1.27), (1.1, 3.6), _CARGO),
        box((-4.4, 2.7), (-0.55, 0.55), (0.55, 1.1), _BLACK),
        box((-4.5, -4.38), (-1.2, 1.2), (0.4, 0.64), _BLACK),
        box((-4.52, -4.5), (-0.015, 0.015), (1.15, 3.55), _BLACK),
        loft([cab(4.5, 1.2, 0.35), cab(4.5, 1.2, 0.75)], 0x4A505A),
        loft([cab(4.48, 1.19, 0.75), cab(4.48, 1.19, 1.8)], _CAB_PAINT),
        loft([cab(4.46, 1.17, 1.8), cab(4.3, 1.13, 2.6)], _GLASS),
        loft([cab(4.33, 1.16, 2.6), cab(4.22, 1.13, 2.82), cab(3.1, 1.0, 3.3)], _CAB_PAINT),
        box((2.58, 3.3), (-1.19, 1.19), (1.8, 2.6), _CAB_PAINT),
        *(box((4.4, 4.5), (-0.62, 0.62), (z, z + 0.12), _BLACK) for z in (0.95, 1.17, 1.39)),
        *_plate(4.5),
        *_plate(-4.5),
        *(part for x in (3.4, -1.9, -3.05) for part in _wheels(x, 1.24, 0.52, 0.4)),
    ]
    for side in (-1, 1):
        parts += [
            rod([(4.39, 1.1 * side, 1.8), (4.24, 1.06 * side, 2.6)], [0.07, 0.07], _CAB_PAINT, 6),
            box((3.83, 3.95), (1.3 * side, 1.5 * side), (1.95, 2.45), _BLACK),
            box((3.86, 3.92), (1.1 * side, 1.4 * side), (2.38, 2.43), _BLACK),
            box((4.3, 4.5), (0.72 * side, 1.05 * side), (0.85, 1.05), _LAMP),
            box((-4.52, -4.4), (0.8 * side, 1.15 * side), (0.45, 0.6), _REAR_LAMP),
            box((-4.53, -4.5), (0.4 * side, 0.44 * side), (1.15, 3.55), _METAL),
            box((-4.3, 2.1), (1.26 * side, 1.285 * side), (1.45, 1.7), _CAB_PAINT),
        ]
    return joined(parts)


_FIGURES: dict[Polygon, Callable[[], Mesh]] = {PERSON: person, CAR: car, TRUCK: truck}


def _proportions(outline: Polygon) -> tuple[Box, Points]:
    """An outline's box, and its points as shares of that box."""
    points = as_points(outline.points)
    bounds = Box.around(points)
    offsets = points - bounds.centre
    return bounds, np.asarray(
        offsets.real / bounds.width + 1j * offsets.imag / bounds.height, complex
    )


@lru_cache(maxsize=256)
def _fitted(outline: Polygon, height: float | None) -> Mesh | None:
    for usual, build in _FIGURES.items():
        if len(usual.points) != len(outline.points):
            continue
        (before, expected), (after, found) = _proportions(usual), _proportions(outline)
        if np.abs(found - expected).max() <= _SAME_OUTLINE:
            corners, colours = build()
            taller = 1 if height is None else height / corners[..., 2].max()
            stretch = after.width / before.width, after.height / before.height, taller
            centred = corners - (before.centre.real, before.centre.imag, 0)
            return Mesh(centred * stretch, colours).placed(after.centre)
    return None


@lru_cache(maxsize=512)
def figure_of(target: Target) -> Mesh | None:
    """A ready-made person, car or truck of any size, lit and in its place; None for other targets."""
    if not isinstance(target.outline, Polygon) or target.height == 0:
        return None
    figure = _fitted(target.outline, target.height)
    return figure and figure.placed(target.point, target.shape.turn).lit()
