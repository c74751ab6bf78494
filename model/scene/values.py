"""Everything in a scene file, as frozen values. Metres, seconds, and degrees from +x with y up."""

from functools import cached_property
from typing import Annotated, Literal

from msgspec import Meta, Struct

from viewfield.model.scene.outlines import (
    Circle,
    Coordinate,
    Length,
    Line,
    Point,
    Polygon,
    Rectangle,
    Value,
)
from viewfield.model.scene.shape import Shape

Id = Annotated[str, Meta(min_length=1)]
Share = Annotated[float, Meta(ge=0, le=1)]
Amount = Annotated[float, Meta(ge=0, le=1e12)]
Height = Annotated[float, Meta(ge=0, le=1e7)]
Degrees = Annotated[float, Meta(ge=-1e6, le=1e6)]
NarrowAngle = Annotated[float, Meta(ge=0.001, lt=180)]
Tilt = Annotated[float, Meta(ge=0, le=90)]
Longitude = Annotated[float, Meta(ge=-180, le=180)]
Latitude = Annotated[float, Meta(ge=-90, le=90)]
Millimetres = Annotated[float, Meta(ge=0.1, le=10_000)]
Pixels = Annotated[int, Meta(ge=1, le=1_000_000)]


class Triangle(Value, frozen=True, tag_field="shape", tag="triangle"):
    """The papers' isosceles triangle: two sides of length `range`, `angle` between them."""

    angle: NarrowAngle
    range: Length


class Sector(Value, frozen=True, tag_field="shape", tag="sector"):
    """Within `range`, and within half of `angle` of the heading."""

    angle: Annotated[float, Meta(ge=0.001, le=360)]
    range: Length


class Frustum(Value, frozen=True, tag_field="shape", tag="frustum"):
    """A pinhole pyramid pitched `tilt` below the horizon, cut at the plan distance `range`."""

    angle: NarrowAngle
    range: Length
    vertical_angle: NarrowAngle
    tilt: Tilt


FieldOfView = Triangle | Sector | Frustum


class Item(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True, omit_defaults=True):
    """What every object has. `hidden` and `locked` matter to the editor and change no figure."""

    id: Id
    name: str = ""
    group: str = ""
    hidden: bool = False
    locked: bool = False

    @property
    def label(self) -> str:
        return self.name or self.id

    @property
    def kind(self) -> str:
        return type(self).__name__.lower()


class Zone(Value, frozen=True, kw_only=True):
    """Between two plan distances, the probability of detecting a person in one step."""

    near: Height
    far: Length
    probability: Share


PAPER_ZONES = tuple(
    Zone(near=round(3 + 1.2 * number, 1), far=round(4.2 + 1.2 * number, 1), probability=chance)
    for number, chance in enumerate((0.2, 0.5, 0.8, 0.5, 0.2))
)


class Camera(Item, frozen=True, kw_only=True):
    """`heading` is the axis of the field of view. `lens` defaults by the field's shape.

    `pan_limits` are the headings between which it may be turned, anticlockwise from the first.
    `sensor_width` and `focal_length` are in millimetres, as given by a data sheet or the user.
    They change no figure.
    """

    position: Point
    fov: FieldOfView
    heading: Degrees = 0.0
    enabled: bool = True
    height: Height = 3.0
    resolution: tuple[Pixels, Pixels] = (1920, 1080)
    lens: Literal["rectilinear", "equidistant"] | None = None
    keep_aim: bool = False
    pan_limits: tuple[Degrees, Degrees] | None = None
    tilt_limits: tuple[Tilt, Tilt] | None = None
    motorised: bool = False
    zones: Annotated[tuple[Zone, ...], Meta(max_length=100)] = PAPER_ZONES
    failure_probability: Share = 0.0
    model: str = ""
    price: Amount | None = None
    sensor_width: Annotated[float, Meta(ge=0.1, le=1000)] | None = None
    focal_length: Millimetres | None = None

    @property
    def point(self) -> complex:
        return complex(*self.position)

    @property
    def alpha(self) -> float:
        """The papers' α: the direction of the field of view's first edge."""
        return self.heading - self.fov.angle / 2


class Body(Item, frozen=True, kw_only=True, dict=True):
    """An outline drawn in its own frame, turned by `rotation`, then moved to `position`."""

    outline: Polygon | Circle | Rectangle | Line
    position: Point = (0.0, 0.0)
    rotation: Degrees = 0.0

    @property
    def point(self) -> complex:
        return complex(*self.position)

    @cached_property
    def shape(self) -> Shape:
        return Shape(self.outline, self.point, self.rotation)


class Obstacle(Body, frozen=True, kw_only=True):
    """A line is a wall; any other outline is solid. With no `height` it blocks at any height."""

    height: Height | None = None
    see_through: bool = False


class Fragment(Value, frozen=True, kw_only=True):
    """The stretch of a target's outline from `start` to `end`, as shares of its perimeter."""

    id: Id
    start: Share
    end: Share
    name: str = ""
    group: str = ""
    share: Share = 1.0
    priority: Amount = 1.0

    @property
    def label(self) -> str:
        return self.name or self.id


class Route(Value, frozen=True, kw_only=True):
    """A path in scene coordinates. With `turn`, each leg's direction adds to the rotation."""

    points: Annotated[tuple[Point, ...], Meta(min_length=2)]
    speed: Length
    start: Coordinate = 0.0
    turn: bool = True


class Target(Body, frozen=True, kw_only=True):
    """Something whose outline should be seen."""

    outline: Polygon | Circle | Rectangle
    segments: Annotated[int, Meta(ge=1)] = 200
    fragments: tuple[Fragment, ...] = ()
    height: Height | None = None
    view_height: Height | None = None
    route: Route | None = None


class Require(Value, frozen=True, kw_only=True):
    """`share` of the blocks must be seen by `cameras` cameras, each at `level` or better."""

    level: str | None = None
    cameras: Annotated[int, Meta(ge=1, le=5000)] = 1
    share: Share = 1.0


class Area(Body, frozen=True, kw_only=True):
    """Floor that should be seen, cut into blocks of about `block`."""

    outline: Polygon | Circle | Rectangle
    block: tuple[Length, Length] = (0.5, 0.5)
    require: Require | None = None
    view_height: Height | None = None


class Mount(Body, frozen=True, kw_only=True):
    """Where new cameras may be placed: along a line, or within any other outline."""


class Flow(Value, frozen=True, kw_only=True):
    """People who walk to the entrance with the id `to`. `rate` is their mean number a second."""

    to: Id
    rate: Annotated[float, Meta(ge=0, le=1000)] = 0.1


class Entrance(Body, frozen=True, kw_only=True):
    """Where people come and go, at its `position`. Its outline is only its symbol."""

    outline: Circle = Circle(0.25)
    flows: tuple[Flow, ...] = ()


class Simulation(Value, frozen=True, kw_only=True):
    """People arrive for `duration`. `speed_spread` and `noise` are standard deviations."""

    speed: Length = 1.2
    speed_spread: Height = 0.1
    noise: Height = 0.1
    step: Length = 1.0
    duration: Length = 120.0
    cell: Length = 0.5


class Note(Body, frozen=True, kw_only=True):
    """Words about the place at its `position`; with a line for its outline, a dimension."""

    outline: Circle | Line = Circle(0.05)
    text: str = ""


class Underlay(Body, frozen=True, kw_only=True):
    """A PNG, JPEG or SVG picture stretched over a rectangle, to draw on. It changes no figure."""

    outline: Rectangle
    image: bytes
    opacity: Share = 0.7


class Level(Value, frozen=True, kw_only=True):
    """Ends at `reach`, a share of the camera's own, or at `min` pixels per metre."""

    name: Id
    weight: Amount
    reach: Annotated[float, Meta(gt=0, le=1e6)] | None = None
    min: Length | None = None


PAPER_LEVELS = (
    Level(name="high", weight=1.0, reach=0.5),
    Level(name="medium", weight=0.5, reach=0.75),
    Level(name="low", weight=0.25, reach=1.0),
)


class Quality(Value, frozen=True, kw_only=True):
    """How a seen point is graded. Levels run best first."""

    by: Literal["distance", "pixel_density"] = "distance"
    levels: Annotated[tuple[Level, ...], Meta(min_length=1, max_length=250)] = PAPER_LEVELS


class Settings(Value, frozen=True, kw_only=True):
    targets_occlude: bool = True
    view_height: Height = 0.0
    quality: Quality = Quality()


class Requirements(Value, frozen=True, kw_only=True):
    """`min_etv` is the Availability paper's M-ETV, and `min_target_etv` its M-ETV(t)."""

    min_etv: Share | None = None
    min_target_etv: Share | None = None
    min_coverage: Share | None = None
    min_aqm: Amount | None = None


class Alternative(Value, frozen=True, kw_only=True):
    """A named camera layout. The one that the scene's `layout` names holds no cameras itself."""

    name: Id
    cameras: tuple[Camera, ...] = ()


FloorView = Literal["quality", "cameras", "blind", "detection"]


class SavedView(Value, frozen=True, kw_only=True):
    """One step of a presentation. `frame` is left, bottom, right and top."""

    frame: tuple[Coordinate, Coordinate, Coordinate, Coordinate]
    caption: str = ""
    floor: FloorView = "quality"
    time: Amount = 0.0


class Reference(Value, frozen=True, kw_only=True):
    """Ties the scene to what it was imported from, so that exports line up with that.

    `origin` is the longitude and latitude of (0, 0). `drawing_unit` is a DXF's unit in metres.
    """

    origin: tuple[Longitude, Latitude] | None = None
    drawing_unit: Length = 1.0


SceneItem = Camera | Obstacle | Target | Area | Entrance | Mount | Note | Underlay


class Scene(Value, frozen=True, kw_only=True, dict=True):
    """A whole design. An edit makes a new scene that shares the rest."""

    name: str = ""
    description: str = ""
    cameras: tuple[Camera, ...] = ()
    obstacles: tuple[Obstacle, ...] = ()
    targets: tuple[Target, ...] = ()
    areas: tuple[Area, ...] = ()
    entrances: tuple[Entrance, ...] = ()
    mounts: tuple[Mount, ...] = ()
    notes: tuple[Note, ...] = ()
    underlays: tuple[Underlay, ...] = ()
    settings: Settings = Settings()
    requirements: Requirements = Requirements()
    simulation: Simulation = Simulation()
    layout: str = ""
    alternatives: tuple[Alternative, ...] = ()
    views: tuple[SavedView, ...] = ()
    reference: Reference = Reference()

    @cached_property
    def items(self) -> dict[str, SceneItem]:
        """Every object by its id."""
        return {item.id: item for name in LISTS for item in getattr(self, name)}

    @property
    def has_flows(self) -> bool:
        return any(entrance.flows for entrance in self.entrances)

    def plane_of(self, body: Target | Area) -> float:
        """The height at which a target or an area is judged."""
        return self.settings.view_height if body.view_height is None else body.view_height


LISTS = ("cameras", "targets", "areas", "obstacles", "entrances", "mounts", "notes", "underlays")
