"""Ready-made targets, each facing +x."""

from viewfield.model.coverage.jobs import EU_PLATES, PLATE
from viewfield.model.editing.jobs import with_limits
from viewfield.model.geometry import round_off
from viewfield.model.scene import Fragment, Polygon, Target
from viewfield.model.scene.figures import CAR, PERSON, TRUCK
from viewfield.model.scene.perimeter import share_at
from viewfield.model.scene.shape import Shape
from viewfield.model.sight.profile import PERSON_HEIGHT


def fragment_between(outline: Polygon, name: str, start: complex, end: complex) -> Fragment:
    """The fragment that runs along an outline between the places nearest to two points."""
    first, last = (round_off(share_at(Shape(outline), point)) for point in (start, end))
    return Fragment(id=name.lower().replace(" ", "-"), name=name, start=first, end=last)


def _vehicle(id_: str, outline: Polygon, height: float) -> Target:
    box, half_plate = Shape(outline).box, 0.3j
    front, back = box.right, box.left
    plates = (
        fragment_between(outline, "Front plate", front - half_plate, front + half_plate),
        fragment_between(outline, "Rear plate", back + half_plate, back - half_plate),
    )
    return Target(
        id=id_,
        outline=outline,
        height=height,
        view_height=PLATE.height,
        fragments=tuple(with_limits(plate, EU_PLATES) for plate in plates),
    )


def person() -> Target:
    return Target(id="person1", outline=PERSON, height=PERSON_HEIGHT, segments=60)


def car() -> Target:
    return _vehicle("car1", CAR, 1.5)


def truck() -> Target:
    return _vehicle("truck1", TRUCK, 3.6)
