"""Results tables for files that hold bare numbers, with areas in the scene's unit."""

from viewfield.model.tables import Column, Table
from viewfield.model.units import AREA, Units


def holds_areas(column: Column) -> bool:
    """Whether the column is shown by `Units.area`, whichever `Units` that is bound to."""
    return getattr(column.show, "__func__", None) is Units.area


def in_shown_units(table: Table, units: Units) -> Table:
    """Convert a table's areas from square metres, and name the new unit in their headings."""
    symbol = units.symbol(AREA)
    if symbol == AREA:
        return table
    is_area = [holds_areas(column) for column in table.columns]
    columns = tuple(
        column._replace(title=f"{column.title} ({symbol})") if convert else column
        for column, convert in zip(table.columns, is_area, strict=True)
    )
    rows = []
    for id_, row in table.rows:
        cells = (
            units.shown(cell, AREA) if convert and cell is not None else cell
            for cell, convert in zip(row, is_area, strict=True)
        )
        rows.append((id_, tuple(cells)))
    return table._replace(columns=columns, rows=rows)
