"""The scene: a whole design as one frozen value. Metres, seconds, and degrees from +x with y up."""

from functools import cached_property
from typing import Annotated, Literal

from msgspec import Meta

from viewfield.model.display import Displayed
from viewfield.model.scene.fields import Amount, Degrees, Id, Latitude, Longitude
from viewfield.model.scene.kinds import LISTS, SceneItem
from viewfield.model.scene.kinds.area import Area
from viewfield.model.scene.kinds.camera import Camera
from viewfield.model.scene.kinds.entrance import Entrance
from viewfield.model.scene.kinds.mount import Mount
from viewfield.model.scene.kinds.note import Note
from viewfield.model.scene.kinds.obstacle import Obstacle
from viewfield.model.scene.kinds.opening import Opening
from viewfield.model.scene.kinds.switch import Switch
from viewfield.model.scene.kinds.target import Target
from viewfield.model.scene.kinds.underlay import Underlay
from viewfield.model.scene.outlines import Coordinate, Length, Point, Value
from viewfield.model.scene.project import Pricing, Project, Recording
from viewfield.model.scene.settings import Requirements, Settings, Simulation
from viewfield.model.units import Units


class Storey(Value, frozen=True, kw_only=True):
    """One flat floor of a building, `elevation` metres up. Storeys do not see each other.

    With no `ceiling` of its own, it has that of the scene's settings.
    """

    id: Id
    name: str = ""
    elevation: Coordinate = 0.0
    ceiling: Length | None = None

    @property
    def label(self) -> str:
        return self.name or self.id


class Alternative(Value, frozen=True, kw_only=True):
    """A named camera layout. The one that the scene's `layout` names holds no cameras itself."""

    name: Id
    cameras: tuple[Camera, ...] = ()


FloorView = Literal["quality", "cameras", "blind", "detection", "best_camera"]


class SavedView(Value, frozen=True, kw_only=True):
    """One step of a presentation. `frame` is left, bottom, right and top.

    With `orbit` it is a 3D overview, seen from that azimuth and elevation in degrees.
    """

    frame: tuple[Coordinate, Coordinate, Coordinate, Coordinate]
    caption: str = ""
    floor: FloorView = "quality"
    time: Amount = 0.0
    storey: str = ""
    orbit: tuple[Degrees, Annotated[float, Meta(ge=5, le=90)]] | None = None


class Reference(Value, frozen=True, kw_only=True):
    """Ties the scene to what it was imported from, so that exports line up with that.

    `origin` is the longitude and latitude of (0, 0). `drawing_unit` is a DXF's unit in metres.
    """

    origin: tuple[Longitude, Latitude] | None = None
    drawing_unit: Length = 1.0


class SourceLayer(Value, frozen=True, kw_only=True):
    """What a drawing's layer was imported as, and the `height` that was typed for its walls."""

    name: str
    role: str = "nothing"
    height: Amount | None = None


class Source(Value, frozen=True, kw_only=True):
    """An imported drawing, kept so that a new revision can replace it. It changes no figure.

    `unit` is in metres, and `crop` in the drawing's own coordinates. The drawing is turned by
    `rotation` and then moved to `position`. `obstacles` and `openings` are as it had them, so
    whatever differs in the scene's objects of the same ids is the user's own correction.
    """

    unit: Length = 1.0
    page: Annotated[int, Meta(ge=1)] = 1
    crop: tuple[float, float, float, float] | None = None
    layers: tuple[SourceLayer, ...] = ()
    position: Point = (0.0, 0.0)
    rotation: Degrees = 0.0
    obstacles: tuple[Obstacle, ...] = ()
    openings: tuple[Opening, ...] = ()
    underlay: str = ""

    @property
    def pieces(self) -> tuple[Obstacle | Opening, ...]:
        return (*self.obstacles, *self.openings)


ProblemKind = Literal[
    "cut_off", "no_margin", "glass", "unlit", "side_by_side", "blind_patch", "privacy", "mount"
]


class Accepted(Value, frozen=True, kw_only=True):
    """A problem of the object with this `id`, which is left out while it involves only `cameras`."""

    kind: ProblemKind
    id: Id
    cameras: tuple[Id, ...] = ()
    reason: str = ""


class Scene(Value, Displayed, frozen=True, kw_only=True, dict=True):
    """A whole design. An edit makes a new scene that shares the rest."""

    name: str = ""
    description: str = ""
    storeys: tuple[Storey, ...] = ()
    cameras: tuple[Camera, ...] = ()
    obstacles: tuple[Obstacle, ...] = ()
    openings: tuple[Opening, ...] = ()
    targets: tuple[Target, ...] = ()
    areas: tuple[Area, ...] = ()
    entrances: tuple[Entrance, ...] = ()
    mounts: tuple[Mount, ...] = ()
    switches: tuple[Switch, ...] = ()
    notes: tuple[Note, ...] = ()
    underlays: tuple[Underlay, ...] = ()
    settings: Settings = Settings()
    requirements: Requirements = Requirements()
    accepted: tuple[Accepted, ...] = ()
    simulation: Simulation = Simulation()
    layout: str = ""
    alternatives: tuple[Alternative, ...] = ()
    views: tuple[SavedView, ...] = ()
    reference: Reference = Reference()
    sources: tuple[Source, ...] = ()
    units: Units = Units()
    recording: Recording = Recording()
    pricing: Pricing = Pricing()
    project: Project = Project()

    @cached_property
    def items(self) -> dict[str, SceneItem]:
        """Every object by its id."""
        return {item.id: item for name in LISTS for item in getattr(self, name)}

    @cached_property
    def monitored_areas(self) -> tuple[Area, ...]:
        """The areas that should be seen."""
        return tuple(area for area in self.areas if not area.private)

    @cached_property
    def private_areas(self) -> tuple[Area, ...]:
        return tuple(area for area in self.areas if area.private)

    @cached_property
    def guarded_areas(self) -> tuple[Area, ...]:
        return tuple(area for area in self.areas if area.guarded is not None)

    @property
    def has_flows(self) -> bool:
        return any(entrance.flows for entrance in self.entrances)

    @property
    def has_doors(self) -> bool:
        return any(opening.is_door for opening in self.openings)

    @property
    def has_storeys(self) -> bool:
        """Whether there is more than one."""
        return len(self.storeys) > 1

    @property
    def first_storey(self) -> str:
        """The id of the first storey; empty if the scene lists none."""
        return self.storeys[0].id if self.storeys else ""

    @property
    def ground_storey(self) -> str:
        """The id of the storey whose elevation is nearest to 0; empty if the scene lists none."""
        return min(self.storeys, key=lambda each: abs(each.elevation)).id if self.storeys else ""

    def ceiling_of(self, storey: str) -> float | None:
        """The height of the ceiling on the storey with this id, if it is known."""
        own = next((each.ceiling for each in self.storeys if each.id == storey), None)
        return own or self.settings.ceiling

    def storey_of(self, item: SceneItem) -> str:
        return item.storey or self.first_storey

    def plane_of(self, body: Target | Area) -> float:
        """The height at which a target or an area is judged."""
        return self.settings.view_height if body.view_height is None else body.view_height
