"""Printing results, notes and progress."""

import json
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from viewfield.cli.streams import encodable
from viewfield.model.progress import Progress
from viewfield.model.tables import Table


def print_json(data: Any) -> None:
    print(json.dumps(data, allow_nan=False))


def print_note(text: str) -> None:
    print(printable(text), file=sys.stderr)


@contextmanager
def progress_line(label: str) -> Iterator[Progress]:
    """Show progress on standard error, if that is a terminal."""
    is_terminal, last_line = sys.stderr.isatty(), ""

    def progress(share: float) -> None:
        nonlocal last_line
        if is_terminal and (line := f"\r{label}: {share:.0%}") != last_line:
            print(last_line := line, end="", file=sys.stderr, flush=True)

    try:
        yield progress
    finally:
        if last_line:
            print("\r" + " " * len(last_line) + "\r", end="", file=sys.stderr)


def printable(text: str) -> str:
    """Replace the control characters in users' text, which a terminal would obey, with spaces."""
    return "".join(
        " " if unicodedata.category(character) == "Cc" else character for character in text
    )


def print_table(table: Table) -> None:
    if not table.rows:
        return
    lines = [[printable(column.title) for column in table.columns]]
    for _, cells in table.rows:
        lines.append(
            [
                printable(column.text(cell))
                for column, cell in zip(table.columns, cells, strict=True)
            ]
        )
    lines = [[encodable(text) for text in line] for line in lines]
    widths = [max(map(_display_width, texts)) for texts in zip(*lines, strict=True)]
    print()
    for line in lines:
        padded = []
        for column, text, width in zip(table.columns, line, widths, strict=True):
            padding = " " * (width - _display_width(text))
            padded.append(padding + text if column.show else text + padding)
        print("  ".join(padded).rstrip())


def _display_width(text: str) -> int:
    """The terminal columns that text fills: East Asian wide characters take two."""
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in text)
