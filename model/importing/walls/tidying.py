"""Reducing the strokes of walls to one line for each wall."""

import numpy as np
import shapely

from viewfield.model.geometry import as_lines, cross
from viewfield.model.importing.walls.choice import BESIDE, lines_of
from viewfield.model.importing.walls.strokes import Stroke

# How far, in metres, a wall's line lies within its face.
_FACE_DEPTH = 0.1
# The sines of the angles between strokes that count as one wall.
_PARALLEL, _LEAST_BEND, _MOST_BEND = np.sin(np.radians([15, 2, 30]))


def tidied(walls: dict[int, Stroke]) -> dict[int, Stroke]:
    """The walls that remain, under the same keys. There must be at least one."""
    return _on_inner_faces(_without_doubles(_cut_at_bends(walls)))


def _cut_at_bends(walls: dict[int, Stroke]) -> dict[int, Stroke]:
    """End two chords of a curved wall where they cross, as each runs on in the other's ink."""
    numbers, lines = list(walls), lines_of(walls.values())
    pairs = shapely.STRtree(lines).query(lines, "dwithin", BESIDE).T
    pairs = pairs[np.argsort(-shapely.length(lines)[pairs].min(1), kind="stable")]
    cut = dict(walls)
    for first, second in pairs[pairs[:, 0] < pairs[:, 1]].tolist():
        a, b = cut[numbers[first]], cut[numbers[second]]
        turn = cross(a.along, b.along)
        if not _LEAST_BEND < abs(turn) < _MOST_BEND:
            continue
        point = a.start + a.along * float(cross(b.start - a.start, b.along) / turn)
        far_a, far_b = (max(s.start, s.end, key=lambda end: abs(end - point)) for s in (a, b))
        within = abs(far_a - point) < a.length + 0.6 and abs(far_b - point) < b.length + 0.6
        if within and ((far_a - point) / (far_b - point)).real < 0:
            cut[numbers[first]] = a._replace(start=far_a, end=point)
            cut[numbers[second]] = b._replace(start=far_b, end=point)
    return cut


def _without_doubles(walls: dict[int, Stroke]) -> dict[int, Stroke]:
    """Cut from each wall the stretch that runs close beside a longer one."""
    kept: dict[int, Stroke] = {}
    starts, ends = np.zeros((2, len(walls)), complex)
    thickness = np.zeros(len(walls))
    for number, wall in sorted(walls.items(), key=lambda entry: -entry[1].length):
        count = len(kept)
        distances = np.linspace(0, wall.length, 41)
        spans = ends[:count] - starts[:count]
        along = spans / abs(spans)
        local = (wall.start + distances[:, None] * wall.along - starts[:count]) / along
        # A scrap just past the end of a wall, and out of line with it, is one of its faces.
        beyond = (wall.length < 1) * (abs(local.imag) > 0.12) * 0.7
        beside = (
            (abs((along / wall.along).imag) < _PARALLEL)
            & (
                abs(local.imag)
                < np.maximum((thickness[:count] + wall.thickness) / 2 + 0.1, 1.3 * BESIDE)
            )
            & (local.real > -beyond)
            & (local.real < abs(spans) + beyond)
        )
        free = np.flatnonzero(~beside.any(1))
        run = max(np.split(free, np.flatnonzero(np.diff(free) > 1) + 1), key=len)
        if len(run) < 2:
            continue
        low, high = float(distances[run[0]]), float(distances[run[-1]])
        if len(run) < 0.7 * len(distances) and high - low < 1:
            continue
        start, end = wall.start + low * wall.along, wall.start + high * wall.along
        kept[number] = wall._replace(start=start, end=end)
        starts[count], ends[count], thickness[count] = start, end, wall.thickness
    return kept


def _on_inner_faces(walls: dict[int, Stroke]) -> dict[int, Stroke]:
    """Move each thick outside wall to its inner face, where rooms end and cameras are mounted."""
    lines = lines_of(walls.values())
    tree = shapely.STRtree(lines)
    moved = dict(walls)
    for number, wall in walls.items():
        if (depth := wall.thickness / 2 - _FACE_DEPTH) <= 0:
            continue
        # From the open side of an outside wall, some lines of sight meet no other wall.
        fan = wall.along * np.exp(
            1j * np.radians([50, 70, 90, 110, 130, -50, -70, -90, -110, -130])
        )
        rays = (wall.start + wall.end) / 2 + fan[:, None] * [wall.thickness, 1000]
        blocked = np.zeros(len(fan), bool)
        blocked[tree.query(as_lines(rays), "intersects")[0]] = True
        left, right = blocked.reshape(2, -1).sum(1).tolist()
        if abs(left - right) >= 2:
            shift = 1j * wall.along * (depth if left > right else -depth)
            moved[number] = wall._replace(start=wall.start + shift, end=wall.end + shift)
    return moved
