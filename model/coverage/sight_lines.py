"""One camera and one point: whether it sees it, and if not, why not."""

import dataclasses
import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely
from msgspec.structs import replace

from viewfield.model.building.wall_rules import is_wall
from viewfield.model.coverage.site import Site
from viewfield.model.geometry import Box, angle_of, as_pair, direction, wrap_degrees
from viewfield.model.scene import Area, Camera, Fragment, Obstacle, Opening, Scene, Sector, Target
from viewfield.model.scene.field_of_view import Bound
from viewfield.model.scene.structure import source_of
from viewfield.model.sight.angles import Limits, area_limits, fragment_limits
from viewfield.model.sight.field import field_of
from viewfield.model.sight.quality import grade_of, grades_if_seen, pixel_density
from viewfield.model.sight.shadows import Blocker, base_of
from viewfield.model.sight.tolerances import SEARCH_MARGIN
from viewfield.model.sight.view import View, eye_of
from viewfield.model.units import Units

# In degrees. A point on the very edge of a field of view is within it.
_ON_THE_EDGE = 1e-6
# A circle's polygon lies inside the circle itself by less than this share of its radius.
_CIRCLE_SAG = 1e-3
# In metres. A subject at this height or above is a face; below it, a number plate or the like.
HEAD_PLANE = 1.2
_BOUND_NOTES = {
    Bound.RANGE: "out of range",
    Bound.FAR_EDGE: "past its triangle's far edge, {depth} ahead",
    Bound.IMAGE_CIRCLE: "outside its image circle",
    Bound.SIDE: "beside its picture",
    Bound.TOP: "above the top of its picture",
    Bound.BOTTOM: "in its dead zone",
}


@dataclass(frozen=True)
class SightLine:
    """What one camera makes of a point, with a `note` for people.

    `stop` is where the line meets `blocker`, when one is in the way. `at_fault` marks a camera that
    sees the point but is of no use to its requirement, or that sees a private area with no mask.
    `bound` is what leaves out a point that is outside its field of view.
    """

    camera: Camera
    seen: bool
    note: str
    blocker: Blocker | None = None
    stop: complex | None = None
    at_fault: bool = False
    bound: Bound | None = None


def points_at_place(camera: Camera, point: complex, plane: float) -> bool:
    """Whether a point is in a direction that the camera takes in, however far away it is."""
    off_axis = abs(wrap_degrees(angle_of(point - camera.point) - camera.heading))
    half = max(np.degrees(field_of(camera, plane).last), camera.fov.angle / 2)
    return bool(off_axis <= half + _ON_THE_EDGE)


def seen_line(site: Site, camera: Camera, point: complex, plane: float, graded: bool) -> SightLine:
    """How well a camera sees a point in its view. If `graded`, below every level is not seen."""
    quality, units = site.scene.settings.quality, site.scene.units
    grade = int(grades_if_seen(camera, quality, plane, np.array([point]))[0])
    density = units.density(pixel_density(camera, point, plane))
    if graded and not grade:
        return SightLine(camera, False, f"in view, but below every level · {density}")
    level = [quality.levels[-grade].name] if grade else []
    distance = units.length(abs(point - camera.point))
    return SightLine(camera, True, " · ".join([*level, density, distance]))


def judged_for_area(site: Site, line: SightLine, area: Area, point: complex) -> SightLine:
    """A line that sees a block, marked if the camera falls foul of the area's requirement."""
    need, camera, plane = area.requirement, line.camera, site.scene.plane_of(area)
    if need is None or not line.seen:
        return line
    quality = site.scene.settings.quality
    grade = grades_if_seen(camera, quality, plane, np.array([point]))[0]
    reaches_level = grade >= grade_of(need.level, quality)
    if area.private:
        if camera.id in area.masked:
            return dataclasses.replace(line, note="sees it, but is to have a privacy mask")
        return _faulted(line, "needs a privacy mask") if reaches_level else line
    fault = limit_fault(area_limits(area, plane), camera, point, site.scene.units)
    if not fault and not reaches_level:
        fault = f"below {need.level}"
    return _faulted(line, fault) if fault else line


def judged_for_fragment(site: Site, line: SightLine, target: Target, part: Fragment) -> SightLine:
    """A line that sees a segment, marked if the camera is outside its fragment's limits."""
    limits, middle = fragment_limits(target, part, site.scene.plane_of(target))
    fault = line.seen and limit_fault(limits, line.camera, middle[0], site.scene.units)
    return _faulted(line, fault) if fault else line


def limit_fault(limits: Limits, camera: Camera, point: complex, units: Units) -> str:
    """The first limit on faces or plates that a camera breaks at a point, in words; else ""."""
    aspect = limits.aspect(camera, np.array([point]))
    steep, sideways, coarse = (bool(flags[0]) for flags in limits.broken(aspect))
    down, side = float(aspect.down[0]), float(aspect.side[0])
    if sideways and side > 90:
        return "sees the back of the head" if limits.plane >= HEAD_PLANE else "sees it from behind"
    if steep:
        return f"too steep ({_past(down, limits.max_down)})"
    if sideways:
        return f"too far to the side ({_past(side, limits.max_side)})"
    return f"under {units.density(limits.min_density)}" if coarse else ""


def _past(angle: float, limit: float) -> str:
    """An angle that is past a limit, never rounded back to the limit itself."""
    return f"{angle:.0f}°" if round(angle) > limit else f"{math.ceil(angle * 10) / 10:g}°"


def _faulted(line: SightLine, fault: str) -> SightLine:
    return dataclasses.replace(line, note=f"{fault} · {line.note}", at_fault=True)


@lru_cache(maxsize=64)
def open_view(camera: Camera, plane: float) -> View:
    """What a camera would see by day with nothing in the way. Hovering asks for it often."""
    return View(camera, [], plane)


def unseen_line(
    site: Site, camera: Camera, point: complex, plane: float, own: Target | None
) -> SightLine | None:
    """Why a camera does not see a point; None if it is both blocked and out of its field."""
    hit, units = _first_blocker(site, camera, point, plane, own), site.scene.units
    if not open_view(camera, plane).sees(np.array([point]))[0]:
        return None if hit else _outside_field(camera, point, plane, units)
    if hit:
        stop, body = hit
        return SightLine(camera, False, f"hidden by {blocker_name(body, site.scene)}", body, stop)
    if not site.open_view(camera, plane).sees(np.array([point]))[0]:
        reach = units.length(camera.night_range, 1, trim=True)
        return SightLine(camera, False, f"too dark: it sees {reach} at night")
    return SightLine(camera, False, "hidden")


def blocker_name(body: Blocker, scene: Scene) -> str:
    """What the user named something that blocks a view, or else what sort of thing it is."""
    # The parts of a wall that a door cuts are named after its id if it has no name.
    source = scene.items.get(source_of(body), body)
    if isinstance(source, Opening):
        name = source.name or ("a door" if source.is_door else "a window")
        # What is left of an open one is the wall beside, above and below it.
        return f"the frame of {name}" if source.is_open(scene.settings.doors_open) else name
    if source.name:
        return source.name
    if not isinstance(source, Obstacle):
        return "an object"
    return "a wall" if is_wall(source) else "an obstacle"


def _first_blocker(
    site: Site, camera: Camera, point: complex, plane: float, own: Target | None
) -> tuple[complex, Blocker] | None:
    """The nearest body that blocks the sight line to a point, and where the line meets it."""
    ray = shapely.LineString([as_pair(camera.point), as_pair(point)])
    near = site.blockers(Box.around([camera.point, point]).grown(SEARCH_MARGIN))
    others = [body for body in near if body is not own]
    geometries = np.array([body.shape.geometry for body in others], object)
    sags = np.array([body.shape.radius for body in others]) * _CIRCLE_SAG
    touched = (shapely.distance(geometries, ray) <= SEARCH_MARGIN + sags).nonzero()[0]
    # How far along the line each body begins. It is NaN for one that the line only comes close to.
    entries = shapely.distance(
        shapely.intersection(geometries[touched], ray), shapely.points(camera.position)
    )
    heading = direction(angle_of(point - camera.point))
    hits = [
        (body.shape.nearest(point) if math.isnan(entry) else camera.point + entry * heading, body)
        for entry, body in zip(entries.tolist(), (others[n] for n in touched), strict=True)
    ]
    all_round = replace(camera, fov=Sector(360, abs(point - camera.point) + 1))
    for stop, body in sorted(hits, key=lambda hit: abs(hit[0] - camera.point)):
        if _runs_through(camera, point, plane, body):
            return stop, body
        # Which side of a wall the camera is on depends on every body that it touches.
        if not View(all_round, [body], plane, eye_of(camera, near)).sees(np.array([point]))[0]:
            return stop, body
    return None


def _runs_through(camera: Camera, point: complex, plane: float, body: Blocker) -> bool:
    """Whether a sight line plainly crosses an edge of a body, well below its top and above its base.

    Most do, and only the rest need a sweep to decide.
    """
    ray = point - camera.point
    length, top = abs(ray), math.inf if body.height is None else body.height
    if length <= SEARCH_MARGIN:
        return False
    own = (body.shape.edges - camera.point) * (length / ray)
    across = (own.imag.min(axis=1) < -SEARCH_MARGIN) & (own.imag.max(axis=1) > SEARCH_MARGIN)
    for start, end in own[across].tolist():
        distance = start.real + (end - start).real * start.imag / (start - end).imag
        height = camera.height + (plane - camera.height) * distance / length
        is_clear_of_base = not base_of(body) or height > base_of(body) + SEARCH_MARGIN
        is_between = SEARCH_MARGIN < distance < length - SEARCH_MARGIN
        if is_between and is_clear_of_base and height < top - SEARCH_MARGIN:
            return True
    return False


def _outside_field(camera: Camera, point: complex, plane: float, units: Units) -> SightLine:
    fov, own = camera.fov, (point - camera.point) / direction(camera.heading)
    bound = Bound.RANGE if abs(own) > fov.range else fov.bound_passed(own, camera.height - plane)
    note = _BOUND_NOTES[bound].format(depth=units.length(fov.depth))
    return SightLine(camera, False, note, bound=bound)
