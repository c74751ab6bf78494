"""What a report is made of. The PDF and the HTML page lay out the same parts."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from viewfield.model.charts import Chart
from viewfield.model.coverage.result import Result
from viewfield.model.geometry import Box
from viewfield.model.scene import Camera, FloorView
from viewfield.model.studies.timeline.result import Timeline
from viewfield.model.tables import Table
from viewfield.model.units import LENGTH, Units


class Text(NamedTuple):
    """A paragraph. A `quiet` one is set smaller and paler."""

    words: str
    quiet: bool = False


class Heading(NamedTuple):
    words: str


class Verdict(NamedTuple):
    """The banner that says whether the requirements are met, and why."""

    met: bool | None
    words: str
    reasons: Sequence[str]


class Fact(NamedTuple):
    name: str
    value: str
    note: str = ""


class Facts(NamedTuple):
    """Named values in a grid of `columns`. `large` is for the headline figures."""

    facts: Sequence[Fact]
    columns: int
    large: bool = False


class Listing(NamedTuple):
    """A table whose cells are already text.

    `figures` flags the columns that hold numbers. `alarms` has the indices of the rows to highlight.
    """

    titles: Sequence[str]
    figures: Sequence[bool]
    rows: Sequence[Sequence[str]]
    alarms: frozenset[int] = frozenset()


@dataclass(frozen=True, eq=False)
class Plan:
    """A map of the part of the scene in `box`.

    With `against`, it shows what has changed since that result. `pins` are points to mark, which
    are numbered from 1.
    """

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
    """A whole report. `front` is page one, below the title. `running_title` is each page's footer."""

    title: str
    subtitle: str
    front: Sequence[Part]
    sections: Sequence[Section]
    running_title: str


def listing(table: Table, alarms: frozenset[int] = frozenset()) -> Listing:
    """Write a table's cells as text."""
    columns = table.columns
    rows = [
        [column.text(cell) for column, cell in zip(columns, cells, strict=False)]
        for _, cells in table.rows
    ]
    return Listing(
        [column.title for column in columns],
        [bool(column.show) for column in columns],
        rows,
        alarms,
    )


def titled_table(table: Table) -> list[Part]:
    """A table under its heading, or nothing if it has no rows."""
    return [Heading(table.title), listing(table)] if table.rows else []


def format_point(point: complex, units: Units) -> str:
    return f"{format_coordinate(point.real, units)}, {format_coordinate(point.imag, units)}"


def format_coordinate(metres: float, units: Units) -> str:
    """Write a coordinate in the unit that is shown, which its column's heading names."""
    return f"{units.shown(metres, LENGTH):z.2f}".replace("-", "−")
