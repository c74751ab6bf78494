"""The schedule and every results table as one XLSX workbook."""

import io
from pathlib import Path
from typing import Any

from msgspec.structs import replace
from openpyxl import Workbook
from openpyxl.utils import get_column_letter

from viewfield.model.evaluation.night import verdict_with_light
from viewfield.model.evaluation.result import Result
from viewfield.model.exporting.building_tables import opening_table, raised_table
from viewfield.model.exporting.cells import set_cell, set_heading
from viewfield.model.exporting.quote_sheet import fill_quote_sheet, with_cached_results
from viewfield.model.exporting.schedule import schedule_table
from viewfield.model.exporting.table_units import holds_areas, in_shown_units
from viewfield.model.formats.files import atomic_write
from viewfield.model.installation import tables as quote_tables
from viewfield.model.installation.cost import priced_parts
from viewfield.model.installation.quote import Quote, is_quoted
from viewfield.model.on_site.holders import holders_shown
from viewfield.model.progress import Progress, no_progress, part_of
from viewfield.model.scene import Scene
from viewfield.model.scene.layouts import layout_name
from viewfield.model.studies.timeline.result import Timeline
from viewfield.model.studies.timeline.summary import instant_table, pass_table
from viewfield.model.summaries.headlines import headlines_for, meaning_of
from viewfield.model.summaries.job_tables import limits_table, privacy_table
from viewfield.model.summaries.tables import TABLES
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
    quote_tables.whole: "#,##0",
    quote_tables.tenths: "#,##0.0",
    quote_tables.hundredths: "#,##0.00",
}


def write_workbook(
    result: Result,
    path: Path,
    timeline: Timeline | None = None,
    progress: Progress = no_progress,
    caption: str = "",
) -> None:
    """Write a sheet for the summary, the quote, the schedule and each table that has rows.

    All are in the scene's units. `caption` says what the result is of, if not the current design.
    """
    scene, units, quote = result.scene, result.scene.units, priced_parts(result.scene)
    tables = [_summary_table(result, caption), _named_schedule(scene)]
    tables += [table(result) for table in TABLES.values()]
    tables += [limits_table(scene), privacy_table(result)]
    tables += [opening_table(scene), raised_table(scene), *_installation_tables(quote)]
    if timeline:
        tables += [pass_table(timeline), instant_table(timeline, detail=False)]
    tables = [table for table in tables if table.rows]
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
        draft.write_bytes(_saved_with_quote(book, quote))
        progress(1)


def _saved_with_quote(book: Workbook, quote: Quote) -> bytes:
    """The workbook's file, with the quote as its second sheet if there is anything to quote."""
    priced = len(quote.unpriced) < len(quote.lines)
    wanted = priced or (quote.lines and is_quoted(quote.scene))
    sheet = book.create_sheet("Quote", 1) if wanted else None
    results = fill_quote_sheet(sheet, quote) if sheet else {}
    # A full disk would leave openpyxl's archive open, to complain again later.
    book.save(buffer := io.BytesIO())
    saved = buffer.getvalue()
    return with_cached_results(saved, sheet.path, results) if sheet else saved


def _installation_tables(quote: Quote) -> list[Table]:
    tables = [quote_tables.stream_table(quote)]
    if quote.loads:
        tables += [quote_tables.switch_table(quote), quote_tables.cable_table(quote)]
    return [*tables, quote_tables.problem_table(quote)]


def _named_schedule(scene: Scene) -> Table:
    """The schedule with no blank names: an id stands in for one, unless no camera has any."""
    cameras = [replace(camera, name=camera.label) for camera in scene.cameras]
    table = schedule_table(cameras, scene.units, scene.storeys, holders_shown(scene))
    return table if any(camera.name for camera in scene.cameras) else table.without("Name")


def _summary_table(result: Result, caption: str) -> Table:
    rows: list[tuple[Any, ...]] = [
        ("Scene", result.scene.name or "Untitled", None),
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
                cell = set_cell(sheet.cell(number + 2, column_index + 1), value)
                if isinstance(value, str):
                    widths[column_index] = max(widths[column_index], len(value))
                elif holds_areas(column):
                    cell.number_format = f'#,##0.0" {units.symbol(AREA)}"'
                elif column.show in _NUMBER_FORMATS:
                    cell.number_format = _NUMBER_FORMATS[column.show]
    for column_index, (column, width) in enumerate(zip(table.columns, widths, strict=True), 1):
        set_heading(sheet.cell(1, column_index), column.title, of_numbers=bool(column.show))
        sheet.column_dimensions[get_column_letter(column_index)].width = min(
            max(width + 2, _MIN_WIDTH), _MAX_WIDTH
        )
    sheet.freeze_panes = "B2"
