"""The form for cameras."""

from viewfield.gui.document import Document
from viewfield.gui.inspector.fields import Choice, Number, Row, Switch, pair, row
from viewfield.model import Camera, Frustum
from viewfield.model.editing import cameras

_SHAPES = (("Sector", "sector"), ("Triangle", "triangle"), ("Tilted (frustum)", "frustum"))
_LENSES = (("By shape", None), ("Rectilinear", "rectilinear"), ("Equidistant", "equidistant"))


def camera_rows(camera: Camera, document: Document) -> list[Row]:
    def aim(subject: Camera, heading: float) -> Camera:
        return cameras.aimed(subject, heading, document.result.site)

    heading = Number(("heading",), "°", write=aim)
    alpha = Number(
        ("alpha",), "°", prefix="α", write=lambda c, alpha: aim(c, c.heading + alpha - c.alpha)
    )
    shape = Choice(("fov",), _SHAPES, read=cameras.shape_name, write=cameras.with_shape)
    tilted = [
        row(
            "Tilt",
            Number(("fov", "tilt"), "°"),
            tip="Below the horizon: 0° is level, 90° straight down.",
        ),
        row("Vertical angle", Number(("fov", "vertical_angle"), "°")),
    ]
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
        row("Height", Number(("height",), "m"), tip="Of the lens, above the floor."),
        row("Field of view"),
        row("Shape", shape),
        row(
            "Angle", Number(("fov", "angle"), "°"), tip="From one side of the picture to the other."
        ),
        row("Range", Number(("fov", "range"), "m")),
        *(tilted if isinstance(camera.fov, Frustum) else []),
        row("Picture"),
        row("Resolution", *pair(("resolution",), "wh", "px", whole=True)),
        row(
            "Projection",
            Choice(("lens",), _LENSES),
            tip="How pixels are spread over the angle. Wide lenses are nearer to equidistant, "
            "which a sector has unless you choose.",
        ),
        row("", Switch(("keep_aim",), "Keep this aim when optimising")),
    ]
