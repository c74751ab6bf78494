"""The space under the canvas, which is there only while something is using it."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedWidget, QTabWidget, QWidget

from viewfield.gui.widgets import icon_button

# A page's tabs by their titles.
Tabs = dict[str, QWidget]


class Page(NamedTuple):
    """`build` is called when the page is first opened, so it can import its modules late."""

    id: str
    title: str
    build: Callable[[], Tabs]


class Drawer(QStackedWidget):
    """Shows one page at a time. `pages` holds those that have been built, by id."""

    page_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.declared: dict[str, Page] = {}
        self.pages: dict[str, QTabWidget] = {}
        self.showing: str | None = None
        self.hide()

    def add(self, page: Page) -> None:
        self.declared[page.id] = page

    def open(self, page_id: str | None, tab: int | None = None) -> None:
        """Show a page, at the given tab or else its last one. None closes the drawer."""
        self.showing = page_id
        if page_id is not None:
            if page_id not in self.pages:
                self.pages[page_id] = self._build(self.declared[page_id])
            self.setCurrentWidget(self.pages[page_id])
        self.setVisible(page_id is not None)
        self.page_changed.emit()
        if page_id is not None and tab is not None:
            self.pages[page_id].setCurrentIndex(tab)

    def toggle(self, page_id: str) -> None:
        self.open(None if self.showing == page_id else page_id)

    def _build(self, page: Page) -> QTabWidget:
        tabs = QTabWidget()
        tabs.setAccessibleName(page.title)
        close = icon_button("close", f"Close {page.title.lower()}", lambda: self.open(None))
        tabs.setCornerWidget(close)
        for title, tab in page.build().items():
            tabs.addTab(tab, title)
        self.addWidget(tabs)
        return tabs
