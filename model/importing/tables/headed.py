"""Finding a table in a file by its headings, and reading its rows by column."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from itertools import chain, islice, pairwise, tee
from pathlib import Path
from typing import NamedTuple

from viewfield.model.errors import SceneError
from viewfield.model.formats.json_text import json_excerpt, listed
from viewfield.model.importing.tables.headings import (
    Heading,
    headings_in,
    keys_by_title,
    length_unit_in,
    loose_headings,
    stacked_headings,
)
from viewfield.model.importing.tables.worksheets import sheets_of
from viewfield.model.parsing import LENGTHS, decimal_mark, unit_named
from viewfield.model.progress import Progress
from viewfield.model.spreadsheets.cells import Entry, text_of
from viewfield.model.spreadsheets.workbooks import Cell, Merges, Rows, Worksheet
from viewfield.model.wording import counted

_ROWS_SEARCHED = 100
# Subtitles and totals take rows too.
_MAX_ROWS_PER_ENTRY = 3
_TOO_MANY_CELLS = (
    "it has more cells than there are headings; put quotes round a cell with a separator"
)


class _Header(NamedTuple):
    """The one or two `rows` of headings that start at row `number`."""

    number: int
    rows: list[list[Cell]]
    headings: list[Heading]
    length_unit: str = ""
    guessed: tuple[Heading, ...] = ()

    @property
    def score(self) -> tuple[int, int]:
        """How many columns are understood, and how many of those name a unit."""
        known = {heading.key: heading.unit for heading in self.headings if heading.key}
        return len(known), sum(map(bool, known.values()))

    def has(self, keys: Collection[str]) -> set[str]:
        return {heading.key for heading in self.headings if heading.key in keys}


class Row(NamedTuple):
    """A row of a table. `entries` holds the cells that are not empty, by their column's key.

    `fault` says why the row cannot be trusted, or is empty.
    """

    number: int
    entries: dict[str, Entry]
    fault: str


class HeadedTable(NamedTuple):
    """A table's known columns by key, its rows, and the titles of its `unknown` columns.

    `sheet` names its sheet, if it is one of several tables in a workbook.
    """

    heading_row: int
    headings: dict[str, Heading]
    rows: list[Row]
    unknown: list[str]
    notes: tuple[str, ...]
    sheet: str = ""

    @property
    def ignored(self) -> list[str]:
        """A note on the unknown columns, if there are any."""
        count = counted(len(self.unknown), "column")
        return [f"Ignored {count}: {listed(self.unknown)}."] if self.unknown else []

    def cell_error(self, row: Row, key: str, cause: object) -> SceneError:
        """An error that names the row and the column."""
        title = self.headings[key].title if key in self.headings else key
        return SceneError(f"row {row.number}, column {json_excerpt(title)}: {cause}")

    @contextmanager
    def errors_in_cell(self, row: Row, key: str) -> Iterator[None]:
        """Put the row and the column in front of any SceneError raised inside."""
        try:
            yield
        except SceneError as error:
            raise self.cell_error(row, key, error) from None


def read_tables(
    path: Path,
    titles: Mapping[str, str],
    core: Collection[str],
    progress: Progress,
    limit: int,
    noun: str,
) -> list[HeadedTable]:
    """Read the table in a CSV or XLSX file whose headings best match `titles`, and any like it.

    `titles` gives each column's key the other headings that mean it, separated by commas. Another
    sheet is alike if it has the same of the `core` columns. A table far longer than `limit` entries
    is refused without reading on; `noun` names them in that error.
    """
    keys = keys_by_title(titles)
    sheets = sheets_of(path, progress)
    found = [pair for sheet in sheets if (pair := _find_header(sheet, keys))[0].score[0] > 1]
    if not found:
        expected = ", ".join(islice(titles, 6))
        raise SceneError(f"no row of headings was found; expected some such as {expected}")
    best = max(found, key=lambda pair: pair[0].score[0])
    wanted = best[0].has(core)
    alike = [pair for pair in found if wanted and pair[1].name and pair[0].has(core) == wanted]
    tables, rows = [], 0
    for header, sheet in alike or [best]:
        table = _read_sheet(header, sheet, limit * _MAX_ROWS_PER_ENTRY - rows, limit, noun)
        tables.append(table._replace(sheet=sheet.name))
        rows += len(table.rows)
    first, *others = [table for table in tables if table.rows] or tables[:1]
    if first.sheet and len(sheets) > 1:
        names = listed([table.sheet for table in (first, *others)])
        only = "Only the" if len(sheets) > len(others) + 1 else "The"
        read = f"{only} sheets {names} were read." if others else f"{only} sheet {names} was read."
        first = first._replace(notes=(*first.notes, read))
    return [first, *others] if others else [first._replace(sheet="")]


def _read_sheet(header: _Header, sheet: Worksheet, room: int, limit: int, noun: str) -> HeadedTable:
    headings = _headings_by_key(header)
    filled = (
        (number, row)
        for number, row in enumerate(sheet.rows, header.number + len(header.rows))
        if any(cell != "" for cell in row) and row not in header.rows
    )
    body = list(islice(filled, room))
    if next(filled, None):
        raise SceneError(
            f"over {limit * _MAX_ROWS_PER_ENTRY:,} rows, but the limit is {limit:,} {noun}"
        )
    _fill_merged(body, sheet.merges(), {heading.place for heading in headings.values()})
    notes = list(sheet.notes)
    hidden = sheet.hidden_rows()
    if left_out := [number for number, _ in body if number in hidden]:
        where = f"hidden or filtered out in {json_excerpt(sheet.name)}"
        notes.append(f"Left out the rows that are {where}: {listed(left_out)}.")
        body = [(number, row) for number, row in body if number not in hidden]
    notes += (f"Took the column {json_excerpt(h.title)} as the {h.key}." for h in header.guessed)
    if header.length_unit not in ("", "m"):
        notes.append(f"Lengths with no unit are in {header.length_unit}, as the table says.")
    unknown = [
        column.title for column in header.headings if not column.key and not _is_unit_column(column)
    ]
    rows = _read_rows(body, header, sheet.separator)
    return HeadedTable(header.number, headings, rows, unknown, tuple(notes))


def _is_unit_column(heading: Heading) -> bool:
    return heading.title.lower() in ("unit", "units", "uom", "length unit")


def _read_rows(body: list[tuple[int, list[Cell]]], header: _Header, separator: str) -> list[Row]:
    known = [heading for heading in header.headings if heading.key]
    places = [
        column.place for column in known if column.key not in ("name", "id", "group", "model")
    ]
    cells = (row[index] for _, row in body for index in places if index < len(row))
    texts = [cell for cell in cells if isinstance(cell, str)]
    mark = decimal_mark(texts, "," if separator == ";" else ".")
    unit_places = [heading.place for heading in header.headings if _is_unit_column(heading)]
    width = header.headings[-1].place + 1
    rows = []
    for number, row in body:
        units = (unit_named(text_of(row[index])) for index in unit_places if index < len(row))
        length_unit = next((unit for unit in units if unit in LENGTHS), header.length_unit)
        entries = {
            heading.key: Entry(row[heading.place], heading.unit, mark, length_unit)
            for heading in known
            if heading.place < len(row) and row[heading.place] != ""
        }
        # In a workbook, cells cannot slip into the next column.
        overflows = separator and any(row[width:])
        rows.append(Row(number, entries, _TOO_MANY_CELLS if overflows else ""))
    return rows


def _fill_merged(body: list[tuple[int, list[Cell]]], merges: Merges, known: set[int]) -> None:
    """Copy each merged cell to the rows below it that it spans.

    A row with nothing of its own in the `known` columns only continues the one above, and is left.
    """
    spanning: dict[int, tuple[int, Cell]] = {}
    for number, row in body if merges else ():
        filled = [place for place, cell in enumerate(row) if cell != ""]
        spanning |= {
            index: (merges[number, index], row[index])
            for index in filled
            if (number, index) in merges
        }
        for place, (last, cell) in spanning.items() if known.intersection(filled) else ():
            if number <= last:
                row.extend([""] * (place + 1 - len(row)))
                row[place] = cell


def _find_header(sheet: Worksheet, keys: Mapping[str, str]) -> tuple[_Header, Worksheet]:
    """Find the early row or two with the most known headings, and return the sheet below them."""
    rows, ahead = tee(sheet.rows)
    early: list[list[Cell]] = []
    fault = None
    try:
        early.extend(islice(ahead, _ROWS_SEARCHED))
    except SceneError as error:
        # With a wrong separator a sound file may seem broken, so this waits until it is chosen.
        fault = error
    single = (_Header(index, [row], headings_in(row, keys)) for index, row in enumerate(early, 1))
    double = (
        _Header(index, list(pair), stacked_headings(*pair, keys))
        for index, pair in enumerate(pairwise(early), 1)
        # One cell alone is the table's title.
        if sum(cell != "" for cell in pair[0]) > 1
    )
    best = max(chain([_Header(1, [], [])], single, double), key=lambda header: header.score)
    # With few known headings, as in another language, only the loose ones show the row.
    if best.score[0] < 2:
        lines = (
            _Header(index, [row], headings_in(row, keys)) for index, row in enumerate(early, 1)
        )
        best = max([best, *(_with_guesses(line, keys) for line in lines)], key=lambda h: h.score)
    else:
        best = _with_guesses(best, keys)
    stated = filter(None, map(length_unit_in, early[: best.number - 1]))

    def rest() -> Rows:
        yield from islice(rows, best.number - 1 + len(best.rows), None)
        if fault:
            raise fault

    return best._replace(length_unit=next(stated, "")), sheet._replace(rows=rest())


def _with_guesses(header: _Header, keys: Mapping[str, str]) -> _Header:
    guessed = {heading.place: heading for heading in loose_headings(header.headings, keys)}
    headings = [guessed.get(heading.place, heading) for heading in header.headings]
    return header._replace(headings=headings, guessed=tuple(guessed.values()))


def _headings_by_key(header: _Header) -> dict[str, Heading]:
    headings: dict[str, Heading] = {}
    for heading in header.headings:
        if heading.key and (first := headings.setdefault(heading.key, heading)) != heading:
            raise SceneError(
                f"row {header.number}: the columns {json_excerpt(first.title)} and "
                f"{json_excerpt(heading.title)} both give the {heading.key}; remove or rename one"
            )
    return headings
