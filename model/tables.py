"""A table as data, the same in the window, the terminal and exports."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple


class Column(NamedTuple):
    """`show` writes a cell for people. A column without it holds text."""

    title: str
    show: Callable[[Any], str] | None = None

    def text(self, value: Any) -> str:
        """A cell that is text already, such as a length in a column of shares, stays as it is."""
        return self.show(value) if self.show and not isinstance(value, str) else str(value)


class Table(NamedTuple):
    """`rows` pairs the id of the object that a row is about with the row's cells."""

    title: str
    columns: tuple[Column, ...]
    rows: list[tuple[str, tuple[Any, ...]]]

    def with_notes(self, title: str, notes: Iterable[str]) -> "Table":
        """The table with a last column of text, one note a row, unless every note is empty."""
        rows = [(id_, (*cells, note)) for (id_, cells), note in zip(self.rows, notes, strict=True)]
        wanted = any(cells[-1] for _, cells in rows)
        return Table(self.title, (*self.columns, Column(title)), rows) if wanted else self

    def without(self, title: str) -> "Table":
        """The table without the column that has this title."""
        kept = [index for index, column in enumerate(self.columns) if column.title != title]
        rows = [(id_, tuple(cells[index] for index in kept)) for id_, cells in self.rows]
        return Table(self.title, tuple(self.columns[index] for index in kept), rows)

    def __str__(self) -> str:
        """The table as aligned text, with numbers to the right."""
        rows = [[column.title for column in self.columns]]
        rows += [list(map(Column.text, self.columns, cells)) for _, cells in self.rows]
        widths = [max(map(len, texts)) for texts in zip(*rows, strict=True)]
        sides = [str.rjust if column.show else str.ljust for column in self.columns]
        lines = (zip(sides, row, widths, strict=True) for row in rows)
        return "\n".join(
            "  ".join(pad(text, n) for pad, text, n in line).rstrip() for line in lines
        )


def format_count(number: float) -> str:
    return f"{number:,}"


def format_number(number: float) -> str:
    return f"{number:g}"
