"""Cameras from a CSV or XLSX table, one to a row."""

import re
from pathlib import Path

import numpy as np
from msgspec.structs import replace

from viewfield.model.editing.storeys import with_storey_named
from viewfield.model.equipment.lenses import angle_is_estimate
from viewfield.model.errors import SceneError
from viewfield.model.formats.files import errors_in_file
from viewfield.model.formats.json_text import json_excerpt, listed
from viewfield.model.importing.imported import Imported, add_imported
from viewfield.model.importing.tables.camera_rows import camera_from_row
from viewfield.model.importing.tables.headed import HeadedTable, Row, read_tables
from viewfield.model.importing.tables.places import PLACE_TITLES, project_rows, with_degrees_named
from viewfield.model.importing.tables.storey_names import storey_number
from viewfield.model.progress import Progress, no_progress, part_of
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
_WIDEST_SITE = 2000


def import_cameras(scene: Scene, path: Path, progress: Progress = no_progress) -> Imported:
    """Add a table's cameras to a scene. Raises SceneError, naming the row and the column."""
    with errors_in_file(path):
        titles = {key: column.synonyms for key, column in COLUMNS.items()} | PLACE_TITLES
        core = ("x", "y", *PLACE_TITLES, "range")
        tables = read_tables(
            path, titles, core, lambda share: progress(share / 2), MAX_CAMERAS, "cameras"
        )
        # A sheet called "2024" is no storey.
        numbers = [storey_number(table.sheet) for table in tables]
        by_storey = all(number is not None and number < 200 for number in numbers)
        cameras, notes, given_ids = list[Camera](), list[str](), set[str]()
        for index, table in enumerate(tables):
            try:
                share = part_of(part_of(progress, 1, 2), index, len(tables))
                scene, more, remarks = _read_cameras(scene, table, cameras, share)
            except SceneError as error:
                if not table.sheet:
                    raise
                raise SceneError(f"sheet {json_excerpt(table.sheet)}, {error}") from None
            more = [replace(c, storey=c.storey or table.sheet) if by_storey else c for c in more]
            if _repeats(more, cameras):
                notes.append(f"Left out the sheet {json_excerpt(table.sheet)}: it repeats cameras.")
                continue
            cameras += more
            notes += remarks
            given_ids |= _given_ids(table, [row for row in table.rows if not _is_remark(row)])
        notes = [f"Read {counted(len(cameras), 'camera')}.", *notes]
        if taken := len(given_ids & scene.items.keys()):
            notes.append(f"Changed {counted(taken, 'id')} that the scene already used.")
        building, cameras = _on_named_storeys(scene, cameras)
        if added := building.storeys[len(scene.storeys) :]:
            notes.append(f"Added storeys, from the lowest up: {listed([s.label for s in added])}.")
        cameras, missing = _on_named_switches(scene, cameras)
        if missing:
            notes.append(f"Left cameras uncabled, as the scene has no switch {listed(missing)}.")
        return add_imported(building, priced_on_every_head(cameras), notes)


def _read_cameras(
    scene: Scene, table: HeadedTable, earlier: list[Camera], progress: Progress
) -> tuple[Scene, list[Camera], list[str]]:
    """One table's cameras and the notes on them. The scene may gain its place on the globe."""
    table = with_degrees_named(table, scene.reference.origin)
    is_geographic = table.headings.keys() >= set(PLACE_TITLES) and "x" not in table.headings
    if not is_geographic:
        table = _without_columns(table, *PLACE_TITLES)
        _check_headings(table)
    if table.headings.keys() & {"resolution", "resolution width"}:
        table = _without_columns(table, "megapixels")
    table = _without_words_for_prices(table)
    rows = [row for row in table.rows if not _is_remark(row)]
    if not rows:
        cause = f"there are no cameras below the headings in row {table.heading_row}"
        raise SceneError(" ".join([cause, *(f"({n})" for n in table.notes if "hidden" in n)]))
    check_limit("cameras", len(scene.cameras) + len(earlier) + len(rows), MAX_CAMERAS)
    if is_geographic:
        rows, origin, warnings = project_rows(table, rows, scene.reference.origin)
        scene = replace(scene, reference=replace(scene.reference, origin=origin))
        rows, assumptions = _with_default_view(table, rows, scene.units)
        table = table._replace(notes=(*table.notes, *warnings, *assumptions))
    taken = {camera.id for camera in earlier}
    new_ids = free_ids(reserved_ids(scene) | _given_ids(table, rows) | taken, "camera")
    cameras = []
    for done, row in enumerate(rows):
        progress(done / len(rows))
        camera = camera_from_row(table, row, "" if "id" in row.entries else next(new_ids))
        if camera.id in taken:
            # Each sheet may count from 1.
            camera = replace(camera, id=next(new_ids), name=camera.label)
        cameras.append(camera)
    notes = _notes(table, rows, cameras)
    spread = np.array([camera.point for camera in cameras])
    if not is_geographic and (side := float(abs(spread - spread[0]).max())) > _WIDEST_SITE:
        apart = scene.units.length(side, 0)
        notes.append(f'The cameras are {apart} apart. If that is wrong, name the unit: "X (mm)".')
    if scene.units.lengths != "m" and _has_bare_lengths(table):
        notes.append("Lengths that name no unit were read as metres.")
    return scene, cameras, notes


def _repeats(cameras: list[Camera], earlier: list[Camera]) -> bool:
    """Whether most cameras have the place of an earlier one, as in another revision of a list."""
    places = {(camera.storey, camera.position) for camera in earlier}
    names = {(camera.storey, camera.name) for camera in earlier}
    same = sum((c.storey, c.position) in places and (c.storey, c.name) in names for c in cameras)
    return 2 * same >= len(cameras)


def _without_words_for_prices(table: HeadedTable) -> HeadedTable:
    """Empty the prices such as "POA" or "on request", and list their rows."""
    rows, unpriced = [], []
    for row in table.rows:
        entries = dict(row.entries)
        if "price" in entries and not re.search(r"[\d=#]", cells.text(entries["price"])):
            del entries["price"]
            unpriced.append(row.number)
        rows.append(row._replace(entries=entries))
    notes = [f"The price is no number, and was left empty, in rows: {listed(unpriced)}."]
    return table._replace(rows=rows, notes=(*table.notes, *notes * bool(unpriced)))


def _on_named_storeys(scene: Scene, cameras: list[Camera]) -> tuple[Scene, list[Camera]]:
    """Turn the storeys that a table names into ids, and add those that the scene lacks."""
    ids = dict.fromkeys((camera.storey for camera in cameras if camera.storey), "")
    check_limit("storeys", len(ids), MAX_STOREYS)
    if scene.has_storeys or len(ids) > 1:
        numbers = {name: number for name in ids if (number := storey_number(name)) is not None}
        for name in sorted(ids, key=numbers.__getitem__) if len(numbers) == len(ids) else ids:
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
        others = f"; not understood: {listed(table.unknown)}" if table.unknown else ""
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
    notes = list(table.notes)
    if estimated := sum(map(angle_is_estimate, cameras)):
        notes.append(f"Estimated {counted(estimated, 'angle')} from the focal length.")
    notes += table.ignored
    if remarks := [row.number for row in table.rows if _is_remark(row)]:
        notes.append(
            f"Skipped totals and rows with no position or field of view: {listed(remarks)}."
        )
    if flat_rows := [
        row.number
        for row, camera in zip(rows, cameras, strict=True)
        if row.entries.keys() & {"tilt", "vertical angle"} and not camera.fov.has_tilt
    ]:
        notes.append(
            f"Only a frustum has a tilt or vertical angle; unused in rows: {listed(flat_rows)}."
        )
    return notes
