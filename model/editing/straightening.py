"""Taking the perspective out of a photograph of a plan."""

import io
from collections.abc import Sequence

import numpy as np
from msgspec.structs import replace

from viewfield.model.errors import SceneError
from viewfield.model.geometry import Floats, Points, as_pair, cross
from viewfield.model.images.picture import decoding, header_of, on_paper, open_raster
from viewfield.model.progress import Progress
from viewfield.model.scene import Rectangle, Underlay

_LONGEST_SIDE = 6000
# Focal lengths, in diagonals of the picture: a phone's, and the range that is believed.
_USUAL_LENS, _WIDEST_LENS, _LONGEST_LENS = 0.65, 0.4, 3.0


def in_order(underlay: Underlay, points: Sequence[complex]) -> Points:
    """Four points of the scene in the underlay's own frame, clockwise from the top left.

    Raises SceneError unless they could be a rectangle in its photograph.
    """
    if header_of(underlay.image).kind == "SVG":
        raise SceneError("An SVG plan is no photograph, and cannot be straightened.")
    own, size = np.array([underlay.shape.to_own(point) for point in points]), underlay.outline.size
    own = own[np.argsort(-np.angle(own - own.mean()))]
    own = np.roll(own, -np.argmin(own.real - own.imag))
    sides = np.roll(own, -1) - own
    turns = cross(np.roll(sides, 1), sides) < -0.3 * abs(sides * np.roll(sides, 1))
    if not turns.all() or abs(sides).min() < min(size) / 20:
        raise SceneError("Those are not the four corners of a rectangle.")
    if abs(own.real).max() > 0.6 * size[0] or abs(own.imag).max() > 0.6 * size[1]:
        raise SceneError("The four corners must be on the plan.")
    return own


def straightened(underlay: Underlay, corners: Points, progress: Progress) -> Underlay:
    """The underlay cut down to the corners that `in_order` gave, as if seen from straight above.

    It keeps its width, by which the editor knows a plan that is yet to be calibrated.
    """
    from PIL import Image

    with decoding():
        photograph = on_paper(open_raster(underlay.image, lambda share: progress(share / 2)))
        photograph.load()
    (width, height), (across, down) = underlay.outline.size, photograph.size
    pixels = corners.real / width * across - 1j * corners.imag / height * down
    to_pixels = _from_unit_square(pixels)
    aspect = _aspect(to_pixels, float(np.hypot(across, down)))
    longest = min(abs(pixels - np.roll(pixels, 1)).max(), _LONGEST_SIDE)
    columns, rows = (max(round(longest * min(share, 1)), 1) for share in (aspect, 1 / aspect))
    to_square = np.diag([1 / columns, 1 / rows, 1])
    matrix = np.array([[1, 0, across / 2], [0, 1, down / 2], [0, 0, 1]]) @ to_pixels @ to_square
    picture = photograph.transform(
        (columns, rows),
        Image.Transform.PERSPECTIVE,
        (matrix / matrix[2, 2]).ravel()[:8].tolist(),
        Image.Resampling.BICUBIC,
        fillcolor="white",
    )
    progress(0.9)
    picture.save(file := io.BytesIO(), header_of(underlay.image).kind, quality=90)
    return replace(
        underlay,
        image=file.getvalue(),
        outline=Rectangle(as_pair(complex(width, width * rows / columns))),
        position=as_pair(complex(underlay.shape.to_scene(corners.mean()))),
    )


def _from_unit_square(corners: Points) -> Floats:
    """The projective matrix that takes (0, 0), (1, 0), (1, 1) and (0, 1) to the corners."""
    origin, right, far, below = np.column_stack([corners.real, corners.imag, np.ones(4)])
    a, b, c = np.linalg.solve(np.column_stack([right, below, -origin]), far)
    return np.column_stack([a * right - c * origin, b * below - c * origin, c * origin])


def _aspect(matrix: Floats, diagonal: float) -> float:
    """The rectangle's true width over its height, for a lens that points at the picture's middle.

    The focal length is the one that makes its sides square. Where two sides stay parallel, any does.
    """
    across, down = matrix.T[:2]
    depth = across[2] * down[2] * diagonal**2
    squared = -(across[:2] @ down[:2]) / depth if depth else 0
    is_told = min(abs(across[2]), abs(down[2])) > 0.03 * abs(matrix[2, 2])
    lens = (
        np.sqrt(squared)
        if is_told and _WIDEST_LENS**2 < squared < _LONGEST_LENS**2
        else _USUAL_LENS
    )
    in_space = np.array([1, 1, lens * diagonal])
    return float(np.linalg.norm(across * in_space) / np.linalg.norm(down * in_space))
