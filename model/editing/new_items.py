"""Turning the points of a drawing gesture into an outline, and an outline into a new object.

The outline functions return None if the gesture is too small to make one.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from viewfield.model.editing.outlines import MIN_SIZE
from viewfield.model.geometry import Box, angle_of, as_pair, as_pairs, cross, round_off
from viewfield.model.scene import (
    Area,
    Circle,
    Line,
    Mount,
    Note,
    Obstacle,
    Outline,
    Polygon,
    Rectangle,
    Scene,
    Target,
)
from viewfield.model.scene.items import new_id, new_name
from viewfield.model.scene.shape import Shape

# A new area has about this many blocks on its longer side, each at least `_MIN_BLOCK` metres wide.
_BLOCKS_ACROSS, _MIN_BLOCK = 150, 0.05


class PlacedOutline(NamedTuple):
    """An outline in its own frame, with its position and its rotation in degrees."""

    outline: Outline
    position: complex
    rotation: float = 0.0

    def fields(self) -> dict[str, Any]:
        """The keyword arguments that give a new body this outline and place."""
        position = as_pair(self.position)
        return {"outline": self.outline, "position": position, "rotation": round_off(self.rotation)}


def rectangle(corner: complex, opposite: complex, square: bool = False) -> PlacedOutline | None:
    span = opposite - corner
    if square and span.real and span.imag:
        side = max(abs(span.real), abs(span.imag))
        span = complex(side * span.real / abs(span.real), side * span.imag / abs(span.imag))
    size = as_pair(complex(abs(span.real), abs(span.imag)))
    return PlacedOutline(Rectangle(size), corner + span / 2) if min(size) >= MIN_SIZE else None


def rotated_rectangle(start: complex, end: complex, opposite: complex) -> PlacedOutline | None:
    """A rectangle with one side from `start` to `end` and the far one through `opposite`."""
    length = abs(end - start)
    if length < MIN_SIZE:
        return None
    along = (end - start) / length
    depth = cross(along, opposite - start)
    if abs(depth) < MIN_SIZE:
        return None
    centre = (start + end + 1j * along * depth) / 2
    return PlacedOutline(
        Rectangle((round_off(length), round_off(abs(depth)))), centre, angle_of(along)
    )


def strip(start: complex, end: complex, width: float) -> PlacedOutline | None:
    """A rectangle whose centre line runs from `start` to `end`."""
    outline = Rectangle((round_off(abs(end - start)), width))
    placed = PlacedOutline(outline, (start + end) / 2, angle_of(end - start))
    return placed if abs(end - start) >= MIN_SIZE else None


def circle(centre: complex, rim: complex) -> PlacedOutline | None:
    radius = round(abs(rim - centre), 3)
    return PlacedOutline(Circle(radius), centre) if radius >= MIN_SIZE else None


def path(points: Sequence[complex], solid: bool) -> PlacedOutline | None:
    """A polygon or a wall, with its own origin in its middle so that it turns on the spot."""
    if len(set(points)) < (3 if solid else 2):
        return None
    centre = Box.around(list(points)).centre
    local = as_pairs(point - centre for point in points)
    return PlacedOutline(Polygon(local) if solid else Line(local), centre)


def obstacle(scene: Scene, drawn: PlacedOutline) -> Obstacle:
    stem = "wall" if isinstance(drawn.outline, Line) else "obstacle"
    return Obstacle(id=new_id(scene, stem), **drawn.fields())


def glass(scene: Scene, drawn: PlacedOutline) -> Obstacle:
    return Obstacle(id=new_id(scene, "glass"), see_through=True, **drawn.fields())


def fence(scene: Scene, drawn: PlacedOutline, see_through: bool = True) -> Obstacle:
    id_, height = new_id(scene, "fence"), scene.units.usual_length(2.0, feet=6.5)
    return Obstacle(id=id_, height=height, see_through=see_through, **drawn.fields())


def room(scene: Scene, drawn: PlacedOutline) -> Obstacle:
    """An obstacle that is a wall all round the outline."""
    return obstacle(scene, drawn._replace(outline=Line(as_pairs(Shape(drawn.outline).rings[0]))))


def mount(scene: Scene, drawn: PlacedOutline) -> Mount:
    return Mount(id=new_id(scene, "mount"), **drawn.fields())


def target(scene: Scene, drawn: PlacedOutline) -> Target:
    return Target(id=new_id(scene, "target"), **drawn.fields())


def area(scene: Scene, drawn: PlacedOutline, word: str = "Area") -> Area:
    """An area whose blocks are a round size, fine enough to look smooth but quick to evaluate."""
    box = Shape(drawn.outline).box
    block = scene.units.round_length(max(max(box.width, box.height) / _BLOCKS_ACROSS, _MIN_BLOCK))
    name = new_name(scene, word)
    return Area(id=new_id(scene, "area"), name=name, block=(block, block), **drawn.fields())


def note(scene: Scene, point: complex) -> Note:
    return Note(id=new_id(scene, "note"), position=as_pair(point))


def dimension(scene: Scene, drawn: PlacedOutline) -> Note:
    return Note(id=new_id(scene, "dimension"), **drawn.fields())
