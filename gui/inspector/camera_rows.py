"""The form for cameras."""

from collections.abc import Callable

from viewfield.gui.inspector.fields import (
    Button,
    Choice,
    Note,
    Number,
    Profile,
    Row,
    Switch,
    Text,
    pair,
    row,
)
from viewfield.gui.workspace.document import Document
from viewfield.model import Camera, Frustum, replace
from viewfield.model.editing import cameras, lenses

_SHAPES = (("Sector", "sector"), ("Triangle", "triangle"), ("Tilted (frustum)", "frustum"))
_SENSORS = (("Unknown", None), *lenses.SENSORS.items())
_LENSES = (("By shape", None), ("Rectilinear", "rectilinear"), ("Equidistant", "equidistant"))


def camera_rows(camera: Camera, document: Document) -> list[Row]:
    def aim(subject: Camera, heading: float) -> Camera:
        return cameras.aimed(subject, heading, document.result.site)

    heading = Number(("heading",), "°", write=aim)
    alpha = Number(
        ("alpha",), "°", prefix="α", write=lambda c, alpha: aim(c, c.heading + alpha - c.alpha)
    )
    shape = Choice(("fov",), _SHAPES, read=cameras.shape_name, write=cameras.with_shape)
    tilted = isinstance(camera.fov, Frustum)
    plane = document.scene.settings.view_height
    mount = [Number(("height",), "m", name="Height")]
    angles = [
        Number(("fov", "angle"), "°", prefix="↔" * tilted, name="Angle", write=lenses.with_angle)
    ]
    if tilted:
        mount.append(Number(("fov", "tilt"), "°", name="Tilt"))
        angles.append(Number(("fov", "vertical_angle"), "°", prefix="↕", name="Vertical angle"))
    side_view = Profile((str(plane),), read=lambda c: (c, plane), name="Side view")
    return [
        row("", Switch(("enabled",), "Switched on")),
        row("Position", *pair(("position",), "xy")),
        row(
            "Heading",
            heading,
            alpha,
            tip="The direction of the axis, anticlockwise from +x. "
            "The papers' α is that of the first edge: the heading less half the angle.",
        ),
        row(
            "Height, tilt" if tilted else "Height",
            *mount,
            tip="Of the lens, above the floor. A tilt of 0° is level, and 90° is straight down.",
        ),
        *([row("", side_view)] if tilted else []),
        row("Field of view"),
        row("Shape", shape, Button((), "Camera's view (I)", "shown", "Camera's view")),
        row("Angle", *angles, tip="From one side of the picture to the other."),
        row("Range", Number(("fov", "range"), "m")),
        row("Lens and picture"),
        row(
            "Model",
            Text(("model",), "none"),
            Button((), "Choose a camera model", "open", "Camera models…"),
        ),
        row(
            "Focal length",
            Number(
                ("focal_length",), "mm", read=lenses.focal_length, write=lenses.with_focal_length
            ),
            tip="Another way to enter the angle, with the sensor below.",
        ),
        row(
            "Sensor width",
            Number(("sensor_width",), "mm", empty="unknown", write=lenses.with_sensor),
            Choice(("sensor_width",), _SENSORS, name="Sensor", write=lenses.with_sensor),
            tip="Changing it changes whichever of the angle and the focal length is an estimate.",
        ),
        row("", Note(("estimate",), read=lenses.estimate_words, name="Lens estimate")),
        row("Resolution", *pair(("resolution",), "wh", "px", whole=True)),
        row(
            "Projection",
            Choice(("lens",), _LENSES),
            tip="How pixels are spread over the angle. Wide lenses are nearer to equidistant, "
            "which a sector has unless you choose.",
        ),
        row("Planning"),
        row(
            "May fail",
            Number(("failure_probability",), "%"),
            tip="The probability that it is out of order at any one time.",
        ),
        row("Price", Number(("price",), empty="unknown")),
        row("", Switch(("keep_aim",), "Keep this aim when optimising")),
        *_limit_rows(camera, "pan", lambda c: (c.heading - 90, c.heading + 90)),
        *(_limit_rows(camera, "tilt", lambda _: (0.0, 90.0)) if tilted else []),
    ]


def _limit_rows(camera: Camera, axis: str, first: Callable[[Camera], object]) -> list[Row]:
    key = f"{axis}_limits"
    switch = Switch(
        (key,),
        f"Limit its {axis}",
        read=lambda subject: getattr(subject, key) is not None,
        write=lambda subject, on: replace(subject, **{key: first(subject) if on else None}),
    )
    ends = (
        Number((key, n), "°", name=f"{axis.capitalize()} {end}")
        for n, end in enumerate(("from", "to"))
    )
    tip = "Headings run anticlockwise from the first to the second." if axis == "pan" else ""
    return [row("", switch), *([row("From, to", *ends, tip=tip)] if getattr(camera, key) else [])]
