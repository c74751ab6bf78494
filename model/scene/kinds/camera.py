"""Cameras."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Literal, Self

from msgspec import Meta
from msgspec.structs import replace

from viewfield.model.errors import SceneError
from viewfield.model.geometry import Box, Motion, round_off
from viewfield.model.scene.field_of_view import Fisheye, Frustum, Panorama, Sector, Triangle
from viewfield.model.scene.fields import (
    Amount,
    Degrees,
    Height,
    Id,
    Millimetres,
    NarrowAngle,
    Pixels,
    Share,
    Tilt,
)
from viewfield.model.scene.kinds.base import Item, Link
from viewfield.model.scene.outlines import Length, Point, Value

FieldOfView = Triangle | Sector | Frustum | Fisheye | Panorama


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
    They change no figure. Nor do `zoom_limits`, the narrowest and widest angle of a varifocal lens.
    Cameras with the same `device` are the heads of one unit. At night a camera sees no further than
    `night_range` in plan; None means that its view is lit. `mount` is what holds it; None has that
    worked out.

    `bitrate` is in kbit/s; None has it estimated. `cable` holds the points, in the scene, that its
    cable passes on the way to the switch with the id `switch`. They stay put when the camera moves.
    They are `routed` if the editor chose them, and so may choose them again.
    """

    kind = "camera"
    plural = "cameras"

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
    zoom_limits: tuple[NarrowAngle, NarrowAngle] | None = None
    device: str = ""
    night_range: Height | None = None
    mount: Literal["wall", "ceiling", "pole"] | None = None
    bitrate: Amount | None = None
    watts: Amount = 12.95
    switch: Id | None = None
    cable: Annotated[tuple[Point, ...], Meta(max_length=1000)] = ()
    routed: bool = False

    @property
    def device_key(self) -> tuple[str, str]:
        """A key that the heads of one device share, and that no other camera has."""
        return ("device", self.device) if self.device else ("camera", self.id)

    @property
    def point(self) -> complex:
        return complex(*self.position)

    @property
    def alpha(self) -> float:
        """The papers' α: the direction of the field of view's first edge."""
        return self.heading - self.fov.angle / 2

    @property
    def box(self) -> Box:
        return Box.about(self.point, 0)

    def moved(self, motion: Motion) -> Self:
        limits = self.pan_limits
        if limits and motion.degrees:
            limits = round_off(limits[0] + motion.degrees), round_off(limits[1] + motion.degrees)
        position, heading = motion.point(self.position), motion.angle(self.heading)
        return replace(self, position=position, heading=heading, pan_limits=limits)

    def links(self) -> Iterator[Link]:
        return iter([Link("switch", "switch", self.switch)] if self.switch else [])

    def relinked(self, ids: Mapping[str, str | None]) -> Self:
        switch = ids.get(self.switch, self.switch) if self.switch else None
        return replace(self, switch=switch, cable=self.cable if switch else ())

    def check(self) -> None:
        if self.lens == "rectilinear" and isinstance(self.fov, Fisheye):
            raise SceneError("a fisheye's lens is equidistant", key="lens")
        if self.zoom_limits and self.zoom_limits[0] > self.zoom_limits[1]:
            raise SceneError("the narrower angle comes first", key="zoom_limits")
        if self.lens == "rectilinear" and self.fov.angle >= 180:
            cause = "a rectilinear lens must be narrower than 180°; use equidistant"
            raise SceneError(cause, key="lens")
        if self.tilt_limits and self.tilt_limits[0] > self.tilt_limits[1]:
            raise SceneError("the smaller tilt comes first", key="tilt_limits")
        ends = [end for zone in self.zones for end in (zone.near, zone.far)]
        if ends != sorted(ends):
            raise SceneError("they must run outwards and not overlap", key="zones")
