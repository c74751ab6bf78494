"""Switches over the canvas for the conditions under which the site is judged.

Each is a flag of the scene's settings, and is offered only while it could make a difference.
"""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import Qt

from viewfield.gui.editor import Editor
from viewfield.gui.panels.floating import ButtonBar
from viewfield.gui.workspace.commands import Command, Menu
from viewfield.model import Scene
from viewfield.model.evaluation.night import has_night_ranges
from viewfield.model.scene.items import with_value


class _Switch(NamedTuple):
    setting: str
    text: str
    icon: str
    applies_to: Callable[[Scene], bool]
    always_in_menu: bool = False

    def is_on(self, scene: Scene) -> bool:
        return bool(getattr(scene.settings, self.setting))

    def is_offered(self, scene: Scene) -> bool:
        return self.is_on(scene) or self.applies_to(scene)


_SWITCHES = (
    _Switch("night", "Night", "night", has_night_ranges, always_in_menu=True),
    _Switch("doors_open", "Doors open", "door", lambda scene: scene.has_doors),
)


def install(editor: Editor) -> None:
    document = editor.document
    bar = ButtonBar(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)

    def command(switch: _Switch) -> Command:
        def toggle() -> None:
            scene, on = document.committed, not switch.is_on(document.committed)
            label = f"Switch {'on' if on else 'off'} “{switch.text}”"
            document.attempt(label, with_value(scene, ("settings", switch.setting), on))

        return Command(
            f"condition.{switch.setting}",
            switch.text,
            toggle,
            icon=switch.icon,
            enabled=lambda: switch.always_in_menu or switch.is_offered(document.committed),
            checked=lambda: switch.is_on(document.committed),
            while_presenting=True,
        )

    def refresh_bar() -> None:
        offered = [switch for switch in _SWITCHES if switch.is_offered(document.committed)]
        bar.offer([editor.commands.actions[f"condition.{switch.setting}"] for switch in offered])
        bar.setVisible(bool(offered))

    editor.commands.add(Menu.VIEW, 1, *map(command, _SWITCHES), order=1)
    editor.add_over_canvas(bar)
    document.settled.connect(refresh_bar)
    refresh_bar()
