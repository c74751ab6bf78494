"""Finds the cameras that might be added, and what each would see."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from msgspec.structs import replace

from viewfield.model.equipment.optics import LOWER_MOUNTS
from viewfield.model.geometry import Box
from viewfield.model.planning.place.clock import Clock
from viewfield.model.planning.place.finder import Candidate, CandidateFinder, Wanted
from viewfield.model.planning.place.points import MountingPlaces, MountingPoints
from viewfield.model.planning.place.vantage import vantage_points
from viewfield.model.scene import Area, Camera, Target
from viewfield.model.scene.storeys import FlatBuilding, flatten_storeys
from viewfield.model.sight.quality import focal_pixels

# Pairs of a candidate and a block. This is what bounds the memory.
MAX_SIGHTINGS = 60_000_000
# Shares of the time limit: what finding candidates is planned to take, and where it is cut short.
_PLANNED_TIME_SHARE, _MAX_TIME_SHARE = 0.3, 0.6
# Seconds. A longer time limit goes to the solver, not to more mounting points.
_MAX_PLANNED_LIMIT = 120
# So many points are tried however short the time.
_MIN_POINTS = 20
# An automatic spacing starts at no less than these metres, and grows by this factor until it fits.
_MIN_SPACING, _SPACING_GROWTH = 0.1, 1.15
# It starts at a camera's reach or the site's diagonal divided by these, whichever is less.
_POINTS_PER_REACH, _POINTS_PER_DIAGONAL = 4, 40
# Vantage points are picked from ones this many metres apart, or from about so many.
_VANTAGE_SPACING, _MAX_VANTAGE_POINTS = 0.5, 20_000


@dataclass
class Candidates:
    """The cameras that might be added.

    `points` are the mounting points that were tried. `untried` counts those left out for lack of
    time or memory.
    """

    candidates: list[Candidate] = field(default_factory=list)
    points: list[complex] = field(default_factory=list)
    untried: int = 0


def find_candidates(
    wanted: Wanted,
    models: Sequence[Camera],
    spacing: float | None,
    clock: Clock,
    flat: FlatBuilding | None = None,
) -> Candidates:
    """Try each model at every mounting point and aim. `spacing` is in metres, or None to choose.

    `flat` is the building that the site was laid out from, if any.
    """
    found = Candidates()
    finders = [CandidateFinder(wanted, like, number) for number, like in enumerate(models)]
    subjects: list[Area | Target] = [
        *(part.grid.area for part in wanted.demand.parts),
        *wanted.outlines.targets,
    ]
    bounds = Box.union(subject.shape.box for subject in subjects)
    within = bounds.grown(max(finder.reach for finder in finders) + 1)
    places = MountingPlaces(wanted.site, within, max(like.height for like in models), clock.check)
    if spacing:
        mounting_points = _shuffled(places.mounting_points(spacing))
    else:
        # The empty ground between the storeys must not widen the spacing.
        flat = flat or flatten_storeys(wanted.site.scene)
        footprint = Box.union(flat.put_back(subject).box for subject in subjects)
        storeys = len(flat.storeys) or 1
        spread = _shuffled(_affordable_points(places, finders, footprint, storeys, clock))
        mounting_points = _with_vantage_points(spread, places, wanted, models, clock)
    sightings, deadline = 0, clock.after(_MAX_TIME_SHARE)
    for number in range(len(mounting_points.points)):
        clock.check()
        if sightings > MAX_SIGHTINGS or (len(found.points) >= _MIN_POINTS and clock.past(deadline)):
            break
        point, arriving, leaving = (complex(column[number]) for column in mounting_points)
        found.points.append(point)
        wall_bearings = np.angle([leaving, -arriving], deg=True)
        for finder in finders:
            for candidate in finder.from_point(point, wall_bearings):
                found.candidates.append(candidate)
                sightings += len(candidate.rows) + len(candidate.exposed)
                clock.check()
    found.untried = len(mounting_points.points) - len(found.points)
    return found


def _shuffled(mounting_points: MountingPoints) -> MountingPoints:
    """In a shuffled order, the points are still evenly spread if they are cut short."""
    return mounting_points.take(np.random.default_rng(0).permutation(len(mounting_points.points)))


def _with_vantage_points(
    spread: MountingPoints,
    places: MountingPlaces,
    wanted: Wanted,
    models: Sequence[Camera],
    clock: Clock,
) -> MountingPoints:
    """Put first a few points for each area that limits the angles, which a wide spacing would miss."""
    parts = [part for part in wanted.demand.parts if part.limits.apply]
    if not parts:
        return spread
    spacing = max(
        _VANTAGE_SPACING,
        places.length / _MAX_VANTAGE_POINTS,
        math.sqrt(places.area / _MAX_VANTAGE_POINTS),
    )
    fine, sharpest = places.mounting_points(spacing), max(models, key=focal_pixels)
    lowest = replace(sharpest, height=min(sharpest.height, *LOWER_MOUNTS))
    best = [
        n
        for part in parts
        for like in ([sharpest, lowest] if part.limits.max_down < 90 else [sharpest])
        for n in vantage_points(wanted.site, part, like, fine.points, clock.check)
    ]
    joined = MountingPoints(*map(np.append, fine.take(np.array(best, np.intp)), spread))
    return joined.take(np.sort(np.unique(joined.points, return_index=True)[1]))


def _affordable_points(
    places: MountingPlaces, finders: list[CandidateFinder], bounds: Box, storeys: int, clock: Clock
) -> MountingPoints:
    """The points at the finest spacing that fits the time. It is estimated, not timed, so it
    repeats.
    """
    floor_area = storeys * bounds.width * bounds.height or 1
    seconds = sum(finder.seconds_per_point(floor_area) for finder in finders)
    reach = max(finder.reach for finder in finders)
    max_points = max(
        min(clock.limit, _MAX_PLANNED_LIMIT) * _PLANNED_TIME_SHARE / seconds,
        _MIN_POINTS,
    )
    diagonal = math.hypot(bounds.width, bounds.height)
    spacing = max(
        min(reach / _POINTS_PER_REACH, diagonal / _POINTS_PER_DIAGONAL),
        _MIN_SPACING,
        places.length / max_points / 4,
    )
    spacing = max(spacing, math.sqrt(places.area / max_points))
    while len(
        (mounting_points := places.mounting_points(spacing)).points
    ) > max_points and spacing < max(diagonal, reach):
        clock.check()
        spacing *= _SPACING_GROWTH
    return mounting_points
