"""The tool strip, and the bar that offers the current tool's variants."""

from functools import partial
from weakref import WeakKeyDictionary

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QToolBar, QToolButton

from viewfield.gui.canvas.interaction import CanvasTool
from viewfield.gui.canvas.widget import Canvas
from viewfield.gui.icons import icon
from viewfield.gui.kinds import FAMILIES
from viewfield.gui.panels.floating import ButtonBar
from viewfield.gui.tools.catalogue import SELECT, Family

_FAMILY_BY_ID = {family.id: family for family in FAMILIES}


class Toolbox(QToolBar):
    """The tool strip. Each family of tools remembers the variant that was used last."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__("Tools")
        self._canvas = canvas
        self.family = SELECT
        self._last_variant = dict.fromkeys(FAMILIES, 0)
        self._choice_of: WeakKeyDictionary[CanvasTool, tuple[Family, int]] = WeakKeyDictionary()
        self.options = ButtonBar(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.families: dict[Family, QAction] = {}
        self.variants: dict[Family, list[QAction]] = {}
        self.setMovable(False)
        self.setIconSize(QSize(22, 22))
        self.toggleViewAction().setVisible(False)
        if more := self.findChild(QToolButton, "qt_toolbar_ext_button"):
            # Qt gives it a black arrow as the strip is placed, which the dark theme would hide.
            self.orientationChanged.connect(lambda _: more.setIcon(icon("chevron")))
        strip = QActionGroup(self)
        for family in FAMILIES:
            button = self.families[family] = _checkable_action(strip, family.name, family.icon)
            button.setShortcut(family.key)
            button.setToolTip(f"{family.name} ({family.key})")
            button.triggered.connect(partial(self._choose_or_cycle, family))
            if family.in_strip:
                self.addAction(button)
            group = QActionGroup(self)
            self.variants[family] = [
                _checkable_action(group, v.name, v.icon) for v in family.variants
            ]
            for number, action in enumerate(self.variants[family]):
                action.triggered.connect(partial(self._choose_variant, family, number))
        canvas.tool_changed.connect(self._show_choice)
        canvas.tool_done.connect(lambda: self.choose(SELECT))
        canvas.document.opened.connect(lambda: self.choose(SELECT))

    def choose(self, family: Family, variant: int | None = None) -> None:
        number = self._last_variant[family] if variant is None else variant
        tool = family.variants[number].make(self._canvas)
        self._choice_of[tool] = family, number
        self._canvas.use(tool)

    def prefer(self, family_id: str, icon_name: str) -> None:
        """Have a family start next time on its variant with this icon, if it has one."""
        family = _FAMILY_BY_ID[family_id]
        icons = [variant.icon for variant in family.variants]
        if icon_name in icons:
            self._last_variant[family] = icons.index(icon_name)

    def take_up(self, family_id: str, icon_name: str = "") -> None:
        """Choose a family's variant with this icon, or else the one that was used last."""
        self.prefer(family_id, icon_name)
        self.choose(_FAMILY_BY_ID[family_id])

    def _show_choice(self) -> None:
        """Check the buttons of the tool in use, which Undo can change too."""
        family, number = self._choice_of.get(self._canvas.tool, (SELECT, 0))
        self.family, self._last_variant[family] = family, number
        self.families[family].setChecked(True)
        self.variants[family][number].setChecked(True)
        self.options.offer(self.variants[family])
        self._canvas.setFocus()

    def _choose_or_cycle(self, family: Family, _checked: bool = False) -> None:
        self.choose(
            family, (self._last_variant[family] + (family is self.family)) % len(family.variants)
        )

    def _choose_variant(self, family: Family, variant: int, _checked: bool = False) -> None:
        self.choose(family, variant)


def _checkable_action(group: QActionGroup, name: str, icon_name: str) -> QAction:
    action = group.addAction(icon(icon_name), name)
    action.setCheckable(True)
    return action
