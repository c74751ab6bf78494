"""Routes, coloured by how much of the target is seen along them."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QPainterPath, QPolygonF

from viewfield.gui.canvas.frame import DASHED, Frame, pen, saved
from viewfield.gui.canvas.layers.floor import Swatch
from viewfield.gui.canvas.paths import cached_weakly, paths_by_class, polylines
from viewfield.gui.theme import Theme, sample_ramp
from viewfield.model import Route, Target
from viewfield.model.coverage.jobs import has_limits
from viewfield.model.geometry import Box, as_points
from viewfield.model.scene.motion import arrival, pose_at, travelled
from viewfield.model.studies.timeline.result import TargetTrack, Timeline

_ARROW = QPolygonF([QPointF(7, 0), QPointF(-4, -5), QPointF(-4, 5)])
_BANDS = ("≤25%", "≤50%", "≤75%", "≤100%")


@lru_cache(maxsize=4)
def route_key(theme: Theme) -> tuple[str, list[Swatch]]:
    """The title and swatches of the routes' legend."""
    seen = map(Swatch, _BANDS, sample_ramp(theme.route_ramp, len(_BANDS)))
    return "Seen along the route", [Swatch("0", QColor(theme.unseen)), *seen]


def reading_keys(timeline: Timeline, theme: Theme) -> list[tuple[str, list[Swatch]]]:
    """The legend for the stretches where a plate or a face can be read, if any has limits."""
    if not any(has_limits(fragment) for _, fragment in timeline.fragments):
        return []
    return [("Plate or face", [Swatch("can be read", QColor(theme.accent))])]


@cached_weakly
def _readable_path(track: TargetTrack, timeline: Timeline, target: Target) -> QPainterPath:
    route = target.route
    assert route
    paths = paths_by_class(
        timeline.readable(target).astype(int),
        lambda first, end: travelled(route, *timeline.period(first, end)),
    )
    return paths.get(1, QPainterPath())


@cached_weakly
def _paths_by_band(track: TargetTrack, timeline: Timeline, route: Route) -> dict[int, QPainterPath]:
    bands = np.ceil(track.eov * len(_BANDS) - 1e-9).astype(int)
    return paths_by_class(bands, lambda first, end: travelled(route, *timeline.period(first, end)))


class _RouteShape(NamedTuple):
    """A route's line and box, and the position and heading of its arrowhead."""

    box: Box
    line: QPainterPath
    end: complex
    heading: float


@lru_cache(maxsize=1024)
def _route_shape(route: Route) -> _RouteShape:
    points = as_points(route.points)
    return _RouteShape(Box.around(points), polylines([points]), *pose_at(route, arrival(route)))


def paint_routes(frame: Frame) -> None:
    timeline, theme = frame.look.timeline, frame.theme
    for target_id, route in frame.result.site.routes.items():
        box, line, end, heading = _route_shape(route)
        if not frame.box.touches(box) or frame.result.site.targets.by_id[target_id].hidden:
            continue
        measured = timeline and timeline.scene.items.get(target_id)
        if timeline and isinstance(measured, Target) and measured.route == route:
            swatches = route_key(theme)[1]
            readable = _readable_path(timeline.targets[target_id], timeline, measured)
            frame.stroke(readable, theme.accent, 13)
            frame.stroke(line, theme.panel, 6)
            for band, path in _paths_by_band(timeline.targets[target_id], timeline, route).items():
                frame.stroke(path, swatches[band].colour, 3.5)
        else:
            frame.stroke(line, theme.muted, 1.6, DASHED)
        paint_arrowhead(frame, end, heading)


def paint_arrowhead(frame: Frame, end: complex, heading: float) -> None:
    with saved(frame.painter) as painter:
        painter.translate(frame.viewport.to_screen(end))
        painter.rotate(-heading)
        painter.setPen(pen(frame.theme.panel))
        painter.setBrush(QColor(frame.theme.wall))
        painter.drawPolygon(_ARROW)
