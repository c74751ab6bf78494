"""Targets, with a band round each that is coloured by how many cameras see each segment (ν)."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainterPath

from viewfield.gui.canvas.frame import Frame, pen, saved
from viewfield.gui.canvas.labels import small_font
from viewfield.gui.canvas.paths import polylines, shape_path
from viewfield.gui.canvas.sprites import Sprite, paint_sprites
from viewfield.gui.theme import faded, text_colour_on
from viewfield.model import Target
from viewfield.model.evaluation.difference import segment_changes
from viewfield.model.geometry import Box, simplified
from viewfield.model.scene.outlines import Outline
from viewfield.model.scene.perimeter import (
    places_on_runs,
    points_at,
    runs_by_class,
    segment_bounds,
    trace,
)
from viewfield.model.scene.shape import Shape

# All in pixels. The rims lie on both sides of the band, and part it from a floor of like colour.
_MIN_BAND, _MAX_BAND, _RIMS, _FRAGMENT_WIDTH = 3, 9, 3, 3.5
_NUMERAL_RADIUS, _MIN_NUMBERED_RUN, _MIN_NUMBERED_TARGET = 8, 26, 28
_MIN_NOTCHED_SEGMENT = 12
# A wide line is slow at each vertex, so those nearer than this to a straight one are left out.
_MOVING_TOLERANCE = 0.12


@lru_cache(maxsize=256)
def _unplaced(outline: Outline) -> Shape:
    """Paths are kept in the outline's own frame, so that they still serve when it moves."""
    return Shape(outline)


@lru_cache(maxsize=256)
def _body_path(outline: Outline, tolerance: float) -> QPainterPath:
    return polylines([simplified(_unplaced(outline).rings[0], tolerance)])


@lru_cache(maxsize=256)
def _segment_paths(
    outline: Outline, segments: int, classes: bytes, tolerance: float
) -> dict[int, QPainterPath]:
    """A path for each class of segment. `classes` holds an `intp` for each segment."""
    bounds = segment_bounds(outline, segments)
    runs = runs_by_class(_unplaced(outline), bounds, np.frombuffer(classes, np.intp))
    return {
        value: polylines([simplified(line, tolerance) for line in lines])
        for value, lines in runs.items()
    }


@lru_cache(maxsize=256)
def _fragment_path(outline: Outline, start: float, end: float) -> QPainterPath:
    return polylines([trace(_unplaced(outline), start, end)])


def _breadth(frame: Frame, target: Target) -> float:
    """A target's shorter side, in pixels."""
    box = _unplaced(target.outline).box
    return min(box.width, box.height) * frame.viewport.scale


def _band_width(frame: Frame, target: Target) -> float:
    return round(min(max(_breadth(frame, target) / 8, _MIN_BAND), _MAX_BAND))


def _tolerance(frame: Frame, target: Target) -> float:
    return _MOVING_TOLERANCE * frame.viewport.pixel if target.id in frame.moving else 0


def _still(frame: Frame) -> list[Target]:
    nearby = frame.result.site.targets.near(frame.box)
    return [target for target in nearby if target.id not in frame.moving]


def paint_still_bodies(frame: Frame) -> None:
    for target in frame.visible(_still(frame)):
        _paint_body(frame, target)


def paint_still_bands(frame: Frame) -> None:
    for target in frame.visible(_still(frame)):
        _paint_band(frame, target)


def paint_on_top(frame: Frame, boxes: Sequence[Box]) -> None:
    """Paint the moving targets, and once more those that lie in some boxes."""
    targets = frame.result.site.targets
    ids = frame.moving | {target.id for box in boxes for target in targets.near(box)}
    shown = frame.visible(targets.by_id[id_] for id_ in sorted(ids) if id_ in targets.by_id)
    for paint in (_paint_body, _paint_band):
        for target in shown:
            paint(frame, target)


def _paint_body(frame: Frame, target: Target) -> None:
    """Paint what lies under the band: the target's inside, and a rail along each fragment."""
    theme, painter, to_screen = frame.theme, frame.painter, frame.placing(target.shape).map
    rail = pen(theme.fragment, _band_width(frame, target) + _RIMS + 2 * _FRAGMENT_WIDTH)
    for fragment in target.fragments:
        stretch = _fragment_path(target.outline, fragment.start, fragment.end)
        painter.strokePath(to_screen(stretch), rail)
    body = _body_path(target.outline, _tolerance(frame, target))
    painter.fillPath(to_screen(body), QColor(theme.body))


def paint_highlight(frame: Frame, target: Target, colour: str) -> None:
    """Tint a target's inside. A line along its outline would hide the segments' colours."""
    frame.fill(shape_path(target.shape), faded(colour, 0.16))
    _paint_band(frame, target)


def _paint_band(frame: Frame, target: Target) -> None:
    theme, painter, before = frame.theme, frame.painter, frame.look.against
    if before:
        colours, classes = theme.change_ramp, segment_changes(before, frame.result, target)
    else:
        colours, classes = (theme.unseen, *theme.count_ramp), frame.result.targets[target.id].nu
    outline, to_screen = target.outline, frame.placing(target.shape).map
    width, tolerance = _band_width(frame, target), _tolerance(frame, target)
    # In a comparison, segments share their colours with the floor, and need a darker rim.
    rim = pen(theme.muted if before else theme.body, width + _RIMS)
    painter.strokePath(to_screen(_body_path(outline, tolerance)), rim)
    paths = _segment_paths(outline, target.segments, classes.astype(np.intp).tobytes(), tolerance)
    for count, path in paths.items():
        painter.strokePath(to_screen(path), pen(colours[min(count, len(colours) - 1)], width))
    perimeter = _unplaced(outline).geometry.length * frame.viewport.scale
    if perimeter >= _MIN_NOTCHED_SEGMENT * target.segments:
        _paint_notches(frame, target)
    if not before and _breadth(frame, target) >= _MIN_NUMBERED_TARGET:
        _paint_numerals(frame, target, _MIN_NUMBERED_RUN / perimeter, colours)


def _paint_notches(frame: Frame, target: Target) -> None:
    """Mark where one segment ends and the next begins."""
    ends = points_at(target.shape, segment_bounds(target.outline, target.segments))
    frame.painter.setPen(pen(frame.theme.body, 2))
    for end in ends[frame.box.touching(np.array([ends.real, ends.imag] * 2))].tolist():
        frame.painter.drawPoint(frame.viewport.to_screen(end))


def _paint_numerals(frame: Frame, target: Target, shortest: float, colours: Sequence[str]) -> None:
    """Write ν on each run that is at least the share `shortest` of the outline, and has room."""
    bounds, nu = segment_bounds(target.outline, target.segments), frame.result.targets[target.id].nu
    shares, counts = places_on_runs(bounds, nu, shortest)
    sprites: list[Sprite] = []
    for point, count in zip(points_at(target.shape, shares).tolist(), counts.tolist(), strict=True):
        spot = frame.viewport.to_screen(point)
        numeral = _numeral(spot, count, colours[min(count, len(colours) - 1)])
        if not any(numeral.rect.intersects(other.rect) for other in sprites):
            sprites.append(numeral)
    paint_sprites(frame, sprites)


def _numeral(spot: QPointF, count: int, colour: str) -> Sprite:
    reach = _NUMERAL_RADIUS + 1
    rect = QRectF(spot.x() - reach, spot.y() - reach, 2 * reach, 2 * reach)

    def draw(frame: Frame) -> None:
        with saved(frame.painter) as painter:
            painter.setPen(pen(frame.theme.body, 1.2))
            painter.setBrush(QColor(colour))
            painter.drawEllipse(spot, _NUMERAL_RADIUS, _NUMERAL_RADIUS)
            font = small_font(frame, bold=True)
            font.setPixelSize(11 if count < 10 else 9)
            painter.setFont(font)
            painter.setPen(QColor(text_colour_on(colour)))
            painter.drawText(rect, Qt.AlignmentFlag.AlignCenter, str(count))

    return Sprite(rect, (count, colour), draw)
