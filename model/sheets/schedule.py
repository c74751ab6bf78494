"""The installer's schedule: how each camera is mounted, aimed and connected."""

from collections.abc import Mapping, Sequence

from viewfield.model.building.mounts import HOLDER_WORDS, Holder
from viewfield.model.coverage.site import Site
from viewfield.model.equipment.lenses import angle_is_estimate, focal_length
from viewfield.model.equipment.optics import in_corridor_mode
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import (
    angle_of,
    direction,
    dot,
    nearest_on_edges,
    wrap_degrees,
)
from viewfield.model.installation.cabling import Run, loads_of
from viewfield.model.problems.base import Problem
from viewfield.model.reporting.parts import TextTable
from viewfield.model.scene import Camera
from viewfield.model.scene.devices import number_cameras
from viewfield.model.units import Units
from viewfield.model.wording import NOTHING

WALL_AIM, CABLE, MASK, PROBLEM = "Aim from the wall", "Cable", "Privacy mask", "Problem"
_MOUNTING = ("No.", "Camera", "Model", "Mount", "Height", "Aim", WALL_AIM, "Tilt", "Lens")
_TITLES = (*_MOUNTING, "Switch", "Port", CABLE, MASK, PROBLEM)
_FIGURES = {"Height", "Aim", "Tilt", "Port", CABLE}
_COMPASS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")
# In metres: a camera this near a wall is on it, and a shorter face is too small to aim from.
_WALL_REACH, _MIN_WALL = 0.5, 0.5
# In metres: how far a camera may be sunk into its wall.
_TOLERANCE = 0.02


def bearing(heading: float) -> int:
    """A heading as whole degrees clockwise from the top of the plan, from 0 to 359."""
    return round(90 - heading) % 360


def compass_point(heading: float) -> str:
    """The nearest of eight, with N at the top of the plan."""
    return _COMPASS[round(bearing(heading) / 45) % 8]


def wall_normal(camera: Camera, site: Site) -> float | None:
    """The heading straight out of the wall that a camera is on, or None if it is on none.

    In a corner it is that of the nearer wall, or else of the one that is more nearly behind it.
    """
    faces, aim = [], direction(camera.heading)
    for wall in site.structure.near(camera.box.grown(_WALL_REACH)):
        if wall.hidden or (wall.height is not None and wall.height < camera.height - _WALL_REACH):
            continue
        edges = wall.shape.edges
        starts, ends = edges[abs(edges[:, 1] - edges[:, 0]) >= _MIN_WALL].T
        feet, _ = nearest_on_edges(camera.point, starts, ends)
        for foot, along in zip(feet.tolist(), (ends - starts).tolist(), strict=True):
            normal, away = 1j * along / abs(along), camera.point - foot
            normal *= 1 if dot(normal, aim) >= 0 else -1
            # A wall that it looks at is not the one that it is on.
            if dot(away, normal) > -_TOLERANCE and abs(away) <= _WALL_REACH:
                faces.append((round(abs(away), 2), -round(dot(normal, aim), 6), angle_of(normal)))
    return min(faces)[2] if faces else None


def describe_wall_aim(camera: Camera, site: Site) -> str:
    if not camera.fov.can_turn or (normal := wall_normal(camera, site)) is None:
        return NOTHING
    turn = round(wrap_degrees(camera.heading - normal))
    way = f"{abs(turn)}° {'left' if turn > 0 else 'right'}" if turn else "straight out"
    return f"Face {compass_point(normal)}, {way}"


def _describe_tilt(camera: Camera) -> str:
    if camera.fov.has_tilt:
        return f"{camera.fov.tilt:z.0f}°"
    return NOTHING if camera.fov.can_turn else "90°"


def describe_lens(camera: Camera) -> str:
    words = [f"{'about ' * angle_is_estimate(camera)}{camera.fov.angle:.0f}°"]
    if camera.focal_length:
        words.append(f"{camera.focal_length:.3g} mm")
    elif camera.sensor_width:
        words.append(f"about {focal_length(camera):.1f} mm")
    if not camera.fov.can_turn:
        words.append(camera.fov.name)
    if in_corridor_mode(camera):
        words.append("corridor mode")
    return ", ".join(words)


def connection(camera: Camera, run: Run | None, units: Units) -> tuple[str, str, str]:
    """The switch, port and cable. The heads of a unit share one cable, which is listed once."""
    if run is None:
        return NOTHING, NOTHING, NOTHING
    port = f"{run.port}" if run.port <= run.switch.ports else "none free"
    length = units.tape_length(run.length, 1) + ", too long" * run.too_long
    return run.switch.label, port, length if camera.id == run.heads[0].id else "shared"


def schedules(
    result: Result, holders: Mapping[str, Holder], problems: Sequence[Problem]
) -> dict[str, TextTable]:
    """The table of each storey, by its id, of the cameras that are switched on.

    All have the same columns. One that would be empty on every storey is left out.
    `problems` are those that are open, numbered from 1.
    """
    scene, units = result.scene, result.scene.units
    numbers = number_cameras(scene.cameras)
    loads = loads_of(scene).values()
    runs = {head.id: run for load in loads for run in load.runs for head in run.heads}
    cameras = {camera.id: camera for camera in scene.cameras if camera.enabled}
    private = scene.private_areas
    rows: dict[str, list[tuple[str, ...]]] = {storey: [] for storey in result.storeys}
    for camera in (cameras[id_] for id_ in numbers if id_ in cameras):
        storey, holder = scene.storey_of(camera), holders.get(camera.id)
        faults = (str(n) for n, each in enumerate(problems, 1) if camera.id in each.cameras)
        rows[storey].append(
            (
                numbers[camera.id],
                camera.label,
                camera.model or NOTHING,
                HOLDER_WORDS[holder] if holder else NOTHING,
                units.tape_length(camera.height),
                f"{bearing(camera.heading)}°" if camera.fov.can_turn else NOTHING,
                NOTHING if holder == "pole" else describe_wall_aim(camera, result.on(storey).site),
                _describe_tilt(camera),
                describe_lens(camera),
                *connection(camera, runs.get(camera.id), units),
                ", ".join(area.label for area in private if camera.id in area.masked) or NOTHING,
                ", ".join(faults) or NOTHING,
            )
        )
    every_row = [row for own in rows.values() for row in own]
    kept = {
        column: title
        for column, title in enumerate(_TITLES)
        if any(row[column] != NOTHING for row in every_row)
    }
    titles, figures = list(kept.values()), [title in _FIGURES for title in kept.values()]
    return {
        storey: TextTable(titles, figures, [[row[column] for column in kept] for row in own])
        for storey, own in rows.items()
    }
