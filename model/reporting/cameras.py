"""The report's camera schedule, and its card for each camera."""

from viewfield.model.building.mounts import HOLDER_WORDS
from viewfield.model.equipment.lenses import angle_is_estimate, focal_length
from viewfield.model.equipment.optics import camera_style, in_corridor_mode
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import Box
from viewfield.model.installation.quote import is_quoted
from viewfield.model.on_site.holders import holders_shown
from viewfield.model.reporting.contents import is_for_client
from viewfield.model.reporting.parts import (
    CameraPicture,
    Card,
    Fact,
    Facts,
    Heading,
    Part,
    Text,
    TextTable,
    format_coordinate,
    format_point,
)
from viewfield.model.reporting.places import place_name
from viewfield.model.scene import Camera, Scene
from viewfield.model.scene.devices import (
    devices_in_use,
    in_number_order,
    number_cameras,
    priced_once,
)
from viewfield.model.scene.storeys import storey_labels
from viewfield.model.sight.view import View
from viewfield.model.studies.failures.result import Failures
from viewfield.model.studies.failures.summary import requirement_names
from viewfield.model.summaries.comparison import cost_of, cost_words
from viewfield.model.units import LENGTH
from viewfield.model.wording import NOTHING, counted

_HEADING_NOTE = (
    "Headings are measured anticlockwise from the plan's x axis, which points right; "
    "a negative one turns clockwise."
)


def _format_angle(angle: float) -> str:
    """Write an angle as the scene holds it, to match the inspector and the workbook."""
    return f"{angle:z.2f}".rstrip("0").rstrip(".").replace("-", "−") + "°"


def _format_tilt(camera: Camera) -> str:
    return _format_angle(camera.fov.tilt) if camera.fov.has_tilt else NOTHING


def _camera_title(camera: Camera) -> str:
    return camera.label + ("" if camera.enabled else " (switched off)")


def _describe_kind(camera: Camera) -> str:
    """What sets a camera apart from an ordinary fixed one, if anything."""
    words = {
        "fisheye": "Ceiling fisheye",
        "panorama": "Panorama",
        "multi-head": f"Head of {camera.device}",
    }
    corridor = "Corridor mode" if in_corridor_mode(camera) else ""
    zoom = (
        "Zooms from {} to {}".format(*map(_format_angle, camera.zoom_limits))
        if camera.zoom_limits
        else ""
    )
    return " · ".join(filter(None, (words.get(camera_style(camera)), corridor, zoom)))


def schedule_parts(scene: Scene) -> list[Part]:
    """The table of cameras, without the columns that would be empty."""
    if not (cameras := in_number_order(scene.cameras)):
        return []
    units = scene.units
    numbers = number_cameras(scene.cameras)
    text_columns = {
        "No.": [numbers[camera.id] for camera in cameras],
        "Camera": [_camera_title(camera) for camera in cameras],
    }
    if labels := storey_labels(scene):
        text_columns["Storey"] = [labels[camera.id] for camera in cameras]
    if any(camera.model for camera in cameras):
        text_columns["Model"] = [camera.model or NOTHING for camera in cameras]
    if holders := holders_shown(scene):
        text_columns["Mount"] = [HOLDER_WORDS[holders[camera.id]] for camera in cameras]
    number_columns = {
        f"x ({units.symbol(LENGTH)})": [
            format_coordinate(camera.point.real, units) for camera in cameras
        ],
        f"y ({units.symbol(LENGTH)})": [
            format_coordinate(camera.point.imag, units) for camera in cameras
        ],
        "Height": [units.length(camera.height) for camera in cameras],
        "Heading": [_format_angle(camera.heading) for camera in cameras],
        "Tilt": [_format_tilt(camera) for camera in cameras],
        "Angle": [_format_angle(camera.fov.angle) for camera in cameras],
        "Range": [units.length(camera.fov.range) for camera in cameras],
        "At night": [
            NOTHING if camera.night_range is None else units.length(camera.night_range)
            for camera in cameras
        ],
    }
    # Once there is a quote, prices are in it. Here they would give away the margin.
    shows_prices = not is_quoted(scene)
    if shows_prices:
        number_columns["Price"] = [units.money(c.price, cents=True) for c in priced_once(cameras)]
    columns = text_columns | {
        title: cells for title, cells in number_columns.items() if set(cells) != {NOTHING}
    }
    text = f"{counted(len(devices_in_use(cameras)), 'camera')} in use"
    if shows_prices and cost_of(cameras) is not None:
        text += f", at a total cost of {cost_words(cameras, units)}"
    is_number = [title in number_columns for title in columns]
    return [
        Text(f"{text}. {_HEADING_NOTE}"),
        TextTable(list(columns), is_number, list(zip(*columns.values(), strict=True))),
    ]


def camera_cards(result: Result, failures: Failures) -> list[Part]:
    warnings = {
        id_: f"No other camera can stand in for it: {requirement_names(failures.losses[id_].broken)}"
        for id_ in failures.critical
    }
    scene, labels = result.scene, storey_labels(result.scene)
    numbers = number_cameras(scene.cameras)
    shows_prices = not (is_quoted(scene) or is_for_client(scene))

    def number_unless_named(camera: Camera) -> str:
        number = numbers[camera.id]
        return "" if camera.label in (number, f"Camera {number}") else f"No. {number}"

    return [
        _card(
            result.on(scene.storey_of(camera)),
            camera,
            " · ".join(filter(None, (number_unless_named(camera), labels.get(camera.id)))),
            warnings.get(camera.id, ""),
            shows_prices,
        )
        for camera in in_number_order(scene.cameras)
    ]


def _card(result: Result, camera: Camera, identity: str, warning: str, shows_price: bool) -> Card:
    units = result.scene.units
    fov, sighting = camera.fov, result.sightings.get(camera.id)
    lens = _format_angle(fov.angle)
    if fov.has_tilt:
        lens += f" × {_format_angle(fov.vertical_angle)}"
    if angle_is_estimate(camera):
        lens = f"about {lens}"
    if camera.focal_length:
        lens += f", {camera.focal_length:g} mm"
    elif camera.sensor_width:
        lens += f", about {focal_length(camera):.1f} mm"
    facts = [
        Fact(f"Position x, y ({units.symbol(LENGTH)})", format_point(camera.point, units)),
        Fact("Height", units.length(camera.height)),
        Fact("Heading", _format_angle(camera.heading) if fov.can_turn else "straight down"),
        *([Fact("Tilt", f"{_format_tilt(camera)} down")] if fov.has_tilt else []),
        Fact("Range", units.length(fov.range)),
        Fact("Lens", lens),
        Fact("Resolution", "{} × {}".format(*camera.resolution)),
        Fact("Area seen", units.area(result.cameras[camera.id].visible_area)),
    ]
    if is_for_client(result.scene):
        # The schedule has the coordinates and the heading.
        facts = [
            Fact("Where", place_name(result.scene, camera.point)),
            facts[1],
            *facts[3:],
        ]
    if camera.night_range is not None:
        facts.append(Fact("Range at night", units.length(min(camera.night_range, fov.range))))
    if sighting and result.targets and not is_for_client(result.scene):
        facts.append(Fact("Targets in sight", f"{len(sighting.spans):,}"))
    if camera.price is not None and shows_price:
        facts.append(
            Fact(
                "Price of the unit" if camera.device else "Price",
                units.money(camera.price, cents=True),
            )
        )
    view = sighting.view if sighting else View(camera, [], result.scene.settings.view_height)
    box = Box.union([view.box, Box.about(camera.point, 1)])
    notes = identity, camera.model, _describe_kind(camera), warning, result.mask_note(camera.id)
    subtitle = " · ".join(filter(None, notes))
    return Card(
        [
            Heading(_camera_title(camera)),
            *([Text(subtitle, quiet=True)] if subtitle else []),
            CameraPicture(result, camera, box),
            Facts(facts, (len(facts) + 1) // 2),
        ]
    )
