"""What cameras can see of a private area, with everything against it."""

import math
from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace
from numpy.typing import NDArray

from viewfield.model.coverage.grid import UNCOUNTED, Grid
from viewfield.model.coverage.site import Site
from viewfield.model.equipment.aim_limits import pan_span, tilt_span
from viewfield.model.geometry import Box, Flags, Points, direction
from viewfield.model.progress import Progress, no_progress
from viewfield.model.scene import Area, Camera, Frustum, Require, Scene, Sector
from viewfield.model.scene.field_of_view import tan_half
from viewfield.model.sight.outline import box_between
from viewfield.model.sight.quality import focal_pixels, grade_of, grades_if_seen
from viewfield.model.sight.shadows import Blocker, Eye, base_of
from viewfield.model.sight.tolerances import ON_EDGE
from viewfield.model.sight.view import View, eye_of

# In metres: the height of a tall person, and how far apart points are tried, up and across.
TALL, SPACING = 2.0, 0.1
# In px/m, the lowest level of IEC 62676-4:2014. It stands in where levels go by distance.
_FEWEST_PIXELS = 12.5
# In degrees: how finely the directions that a motorised camera can see are listed.
_DIP_STEP, _ASIDE_STEP = 0.1, 0.5


class Intrusion(NamedTuple):
    """A camera that can see `size` m² of a private area, such as `point` at `height`.

    `when` is empty if the area's requirement counts this view. Otherwise it says how the view
    escapes the requirement, such as "when a door is open".
    """

    area: Area
    camera: Camera
    size: float
    when: str = ""
    point: complex = 0j
    height: float = 0.0

    @property
    def masked(self) -> bool:
        return self.camera.id in self.area.masked


class Exposure(NamedTuple):
    """Every camera's view into a private area, and what those without a mask see together.

    `seen` flags the blocks of the area's own grid, as rows × columns, in which they see something.
    """

    intrusions: list[Intrusion]
    share_unseen: float
    seen: Flags


def worst_site(site: Site) -> Site:
    """The same storey by day, with every door open and no target there."""
    settings = replace(site.scene.settings, night=False, doors_open=True)
    return Site(replace(site.scene, settings=settings, targets=()))


def fine_grid(area: Area) -> Grid:
    """The area cut into blocks no more than `SPACING` wide."""
    box = area.shape.own_box
    block = tuple(side / math.ceil(side / SPACING - 1e-9) for side in (box.width, box.height))
    return Grid(replace(area, block=block))


def farthest_sight(camera: Camera) -> float:
    """The metres beyond which a camera has too few pixels at any zoom, on the standard scales."""
    narrowest = (
        replace(camera.fov, angle=camera.zoom_limits[0]) if camera.zoom_limits else camera.fov
    )
    return focal_pixels(replace(camera, fov=narrowest)) / _FEWEST_PIXELS


class WorstView:
    """What one camera can see of a private area in a `worst_site`, wherever it is aimed."""

    def __init__(self, camera: Camera, area: Area, worst: Site) -> None:
        self.camera, self.area, self._site = camera, area, worst
        self._quality = quality = worst.scene.settings.quality
        self._margin = worst.scene.settings.aim_tolerance
        self._grade = grade_of((area.require or Require()).level, quality)
        zoom = camera.zoom_limits if camera.motorised else None
        narrowest, widest = (replace(camera.fov, angle=a) for a in zoom or [camera.fov.angle] * 2)
        if zoom and isinstance(widest, Frustum):
            tall = tan_half(widest.vertical_angle) * tan_half(zoom[1]) / tan_half(camera.fov.angle)
            widest = replace(widest, vertical_angle=2 * math.degrees(math.atan(tall)))
        self._fov = widest.widened(self._margin)
        least = quality.levels[-self._grade].min if quality.by == "pixel_density" else None
        # How far from the lens its pixels give out.
        self._slant = focal_pixels(replace(camera, fov=narrowest)) / (least or _FEWEST_PIXELS)
        self.reach = self._slant if least else max(self._slant, camera.fov.range)
        self._views: dict[float, View] = {}

    @cached_property
    def heights(self) -> list[float]:
        """The area's own height first, and then those from a tall person's down to the floor."""
        plane = self._site.scene.plane_of(self.area)
        if plane > TALL:
            return [plane]
        # Only a level sight line can pass a slit without crossing one of the others.
        steps = [*np.linspace(TALL, 0, round(TALL / SPACING) + 1).round(9).tolist()]
        return list(dict.fromkeys([plane, *steps, min(self.camera.height, TALL)]))

    @cached_property
    def box(self) -> Box | None:
        """A box round all that it might see of the area, or None if there is plainly nothing."""
        box = self.area.box
        if not Box.about(self.camera.point, self.reach).touches(box):
            return None
        walls = [body for body in self._blockers if body.height is None and not base_of(body)]
        all_round = replace(self.camera, fov=Sector(360, self.reach))
        view = View(all_round, walls, 0, self.eye, towards=box)
        return view.box.overlap(box) if len(view.cells) and view.box.touches(box) else None

    @cached_property
    def eye(self) -> Eye:
        return eye_of(self.camera, self._blockers)

    @cached_property
    def _blockers(self) -> list[Blocker]:
        return self._site.blockers(box_between(self.camera, self.area.box).grown(ON_EDGE))

    def sightings(self, points: Points) -> Iterator[tuple[float, Flags]]:
        """Each height at which it sees some points that it saw at no earlier one, with their flags."""
        left = np.ones(len(points), bool)
        for height in self.heights:
            view = self._view(height)
            if not (len(view.cells) and view.box.touches(self.area.box) and left.any()):
                continue
            seen = left.copy()
            seen[seen] = view.sees(points[seen])
            seen[seen] = self.has_pixels(points[seen], height)
            if self.camera.motorised and isinstance(self._fov, Frustum):
                seen[seen] = self._can_aim_at(points[seen], height, self._fov)
            if seen.any():
                left &= ~seen
                yield height, seen

    def _view(self, height: float) -> View:
        if height not in self._views:
            camera, fov = self.camera, replace(self._fov, range=self.reach)
            eye, heading = self.eye, camera.heading
            if fov.ignores_height:
                fov = Sector(fov.angle, self.reach)
            if camera.motorised and fov.can_turn:
                first, span = pan_span(camera)
                heading, angle = first + span / 2, min(fov.angle + span, 360)
                fov = Sector(360, self.reach) if fov.can_tilt else replace(fov, angle=angle)
                eye = eye._replace(facing=direction(heading))
            turned = replace(camera, fov=fov, heading=heading)
            self._views[height] = View(turned, self._blockers, height, eye, towards=self.area.box)
        return self._views[height]

    def has_pixels(self, points: Points, height: float) -> Flags:
        near = np.hypot(np.abs(points - self.camera.point), self.camera.height - height)
        if self._quality.by == "pixel_density":
            return np.asarray(near <= self._slant)
        graded = grades_if_seen(self.camera, self._quality, height, points) >= self._grade
        return np.asarray(graded | (near <= self._slant) & (self._grade == 1))

    def _can_aim_at(self, points: Points, height: float, fov: Frustum) -> Flags:
        """Which points some pan and tilt within the camera's limits bring into the picture."""
        offsets, (first, span) = points - self.camera.point, pan_span(self.camera)
        dips = np.degrees(np.arctan2(self.camera.height - height, np.abs(offsets)))
        aside = np.abs(np.angle(offsets / direction(first + span / 2), deg=True))
        least, most = ((aside + way * span / 2).clip(0, 180) / _ASIDE_STEP for way in (-1, 1))
        counts = _ways_in_picture(fov.angle, fov.vertical_angle, tilt_span(self.camera))
        rows = np.rint((dips + 90) / _DIP_STEP).astype(int)
        before, after = np.rint(least).astype(int), np.rint(most).astype(int) + 1
        return np.asarray(counts[rows, after] > counts[rows, before])


@lru_cache(maxsize=16)
def _ways_in_picture(
    angle: float, vertical: float, tilts: tuple[float, float]
) -> NDArray[np.int16]:
    """For each dip from −90°, how many angles from the heading, up to each, some tilt can see."""
    dips = np.radians(np.arange(-90, 90 + _DIP_STEP / 2, _DIP_STEP))[:, None]
    flat = np.cos(dips) * np.exp(1j * np.radians(np.arange(0, 180 + _ASIDE_STEP / 2, _ASIDE_STEP)))
    side_on = flat.real + 1j * np.sin(dips)
    off_axis = np.angle(side_on) - np.angle(side_on).clip(*np.radians(tilts))
    upright = np.abs(off_axis) <= math.radians(vertical / 2)
    seen = upright & (flat.imag <= tan_half(angle) * np.abs(side_on) * np.cos(off_axis))
    return np.pad(seen, ((0, 0), (1, 0))).cumsum(axis=1, dtype=np.int16)


def exposure_of(
    area: Area,
    site: Site,
    worst: Site,
    cameras: Iterable[Camera],
    progress: Progress = no_progress,
) -> Exposure:
    """What some cameras of a site can see of a private area. `worst` is that site's `worst_site`."""
    fine, coarse = fine_grid(area), Grid(area)
    views = [view for camera in cameras if (view := WorstView(camera, area, worst)).box]
    solids = [body.shape for body in worst.solids(fine.extent)] if views else []
    found: dict[str, Intrusion] = {}
    marked, counted, exposed = np.zeros(coarse.whole.size, bool), 0, 0
    for strip in fine.whole.strips() if views else ():
        rows, columns = (fine.roles(strip, [], solids) != UNCOUNTED).nonzero()
        rows, columns = rows + strip.row, columns + strip.column
        points, unmasked = fine.centres_at(rows, columns), np.zeros(len(rows), bool)
        for view in (view for view in views if view.box and view.box.touches(fine.box(strip))):
            progress(strip.row / fine.whole.row_end)
            camera = view.camera
            for height, seen in view.sightings(points):
                if camera.id not in found:
                    point = complex(points[seen][seen.sum() // 2])
                    when = _escape(camera, area, site, point, height)
                    found[camera.id] = Intrusion(area, camera, 0, when, point, height)
                size = round(found[camera.id].size + int(seen.sum()) * fine.block_area, 9)
                found[camera.id] = found[camera.id]._replace(size=size)
                unmasked |= seen & (camera.id not in area.masked)
        counted, exposed = counted + len(points), exposed + int(unmasked.sum())
        up, across = np.divide(coarse.whole.size, fine.whole.size)
        marked[(rows[unmasked] * up).astype(int), (columns[unmasked] * across).astype(int)] = True
    intrusions = [found[view.camera.id] for view in views if view.camera.id in found]
    return Exposure(intrusions, 1 - exposed / max(counted, 1), marked)


def _escape(camera: Camera, area: Area, site: Site, point: complex, height: float) -> str:
    """Why the area's own requirement may miss that a camera sees a point at a height."""
    scene, spot = site.scene, np.array([point])

    def is_clear(scene: Scene) -> bool:
        all_round = replace(camera, fov=Sector(360, abs(point - camera.point) + 1))
        blockers = (site if scene is site.scene else Site(scene)).blockers(
            Box.around([camera.point, point]).grown(ON_EDGE)
        )
        return bool(View(all_round, blockers, height).sees(spot)[0])

    if not is_clear(scene):
        return (
            "once a target moves" if is_clear(replace(scene, targets=())) else "when a door is open"
        )
    if not View(camera, [], height).sees(spot)[0]:
        far = replace(camera.fov, range=1e3 * abs(point - camera.point))
        if View(replace(camera, fov=far), [], height).sees(spot)[0]:
            return "beyond its range"
        if camera.motorised:
            return "when it turns"
        return f"if its aim is {scene.settings.aim_tolerance:g}° off"
    if not site.open_view(camera, height).sees(spot)[0]:
        return "by day"
    if height != scene.plane_of(area):
        return f"at a height of {scene.units.length(height, 1, trim=True)}"
    return ""
