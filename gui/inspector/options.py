"""A form for the options of a study, declared in the same rows as the inspector."""

from collections.abc import Callable
from typing import Any, TypeVar

from msgspec import Struct
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QLayout, QScrollArea, QWidget

from viewfield.gui.inspector.fields import Button, Field, Row
from viewfield.gui.inspector.form import Form
from viewfield.gui.workspace.document import Document
from viewfield.model import Scene
from viewfield.model.formats.typed import convert, to_plain_data
from viewfield.model.units import METRIC, Units

T = TypeVar("T", bound=Struct)
_WIDTH = 290


class FormArea(QScrollArea):
    """Holds a form, and keeps it for as long as its rows stay the same."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self._form: Form | None = None
        self._unfolded: set[str] = set()
        self.setWidgetResizable(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAccessibleName(name)

    def apply(self, name: str, field: Field, value: Any) -> None:
        raise NotImplementedError

    def beside(self, rest: QLayout, page: QWidget) -> None:
        """Lay a page out with this form on the left."""
        self.setFixedWidth(_WIDTH)
        layout = QHBoxLayout(page)
        layout.setContentsMargins(0, 6, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self)
        layout.addLayout(rest, 1)

    def form_for(self, rows: list[Row], units: Units, keep_scroll: bool = True) -> Form:
        """Show a form with these rows, reusing the present one if nothing differs."""
        if self._form and (self._form.rows, self._form.units) == (rows, units):
            return self._form
        scroll_position = self.verticalScrollBar().value() if keep_scroll else 0
        if self._form:
            # One of its editors may be in the middle of the edit that led here.
            self._form.retire()
            # Qt would pass the focus to the next button in the window, which Space would press.
            if self._form.isAncestorOf(self.window().focusWidget() or self):
                self.setFocus()
            self.takeWidget()
            self._form.setParent(self)
            self._form.deleteLater()
        self._form = Form(rows, units, self.apply, self._unfolded)
        self.setWidget(self._form)
        self.verticalScrollBar().setValue(scroll_position)
        return self._form


class OptionsForm(FormArea):
    """Edits `value`, a frozen msgspec struct whose annotations say what is allowed."""

    changed = Signal()

    def __init__(self, name: str, value: Any, rows: Callable[[Any], list[Row]]) -> None:
        super().__init__(name)
        self._rows, self._units = rows, METRIC
        self.show_value(value)

    def follow_units(self, document: Document) -> None:
        """Show quantities in the units of the open scene, from now on."""

        def refresh() -> None:
            if document.committed.units != self._units:
                self._units = document.committed.units
                self.show_value(self.value)

        document.settled.connect(refresh)
        refresh()

    def value_as(self, kind: type[T]) -> T:
        """The value as a class that it extends, without the keys that only the form needs."""
        return kind(**{key: getattr(self.value, key) for key in kind.__struct_fields__})

    def show_value(self, value: Any) -> None:
        self.value = value
        self.form_for(self._rows(value), self._units).show_values([value])

    def apply(self, name: str, field: Field, value: Any) -> None:
        edited = field.set(self.value, value)
        self.show_value(convert(to_plain_data(edited), type(edited)))
        self.changed.emit()


class SceneForm(FormArea):
    """Edits the open scene, one undo step for each change."""

    def __init__(self, name: str, document: Document, rows: Callable[[Scene], list[Row]]) -> None:
        super().__init__(name)
        self._document, self._rows = document, rows
        document.settled.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        scene = self._document.committed
        self.form_for(self._rows(scene), scene.units).show_values([scene])

    def apply(self, name: str, field: Field, value: Any) -> None:
        label = name if isinstance(field, Button) else f"Change {name.lower()}"
        self._document.edit(label, field.set(self._document.committed, value))
