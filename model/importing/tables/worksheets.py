"""The cells of a CSV or XLSX file, however it was saved."""

import csv
import io
import re
from functools import partial
from pathlib import Path

from viewfield.model.errors import SceneError
from viewfield.model.formats.csv_file import unescape_formula
from viewfield.model.formats.files import decode, read_bytes, unicode_encoding
from viewfield.model.progress import Progress
from viewfield.model.spreadsheets.workbooks import Rows, Worksheet, visible_sheets

_SEPARATORS = ",;\t|"
_NOT_UTF8 = "[\udc80-\udcff]"
# What other code pages look like when they are read as Windows-1252: characters that Western text
# hardly uses, a run of accents, or a symbol inside a word.
_GARBLED = re.compile(
    "[\ufffdƒˆ‰‹›†‡˜¤¦¨¬¯¸]|[^\0-\xa0–—…•]{4}|[A-Za-z][£¥³¹¼¾¿±¶][a-zà-ÿ]|[‚„][@-~]?[‚„]"
)


def sheets_of(path: Path, progress: Progress) -> list[Worksheet]:
    """Every way to read a file: a workbook's sheets, or its text cut at each separator.

    Rows are read only when they are asked for.
    """
    data = read_bytes(path)
    if data.startswith(b"PK\3\4"):
        if b"opendocument" in data[:200] or path.suffix.lower() in (".ods", ".numbers"):
            raise SceneError("this kind of workbook cannot be read; save it as XLSX or CSV")
        return visible_sheets(data, progress)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise SceneError("this is an old or password-protected workbook; save it as XLSX or CSV")
    text, notes = _decode_text(data)
    if "\0" in text:
        raise SceneError("this is not a CSV or XLSX table")
    # Excel obeys a first line such as "sep=;", and does not count it as a row.
    named = re.match(r'"?sep=(.)"?\r?\n', text, re.IGNORECASE)
    # Where lines do not end in a carriage return, one in a cell is part of its text.
    newline = None if "\r" in text.partition("\n")[0] else ""
    lines = io.StringIO(text[named.end() if named else 0 :], newline=newline).readlines()
    return [
        Worksheet(_text_rows(lines, separator, progress), separator=separator, notes=notes)
        for separator in (named[1] if named else _SEPARATORS)
    ]


def _decode_text(data: bytes) -> tuple[str, tuple[str, ...]]:
    """Decode a CSV file, and return its text with a note if the encoding was guessed."""
    try:
        return decode(data).rstrip("\x1a\0"), ()
    except SceneError:
        if unicode_encoding(data) != "utf-8":
            raise
    if japanese := _as_japanese(data):
        return japanese, ("The text was read as Shift-JIS. If names look wrong, save it as UTF-8.",)
    text = data.decode("utf-8", "surrogateescape").lstrip("\ufeff")
    # Accents come singly. A run of them is another alphabet, whose code page a few names cannot show.
    _refuse_encoding(re.search(f"(?=[^\0-\x7f]{{5}})(?:[^\0-\x7f]{{0,3}}{_NOT_UTF8}){{2}}", text))
    if len(re.findall(_NOT_UTF8, text)) >= len(re.findall("[^\0-\x7f\udc80-\udcff]", text)):
        text = data.decode("cp1252", "replace")
        _refuse_encoding(_GARBLED.search(text))
    else:
        # UTF-8, with a stray character pasted in.
        text = re.sub(
            _NOT_UTF8, lambda match: bytes([ord(match[0]) % 256]).decode("cp1252", "replace"), text
        )
    return text, (
        "Some text was read as Windows-1252. If names look wrong, save the file as UTF-8.",
    )


def _as_japanese(data: bytes) -> str | None:
    """Decode Shift-JIS, or return None. Other code pages hardly use the bytes of its kana."""
    try:
        text = data.decode("cp932")
    except UnicodeError:
        return None
    return text if re.search("[ぁ-ヿ]{2}", text) else None


def _refuse_encoding(garbled: re.Match[str] | None) -> None:
    if garbled:
        line = garbled.string.count("\n", 0, garbled.start()) + 1
        raise SceneError(
            f"line {line}: this is not Unicode or Western European text; save it as UTF-8"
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
            yield [cell.strip() if unescape_formula(cell) == cell else cell for cell in cells]
    except csv.Error:
        raise SceneError(
            f'row {number}: a quotation mark (") is not closed, or a cell is far too long'
        ) from None
