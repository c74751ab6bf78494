"""What a report is made of. The PDF and the HTML page lay out the same parts."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from viewfield.model.charts import Chart
from viewfield.model.coverage.result import Result
from viewfield.model.geometry import Box
from viewfield.model.scene import Camera, FloorView
from viewfield.model.studies.timeline.run import Timeline
from viewfield.model.tables import Table


class Text(NamedTuple):
    words: str
    quiet: bool = False


class Heading(NamedTuple):
    words: str


class Verdict(NamedTuple):
    met: bool | None
    words: str
    reasons: Sequence[str]


class Fact(NamedTuple):
    name: str
    value: str
    note: str = ""


class Facts(NamedTuple):
    """`large` ones are the headline figures."""

    facts: Sequence[Fact]
    columns: int
    large: bool = False


class Listing(NamedTuple):
    """A table in words. `figures` says which columns hold numbers; `alarms` are rows' numbers."""

    titles: Sequence[str]
    figures: Sequence[bool]
    rows: Sequence[Sequence[str]]
    alarms: frozenset[int] = frozenset()


@dataclass(frozen=True, eq=False)
class Plan:
    """`pins` are numbered from 1."""

    title: str
    result: Result
    box: Box
    floor: FloorView = "quality"
    against: Result | None = None
    timeline: Timeline | None = None
    pins: Sequence[complex] = ()


@dataclass(frozen=True, eq=False)
class Portrait:
    """One camera's place on the plan, beside what it sees."""

    result: Result
    camera: Camera
    box: Box

    @property
    def title(self) -> str:
        return f"{self.camera.label}: its field of view on the plan, and its view"


Picture = Plan | Portrait | Chart


class Card(NamedTuple):
    """Parts that stay on one page."""

    parts: Sequence["Part"]


Part = Text | Heading | Verdict | Facts | Listing | Picture | Card


class Section(NamedTuple):
    title: str
    parts: Sequence[Part]


class Report(NamedTuple):
    """`front` is page one, below the title. `running_title` is for each page's foot."""

    title: str
    subtitle: str
    front: Sequence[Part]
    sections: Sequence[Section]
    running_title: str


def listing(table: Table, alarms: frozenset[int] = frozenset()) -> Listing:
    columns = table.columns
    rows = [
        [column.text(cell) for column, cell in zip(columns, cells, strict=False)]
        for _, cells in table.rows
    ]
    return Listing([c.title for c in columns], [bool(c.show) for c in columns], rows, alarms)


def titled(table: Table) -> list[Part]:
    """Nothing, for a table with no rows."""
    return [Heading(table.title), listing(table)] if table.rows else []


def place_words(point: complex) -> str:
    return f"{number_words(point.real)}, {number_words(point.imag)}"


def number_words(number: float) -> str:
    return f"{number:z.2f}".replace("-", "−")
