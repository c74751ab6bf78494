"""The Optimise page."""

from typing import TYPE_CHECKING

from viewfield.gui.panels.drawer import Tabs
from viewfield.gui.planning.aim import AimTab
from viewfield.gui.planning.place import PlaceTab

if TYPE_CHECKING:
    from viewfield.gui.window import Window


def tabs(window: "Window") -> Tabs:
    return {"Aim cameras": AimTab(window), "Place cameras": PlaceTab(window)}
