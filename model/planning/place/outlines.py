"""The requirements on targets, as rows of the covering problem."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from viewfield.model.coverage.site import Site
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import Box, Flags, Floats, Points, direction, joined_ranges
from viewfield.model.planning.cover.problem import Rows
from viewfield.model.planning.place.demand import SHARE_TOLERANCE, Demand
from viewfield.model.requirements.base import Goal, OutlineGoal
from viewfield.model.rounding import REQUIREMENT_TOLERANCE
from viewfield.model.scene import Camera, Target
from viewfield.model.scene.perimeter import points_at
from viewfield.model.sight import spans

# By target id, the stretches of its outline that one camera sees.
SeenSpans = dict[str, Floats]
# So many points round an outline tell whether an aim takes in all that is in sight of it, or none.
_PROBES = 180
# Ends of stretches that agree to this many decimals are one.
_DECIMALS = 11
# Pairs of a candidate and a stretch. This bounds the memory.
_MAX_PAIRS = 30_000_000


class OutlineInSight(NamedTuple):
    """The `stretches` of a target that nothing hides from a point, and `offsets` to points on them."""

    target: Target
    plane: float
    stretches: Floats
    offsets: Points

    def spans_seen(self, camera: Camera, site: Site) -> Floats:
        """What one aim sees of it. Only an outline that the picture cuts is worked out afresh."""
        own = self.offsets / direction(camera.heading)
        reach = min(camera.fov.range, night_reach(camera, site))
        in_picture = camera.fov.takes_in(own, camera.height - self.plane)
        in_picture &= (np.abs(own) <= reach) & (own.real <= camera.fov.depth)
        if in_picture.all():
            return self.stretches
        return site.seen_spans(camera, self.target) if in_picture.any() else spans.NONE


def night_reach(camera: Camera, site: Site) -> float:
    """How far the light lets a camera see."""
    is_dark = site.scene.settings.night and camera.night_range is not None
    return (camera.night_range or 0.0) if is_dark else math.inf


class Outlines:
    """The `targets` of which more must be seen. There are none if their requirements are met."""

    def __init__(self, result: Result, wanted_goals: list[Goal]) -> None:
        goals = (goal for goal in wanted_goals if isinstance(goal, OutlineGoal))
        self._result = result
        self._goals = [goal for goal in goals if goal.actual < goal.share - REQUIREMENT_TOLERANCE]
        wanted = {target.id for goal in self._goals for target in goal.targets}
        self.targets = [
            t for t in result.scene.targets if t.id in wanted and result.targets[t.id].eov < 1
        ]

    def in_sight(self, eye: Camera) -> Iterator[OutlineInSight]:
        """Yield what a camera that sees all round has in sight."""
        site, reach = self._result.site, Box.about(eye.point, eye.fov.range)
        for target in self.targets:
            if reach.touches(target.shape.box) and len(stretches := site.seen_spans(eye, target)):
                corners = np.zeros(0) if target.shape.radius else target.shape.vertex_shares
                shares = np.append(np.arange(_PROBES) / _PROBES, corners)
                shares = np.append(shares[spans.contain(stretches, shares, shares)], stretches)
                offsets = points_at(target.shape, shares % 1) - eye.point
                yield OutlineInSight(target, site.scene.plane_of(target), stretches, offsets)

    def spans_seen(self, cameras: Sequence[Camera], outlines: list[OutlineInSight]) -> SeenSpans:
        """What some cameras at one point see together of the outlines in sight from there."""
        found = {}
        for outline in outlines:
            own = [outline.spans_seen(camera, self._result.site) for camera in cameras]
            if len(joined := spans.union(np.concatenate(own))):
                found[outline.target.id] = joined
        return found

    def add_goals(self, demand: Demand, seen: list[SeenSpans]) -> list[Rows]:
        """Add the targets' goals to the demand, and return the rows that each candidate sees.

        An outline is cut wherever a candidate's view of it ends, so that the rows are exact. All the
        targets together weigh as much as the floor's goals do.
        """
        result, rows = self._result, [[np.zeros(0, np.int32)] for _ in seen]
        scale = (sum(demand.required) or 1.0) / max(len(result.targets), 1)
        max_cuts = max(_MAX_PAIRS // max(sum(map(len, seen)), 1), _PROBES)

        def add_rows(target: Target) -> None:
            views = {n: found[target.id] for n, found in enumerate(seen) if target.id in found}
            cuts, unseen, exact = self._cut(target, list(views.values()), max_cuts)
            demand.exact &= exact
            row_at_cut = np.append(0, unseen.cumsum()) + demand.row_count
            for index, stretches in views.items():
                starts, ends = stretches.round(_DECIMALS).T
                first = row_at_cut[cuts.searchsorted(starts)]
                end = row_at_cut[cuts.searchsorted(ends, "right") - 1]
                rows[index].append(joined_ranges(first, (end - first).clip(0)).astype(np.int32))
            demand.add_rows(np.ones(unseen.sum(), np.int16), np.diff(cuts)[unseen] * scale)

        for goal in self._goals:
            for target in goal.targets:
                add_rows(target)
            total = scale * len(goal.targets)
            demand.end_goal((goal.share - SHARE_TOLERANCE / 2) * total, goal.actual * total)
        return list(map(np.concatenate, rows))

    def _cut(
        self, target: Target, views: list[Floats], max_cuts: int
    ) -> tuple[Floats, Flags, bool]:
        """Where to cut an outline, which pieces are still unseen, and whether every cut was kept."""
        present = [
            s.spans[target.id] for s in self._result.sightings.values() if target.id in s.spans
        ]
        already = spans.union(np.concatenate([spans.NONE, *present]))
        ends = np.unique(np.concatenate([spans.NONE, *views]).round(_DECIMALS))
        step = len(ends) // max_cuts + 1
        cuts = np.unique(np.concatenate([[0, 1], ends[::step], already.round(_DECIMALS).ravel()]))
        middles = (cuts[:-1] + cuts[1:]) / 2
        return cuts, ~spans.contain(already, middles, middles), step == 1
