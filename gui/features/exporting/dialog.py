"""Choosing what to export."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from viewfield.gui.export.framing import natural_height
from viewfield.gui.export.kinds import KINDS, NO_ORIGIN, NOTHING_MOVES, Kind
from viewfield.gui.export.request import LONGEST_SIDE, PAPERS, SHORTEST_SIDE, Paper, Request
from viewfield.gui.widgets import plain_label, sentence
from viewfield.model.exporting.listings import LISTINGS
from viewfield.model.scene.motion import last_arrival
from viewfield.model.wording import seconds

_TABLE_TITLES = {
    "schedule": "Camera schedule",
    "segments": "Every segment, with its cameras (ν)",
    "blocks": "Every block, with its level",
}


class ExportDialog(QDialog):
    """It is kept between exports, and so remembers the last choices."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export")
        self._shown: Request | None = None
        self._kind = _choice("Export as", {suffix: kind.title for suffix, kind in KINDS.items()})
        self._paper = _choice("Paper", {paper: paper for paper in PAPERS})
        self._table = _choice("Table", {n: _TABLE_TITLES.get(n, f"Results: {n}") for n in LISTINGS})
        self._part = _choice("Shows", {"scene": "The whole scene", "view": "The present view"})
        self._width, self._height = _pixels("Width"), _pixels("Height")
        self._size = QHBoxLayout()
        for widget, stretch in ((self._width, 1), (plain_label("×"), 0), (self._height, 1)):
            self._size.addWidget(widget, stretch)
        self._about = plain_label(role="muted", wrap=True)
        self._about.setAlignment(Qt.AlignmentFlag.AlignTop)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self._go = buttons.addButton("Export…", QDialogButtonBox.ButtonRole.AcceptRole)
        self._go.setObjectName("primary")
        self._go.setDefault(True)
        self._form = form = QFormLayout()
        form.setSpacing(8)
        for box in (self._kind, self._paper, self._table, self._part):
            form.addRow(box.accessibleName(), box)
        form.addRow("Pixels", self._size)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(16, 16, 16, 14)
        layout.setSpacing(10)
        layout.addLayout(form)
        layout.addWidget(self._about, 1)
        layout.addWidget(buttons)
        self.setMinimumSize(420, 240)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._kind.currentIndexChanged.connect(self._take_kind)
        self._part.currentIndexChanged.connect(self._fit_height)
        self._width.valueChanged.connect(self._fit_height)

    @property
    def kind(self) -> Kind:
        return KINDS[self._kind.currentData()]

    @property
    def paper(self) -> Paper:
        return self._paper.currentData()

    def ask(self, shown: Request) -> Request | None:
        """What is on show, with the options chosen; None if the dialog is cancelled."""
        self._shown = shown
        self._refresh()
        self._kind.setFocus()
        accepted, self._shown = self.exec(), None
        if not accepted:
            return None
        return replace(
            shown,
            view=shown.view if self._part.currentData() == "view" else None,
            width=self._width.value(),
            height=self._height.value(),
            paper=self.paper,
            table=self._table.currentData(),
        )

    def _take_kind(self) -> None:
        self._width.setValue(self.kind.width)
        self._refresh()

    def _refresh(self) -> None:
        assert self._shown
        kind, scene, time = self.kind, self._shown.scene, self._shown.time
        for option, box in (("paper", self._paper), ("table", self._table), ("size", self._part)):
            self._form.setRowVisible(box, option in kind.options)
        self._form.setRowVisible(self._size, "size" in kind.options)
        still = kind.suffix == ".gif" and not (last_arrival(scene) or scene.has_flows)
        words = [sentence(NOTHING_MOVES) if still else kind.about]
        if kind.suffix == ".geojson" and not scene.reference.origin:
            words.append(NO_ORIGIN)
        if time and "time" in kind.options:
            words.append(f"At {seconds(time)}.")
        if caption := kind.fitted(self._shown).caption:
            words.append(f"It will be marked “{caption}”.")
        self._about.setText(" ".join(words))
        self._go.setEnabled(not still)
        self._fit_height()

    def _fit_height(self) -> None:
        assert self._shown
        view = self._shown.view if self._part.currentData() == "view" else None
        self._height.setValue(natural_height(self._shown.result, view, self._width.value()))


def _choice(name: str, titles: dict[str, str]) -> QComboBox:
    box = QComboBox()
    box.setAccessibleName(name)
    for key, title in titles.items():
        box.addItem(title, key)
    return box


def _pixels(name: str) -> QSpinBox:
    box = QSpinBox(minimum=SHORTEST_SIDE, maximum=LONGEST_SIDE)
    box.setAccessibleName(name)
    box.setButtonSymbols(QSpinBox.ButtonSymbols.NoButtons)
    box.setCorrectionMode(QSpinBox.CorrectionMode.CorrectToNearestValue)
    return box
