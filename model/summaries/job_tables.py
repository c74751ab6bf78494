"""Tables of the limits on faces and plates, and of the cameras that see private areas."""

from viewfield.model.coverage.jobs import fragment_preset, has_limits, job_words, least_density
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import angle_of
from viewfield.model.scene import Fragment, Require, Scene
from viewfield.model.sight.angles import area_limits, facing_of
from viewfield.model.summaries.tables import with_storey_column
from viewfield.model.tables import Column, Table
from viewfield.model.wording import NOTHING


def limits_table(scene: Scene) -> Table:
    """What each area and fragment with a job or with limits asks of a camera, as text."""
    titles = "Subject", "Job", "Height", "At least", "Facing", "To the side", "Looking down"
    rows: list[tuple[str, tuple[str, ...]]] = []

    def cells(plane: float, density: float, facing: str, need: Require | Fragment) -> list[str]:
        return [
            scene.units.length(plane),
            scene.units.density(density, 1) if density else NOTHING,
            facing or "any way",
            f"≤ {need.max_side:g}°" if facing and need.max_side < 180 else NOTHING,
            f"≤ {need.max_down:g}°" if need.max_down < 90 else NOTHING,
        ]

    for area in scene.areas:
        job, plane, way = job_words(area, scene), scene.plane_of(area), facing_of(area)
        if area.require and area.must_show and (job or area_limits(area, plane).apply):
            facing = "" if way is None else f"{round(angle_of(way)) % 360}°"
            density = least_density(area.require, scene.settings.quality)
            limits = cells(plane, density, facing, area.require)
            rows.append((area.id, (area.label, job or "custom", *limits)))
    for target in scene.targets:
        for part in filter(has_limits, target.fragments):
            plane = scene.plane_of(target)
            preset, name = fragment_preset(part, plane), f"{target.label}, {part.label}"
            limits = cells(plane, part.min_density, "outwards", part)
            rows.append((target.id, (name, preset.does if preset else "custom", *limits)))
    return with_storey_column(Table("Jobs and limits", tuple(map(Column, titles)), rows), scene)


def privacy_table(result: Result) -> Table:
    """A row for each camera that sees a private area, and for each such area that none sees."""
    columns = (
        Column("Private area"),
        Column("Camera"),
        Column("Area seen", result.scene.units.area),
        Column("Privacy mask"),
    )
    rows: list[tuple[str, tuple[str, str, float, str]]] = []
    for area in result.scene.private_areas:
        seeing = [each for each in result.intrusions if each.area.id == area.id]
        for each in seeing:
            camera = each.camera.label + (f" ({each.when})" if each.when else "")
            mask = "planned" if each.masked else "needed"
            rows.append((area.id, (area.label, camera, each.size, mask)))
        if not seeing:
            rows.append((area.id, (area.label, "none", 0.0, "")))
    return with_storey_column(Table("Privacy", columns, list(rows)), result.scene)
