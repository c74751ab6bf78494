"""Switches and cable runs on the plan.

A run depends on two objects that may be on different storeys, and on the other runs of its switch.
So runs are drawn over the kept picture in every frame, and only the switches' symbols are in it.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from viewfield.gui.canvas.frame import DASHED, SOLID, Frame, pen, saved
from viewfield.gui.canvas.labels import clamp_to_view, paint_tag, rect_beside, small_font
from viewfield.gui.canvas.layers.sight import paint_cameras
from viewfield.gui.canvas.paths import polylines
from viewfield.gui.theme import faded
from viewfield.model.geometry import Box, Points
from viewfield.model.installation.cabling import Cable, Load, Run, cables_of, loads_of
from viewfield.model.installation.descriptions import describe_length, describe_load
from viewfield.model.scene import Camera, Scene, Switch
from viewfield.model.wording import counted

# In pixels, about the switch's position.
_SYMBOL = QRectF(-11, -6, 22, 12)
_PORTS = [QRectF(left, -1.5, 3, 3) for left in (-7.5, -3.5, 0.5, 4.5)]
# With up to this many cameras in view, their symbols are painted again, over the runs.
_MAX_RAISED_CAMERAS = 200
# More runs than this are drawn as hairlines, which Qt paints many times faster.
_MAX_BOLD_RUNS = 100
_MAX_NAME_WIDTH = 150
# More tags than this would hide the plan. The lines are still coloured.
_MAX_TAGS = 40
_SIDES = (-1j, 1j, 1, -1)


class _LastLoads:
    """Keeps the loads of the latest scene, since most frames show the same one again."""

    def __init__(self) -> None:
        self._kept: tuple[Scene | None, dict[str, Load]] = None, {}

    def __call__(self, scene: Scene) -> dict[str, Load]:
        kept = self._kept
        if kept[0] is not scene:
            kept = self._kept = scene, loads_of(scene)
        return kept[1]


cached_loads = _LastLoads()


def paint_switches(frame: Frame) -> None:
    for switch in frame.visible(frame.result.scene.switches):
        _paint_symbol(frame, switch, frame.theme.muted)


def paint_highlighted_switch(frame: Frame, switch: Switch, colour: str) -> None:
    with saved(frame.painter) as painter:
        painter.setPen(pen(colour, 2))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRoundedRect(_symbol_rect(frame, switch).adjusted(-3, -3, 3, 3), 5, 5)


def _symbol_rect(frame: Frame, switch: Switch) -> QRectF:
    return _SYMBOL.translated(frame.viewport.to_screen(switch.point))


def _paint_symbol(frame: Frame, switch: Switch, colour: str) -> None:
    spot = frame.viewport.to_screen(switch.point)
    paint_switch_symbol(frame.painter, spot, colour, frame.theme.panel)


def paint_riser_symbol(painter: QPainter, spot: QPointF, colour: str, background: str) -> None:
    """Paint the ring at which runs leave for another storey."""
    painter.setPen(pen(colour, 1.6))
    painter.setBrush(QColor(background))
    painter.drawEllipse(spot, 6, 6)
    painter.setBrush(QColor(colour))
    painter.drawEllipse(spot, 1.8, 1.8)


def paint_switch_symbol(painter: QPainter, spot: QPointF, colour: str, background: str) -> None:
    with saved(painter):
        painter.translate(spot)
        painter.setPen(pen(colour, 1.5))
        painter.setBrush(QColor(background))
        painter.drawRoundedRect(_SYMBOL, 2.5, 2.5)
        for port in _PORTS:
            painter.fillRect(port, QColor(colour))


def _building(frame: Frame) -> Scene:
    return frame.look.building or frame.result.scene


def _shown_runs(frame: Frame) -> list[Cable]:
    """The cables that cross this storey, or none while the layer is off."""
    loads = cached_loads(_building(frame)).values() if frame.look.cables else ()
    return [
        run
        for run in cables_of(loads)
        if len(_points(frame, run)) > 1 and not (run.start.hidden or run.switch.hidden)
    ]


def _points(frame: Frame, run: Cable) -> Points:
    return run.points_on(_building(frame), frame.result.scene.first_storey)


def paint_selected_runs(frame: Frame, cameras: Sequence[Camera]) -> None:
    """Put a glow under these cameras' runs, to tell them from others that go the same way."""
    if frame.look.cables and cameras:
        devices = {camera.device_key for camera in cameras}
        runs = (run for run in _shown_runs(frame) if isinstance(run, Run))
        lines = (_points(frame, run) for run in runs if run.camera.device_key in devices)
        frame.stroke(polylines(lines), faded(frame.theme.accent, 0.7), 8)


def paint_runs(frame: Frame) -> None:
    """Paint this storey's runs. One whose switch is on another storey is dashed."""
    theme, here, runs = frame.theme, frame.result.scene.items, _shown_runs(frame)
    groups: dict[tuple[bool, bool], list[Cable]] = {}
    for run in runs:
        groups.setdefault((run.too_long, run.switch.id in here), []).append(run)
    paths = {
        key: polylines(_points(frame, run) for run in group)
        for key, group in sorted(groups.items())
    }
    bold = len(runs) <= _MAX_BOLD_RUNS
    # The halo keeps a line legible over any colour of floor.
    for path in paths.values() if bold else ():
        frame.stroke(path, faded(theme.panel, 0.85), 4)
    for (too_long, ends_here), path in paths.items():
        colour, width = (theme.bad, 2.2) if too_long else (theme.cable, 1.6)
        frame.stroke(path, colour, width if bold else 0, SOLID if ends_here else DASHED)
    if runs and len(frame.result.site.cameras_in(frame.box)) <= _MAX_RAISED_CAMERAS:
        paint_cameras(frame)


def paint_ends_and_tags(frame: Frame, taken: Sequence[QRectF]) -> list[QRectF]:
    """Paint the switches with their loads, where runs leave the storey, and overlong runs' lengths.

    Tags keep clear of the `taken` rectangles where they can. Returns the rectangles covered.
    """
    if not frame.look.cables:
        return []
    building, here, in_view = _building(frame), frame.result.scene.items, frame.viewport.box
    runs, to_screen = _shown_runs(frame), frame.viewport.to_screen
    risers = {run.switch.id: run.points[run.riser] for run in runs if run.switch.id not in here}
    places = risers | {switch.id: switch.point for switch in frame.result.scene.switches}
    ends = [
        load
        for load in cached_loads(building).values()
        if load.switch.id in places
        and not load.switch.hidden
        and in_view.touches(Box.about(places[load.switch.id], 0.25))
    ]
    covered = [*taken, *(_SYMBOL.translated(to_screen(places[load.switch.id])) for load in ends)]
    with saved(frame.painter) as painter:
        painter.setFont(small_font(frame))
        for run in runs:
            if run.start.id not in here:
                spot = to_screen(run.points[run.riser])
                paint_riser_symbol(painter, spot, frame.theme.cable, frame.theme.panel)
        for load in ends:
            _paint_end(frame, load, places[load.switch.id])
        for load in sorted(ends, key=lambda load: not _is_faulty(frame, load))[:_MAX_TAGS]:
            text, fault = _end_text(frame, building, load), _is_faulty(frame, load)
            if fault or frame.look.labels or load.switch.id not in here:
                covered.append(_paint_tag(frame, [places[load.switch.id]], text, fault, covered))
        too_long = [run for run in runs if run.too_long and in_view.touches(Box.around(run.points))]
        for run in too_long[:_MAX_TAGS]:
            text, spots = describe_length(run, frame.units), _tag_places(run, in_view)
            covered.append(_paint_tag(frame, spots, text, True, covered))
    return covered[len(taken) :]


def _is_faulty(frame: Frame, load: Load) -> bool:
    return load.lacks_ports or load.lacks_power or bool(_too_long_elsewhere(frame, load))


def _too_long_elsewhere(frame: Frame, load: Load) -> int:
    """How many runs that are too long reach a switch of this storey from another."""
    here = frame.result.scene.items
    runs = load.runs if load.switch.id in here else ()
    return sum(run.too_long and run.camera.id not in here for run in runs)


def _paint_end(frame: Frame, load: Load, place: complex) -> None:
    """Paint a switch, or a ring where runs leave for a switch on another storey."""
    colour = frame.theme.bad if _is_faulty(frame, load) else frame.theme.cable
    if load.switch.id in frame.result.scene.items:
        _paint_symbol(frame, load.switch, colour)
        return
    paint_riser_symbol(frame.painter, frame.viewport.to_screen(place), colour, frame.theme.panel)


def _end_text(frame: Frame, building: Scene, load: Load) -> str:
    def short(name: str) -> str:
        metrics = QFontMetricsF(frame.painter.font())
        one_line = " ".join(name.split())
        return metrics.elidedText(one_line, Qt.TextElideMode.ElideRight, _MAX_NAME_WIDTH)

    name, scene = short(load.switch.label), frame.result.scene
    if load.switch.id in scene.items:
        text = f"{name}{', recorder' * load.switch.recorder}: {describe_load(load)}"
        if count := _too_long_elsewhere(frame, load):
            text += f"; {counted(count, 'run')} too long on other storeys"
        return text
    ids = [storey.id for storey in building.storeys]
    there = ids.index(building.storey_of(load.switch))
    way = "Up" if there > ids.index(scene.first_storey) else "Down"
    text = f"{way} to {name}, {short(building.storeys[there].label)}"
    return f"{text}: {describe_load(load)}" if _is_faulty(frame, load) else text


def _tag_places(run: Cable, in_view: Box) -> list[complex]:
    """Points along a run for its tag, from the camera's end, with those in view first."""
    points: list[complex] = run.points.tolist()
    along = [
        start + (end - start) * share
        for start, end in pairwise(points)
        for share in (0.3, 0.6, 0.9)
        if start != end
    ]
    seen = [point for point in along if in_view.touches(Box.about(point, 0))]
    return seen[:12] or points[:1]


def _paint_tag(
    frame: Frame, points: Sequence[complex], text: str, fault: bool, covered: Sequence[QRectF]
) -> QRectF:
    """Paint a tag beside the first of these points that has room for it, or else the first."""
    theme = frame.theme
    size = QSizeF(QFontMetricsF(frame.painter.font()).horizontalAdvance(text) + 12, 18)
    spots = [frame.viewport.to_screen(point) for point in points]
    rects = [clamp_to_view(rect, frame.viewport) for rect in _rects_beside(spots, size)]
    rect = next((rect for rect in rects if not any(map(rect.intersects, covered))), rects[0])
    background = QColor(theme.bad) if fault else faded(theme.panel, 0.92)
    paint_tag(frame, rect, text, theme.on_accent if fault else theme.cable, background)
    return rect


def _rects_beside(spots: Iterable[QPointF], size: QSizeF) -> Iterator[QRectF]:
    for spot in spots:
        for side in _SIDES:
            yield rect_beside(spot, size, side, 16 if side.real else 12)
