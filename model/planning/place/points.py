"""Mounting points: along walls and area borders and over the floor, or on the scene's mounts."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import shapely

from viewfield.model.coverage.site import Site
from viewfield.model.errors import SceneError
from viewfield.model.geometry import Box, Flags, Points, as_lines, as_pair, joined_ranges
from viewfield.model.progress import Progress
from viewfield.model.scene import Body
from viewfield.model.scene.structure import OpeningPart
from viewfield.model.units import LENGTH

# Metres between a wall and a camera on it.
OFF_WALL = 0.05
# Metres that a camera keeps from a door or a window, in plan.
_OFF_OPENING = 0.15
# A sharper bend than this is a corner, and always gets a point.
_CORNER_ANGLE = np.radians(25)
# This bounds the memory when the spacing is very fine.
_MAX_SAMPLES = 2_000_000
# Metres. A shorter line is a scrap left by clipping.
_MIN_LINE_LENGTH = 1e-6
# Metres. Points nearer than this are one.
_SAME_POINT = 1e-9
# Metres. Of corners nearer than this that face the same way, one is enough.
_SAME_CORNER = 0.08
# A stretch that is exactly some number of spacings must not round up to one more.
_CUT_TOLERANCE = 1e-9
# Points are rounded to a tenth of a millimetre, so that scene files stay tidy.
_POSITION_DECIMALS = 4
# Points are thinned on a grid whose cells are these shares of the spacing.
_CORNER_CELL, _BETWEEN_CELL, _ZONE_CELL = 0.5, 0.7, 0.5
# In quarter turns. It keeps walls at 45° off the boundary between two ways of facing.
_FACING_BIAS = 0.1
# How many shapes are joined between two chances to stop.
_UNION_BATCH = 8
# How far a circle bulges beyond its polygon, as a share of its radius.
_BULGE = 3.1e-4


class MountingPoints(NamedTuple):
    """Mounting points, with the unit directions in which their wall or line arrives and leaves.

    Both are 0 for a point that is on no line.
    """

    points: Points
    arriving: Points
    leaving: Points

    @classmethod
    def joined(cls, parts: list["MountingPoints"]) -> "MountingPoints":
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    @property
    def in_corners(self) -> Flags:
        """Inside corners, which turn right, and overlook a whole room."""
        return np.asarray(np.angle(self.leaving * self.arriving.conjugate()) < -_CORNER_ANGLE)

    def take(self, which: Any) -> "MountingPoints":
        return MountingPoints(*(column[which] for column in self))


class MountingPlaces:
    """The lines and zones where a camera may be mounted, inside the box `within`.

    None is on a door or a window, or in a body. A body that is raised to the cameras' `height` or above
    is not in their way. A private area has none.
    Unless mounts are drawn, cameras may also go anywhere in the `zones`.
    `length` is the lines' total in metres, and `area` the zones' in square metres.
    """

    def __init__(
        self, site: Site, within: Box, height: float, zones: list[Any], progress: Progress
    ) -> None:
        scene = site.scene
        targets = scene.targets if scene.settings.targets_occlude or zones else ()
        self._units = scene.units
        self._window = shapely.box(*within)
        bodies = [body for body in site.structure.near(within) if not isinstance(body, OpeningPart)]
        walls = _grown([body for body in bodies if not body.base or body.base < height], progress)
        openings = [o.shape.geometry.buffer(_OFF_OPENING) for o in site.openings.near(within)]
        private = [a.shape.geometry for a in scene.private_areas]
        self._forbidden = shapely.union_all(
            [walls, _grown(list(targets), progress), *openings, *private]
        )
        progress(0)
        faces = shapely.orient_polygons(walls).boundary if not walls.is_empty else walls
        if scene.mounts:
            zones = [mount.shape.geometry for mount in scene.mounts if mount.shape.solid]
        self._zones = [zone.intersection(self._window) for zone in zones]
        drawn: list[Any]
        if scene.mounts:
            drawn = [mount.shape.geometry for mount in scene.mounts if not mount.shape.solid]
            # A line drawn on a wall stands for both of its faces.
            near = shapely.union_all([*zones, *(line.buffer(1.5 * OFF_WALL) for line in drawn)])
            faces = faces.intersection(near)
            drawn += [zone.boundary for zone in zones]
        else:
            floors = (area.shape.geometry for area in scene.monitored_areas)
            inset = (floor.buffer(-OFF_WALL, join_style="mitre") for floor in floors)
            drawn = [shapely.orient_polygons(a, exterior_cw=True).boundary for a in inset]
        lines = shapely.get_parts([faces, *shapely.difference(drawn, walls)])
        progress(0)
        lines = shapely.get_parts(shapely.intersection(lines, self._window))
        self._lines = lines[shapely.length(lines) > _MIN_LINE_LENGTH]
        self._forbidden = self._forbidden.buffer(-OFF_WALL / 10, join_style="mitre")
        shapely.prepare(self._forbidden)
        self.length = float(shapely.length(self._lines).sum())
        self.area = float(shapely.area(self._zones).sum())

    @cached_property
    def _trees(self) -> tuple[shapely.STRtree, shapely.STRtree]:
        edges = [np.asarray(line.coords).view(complex).repeat(2)[1:-1] for line in self._lines]
        lines = as_lines(np.concatenate([np.zeros(0, complex), *edges]).reshape(-1, 2))
        return shapely.STRtree(lines), shapely.STRtree(self._zones)

    def nearest(self, point: complex, on_a_line: bool) -> complex | None:
        """The nearest point on a line, or the point itself if it is in a zone. None if not allowed."""
        (lines, zones), spot = self._trees, shapely.Point(as_pair(point))
        if on_a_line and len(lines):
            line = lines.geometries[lines.nearest(spot)]
            point = complex(*shapely.get_coordinates(shapely.shortest_line(line, spot))[0])
        elif not len(zones.query(spot, "intersects")):
            return None
        point = complex(np.round(point, _POSITION_DECIMALS))
        return None if shapely.intersects_xy(self._forbidden, point.real, point.imag) else point

    def corners(self) -> MountingPoints:
        """Every corner and end of the lines."""
        corners = self._allowed(self._along_lines(self.length + 1)[0])
        return _tidied(_thinned(corners, _SAME_CORNER))

    def mounting_points(self, spacing: float, in_zones: float | None = None) -> MountingPoints:
        """Corners, points about `spacing` apart between them, and points `in_zones` apart."""
        in_zones = in_zones or spacing
        boxes = shapely.area(shapely.envelope(self._zones)).sum()
        if self.length / spacing + boxes / in_zones**2 > _MAX_SAMPLES:
            shown = f"{self._units.shown(spacing, LENGTH):g} {self._units.symbol(LENGTH)}"
            raise SceneError(f"{shown} gives too many mounting points; widen it", key="spacing")
        corners, between = self._along_lines(spacing)
        groups = [(corners, spacing * _CORNER_CELL), (between, spacing * _BETWEEN_CELL)]
        if lattices := [_lattice(zone, in_zones) for zone in self._zones if zone.area]:
            groups.append((MountingPoints.joined(lattices), in_zones * _ZONE_CELL))
        parts = [_thinned(self._allowed(mounting_points), cell) for mounting_points, cell in groups]
        return _tidied(MountingPoints.joined(parts))

    def _allowed(self, mounting_points: MountingPoints) -> MountingPoints:
        return mounting_points.take(
            ~shapely.intersects_xy(
                self._forbidden, mounting_points.points.real, mounting_points.points.imag
            )
        )

    def _along_lines(self, spacing: float) -> tuple[MountingPoints, MountingPoints]:
        """The corners and ends of the lines, and the evenly spaced points between them."""
        xy, line = shapely.get_coordinates(self._lines, return_index=True)
        points = xy[:, 0] + 1j * xy[:, 1]
        is_edge = (line[1:] == line[:-1]) & (np.abs(np.diff(points)) > _SAME_POINT)
        starts, ends, line = points[:-1][is_edge], points[1:][is_edge], line[1:][is_edge]
        lengths = np.abs(ends - starts)
        directions = (ends - starts) / lengths
        first, last = np.diff(line, prepend=-1) != 0, np.diff(line, append=-1) != 0
        closed = np.abs(starts[first] - ends[last]) < _SAME_POINT
        previous = np.roll(directions, 1)
        previous[first] = np.where(closed, directions[last], directions[first])
        sharp = first | (np.abs(np.angle(directions / previous)) > _CORNER_ANGLE)
        open_ends = last.nonzero()[0][~closed]
        corners = MountingPoints(
            np.append(starts[sharp], ends[open_ends]),
            np.append(previous[sharp], directions[open_ends]),
            np.append(directions[sharp], directions[open_ends]),
        )
        # Each stretch from one corner to the next is cut evenly.
        travelled = lengths.cumsum() - lengths
        stretches = np.diff(travelled[sharp], append=lengths.sum())
        cuts = np.maximum(np.ceil(stretches / spacing - _CUT_TOLERANCE).astype(np.intp), 1)
        distances = joined_ranges(np.ones_like(cuts), cuts - 1) * (stretches / cuts).repeat(
            cuts - 1
        )
        distances += travelled[sharp].repeat(cuts - 1)
        edge = travelled.searchsorted(distances, "right") - 1
        between = starts[edge] + directions[edge] * (distances - travelled[edge])
        return corners, MountingPoints(between, directions[edge], directions[edge])


def _tidied(points: MountingPoints) -> MountingPoints:
    points = points._replace(points=points.points.round(_POSITION_DECIMALS))
    return points.take(np.unique(points.points, return_index=True)[1])


def _grown(bodies: list[Body], progress: Progress) -> Any:
    """The union of some bodies, each grown by `OFF_WALL`. It is made in batches, so it can be
    stopped.
    """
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
        batches, parts = (
            [parts[n : n + _UNION_BATCH] for n in range(0, len(parts), _UNION_BATCH)],
            [],
        )
        for batch in batches:
            progress(0)
            parts.append(shapely.union_all(batch))
    return parts[0] if parts else shapely.Polygon()


def _lattice(zone: Any, spacing: float) -> MountingPoints:
    """Points on a square grid inside a zone."""
    left, bottom, right, top = zone.bounds
    x, y = (
        np.linspace(low, high, 2 * int(np.ceil((high - low) / spacing)) + 1)[1::2]
        for low, high in ((left, right), (bottom, top))
    )
    points = (x + 1j * y[:, None]).ravel()
    points = points[shapely.contains_xy(zone, points.real, points.imag)]
    return MountingPoints(points, 0 * points, 0 * points)


def _thinned(mounting_points: MountingPoints, cell: float) -> MountingPoints:
    """Keep one point for each grid cell and way of facing, so that both sides of a wall stay."""
    facing = (
        np.round(
            np.angle(mounting_points.arriving + mounting_points.leaving) / (np.pi / 2)
            + _FACING_BIAS
        )
        % 4
    )
    keys = np.column_stack(
        [mounting_points.points.real // cell, mounting_points.points.imag // cell, facing]
    )
    # Inside corners, which turn right, come first: they overlook a whole room.
    order = (
        np.angle(mounting_points.leaving * mounting_points.arriving.conj())
        .round(3)
        .argsort(kind="stable")
    )
    return mounting_points.take(order[np.unique(keys[order], axis=0, return_index=True)[1]])
