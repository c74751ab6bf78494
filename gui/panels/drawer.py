"""The space under the canvas, which is there only while something is using it."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QEvent, QSize, Signal
from PySide6.QtWidgets import QHBoxLayout, QStackedWidget, QTabWidget, QWidget

from viewfield.gui.widgets import Interceptor, icon_button

# A page's tabs by their titles.
Tabs = dict[str, QWidget]
# A page first opens at its first tab that does not have this Qt property.
STARTS_EMPTY = "startsEmpty"


class Page(NamedTuple):
    """`build` is called when the page is first opened, so it can import its modules late.

    `tasks` are the titles of its tabs, in order, if the command palette is to offer them.
    """

    id: str
    title: str
    build: Callable[[], Tabs]
    tasks: tuple[str, ...] = ()


class Drawer(QStackedWidget):
    """Shows one page at a time. `pages` holds those that have been built, by id."""

    page_changed = Signal()
    # The drawer asks for the whole window, or gives it back.
    enlarged_changed = Signal(bool)
    # The page's contents may need more room than they did, or less.
    needs_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.declared: dict[str, Page] = {}
        self.pages: dict[str, QTabWidget] = {}
        self.showing: str | None = None
        self.enlarged = False
        Interceptor(self, self._follow_layout)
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
        else:
            self.set_enlarged(False)
        self.setVisible(page_id is not None)
        self.page_changed.emit()
        if page_id is not None and tab is not None:
            self.pages[page_id].setCurrentIndex(tab)

    def toggle(self, page_id: str) -> None:
        self.open(None if self.showing == page_id else page_id)

    def set_enlarged(self, enlarged: bool) -> None:
        if enlarged != self.enlarged:
            self.enlarged = enlarged
            self.enlarged_changed.emit(enlarged)

    def minimumSizeHint(self) -> QSize:
        """What the page on show needs. Qt would make room for every page ever opened."""
        page = self.currentWidget()
        return page.minimumSizeHint() if page else QSize()

    def _follow_layout(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:
            self.needs_changed.emit()
        return False

    def _corner_buttons(self, page: Page) -> QWidget:
        enlarge = icon_button("enlarge", "Fill the window", lambda: self.set_enlarged(True))
        shrink = icon_button("shrink", "Show the plan again", lambda: self.set_enlarged(False))
        close = icon_button("close", f"Close {page.title.lower()}", lambda: self.open(None))
        corner = QWidget()
        layout = QHBoxLayout(corner)
        layout.setContentsMargins(0, 0, 2, 0)
        layout.setSpacing(0)
        for button in (enlarge, shrink, close):
            layout.addWidget(button)
        enlarge.setHidden(self.enlarged)
        shrink.setVisible(self.enlarged)
        self.enlarged_changed.connect(enlarge.setHidden)
        self.enlarged_changed.connect(shrink.setVisible)
        return corner

    def _build(self, page: Page) -> QTabWidget:
        tabs = QTabWidget()
        tabs.setAccessibleName(page.title)
        tabs.setCornerWidget(self._corner_buttons(page))
        built = page.build()
        for title, tab in built.items():
            tabs.addTab(tab, title)
        if filled := [tab for tab in built.values() if not tab.property(STARTS_EMPTY)]:
            tabs.setCurrentWidget(filled[0])
        self.addWidget(tabs)
        return tabs
