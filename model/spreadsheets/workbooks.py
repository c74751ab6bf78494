"""The cells of an XLSX workbook, with the units that their formats show, and its merged cells."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from typing import Any, NamedTuple, TypeVar

from viewfield.model.errors import SceneError
from viewfield.model.formats.files import check_size
from viewfield.model.formats.json_text import listed
from viewfield.model.parsing import unit_named
from viewfield.model.progress import Progress

T = TypeVar("T")
Cell = str | float
Rows = Iterator[list[Cell]]
# By the row number and column index of a merged range's first cell, the number of its last row.
Merges = dict[tuple[int, int], int]

_MAX_COLUMNS = 500
_MERGE = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]{1,3})(\d+):[A-Z]+(\d+)""")
_HIDDEN_ROW = re.compile(
    rb"""<(?:\w+:)?row(?=\s)(?=[^>]*\s(?:hidden=["'](?:1|true)|ht=["']0["']))[^>]*\sr=["'](\d+)"""
)
# Quoted text, an escaped character, padding, a colour or a condition, or any one character.
_FORMAT_PART = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|General|E[+-]|.', re.IGNORECASE)


class FormattedNumber(float):
    """A number that a workbook shows divided by `scale` and followed by `unit`."""

    unit: str
    scale: float


class Worksheet(NamedTuple):
    """A workbook's sheet, or a text file as cut at one `separator`. Empty rows are kept."""

    rows: Rows
    name: str = ""
    separator: str = ""
    notes: tuple[str, ...] = ()
    merges: Callable[[], Merges] = dict
    hidden_rows: Callable[[], set[int]] = set


def visible_sheets(data: bytes, progress: Progress) -> list[Worksheet]:
    import openpyxl
    from openpyxl.utils import column_index_from_string

    def rows(name: str) -> Rows:
        length = values[name].max_row or 1
        both = values[name], formulas[name]
        for sheet in both:
            # Some programs record a wrong size, which would cut the sheet short.
            sheet.reset_dimensions()
        pairs = zip(*(sheet.iter_rows() for sheet in both), strict=True)
        read = (list(map(_cell, saved[:_MAX_COLUMNS], typed)) for saved, typed in pairs)
        number = 0
        while (row := _call_openpyxl(lambda: next(read, None))) is not None:
            number += 1
            progress(min(number / length, 1))
            yield row

    def merges(name: str) -> Merges:
        # openpyxl lists merged cells only if it loads every cell of every sheet into memory.
        with values[name]._get_source() as source:
            return {
                (int(first), column_index_from_string(column.decode()) - 1): int(last)
                for column, first, last in _MERGE.findall(source.read())
            }

    def hidden_rows(name: str) -> set[int]:
        with values[name]._get_source() as source:
            return set(map(int, _HIDDEN_ROW.findall(source.read())))

    unpacked = _call_openpyxl(lambda: zipfile.ZipFile(io.BytesIO(data)).infolist())
    check_size(sum(part.file_size for part in unpacked))
    values, formulas = (
        _call_openpyxl(partial(openpyxl.load_workbook, io.BytesIO(data), True, data_only=only))
        for only in (True, False)
    )
    hidden = [sheet.title for sheet in values.worksheets if sheet.sheet_state == "hidden"]
    return [
        Worksheet(
            rows(worksheet.title),
            worksheet.title,
            notes=(f"Left out hidden sheets: {listed(hidden)}.",) if hidden else (),
            hidden_rows=partial(_call_openpyxl, partial(hidden_rows, worksheet.title)),
            merges=partial(_call_openpyxl, partial(merges, worksheet.title)),
        )
        for worksheet in values.worksheets
        if worksheet.sheet_state == "visible"
    ]


def _call_openpyxl(read: Callable[[], T]) -> T:
    """Call openpyxl without its warnings, and turn any failure into a SceneError.

    It warns of every feature that it drops, and a damaged file can make it raise anything.
    """
    try:
        with warnings.catch_warnings(action="ignore"):
            return read()
    except Exception:
        raise SceneError(
            "this workbook is damaged, or is not XLSX; save it as XLSX or CSV"
        ) from None


def _cell(saved: Any, typed: Any) -> Cell:
    """A cell's value, from the workbook as loaded with `saved` values and with `typed` formulas."""
    value = saved.value
    if isinstance(value, int | float) and not isinstance(value, bool):
        unit, scale = _unit_of_format(saved.number_format)
        if not unit:
            return value
        formatted = FormattedNumber(value)
        formatted.unit, formatted.scale = unit, scale
        return formatted
    # A formula that was never worked out stays as text, so that it cannot pass for empty.
    if value is None and saved.data_type != "str":
        value = typed.value
    return "" if value is None else str(value).strip()


@lru_cache(maxsize=256)
def _unit_of_format(number_format: str) -> tuple[str, float]:
    """The unit that a format such as 0.0" ft" shows, if any, and what it divides the number by."""
    parts = _FORMAT_PART.findall(number_format)
    parts = parts[: parts.index(";")] if ";" in parts else parts
    digits = [
        index for index, part in enumerate(parts) if part.lower() in ("0", "#", "?", "general")
    ]
    if not digits:
        return "", 1
    shown = [
        "" if part[0] in "_*[" else part[1:] if part[0] == "\\" else part.strip('"')
        for part in parts
    ]
    after = parts[digits[-1] + 1 :]
    unit = unit_named("".join(shown[digits[-1] + 1 :]).strip(" .,()"))
    if re.search("['′]|ft", "".join(shown[digits[0] : digits[-1]])) and unit == "in":
        # 0'-0\" only spaces out the digits of a number that is neither feet nor inches.
        return number_format, 1
    return unit, 1000 ** after.count(",") / 100 ** after.count("%")
