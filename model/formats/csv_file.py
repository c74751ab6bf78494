"""Tables as CSV, with figures in full and text that a spreadsheet will not run."""

import csv
import re
from collections.abc import Iterable, Sequence
from itertools import chain
from pathlib import Path
from typing import Any, TextIO

from viewfield.model.formats.files import atomic_write
from viewfield.model.tables import Table
from viewfield.model.wording import legible

# A spreadsheet that splits on semicolons or tabs ignores our quotes, and starts a cell here.
_CELL_BREAK, _FORMULA_START = r"(?<=[;\t\r\n])", r"""(?=['" ]*[=+\-@])"""


def _needs_guard(text: str) -> bool:
    """Whether a spreadsheet might run the text as a formula, or trim the spaces at its ends."""
    bare = text.lstrip("'\"")
    return bare.startswith(("=", "+", "-", "@")) or bare != bare.strip()


def escape_formula(cell: Any) -> Any:
    """Put an apostrophe wherever a spreadsheet might start a formula, or trim the text."""
    if not isinstance(cell, str):
        return cell
    text = re.sub(_CELL_BREAK + _FORMULA_START, "'", legible(cell))
    return f"'{text}" if _needs_guard(text) else text


def unescape_formula(text: str) -> str:
    """Undo `escape_formula`."""
    if "'" not in text:
        return text
    text = text[1:] if text.startswith("'") and _needs_guard(text) else text
    return re.sub(f"{_CELL_BREAK}'{_FORMULA_START}", "", text)


def write_rows(file: TextIO, titles: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    plain_writer = csv.writer(file, lineterminator="\n")
    # Left to itself, the writer does not quote a carriage return, which would start a new row.
    quoting_writer = csv.writer(file, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    for row in chain([titles], rows):
        has_return = any(isinstance(cell, str) and "\r" in cell for cell in row)
        (quoting_writer if has_return else plain_writer).writerow(map(escape_formula, row))


def write_table(file: TextIO, table: Table) -> None:
    write_rows(file, [column.title for column in table.columns], (row for _, row in table.rows))


def save_rows(titles: Sequence[str], rows: Iterable[Sequence[Any]], path: Path) -> None:
    # Without the byte-order mark, Excel reads the file in a legacy code page.
    with atomic_write(path) as draft, draft.open("w", encoding="utf-8-sig", newline="") as file:
        write_rows(file, titles, rows)


def save_table(table: Table, path: Path) -> None:
    save_rows([column.title for column in table.columns], (row for _, row in table.rows), path)
