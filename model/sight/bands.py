"""A view cut into bands by distance, as outlines that are quick to make and to fill."""

import numpy as np

from viewfield.model.compiled import compiled, helper
from viewfield.model.geometry import Floats, Indices, Points
from viewfield.model.sight.cells import Cells, cell_at, put_cell
from viewfield.model.sight.curves import ray_at
from viewfield.model.sight.field import field_of
from viewfield.model.sight.measures import flattened
from viewfield.model.sight.tolerances import NEGLIGIBLE_LENGTH, SAME_ANGLE
from viewfield.model.sight.view import View


def band_outlines(view: View, limits: Floats, straight: bool = False) -> list[list[Points]]:
    """The outlines of the part of a view between each two neighbouring `limits`.

    The limits are rising distances from the camera, in metres, or with `straight`, depths along its
    axis. The outlines do not overlap.
    """
    own, runs = _bands(view.cells, view.camera.fov.range, np.array(limits, float), straight)
    points, start = view.eye.to_scene(own), 0
    outlines: list[list[Points]] = [[] for _ in range(len(limits) - 1)]
    for band, end in runs.tolist():
        outlines[band].append(points[start:end])
        start = end
    return outlines


@compiled("f8[:, ::1], f8, f8[::1], b1")
def _bands(cells: Cells, reach: float, limits: Floats, straight: bool) -> tuple[Points, Indices]:
    """The points of all the outlines, and for each outline, its band and where its points end."""
    angles, corners = flattened(cells, reach, True)
    count, bands = len(angles), len(limits) - 1
    # Where each limit meets both sides of each piece. It is drawn in to the view, so that no
    # corner lands beyond a wall.
    meets = np.empty((len(limits), 2 * count), np.complex128)
    for side in range(2 * count):
        piece, second = side // 2, side % 2
        ray = ray_at(angles[piece, second])
        near, far = abs(corners[piece, 3 * second]), abs(corners[piece, 1 + second])
        for number in range(len(limits)):
            limit = limits[number] / max(ray.real, 1e-9) if straight else limits[number]
            meets[number, side] = ray * min(max(limit, near), far)
    points, used = np.empty(4 * count * bands, np.complex128), 0
    runs, found = np.empty((count * bands, 2), np.intp), 0
    for band in range(bands):
        first = 0
        while first < count:
            # Pieces that lie side by side share one outline.
            end = first
            while end < count and _has_depth(meets, band, end):
                end += 1
                if end < count and abs(angles[end, 0] - angles[end - 1, 1]) > 4 * SAME_ANGLE:
                    break
            start, sides = used, 2 * (end - first)
            for number in range(2 * sides):
                if number < sides:
                    point = meets[band + 1, 2 * first + number]
                else:
                    point = meets[band, 2 * end - 1 - (number - sides)]
                if used == start or _are_apart(point, points[used - 1]):
                    points[used] = point
                    used += 1
            if sides:
                runs[found, 0], runs[found, 1] = band, used
                found += 1
            first = max(end, first + 1)
    return points[:used], runs[:found]


@helper
def _are_apart(one: complex, other: complex) -> bool:
    return abs(one.real - other.real) + abs(one.imag - other.imag) > NEGLIGIBLE_LENGTH


@helper
def _has_depth(meets: Points, band: int, piece: int) -> bool:
    first, last = 2 * piece, 2 * piece + 1
    return _are_apart(meets[band, first], meets[band + 1, first]) or _are_apart(
        meets[band, last], meets[band + 1, last]
    )


def aim_outline(view: View, radius: float) -> Points:
    """A fan from the camera over the directions in which it sees, at most `radius` metres long.

    It crosses any dead zone under the camera, and stops where a wall ends the view.
    """
    return view.eye.to_scene(_fan(view.cells, view.camera.fov.range, radius))


def join_lines(view: View, radius: float) -> Points:
    """Lines, as N × (start, end), that join a tilted camera to both sides of its footprint.

    They start `radius` metres from the camera. A footprint that is nearer than that needs none.
    """
    if not field_of(view.camera, view.plane).shadows or not len(view.quads):
        return np.empty((0, 2), complex)
    rays = view.quads[[0, -1], [0, 3]] - view.eye.point
    rays = rays[np.abs(rays) > radius]
    return view.eye.point + np.column_stack([rays / np.abs(rays) * radius, rays])


@compiled("f8[:, ::1], f8, f8")
def _fan(cells: Cells, reach: float, radius: float) -> Points:
    # Of the cells in one direction, the farthest is enough.
    farthest, kept = np.empty(cells.shape), 0
    for row in range(len(cells)):
        if row + 1 == len(cells) or cell_at(cells, row + 1).first > cell_at(cells, row).first:
            put_cell(farthest, kept, cell_at(cells, row))
            kept += 1
    angles, corners = flattened(farthest[:kept], reach, True)
    points, used = np.empty(3 * len(angles) + 1, np.complex128), 0
    for piece in range(len(angles)):
        if piece == 0 or angles[piece, 0] - angles[piece - 1, 1] > 4 * SAME_ANGLE:
            points[used] = 0
            used += 1
        for side in range(2):
            tip = ray_at(angles[piece, side]) * min(abs(corners[piece, 1 + side]), radius)
            if _are_apart(tip, points[used - 1]):
                points[used] = tip
                used += 1
    points[used] = 0
    return points[: used + 1 if used else 0]
