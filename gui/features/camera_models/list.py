"""The searchable table of camera models."""

from collections.abc import Iterable
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHeaderView

from viewfield.gui.panels.tables import TableView
from viewfield.model.editing.lenses import is_estimate
from viewfield.model.editing.model_search import SearchTerms, search_terms, search_words
from viewfield.model.editing.models import CameraModel, distance_for
from viewfield.model.tables import Column, Table
from viewfield.model.wording import NOTHING

OWN, GENERIC, CATALOGUE = "Mine", "Generic", "Catalogue"
Listed = tuple[str, CameraModel]


def _angles(angles: tuple[float, float, bool]) -> str:
    """From the widest angle, the narrowest or 0, and whether they are estimates."""
    widest, narrowest = (f"{round(angle, 1):g}" for angle in angles[:2])
    return "≈ " * angles[2] + (f"{narrowest}–{widest}°" if angles[1] else f"{widest}°")


_COLUMNS = (
    Column("Model"),
    Column("From"),
    Column("Type"),
    Column("Angle", _angles),
    Column("Resolution", lambda size: f"{size[0]} × {size[1]}"),
    Column("Recognises at", lambda metres: f"{metres:,.1f} m"),
    Column("Price", lambda price: NOTHING if price is None else f"{price:,.2f}"),
)
_WIDTHS = (92, 92, 104, 112, 124, 88)


def _row(source: str, model: CameraModel) -> tuple[Listed, SearchTerms, tuple[Any, ...]]:
    """The model, the words that find it, and its cells."""
    estimated = is_estimate(model.angle, model.focal_length, model.sensor_width)
    angles = (model.angle, model.narrowest or 0, estimated)
    distance = distance_for(model, "recognise")
    cells = (model.name, source, model.kind, angles, model.resolution, distance, model.price)
    return (source, model), search_terms(model, f"{source} {_angles(angles)}"), cells


Rows = list[tuple[Listed, SearchTerms, tuple[Any, ...]]]


def rows_of(source: str, models: Iterable[CameraModel]) -> Rows:
    return [_row(source, model) for model in models]


class ModelList(TableView):
    """The current model stays current through searching and sorting, while it is shown."""

    current_changed = Signal()

    def __init__(self) -> None:
        super().__init__("Models")
        self.rows: Rows = []
        self.current: Listed | None = None
        self._words: list[str] = []
        self.setShowGrid(False)
        self.show_table(Table("Models", _COLUMNS, []))
        self.horizontalHeader().setMaximumSectionSize(-1)
        self.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for column, width in enumerate(_WIDTHS, 1):
            self.setColumnWidth(column, width)
        self.selectionModel().currentRowChanged.connect(lambda index: self._take(index.row()))

    def show_rows(self, rows: Rows, wanted: str | None = None) -> None:
        """`wanted` is the name of a model to make current."""
        self.rows = rows
        self.current = next((row[0] for row in rows if row[0][1].name == wanted), self.current)
        self._refill()

    def search(self, text: str) -> None:
        self._words = search_words(text)
        self._refill()

    def _refill(self) -> None:
        found = [
            (str(number), cells)
            for number, (_, terms, cells) in enumerate(self.rows)
            if terms.match(self._words)
        ]
        self.show_table(Table("Models", _COLUMNS, found))

    def show_table(self, table: Table, refit: bool = False) -> None:
        super().show_table(table, refit=False)
        shown = (self.rows[int(id_)][0] for id_, _ in self.table.rows)
        row = next((n for n, listed in enumerate(shown) if listed == self.current), 0)
        self.setCurrentIndex(self.model().index(row, 0))
        self.scrollTo(self.currentIndex())
        self._take(row if self.table.rows else -1)

    def _take(self, row: int) -> None:
        self.current = self.rows[int(self.table.rows[row][0])][0] if row >= 0 else None
        self.current_changed.emit()
