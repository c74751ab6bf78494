"""The row of the preview that gives a vector page its scale."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLineEdit, QWidget

from viewfield.gui.widgets import flag_fault, plain_label
from viewfield.model import SceneError
from viewfield.model.importing.cad.layers import SourcePage
from viewfield.model.importing.vector_page import parse_scale, unit_from_length
from viewfield.model.units import LENGTH, Units

_TWO_POINTS, _PRINTED, _WIDTH = range(3)


class PageScale(QWidget):
    """Asks for two points and their distance, a printed scale, or the page's true width."""

    edited = Signal()

    def __init__(self, source_page: SourcePage, units: Units) -> None:
        super().__init__()
        self._sheet, self._units = source_page, units
        self._points: list[complex] = []
        self._method, self._editor = QComboBox(), QLineEdit(source_page.scale)
        self._method.setAccessibleName("Scale from")
        self._method.addItems(["Two points", "Printed scale", "Width of the page"])
        self._method.setCurrentIndex(_PRINTED if source_page.scale else _TWO_POINTS)
        self._editor.setAccessibleName("Scale")
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(plain_label("Scale from"))
        layout.addWidget(self._method)
        layout.addWidget(self._editor, 1)
        self._method.currentIndexChanged.connect(self._start_again)
        self._editor.textChanged.connect(lambda: self.edited.emit())
        self._show_example()

    @property
    def points(self) -> list[complex]:
        """The points that were clicked, if the scale comes from them."""
        return self._points if self._method.currentIndex() == _TWO_POINTS else []

    def add_point(self, point: complex) -> None:
        """Take a click on the page. A third starts a new pair."""
        # A stray click must not wipe out a scale that was given in another way.
        if self._method.currentIndex() != _TWO_POINTS and self._editor.text():
            return
        self._method.setCurrentIndex(_TWO_POINTS)
        is_second = len(self._points) == 1 and point != self._points[0]
        self._points = [*self._points, point] if is_second else [point]
        self._start_again()

    def show_unit(self, unit: float) -> None:
        """Start from a scale that is known, in metres on the ground to a point on the page."""
        self._method.setCurrentIndex(_WIDTH)
        self._editor.setText(self._units.length(unit * self._sheet.size.real, 4, trim=True))

    def unit(self) -> tuple[float | None, str]:
        """Metres on the ground to a point on the page, or None and what is still needed."""
        method, text = self._method.currentIndex(), self._editor.text().strip()
        flag_fault(self._editor, False)
        if method == _TWO_POINTS and len(self._points) < 2:
            return None, "Click two points of the plan whose distance you know."
        if not text:
            wanted = (
                "distance between the points",
                "page's scale",
                "width of the page on the ground",
            )
            return None, f"Type the {wanted[method]}."
        try:
            if method == _PRINTED:
                return parse_scale(text), ""
            ends = self._points if method == _TWO_POINTS else [0, self._sheet.size.real]
            return unit_from_length(ends[0], ends[1], self._units.parse(text, LENGTH)), ""
        except SceneError as error:
            flag_fault(self._editor, True)
            return None, f"{str(error)[:1].upper()}{str(error)[1:]}."

    def _start_again(self) -> None:
        self._editor.setText(self._sheet.scale if self._method.currentIndex() == _PRINTED else "")
        self._show_example()
        self._editor.setFocus()
        self.edited.emit()

    def _show_example(self) -> None:
        length = "12.5, or 41 ft" if self._units.lengths == "m" else "41' 6\", or 12.5 m"
        is_printed = self._method.currentIndex() == _PRINTED
        self._editor.setPlaceholderText('1:100, or 1/4" = 1\'-0"' if is_printed else length)
