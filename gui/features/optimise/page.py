"""The Optimise page."""

from viewfield.gui.editor import Editor
from viewfield.gui.features.optimise.aim import AimTab
from viewfield.gui.features.optimise.place import PlaceTab
from viewfield.gui.panels.drawer import STARTS_EMPTY, Tabs


def tabs(editor: Editor) -> Tabs:
    aim = AimTab(editor)
    aim.setProperty(STARTS_EMPTY, not editor.document.committed.cameras)
    return {"Aim cameras": aim, "Place cameras": PlaceTab(editor)}
