"""The tool strip, and the bar that offers the current tool's variants."""

from functools import partial
from weakref import WeakKeyDictionary

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QToolBar

from viewfield.gui.canvas.widget import Canvas
from viewfield.gui.icons import icon
from viewfield.gui.kinds import FAMILIES
from viewfield.gui.panels.floating import ButtonBar
from viewfield.gui.tools.base import Tool
from viewfield.gui.tools.catalogue import SELECT, Family


class Toolbox(QToolBar):
    """Each family remembers the variant that was used last."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__("Tools")
        self._canvas = canvas
        self.family = SELECT
        self._last = dict.fromkeys(FAMILIES, 0)
        self._choice_of: WeakKeyDictionary[Tool, tuple[Family, int]] = WeakKeyDictionary()
        self.options = ButtonBar(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.families: dict[Family, QAction] = {}
        self.variants: dict[Family, list[QAction]] = {}
        self.setMovable(False)
        self.setIconSize(QSize(22, 22))
        self.toggleViewAction().setVisible(False)
        strip = QActionGroup(self)
        for family in FAMILIES:
            button = self.families[family] = _choice(strip, family.name, family.icon)
            button.setShortcut(family.key)
            button.setToolTip(f"{family.name} ({family.key})")
            button.triggered.connect(partial(self._press, family))
            if family.in_strip:
                self.addAction(button)
            group = QActionGroup(self)
            self.variants[family] = [_choice(group, v.name, v.icon) for v in family.variants]
            for number, action in enumerate(self.variants[family]):
                action.triggered.connect(partial(self._pick, family, number))
        canvas.tool_changed.connect(self._show_choice)
        canvas.tool_done.connect(lambda: self.choose(SELECT))
        canvas.document.opened.connect(lambda: self.choose(SELECT))

    def choose(self, family: Family, variant: int | None = None) -> None:
        number = self._last[family] if variant is None else variant
        tool = family.variants[number].make(self._canvas)
        self._choice_of[tool] = family, number
        self._canvas.use(tool)

    def _show_choice(self) -> None:
        """Undo, too, can put a tool back in use."""
        family, number = self._choice_of.get(self._canvas.tool, (SELECT, 0))
        self.family, self._last[family] = family, number
        self.families[family].setChecked(True)
        self.variants[family][number].setChecked(True)
        self.options.offer(self.variants[family])
        self._canvas.setFocus()

    def _press(self, family: Family, _checked: bool = False) -> None:
        self.choose(family, (self._last[family] + (family is self.family)) % len(family.variants))

    def _pick(self, family: Family, variant: int, _checked: bool = False) -> None:
        self.choose(family, variant)


def _choice(group: QActionGroup, name: str, symbol: str) -> QAction:
    action = group.addAction(icon(symbol), name)
    action.setCheckable(True)
    return action
