"""The space under the canvas, which is there only while something is using it."""

from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedWidget, QTabWidget, QWidget

from viewfield.gui.widgets import icon_button

# A page's tabs by their titles.
Tabs = dict[str, QWidget]


class Drawer(QStackedWidget):
    """Shows one page at a time. A page is built when it is first opened."""

    page_changed = Signal()

    def __init__(self, builders: dict[str, Callable[[], Tabs]]) -> None:
        super().__init__()
        self._builders = builders
        self.pages: dict[str, QTabWidget] = {}
        self.showing: str | None = None
        self.hide()

    def open(self, name: str | None) -> None:
        self.showing = name
        if name is not None:
            if name not in self.pages:
                self.pages[name] = self._build(name)
            self.setCurrentWidget(self.pages[name])
        self.setVisible(name is not None)
        self.page_changed.emit()

    def toggle(self, name: str) -> None:
        self.open(None if self.showing == name else name)

    def _build(self, name: str) -> QTabWidget:
        page = QTabWidget()
        page.setAccessibleName(name)
        page.setCornerWidget(icon_button("close", f"Close {name.lower()}", lambda: self.open(None)))
        for title, tab in self._builders[name]().items():
            page.addTab(tab, title)
        self.addWidget(page)
        return page
