"""Finding a table in a file by its headings, and reading its rows by column."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import islice, tee
from pathlib import Path
from typing import NamedTuple

from viewfield.model.coverage.evaluator import Progress
from viewfield.model.errors import SceneError
from viewfield.model.formats.json_text import shown
from viewfield.model.importing.tables.cells import UNIT_WORDS, Entry, decimal_mark, text_of
from viewfield.model.importing.tables.sheets import Cell, Rows, Sheet, sheets_of

_ROWS_SEARCHED = 100
# Subtitles and totals take rows too.
_ROWS_AN_ENTRY = 3
_SPILLS = "it has more cells than there are headings; put quotes round a cell with a separator"


class Heading(NamedTuple):
    place: int
    title: str
    unit: str


class Row(NamedTuple):
    """`entries` holds the cells that are not empty, by their column's key."""

    number: int
    entries: dict[str, Entry]
    fault: str


class HeadedTable(NamedTuple):
    heading_row: int
    headings: dict[str, Heading]
    rows: list[Row]
    unknown: list[str]
    notes: tuple[str, ...]

    def complaint(self, row: Row, key: str, cause: object) -> SceneError:
        title = self.headings[key].title if key in self.headings else key
        return SceneError(f"row {row.number}, column {shown(title)}: {cause}")

    @contextmanager
    def naming(self, row: Row, key: str) -> Iterator[None]:
        try:
            yield
        except SceneError as error:
            raise self.complaint(row, key, error) from None


def read_table(
    path: Path, titles: Mapping[str, str], progress: Progress, most: int, what: str
) -> HeadedTable:
    """`titles` gives each column's key the other headings that mean it, separated by commas.

    A table far longer than `most` of `what` is refused without reading on.
    """
    keys = {_letters(t): key for key, others in titles.items() for t in (key, *others.split(","))}
    keys.pop("", None)
    sheets = sheets_of(path, progress)
    found = [candidate for sheet in sheets if (candidate := _searched(sheet, keys))[0] > 1]
    if not found:
        expected = ", ".join(islice(titles, 6))
        raise SceneError(f"no row of headings was found; expected some such as {expected}")
    _, top, sheet = max(found, key=lambda candidate: candidate[0])
    cells = next(sheet.rows)
    headings, unknown = _headings(cells, top, keys)
    filled = (
        (number, row)
        for number, row in enumerate(sheet.rows, top + 1)
        if any(cell != "" for cell in row) and row != cells
    )
    body = list(islice(filled, most * _ROWS_AN_ENTRY))
    if next(filled, None):
        raise SceneError(f"over {len(body):,} rows, but the limit is {most:,} {what}")
    worded = {h.place for key, h in headings.items() if key in ("name", "id", "group", "model")}
    places = {heading.place for heading in headings.values()} - worded
    mark = decimal_mark(
        (row[n] for _, row in body for n in places if n < len(row)), sheet.separator
    )
    width = max(n for n, cell in enumerate(cells) if cell != "") + 1
    rows = []
    for number, row in body:
        entries = {
            key: Entry(row[heading.place], heading.unit, mark)
            for key, heading in headings.items()
            if heading.place < len(row) and row[heading.place] != ""
        }
        # In a workbook, cells cannot slip into the next column.
        spills = sheet.separator and any(row[width:])
        rows.append(Row(number, entries, _SPILLS if spills else ""))
    several = sheet.name and len(sheets) > 1
    notes = (f"Only the sheet {shown(sheet.name)} was read.",) if several else ()
    return HeadedTable(top, headings, rows, unknown, sheet.notes + notes)


def _searched(sheet: Sheet, keys: Mapping[str, str]) -> tuple[int, int, Sheet]:
    """The most headings that an early row has, that row's number, and the sheet from there on."""
    rows, ahead = tee(sheet.rows)
    most, top, fault = 0, 1, None
    try:
        for number, cells in enumerate(islice(ahead, _ROWS_SEARCHED), 1):
            known = len({_meaning(text_of(cell), keys)[0] for cell in cells} - {""})
            if known > most:
                most, top = known, number
    except SceneError as error:
        # With a wrong separator a sound file may seem broken, so this waits until it is chosen.
        fault = error

    def rest() -> Rows:
        yield from islice(rows, top - 1, None)
        if fault:
            raise fault

    return most, top, sheet._replace(rows=rest())


def _headings(
    cells: list[Cell], number: int, keys: Mapping[str, str]
) -> tuple[dict[str, Heading], list[str]]:
    headings: dict[str, Heading] = {}
    unknown = []
    for place, title in enumerate(map(text_of, cells)):
        key, unit = _meaning(title, keys)
        if key in headings:
            raise SceneError(
                f"row {number}: the columns {shown(headings[key].title)} and {shown(title)} "
                f"both give the {key}; remove or rename one"
            )
        if key:
            headings[key] = Heading(place, title, unit)
        elif title:
            unknown.append(title)
    return headings, unknown


def _meaning(title: str, keys: Mapping[str, str]) -> tuple[str, str]:
    """A heading's key and unit, as in "Range (ft)", "range_ft" or "Range in feet"."""
    title = " ".join(title[:200].lower().split())
    if key := keys.get(_letters(title)):
        return key, ""
    if bracketed := re.fullmatch(r"(.*?)[(\[](?:in )?(.*)[)\]]\W*", title):
        name, unit = bracketed[1], bracketed[2].strip(" .")
    elif (last := re.fullmatch(r"(.*?)(?: in |[ _/,-]+)([a-z]+)", title)) and last[2] in UNIT_WORDS:
        name, unit = last[1], last[2]
    else:
        return "", ""
    return keys.get(_letters(name), ""), UNIT_WORDS.get(unit, unit)


def _letters(title: str) -> str:
    """Foot and inch marks stay, so that a heading with one is not taken for metres."""
    return re.sub(r"[^\w'\"′″%]|_", "", title.lower())
