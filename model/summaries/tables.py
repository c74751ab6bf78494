"""A result as tables, the same in the window, the terminal and exports."""

from collections.abc import Callable
from typing import Any

from viewfield.model.coverage.jobs import job_words
from viewfield.model.evaluation.result import Result
from viewfield.model.scene import Fragment, Scene, Target
from viewfield.model.scene.storeys import storey_labels
from viewfield.model.tables import Column, Table, format_count, format_number
from viewfield.model.wording import percent


def with_storey_column(table: Table, scene: Scene) -> Table:
    """The table with the storey of each row's object, if the scene has several."""
    labels = storey_labels(scene)
    return table.with_notes("Storey", (labels.get(id_, "") for id_, _ in table.rows))


def requirement_table(result: Result) -> Table:
    columns = (
        Column("Requirement"),
        Column("Needs", percent),
        Column("Has", percent),
        Column("Verdict"),
    )
    rows = [
        (c.subject or "", (c.label, *c.cells, "met" if c.met else c.shortfall))
        for c in result.checks
    ]
    table = with_storey_column(Table("Requirements", columns, rows), result.scene)
    return table.with_notes("Why", map(result.reason, result.checks))


def target_table(result: Result) -> Table:
    columns = (
        Column("Target"),
        Column("Seen (A-EOV)", percent),
        Column("Exactly (EOV)", percent),
        Column("Segments", format_count),
        Column("Unseen segments", format_count),
        Column("Most cameras (ν)", format_count),
    )
    rows: list[tuple[str, tuple[Any, ...]]] = []
    for target in result.scene.targets:
        found = result.targets[target.id]
        counts = len(found.nu), int((found.nu == 0).sum()), int(found.nu.max())
        rows.append((target.id, (target.label, found.a_eov, found.eov, *counts)))
    return with_storey_column(Table("Targets", columns, rows), result.scene)


def fragment_table(result: Result) -> Table:
    columns = (
        Column("Target"),
        Column("Fragment"),
        Column("Seen", percent),
        Column("A camera needs", percent),
        Column("Priority", format_number),
        Column("Cameras that see it"),
    )
    names = {camera.id: camera.label for camera in result.scene.cameras}
    rows: list[tuple[str, tuple[Any, ...]]] = []
    for target in result.scene.targets:
        for part in target.fragments:
            found = result.targets[target.id].fragments[part.id]
            cameras = ", ".join(names[id_] for id_ in found.cameras) or "none"
            cells = target.label, part.label, found.seen, part.share, part.priority, cameras
            rows.append((target.id, cells))
    unread = (_unread(result, t, part) for t in result.scene.targets for part in t.fragments)
    table = with_storey_column(Table("Fragments", columns, rows), result.scene)
    return table.with_notes("In view, but not read", unread)


def _unread(result: Result, target: Target, fragment: Fragment) -> str:
    causes = result.reading_faults(target, fragment)
    return ", ".join(
        f"{result.scene.items[id_].label} ({why.words})" for id_, why in causes.items()
    )


def area_table(result: Result) -> Table:
    columns = (
        Column("Area"),
        Column("Covered", percent),
        Column("Covered area", result.scene.units.area),
        Column("AQM", percent),
        Column("AQM_rel", percent),
        Column("AQM_abs", result.scene.units.area),
        Column("Blocks", format_count),
        *(Column(level.name, format_count) for level in result.scene.settings.quality.levels),
    )
    rows: list[tuple[str, tuple[Any, ...]]] = []
    for area in result.scene.areas:
        found = result.areas[area.id]
        figures = found.coverage, found.covered_area, found.aqm, found.aqm_rel, found.aqm_abs
        rows.append((area.id, (area.label, *figures, found.blocks, *found.level_blocks)))
    jobs = (job_words(area, result.scene) for area in result.scene.areas)
    return with_storey_column(Table("Areas", columns, rows), result.scene).with_notes("Job", jobs)


def camera_table(result: Result) -> Table:
    columns = (
        Column("Camera"),
        Column("State"),
        Column("Visible area", result.scene.units.area),
        Column("Targets in sight", format_count),
        Column("Priority", format_number),
    )
    rows: list[tuple[str, tuple[Any, ...]]] = []
    for camera in result.scene.cameras:
        found, sighting = result.cameras[camera.id], result.sightings.get(camera.id)
        state, targets = ("on", len(sighting.spans)) if sighting else ("off", 0)
        rows.append((camera.id, (camera.label, state, found.visible_area, targets, found.priority)))
    notes = (result.mask_note(camera.id) for camera in result.scene.cameras)
    table = with_storey_column(Table("Cameras", columns, rows), result.scene)
    return table.with_notes("Privacy", notes)


TABLES: dict[str, Callable[[Result], Table]] = {
    "requirements": requirement_table,
    "targets": target_table,
    "fragments": fragment_table,
    "areas": area_table,
    "cameras": camera_table,
}
