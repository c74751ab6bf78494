"""What a report is made of. The PDF and the HTML page lay out the same parts."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from viewfield.model.charts import Chart
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import Box
from viewfield.model.rendering.sensor import Specimen
from viewfield.model.rendering.shots import Shot
from viewfield.model.scene import Camera, FloorView
from viewfield.model.studies.timeline.result import Timeline
from viewfield.model.tables import Table
from viewfield.model.units import LENGTH, Units

# The title of the page that follows a cover.
FRONT_TITLE = "Summary"


class Text(NamedTuple):
    """A paragraph. A `quiet` one is set smaller and paler."""

    words: str
    quiet: bool = False


class Heading(NamedTuple):
    words: str


class Verdict(NamedTuple):
    """The banner that says whether the requirements are met, and why.

    An `amber` one is of requirements that are met, but with problems.
    """

    met: bool | None
    words: str
    reasons: Sequence[str]
    amber: bool = False


class Fact(NamedTuple):
    name: str
    value: str
    note: str = ""


class Facts(NamedTuple):
    """Named values in a grid of `columns`. `large` is for the headline figures."""

    facts: Sequence[Fact]
    columns: int
    large: bool = False


class TextTable(NamedTuple):
    """A table whose cells are already text.

    `figures` flags the columns that hold numbers. `highlighted_rows` holds row indices. With
    `has_total`, the last row is a total.
    """

    titles: Sequence[str]
    figures: Sequence[bool]
    rows: Sequence[Sequence[str]]
    highlighted_rows: frozenset[int] = frozenset()
    has_total: bool = False


@dataclass(frozen=True, eq=False)
class Plan:
    """A map of the part of the scene in `box`.

    With `against`, it shows what has changed since that result. `pins` are points to mark, which
    are numbered from 1, or have these `letters`.
    """

    title: str
    result: Result
    box: Box
    floor: FloorView = "quality"
    against: Result | None = None
    timeline: Timeline | None = None
    pins: Sequence[complex] = ()
    letters: str = ""


@dataclass(frozen=True, eq=False)
class Plans:
    """Small maps at one scale, each under its title, with one legend."""

    plans: Sequence[Plan]

    @property
    def title(self) -> str:
        return ". ".join(plan.title for plan in self.plans)


@dataclass(frozen=True, eq=False)
class CameraPicture:
    """One camera's place on the plan, beside what it sees."""

    result: Result
    camera: Camera
    box: Box

    @property
    def title(self) -> str:
        return f"{self.camera.label}: its field of view on the plan, and its view"


@dataclass(frozen=True, eq=False)
class SiteOverview:
    """One storey in three dimensions."""

    title: str
    result: Result


class CloseUp(NamedTuple):
    """A face or a plate as `shot` records it, if any camera does, with some lines about it.

    It is `asked` for if the job is to know a face or to read a plate. `storey` is a label.
    """

    title: str
    specimen: Specimen
    shot: Shot | None
    lines: Sequence[str]
    asked: bool = True
    storey: str = ""


@dataclass(frozen=True, eq=False)
class CloseUps:
    """At most `MOST` close-ups, side by side."""

    MOST: ClassVar[int] = 3

    pictures: Sequence[CloseUp]

    @property
    def title(self) -> str:
        return " ".join(f"{each.title}: {', '.join(each.lines)}." for each in self.pictures)


Picture = Plan | Plans | CameraPicture | SiteOverview | CloseUps | Chart


class Card(NamedTuple):
    """Parts that stay on one page."""

    parts: Sequence["Part"]


Part = Text | Heading | Verdict | Facts | TextTable | Picture | Card


class Section(NamedTuple):
    title: str
    parts: Sequence[Part]


class Cover(NamedTuple):
    """What a cover has besides the report's title. `logo` is a PNG file, or empty."""

    logo: bytes
    facts: Sequence[Fact]
    overview: SiteOverview | None


class Report(NamedTuple):
    """A whole report. `running_title` is each page's footer.

    `front` is one page. It comes after the cover if there is one, and else below the title.
    """

    title: str
    subtitle: str
    front: Sequence[Part]
    sections: Sequence[Section]
    running_title: str
    cover: Cover | None = None


def text_table(table: Table, highlighted_rows: frozenset[int] = frozenset()) -> TextTable:
    """Write a table's cells as text."""
    columns = table.columns
    rows = [
        [column.text(cell) for column, cell in zip(columns, cells, strict=False)]
        for _, cells in table.rows
    ]
    return TextTable(
        [column.title for column in columns],
        [bool(column.show) for column in columns],
        rows,
        highlighted_rows,
    )


def titled_table(table: Table) -> list[Part]:
    """A table under its heading, or nothing if it has no rows."""
    return [Heading(table.title), text_table(table)] if table.rows else []


def format_point(point: complex, units: Units) -> str:
    return f"{format_coordinate(point.real, units)}, {format_coordinate(point.imag, units)}"


def format_coordinate(metres: float, units: Units) -> str:
    """Write a coordinate in the unit that is shown, which its column's heading names."""
    return f"{units.shown(metres, LENGTH):z.2f}".replace("-", "−")
