"""Results on standard output."""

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
    """Progress on standard error, if a person is watching it."""
    watched, shown = sys.stderr.isatty(), ""

    def progress(share: float) -> None:
        nonlocal shown
        if watched and (line := f"\r{label}: {share:.0%}") != shown:
            print(shown := line, end="", file=sys.stderr, flush=True)

    try:
        yield progress
    finally:
        if shown:
            print("\r" + " " * len(shown) + "\r", end="", file=sys.stderr)


def printable(text: str) -> str:
    """Users' text without the control characters that a terminal would obey."""
    return "".join(" " if unicodedata.category(letter) == "Cc" else letter for letter in text)


def print_table(table: Table) -> None:
    if not table.rows:
        return
    lines = [[printable(column.title) for column in table.columns]]
    for _, cells in table.rows:
        lines.append(
            [printable(c.text(cell)) for c, cell in zip(table.columns, cells, strict=True)]
        )
    lines = [[encodable(text) for text in line] for line in lines]
    widths = [max(map(_width, texts)) for texts in zip(*lines, strict=True)]
    print()
    for line in lines:
        padded = []
        for column, text, width in zip(table.columns, line, widths, strict=True):
            padding = " " * (width - _width(text))
            padded.append(padding + text if column.show else text + padding)
        print("  ".join(padded).rstrip())


def _width(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in text)
