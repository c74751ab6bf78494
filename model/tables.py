"""A table as data, the same in the window, the terminal and exports."""

from collections.abc import Callable
from typing import Any, NamedTuple


class Column(NamedTuple):
    """`show` writes a cell for people. A column without it holds text."""

    title: str
    show: Callable[[Any], str] | None = None

    def text(self, value: Any) -> str:
        return self.show(value) if self.show else str(value)


class Table(NamedTuple):
    """`rows` pairs the id of the object that a row is about with the row's cells."""

    title: str
    columns: tuple[Column, ...]
    rows: list[tuple[str, tuple[Any, ...]]]


def format_count(number: float) -> str:
    return f"{number:,}"


def format_number(number: float) -> str:
    return f"{number:g}"
