"""The aims that are worth trying from a place: zooms, tilts and headings."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace
from numpy.typing import NDArray

from viewfield.model.equipment.aim_limits import tilt_span
from viewfield.model.equipment.optics import with_view_angle
from viewfield.model.geometry import Flags, Floats
from viewfield.model.planning.place.outlook import InSight, Outlook, reach_of
from viewfield.model.scene import Camera
from viewfield.model.sight.field import field_of

# Headings are a quarter of the lens's angle apart, within these limits in degrees.
_MIN_HEADING_STEP, _MAX_HEADING_STEP = 3, 20
# A varifocal lens is tried at so many angles, and only those that reach something more are kept.
_ZOOMS = 6
# In degrees: the room that is left above the highest thing that must be in the picture.
_HEADROOM = 0.3
# Aims are compared on about so many rows, and about so many are kept at each place.
_SAMPLED_ROWS, _KEPT_AIMS = 500, 8


class Aims(NamedTuple):
    """Cameras at one place. `seen` is cameras × the outlook's rows, and `exposed` is by camera."""

    cameras: list[Camera]
    seen: Flags
    exposed: Flags

    def take(self, numbers: list[int]) -> "Aims":
        return Aims([self.cameras[n] for n in numbers], self.seen[numbers], self.exposed[numbers])


def aims_from(outlook: Outlook, like: Camera, wall_bearings: Floats) -> Aims:
    """Every aim to try for a camera that is at an outlook's place. Bearings are in degrees."""
    cameras, tables, exposed = [], [np.zeros((0, len(outlook.rows)), bool)], [np.zeros(0, bool)]
    for zoomed, sights in _zooms(outlook, like):
        headings = _headings(outlook, zoomed, sights, wall_bearings)
        for tilt in _tilts(outlook, zoomed, sights):
            camera = replace(zoomed, fov=zoomed.fov.aimed(tilt))
            cameras += [replace(camera, heading=heading) for heading in headings.tolist()]
            tables.append(outlook.table(camera, headings))
            exposed.append(outlook.exposes(camera, headings))
    return Aims(cameras, np.concatenate(tables), np.concatenate(exposed))


def best_aims(outlook: Outlook, like: Camera, wall_bearings: Floats, worth: Floats) -> Aims:
    """A few aims that see much and differ from each other, judged on a sample of the rows.

    `worth` is by row of the demand.
    """
    if outlook.outlines:
        return aims_from(outlook, like, wall_bearings)
    sample = outlook.sampled(_SAMPLED_ROWS)
    aims = _undominated(aims_from(sample, like, wall_bearings))
    if len(aims.cameras) > _KEPT_AIMS:
        # A sampled row stands for its neighbours.
        pairs = zip(outlook.sights, sample.sights, strict=True)
        values = np.concatenate(
            [worth[few.rows] * len(own.rows) / len(few.rows) for own, few in pairs]
        )
        aims = aims.take(_varied(aims, values.astype(np.float32), sample))
    if sample is outlook or not aims.cameras:
        return aims
    seen = [outlook.table(camera, np.array([camera.heading])) for camera in aims.cameras]
    return aims._replace(seen=np.concatenate(seen))


def _varied(aims: Aims, values: NDArray[np.float32], outlook: Outlook) -> list[int]:
    """The best aim for each area, and then by turns the best for what the others have missed."""
    seen, kept, start = aims.seen.astype(np.float32), [], 0
    overall = seen @ values
    for sight in outlook.sights[:_KEPT_AIMS]:
        own, start = slice(start, start + len(sight.rows)), start + len(sight.rows)
        score = seen[:, own] @ values[own] + 0.01 * overall
        kept += [int(score.argmax()), int((score * ~aims.exposed).argmax())]
    for _ in range(_KEPT_AIMS):
        score = (seen @ values) * np.where(aims.exposed, 0.5, 1)
        score[kept] = -1
        kept.append(int(score.argmax()))
        values = values * (1 - 0.4 * seen[kept[-1]])
    return sorted(set(kept))


def _undominated(aims: Aims) -> Aims:
    """Leave out each aim that sees nothing, or no more than another that is as discreet."""
    aims = aims.take(np.flatnonzero(aims.seen.any(axis=1)).tolist())
    seen, order = aims.seen.astype(np.float32), np.arange(len(aims.cameras))
    shared = seen @ seen.T
    sizes, exposed = shared.diagonal(), aims.exposed
    # Row i, column j: whether j makes i needless. Of equals, the first is kept.
    covers = (shared >= sizes[:, None]) & (exposed <= exposed[:, None])
    is_better = (sizes > sizes[:, None]) | (exposed < exposed[:, None]) | (order < order[:, None])
    return aims.take(np.flatnonzero(~(covers & is_better).any(axis=1)).tolist())


def together(aims: Aims, worth: Floats, count: int, firsts: int) -> Iterator[list[int]]:
    """Sets of `count` aims that see much together, each begun from one of the `firsts` best."""
    values = aims.seen * worth.astype(np.float32)
    # An aim that would need a mask is taken only if no other adds anything.
    discount = np.where(aims.exposed, 1e-6, 1)
    for first in (-values.sum(axis=1) * discount).argsort(kind="stable")[:firsts].tolist():
        chosen = [first]
        while len(chosen) < count:
            unseen = ~aims.seen[chosen].any(axis=0)
            chosen.append(int(((values @ unseen.astype(np.float32) + 1e-9) * discount).argmax()))
        yield chosen


def _zooms(outlook: Outlook, like: Camera) -> Iterator[tuple[Camera, list[InSight]]]:
    """The camera at each useful zoom, widest first, with what it can reach."""
    angles = np.geomspace(*like.zoom_limits[::-1], _ZOOMS) if like.zoom_limits else [like.fov.angle]
    reached = -1
    for angle in angles:
        camera, sights = (
            with_view_angle(like, round(float(angle), 1)) if like.zoom_limits else like,
            [],
        )
        for sight in outlook.sights:
            near = sight.distances <= reach_of(camera, sight.part, outlook.wanted.site) * 1.001
            if near.any():
                sights.append(sight.take(near))
        count = sum(len(sight.rows) for sight in sights)
        if count > reached and (count or outlook.outlines):
            yield camera, sights
        reached = count


def _tilts(outlook: Outlook, camera: Camera, sights: list[InSight]) -> list[float | None]:
    """Those that just hold the top of what is far and of what is near, and that centre small areas."""
    fov, tilts = camera.fov, []
    if not fov.can_tilt:
        return [None]
    half = fov.vertical_angle / 2

    def dip(height: float, distance: float) -> float:
        return math.degrees(math.atan2(camera.height - height, distance))

    for part, _, _, distances in sorted(sights, key=lambda sight: -len(sight.rows))[:4]:
        (heights, margin, *_), middle = part.conditions, float(distances.mean())
        for distance in (distances.max(), middle):
            tilts.append(half - margin - _HEADROOM + dip(heights[-1], distance))
        if part.limits.apply:
            tilts.append(dip(part.limits.plane, middle))
        elif not margin:
            tilts += [90 - half, 45 + dip(heights[0], distances.max()) / 2]
    for outline in outlook.outlines[:4]:
        tilts += [fov.tilt, dip(outline.plane, float(np.abs(outline.offsets).mean()))]
    kept: list[float] = []
    for tilt in np.clip(tilts, *tilt_span(camera)).round(1).tolist():
        if all(abs(tilt - other) > half / 15 for other in kept):
            kept.append(tilt)
    return list(kept)


def _headings(outlook: Outlook, camera: Camera, sights: list[InSight], walls: Floats) -> Floats:
    """The middle of a corner and of each area, an edge along each wall, and evenly spaced ones."""
    fov = camera.fov
    if fov.plan_angle == 360:
        return np.zeros(1)
    offsets = [*(sight.offsets for sight in sights), *(each.offsets for each in outlook.outlines)]
    margin = max((sight.part.conditions.margin for sight in sights), default=0)
    half = fov.angle / 2 - margin
    if fov.can_tilt and not margin:
        half = math.degrees(field_of(camera, outlook.wanted.site.scene.settings.view_height).last)
    step = float(np.clip(fov.angle / 4, _MIN_HEADING_STEP, _MAX_HEADING_STEP))
    ways = [np.exp(1j * np.radians(walls)), *(np.exp(1j * np.angle(own)) for own in offsets[:12])]
    middles = [np.angle(own.sum(), deg=True) for own in ways if len(own)]
    even = np.linspace(0, 360, math.ceil(360 / step), endpoint=False)
    headings = (np.concatenate([middles, walls + half, walls - half, even]) + 180) % 360 - 180
    # A heading is of use only if something lies well within its picture.
    bearings = np.unique(np.angle(np.concatenate(offsets), deg=True).round())
    turns = np.abs((bearings - headings[:, None] + 180) % 360 - 180)
    headings = headings[turns.min(axis=1) <= max(0.6 * half, step)].round(4)
    return np.asarray(headings[np.sort(np.unique(headings.round(), return_index=True)[1])])
