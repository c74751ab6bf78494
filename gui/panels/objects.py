"""The object list, with rename, hide and lock."""

from collections import defaultdict
from typing import NamedTuple

from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from viewfield.gui.icons import icon
from viewfield.gui.kinds import EDITOR_KINDS
from viewfield.gui.workspace.document import Document
from viewfield.model import replace
from viewfield.model.scene import SceneItem

_IDS_ROLE = Qt.ItemDataRole.UserRole.value
_ROW_FLAGS = QTreeWidgetItem().flags() | Qt.ItemFlag.ItemIsEditable
_MAX_ROWS_TO_SWAP = 200
_FLAG_COLUMNS = {1: "hidden", 2: "locked"}


class _Entry(NamedTuple):
    """What the row of one object shows."""

    id: str
    label: str
    group: str
    icon: str
    hidden: bool
    locked: bool
    # The number of a camera's colour.
    camera: int | None


def _entry(item: SceneItem, camera: int | None) -> _Entry:
    icon_name = EDITOR_KINDS[item.kind].icon(item)
    return _Entry(item.id, item.label, item.group, icon_name, item.hidden, item.locked, camera)


class ObjectList(QTreeWidget):
    """Lists the current storey's objects. Those of a group fold into a row that acts on them all."""

    # The id of the object whose row is under the pointer, or "".
    hovered = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._entries: list[_Entry] = []
        self._rows: dict[str, QTreeWidgetItem] = {}
        self._groups: dict[str, QTreeWidgetItem] = {}
        self._syncing = self._renaming = False
        self.setAccessibleName("Objects")
        self.setMouseTracking(True)
        self.setColumnCount(3)
        self.setHeaderHidden(True)
        self.setUniformRowHeights(True)
        self.setIndentation(14)
        self.setIconSize(QSize(16, 16))
        self.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.setExpandsOnDoubleClick(False)
        header = self.header()
        header.setStretchLastSection(False)
        header.setMinimumSectionSize(24)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for column in _FLAG_COLUMNS:
            header.resizeSection(column, 24)
        self.itemSelectionChanged.connect(self._select_in_document)
        self.itemChanged.connect(self._rename)
        document.settled.connect(self._refresh)
        document.storey_changed.connect(self._refresh)
        document.opened.connect(self.scrollToTop)
        document.selection_changed.connect(self._select_rows)

    def rename_current(self) -> None:
        if rows := self.selectedItems():
            self.setFocus()
            self.editItem(rows[0], 0)

    def _items(self, row: QTreeWidgetItem) -> list[SceneItem]:
        items = self._document.committed.items
        return [items[id_] for id_ in row.data(0, _IDS_ROLE) if id_ in items]

    def _refresh(self) -> None:
        if self._renaming:
            return
        scene, colours = self._document.committed, self._document.camera_colours
        numbers = {camera.id: colours.of(camera.id, scene) for camera in scene.cameras}
        entries = [_entry(item, numbers.get(item.id)) for item in self._document.storey_items]
        before, self._entries = self._entries, entries
        if entries == before:
            return
        changed = set(before) ^ set(entries)
        kept_before = [entry for entry in before if entry not in changed]
        kept = [entry for entry in entries if entry not in changed]
        few_ungrouped = len(changed) <= _MAX_ROWS_TO_SWAP and not any(
            entry.group for entry in changed
        )
        self._syncing, scroll_position = True, self.verticalScrollBar().value()
        if kept and kept == kept_before and few_ungrouped:
            self._swap_rows(changed)
        else:
            self._rebuild()
        self._syncing = False
        self._select_rows()
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scroll_position)

    def _top_level_rows(self) -> dict[tuple[str, str], list[_Entry]]:
        """Return the objects of each top-level row, keyed by (group, "") or else ("", id)."""
        members: dict[tuple[str, str], list[_Entry]] = defaultdict(list)
        for entry in self._entries:
            members[entry.group, "" if entry.group else entry.id].append(entry)
        return members

    def _swap_rows(self, changed: set[_Entry]) -> None:
        """Replace the rows of some ungrouped objects. `changed` holds their old and new entries."""
        for id_ in {entry.id for entry in changed} & self._rows.keys():
            self.takeTopLevelItem(self.indexOfTopLevelItem(self._rows.pop(id_)))
        for number, (entry, *_) in enumerate(self._top_level_rows().values()):
            if entry in changed:
                self._rows[entry.id] = _row([entry], entry.label, entry.icon)
                self.insertTopLevelItem(number, self._rows[entry.id])

    def _rebuild(self) -> None:
        expanded = {group for group, row in self._groups.items() if row.isExpanded()}
        self.clear()
        self._rows = {entry.id: _row([entry], entry.label, entry.icon) for entry in self._entries}
        self._groups = {}
        for (group, id_), members in self._top_level_rows().items():
            row = _row(members, group, "group") if group else self._rows[id_]
            self.addTopLevelItem(row)
            if group:
                self._groups[group] = row
                row.addChildren([self._rows[member.id] for member in members])
                row.setExpanded(group in expanded)

    def _select_rows(self) -> None:
        if self._syncing:
            return
        ids = set(self._document.selection)
        chosen = [row for row in self._groups.values() if ids.issuperset(row.data(0, _IDS_ROLE))]
        ids.difference_update(*(row.data(0, _IDS_ROLE) for row in chosen))
        chosen += [row for id_, row in self._rows.items() if id_ in ids]
        selection = QItemSelection()
        for index in map(self.indexFromItem, chosen):
            selection.select(index, index.siblingAtColumn(2))
        self._syncing = True
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        if len(chosen) == 1:
            self.setCurrentItem(chosen[0], 0, QItemSelectionModel.SelectionFlag.NoUpdate)
            self.scrollToItem(chosen[0])
        self._syncing = False

    def _select_in_document(self) -> None:
        if not self._syncing:
            self._syncing = True
            self._document.select(
                id_ for row in self.selectedItems() for id_ in row.data(0, _IDS_ROLE)
            )
            self._syncing = False

    def _rename(self, row: QTreeWidgetItem) -> None:
        key, text = "group" if row.childCount() else "name", row.text(0).strip()
        items = [replace(item, **{key: text}) for item in self._items(row)]
        # The edit is made at once, for a command such as Save may be what ended the typing.
        # The rows must wait until Qt has let go of this one.
        self._renaming = True
        try:
            self._document.put("Rename", items)
        finally:
            self._renaming = False
        QTimer.singleShot(0, self, self._show_renamed)

    def _show_renamed(self) -> None:
        entries = self._entries
        self._refresh()
        if self._entries == entries:
            # Nothing changed, so the typed name must give way to the old one.
            self._entries = []
            self._refresh()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        position = event.position().toPoint()
        row, key = self.itemAt(position), _FLAG_COLUMNS.get(self.columnAt(position.x()))
        if row is None or key is None or event.button() != Qt.MouseButton.LeftButton:
            super().mousePressEvent(event)
            return
        items = self._items(row)
        on = not all(getattr(item, key) for item in items)
        label = {"hidden": ("Show", "Hide"), "locked": ("Unlock", "Lock")}[key][on]
        self._document.put(label, [replace(item, **{key: on}) for item in items])

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        row = self.itemAt(event.position().toPoint())
        self.hovered.emit(row.data(0, _IDS_ROLE)[0] if row and not row.childCount() else "")
        super().mouseMoveEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        self.hovered.emit("")
        super().leaveEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.columnAt(event.position().toPoint().x()) in _FLAG_COLUMNS:
            self.mousePressEvent(event)
        else:
            super().mouseDoubleClickEvent(event)


def _row(members: list[_Entry], text: str, icon_name: str) -> QTreeWidgetItem:
    hidden, locked = (
        all(member.hidden for member in members),
        all(member.locked for member in members),
    )
    row = QTreeWidgetItem([text])
    row.setData(0, _IDS_ROLE, [member.id for member in members])
    row.setFlags(_ROW_FLAGS)
    camera = None if icon_name == "group" else members[0].camera
    row.setIcon(0, icon(icon_name, hidden, camera))
    row.setIcon(1, icon("hidden") if hidden else icon("shown", faint=True))
    row.setIcon(2, icon("locked") if locked else icon("unlocked", faint=True))
    row.setToolTip(1, "Show or hide. A hidden object still counts.")
    row.setToolTip(2, "Lock or unlock")
    return row
