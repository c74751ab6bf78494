"""The searchable table of camera models."""

from collections.abc import Iterable
from enum import Enum, auto
from typing import Any, NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHeaderView

from viewfield.gui.panels.tables import TableView
from viewfield.model.equipment.camera_models import CameraModel, distance_for
from viewfield.model.equipment.lenses import is_estimate
from viewfield.model.equipment.model_search import SearchTerms, search_terms, search_words
from viewfield.model.tables import Column, Table
from viewfield.model.units import Units


class Source(Enum):
    OWN = auto()
    GENERIC = auto()
    CATALOGUE = auto()


_SOURCE_LABELS = {Source.OWN: "Mine", Source.GENERIC: "Generic", Source.CATALOGUE: "Catalogue"}
# Of every column but the first, which stretches.
_WIDTHS = (84, 108, 104, 112, 124, 88)


class ListedModel(NamedTuple):
    source: Source
    model: CameraModel


class _Angles(NamedTuple):
    """A lens's angles of view in degrees. `narrowest` is 0 if it does not zoom."""

    widest: float
    narrowest: float
    estimated: bool

    def __str__(self) -> str:
        widest, narrowest = (f"{round(angle, 1):g}" for angle in (self.widest, self.narrowest))
        text = f"{narrowest}–{widest}°" if self.narrowest else f"{widest}°"
        return f"≈ {text}" if self.estimated else text


class _Row(NamedTuple):
    listed: ListedModel
    terms: SearchTerms
    cells: tuple[Any, ...]


Rows = list[_Row]


def _columns(units: Units) -> tuple[Column, ...]:
    return (
        Column("Model"),
        Column("From"),
        Column("Type"),
        Column("Angle", str),
        Column("Resolution", lambda size: f"{size[0]} × {size[1]}"),
        Column("Recognises at", lambda distance: units.length(distance, 1)),
        Column("Price", lambda price: units.money(price, cents=True)),
    )


def _row(source: Source, model: CameraModel) -> _Row:
    estimated = is_estimate(model.angle, model.focal_length, model.sensor_width)
    angles = _Angles(model.widest or model.angle, model.narrowest or 0, estimated)
    label, distance = _SOURCE_LABELS[source], distance_for(model, "recognise")
    cells = (model.name, label, model.kind, angles, model.resolution, distance, model.price)
    return _Row(ListedModel(source, model), search_terms(model, f"{label} {angles}"), cells)


def rows_of(source: Source, models: Iterable[CameraModel]) -> Rows:
    return [_row(source, model) for model in models]


class ModelList(TableView):
    """A table of models, whose current one stays current through searching and sorting."""

    current_changed = Signal()

    def __init__(self, units: Units) -> None:
        super().__init__("Models")
        self._columns = _columns(units)
        self.rows: Rows = []
        self.current: ListedModel | None = None
        self._search_words: list[str] = []
        self.setShowGrid(False)
        self.show_table(Table("Models", self._columns, []))
        self.horizontalHeader().setMaximumSectionSize(-1)
        self.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for column, width in enumerate(_WIDTHS, 1):
            self.setColumnWidth(column, width)
        self.selectionModel().currentRowChanged.connect(
            lambda index: self._set_current(index.row())
        )

    def show_rows(self, rows: Rows, current_name: str | None = None) -> None:
        """Replace the rows, and make the model called `current_name` current if there is one."""
        self.rows = rows
        self.current = next(
            (row.listed for row in rows if row.listed.model.name == current_name), self.current
        )
        self._refill()

    def search(self, text: str) -> None:
        self._search_words = search_words(text)
        self._refill()

    def _refill(self) -> None:
        matches = [
            (str(number), cells)
            for number, (_, terms, cells) in enumerate(self.rows)
            if terms.match(self._search_words)
        ]
        self.show_table(Table("Models", self._columns, matches))

    def show_table(self, table: Table, refit: bool = False) -> None:
        super().show_table(table, refit=False)
        shown = (self.rows[int(id_)].listed for id_, _ in self.table.rows)
        row = next((n for n, listed in enumerate(shown) if listed == self.current), 0)
        self.setCurrentIndex(self.model().index(row, 0))
        self.scrollTo(self.currentIndex())
        self._set_current(row if self.table.rows else -1)

    def _set_current(self, row: int) -> None:
        self.current = self.rows[int(self.table.rows[row][0])].listed if row >= 0 else None
        self.current_changed.emit()
