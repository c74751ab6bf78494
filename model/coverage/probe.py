"""Why a place is seen or not: which cameras see it, and what hides it from the others."""

from dataclasses import dataclass

import numpy as np
import shapely
from msgspec.structs import replace

from viewfield.model.coverage.grid import UNCOUNTED
from viewfield.model.coverage.result import Result
from viewfield.model.coverage.sighting import Sighting
from viewfield.model.geometry import Box, Points, angle_of, as_pair, direction, wrapped
from viewfield.model.scene import Area, Camera, Frustum, Sector, Target, Triangle
from viewfield.model.scene.index import nearest_by_outline, smallest_containing
from viewfield.model.scene.perimeter import points_at, segment_bounds, share_at, trace
from viewfield.model.sight import spans
from viewfield.model.sight.field import depth_of, field_of
from viewfield.model.sight.outline import seen_spans
from viewfield.model.sight.quality import grades_if_seen, pixel_density
from viewfield.model.sight.shadows import Blocker
from viewfield.model.sight.view import View, eye_of
from viewfield.model.units import Units
from viewfield.model.wording import counted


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
    if target := nearest_by_outline(
        [t for t in site.targets.near(spot) if not t.hidden], point, reach
    ):
        return _of_segment(result, target, point)
    if smallest_containing([*site.solids(spot), *site.targets.near(spot)], point):
        return None
    area = smallest_containing([area for area in site.areas.near(spot) if not area.hidden], point)
    return (area and _of_block(result, area, point)) or _of_point(
        result, "", point, np.empty(0, complex), result.scene.settings.view_height
    )


def _within_reach(result: Result, point: complex) -> list[Sighting]:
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
    for sighting in _within_reach(result, point):
        camera = sighting.camera
        if not _points_at(camera, point, plane):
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
    for sighting in _within_reach(result, middle):
        camera = sighting.camera
        share = spans.share_of(sighting.spans.get(target.id, spans.NONE), start, end)
        if share == 1:
            lines.append(_seen(result, camera, middle, plane, graded=False))
        elif share > 1e-6:
            lines.append(SightLine(camera, False, "sees only part of it"))
        elif not _points_at(camera, middle, plane):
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


def _points_at(camera: Camera, point: complex, plane: float) -> bool:
    off_axis = abs(wrapped(angle_of(point - camera.point) - camera.heading))
    return off_axis <= max(np.degrees(field_of(camera, plane).last), camera.fov.angle / 2) + 1e-6


def _seen(result: Result, camera: Camera, point: complex, plane: float, graded: bool) -> SightLine:
    quality, units = result.scene.settings.quality, result.scene.units
    grade = int(grades_if_seen(camera, quality, plane, np.array([point]))[0])
    density = units.density(pixel_density(camera, point, plane))
    if graded and not grade:
        return SightLine(camera, False, f"in view, but below every level · {density}")
    level = [quality.levels[-grade].name] if grade else []
    return SightLine(
        camera, True, " · ".join([*level, density, units.length(abs(point - camera.point))])
    )


def _unseen(
    result: Result, camera: Camera, point: complex, plane: float, own: Target | None
) -> SightLine | None:
    hit = _first_blocker(result, camera, point, plane, own)
    if not View(camera, [], plane).sees(np.array([point]))[0]:
        # A camera behind a wall would not see it with any field of view, so it is left out.
        return (
            None
            if hit
            else SightLine(camera, False, _outside_field(camera, point, plane, result.scene.units))
        )
    if hit is None:
        return SightLine(camera, False, "hidden")
    stop, body = hit
    return SightLine(camera, False, f"hidden by {body.label}", body, stop)


def _first_blocker(
    result: Result, camera: Camera, point: complex, plane: float, own: Target | None
) -> tuple[complex, Blocker] | None:
    """The nearest body that blocks the sight line to a point, and where the line meets it."""
    ray = shapely.LineString([as_pair(camera.point), as_pair(point)])
    near = result.site.blockers(Box.around([camera.point, point]).grown(1e-5))
    hits = []
    for body in near:
        gap = body.shape.geometry.distance(ray)
        # A circle's polygon lies a little inside the circle itself.
        if body is not own and gap <= 1e-5 + body.shape.radius * 1e-3:
            line = shapely.shortest_line(ray.interpolate(0), body.shape.geometry.intersection(ray))
            hits.append((complex(*line.coords[1]) if line else body.shape.nearest(point), body))
    all_round = replace(camera, fov=Sector(360, abs(point - camera.point) + 1))
    # Which side of a wall the camera is on depends on every body that it touches.
    eye = eye_of(camera, near)
    for stop, body in sorted(hits, key=lambda hit: abs(hit[0] - camera.point)):
        if not View(all_round, [body], plane, eye).sees(np.array([point]))[0]:
            return stop, body
    return None


def _outside_field(camera: Camera, point: complex, plane: float, units: Units) -> str:
    """Which limit of the field of view leaves a point out."""
    fov, own = camera.fov, (point - camera.point) / direction(camera.heading)
    if abs(own) > fov.range:
        return "out of range"
    if isinstance(fov, Triangle) and own.real > depth_of(fov):
        return f"past its triangle's far edge, {units.length(depth_of(fov))} ahead"
    if isinstance(fov, Frustum):
        above_axis = angle_of(complex(own.real, plane - camera.height) * direction(fov.tilt))
        if above_axis > fov.vertical_angle / 2:
            return "above the top of its picture"
        if above_axis < -fov.vertical_angle / 2:
            return "in its dead zone"
    return "beside its picture"
