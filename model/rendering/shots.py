"""Which camera has the best view of a face or a number plate at a place, and how it looks at it."""

import cmath
import math
from collections.abc import Container
from typing import NamedTuple

import numpy as np

from viewfield.model.coverage.graded_area import GradedArea
from viewfield.model.coverage.grid import UNCOUNTED
from viewfield.model.coverage.jobs import Subject
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import Box
from viewfield.model.rendering.sensor import Specimen, plate_pixels
from viewfield.model.scene import Camera, Require, Target
from viewfield.model.scene.index import smallest_containing
from viewfield.model.sight.angles import Limits, facing_of
from viewfield.model.sight.quality import grade_of, pixel_density
from viewfield.model.sight.view import View
from viewfield.model.units import Units


class Shot(NamedTuple):
    """A camera's view of a subject `height` metres up, at `density` px/m.

    The camera is `down` degrees above the subject's level, and `side` degrees anticlockwise from
    the way that it faces. Either may be negative.
    """

    camera: Camera
    height: float
    density: float
    down: float
    side: float

    @property
    def from_behind(self) -> bool:
        return abs(self.side) >= 90

    @property
    def angles(self) -> str:
        """The angles in words, such as "12° down · 30° side"."""
        vertical = f"{abs(self.down):.0f}° {'up' if self.down <= -0.5 else 'down'}"
        return f"{vertical} · {abs(self.side):.0f}° side"

    def detail(self, specimen: Specimen, units: Units) -> str:
        """The density in words, with the width of a plate in pixels."""
        density = units.density(self.density)
        if self.from_behind:
            return f"{density}, behind"
        if specimen == "face":
            return density
        return f"{density} · {plate_pixels(specimen, self.density, self.side):.0f} px wide"


def shot_of(camera: Camera, point: complex, height: float, facing: complex | None) -> Shot:
    """How a camera looks at a place. With no `facing`, the subject turns towards the camera."""
    offset = camera.point - point
    down = math.degrees(math.atan2(camera.height - height, abs(offset)))
    side = math.degrees(cmath.phase(offset / facing)) if facing and offset else 0.0
    return Shot(camera, height, pixel_density(camera, point, height), down, side)


def best_shot(
    result: Result,
    point: complex,
    subject: Subject,
    facing: complex | None = None,
    among: Container[str] | None = None,
) -> Shot | None:
    """The best view of a subject on one storey, by any camera or by those whose ids are `among`.

    A view within the subject's limits of angle comes first, and then the one that puts the most
    pixels on its front. A target that stands at the place is taken to be the subject.
    """

    def merit(shot: Shot) -> tuple[bool, bool, float]:
        square = abs(shot.side) <= subject.max_side and abs(shot.down) <= subject.max_down
        front = math.cos(math.radians(shot.down)) * math.cos(math.radians(shot.side))
        return square, not shot.from_behind, shot.density**2 * (1 if shot.from_behind else front)

    shots = [
        shot_of(sighting.camera, point, subject.height, facing)
        for id_, sighting in result.sightings.items()
        if abs(sighting.camera.point - point) <= sighting.camera.fov.range
        and (among is None or id_ in among)
    ]
    shots.sort(key=merit, reverse=True)
    return next((shot for shot in shots if _sees(result, shot, point)), None)


def _sees(result: Result, shot: Shot, point: complex) -> bool:
    between = Box.around(np.array([shot.camera.point, point])).grown(0.01)
    blockers = [
        body
        for body in result.site.blockers(between)
        if not (isinstance(body, Target) and body.shape.holds(point))
    ]
    view = View(shot.camera, blockers, shot.height, night=result.scene.settings.night)
    return bool(view.sees(np.array([point]))[0])


def usual_facing(result: Result, point: complex) -> complex | None:
    """The way that people face at a place, as a unit vector, if an area there says so."""
    areas = [area for area in result.site.areas.near(Box.about(point, 0)) if facing_of(area)]
    area = smallest_containing(areas, point)
    return facing_of(area) if area else None


def worst_counted_place(result: Result, graded: GradedArea) -> tuple[complex, list[str]] | None:
    """Of the blocks that meet an area's requirement, the one whose best camera gives fewest px/m.

    Returns its centre and the ids of the cameras that count there, or None if no block meets it.
    """
    grid = graded.grid
    grade = grade_of((grid.area.require or Require()).level, graded.quality)
    limits, best = Limits(result.scene.plane_of(grid.area)), np.zeros(grid.whole.size, np.float32)
    for id_, patch in graded.patches.items():
        density = limits.aspect(result.sightings[id_].camera, grid.centres(patch.window)).density
        part = best[patch.window.slices]
        np.maximum(part, density * (patch.usable >= grade), out=part)
    counted = graded.meets(grid.whole) & (graded.roles != UNCOUNTED)
    if not counted.any():
        return None
    best[~counted] = np.inf
    row, column = np.unravel_index([int(best.argmin())], best.shape)
    cameras = [
        id_
        for id_, patch in graded.patches.items()
        if patch._replace(grades=patch.usable).grades_at(row, column)[0] >= grade
    ]
    return complex(grid.centres_at(row, column)[0]), cameras
