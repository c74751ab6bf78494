"""The obstacles and the background picture that a drawing's layers become, in metres."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np
import shapely
from msgspec.structs import replace

from viewfield.model.geometry import Box, Points, angle_of, as_pair, direction, round_off
from viewfield.model.importing.cad.layers import Layer, Stroke, Text, clip_edges, edges_of
from viewfield.model.importing.cad.polygons import as_polygon, line_points, rings_of, valid_polygons
from viewfield.model.importing.cad.room_names import labels_on
from viewfield.model.scene import Circle, Line, Obstacle, Opening, Polygon, Rectangle, Underlay
from viewfield.model.scene.rules import MAX_EDGES, check_limit

# Half of the promised centimetre, because a spline's error is only estimated.
_TOLERANCE = 0.005
# A larger circle on a wall layer is a round room, not a column.
_MAX_COLUMN_RADIUS = 1.0
# A narrower polyline has the width of a pen, not of a wall.
_MIN_SOLID_WIDTH = 0.02
# A point of a map is drawn in the background as this diamond.
_POINT_MARK = 0.3 * np.array([1, 1j, -1, -1j, 1])
_DECIMALS = 7
# An opening reaches this far into the walls beside it, so that rounding leaves no slit.
_OPENING_OVERLAP = 1e-6
_LINES_PER_PATH = 500


class LayerConverter:
    """Converts the part of a layer inside `crop` to scene objects.

    `unit` is the drawing's unit in metres, `to_scene` maps its points to the scene's, and `tick` is
    called for each piece, to report progress.
    """

    def __init__(
        self,
        unit: float,
        crop: Box | None,
        to_scene: Callable[[Points], Points],
        tick: Callable[[], None],
    ) -> None:
        self.unit, self.crop, self.to_scene, self.tick = unit, crop, to_scene, tick

    def obstacles(self, layer: Layer, height: float | None, **shared: Any) -> Iterator[Obstacle]:
        """Yield a layer's columns, walls and solids.

        `height` is for whatever has none of its own, and `shared` holds fields for every obstacle.
        """
        columns: dict[tuple[tuple[float, float], float], None] = {}
        walls: dict[tuple[float, float | None, str], list[Stroke]] = {}
        for stroke in layer.strokes:
            if stroke.circle and self._is_column(*stroke.circle):
                centre, radius = stroke.circle
                columns[as_pair(centre * self.unit), round(radius * self.unit, _DECIMALS)] = None
            elif polygons := self._filled(stroke):
                for rings in polygons:
                    yield from self._solids(self._cropped(rings), height=height, **shared)
            else:
                walls.setdefault((stroke.base, stroke.height or height, stroke.name), []).append(
                    stroke
                )
        for position, radius in columns:
            yield Obstacle(outline=Circle(radius), position=position, height=height, **shared)
        for (base, top, name), strokes in walls.items():
            own = _heights(base, top)
            for line in self._merged(self._flat(strokes)):
                yield Obstacle(outline=Line(_pairs(line)), name=name, **own, **shared)
        for solid in layer.solids:
            self.tick()
            # A building is kept whole, since cutting it would make up a wall.
            if self.crop and not as_polygon(solid.rings).intersects(shapely.box(*self.crop)):
                continue
            own = _heights(solid.base, solid.height or height)
            yield from self._solids([solid.rings], name=solid.name, **own, **shared)

    def openings(self, layer: Layer) -> Iterator[Opening]:
        """Yield the doors and windows that a map holds as rectangles."""
        for solid in layer.solids:
            self.tick()
            ring = solid.rings[0]
            if solid.opening is None or (self.crop and not self.crop.touches(Box.around(ring))):
                continue
            corners = self.to_scene(ring)
            sides = np.diff(corners)
            # The ring may start at any corner, so the width is the side that its rotation points along.
            first = int(np.abs(np.angle(sides / direction(solid.opening.rotation))).argmin())
            width, depth = (round(float(abs(sides[n])), 6) for n in (first, first - 1))
            yield replace(
                solid.opening,
                outline=Rectangle((round_off(width + 2 * _OPENING_OVERLAP), depth)),
                position=as_pair(corners[:-1].mean()),
                rotation=round(angle_of(sides[first]), 6),
            )

    def _filled(self, stroke: Stroke) -> list[list[Points]]:
        """The polygons that a stroke fills: none if it is only a line."""
        if stroke.fill is None or stroke.fill.width * self.unit < _MIN_SOLID_WIDTH:
            return []
        self.tick()
        return stroke.fill.polygons(_TOLERANCE / self.unit)

    def _cropped(self, rings: list[Points]) -> list[list[Points]]:
        if self.crop is None:
            return [rings]
        return rings_of(shapely.make_valid(as_polygon(rings)) & shapely.box(*self.crop))

    def _solids(self, polygons: Iterable[Sequence[Points]], **keys: Any) -> Iterator[Obstacle]:
        for rings in polygons:
            carried = [self.to_scene(ring).round(_DECIMALS) for ring in rings]
            for shell, *holes in valid_polygons(carried):
                outline = Polygon(_pairs(shell[:-1]), tuple(_pairs(hole[:-1]) for hole in holes))
                yield Obstacle(outline=outline, **keys)

    def underlay(
        self, layers: Iterable[Layer], name: str, labels: Iterable[Text] = ()
    ) -> Underlay | None:
        """Draw these layers as one SVG underlay that holds the labels. None if all are empty."""
        flat: list[Points] = []
        strokes: list[Stroke] = []
        for layer in layers:
            for stroke in layer.strokes:
                filled = [ring for rings in self._filled(stroke) for ring in rings]
                strokes += map(Stroke, filled) if filled else [stroke]
            flat += (spot + _POINT_MARK / self.unit for spot in layer.camera_points)
            flat += (ring for solid in layer.solids for ring in solid.rings)
        lines = self._merged(self._flat(strokes) + flat)
        labels = [label._replace(point=label.point * self.unit) for label in labels]
        spots = np.array([label.point for label in labels], complex)
        if not lines and not labels:
            return None
        # The margin keeps the outermost strokes whole, and gives a lone line an area.
        box = Box.around(np.concatenate([*lines, spots])).grown(0.05)
        width, height = round(box.width, 3), round(box.height, 3)
        corner = box.centre + complex(-width, height) / 2
        paths = "".join(
            '<path vector-effect="non-scaling-stroke" d="'
            + "".join(
                self._path((line - corner).conjugate())
                for line in lines[start : start + _LINES_PER_PATH]
            )
            + '"/>'
            for start in range(0, len(lines), _LINES_PER_PATH)
        )
        image = (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}">'
            f'<g fill="none" stroke="#444" stroke-width="1">{paths}</g></svg>'
        )
        return Underlay(
            id="plan1",
            name=name,
            locked=True,
            outline=Rectangle((width, height)),
            position=as_pair(box.centre),
            image=image.encode(),
            labels=labels_on(labels, box),
        )

    def _path(self, line: Points) -> str:
        self.tick()
        # Steps between rounded points are short to write, and their errors do not add up.
        first, *steps = (
            f"{step.real:.12g} {step.imag:.12g}"
            for step in np.diff(line.round(3), prepend=0).round(3)
        )
        return f"M{first}l{' '.join(steps)}"

    def _is_column(self, centre: complex, radius: float) -> bool:
        inside = self.crop is None or self.crop.holds(Box.about(centre, radius))
        return inside and 0.001 <= radius * self.unit <= _MAX_COLUMN_RADIUS

    def _flat(self, strokes: Iterable[Stroke]) -> list[Points]:
        """Flatten curves to polylines, skipping those that lie outside the crop."""
        lines, edges = [], 0
        for stroke in strokes:
            self.tick()
            if stroke.flatten is None:
                lines.append(stroke.points)
            elif self.crop is None or self.crop.touches(_padded_box(stroke.points)):
                lines.append(stroke.flatten(_TOLERANCE / self.unit))
                edges += len(lines[-1]) - 1
                check_limit("edges along curves in this unit", edges, MAX_EDGES)
        return lines

    def _merged(self, lines: list[Points]) -> list[Points]:
        """Crop lines and map them to the scene, dropping repeats and joining pieces end to end."""
        edges = self.to_scene(clip_edges(edges_of(lines), self.crop)).round(_DECIMALS) + 0j
        edges = edges[edges[:, 0] != edges[:, 1]]
        if not len(edges):
            return []
        _, firsts = np.unique(np.sort(edges).view(float), axis=0, return_index=True)
        pieces = edges[np.sort(firsts)].view(float).reshape(-1, 2, 2)
        merged = shapely.line_merge(shapely.multilinestrings(pieces))
        return [line_points(line) for line in shapely.get_parts(merged)]


def _heights(base: float, height: float | None) -> dict[str, Any]:
    # A height typed for a whole layer may lie below one feature's underside.
    return {"base": base, "height": None if height is None else max(base, height)}


def _padded_box(rough: Points) -> Box:
    box = Box.around(rough)
    return box.grown(max(box.width, box.height) / 10)


def _pairs(points: Points) -> tuple[tuple[float, float], ...]:
    return tuple(zip(points.real.tolist(), points.imag.tolist(), strict=True))
