"""Why a place is seen or not: which cameras see it, and what hides it from the others."""

from dataclasses import dataclass

import numpy as np

from viewfield.model.coverage.grid import UNCOUNTED
from viewfield.model.coverage.jobs import has_limits
from viewfield.model.coverage.sight_lines import (
    SightLine,
    judged_for_area,
    judged_for_fragment,
    open_view,
    points_at_place,
    seen_line,
    unseen_line,
)
from viewfield.model.coverage.sighting import Sighting
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import Box, Points
from viewfield.model.scene import Area, Target
from viewfield.model.scene.index import nearest_by_outline, smallest_containing
from viewfield.model.scene.perimeter import points_at, segment_bounds, share_at, trace
from viewfield.model.sight import spans
from viewfield.model.sight.outline import seen_spans
from viewfield.model.sight.tolerances import SAME_SHARE
from viewfield.model.wording import counted


@dataclass(frozen=True, eq=False)
class Probe:
    """`mark` outlines the block or the segment that the answer is about.

    `verdict` says whether the place's requirement holds there, if it has one.
    """

    place: str
    point: complex
    mark: Points
    lines: list[SightLine]
    verdict: str = ""

    @property
    def summary(self) -> str:
        count = sum(line.seen for line in self.lines)
        seen = f"Seen by {counted(count, 'camera')}" if count else "Not seen"
        return f"{seen}: {self.verdict}" if self.verdict else seen


def probe(result: Result, point: complex, reach: float) -> Probe | None:
    """The segment within reach of a point, else the block or place there; None inside a body."""
    site, spot = result.site, Box.about(point, reach)
    if target := nearest_by_outline(
        [t for t in site.targets.near(spot) if not t.hidden], point, reach
    ):
        return _of_segment(result, target, point)
    if smallest_containing([*site.solids(spot), *site.targets.near(spot)], point):
        return None
    area = smallest_containing([area for area in site.areas.near(spot) if not area.hidden], point)
    if area and (found := _of_block(result, area, point)):
        return found
    lines = _lines_to(result, point, result.scene.settings.view_height)
    return Probe("", point, np.empty(0, complex), _best_first(lines))


def _within_reach(result: Result, point: complex) -> list[Sighting]:
    """The cameras that see a point or come close to, nearest first."""
    close = (
        s
        for s in result.sightings.values()
        if abs(s.camera.point - point) <= 1.25 * s.camera.fov.range
    )
    return sorted(close, key=lambda sighting: abs(sighting.camera.point - point))


def _of_block(result: Result, area: Area, point: complex) -> Probe | None:
    graded = result.graded_areas[area.id]
    block = graded.grid.window(Box.about(point, 0))
    if not block.blocks or graded.roles[block.slices].item() == UNCOUNTED:
        return None
    mark = graded.grid.corners(block)[[0, 1, 2, 3, 0]]
    centre = graded.grid.centres(block).item()
    lines = _lines_to(result, centre, result.scene.plane_of(area))
    lines = [judged_for_area(result.site, line, area, centre) for line in lines]
    verdict = ""
    if area.requirement and any(line.seen for line in lines) and not graded.meets(block).item():
        verdict = "not private" if area.private else "falls short"
    return Probe(area.label, centre, mark, _best_first(lines), verdict)


def _lines_to(result: Result, point: complex, plane: float) -> list[SightLine]:
    site, lines = result.site, []
    for sighting in _within_reach(result, point):
        camera = sighting.camera
        if not points_at_place(camera, point, plane):
            continue
        view = sighting.view_on(site, plane)
        if view.sees(np.array([point]))[0]:
            lines.append(seen_line(site, camera, point, plane, graded=True))
        elif line := unseen_line(site, camera, point, plane, None):
            lines.append(line)
    return lines


def _of_segment(result: Result, target: Target, point: complex) -> Probe:
    bounds, share = segment_bounds(target.outline, target.segments), share_at(target.shape, point)
    number = min(int(bounds.searchsorted(share, "right")), len(bounds) - 1)
    start, end = bounds[number - 1 : number + 1].tolist()
    middle = complex(points_at(target.shape, np.array([(start + end) / 2]))[0])
    site, plane, lines = result.site, result.scene.plane_of(target), []
    for sighting in _within_reach(result, middle):
        camera = sighting.camera
        seen = spans.share_of(sighting.spans.get(target.id, spans.NONE), start, end)
        if seen == 1:
            lines.append(seen_line(site, camera, middle, plane, graded=False))
        elif seen > 10 * SAME_SHARE:
            lines.append(SightLine(camera, False, "sees only part of it"))
        elif not points_at_place(camera, middle, plane):
            continue
        elif open_view(camera, plane).sees(np.array([middle]))[0] and not spans.share_of(
            seen_spans(camera, target, [], plane), start, end
        ):
            name = target.name or "the target"
            lines.append(SightLine(camera, False, f"hidden by {name} itself"))
        elif line := unseen_line(site, camera, middle, plane, target):
            lines.append(line)
    place = f"{target.label}, segment {number:,} of {len(bounds) - 1:,}"
    verdict = ""
    if fragment := next((part for part in target.fragments if part.contains(share)), None):
        lines = [judged_for_fragment(site, line, target, fragment) for line in lines]
        readers = result.targets[target.id].fragments[fragment.id].cameras
        if has_limits(fragment) and not readers and any(line.seen for line in lines):
            verdict = "cannot be read"
    return Probe(place, middle, trace(target.shape, start, end), _best_first(lines), verdict)


def _best_first(lines: list[SightLine]) -> list[SightLine]:
    return sorted(lines, key=lambda line: (not line.seen, line.at_fault))
