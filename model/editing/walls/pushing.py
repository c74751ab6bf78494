"""Moving a stretch of wall, with the walls that meet it and all that belongs to it."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely
from msgspec.structs import replace

from viewfield.model.building.mounts import BRACKET
from viewfield.model.building.wall_rules import THICKEST_WALL
from viewfield.model.coverage.site import Site
from viewfield.model.editing import outlines
from viewfield.model.editing.walls.joints import AT_A_DOOR
from viewfield.model.editing.walls.stretches import (
    MEETING,
    distances_to,
    edge_under,
    is_standing_wall,
    stretch_from,
)
from viewfield.model.geometry import Points, as_lines, cross, dot, round_off
from viewfield.model.scene import Area, Body, Camera, Obstacle, Opening, Rectangle, Scene, SceneItem
from viewfield.model.scene.items import moved, with_items
from viewfield.model.scene.shape import Shape, outline_of
from viewfield.model.sight.angles import facing_of

# In metres: how far from its wall the corner of a room's area may be, as it is beside a door.
_BESIDE = 0.08
# In metres: a wall that meets the stretch is never made shorter than this.
_SHORTEST = 0.05
# The sine of the shallowest angle at which a corner still slides along the wall that it is on.
_SHALLOWEST = 0.25


class _Reshaping(NamedTuple):
    """How far each vertex of a body's rings goes for each metre that the stretch does."""

    body: Body
    slides: list[Points]

    @property
    def is_whole(self) -> bool:
        return all(ring.all() for ring in self.slides)


class Push:
    """The stretch of `wall` at `point`, ready to be moved. If `alone`, no other object follows it.

    It moves square to itself, and each corner slides along the wall that meets it there, so that
    no wall turns. One that `is_free` meets no other, and goes any way. `limits` are the least and
    the most metres that it can go along `normal` before a wall that meets it is used up.
    """

    def __init__(self, site: Site, wall: Obstacle, point: complex, alone: bool = False) -> None:
        self._scene = scene = site.scene
        standing = [each for each in scene.obstacles if is_standing_wall(each)]
        walls = [wall] if alone else [w for w in standing if not (w.locked or w.hidden)]
        edge = edge_under(wall, point)
        self.anchor = complex(edge[np.abs(edge - point).argmin()])
        self.normal = complex(1j * (edge[1] - edge[0]) / abs(edge[1] - edge[0]))
        faces, self._ways = stretch_from(edge, walls, () if alone else scene.openings)
        self._edges = np.concatenate([faces, self._ways])
        self._lines = shapely.multilinestrings(as_lines(self._edges))
        near = self._near(walls, THICKEST_WALL)
        self._thick = [w for w in near if w.shape.solid and np.isin(w.shape.edges, faces).any()]
        every = np.concatenate([w.shape.edges for w in (near if alone else self._near(standing))])
        self._crossing = every[self._is_steep(every[:, 1] - every[:, 0])]
        self._walls = [each for w in near if (each := self._reshaping(w, MEETING))]
        self.is_free = all(each.is_whole for each in self._walls) and all(
            self._touching(meeting, MEETING).all()
            or not (self._gaps(faces.ravel(), meeting) <= MEETING).any()
            for meeting in self._crossing
        )
        self.limits = self._limits()
        self._alone, middles = alone, self._ways.mean(axis=1)
        self._openings = [
            each
            for each in scene.openings
            if not each.locked and (np.abs(middles - each.point) <= MEETING).any()
        ]
        self._riders = {} if alone else self._riders_among(scene.items.values())
        floors = [] if alone else self._near((*scene.areas, *scene.mounts), _BESIDE)
        floors = [each for each in floors if each.id not in self._riders and not each.shape.radius]
        reshapings = (self._reshaping(each, _BESIDE) for each in floors if not each.locked)
        # One that only touches the wall with a corner was not made from it.
        self._floors = [
            r for r in reshapings if r and np.count_nonzero(np.concatenate(r.slides)) > 1
        ]

    def distance(self, offset: complex) -> float:
        """How far a drag by `offset` takes it along `normal`, in metres."""
        return float(np.clip(dot(self.normal, offset), *self.limits))

    def applied(self, scene: Scene, offset: complex) -> Scene:
        """The whole scene after a drag by `offset`. Layouts that are put away follow too."""
        # Every slide is the normal if it is free, so this complex factor gives the offset itself.
        amount = offset / self.normal if self.is_free else self.distance(offset)
        if abs(amount) < 1e-9:
            return scene
        floors = [each for each in self._floors if each.is_whole or not self.is_free]
        items = [_reshaped(each, amount) for each in (*self._walls, *floors)]
        items += [moved(scene.items[id_], way * amount) for id_, way in self._riders.items()]
        items += [self._between_jambs(opening, amount) for opening in self._openings]
        layouts = []
        for layout in scene.alternatives:
            here = (c for c in layout.cameras if scene.storey_of(c) == self._scene.first_storey)
            ways = {} if self._alone else self._riders_among(here)
            cameras = (moved(c, ways[c.id] * amount) if c.id in ways else c for c in layout.cameras)
            layouts.append(replace(layout, cameras=tuple(cameras)))
        return replace(with_items(scene, items), alternatives=tuple(layouts))

    def _between_jambs(self, opening: Opening, amount: complex) -> Opening:
        """A jamb that is on a slanting wall slides along it, so that no slit opens there."""
        (width, depth), shape = opening.outline.size, opening.shape
        jambs = (shape.to_scene(side * width / 2) for side in (-1, 1))
        start, end = (self._slide_at(jamb, MEETING) * amount for jamb in jambs)
        width = max(round_off(width + dot(shape.turn, end - start)), _SHORTEST)
        return replace(moved(opening, (start + end) / 2), outline=Rectangle((width, depth)))

    def _near(self, bodies: Sequence[Any], reach: float = MEETING) -> list[Any]:
        return [body for body in bodies if shapely.dwithin(self._lines, body.shape.geometry, reach)]

    def _is_steep(self, steps: Points) -> Any:
        return np.abs(dot(self.normal, steps)) > _SHALLOWEST * np.abs(steps)

    @staticmethod
    def _gaps(points: Points, edge: Points) -> Any:
        return shapely.distance(as_lines(edge[None])[0], shapely.points(points.real, points.imag))

    def _touching(self, points: Points, reach: float) -> Any:
        gaps = shapely.distance(self._lines, shapely.points(points.real, points.imag))
        inside = np.any([wall.shape.contains(points) for wall in self._thick], axis=0)
        return (gaps <= reach) | (inside & (gaps <= THICKEST_WALL / 2))

    def _slide_at(self, point: complex, reach: float) -> complex:
        """Along the squarest wall that meets the stretch within `reach`, or else straight out."""
        meeting = self._crossing[distances_to(self._crossing, point) <= reach]
        steps = [end - start for start, end in meeting.tolist()]
        step = min(steps, key=lambda s: abs(cross(self.normal, s)) / abs(s), default=self.normal)
        return complex(step / dot(self.normal, step))

    def _reshaping(self, body: Body, reach: float) -> _Reshaping | None:
        slides = []
        for own in outlines.vertices_of(body):
            ring = own * body.shape.turn + body.shape.origin
            slides.append(np.zeros(len(ring), complex))
            for n in np.flatnonzero(self._touching(ring, reach)):
                slides[-1][n] = self._slide_at(ring[n], reach)
        return _Reshaping(body, slides) if any(ring.any() for ring in slides) else None

    def _limits(self) -> tuple[float, float]:
        least, most = -np.inf, np.inf
        for body, slides in self._walls:
            for ring, slide in zip(body.shape.rings, slides, strict=True):
                steps = np.diff(ring)
                growth = dot(steps / np.abs(steps), np.diff(np.resize(slide, len(ring))))
                spare = np.maximum(np.abs(steps) - _SHORTEST, 0)
                grows, shrinks = growth > _SHALLOWEST, growth < -_SHALLOWEST
                least = (-spare[grows] / growth[grows]).max(initial=least)
                most = (-spare[shrinks] / growth[shrinks]).min(initial=most)
        return float(least), float(most)

    def _riders_among(self, items: Iterable[SceneItem]) -> dict[str, complex]:
        """The slide of each object that goes along whole, by its id."""
        riders, devices = {}, dict[object, complex]()
        items = [item for item in items if not item.locked]
        middles = self._ways.mean(axis=1)
        for item in items:
            if isinstance(item, Camera) or (item.is_symbol and item.shape.solid):
                if distances_to(self._edges, item.point).min() <= BRACKET:
                    riders[item.id] = self._slide_at(item.point, BRACKET)
                    if isinstance(item, Camera):
                        devices[item.device_key] = riders[item.id]
            elif isinstance(item, Area) and facing_of(item) is not None:
                spots = shapely.points(middles.real, middles.imag)
                is_small = item.shape.size <= 4 * np.abs(np.diff(self._ways)).max(initial=0)
                if is_small and np.any(shapely.dwithin(item.shape.geometry, spots, AT_A_DOOR)):
                    riders[item.id] = self.normal
        heads = (c for c in items if isinstance(c, Camera) and c.device_key in devices)
        return riders | {head.id: devices[head.device_key] for head in heads}


def _reshaped(reshaping: _Reshaping, amount: complex) -> Any:
    body, slides = reshaping
    every = np.concatenate(slides)
    if np.abs(every - every[0]).max() < 1e-9:
        return moved(body, every[0] * amount)  # type: ignore[type-var]
    own = outlines.vertices_of(body)
    rings = [r + s * amount / body.shape.turn for r, s in zip(own, slides, strict=True)]
    new = outlines.with_vertices(body, rings)
    if isinstance(new, Area) and not (floor := Shape(new.outline).geometry).is_valid:
        # The wall has passed over a pillar, or a recess of the room.
        parts = shapely.get_parts(
            shapely.make_valid(floor, method="structure", keep_collapsed=False)
        )
        return (
            replace(new, outline=outline_of(max(parts, key=shapely.area))) if len(parts) else body
        )
    return new
