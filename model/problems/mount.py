"""A camera that cannot be fitted where it is drawn."""

from collections.abc import Iterator

import shapely

from viewfield.model.building.mounts import POLE_RADIUS, Supports, supports_of
from viewfield.model.coverage.jobs import FACE, PLATE, subject_of
from viewfield.model.coverage.site import Site
from viewfield.model.geometry import Box
from viewfield.model.on_site.figures import Figures
from viewfield.model.problems.base import Evidence, Problem, judged
from viewfield.model.progress import Progress
from viewfield.model.scene import Camera


def mount_problems(figures: Figures, progress: Progress) -> Iterator[Problem]:
    scene, devices = figures.scene, dict[tuple[str, str], list[Camera]]()
    for sighting in figures.sightings.values():
        devices.setdefault(sighting.camera.device_key, []).append(sighting.camera)
    supports = supports_of(scene)
    for number, heads in enumerate(devices.values()):
        progress(number / len(devices))
        if fault := mount_fault(camera := heads[0], figures.site, supports):
            title = f"{camera.device or camera.label}: {fault[0]}"
            ids, evidence = tuple(head.id for head in heads), Evidence(spot=camera.point)
            message = f"{title}. {fault[1]}"
            yield judged(Problem("mount", camera.id, ids, title, message, None, evidence), scene)


def mount_fault(camera: Camera, site: Site, supports: Supports) -> tuple[str, str] | None:
    """What is wrong with a camera's mount and what to try, or None if nothing is."""
    ceiling = supports.ceiling
    is_higher = ceiling is not None and camera.height > ceiling and camera.mount != "pole"
    if is_higher and supports.is_indoors(camera):
        return "above the ceiling", f"Lower it to {site.scene.units.length(ceiling)} or less."
    # Whether it has a pole is asked last, because that may need the rooms.
    place = _in_the_way(camera, site)
    if place and supports.holder_of(camera) == "pole":
        return f"its pole stands {place}", "Move it to one side, or onto a wall."
    return None


def _in_the_way(camera: Camera, site: Site) -> str:
    """Where a pole under a camera would be in the way, or "" if it would not."""
    around, spot = Box.about(camera.point, POLE_RADIUS), shapely.Point(camera.position)
    for area in site.areas.near(around):
        if subject_of(area, site.scene) in (FACE, PLATE) and area.shape.holds(camera.point):
            return f"in {area.label}"
    for opening in site.openings.near(around):
        # A pole at a gate's jamb is its post.
        own, (width, depth) = opening.shape.to_own(camera.point), opening.outline.size
        between_jambs = abs(own.real) < width / 2 - POLE_RADIUS
        if opening.is_door and between_jambs and abs(own.imag) <= depth / 2 + POLE_RADIUS:
            return f"in the doorway of {opening.label}"
    for target in site.scene.targets:
        if route := site.routes.get(target.id):
            box, way = target.shape.own_box, shapely.linestrings([*route.points, route.points[-1]])
            if way.distance(spot) <= min(box.width, box.height) / 2 + POLE_RADIUS:
                return f"on the route of {target.label}"
    return ""
