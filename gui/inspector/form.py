"""Rows of fields as widgets."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QLabel, QToolButton, QWidget

from viewfield.gui.icons import icon
from viewfield.gui.inspector.editors import MIXED, Show, editor_for
from viewfield.gui.inspector.fields import Button, Checkbox, Field, Number, Row, Text
from viewfield.gui.widgets import plain_label, plain_tip, sentence
from viewfield.model import SceneError
from viewfield.model.scene.items import FieldPath
from viewfield.model.units import Units

_LABEL_WIDTH = 84
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignAbsolute


class Form(QWidget):
    """Lays rows out as widgets.

    An edit calls `apply` with the field's name, the field and the new value. If that raises
    SceneError, the cause is shown under the row. `unfolded` holds the folded headings that the user
    has opened, and is kept up to date.
    """

    def __init__(
        self,
        rows: Sequence[Row],
        units: Units,
        apply: Callable[[str, Field, Any], None],
        unfolded: set[str],
    ) -> None:
        super().__init__()
        self.rows, self.units = rows, units
        self._apply, self._unfolded = apply, unfolded
        # The widgets under the last heading.
        self._section: list[QWidget] = []
        self._retired = False
        self._displays: list[tuple[Field, Show]] = []
        self._editors: dict[FieldPath, QWidget] = {}
        self._values: dict[int, Any] = {}
        self._fault = plain_label(role="fault", wrap=True)
        self._fault.setParent(self)
        self._fault.hide()
        self._grid = grid = QGridLayout(self)
        grid.setContentsMargins(12, 0, 10, 10)
        grid.setHorizontalSpacing(6)
        grid.setVerticalSpacing(5)
        grid.setColumnMinimumWidth(0, _LABEL_WIDTH)
        grid.setColumnStretch(1, 1)
        # Odd lines are left free for a fault to appear under the row that it is about.
        for number, row in enumerate(rows):
            self._add(row, 2 * number)
        for fold in self.findChildren(QToolButton, "fold"):
            fold.toggled.emit(fold.isChecked())
        grid.setRowStretch(2 * len(rows), 1)

    def show_values(self, subjects: Sequence[Any]) -> None:
        """Show the values of some objects, and "mixed" where they differ."""
        for number, (field, show) in enumerate(self._displays):
            first, *others = (field.get(subject) for subject in subjects)
            value = first if all(other == first for other in others) else MIXED
            if number not in self._values or self._values[number] != value:
                self._values[number] = value
                show(value)

    def focus_on(self, path: FieldPath) -> None:
        if editor := self._editors.get(path):
            editor.setFocus()

    def retire(self) -> None:
        """Ignore further edits, so that losing the focus commits nothing to the next selection."""
        self._retired = True

    def _add(self, row: Row, line: int) -> None:
        if not row.fields:
            self._section = []
            heading = self._fold(row.label) if row.folded else plain_label(row.label, "heading")
            self._grid.addWidget(heading, line, 0, 1, 2, _LEFT)
            return
        cells = QHBoxLayout()
        cells.setSpacing(4)
        for field in row.fields:
            name = _name_of(row, field)
            editor, show = editor_for(field, self.units, partial(self._commit, name, field, line))
            self._editors.setdefault(field.path, editor)
            editor.setAccessibleName(name)
            editor.setToolTip(plain_tip(row.tip) or editor.toolTip())
            cells.addWidget(editor, _stretch_of(row, field))
            self._section.append(editor)
            if show:
                self._displays.append((field, show))
        if row.label:
            label: QLabel = plain_label(row.label, "muted")
            label.setToolTip(plain_tip(row.tip))
            self._section.append(label)
            self._grid.addWidget(label, line, 0, Qt.AlignmentFlag.AlignVCenter)
            self._grid.addLayout(cells, line, 1)
        else:
            self._grid.addLayout(cells, line, 0, 1, 2)

    def _fold(self, title: str) -> QToolButton:
        """A heading that shows or hides the rows which follow it."""
        button, section, unfolded = QToolButton(), self._section, self._unfolded

        def show(on: bool) -> None:
            (unfolded.add if on else unfolded.discard)(title)
            for widget in section:
                widget.setVisible(on)

        button.setObjectName("fold")
        button.setText(title)
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        # This puts the icon after the text.
        button.setLayoutDirection(Qt.LayoutDirection.RightToLeft)
        button.setIcon(icon("chevron"))
        button.setIconSize(QSize(12, 12))
        button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        button.setCheckable(True)
        button.setChecked(title in unfolded)
        button.toggled.connect(show)
        return button

    def _commit(self, name: str, field: Field, line: int, compute_value: Callable[[], Any]) -> bool:
        if self._retired:
            return True
        # Whatever happens, every editor is shown its value afresh.
        self._values.clear()
        try:
            self._apply(name, field, compute_value())
        except SceneError as error:
            self._fault.setText(sentence(error.cause))
            self._grid.addWidget(self._fault, line + 1, 0, 1, 2)
            self._fault.show()
            return False
        self._fault.hide()
        return True


def _stretch_of(row: Row, field: Field) -> int:
    """A field's share of its row's width. Text needs more of it than the buttons beside it."""
    if isinstance(field, Button):
        return 0 if field.icon else 1
    others_are_buttons = all(isinstance(each, Button) for each in row.fields if each is not field)
    return 2 if isinstance(field, Text) and others_are_buttons else 1


def _name_of(row: Row, field: Field) -> str:
    if field.name:
        return field.name
    if isinstance(field, Button | Checkbox):
        return field.words
    return f"{row.label} {field.prefix}".strip() if isinstance(field, Number) else row.label
