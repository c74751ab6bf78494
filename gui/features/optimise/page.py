"""The Optimise page."""

from typing import TYPE_CHECKING

from viewfield.gui.features.optimise.aim import AimTab
from viewfield.gui.features.optimise.place import PlaceTab
from viewfield.gui.panels.drawer import Tabs

if TYPE_CHECKING:
    from viewfield.gui.window import Window


def tabs(window: "Window") -> Tabs:
    return {"Aim cameras": AimTab(window), "Place cameras": PlaceTab(window)}
