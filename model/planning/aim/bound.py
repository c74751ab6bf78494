"""A figure that no aiming can exceed. docs/methods.md gives the proof."""

import math
from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np
from msgspec.structs import replace

from viewfield.model.editing.cameras.aim import moved_off_wall
from viewfield.model.equipment.aim_limits import pan_span
from viewfield.model.equipment.optics import vertical_angle_for
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import Floats, Indices
from viewfield.model.planning.aim.objective import (
    FINE,
    SampledObjective,
    VisiblePoints,
    all_round,
    sample_objective,
)
from viewfield.model.planning.aim.options import Objective
from viewfield.model.planning.aim.pose_table import PoseTable
from viewfield.model.planning.aim.poses import NO_POSES, zoom_steps, zoomed
from viewfield.model.scene import Camera
from viewfield.model.scene.field_of_view import tan_half
from viewfield.model.sight.quality import band_limits, has_straight_bands

# Headings are taken in bins of 1°, and this many degrees are allowed for rounding.
_BINS, _SPARE = 360, 0.01
# In metres: the allowance for rounding, and the distance within which a point has no sure bearing.
_FURTHER, _AT_CAMERA = 1e-4, 0.05
# The ends of a seen stretch of outline differ a little from one heading to another.
_ETV_ROUNDING = 1e-6
# Any prices give a true bound, so the steps that improve them end when this many rows have been read.
_MAX_STEPS, _MAX_WORK = 60, 30_000_000


def upper_bound(
    start: Result,
    free: list[Camera],
    objective: Objective,
    reached: float,
    zooms: bool,
    check: Callable[[], None],
) -> float | None:
    """The bound for any aims of the `free` cameras, or None if there are too many blocks to count.

    `reached` is a figure that some aims give. It only guides the search for a low bound.
    """
    ids = {camera.id for camera in free}

    def places(camera: Camera) -> list[Camera]:
        # A camera steps off its wall when it turns, or when another head of its unit does.
        may_step = camera.id in ids or camera.device
        return list({camera: 0, moved_off_wall(camera, start.site) if may_step else camera: 0})

    fixed = [p for c in start.scene.cameras if c.enabled and c.id not in ids for p in places(c)]
    if objective == "etv":
        cameras = [*fixed, *(all_round(place) for camera in free for place in places(camera))]
        named = tuple(replace(c, id=f"{c.id} {n}") for n, c in enumerate(cameras))
        scene = replace(start.scene, cameras=named, areas=())
        etv = evaluate_unchecked(scene, progress=lambda _: check()).etv or 0.0
        return min(etv + _ETV_ROUNDING, 1.0)
    sampled = sample_objective(start, objective, FINE)
    if not sampled.is_exact:
        return None
    weights = sampled.weights.copy()
    for camera in fixed:
        weights[PoseTable(camera, NO_POSES, sampled, check).covered(0)] = 0
    certain = float(sampled.weights.sum() - weights.sum())
    wedges = [[w for p in places(c) for w in _wedges(p, sampled, zooms, check)] for c in free]
    return min(certain + _least_dual(weights, wedges, reached - certain, check) + 1e-12, 1.0)


class _Wedges:
    """The bins of heading in which a camera might cover each element, at any tilt.

    It has one place, and any zoom from `narrow` to `wide`. A row's bins run from `first` up to
    `end`, and go on into a second lap. A row with a `sign` of −1 takes some of them away again.
    """

    def __init__(self, narrow: Camera, wide: Camera, sampled: SampledObjective) -> None:
        rows = [np.zeros((4, 0), np.int32)]
        for visible in sampled.visible_points(narrow):
            rows += [part.astype(np.int32) for part in _rows(narrow, wide, visible, sampled)]
        self.elements, self.first, self.end, self.sign = np.concatenate(rows, axis=1)
        first, span = pan_span(narrow)
        self.allowed = (np.arange(_BINS) + 1 + _SPARE - first) % 360 <= span + 1 + 2 * _SPARE
        self.allowed[math.floor(narrow.heading) % _BINS] = True

    def best(self, prices: Floats) -> tuple[float, int]:
        """The most that one bin holds at these prices, and which bin that is."""
        own = prices.take(self.elements) * self.sign
        steps = np.bincount(self.first, own, 2 * _BINS) - np.bincount(self.end, own, 2 * _BINS)
        held = steps.cumsum().reshape(2, _BINS).sum(axis=0) * self.allowed
        return float(held.max()), int(held.argmax())

    def count(self, bin_: int, counts: Floats) -> None:
        """Add 1 to the count of each element that a bin holds."""
        inside = (self.first <= bin_) & (bin_ < self.end) | (bin_ + _BINS < self.end)
        np.add.at(counts, self.elements[inside], self.sign[inside].astype(float))


def _wedges(
    camera: Camera, sampled: SampledObjective, zooms: bool, check: Callable[[], None]
) -> Iterator[_Wedges]:
    lenses = [zoomed(camera, angle) for angle in (zoom_steps(camera) if zooms else ())]
    for narrow, wide in [(camera, camera), *pairwise(lenses)]:
        check()
        yield _Wedges(narrow, wide, sampled)


def _rows(
    narrow: Camera, wide: Camera, visible: VisiblePoints, sampled: SampledObjective
) -> Iterator[Indices]:
    fov, drop = wide.fov, abs(wide.height - visible.plane)
    distances = np.abs(visible.offsets).clip(_FURTHER)
    halves = np.full(len(distances), fov.angle / 2)
    if fov.can_tilt:
        # A pyramid spans more bearings the more steeply it looks, and all of them about its foot.
        sines = math.sin(math.radians(fov.angle / 2)) * np.hypot(distances, drop) / distances
        halves = np.degrees(np.arcsin(sines.clip(max=1)))
        tall = fov.vertical_angle
        if wide is not narrow:
            tall = max(tall, vertical_angle_for(fov.angle, wide.resolution, wide.lens))
        halves[distances <= drop * math.hypot(tan_half(fov.angle), tan_half(tall)) + _FURTHER] = 180
    halves[distances < _AT_CAMERA] = 180
    bearings, quality = np.angle(visible.offsets, deg=True), sampled.site.scene.settings.quality
    limits = band_limits(narrow, quality, visible.plane)[::-1]
    for level in range(visible.levels):
        limit = (limits[visible.grade - 1 + level] if visible.grade else fov.range) + _FURTHER
        depth = min(limit, fov.depth + _FURTHER) if has_straight_bands(wide, quality) else math.inf
        # Where a level ends at a depth, a point beyond it is covered only away from the axis.
        inner = np.degrees(np.arccos((depth / distances).clip(-1, 1)))
        own = inner <= halves if depth < math.inf else distances <= limit
        first, end = np.floor(bearings - halves - _SPARE), np.ceil(bearings + halves + _SPARE)
        gap = np.ceil(bearings - inner + _SPARE), np.floor(bearings + inner - _SPARE)
        for sign, (begin, stop) in ((1, (first, end)), (-1, gap)):
            kept = own & (stop > begin)
            length, begin = (stop - begin)[kept].clip(max=_BINS), begin[kept] % _BINS
            yield np.array(
                [visible.elements[kept] + level, begin, begin + length, 0 * begin + sign]
            )


def _least_dual(
    weights: Floats, cameras: list[list[_Wedges]], reached: float, check: Callable[[], None]
) -> float:
    """The least Lagrangian bound that a subgradient descent on the elements' prices finds."""
    within_reach, rows = np.zeros(len(weights), bool), len(weights)
    for wedges in (each for camera in cameras for each in camera):
        within_reach[wedges.elements], rows = True, rows + len(wedges.elements)
    weights = weights * within_reach
    least, prices, pace = float(weights.sum()), weights / 2, 1.0
    for _ in range(min(max(_MAX_WORK // rows, 2), _MAX_STEPS)):
        bound, slope = float((weights - prices).sum()), np.full(len(weights), -1.0)
        for camera in cameras:
            check()
            (held, bin_), wedges = max(((w.best(prices), w) for w in camera), key=lambda x: x[0])
            wedges.count(bin_, slope)
            bound += held
        least, pace = min(least, bound), pace if bound < least else pace * 0.85
        slope[np.where(slope > 0, prices <= 0, prices >= weights)] = 0
        if least <= reached or not (size := float((weights * slope**2).sum())):
            break
        prices = (prices - pace * (bound - reached) / size * weights * slope).clip(0, weights)
    return least
