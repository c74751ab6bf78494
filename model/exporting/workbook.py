"""The schedule and every results table as one XLSX workbook."""

import io
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from viewfield.model.coverage.headlines import headlines_for, meaning_of
from viewfield.model.coverage.job_tables import limits_table, privacy_table
from viewfield.model.coverage.night import verdict_with_light
from viewfield.model.coverage.result import Result
from viewfield.model.coverage.tables import TABLES
from viewfield.model.editing.layouts import layout_name
from viewfield.model.exporting.building_tables import opening_table, raised_table
from viewfield.model.exporting.schedule import schedule_table
from viewfield.model.exporting.table_units import holds_areas, in_shown_units
from viewfield.model.exporting.text import xml_safe
from viewfield.model.formats.csv_file import escape_formula
from viewfield.model.formats.files import atomic_write
from viewfield.model.progress import Progress, no_progress, part_of
from viewfield.model.studies.timeline.result import Timeline
from viewfield.model.studies.timeline.summary import instant_table, pass_table
from viewfield.model.tables import Column, Table, format_count
from viewfield.model.units import AREA, Units
from viewfield.model.wording import percent, seconds

# Of a column, in characters.
_MIN_WIDTH, _MAX_WIDTH = 11, 60
# Excel's number format for a column, by the function that shows it elsewhere.
_NUMBER_FORMATS: dict[object, str] = {
    percent: "0.0%",
    seconds: '#,##0.0" s"',
    format_count: "#,##0",
}


def write_workbook(
    result: Result,
    path: Path,
    timeline: Timeline | None = None,
    progress: Progress = no_progress,
    caption: str = "",
) -> None:
    """Write a sheet for the summary, the schedule and each results table, in the scene's units.

    `caption` says what the result is of, if not the current design.
    """
    units = result.scene.units
    tables = [
        _summary_table(result, caption),
        schedule_table(result.scene.cameras, units, result.scene.storeys),
    ]
    tables += [table(result) for table in TABLES.values()]
    tables += [t for t in (limits_table(result.scene), privacy_table(result)) if t.rows]
    tables += [t for t in (opening_table(result.scene), raised_table(result.scene)) if t.rows]
    if timeline:
        tables += [pass_table(timeline), instant_table(timeline, detail=False)]
    book = Workbook()
    book.remove(book.active)
    book.properties.creator = "Viewfield"
    with atomic_write(path) as draft:
        for number, table in enumerate(tables):
            _fill_sheet(
                book.create_sheet(table.title),
                in_shown_units(table, units),
                units,
                part_of(progress, number, len(tables)),
            )
        # A full disk would leave openpyxl's archive open, to complain again later.
        book.save(buffer := io.BytesIO())
        draft.write_bytes(buffer.getbuffer())
        progress(1)


def _summary_table(result: Result, caption: str) -> Table:
    rows: list[tuple[Any, ...]] = [
        ("Scene", result.scene.name, None),
        *([("Layout", layout_name(result.scene), None)] if result.scene.alternatives else []),
        *([("Shows", caption, None)] if caption else []),
        ("Verdict", verdict_with_light(result), None),
        *(
            (headline.title, headline.read(result), meaning_of(headline, result))
            for headline in headlines_for(result.scene)
        ),
    ]
    columns = Column("Figure"), Column("Value", percent), Column("Meaning")
    return Table("Summary", columns, [("", row) for row in rows])


def _fill_sheet(sheet: Any, table: Table, units: Units, progress: Progress) -> None:
    widths = [len(column.title) + 2 for column in table.columns]
    for number, (_, row) in enumerate(table.rows):
        progress(number / len(table.rows))
        for column_index, (column, value) in enumerate(zip(table.columns, row, strict=True)):
            if value is not None and value != "":
                cell = _set_cell(sheet.cell(number + 2, column_index + 1), value)
                if isinstance(value, str):
                    widths[column_index] = max(widths[column_index], len(value))
                elif holds_areas(column):
                    cell.number_format = f'#,##0.0" {units.symbol(AREA)}"'
                elif column.show in _NUMBER_FORMATS:
                    cell.number_format = _NUMBER_FORMATS[column.show]
    for column_index, (column, width) in enumerate(zip(table.columns, widths, strict=True), 1):
        heading = _set_cell(sheet.cell(1, column_index), column.title)
        heading.font, heading.fill = Font(bold=True), PatternFill("solid", fgColor="ECEFF3")
        heading.alignment = Alignment(horizontal="right" if column.show else "left")
        sheet.column_dimensions[get_column_letter(column_index)].width = min(
            max(width + 2, _MIN_WIDTH), _MAX_WIDTH
        )
    sheet.freeze_panes = "B2"


def _set_cell(cell: Any, value: Any) -> Any:
    cell.value = xml_safe(value) if isinstance(value, str) else value
    if isinstance(value, str):
        # The type stops a formula now, and the prefix stops one when the cell is next edited.
        cell.data_type = "s"
        if escape_formula(value) != value:
            cell.quotePrefix = True
    return cell
