"""The top of a sheet's panel: plan north, the symbols that the storey uses, and the notes."""

from collections.abc import Callable, Iterator
from functools import partial

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPolygonF

from viewfield.gui.canvas.frame import DASHED, DOTTED, SOLID, pen, saved
from viewfield.gui.canvas.layers.camera_symbols import paint_pole
from viewfield.gui.canvas.layers.openings import paint_opening
from viewfield.gui.canvas.renderer import frame_for
from viewfield.gui.canvas.viewport import Viewport
from viewfield.gui.kinds.obstacle import paint_fence
from viewfield.gui.sheets import plan, style
from viewfield.gui.sheets.style import BOLD, HEADING, NOTE, TEXT
from viewfield.model import Line, Obstacle, Opening, Rectangle, Result, replace
from viewfield.model.building.wall_rules import is_fence
from viewfield.model.equipment.optics import camera_style
from viewfield.model.sheets.paper import Rect
from viewfield.model.sheets.sheet_set import Sheet, SheetSet

# Each paints a sample about the origin, within 44 by 20 dots.
Sample = Callable[[QPainter], None]
_ROW, _SAMPLE_WIDTH, _NORTH_HEIGHT = 21, 44, 46
_THEME = style.LOOK.theme
_CAMERAS = {
    "fixed": "Camera and its aim",
    "varifocal": "Varifocal camera and its aim",
    "corridor": "Camera in corridor mode",
    "fisheye": "Ceiling fisheye",
    "panorama": "Panoramic camera",
    "multi-head": "Head of a multi-head camera",
}


def _line(colour: str, width: float, dashes: Qt.PenStyle = SOLID) -> Sample:
    def paint(painter: QPainter) -> None:
        painter.setPen(pen(colour, width, dashes))
        painter.drawLine(QLineF(-20, 0, 20, 0))

    return paint


def _patch(fill: str, edge: str, width: float = 1, dashes: Qt.PenStyle = SOLID) -> Sample:
    def paint(painter: QPainter) -> None:
        painter.setPen(pen(edge, width, dashes))
        painter.setBrush(QColor(fill))
        painter.drawRect(QRectF(-20, -6, 40, 12))

    return paint


def _camera(kind: str, painter: QPainter) -> None:
    aimed = kind != "fisheye"
    painter.translate(-13 * aimed, 0)
    plan.paint_camera_symbol(painter, kind, aimed)


def _number(painter: QPainter) -> None:
    plan.paint_boxed_text(painter, QRectF(-9, -9, 18, 18), "n", rounded=True)


def _opening(result: Result, opening: Opening, painter: QPainter) -> None:
    level, width = replace(opening, rotation=0), 36
    if opening.is_door:
        level, width = replace(level, outline=Rectangle((0.9, 0.1)), swing="left"), 17
        painter.translate(0, 8)
    viewport = Viewport(1, 1, level.point, width / level.outline.size[0])
    paint_opening(frame_for(painter, viewport, result, style.LOOK, {}), level)


def _fence(result: Result, see_through: bool, painter: QPainter) -> None:
    fence = Obstacle(id="", outline=Line(((-2.5, 0), (2.5, 0))), see_through=see_through)
    paint_fence(frame_for(painter, Viewport(1, 1, 0j, 7.5), result, style.LOOK, {}), fence)


def _pole(painter: QPainter) -> None:
    painter.scale(0.7, 0.7)
    paint_pole(painter, style.INK)


def _obstacle_key(result: Result, obstacle: Obstacle) -> tuple[str, Sample]:
    if is_fence(obstacle):
        name = "See-through fence" if obstacle.see_through else "Solid fence, or low wall"
        return name, partial(_fence, result, obstacle.see_through)
    if obstacle.base:
        return "Overhead", _patch(style.STRIPE, style.INK, 1.3, DASHED)
    if obstacle.see_through:
        return "Glass", _line(_THEME.glass, 2.4)
    if obstacle.height is None and obstacle.shape.solid:
        return "Solid, full height", _patch(_THEME.solid, style.INK)
    if obstacle.shape.solid:
        return "Solid, of limited height", _patch(_THEME.low_solid, style.INK)
    if obstacle.height is None:
        return "Wall", _line(style.INK, 2.4)
    return "Wall, of limited height", _line(style.GREY, 1.8)


def _keys(sheet_set: SheetSet, sheet: Sheet) -> Iterator[tuple[str, Sample]]:
    scene = sheet.result.scene
    kinds = {camera_style(camera) for camera in scene.cameras if camera.enabled}
    yield from ((name, partial(_camera, kind)) for kind, name in _CAMERAS.items() if kind in kinds)
    if kinds:
        yield "Its number in the schedule", _number
        height = scene.units.tape_length(scene.settings.view_height, trim=True)
        when = ", at night" * scene.settings.night
        where = f"{height} above the floor" if scene.settings.view_height else "at floor level"
        yield f"In view, {where}{when}", _patch(style.VIEW_FILL, style.VIEW_EDGE, 0.6)
    if any(c.enabled and sheet_set.facts.holders.get(c.id) == "pole" for c in scene.cameras):
        yield "Pole, under its camera", _pole
    if scene.switches:
        yield "Network switch", partial(plan.paint_switch, spot=QPointF())
    if sheet.wiring.runs:
        yield "Cable run", _line(style.CABLE, 1.5, style.CABLE_LINE)
    if sheet.wiring.links:
        yield "Link to the recorder", _line(style.CABLE, 2.4)
    if sheet.wiring.trenches:
        length = scene.units.length(sheet.wiring.trench_length, 0)
        yield f"Trench or duct, {length} in all", _line(style.TRENCH, 9)
    if sheet.wiring.risers:
        yield "Riser to another storey", partial(plan.paint_riser, spot=QPointF())
    built = (_obstacle_key(sheet.result, each) for each in scene.obstacles if not each.hidden)
    yield from sorted(dict(built).items())
    for name, is_door in (("Door", True), ("Window", False)):
        shown = (each for each in scene.openings if each.is_door == is_door and not each.hidden)
        if opening := next(shown, None):
            yield name, partial(_opening, sheet.result, opening)
    if any(not target.hidden for target in scene.targets):
        yield "Something to be watched", _patch(style.WHITE, style.GREY)
    if any(not area.hidden for area in scene.areas):
        yield "Edge of an area", _patch(style.WHITE, style.GREY, 1, DOTTED)


def paint_legend_and_notes(
    painter: QPainter, sheet_set: SheetSet, sheet: Sheet, room: Rect
) -> None:
    """Paint them from the top of `room`, smaller if they would not fit it."""
    keys = list(_keys(sheet_set, sheet)) if sheet.plan else []
    paragraphs = [NOTE.wrapped(note, room.width) for note in sheet_set.notes]
    height = _NORTH_HEIGHT + _ROW * len(keys) + 32
    height += sum(NOTE.leading * len(lines) + 4 for lines in paragraphs)
    shrink, top = min(room.height / height, 1), 0.0
    with saved(painter):
        painter.translate(room.left, room.top)
        painter.scale(shrink, shrink)
        if sheet.plan:
            _paint_north(painter, room.width - 28)
            HEADING.write(painter, 0, 0, "Legend")
            top = _NORTH_HEIGHT - 16
        for name, sample in keys:
            with saved(painter):
                painter.translate(_SAMPLE_WIDTH / 2, top + TEXT.leading / 2)
                sample(painter)
            TEXT.write(painter, _SAMPLE_WIDTH + 10, top, name)
            top += _ROW
        if paragraphs:
            top += 8 * bool(keys)
            HEADING.write(painter, 0, top, "Notes")
            top += 24
        for lines in paragraphs:
            for line in lines:
                NOTE.write(painter, 0, top, line)
                top += NOTE.leading
            top += 4


def _paint_north(painter: QPainter, x: float) -> None:
    corners = [(x + 20, 0), (x + 27, 24), (x + 20, 19), (x + 13, 24)]
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(style.INK))
    painter.drawPolygon(QPolygonF([QPointF(*corner) for corner in corners]))
    BOLD.write(painter, x + 8, 3, "Plan north", 1)
