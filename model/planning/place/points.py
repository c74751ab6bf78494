"""Mounting points: along walls and area borders, or on the scene's mounts."""

from typing import Any, NamedTuple

import numpy as np
import shapely

from viewfield.model.errors import SceneError
from viewfield.model.geometry import Box, Points, runs
from viewfield.model.progress import Progress
from viewfield.model.scene import Body, Scene

OFF_WALL = 0.05
_CORNER = np.radians(25)
_MAX_SAMPLES = 2_000_000
# How far a circle bulges beyond its polygon, as a share of its radius.
_BULGE = 3.1e-4


class Spots(NamedTuple):
    """Points, and the directions in which their wall or line arrives and leaves."""

    points: Points
    arriving: Points
    leaving: Points

    def take(self, which: Any) -> "Spots":
        return Spots(*(column[which] for column in self))


class Tracks:
    """The lines and zones where a camera may stand. `within` bounds the places worth trying."""

    def __init__(self, scene: Scene, within: Box, progress: Progress) -> None:
        targets = scene.targets if scene.settings.targets_occlude else ()
        self._window = shapely.box(*within)
        walls = _grown([o for o in scene.obstacles if o.shape.box.touches(within)], progress)
        self._barred = shapely.union(walls, _grown(list(targets), progress))
        progress(0)
        faces = shapely.orient_polygons(walls).boundary if not walls.is_empty else walls
        zones: list[Any] = [mount.shape.geometry for mount in scene.mounts if mount.shape.solid]
        self._zones = [zone.intersection(self._window) for zone in zones]
        drawn: list[Any]
        if scene.mounts:
            drawn = [mount.shape.geometry for mount in scene.mounts if not mount.shape.solid]
            # A line drawn on a wall stands for both of its faces.
            near = shapely.union_all([*zones, *(line.buffer(1.5 * OFF_WALL) for line in drawn)])
            faces = faces.intersection(near)
            drawn += [zone.boundary for zone in zones]
        else:
            inset = (a.shape.geometry.buffer(-OFF_WALL, join_style="mitre") for a in scene.areas)
            drawn = [shapely.orient_polygons(a, exterior_cw=True).boundary for a in inset]
        lines = shapely.get_parts([faces, *shapely.difference(drawn, walls)])
        progress(0)
        lines = shapely.get_parts(shapely.intersection(lines, self._window))
        self._lines = lines[shapely.length(lines) > 1e-6]
        self._barred = self._barred.buffer(-OFF_WALL / 10, join_style="mitre")
        shapely.prepare(self._barred)
        self.length = float(shapely.length(self._lines).sum())
        self.area = float(shapely.area(self._zones).sum())

    def spots(self, spacing: float) -> Spots:
        """Corners, and points about `spacing` apart between them."""
        boxes = shapely.area(shapely.envelope(self._zones)).sum()
        if self.length / spacing + boxes / spacing**2 > _MAX_SAMPLES:
            raise SceneError(f"spacing: {spacing:g} m gives too many mounting points; widen it")
        corners, between = self._along(spacing)
        kinds = [(corners, spacing / 2), (between, spacing * 0.7)]
        kinds += [(_lattice(zone, spacing), spacing / 2) for zone in self._zones if zone.area]
        parts = [_thinned(self._clear(spots), cell) for spots, cell in kinds]
        spots = Spots(*map(np.concatenate, zip(*parts, strict=True)))
        spots = spots._replace(points=spots.points.round(4))
        return spots.take(np.unique(spots.points, return_index=True)[1])

    def _clear(self, spots: Spots) -> Spots:
        return spots.take(
            ~shapely.intersects_xy(self._barred, spots.points.real, spots.points.imag)
        )

    def _along(self, spacing: float) -> tuple[Spots, Spots]:
        xy, line = shapely.get_coordinates(self._lines, return_index=True)
        points = xy[:, 0] + 1j * xy[:, 1]
        real = (line[1:] == line[:-1]) & (np.abs(np.diff(points)) > 1e-9)
        starts, ends, line = points[:-1][real], points[1:][real], line[1:][real]
        lengths = np.abs(ends - starts)
        ways = (ends - starts) / lengths
        first, last = np.diff(line, prepend=-1) != 0, np.diff(line, append=-1) != 0
        closed = np.abs(starts[first] - ends[last]) < 1e-9
        before = np.roll(ways, 1)
        before[first] = np.where(closed, ways[last], ways[first])
        sharp = first | (np.abs(np.angle(ways / before)) > _CORNER)
        tips = last.nonzero()[0][~closed]
        corners = Spots(
            np.append(starts[sharp], ends[tips]),
            np.append(before[sharp], ways[tips]),
            np.append(ways[sharp], ways[tips]),
        )
        # Each stretch from one corner to the next is cut evenly.
        travelled = lengths.cumsum() - lengths
        stretches = np.diff(travelled[sharp], append=lengths.sum())
        cuts = np.maximum(np.ceil(stretches / spacing - 1e-9).astype(np.intp), 1)
        at = runs(np.ones_like(cuts), cuts - 1) * (stretches / cuts).repeat(cuts - 1)
        at += travelled[sharp].repeat(cuts - 1)
        edge = travelled.searchsorted(at, "right") - 1
        between = starts[edge] + ways[edge] * (at - travelled[edge])
        return corners, Spots(between, ways[edge], ways[edge])


def _grown(bodies: list[Body], progress: Progress) -> Any:
    """The ground within `OFF_WALL` of some bodies, joined a few at a time so as to be stoppable."""
    parts: list[Any] = []
    for body in sorted(bodies, key=lambda body: body.shape.box.left):
        progress(0)
        margin = OFF_WALL + body.shape.radius * _BULGE
        parts.append(
            body.shape.geometry.buffer(
                margin, cap_style="square", join_style="mitre", mitre_limit=2
            )
        )
    while len(parts) > 1:
        batches, parts = [parts[n : n + 8] for n in range(0, len(parts), 8)], []
        for batch in batches:
            progress(0)
            parts.append(shapely.union_all(batch))
    return parts[0] if parts else shapely.Polygon()


def _lattice(zone: Any, spacing: float) -> Spots:
    left, bottom, right, top = zone.bounds
    x, y = (
        np.linspace(low, high, 2 * int(np.ceil((high - low) / spacing)) + 1)[1::2]
        for low, high in ((left, right), (bottom, top))
    )
    points = (x + 1j * y[:, None]).ravel()
    points = points[shapely.contains_xy(zone, points.real, points.imag)]
    return Spots(points, np.ones_like(points), np.ones_like(points))


def _thinned(spots: Spots, cell: float) -> Spots:
    """One spot for each cell and way of facing, so the two sides of a wall both stay."""
    facing = np.round(np.angle(spots.arriving + spots.leaving) / (np.pi / 2) + 0.1) % 4
    keys = np.column_stack([spots.points.real // cell, spots.points.imag // cell, facing])
    # Inside corners, which turn right, come first: they overlook a whole room.
    order = np.angle(spots.leaving / spots.arriving).round(3).argsort(kind="stable")
    return spots.take(order[np.unique(keys[order], axis=0, return_index=True)[1]])
