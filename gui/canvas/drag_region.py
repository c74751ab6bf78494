"""The part of the canvas that a step of a drag changes. Sending the rest to the screen is slow."""

from collections.abc import Sequence

from PySide6.QtCore import QMarginsF, QRectF

from viewfield.gui.canvas.frame import Look
from viewfield.gui.canvas.viewport import Viewport
from viewfield.model import Camera, Obstacle, Opening, Target
from viewfield.model.coverage.extent import symbol_box
from viewfield.model.geometry import Box, direction
from viewfield.model.scene import SceneItem
from viewfield.model.sight.field import reach_box

# In pixels: how far a label or a handle can lie from its object's box.
_BESIDE = QMarginsF(220, 64, 220, 64)
# How far a selected camera's own marks, such as its pan arc, can lie from its field of view.
_ROUND_VIEW = QMarginsF(48, 48, 48, 48)


def marks_rect(
    items: Sequence[SceneItem], viewport: Viewport, look: Look, plane: float
) -> QRectF | None:
    """A rectangle round all that is drawn over the plan for some selected objects.

    It is None if that may be anywhere, as cables and the words of a note may. `plane` is the
    height at which views are drawn.
    """
    if look.cables or look.enlarged != 1:
        return None
    rect = QRectF()
    for item in items:
        if not isinstance(item, Camera | Obstacle | Opening | Target):
            return None
        rect |= viewport.to_rect(symbol_box(item)) + _BESIDE
        if isinstance(item, Camera):
            tip = Box.about(item.point + item.fov.range * direction(item.heading), 0)
            rect |= viewport.to_rect(reach_box(item, plane).joined(tip)) + _ROUND_VIEW
    return rect
