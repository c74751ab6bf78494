"""What is drawn over the plan while editing: the selection and its handles."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QBrush, QColor

from viewfield.gui.canvas.frame import Frame, pen, saved
from viewfield.gui.canvas.paths import polylines, shape_path
from viewfield.gui.icons import icon_renderer
from viewfield.model.editing.handles import Handle
from viewfield.model.geometry import merge_boxes
from viewfield.model.scene import Body, Camera, SceneItem

# The heads of one unit, at most.
_MAX_FOCUSED = 4


def focused_cameras(items: Sequence[SceneItem]) -> frozenset[str]:
    """The ids of the cameras that `paint_selection` draws in full, so that the plan need not."""
    ids = [item.id for item in items if isinstance(item, Camera)]
    return frozenset(ids if len(ids) <= _MAX_FOCUSED else ())


def paint_overlay(frame: Frame, selected: Sequence[SceneItem], hovered: SceneItem | None) -> None:
    """Mark the selection, and the object that the pointer is over on the plan or in the list."""
    shown = [item for item in selected if not item.hidden]
    for kind, appearance in frame.appearances.items():
        if appearance.paint_selected:
            appearance.paint_selected(frame, [item for item in shown if item.kind == kind])
    if paint_hovered := hovered and frame.appearances[hovered.kind].paint_hovered:
        paint_hovered(frame, hovered)
    marked, sightings = [*shown, hovered] if hovered else shown, frame.result.sightings
    views = merge_boxes(sightings[item.id].box for item in marked if item.id in sightings)
    for appearance in frame.appearances.values():
        if appearance.paint_on_top:
            appearance.paint_on_top(frame, views)
    for item in frame.visible(marked):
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
