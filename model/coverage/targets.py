"""The Perimeter and Availability papers' figures for one target."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from viewfield.model.geometry import Floats
from viewfield.model.scene import Fragment, Target
from viewfield.model.scene.perimeter import segment_bounds
from viewfield.model.sight import spans
from viewfield.model.sight.tolerances import SAME_SHARE


@dataclass(frozen=True)
class FragmentResult:
    """`cameras` lists, in scene order, those that each see at least the fragment's `share`."""

    seen: float
    cameras: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class TargetResult:
    """`nu` counts, for each segment, the cameras that each see all of it."""

    eov: float
    a_eov: float
    nu: NDArray[np.intp]
    fragments: Mapping[str, FragmentResult]


def target_result(target: Target, seen: Mapping[str, Floats]) -> TargetResult:
    """`seen` holds each camera's spans, in scene order."""
    bounds = segment_bounds(target.outline, target.segments)
    every = np.concatenate([spans.NONE, *seen.values()])
    # Each span adds one to the run of segments that it holds whole.
    first = bounds.searchsorted(every[:, 0] - SAME_SHARE)
    last = np.maximum(bounds.searchsorted(every[:, 1] + SAME_SHARE, "right") - 1, first)
    size = len(bounds) + 1
    nu = (np.bincount(first, minlength=size) - np.bincount(last, minlength=size)).cumsum()[:-2]
    nu.flags.writeable = False
    union = spans.union(every)
    eov = spans.length(union)
    return TargetResult(
        eov=eov,
        a_eov=min(float(np.diff(bounds)[nu > 0].sum()), eov),
        nu=nu,
        fragments={f.id: _fragment_result(f, seen, union) for f in target.fragments},
    )


def _fragment_result(
    fragment: Fragment, seen: Mapping[str, Floats], union: Floats
) -> FragmentResult:
    shares = {id_: spans.share_of(own, fragment.start, fragment.end) for id_, own in seen.items()}
    cameras = (id_ for id_, share in shares.items() if share > 0 and share >= fragment.share - 1e-9)
    return FragmentResult(spans.share_of(union, fragment.start, fragment.end), tuple(cameras))
