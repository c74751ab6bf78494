"""Tables as CSV, with figures in full and text that a spreadsheet will not run."""

import csv
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, TextIO

from viewfield.model.coverage.tables import Table
from viewfield.model.formats.files import replacing


def guarded(cell: Any) -> Any:
    """An apostrophe keeps text from being taken for a formula."""
    risky = isinstance(cell, str) and cell.lstrip("'").startswith(("=", "+", "-", "@", "\t", "\r"))
    return f"'{cell}" if risky else cell


def write_rows(file: TextIO, titles: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(map(guarded, titles))
    writer.writerows(map(guarded, row) for row in rows)


def write_table(file: TextIO, table: Table) -> None:
    write_rows(file, [column.title for column in table.columns], (row for _, row in table.rows))


def save_table(table: Table, path: Path) -> None:
    # Without the byte-order mark, Excel reads the file in a legacy code page.
    with replacing(path) as draft, draft.open("w", encoding="utf-8-sig", newline="") as file:
        write_table(file, table)
