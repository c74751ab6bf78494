"""The Perimeter and Availability papers' figures for one target."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from viewfield.model.compiled import compiled, helper
from viewfield.model.coverage.jobs import has_limits
from viewfield.model.geometry import Floats
from viewfield.model.rounding import REQUIREMENT_TOLERANCE
from viewfield.model.scene import Camera, Fragment, Target
from viewfield.model.scene.perimeter import segment_bounds
from viewfield.model.sight import spans
from viewfield.model.sight.angles import fragment_limits
from viewfield.model.sight.tolerances import SAME_SHARE

# Each camera that sees some of an outline, in scene order, with the N × 2 spans that it sees.
Seen = Sequence[tuple[Camera, Floats]]


@dataclass(frozen=True)
class FragmentResult:
    """`cameras` lists, in scene order, those that each see the fragment's `share`, within its limits."""

    seen: float
    cameras: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class TargetResult:
    """`nu` counts, for each segment, the cameras that each see all of it."""

    eov: float
    a_eov: float
    nu: NDArray[np.intp]
    fragments: Mapping[str, FragmentResult]


def target_result(target: Target, plane: float, seen: Seen) -> TargetResult:
    """The figures of a target that is judged at the height `plane`."""
    bounds = segment_bounds(target.outline, target.segments)
    every = np.concatenate([spans.NONE, *(own for _, own in seen)])
    nu, in_seen_segments = _count_whole(bounds, every)
    nu.flags.writeable = False
    union = spans.union(every)
    eov = spans.length(union)
    return TargetResult(
        eov=eov,
        a_eov=min(in_seen_segments, eov),
        nu=nu,
        fragments={f.id: _fragment_result(target, f, plane, seen, union) for f in target.fragments},
    )


@compiled("f8[::1], f8[:, ::1]")
def _count_whole(bounds: Floats, seen: Floats) -> tuple[NDArray[np.intp], float]:
    """How many of N × 2 spans hold each segment whole, and the length of the segments that any does."""
    # Each span adds one to the run of segments that it holds whole.
    steps = np.zeros(len(bounds) + 1, np.intp)
    for span in range(len(seen)):
        first = _count_below(bounds, seen[span, 0] - SAME_SHARE)
        steps[first] += 1
        steps[max(_count_below(bounds, seen[span, 1] + SAME_SHARE) - 1, first)] -= 1
    nu, count, length = np.empty(len(bounds) - 1, np.intp), 0, 0.0
    for segment in range(len(bounds)):
        if (count > 0) != (count + steps[segment] > 0):
            length += bounds[segment] if count else -bounds[segment]
        count += steps[segment]
        if segment < len(nu):
            nu[segment] = count
    return nu, length


@helper
def _count_below(rising: Floats, value: float) -> int:
    low, high = 0, len(rising)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if rising[middle] < value else (low, middle)
    return low


def cameras_seeing(fragment: Fragment, seen: Seen) -> list[Camera]:
    """The cameras that each see enough of a fragment, whether or not they can read it."""
    shares = ((camera, spans.share_of(own, fragment.start, fragment.end)) for camera, own in seen)
    return [
        c for c, share in shares if share > 0 and share >= fragment.share - REQUIREMENT_TOLERANCE
    ]


def _fragment_result(
    target: Target, fragment: Fragment, plane: float, seen: Seen, union: Floats
) -> FragmentResult:
    cameras = cameras_seeing(fragment, seen)
    if cameras and has_limits(fragment):
        limits, middle = fragment_limits(target, fragment, plane)
        cameras = [camera for camera in cameras if limits.allow(camera, middle)[0]]
    ids = tuple(camera.id for camera in cameras)
    return FragmentResult(spans.share_of(union, fragment.start, fragment.end), ids)
