"""What is read from a drawing or a map, and what the user chooses to make of it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from viewfield.model.geometry import Box, Points
from viewfield.model.scene import Camera, Opening

if TYPE_CHECKING:
    from PIL.Image import Image

Role = Literal["walls", "glass", "doors", "windows", "openings", "background", "cameras", "nothing"]
# A layer of "openings" holds both doors and windows, which are told apart by their shape.
OPENING_ROLES: tuple[Role, ...] = ("doors", "windows", "openings")
LonLat = tuple[float, float]


class Fill(NamedTuple):
    """The filled shape of a wide polyline or a DXF solid, at most `width` across.

    `polygons` takes a tolerance, and gives each polygon as closed rings, the outside first.
    """

    width: float
    polygons: Callable[[float], list[list[Points]]]


class Stroke(NamedTuple):
    """A run of points. A curve's are rough, and `flatten` gives others within a tolerance."""

    points: Points
    flatten: Callable[[float], Points] | None = None
    circle: tuple[complex, float] | None = None
    height: float | None = None
    name: str = ""
    fill: Fill | None = None
    base: float = 0.0


class Text(NamedTuple):
    """Words at a point, in letters that are `height` tall."""

    words: str
    point: complex
    height: float


class Solid(NamedTuple):
    """A polygon as closed rings: the outside, then any courtyards.

    If it is the rectangle of a door or a window, `opening` has all but its size and position.
    """

    rings: tuple[Points, ...]
    height: float | None = None
    name: str = ""
    base: float = 0.0
    opening: Opening | None = None


@dataclass(frozen=True, eq=False)
class Layer:
    """One layer of a drawing or a map, in the drawing's own unit. `role` is a guess.

    A map's points are held as the `cameras` that they would become, whatever the role.
    """

    name: str
    role: Role
    strokes: tuple[Stroke, ...] = ()
    solids: tuple[Solid, ...] = ()
    cameras: tuple[Camera, ...] = ()
    is_map: bool = False

    @property
    def count(self) -> int:
        return len(self.strokes) + len(self.solids) + len(self.cameras)

    @property
    def roles(self) -> tuple[Role, ...]:
        """What the layer can become."""
        if self.cameras:
            return "cameras", "background", "nothing"
        if self.solids and self.solids[0].opening:
            return "openings", "background", "nothing"
        return "walls", "glass", *(() if self.is_map else OPENING_ROLES), "background", "nothing"

    @cached_property
    def lines(self) -> list[Points]:
        rings = (ring for solid in self.solids for ring in solid.rings)
        fills = (stroke.fill for stroke in self.strokes if stroke.fill)
        filled = (
            ring for fill in fills for part in fill.polygons(fill.width / 20) for ring in part
        )
        return [*(stroke.points for stroke in self.strokes), *rings, *filled]

    @cached_property
    def camera_points(self) -> Points:
        """The positions of the layer's cameras."""
        return np.array([camera.point for camera in self.cameras], complex)

    @cached_property
    def edges(self) -> Points:
        """Starts and ends, n × 2. A camera is an edge of no length."""
        return np.concatenate([edges_of(self.lines), self.camera_points.repeat(2).reshape(-1, 2)])

    @cached_property
    def box(self) -> Box:
        return Box.around(self.edges)


class SourcePage(NamedTuple):
    """The page of a PDF or an SVG that a drawing was read from.

    `size` is its width and height in points, and `scale` the scale printed on it, if it has one.
    `picture` shows the whole page in grey, with the text that its lines lack.
    """

    path: Path
    page: int
    size: complex
    scale: str
    picture: "Image | None" = None


@dataclass(frozen=True, eq=False)
class Drawing:
    """A drawing or a map as it was read.

    `unit` is the one that the file declares, in metres. A map is in metres about `origin`.

    If a map's coordinates were only assumed to be degrees, `as_lengths` reads them as lengths.
    `labels` may be the names of rooms, the likeliest first.
    """

    name: str
    layers: tuple[Layer, ...]
    unit: float | None = None
    notes: tuple[str, ...] = ()
    origin: LonLat | None = None
    is_map: bool = False
    as_lengths: Callable[[], "Drawing"] | None = None
    source_page: SourcePage | None = None
    labels: tuple[Text, ...] = ()

    @cached_property
    def box(self) -> Box:
        return Box.union(layer.box for layer in self.layers)


@dataclass(frozen=True)
class Choices:
    """How the user wants a drawing imported. `roles` and `heights` are by layer name.

    `unit` and `heights` are in metres; `crop` is in the drawing's own coordinates.
    """

    unit: float
    roles: Mapping[str, Role]
    heights: Mapping[str, float | None] = field(default_factory=dict)
    crop: Box | None = None

    def role_of(self, layer: Layer) -> Role:
        return self.roles.get(layer.name, "nothing")


def edges_of(lines: list[Points]) -> Points:
    """The start and end of every edge of these polylines, n × 2."""
    points = np.concatenate([np.empty(0, complex), *lines])
    lasts = np.cumsum([len(line) for line in lines], dtype=np.intp) - 1
    starts = np.delete(np.arange(len(points)), lasts)
    return np.column_stack([points[starts], points[starts + 1]])


def clip_edges(edges: Points, box: Box | None) -> Points:
    """The parts of edges inside a box. Ends that were inside stay exactly as they were."""
    if box is None:
        return edges
    start, step = edges[:, 0], edges[:, 1] - edges[:, 0]
    enters, leaves = np.zeros(len(edges)), np.ones(len(edges))
    for origin, delta, low, high in (
        (start.real, step.real, box.left, box.right),
        (start.imag, step.imag, box.bottom, box.top),
    ):
        with np.errstate(all="ignore"):
            at_low, at_high = (low - origin) / delta, (high - origin) / delta
        parallel = np.where((low <= origin) & (origin <= high), 0, np.inf)
        enters = np.maximum(enters, np.where(delta == 0, parallel, np.minimum(at_low, at_high)))
        leaves = np.minimum(leaves, np.where(delta == 0, 1, np.maximum(at_low, at_high)))
    kept = enters < leaves
    start, step, enters, leaves = start[kept], step[kept], enters[kept], leaves[kept]
    ends = np.where(leaves == 1, edges[kept, 1], start + leaves * step)
    return np.column_stack([start + enters * step, ends])
