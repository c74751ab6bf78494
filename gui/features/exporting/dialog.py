"""Choosing what to export."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt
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

from viewfield.gui.export.formats import (
    DRAWING,
    FORMATS,
    NO_ORIGIN,
    PAGE,
    SCENE_FILE,
    TOUR,
    ExportFormat,
)
from viewfield.gui.export.framing import natural_height
from viewfield.gui.export.request import (
    LONGEST_SIDE,
    NO_TOUR,
    NOTHING_MOVES,
    PAPERS,
    SHORTEST_SIDE,
    ExportRequest,
    Paper,
)
from viewfield.gui.widgets import plain_label, push_button, sentence
from viewfield.model import SceneError
from viewfield.model.coverage.jobs import has_jobs
from viewfield.model.exporting.listings import LISTINGS
from viewfield.model.scene.motion import last_arrival
from viewfield.model.sheets.paper import DEFAULT_PAPER, SHEET_PAPERS
from viewfield.model.sheets.scales import describe_scale, standard_scales
from viewfield.model.sheets.sheet_set import evaluate_for_sheets, lay_out_sheets
from viewfield.model.units import Units
from viewfield.model.wording import counted, seconds

_KINDS = {".pdf": FORMATS[".pdf"], "drawing": DRAWING, "page": PAGE} | FORMATS
_KINDS |= {"tour": TOUR, ".json": SCENE_FILE}
_TABLE_TITLES = {
    "schedule": "Camera schedule",
    "segments": "Every segment, with its cameras (ν)",
    "blocks": "Every block, with its level",
}


class ExportDialog(QDialog):
    """Asks what to export. It is kept between exports, and so remembers the last choices.

    `edit_details` opens the project's details for a report or a drawing.
    """

    def __init__(self, parent: QWidget, edit_details: Callable[[ExportFormat], object]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export")
        self._request: ExportRequest | None = None
        self._kind = _combo_box("Export as", {key: kind.title for key, kind in _KINDS.items()})
        self._paper = _combo_box("Paper", {paper: paper for paper in PAPERS})
        self._sheet = _combo_box("Sheet size", {paper: paper for paper in SHEET_PAPERS})
        self._sheet.setCurrentText(DEFAULT_PAPER)
        self._scale = _combo_box("Scale", {})
        self._table = _combo_box(
            "Table", {n: _TABLE_TITLES.get(n, f"Results: {n}") for n in LISTINGS}
        )
        self._extent = _combo_box("Shows", {"scene": "The whole scene", "view": "The present view"})
        self._width, self._height = _pixel_box("Width"), _pixel_box("Height")
        self._size = QHBoxLayout()
        for widget, stretch in ((self._width, 1), (plain_label("×"), 0), (self._height, 1)):
            self._size.addWidget(widget, stretch)
        self._about = plain_label(role="muted", wrap=True)
        self._about.setAlignment(Qt.AlignmentFlag.AlignTop)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self._export_button = buttons.addButton("Export…", QDialogButtonBox.ButtonRole.AcceptRole)
        self._export_button.setObjectName("primary")
        self._export_button.setDefault(True)
        self._form = form = QFormLayout()
        form.setSpacing(8)
        for box in (self._kind, self._paper, self._sheet, self._scale, self._table, self._extent):
            form.addRow(box.accessibleName(), box)
        form.addRow("Pixels", self._size)
        self._details = push_button("", lambda: edit_details(self.kind))
        form.addRow("", self._details)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(16, 16, 16, 14)
        layout.setSpacing(10)
        layout.addLayout(form)
        layout.addWidget(self._about, 1)
        layout.addWidget(buttons)
        self.setMinimumSize(420, 240)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._kind.currentIndexChanged.connect(self._on_kind_changed)
        self._sheet.currentIndexChanged.connect(self._refresh)
        self._scale.currentIndexChanged.connect(self._refresh)
        self._extent.currentIndexChanged.connect(self._fit_height)
        self._width.valueChanged.connect(self._fit_height)

    @property
    def kind(self) -> ExportFormat:
        return _KINDS[self._kind.currentData()]

    @property
    def paper(self) -> Paper:
        return self._paper.currentData()

    def ask(self, request: ExportRequest, kind: ExportFormat | None = None) -> ExportRequest | None:
        """Return the request with the options that the user chose, or None if they cancel.

        The dialog opens on `kind`, or else on the last choice.
        """
        self._request = request
        self._list_scales(request.scene.units)
        if kind:
            self._kind.setCurrentText(kind.title)
        self._refresh()
        self._kind.setFocus()
        accepted, self._request = self.exec(), None
        if not accepted:
            return None
        return replace(
            request,
            view=request.view if self._extent.currentData() == "view" else None,
            width=self._width.value(),
            height=self._height.value(),
            paper=self.paper,
            table=self._table.currentData(),
            sheet_paper=self._sheet.currentData(),
            scale=self._scale.currentData(),
        )

    def _list_scales(self, units: Units) -> None:
        chosen = self._scale.currentText()
        with QSignalBlocker(self._scale):
            self._scale.clear()
            self._scale.addItem("The largest that fits", None)
            for ratio in standard_scales(units):
                self._scale.addItem(describe_scale(ratio, units), ratio)
            self._scale.setCurrentText(chosen)

    def _describe_drawing(self, request: ExportRequest) -> tuple[str, bool]:
        """What the drawing will be, or why it cannot be made; and whether it can."""
        paper, scale = self._sheet.currentData(), self._scale.currentData()
        try:
            result = evaluate_for_sheets(request.scene, request.result)
            drawing = lay_out_sheets(result, paper, scale)
        except SceneError as error:
            return sentence(str(error)), False
        sheets = counted(len(drawing.sheets), "sheet")
        more = " Any problems are listed after that." * has_jobs(request.scene)
        return f"{DRAWING.about} It takes {sheets}, {drawing.scale_words}.{more}", True

    def _on_kind_changed(self) -> None:
        self._width.setValue(self.kind.width)
        self._refresh()

    def _refresh(self) -> None:
        assert self._request
        kind, scene, time = self.kind, self._request.scene, self._request.time
        boxes = {"paper": self._paper, "sheet": self._sheet, "scale": self._scale}
        for option, box in (boxes | {"table": self._table, "size": self._extent}).items():
            self._form.setRowVisible(box, option in kind.options)
        self._form.setRowVisible(self._size, "size" in kind.options)
        self._details.setText("Title block…" if kind is DRAWING else "Cover and sections…")
        self._form.setRowVisible(self._details, kind is DRAWING or "sections" in kind.options)
        nothing_moves = kind is FORMATS[".gif"] and not (last_arrival(scene) or scene.has_flows)
        sentences = [sentence(NOTHING_MOVES) if nothing_moves else kind.about]
        possible = not nothing_moves
        if kind is DRAWING:
            sentences[0], possible = self._describe_drawing(self._request)
        if kind is TOUR:
            # Each saved view has its own frame, and may be in 3D.
            self._form.setRowVisible(self._extent, False)
            possible = bool(scene.views)
            sentences = [kind.about if possible else sentence(NO_TOUR)]
        elif self._request.orbit and "overview" in kind.options:
            sentences = ["The 3D overview as it is turned now, with its legend."]
        elif self._request.orbit and "size" in kind.options:
            sentences.append("Only a PNG shows the 3D overview.")
        if kind.suffix == ".geojson" and not scene.reference.origin:
            sentences.append(NO_ORIGIN)
        if scene.has_storeys and "storey" in kind.options:
            name = self._request.pictured.scene.storeys[0].label
            layered = f"Each storey has its own layers, and those of {name} are switched on."
            sentences.append(layered if kind.suffix == ".dxf" else f"It shows {name}.")
        if time and "time" in kind.options:
            sentences.append(f"At {seconds(time)}.")
        fitted = kind.fitted(self._request)
        if fitted.stand_in or (fitted.caption and kind is not SCENE_FILE):
            sentences.append(f"It will be marked “{fitted.caption}”.")
        self._about.setText(" ".join(sentences))
        self._export_button.setEnabled(possible)
        self._fit_height()

    def _fit_height(self) -> None:
        assert self._request
        view = self._request.view if self._extent.currentData() == "view" else None
        width = self._width.value()
        natural = natural_height(self._request.pictured, view, width)
        self._height.setValue(width * 9 // 16 if self.kind is TOUR else natural)


def _combo_box(name: str, titles: dict[str, str]) -> QComboBox:
    box = QComboBox()
    box.setAccessibleName(name)
    for key, title in titles.items():
        box.addItem(title, key)
    return box


def _pixel_box(name: str) -> QSpinBox:
    box = QSpinBox(minimum=SHORTEST_SIDE, maximum=LONGEST_SIDE)
    box.setAccessibleName(name)
    box.setButtonSymbols(QSpinBox.ButtonSymbols.NoButtons)
    box.setCorrectionMode(QSpinBox.CorrectionMode.CorrectToNearestValue)
    return box
