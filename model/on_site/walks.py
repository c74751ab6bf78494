"""The least-watched walk to a guarded area. docs/on-site.md gives the method."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from viewfield.model.coverage.jobs import DETECT, PERSON
from viewfield.model.coverage.site import Site
from viewfield.model.geometry import (
    Box,
    Flags,
    Floats,
    Points,
    as_lines,
    as_pair,
    as_xy,
    distances_along,
)
from viewfield.model.on_site.conditions import Conditions, views_under
from viewfield.model.progress import Progress, no_progress
from viewfield.model.scene import Area, Camera, Obstacle
from viewfield.model.scene.structure import OpeningPart
from viewfield.model.sight.quality import band_limits, focal_pixels, has_straight_bands

if TYPE_CHECKING:
    from viewfield.model.on_site.walk_grid import WalkGrid

# In metres: the tallest thing that is climbed, and the narrowest lane or gap that holds a person.
HIGHEST_CLIMB, NARROWEST_LANE = 2.5, 0.4
# In metres. Every lane that hides someone holds a chain of nodes this far apart.
_CELL = 0.25
_MAX_NODES = 2_000_000
# In metres: barriers are this much longer at each end, so that nobody slips through a bad joint.
_OVERLAP = 0.1
# In metres: how often a walk is tested for being seen.
_STRIDE = 0.02
# In metres: how far out a walk is drawn from, and how far round its barriers a vast site is searched.
_LEAD_IN, _NEAR = 4.0, 30.0
# What an unseen metre costs beside a seen one, so that a walk is short and keeps clear of views.
_UNSEEN, _BESIDE_SEEN = 1e-4, 0.01


@dataclass(frozen=True, eq=False)
class Walk:
    """A way to a guarded area through `points`, as x + y × j in metres.

    `seen` says for each leg between two points whether a camera detects the walker on it.
    """

    points: Points
    seen: Flags

    @property
    def legs(self) -> Points:
        """The start and the end of each leg, as N × 2."""
        return self.points.repeat(2)[1:-1].reshape(-1, 2)

    @property
    def length(self) -> float:
        return float(np.abs(np.diff(self.points)).sum())

    @property
    def watched(self) -> float:
        """The metres on which the walker is detected."""
        return float(np.abs(np.diff(self.points))[self.seen].sum())

    def at(self, distance: float) -> tuple[complex, bool]:
        """Where the walker is after some metres, and whether a camera detects them there."""
        along = distances_along(self.points)
        leg = min(int(np.searchsorted(along, distance, "right")), len(self.seen)) - 1
        return complex(np.interp(distance, along, self.points)), bool(self.seen[max(leg, 0)])


def detection_conditions(site: Site) -> Conditions:
    return Conditions(PERSON.extent, site.scene.settings.aim_tolerance, no_glass=True)


def detection_reach(camera: Camera, site: Site) -> float:
    """The plan distance within which a camera has the pixels to detect a person."""
    quality = site.scene.settings.quality
    if quality.by == "distance":
        return float(band_limits(camera, quality, PERSON.height)[-1])
    slant = focal_pixels(camera) / DETECT.density
    return math.sqrt(max(slant**2 - (camera.height - PERSON.height) ** 2, 0))


def detection_region(camera: Camera, site: Site) -> BaseGeometry:
    """Where a camera detects a whole person, with a margin for its aim and not through glass."""
    if not (views := views_under(detection_conditions(site), camera, site)):
        return shapely.Polygon()
    low, high = views
    region, reach = low.region.intersection(high.region), detection_reach(camera, site)
    if reach >= camera.fov.depth:
        return region
    if has_straight_bands(camera, site.scene.settings.quality):
        corners = Box(0, -camera.fov.range, reach, camera.fov.range).corners
        return region.intersection(shapely.Polygon(map(as_pair, low.eye.to_scene(corners))))
    return region.intersection(shapely.Point(camera.position).buffer(reach, quad_segs=64))


class Approaches:
    """The ways across one storey, and where each of its cameras detects a walker.

    Walkers come from the entrances, and also from beyond everything if the storey is `on_ground`.
    """

    def __init__(self, site: Site, on_ground: bool, progress: Progress = no_progress) -> None:
        self.site, self.on_ground = site, on_ground
        self.regions: dict[str, BaseGeometry] = {}
        for number, camera in enumerate(site.scene.cameras):
            progress(number / len(site.scene.cameras))
            if camera.enabled and (region := detection_region(camera, site)).area:
                self.regions[camera.id] = region
        # Targets are no barriers: a lorry that fills a gateway will drive off.
        self._barriers = tuple(filter(_is_barrier, site.structure.bodies))

    def walk_to(
        self, area: Area, without: Collection[str] = (), progress: Progress = no_progress
    ) -> Walk | None:
        """The least-watched walk when the cameras with some ids are out; None if there is no way."""
        grid, starts, ends = self._grid_for(area)
        cell = grid.cell
        progress(0.2)
        watched = self._watched([r for id_, r in self.regions.items() if id_ not in without])
        if cell > _CELL:
            # Err towards the walker where the nodes are too far apart to find every lane.
            watched = watched.buffer((_CELL - cell) / math.sqrt(2), quad_segs=2)
        shapely.prepare(watched)
        seen = shapely.contains_xy(watched, grid.points.real, grid.points.imag)
        costs = np.where(seen, 1.0, np.where(_beside(seen), _BESIDE_SEEN, _UNSEEN))
        progress(0.5)
        nodes = grid.cheapest(costs, starts, ends)
        progress(0.9)
        if nodes is None:
            return None
        # Nothing is learnt from a long unseen approach over open ground.
        built = Box.union(body.box for body in (*self.site.scene.obstacles, area))
        matters = shapely.contains_xy(shapely.box(*built), nodes.real, nodes.imag)
        matters |= shapely.contains_xy(watched, nodes.real, nodes.imag)
        first = max(int(matters.argmax()) - round(_LEAD_IN / cell), 0)
        return _walk_along(self._taut(nodes[first:], watched), watched, area)

    def last_stretch(self, area: Area, metres: float) -> Points:
        """Points that fill the last `metres` of every way to an area, where a walker has room."""
        grid, starts, ends = self._grid_for(area)
        if not (starts.any() and ends.any()):
            return np.zeros(0, complex)
        to_area = grid.search(np.ones(ends.shape), ends)[0]
        from_start = grid.search(np.where(ends, np.inf, 1.0), starts)[0]
        points = grid.points.ravel()[(to_area <= metres + 2 * grid.cell) & (from_start < np.inf)]
        cramped = self._barrier_lines.buffer(NARROWEST_LANE / 2, quad_segs=2)
        return np.asarray(points[~shapely.contains_xy(cramped, points.real, points.imag)])

    def _grid_for(self, area: Area) -> tuple["WalkGrid", Flags, Flags]:
        """A grid, the nodes at which a walk may start, and those at which it has arrived."""
        # SciPy is slow to import, and most scenes guard nothing.
        from viewfield.model.on_site.walk_grid import WalkGrid

        box = self._box(area)
        grid = WalkGrid(box, _cell_for(box), self._edges[box.touching(self._edge_boxes)])
        starts, ends = grid.rim & self.on_ground, np.zeros(grid.points.shape, bool)
        for entrance in self.site.scene.entrances:
            window = grid.window(Box.about(entrance.point, grid.cell))
            nodes = grid.points[window]
            starts[window] |= _is_clear(nodes, np.full(nodes.shape, entrance.point), self._barriers)
        window = grid.window(area.box.grown(2 * grid.cell))
        ends[window] = self._arrivals(area, grid.points[window], grid.cell)
        return grid, starts, ends

    def _box(self, area: Area) -> Box:
        """A box round everything, or if that is too large to search finely, round what is near."""
        bodies = (*self.site.structure.bodies, *self.site.scene.entrances, area)
        views = (Box(*region.bounds) for region in self.regions.values())
        whole = Box.union([*(body.box for body in bodies), *views]).grown(2 * NARROWEST_LANE)
        if _cell_for(whole) == _CELL:
            return whole
        near = area.box
        while True:
            boxes = self._edge_boxes[:, near.grown(_NEAR).touching(self._edge_boxes)]
            wider = Box.union([near, *map(Box._make, boxes.T.tolist())])
            if wider == near:
                return near.grown(_NEAR)
            near = wider

    @cached_property
    def _edges(self) -> Points:
        """The barriers' edges as N × 2, each a little longer except into a door or a window."""
        rings = (ring.repeat(2)[1:-1] for body in self._barriers for ring in body.shape.rings)
        edges = np.concatenate([np.empty(0, complex), *rings]).reshape(-1, 2)
        edges = edges[edges[:, 0] != edges[:, 1]]
        more = np.diff(edges) / np.abs(np.diff(edges)) * [-_OVERLAP, _OVERLAP]
        tips = shapely.points(as_xy((edges + more / 100).ravel()))
        openings = shapely.STRtree([each.shape.geometry for each in self.site.scene.openings])
        more.flat[openings.query(tips, "intersects")[0]] = 0
        return np.asarray(edges + more)

    @cached_property
    def _edge_boxes(self) -> Floats:
        x, y = self._edges.real, self._edges.imag
        return np.array([x.min(axis=1), y.min(axis=1), x.max(axis=1), y.max(axis=1)])

    @cached_property
    def _barrier_lines(self) -> BaseGeometry:
        return shapely.MultiLineString(list(as_lines(self._edges)))

    def _watched(self, regions: Sequence[BaseGeometry]) -> BaseGeometry:
        """The regions together, with the lanes between them, and along walls, that hide nobody."""
        seen, half = shapely.union_all(regions), NARROWEST_LANE / 2 * 0.999
        beside = seen.buffer(NARROWEST_LANE, quad_segs=2)
        edged = shapely.GeometryCollection([seen, self._barrier_lines.intersection(beside)])
        filled = edged.buffer(half, quad_segs=4).buffer(-half * 1.0005, quad_segs=4)
        return filled.intersection(beside)

    def _arrivals(self, area: Area, points: Points, cell: float) -> Flags:
        """The points in an area, or those next to it if it is tiny or is filled, as by a safe."""
        free = np.ones(points.shape, bool)
        for body in self._barriers:
            if body.box.touches(area.box.grown(2 * cell)):
                free &= ~body.shape.contains(points)
        inside = area.shape.contains(points) & free
        if inside.any():
            return inside
        spots, own = shapely.points(points.real, points.imag), area.shape.geometry
        ends = shapely.get_coordinates(shapely.shortest_line(own, spots))[::2]
        places = ends.copy().view(complex).reshape(points.shape)
        around = area.box.grown(2 * cell)
        others = [
            body
            for body in self._barriers
            if body.box.touches(around) and not body.shape.holds(area.shape.middle)
        ]
        # The way goes on a little into the area, whose side may lie on a wall.
        is_clear = _is_clear(points, places + (places - points) * 0.01, others)
        return np.asarray((np.abs(places - points) <= 1.5 * cell) & free & is_clear)

    def _taut(self, nodes: Points, watched: BaseGeometry) -> Points:
        """A way through fewer of the nodes, which crosses no barrier and is watched no more."""

        def metres(start: complex, end: complex) -> float:
            return abs(end - start) * float(_strides(start, end, watched)[1].mean())

        so_far = np.cumsum([0, *(metres(*leg) for leg in pairwise(nodes.tolist()))])
        barriers = shapely.STRtree(shapely.get_parts(self._barrier_lines))

        def is_shortcut(first: int, last: int) -> bool:
            start, end = nodes[first], nodes[last]
            if len(barriers.query(as_lines(nodes[None, [first, last]])[0], "intersects")):
                return False
            return bool(metres(start, end) <= (so_far[last] - so_far[first]) * 1.01)

        kept = [0]
        while (first := kept[-1]) < len(nodes) - 1:
            # Ever shorter jumps, of which the last is one step and needs no test.
            jump = len(nodes) - 1 - first
            while jump > 1 and not is_shortcut(first, first + jump):
                jump = jump * 3 // 4
            kept.append(first + jump)
        return nodes[kept]


def _is_barrier(body: Obstacle) -> bool:
    if isinstance(body, OpeningPart) and body.is_leaf:
        return False
    is_crawled_under = body.base >= NARROWEST_LANE
    return not is_crawled_under and (body.height is None or body.height > HIGHEST_CLIMB)


def _cell_for(box: Box) -> float:
    by_area, by_outline = box.width * box.height, 16 * (box.width + box.height)
    return max(_CELL, math.sqrt(by_area / _MAX_NODES), by_outline / _MAX_NODES)


def _is_clear(nodes: Points, places: Points, barriers: Sequence[Obstacle]) -> Flags:
    """From which nodes the straight way to their places crosses nothing. A place may be on a wall."""
    ways = as_lines(np.stack([nodes, places + (nodes - places) * 1e-3], axis=-1).reshape(-1, 2))
    clear = np.ones(nodes.shape, bool)
    clear.flat[
        shapely.STRtree([b.shape.geometry for b in barriers]).query(ways, "intersects")[0]
    ] = False
    return clear


def _beside(flags: Flags) -> Flags:
    return np.logical_or.reduce([np.roll(flags, by, axis) for by in (-1, 1) for axis in (0, 1)])


def _strides(start: complex, end: complex, watched: BaseGeometry) -> tuple[Points, Flags]:
    """The start of each short stride along a leg, and whether its middle is watched."""
    count = max(math.ceil(abs(end - start) / _STRIDE), 1)
    starts = start + (end - start) * np.arange(count) / count
    middles = starts + (end - start) / count / 2
    return starts, shapely.contains_xy(watched, middles.real, middles.imag)


def _walk_along(corners: Points, watched: BaseGeometry, area: Area) -> Walk:
    """The walk through some corners as far as the area's outline, cut where it comes into view."""

    def legs() -> Iterator[tuple[complex, bool]]:
        for start, end in pairwise(corners.tolist()):
            starts, seen = _strides(start, end, watched)
            arrived = area.shape.contains(starts)
            count = int(arrived.argmax()) if arrived.any() else len(starts)
            changes = np.flatnonzero(np.diff(seen[:count], prepend=~seen[0]))
            yield from zip(starts[changes].tolist(), seen[changes].tolist(), strict=True)
            if arrived.any():
                yield starts[count], False
                return
        yield corners[-1], False

    points, seen = zip(*legs(), strict=True)
    if len(points) == 1:
        return Walk(np.array(points * 2), np.array(seen))
    return Walk(np.array(points), np.array(seen[:-1]))
