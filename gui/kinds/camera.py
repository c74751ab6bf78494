"""Cameras in the editor."""

from collections.abc import Callable, Hashable, Sequence
from functools import partial

from PySide6.QtCore import QRectF, QSizeF

from viewfield.gui.canvas.frame import (
    Appearance,
    Frame,
    Labels,
    Layer,
    PaintOrder,
)
from viewfield.gui.canvas.labels import rect_beside
from viewfield.gui.canvas.layers import cables, sight
from viewfield.gui.inspector.body_rows import position_row
from viewfield.gui.inspector.fields import (
    Automatic,
    Button,
    CameraSideView,
    Checkbox,
    Choice,
    ItemForm,
    Number,
    Remark,
    Results,
    Row,
    Text,
    heading,
    pair,
    remove_button,
    row,
)
from viewfield.gui.inspector.job_rows import camera_mask_rows
from viewfield.gui.inspector.network_rows import network_rows
from viewfield.gui.kinds.base import EditorKind
from viewfield.gui.tools.camera import CameraTool
from viewfield.gui.tools.catalogue import Family, Variant
from viewfield.gui.workspace.document import Document
from viewfield.model import Camera, replace
from viewfield.model.building.mounts import HOLDER_WORDS
from viewfield.model.coverage.jobs import has_jobs
from viewfield.model.editing import flows
from viewfield.model.editing.cameras import devices
from viewfield.model.editing.cameras.aim import with_heading
from viewfield.model.equipment import lenses, optics, prices
from viewfield.model.geometry import Box, direction
from viewfield.model.scene.devices import group_by_device
from viewfield.model.scene.items import with_value
from viewfield.model.summaries.item_figures import camera_figures
from viewfield.model.units import LENGTH

# With more cameras than this selected, their bold outlines would hide each other.
_MAX_FOCUSED = 6
_SHAPES = (
    ("Sector", "sector"),
    ("Triangle", "triangle"),
    ("Tilted (frustum)", "frustum"),
    ("Ceiling fisheye", "fisheye"),
    ("Panorama", "panorama"),
)
_MOUNTS = (("Automatic", None), ("Wall", "wall"), ("Ceiling", "ceiling"), ("Pole", "pole"))
_SENSORS = (("Unknown", None), *lenses.SENSORS.items())
_LENSES = (("By shape", None), ("Rectilinear", "rectilinear"), ("Equidistant", "equidistant"))


def _paint_selected(frame: Frame, selected: Sequence[Camera]) -> None:
    if len(selected) <= _MAX_FOCUSED:
        cables.paint_selected_runs(frame, selected)
        for camera in selected:
            sight.paint_selected_view(frame, camera, alone=len(selected) == 1)


def _label_places(frame: Frame, camera: Camera, size: QSizeF) -> list[QRectF]:
    """The four sides of the camera, starting behind it."""
    behind, spot = -direction(camera.heading), frame.viewport.to_screen(camera.point)
    sides = sorted((1j, -1j, 1, -1), key=lambda side: abs(side - behind))
    return [rect_beside(spot, size, side, 16) for side in sides]


def _labelled_cameras(frame: Frame, box: Box) -> list[Camera]:
    """The cameras in a box, with one head for each unit."""
    return [heads[0] for heads in group_by_device(frame.result.site.cameras_in(box))]


def _icon(camera: Camera) -> str:
    style = optics.camera_style(camera)
    return "camera-off" if not camera.enabled else "camera" if style == "fixed" else style


def _results(document: Document) -> Results:
    return Results(
        (), read=lambda camera: camera_figures(document.storey_result, camera), name="Results"
    )


def _rows(camera: Camera, document: Document, single: bool) -> list[Row]:
    return [
        row("", Checkbox(("enabled",), "Switched on")),
        *(_unit_rows() if camera.device and single else []),
        *(camera_mask_rows(document) if single else []),
        position_row(),
        *([_heading_row(camera, document)] if camera.fov.can_turn else []),
        *_height_rows(camera, document.scene.settings.view_height),
        *([_mount_row(document, single)] if camera.mount or has_jobs(document.scene) else []),
        *_field_of_view_rows(camera),
        *_lens_rows(camera, document),
        *_planning_rows(camera, document),
        *network_rows(camera, document, single),
        *(_detection_rows(camera) if camera.motorised or document.scene.entrances else []),
    ]


def _heading_row(camera: Camera, document: Document) -> Row:
    has_alpha = camera.fov.has_straight_end or document.scene.settings.quality.by == "distance"

    def aim(subject: Camera, degrees: float) -> Camera:
        return with_heading(subject, degrees, document.storey_result.site)

    axis = Number(("heading",), "°", write=aim)
    alpha = Number(
        ("alpha",),
        "°",
        prefix="α",
        write=lambda subject, alpha: aim(subject, subject.heading + alpha - subject.alpha),
    )
    return row(
        "Heading",
        axis,
        *([alpha] if has_alpha else []),
        tip="The direction of the axis, anticlockwise from +x."
        + " The papers' α is that of the first edge: the heading less half the angle." * has_alpha,
    )


def _height_rows(camera: Camera, plane: float) -> list[Row]:
    tilted = camera.fov.has_tilt
    mount = [Number(("height",), LENGTH, name="Height")]
    if tilted:
        mount.append(Number(("fov", "tilt"), "°", name="Tilt"))
    side_view = CameraSideView(
        (str(plane),), read=lambda subject: (subject, plane), name="Side view"
    )
    return [
        row(
            "Height, tilt" if tilted else "Height",
            *mount,
            tip="Of the lens, above the floor. A tilt of 0° is level, and 90° is straight down.",
        ),
        *([] if camera.fov.ignores_height else [row("", side_view)]),
    ]


def _mount_row(document: Document, single: bool) -> Row:
    def read(camera: Camera) -> str | Automatic:
        holder = document.holders.get(camera.id) if single else None
        return camera.mount or Automatic(
            "Automatic" + (f" ({HOLDER_WORDS[holder]})" if holder else "")
        )

    mount = Choice(("mount",), _MOUNTS, read=read)
    return row(
        "Mount", mount, tip="What holds it. Automatic takes a wall, else a ceiling, else a pole."
    )


def _field_of_view_rows(camera: Camera) -> list[Row]:
    shape = Choice(("fov",), _SHAPES, read=lambda each: each.fov.name, write=optics.with_shape)
    tilted = camera.fov.has_tilt
    angles = [
        Number(("fov", "angle"), "°", prefix="↔" * tilted, name="Angle", write=lenses.with_angle)
    ]
    if tilted:
        angles.append(Number(("fov", "vertical_angle"), "°", prefix="↕", name="Vertical angle"))
    return [
        row("Field of view"),
        row("Shape", shape, Button((), "Camera's view (I)", "shown", "camera.view")),
        row("Angle", *angles, tip="From one side of the picture to the other."),
        row("Range", Number(("fov", "range"), LENGTH)),
        row(
            "At night",
            Number(("night_range",), LENGTH, empty="lit", name="Night range"),
            tip="How far it sees in the dark, by its infrared. Leave it empty if its view is lit.",
        ),
    ]


def _lens_rows(camera: Camera, document: Document) -> list[Row]:
    def name_model(subject: Camera, model: str) -> Camera:
        return prices.with_model_name(subject, model, document.committed)

    scene = document.scene
    counts_pixels = scene.settings.quality.by == "pixel_density"
    return [
        heading("Lens and picture", not (counts_pixels or camera.model)),
        row(
            "Model",
            Text(("model",), "none", write=name_model),
            Button((), "Choose a camera model", "open", "camera.models"),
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
        row("", Remark(("estimate",), read=lenses.describe_estimate, name="Lens estimate")),
        row("Resolution", *pair(("resolution",), "wh", "px", whole=True)),
        *(_flat_picture_rows(camera) if camera.fov.has_flat_picture else []),
        row(
            "Projection",
            Choice(("lens",), _LENSES),
            tip="How pixels are spread over the angle. Wide lenses are nearer to equidistant, "
            "which a sector has unless you choose.",
        ),
    ]


def _planning_rows(camera: Camera, document: Document) -> list[Row]:
    def set_price(price: float | None) -> None:
        selected = [item for item in document.selected if isinstance(item, Camera)]
        document.edit("Change price", prices.with_price(document.committed, selected, price))

    in_use = any(
        each.price is not None or each.failure_probability for each in document.scene.cameras
    )
    return [
        heading("Price and failures", not in_use),
        row(
            "May fail",
            Number(("failure_probability",), "%"),
            tip="The probability that it is out of order at any one time.",
        ),
        row(
            "Price",
            Number(("price",), empty="unknown", money=True, run=set_price),
            tip="All the cameras of one model have one price, in every layout.",
        ),
        *(_aiming_rows(camera) if camera.fov.can_turn else []),
    ]


def _unit_rows() -> list[Row]:
    return [
        row(
            "Unit",
            Text(("device",)),
            Button((), "Add a head", "multi-head", "camera.add_head"),
            Button((), "Remove this head", "delete", "camera.remove_head"),
            tip="Its heads are aimed alone, but move, switch and are priced as one.",
        )
    ]


def _flat_picture_rows(camera: Camera) -> list[Row]:
    corridor = Checkbox(
        ("corridor",),
        "Corridor mode",
        read=optics.in_corridor_mode,
        write=optics.with_corridor_mode,
    )
    varifocal = Checkbox(
        ("zoom_limits",),
        "Varifocal",
        read=lambda subject: subject.zoom_limits is not None,
        write=optics.with_varifocal,
    )

    def zoom_end(index: int, name: str) -> Number:
        def write(subject: Camera, angle: float) -> Camera:
            return optics.with_zoom_limits(
                subject, with_value(subject.zoom_limits, (index,), angle)
            )

        return Number(("zoom_limits", index), "°", name=name, write=write)

    tip = "Corridor mode turns the sensor on its side. A varifocal lens stops at the ends of its zoom."
    zoom = row("Zoom", zoom_end(0, "Narrowest angle"), zoom_end(1, "Widest angle"))
    return [row("", corridor, varifocal, tip=tip), *([zoom] if camera.zoom_limits else [])]


def _aiming_rows(camera: Camera) -> list[Row]:
    return [
        heading(
            "Limits of its aim", not (camera.keep_aim or camera.pan_limits or camera.tilt_limits)
        ),
        row("", Checkbox(("keep_aim",), "Keep this aim when optimising")),
        *_limit_rows(camera, "pan", lambda subject: (subject.heading - 90, subject.heading + 90)),
        *(_limit_rows(camera, "tilt", lambda _: (0.0, 90.0)) if camera.fov.can_tilt else []),
    ]


def _limit_rows(camera: Camera, axis: str, initial_limits: Callable[[Camera], object]) -> list[Row]:
    key = f"{axis}_limits"
    switch = Checkbox(
        (key,),
        f"Limit its {axis}",
        read=lambda subject: getattr(subject, key) is not None,
        write=lambda subject, on: replace(
            subject, **{key: initial_limits(subject) if on else None}
        ),
    )
    ends = (
        Number((key, index), "°", name=f"{axis.capitalize()} {end}")
        for index, end in enumerate(("from", "to"))
    )
    tip = "Headings run anticlockwise from the first to the second." if axis == "pan" else ""
    return [row("", switch), *([row("From, to", *ends, tip=tip)] if getattr(camera, key) else [])]


def _detection_rows(camera: Camera) -> list[Row]:
    rows = [
        row("Detecting people"),
        row(
            "",
            Checkbox(("motorised",), "Motorised (pan-tilt)"),
            tip="In a simulation it swings within its pan and tilt limits.",
        ),
    ]
    for number in range(len(camera.zones)):
        at, title = ("zones", number), f"Zone {number + 1}"
        rows.append(
            row(
                "",
                Number((*at, "near"), LENGTH, name=f"{title} from"),
                Number((*at, "far"), LENGTH, prefix="to", name=f"{title} to"),
                Number((*at, "probability"), "%", name=f"{title} probability"),
                remove_button(at, f"Remove {title.lower()}"),
                tip="Between these distances, the chance of detecting a person in one step.",
            )
        )
    return [
        *rows,
        row("", Button((), "Add a zone", write=lambda subject, _: flows.with_zone_added(subject))),
    ]


def _layout_key(camera: Camera) -> Hashable:
    extras = camera.pan_limits, camera.tilt_limits, camera.zoom_limits, camera.device, camera.mount
    network = camera.switch, camera.cable, camera.routed, camera.bitrate is None
    flat = camera.fov.has_flat_picture
    return camera.fov.name, flat, *map(bool, (*extras, *network)), len(camera.zones)


_VARIANTS = (
    *(
        Variant(name, shape, partial(CameraTool, shape=shape))
        for name, shape in (
            ("Sector", "sector"),
            ("Triangle", "triangle"),
            ("Tilted", "frustum"),
            ("Fisheye", "fisheye"),
            ("Panorama", "panorama"),
        )
    ),
    Variant(
        "Multi-head", "multi-head", partial(CameraTool, shape="frustum", heads=devices.USUAL_HEADS)
    ),
)

CAMERA = EditorKind[Camera](
    item_type=Camera,
    icon=_icon,
    appearance=Appearance(
        layers=(
            Layer(PaintOrder.VIEW_FILLS, sight.paint_view_fills),
            Layer(PaintOrder.WEDGES, sight.paint_wedges),
            Layer(PaintOrder.CAMERAS, sight.paint_cameras),
        ),
        labels=Labels(
            rank=10,
            items=_labelled_cameras,
            text=lambda camera: camera.device or camera.label,
            places=_label_places,
        ),
        highlight=sight.paint_ringed_camera,
        paint_hovered=sight.paint_hovered_view,
        paint_selected=_paint_selected,
        paint_moving=sight.paint_moving_wedges,
    ),
    form=ItemForm(rows=_rows, layout_key=_layout_key, results=_results),
    tools=(Family("Camera", "camera", "C", _VARIANTS, id="camera", order=10),),
)
