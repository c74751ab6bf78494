"""Why a place is seen or not: which cameras see it, and what hides it from the others."""

from dataclasses import dataclass

import numpy as np
import shapely

from viewfield.model.coverage.grid import UNCOUNTED
from viewfield.model.coverage.result import Result
from viewfield.model.coverage.sighting import Sighting
from viewfield.model.editing.picking import by_outline, holding
from viewfield.model.geometry import Box, Points, angle_of, as_pair, wrapped
from viewfield.model.scene.perimeter import points_at, segment_bounds, share_at, trace
from viewfield.model.scene.values import Area, Camera, Target
from viewfield.model.sight import spans
from viewfield.model.sight.field import field_of
from viewfield.model.sight.outline import seen_spans
from viewfield.model.sight.quality import grades_if_seen, pixel_density
from viewfield.model.sight.shadows import Blocker
from viewfield.model.sight.view import View
from viewfield.model.wording import counted, metres


@dataclass(frozen=True)
class SightLine:
    """`stop` is where the line meets `blocker`, when one is in the way."""

    camera: Camera
    seen: bool
    note: str
    blocker: Blocker | None = None
    stop: complex | None = None


@dataclass(frozen=True, eq=False)
class Probe:
    """`mark` outlines the block or the segment that the answer is about."""

    place: str
    point: complex
    mark: Points
    lines: list[SightLine]

    @property
    def summary(self) -> str:
        count = sum(line.seen for line in self.lines)
        return f"Seen by {counted(count, 'camera')}" if count else "Not seen"


def probe(result: Result, point: complex, reach: float) -> Probe | None:
    """The segment within reach of a point, else the block or place there; None inside a body."""
    site, spot = result.site, Box.about(point, reach)
    if target := by_outline([t for t in site.targets.near(spot) if not t.hidden], point, reach):
        return _of_segment(result, target, point)
    if holding([*site.solids(spot), *site.targets.near(spot)], point):
        return None
    area = holding([area for area in site.areas.near(spot) if not area.hidden], point)
    return (area and _of_block(result, area, point)) or _of_point(
        result, "", point, np.empty(0, complex), result.scene.settings.view_height
    )


def _nearby(result: Result, point: complex) -> list[Sighting]:
    """The cameras that see a point or come close to, nearest first."""
    close = (
        s
        for s in result.sightings.values()
        if abs(s.camera.point - point) <= 1.25 * s.camera.fov.range
    )
    return sorted(close, key=lambda sighting: abs(sighting.camera.point - point))


def _of_block(result: Result, area: Area, point: complex) -> Probe | None:
    floor = result.floors[area.id]
    block = floor.grid.window(Box.about(point, 0))
    if not block.blocks or floor.roles[block.slices].item() == UNCOUNTED:
        return None
    mark = floor.grid.corners(block)[[0, 1, 2, 3, 0]]
    centre = floor.grid.centres(block).item()
    return _of_point(result, area.label, centre, mark, result.scene.plane_of(area))


def _of_point(result: Result, place: str, point: complex, mark: Points, plane: float) -> Probe:
    points, lines = np.array([point]), []
    for sighting in _nearby(result, point):
        camera = sighting.camera
        if not _faces(camera, point, plane):
            continue
        view = sighting.view if sighting.view.plane == plane else result.site.view(camera, plane)
        if view.sees(points)[0]:
            lines.append(_seen(result, camera, point, plane, graded=True))
        elif line := _unseen(result, camera, point, plane, None):
            lines.append(line)
    return Probe(place, point, mark, sorted(lines, key=lambda line: not line.seen))


def _of_segment(result: Result, target: Target, point: complex) -> Probe:
    bounds = segment_bounds(target.outline, target.segments)
    number = min(int(bounds.searchsorted(share_at(target.shape, point), "right")), len(bounds) - 1)
    start, end = bounds[number - 1 : number + 1].tolist()
    middle = complex(points_at(target.shape, np.array([(start + end) / 2]))[0])
    plane, lines = result.scene.plane_of(target), []
    for sighting in _nearby(result, middle):
        camera = sighting.camera
        share = spans.share_of(sighting.spans.get(target.id, spans.NONE), start, end)
        if share == 1:
            lines.append(_seen(result, camera, middle, plane, graded=False))
        elif share > 1e-6:
            lines.append(SightLine(camera, False, "sees only part of it"))
        elif not _faces(camera, middle, plane):
            continue
        elif View(camera, [], plane).sees(np.array([middle]))[0] and not spans.share_of(
            seen_spans(camera, target, [], plane), start, end
        ):
            lines.append(SightLine(camera, False, f"hidden by {target.label} itself"))
        elif line := _unseen(result, camera, middle, plane, target):
            lines.append(line)
    place = f"{target.label}, segment {number:,} of {len(bounds) - 1:,}"
    mark = trace(target.shape, start, end)
    return Probe(place, middle, mark, sorted(lines, key=lambda line: not line.seen))


def _faces(camera: Camera, point: complex, plane: float) -> bool:
    off_axis = abs(wrapped(angle_of(point - camera.point) - camera.heading))
    return off_axis <= max(np.degrees(field_of(camera, plane).last), camera.fov.angle / 2) + 1e-6


def _seen(result: Result, camera: Camera, point: complex, plane: float, graded: bool) -> SightLine:
    quality = result.scene.settings.quality
    grade = int(grades_if_seen(camera, quality, plane, np.array([point]))[0])
    density = f"{pixel_density(camera, point, plane):,.0f} px/m"
    if graded and not grade:
        return SightLine(camera, False, f"in view, but below every level · {density}")
    level = [quality.levels[-grade].name] if grade else []
    return SightLine(camera, True, " · ".join([*level, density, metres(abs(point - camera.point))]))


def _unseen(
    result: Result, camera: Camera, point: complex, plane: float, own: Target | None
) -> SightLine | None:
    points = np.array([point])
    open_view = View(camera, [], plane)
    in_field = open_view.sees(points)[0]
    ray = shapely.LineString([as_pair(camera.point), as_pair(point)])
    hits = []
    for body in result.site.blockers(Box.around([camera.point, point]).grown(1e-5)):
        gap = body.shape.geometry.distance(ray)
        # A circle's polygon lies a little inside the circle itself.
        if body is not own and gap <= 1e-5 + body.shape.radius * 1e-3:
            line = shapely.shortest_line(ray.interpolate(0), body.shape.geometry.intersection(ray))
            hits.append((complex(*line.coords[1]) if line else body.shape.nearest(point), body))
    if not in_field:
        # A camera behind a wall would not see it with any range, so it is left out.
        return None if hits else SightLine(camera, False, _outside_field(open_view, point))
    for stop, body in sorted(hits, key=lambda hit: abs(hit[0] - camera.point)):
        if not View(camera, [body], plane).sees(points)[0]:
            return SightLine(camera, False, f"hidden by {body.label}", body, stop)
    return SightLine(camera, False, "hidden")


def _outside_field(open_view: View, point: complex) -> str:
    distances = np.abs(open_view.quads - open_view.camera.point)
    distance = abs(point - open_view.camera.point)
    if distances.size and distance < distances.min():
        return "in its dead zone"
    beyond = not distances.size or distance > distances[:, 1:3].min()
    return "out of range" if beyond else "outside its picture"
