"""Obstacles, and targets with each segment coloured by ν."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QBrush, QColor, QPainterPath

from viewfield.gui.canvas.frame import DASHED, Frame, pen
from viewfield.gui.canvas.paths import kept, paths_by_class, polylines, shape_path
from viewfield.gui.theme import faded
from viewfield.model import Target
from viewfield.model.coverage.difference import segment_changes
from viewfield.model.coverage.targets import TargetResult
from viewfield.model.geometry import Indices
from viewfield.model.scene.perimeter import points_at, segment_bounds, trace


def paint_obstacles(frame: Frame) -> None:
    theme, painter, to_screen = frame.theme, frame.painter, frame.viewport.transform.map
    # Wide lines are slow to draw, and far out they would clog the plan.
    weight = 2.4 if frame.viewport.scale > 8 else 1.6 if frame.viewport.scale > 3 else 1
    edge, glass = pen(faded(theme.wall, 0.8)), pen(theme.glass, weight)
    walls = {True: pen(theme.wall, weight), False: pen(theme.muted, weight * 0.75)}
    fills = {True: QColor(theme.solid), False: QColor(theme.low_solid)}
    for obstacle in frame.result.site.obstacles.near(frame.box):
        if obstacle.hidden:
            continue
        path, tall = to_screen(shape_path(obstacle.shape)), obstacle.height is None
        if obstacle.shape.solid:
            painter.fillPath(path, faded(theme.glass, 0.2) if obstacle.see_through else fills[tall])
        line = edge if obstacle.shape.solid else walls[tall]
        painter.strokePath(path, glass if obstacle.see_through else line)


def _outline_paths(classes: Indices, target: Target) -> dict[int, QPainterPath]:
    bounds = segment_bounds(target.outline, target.segments)
    return paths_by_class(
        classes, lambda first, end: trace(target.shape, bounds[first], bounds[end])
    )


@kept
def _paths_by_count(found: TargetResult, target: Target) -> dict[int, QPainterPath]:
    return _outline_paths(found.nu, target)


def _segment_paths(frame: Frame, target: Target) -> dict[int, QPainterPath]:
    if before := frame.look.against:
        return _outline_paths(segment_changes(before, frame.result, target), target)
    return _paths_by_count(frame.result.targets[target.id], target)


def paint_targets(frame: Frame) -> None:
    theme = frame.theme
    colours = theme.change_ramp if frame.look.against else (theme.unseen, *theme.count_ramp)
    see_through = not frame.result.scene.settings.targets_occlude
    for target in frame.result.site.targets.near(frame.box):
        if target.hidden:
            continue
        shape = target.shape
        across = min(shape.own_box.width, shape.own_box.height) * frame.viewport.scale
        width = min(max(across / 12, 2), 5)
        for fragment in target.fragments:
            stretch = polylines([trace(shape, fragment.start, fragment.end)])
            frame.stroke(stretch, faded(theme.fragment, 0.9), width * 2 + 4)
        frame.fill(shape_path(shape), faded(theme.body, 0.8 if see_through else 1))
        if frame.look.against:
            # Segments share their colours with the floor, and would vanish into it.
            frame.stroke(shape_path(shape), theme.muted, width + 2)
        for count, path in _segment_paths(frame, target).items():
            frame.stroke(path, colours[min(count, len(colours) - 1)], width)
        _paint_joints(frame, target, width)


def _paint_joints(frame: Frame, target: Target, width: float) -> None:
    """A notch between segments, once they are long enough on screen to be told apart."""
    if target.shape.geometry.length * frame.viewport.scale < 12 * target.segments:
        return
    joints = points_at(target.shape, segment_bounds(target.outline, target.segments))
    frame.painter.setPen(pen(frame.theme.body, min(width, 2)))
    for joint in joints[frame.box.touching(np.array([joints.real, joints.imag] * 2))].tolist():
        frame.painter.drawPoint(frame.viewport.to_screen(joint))


def paint_mounts(frame: Frame) -> None:
    for mount in frame.result.scene.mounts:
        if not mount.hidden and frame.box.touches(mount.shape.box):
            if mount.shape.solid:
                hatch = QBrush(faded(frame.theme.mount, 0.6), Qt.BrushStyle.FDiagPattern)
                frame.fill(shape_path(mount.shape), hatch)
            frame.stroke(shape_path(mount.shape), frame.theme.mount, 2.5, DASHED)
