"""The cells of a CSV or XLSX file, however it was saved."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from viewfield.model.coverage.evaluator import Progress
from viewfield.model.errors import SceneError
from viewfield.model.formats.csv_file import unguarded
from viewfield.model.formats.files import check_size, decode, read_bytes, unicode_encoding

T = TypeVar("T")
Cell = str | float
Rows = Iterator[list[Cell]]

_SEPARATORS = ",;\t|"
_WIDEST = 500
_NOT_UTF8 = "[\udc80-\udcff]"


class Sheet(NamedTuple):
    """A workbook's sheet, or a text file as cut at one `separator`. Empty rows are kept."""

    rows: Rows
    name: str = ""
    separator: str = ""
    notes: tuple[str, ...] = ()


def sheets_of(path: Path, progress: Progress) -> list[Sheet]:
    """Every way to read the file. Rows are read only when they are asked for."""
    data = read_bytes(path)
    if data.startswith(b"PK\3\4"):
        return _workbook(data, progress)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise SceneError("this is an old or password-protected workbook; save it as XLSX or CSV")
    text, notes = _text(data)
    if "\0" in text:
        raise SceneError("this is not a CSV or XLSX table")
    # Excel obeys a first line such as "sep=;", and does not count it as a row.
    named = re.match(r'"?sep=(.)"?\r?\n', text, re.IGNORECASE)
    # Where lines do not end in a carriage return, one in a cell is part of its text.
    newline = None if "\r" in text.partition("\n")[0] else ""
    lines = io.StringIO(text[named.end() if named else 0 :], newline=newline).readlines()
    return [
        Sheet(_text_rows(lines, separator, progress), separator=separator, notes=notes)
        for separator in (named[1] if named else _SEPARATORS)
    ]


def _text(data: bytes) -> tuple[str, tuple[str, ...]]:
    try:
        return decode(data).rstrip("\x1a\0"), ()
    except SceneError:
        if unicode_encoding(data) != "utf-8":
            raise
    text = data.decode("utf-8", "surrogateescape").lstrip("\ufeff")
    # Accents come singly. A run of them is another alphabet, whose code page a few names cannot show.
    if run := re.search(f"(?=[^\0-\x7f]{{5}})(?:[^\0-\x7f]{{0,3}}{_NOT_UTF8}){{2}}", text):
        line = text.count("\n", 0, run.start()) + 1
        raise SceneError(
            f"line {line}: this is not Unicode or Western European text; save it as UTF-8"
        )
    if len(re.findall(_NOT_UTF8, text)) >= len(re.findall("[^\0-\x7f\udc80-\udcff]", text)):
        text = data.decode("cp1252", "replace")
    else:
        # UTF-8, with a stray character pasted in.
        text = re.sub(
            _NOT_UTF8, lambda m: bytes([ord(m[0]) % 256]).decode("cp1252", "replace"), text
        )
    return text, (
        "Some text was read as Windows-1252. If names look wrong, save the file as UTF-8.",
    )


def _text_rows(lines: list[str], separator: str, progress: Progress) -> Rows:
    read = partial(csv.reader, delimiter=separator, skipinitialspace=separator != " ")
    reader, start, number = read(lines), 0, 1
    try:
        for cells in reader:
            if reader.line_num > start + 1:
                # A stray quotation mark would otherwise swallow the rows below it.
                list(read(lines[start : reader.line_num], strict=True))
            start, number = reader.line_num, number + 1
            progress(start / len(lines))
            yield [cell.strip() if unguarded(cell) == cell else cell for cell in cells]
    except csv.Error:
        raise SceneError(
            f'row {number}: a quotation mark (") is not closed, or a cell is far too long'
        ) from None


def _workbook(data: bytes, progress: Progress) -> list[Sheet]:
    import openpyxl

    def rows(name: str) -> Rows:
        length = values[name].max_row or 1
        both = values[name], formulas[name]
        for sheet in both:
            # Some programs record a wrong size, which would cut the sheet short.
            sheet.reset_dimensions()
        pairs = zip(*(sheet.iter_rows() for sheet in both), strict=True)
        number = 0
        while pair := _from_openpyxl(lambda: next(pairs, None)):
            number += 1
            progress(min(number / length, 1))
            yield list(map(_cell, pair[0][:_WIDEST], pair[1]))

    unpacked = _from_openpyxl(lambda: zipfile.ZipFile(io.BytesIO(data)).infolist())
    check_size(sum(part.file_size for part in unpacked))
    values, formulas = (
        _from_openpyxl(partial(openpyxl.load_workbook, io.BytesIO(data), True, data_only=only))
        for only in (True, False)
    )
    return [Sheet(rows(s.title), s.title) for s in values.worksheets if s.sheet_state == "visible"]


def _from_openpyxl(read: Callable[[], T]) -> T:
    """It warns of every feature that it drops, and a damaged file can make it raise anything."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return read()
    except Exception:
        raise SceneError(
            "this workbook is damaged, or is not XLSX; save it as XLSX or CSV"
        ) from None


def _cell(saved: Any, typed: Any) -> Cell:
    value = saved.value
    if isinstance(value, int | float) and not isinstance(value, bool):
        return value
    # A formula that was never worked out stays as text, so that it cannot pass for empty.
    if value is None and saved.data_type != "str":
        value = typed.value
    return "" if value is None else str(value).strip()
