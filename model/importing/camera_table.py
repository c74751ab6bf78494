"""Cameras from a CSV or XLSX table, one to a row."""

import re
from collections.abc import Sequence
from pathlib import Path

from msgspec.structs import replace

from viewfield.model.editing.storeys import with_storey_named
from viewfield.model.equipment.lenses import angle_is_estimate
from viewfield.model.errors import SceneError
from viewfield.model.formats.files import errors_in_file
from viewfield.model.formats.json_text import json_excerpt
from viewfield.model.importing.imported import Imported, add_imported
from viewfield.model.importing.tables.camera_rows import camera_from_row
from viewfield.model.importing.tables.headed import HeadedTable, Row, read_table
from viewfield.model.importing.tables.places import PLACE_TITLES, project_rows
from viewfield.model.progress import Progress, no_progress
from viewfield.model.scene import Camera, Scene
from viewfield.model.scene.devices import priced_on_every_head
from viewfield.model.scene.items import free_ids, reserved_ids
from viewfield.model.scene.rules import MAX_CAMERAS, MAX_STOREYS, check_limit
from viewfield.model.spreadsheets import cells
from viewfield.model.spreadsheets.camera_columns import COLUMNS, REQUIRED_COLUMNS
from viewfield.model.units import Units
from viewfield.model.wording import counted

# What a list of places gets for the columns that it lacks.
_DEFAULT_ANGLE, _DEFAULT_RANGE = 90, 20
_MAX_LISTED = 12


def import_cameras(scene: Scene, path: Path, progress: Progress = no_progress) -> Imported:
    """Add a table's cameras to a scene. Raises SceneError, naming the row and the column."""
    with errors_in_file(path):
        titles = {key: column.synonyms for key, column in COLUMNS.items()} | PLACE_TITLES
        table = read_table(path, titles, lambda share: progress(share / 2), MAX_CAMERAS, "cameras")
        is_geographic = table.headings.keys() >= set(PLACE_TITLES) and "x" not in table.headings
        if not is_geographic:
            table = _without_columns(table, *PLACE_TITLES)
            _check_headings(table)
        if table.headings.keys() & {"resolution", "resolution width"}:
            table = _without_columns(table, "megapixels")
        rows = [row for row in table.rows if not _is_remark(row)]
        if not rows:
            raise SceneError(f"there are no cameras below the headings in row {table.heading_row}")
        check_limit("cameras", len(scene.cameras) + len(rows), MAX_CAMERAS)
        if is_geographic:
            rows, origin, warnings = project_rows(table, rows, scene.reference.origin)
            scene = replace(scene, reference=replace(scene.reference, origin=origin))
            rows, assumptions = _with_default_view(table, rows, scene.units)
            table = table._replace(notes=(*table.notes, *warnings, *assumptions))
        given_ids = _given_ids(table, rows)
        new_ids = free_ids(reserved_ids(scene) | given_ids, "camera")
        cameras = []
        for done, row in enumerate(rows):
            progress((1 + done / len(rows)) / 2)
            cameras.append(
                camera_from_row(table, row, "" if "id" in row.entries else next(new_ids))
            )
        notes = _notes(table, rows, cameras)
        if scene.units.lengths != "m" and _has_bare_lengths(table):
            notes.append("Lengths that name no unit were read as metres.")
        if taken := len(given_ids & scene.items.keys()):
            notes.append(f"Changed {counted(taken, 'id')} that the scene already used.")
        building, cameras = _on_named_storeys(scene, cameras)
        if added := building.storeys[len(scene.storeys) :]:
            notes.append(f"Added storeys, from the lowest up: {_listed([s.label for s in added])}.")
        cameras, missing = _on_named_switches(scene, cameras)
        if missing:
            notes.append(f"Left cameras uncabled, as the scene has no switch {_listed(missing)}.")
        return add_imported(building, priced_on_every_head(cameras), notes)


def _on_named_storeys(scene: Scene, cameras: list[Camera]) -> tuple[Scene, list[Camera]]:
    """Turn the storeys that a table names into ids, and add those that the scene lacks."""
    ids = dict.fromkeys((camera.storey for camera in cameras if camera.storey), "")
    check_limit("storeys", len(ids), MAX_STOREYS)
    if scene.has_storeys or len(ids) > 1:
        for name in ids:
            scene, ids[name] = with_storey_named(scene, name)
    return scene, [replace(camera, storey=ids.get(camera.storey, "")) for camera in cameras]


def _on_named_switches(scene: Scene, cameras: list[Camera]) -> tuple[list[Camera], list[str]]:
    """Turn the switches that a table names into ids. Also returns the names that fit no switch."""
    ids = {switch.label: switch.id for switch in reversed(scene.switches)}
    ids |= {switch.id: switch.id for switch in scene.switches}
    found = {camera.switch: ids.get(camera.switch) for camera in cameras if camera.switch}
    missing = [name for name, id_ in found.items() if id_ is None]
    return [camera.relinked(found) for camera in cameras], missing


def _without_columns(table: HeadedTable, *keys: str) -> HeadedTable:
    """List these columns as ignored, because others say the same."""
    return table._replace(
        headings={key: heading for key, heading in table.headings.items() if key not in keys},
        unknown=table.unknown
        + [table.headings[key].title for key in keys if key in table.headings],
        rows=[
            row._replace(entries={k: entry for k, entry in row.entries.items() if k not in keys})
            for row in table.rows
        ],
    )


def _with_default_view(
    table: HeadedTable, rows: list[Row], units: Units
) -> tuple[list[Row], list[str]]:
    """Fill in the field of view that a list of latitudes and longitudes may lack, as a map may.

    Returns the rows, and notes on what was assumed.
    """
    defaults, notes = {}, []
    if not table.headings.keys() & {"heading", "bearing"}:
        if "angle" in table.headings:
            raise SceneError(f"row {table.heading_row}: no column for bearing or heading")
        defaults["angle"] = cells.Entry(360)
        notes.append("With no bearing, the cameras are shown looking all round.")
    elif not table.headings.keys() & {"angle", "focal length"}:
        defaults["angle"] = cells.Entry(_DEFAULT_ANGLE)
        notes.append(f"With no angle, the cameras are given {_DEFAULT_ANGLE}°.")
    if "range" not in table.headings:
        defaults["range"] = cells.Entry(_DEFAULT_RANGE)
        notes.append(
            f"With no range, the cameras are given {units.length(_DEFAULT_RANGE, trim=True)}."
        )
    if "heading" in table.headings:
        notes.append('A heading runs anticlockwise from east; call a compass column "bearing".')
    return [row._replace(entries=defaults | row.entries) for row in rows], notes


def _check_headings(table: HeadedTable) -> None:
    fields = {COLUMNS[key].field for key in table.headings}
    if "focal length" in table.headings or "lens" in table.headings:
        fields.add("fov.angle")
    if missing := [key for key in REQUIRED_COLUMNS if COLUMNS[key].field not in fields]:
        others = f"; not understood: {_listed(table.unknown)}" if table.unknown else ""
        raise SceneError(f"row {table.heading_row}: no column for {', '.join(missing)}{others}")


def _has_bare_lengths(table: HeadedTable) -> bool:
    """Whether a column of lengths gets no unit from its heading or its table."""
    return any(
        not (entry.unit or entry.length_unit)
        for row in table.rows
        for key, entry in row.entries.items()
        if key in COLUMNS and COLUMNS[key].read is cells.metres
    )


def _is_remark(row: Row) -> bool:
    """Whether a row is a subtitle, a total or a footnote, and not a camera."""
    label = row.entries.get("id") or row.entries.get("name")
    # No total has a shape, so a camera that is called "Sum" is still read.
    if (
        label
        and "shape" not in row.entries
        and re.fullmatch(r"((sub|grand) ?)?(totals?|sum):?", cells.word(label))
    ):
        return True
    return not row.fault and not row.entries.keys() & {*REQUIRED_COLUMNS, "bearing", *PLACE_TITLES}


def _given_ids(table: HeadedTable, rows: list[Row]) -> set[str]:
    """The ids that the table gives. Raises SceneError if two rows have the same."""
    first_rows: dict[str, int] = {}
    for row in rows:
        if "id" in row.entries:
            id_ = cells.text(row.entries["id"])
            if first_rows.setdefault(id_, row.number) != row.number:
                raise table.cell_error(
                    row, "id", f"{json_excerpt(id_)} is also the id in row {first_rows[id_]}"
                )
    return set(first_rows)


def _notes(table: HeadedTable, rows: list[Row], cameras: list[Camera]) -> list[str]:
    notes = [f"Read {counted(len(cameras), 'camera')}.", *table.notes]
    if estimated := sum(map(angle_is_estimate, cameras)):
        notes.append(f"Estimated {counted(estimated, 'angle')} from the focal length.")
    if table.unknown:
        notes.append(f"Ignored {counted(len(table.unknown), 'column')}: {_listed(table.unknown)}.")
    if remarks := [row.number for row in table.rows if _is_remark(row)]:
        notes.append(
            f"Skipped totals and rows with no position or field of view: {_listed(remarks)}."
        )
    if flat_rows := [
        row.number
        for row, camera in zip(rows, cameras, strict=True)
        if row.entries.keys() & {"tilt", "vertical angle"} and not camera.fov.has_tilt
    ]:
        notes.append(
            f"Only a frustum has a tilt or vertical angle; unused in rows: {_listed(flat_rows)}."
        )
    return notes


def _listed(values: Sequence[object]) -> str:
    more = f" and {len(values) - _MAX_LISTED:,} more" if len(values) > _MAX_LISTED else ""
    return ", ".join(map(json_excerpt, values[:_MAX_LISTED])) + more
