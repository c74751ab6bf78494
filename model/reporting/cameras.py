"""The report's camera schedule, and its card for each camera."""

from viewfield.model.coverage.comparison import cost_of, cost_words
from viewfield.model.coverage.result import Result
from viewfield.model.editing.lenses import angle_is_estimate, focal_length
from viewfield.model.geometry import Box
from viewfield.model.reporting.parts import (
    Card,
    Fact,
    Facts,
    Heading,
    Listing,
    Part,
    Portrait,
    Text,
    number_words,
    place_words,
)
from viewfield.model.scene import Camera, Frustum, Scene
from viewfield.model.sight.view import View
from viewfield.model.studies.failures.analysis import Failures
from viewfield.model.studies.failures.summary import requirement_names
from viewfield.model.wording import NOTHING, counted, metres, square_metres

_HEADINGS = (
    "Headings are measured anticlockwise from the plan's x axis, which points right; "
    "a negative one turns clockwise."
)


def _degrees(angle: float) -> str:
    """An angle as the scene holds it, and so as the inspector and the workbook show it."""
    return f"{angle:z.2f}".rstrip("0").rstrip(".").replace("-", "−") + "°"


def _tilt(camera: Camera) -> str:
    return _degrees(camera.fov.tilt) if isinstance(camera.fov, Frustum) else NOTHING


def _price(camera: Camera) -> str:
    return NOTHING if camera.price is None else f"{camera.price:,.2f}"


def _name(camera: Camera) -> str:
    return camera.label + ("" if camera.enabled else " (switched off)")


def schedule_parts(scene: Scene) -> list[Part]:
    """A column that no camera has anything in is left out."""
    if not (cameras := scene.cameras):
        return []
    columns = {
        "Camera": [_name(c) for c in cameras],
        "Model": [c.model or NOTHING for c in cameras],
        "x (m)": [number_words(c.point.real) for c in cameras],
        "y (m)": [number_words(c.point.imag) for c in cameras],
        "Height": [metres(c.height) for c in cameras],
        "Heading": [_degrees(c.heading) for c in cameras],
        "Tilt": [_tilt(c) for c in cameras],
        "Angle": [_degrees(c.fov.angle) for c in cameras],
        "Range": [metres(c.fov.range) for c in cameras],
        "Price": [_price(c) for c in cameras],
    }
    columns = {t: cells for t, cells in columns.items() if t == "Camera" or set(cells) != {NOTHING}}
    words = f"{counted(sum(c.enabled for c in cameras), 'camera')} in use"
    if cost_of(cameras) is not None:
        words += f", at a total cost of {cost_words(cameras)}"
    figures = [title not in ("Camera", "Model") for title in columns]
    return [
        Text(f"{words}. {_HEADINGS}"),
        Listing(list(columns), figures, list(zip(*columns.values(), strict=True))),
    ]


def camera_cards(result: Result, found: Failures) -> list[Part]:
    warnings = {
        id_: f"Critical: its failure breaks {requirement_names(found.losses[id_].broken)}"
        for id_ in found.critical
    }
    return [_card(result, camera, warnings.get(camera.id, "")) for camera in result.scene.cameras]


def _card(result: Result, camera: Camera, warning: str) -> Card:
    fov, sighting = camera.fov, result.sightings.get(camera.id)
    lens = _degrees(fov.angle)
    if isinstance(fov, Frustum):
        lens += f" × {_degrees(fov.vertical_angle)}"
    if angle_is_estimate(camera):
        lens = f"about {lens}"
    if camera.focal_length:
        lens += f", {camera.focal_length:g} mm"
    elif camera.sensor_width:
        lens += f", about {focal_length(camera):.1f} mm"
    facts = [
        Fact("Position x, y (m)", place_words(camera.point)),
        Fact("Height", metres(camera.height)),
        Fact("Heading", _degrees(camera.heading)),
        *([Fact("Tilt", f"{_tilt(camera)} down")] if isinstance(fov, Frustum) else []),
        Fact("Range", metres(fov.range)),
        Fact("Lens", lens),
        Fact("Resolution", "{} × {}".format(*camera.resolution)),
        Fact("Area seen", square_metres(result.cameras[camera.id].visible_area)),
    ]
    if sighting and result.targets:
        facts.append(Fact("Targets in sight", f"{len(sighting.spans):,}"))
    if camera.price is not None:
        facts.append(Fact("Price", _price(camera)))
    view = sighting.view if sighting else View(camera, [], result.scene.settings.view_height)
    box = Box.union([view.box, Box.about(camera.point, 1)])
    about = " · ".join(filter(None, (camera.model, warning)))
    return Card(
        [
            Heading(_name(camera)),
            *([Text(about, quiet=True)] if about else []),
            Portrait(result, camera, box),
            Facts(facts, (len(facts) + 1) // 2),
        ]
    )
