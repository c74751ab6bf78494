"""The Optimise page."""

from viewfield.gui.editor import Editor
from viewfield.gui.features.optimise.aim import AimTab
from viewfield.gui.features.optimise.place import PlaceTab
from viewfield.gui.panels.drawer import Tabs


def tabs(editor: Editor) -> Tabs:
    return {"Aim cameras": AimTab(editor), "Place cameras": PlaceTab(editor)}
