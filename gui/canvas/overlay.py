"""What is drawn over the plan while editing: the selection and its handles."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QBrush, QColor

from viewfield.gui.canvas.frame import Frame, pen, saved
from viewfield.gui.canvas.paths import polylines, shape_path
from viewfield.gui.icons import icon_renderer
from viewfield.model.editing.handles import Handle
from viewfield.model.scene import Body, Camera, SceneItem

# The heads of one unit, at most.
_MAX_FOCUSED = 4


def focused_cameras(items: Sequence[SceneItem]) -> frozenset[str]:
    """The ids of the cameras that `paint_selection` draws in full, so that the plan need not."""
    ids = [item.id for item in items if isinstance(item, Camera)]
    return frozenset(ids if len(ids) <= _MAX_FOCUSED else ())


def paint_selection(frame: Frame, items: Sequence[SceneItem]) -> None:
    for kind, appearance in frame.appearances.items():
        if appearance.paint_selected:
            appearance.paint_selected(
                frame, [item for item in items if item.kind == kind and not item.hidden]
            )
    for item in frame.visible(items):
        paint_highlight(frame, item, frame.theme.accent)


def paint_hover(frame: Frame, item: SceneItem) -> None:
    """Light up the object that the pointer is over, on the plan or in the object list."""
    if paint := frame.appearances[item.kind].paint_hovered:
        paint(frame, item)
    else:
        paint_highlight(frame, item, frame.theme.accent)


def paint_highlight(frame: Frame, item: SceneItem, colour: str) -> None:
    """Mark an object in a colour, in the way that suits its kind."""
    frame.appearances[item.kind].highlight(frame, item, colour)


def paint_outline(frame: Frame, body: Body, colour: str) -> None:
    """The usual highlight: a line along the body's outline."""
    frame.stroke(shape_path(body.shape), colour, 2)


def paint_handles(frame: Frame, handles: Sequence[Handle], active: Handle | None) -> None:
    theme = frame.theme
    thin, thick = pen(theme.accent), pen(theme.accent, 1.5)
    brushes = {True: QBrush(QColor(theme.accent)), False: QBrush(QColor(theme.panel))}
    with saved(frame.painter) as painter:
        for handle in handles:
            spot = frame.viewport.to_screen(handle.point)
            is_active = active is not None and (handle.role, handle.point) == (
                active.role,
                active.point,
            )
            painter.setPen(thin if handle.role == "insert" else thick)
            painter.setBrush(brushes[is_active])
            if handle.role in ("size", "range"):
                painter.drawRect(QRectF(spot.x() - 4, spot.y() - 4, 8, 8))
                continue
            radius = {"turn": 8, "tilt": 8, "insert": 2.8, "vertex": 4}.get(handle.role, 5)
            painter.drawEllipse(spot, radius, radius)
            if handle.role in ("turn", "tilt"):
                symbol = icon_renderer(handle.role, theme.on_accent if is_active else theme.text)
                symbol.render(painter, QRectF(spot.x() - 6, spot.y() - 6, 12, 12))


def paint_draft_line(frame: Frame, points: Sequence[complex], colour: str) -> None:
    """Paint a line that is being drawn, with a dot at each of its points."""
    frame.stroke(polylines([np.array(points)]), colour, 2)
    frame.painter.setPen(pen(colour, 1.5))
    frame.painter.setBrush(QColor(frame.theme.panel))
    for point in points:
        frame.painter.drawEllipse(frame.viewport.to_screen(point), 3.5, 3.5)
