"""Rows that give a latitude and a longitude, laid out in metres as a map's points are."""

import re

import numpy as np

from viewfield.model.errors import SceneError
from viewfield.model.formats.json_text import json_excerpt
from viewfield.model.formats.projection import middle_of, north_at, to_local
from viewfield.model.importing.tables.headed import HeadedTable, Row
from viewfield.model.spreadsheets import cells

PLACE_TITLES = {"latitude": "lat, gps latitude", "longitude": "lon, long, lng, gps longitude"}
# The greatest value, the letters of the positive and negative hemispheres, and an example.
_AXES = {"latitude": (90, "ns", "47.3005"), "longitude": (180, "ew", "8.5008")}
_FAR_KM = 20
# A town spans less in degrees, and no site's cameras stand so close in metres.
_CLOSE = 0.3


def with_degrees_named(table: HeadedTable, origin: tuple[float, float] | None) -> HeadedTable:
    """Take X and Y for longitude and latitude if they are so, as in a table from a GIS."""
    rows = [row for row in table.rows if row.entries.keys() >= {"x", "y"}]
    pairs = [(row.entries["x"], row.entries["y"]) for row in rows]
    try:
        # Any unit of length is refused here.
        places = np.array([complex(*map(cells.degrees, pair)) for pair in pairs])
    except SceneError:
        return table
    if not rows or table.headings.keys() & PLACE_TITLES or abs(places.view(float)).max() > 180:
        return table
    is_fine = bool((abs(places - places.round(3)) > 1e-9).any())
    spread, swapped = abs(places - places[0]).max(), complex(places[0].imag, places[0].real)
    is_near, is_swapped = (
        origin is not None and abs(place - complex(*origin)) < _CLOSE
        for place in (places[0], swapped)
    )
    if not is_fine or spread > _CLOSE:
        return table
    if not (spread or is_near or is_swapped or pairs[0][0].unit):
        question = 'X and Y were read as lengths. If they are degrees, call them "lon" and "lat".'
        return table._replace(notes=(*table.notes, question))
    names = {"x": "longitude", "y": "latitude"}
    if (is_swapped and not is_near) or abs(swapped.real) > 90:
        names = {"x": "latitude", "y": "longitude"}
    note = f'Read X as {names["x"]} and Y as {names["y"]}. If they are lengths, write "X (m)".'
    return table._replace(
        headings={names.get(key, key): heading for key, heading in table.headings.items()},
        rows=[
            row._replace(entries={names.get(key, key): cell for key, cell in row.entries.items()})
            for row in table.rows
        ],
        notes=(*table.notes, note),
    )


def project_rows(
    table: HeadedTable, rows: list[Row], origin: tuple[float, float] | None
) -> tuple[list[Row], tuple[float, float], list[str]]:
    """Give the rows an x and a y, and turn their bearings from true north to the plan's north.

    Returns the new rows, the origin (their middle if none is given) and any warnings.
    """
    places = []
    for row in rows:
        if row.fault:
            raise SceneError(f"row {row.number}: {row.fault}")
        latitude, longitude = (_coordinate(table, row, key) for key in _AXES)
        places.append(complex(longitude, latitude))
    origin = origin or middle_of(np.array(places))
    points = to_local(np.array(places), origin)
    placed = []
    for row, point, north in zip(rows, points.round(3), north_at(points, origin), strict=True):
        entries = {key: entry for key, entry in row.entries.items() if key not in _AXES}
        entries |= {"x": cells.Entry(float(point.real)), "y": cells.Entry(float(point.imag))}
        if "bearing" in entries:
            with table.errors_in_cell(row, "bearing"):
                bearing = cells.bearing(entries["bearing"]) + round(90 - float(north), 2)
            entries["bearing"] = cells.Entry(bearing)
        placed.append(row._replace(entries=entries))
    furthest = int(abs(points).argmax())
    away = abs(points[furthest]) / 1000
    warning = f"Row {rows[furthest].number} lies {away:,.0f} km from the scene's origin."
    return placed, origin, [warning] if away > _FAR_KM else []


def _coordinate(table: HeadedTable, row: Row, key: str) -> float:
    """Read decimal degrees, or degrees, minutes and seconds, with a sign or a hemisphere."""
    if key not in row.entries:
        raise table.cell_error(row, key, "it is empty")
    greatest, letters, example = _AXES[key]
    entry = row.entries[key]
    written, sign = cells.text(entry), 1
    if letter := re.search(f"^[{letters}]|[{letters}]$", cells.word(entry)):
        entry = entry._replace(cell=cells.word(entry).strip(letters))
        sign = 1 if letter[0] == letters[0] else -1
    with table.errors_in_cell(row, key):
        value = cells.degrees(entry._replace(unit=""))
        if abs(value) > greatest or (letter and value < 0):
            raise SceneError(
                f"{json_excerpt(written)} is not a {key}, which is from -{greatest} to {greatest}, "
                f"such as {example}; a spreadsheet may have moved its decimal point"
            )
    return sign * value
