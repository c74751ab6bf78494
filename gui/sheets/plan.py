"""A sheet's plan: the canvas's own layers for the building, under the cameras and their cables."""

from dataclasses import replace

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPainterPath, QPolygonF

from viewfield.gui.canvas.frame import DOTTED, Frame, Layer, PaintOrder, pen, saved
from viewfield.gui.canvas.labels import clamp_to_view, paint_labels, place_labels, small_font
from viewfield.gui.canvas.layers.cables import paint_riser_symbol, paint_switch_symbol
from viewfield.gui.canvas.layers.camera_symbols import SYMBOLS, paint_pole
from viewfield.gui.canvas.paths import border_path, polylines, region_path, shape_path
from viewfield.gui.canvas.renderer import frame_for, paint_annotations, paint_plan
from viewfield.gui.canvas.viewport import Viewport
from viewfield.gui.kinds import APPEARANCES
from viewfield.gui.sheets import style
from viewfield.gui.sheets.style import BOLD, as_qrect, one_line
from viewfield.model import Camera, Result
from viewfield.model.building.mounts import BRACKET
from viewfield.model.equipment.optics import camera_style
from viewfield.model.geometry import direction
from viewfield.model.scene.devices import group_by_device, unit_number
from viewfield.model.sheets.cards import LadderCard
from viewfield.model.sheets.paper import Rect
from viewfield.model.sheets.sheet_set import Sheet, SheetSet
from viewfield.model.sheets.tags import SYMBOL_RADIUS, Tag, place_tags

# In dots.
TAG_HEIGHT, _ARROW_LENGTH, _MAX_NAME_WIDTH = 20, 36, 300


def _paint_view_fills(frame: Frame) -> None:
    # One opaque tint, because overlapping washes would print as mud.
    for sighting in frame.result.sightings.values():
        frame.fill(region_path(sighting.view), QColor(style.VIEW_FILL))


def _paint_view_edges(frame: Frame) -> None:
    for sighting in frame.result.sightings.values():
        frame.stroke(border_path(sighting.view), style.VIEW_EDGE, 0.6)


def _paint_areas(frame: Frame) -> None:
    for area in frame.visible(frame.result.scene.areas):
        frame.stroke(shape_path(area.shape), style.GREY, 1, DOTTED)


def _paint_targets(frame: Frame) -> None:
    for target in frame.visible(frame.result.scene.targets):
        frame.fill(shape_path(target.shape), QColor(style.WHITE))
        frame.stroke(shape_path(target.shape), style.GREY, 1)


_AREA, _TARGET = APPEARANCES["area"], APPEARANCES["target"]
assert _AREA.labels and _TARGET.labels
# Coverage belongs to the report, so the kinds that show it are drawn plainly or left out.
_APPEARANCES = {kind: APPEARANCES[kind] for kind in ("underlay", "obstacle", "opening", "note")} | {
    "area": replace(
        _AREA,
        layers=(Layer(PaintOrder.WEDGES, _paint_areas),),
        labels=replace(
            _AREA.labels, suffix=lambda _, area: " (private)" * area.private, figure=None
        ),
        annotate=None,
    ),
    "target": replace(
        _TARGET,
        layers=(Layer(PaintOrder.TARGETS, _paint_targets),),
        labels=replace(_TARGET.labels, figure=None),
        annotate=None,
    ),
    "camera": replace(
        APPEARANCES["camera"],
        layers=(
            Layer(PaintOrder.VIEW_FILLS, _paint_view_fills),
            Layer(PaintOrder.WEDGES, _paint_view_edges),
        ),
        labels=None,
        annotate=None,
    ),
}


def paint_sheet_plan(painter: QPainter, sheet_set: SheetSet, sheet: Sheet, place: Rect) -> None:
    size = round(place.width), round(place.height)
    viewport = Viewport(*size, sheet_set.corner_of(place), sheet_set.dots_per_metre)
    with saved(painter):
        painter.translate(place.left, place.top)
        painter.setClipRect(viewport.rect)
        painter.setFont(style.TEXT.font)
        frame = frame_for(painter, viewport, sheet.result, style.LOOK, _APPEARANCES)
        paint_plan(frame)
        if sheet.wiring.runs or sheet.wiring.links:
            _paint_cables(frame, sheet, _label_rects(frame, sheet_set, sheet))
        paint_labels(frame, _paint_notes_and_equipment(frame, sheet_set, sheet))


def paint_card_plan(painter: QPainter, result: Result, card: LadderCard, place: Rect) -> None:
    """Paint the building round one camera, with the measurements that find it."""
    viewport = Viewport(round(place.width), round(place.height)).fitting(card.box, (8, 8, 8, 8))
    building = {kind: APPEARANCES[kind] for kind in ("obstacle", "opening")}
    with saved(painter):
        painter.translate(place.left, place.top)
        painter.setClipRect(viewport.rect)
        frame = frame_for(painter, viewport, result, style.LOOK, building)
        paint_plan(frame)
        _paint_camera(painter, viewport.to_screen(card.camera.point), card.camera, on_pole=False)
        for tie in (tie for tie in card.ties if tie.length > BRACKET):
            line = QLineF(viewport.to_screen(tie.start), viewport.to_screen(tie.end))
            painter.setPen(pen(style.CABLE, 1.6))
            painter.setBrush(QColor(style.CABLE))
            painter.drawLine(line)
            painter.drawEllipse(line.p1(), 2.5, 2.5)
            text = result.scene.units.tape_length(tie.length)
            rect = QRectF(0, 0, BOLD.width(text) + 6, 16)
            # Beyond the start, it hides neither the camera nor the corner that is measured from.
            away = line.unitVector()
            step = QPointF(away.dx() * (rect.width() / 2 + 6), away.dy() * 14)
            rect.moveCenter(line.p1() - step)
            paint_boxed_text(painter, clamp_to_view(rect, viewport), text, rounded=False)
        painter.setPen(pen(style.INK, 1.6))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(viewport.rect)


def _label_rects(frame: Frame, sheet_set: SheetSet, sheet: Sheet) -> list[QRectF]:
    """Where the labels will go. What they keep clear of is painted on a scratch image to find out."""
    scratch = QImage(1, 1, QImage.Format.Format_RGB32)
    with QPainter(scratch) as painter:
        painter.setFont(frame.painter.font())
        unseen = replace(frame, painter=painter)
        taken = _paint_notes_and_equipment(unseen, sheet_set, sheet)
        painter.setFont(small_font(frame))
        return [label.rect for label in place_labels(unseen, taken).values()]


def _paint_cables(frame: Frame, sheet: Sheet, gaps: list[QRectF]) -> None:
    """Paint the cable runs, broken off at the `gaps`, which must not overlap each other."""
    shown = QPainterPath()
    for rect in (frame.viewport.rect, *gaps):
        shown.addRect(rect)
    with saved(frame.painter) as painter:
        painter.setClipPath(shown, Qt.ClipOperation.IntersectClip)
        frame.stroke(polylines(sheet.wiring.trenches), style.TRENCH, 9)
        for run in sheet.wiring.runs:
            # Runs often share a route, where their dashes would add up to a solid line.
            frame.stroke(polylines([run]), style.WHITE, 1.5)
            frame.stroke(polylines([run]), style.CABLE, 1.5, style.CABLE_LINE)
        frame.stroke(polylines(sheet.wiring.links), style.CABLE, 2.4)


def _paint_notes_and_equipment(frame: Frame, sheet_set: SheetSet, sheet: Sheet) -> list[QRectF]:
    covered = paint_annotations(frame)
    return [*covered, *_paint_equipment(frame, sheet_set, sheet, covered)]


def _paint_equipment(
    frame: Frame, sheet_set: SheetSet, sheet: Sheet, covered: list[QRectF]
) -> list[QRectF]:
    """Paint the cameras and switches with their tags, and return the rectangles covered."""
    painter, viewport, scene = frame.painter, frame.viewport, sheet.result.scene

    def tag(text: str, point: complex, side: complex) -> Tag:
        spot, width = viewport.to_screen(point), max(BOLD.width(text) + 8, TAG_HEIGHT)
        return Tag(text, complex(spot.x(), spot.y()), side.conjugate(), width, TAG_HEIGHT)

    cameras = [camera for camera in scene.cameras if camera.enabled]
    tags = [
        tag(unit_number(sheet_set.numbers[first.id]), first.point, -direction(first.heading))
        for first, *_ in group_by_device(cameras)
    ]
    camera_count = len(tags)
    ends = [(s.point, s.label + ", with the recorder" * s.recorder) for s in scene.switches]
    for point, text in (*ends, *sheet.wiring.risers.items()):
        # Runs mostly arrive along the axes.
        tags.append(tag(one_line(text, BOLD, _MAX_NAME_WIDTH), point, direction(45)))
    taken = [Rect(rect.x(), rect.y(), rect.width(), rect.height()) for rect in covered]
    for camera in cameras:
        arrow = direction(camera.heading) * (_ARROW_LENGTH - 8) * viewport.pixel
        spot = viewport.to_screen(camera.point + arrow)
        taken.append(Rect(spot.x(), spot.y(), 0, 0).inset(-7))
    places = place_tags(tags, Rect(0, 0, viewport.width, viewport.height).inset(1), taken)
    rects = [as_qrect(place) for place in places]
    anchors = [QPointF(each.anchor.real, each.anchor.imag) for each in tags]
    painter.setPen(pen(style.INK, 0.8))
    for anchor, rect in zip(anchors, rects, strict=True):
        painter.drawLine(anchor, rect.center())
    for point in sheet.wiring.risers:
        paint_riser(painter, viewport.to_screen(point))
    for switch in scene.switches:
        paint_switch(painter, viewport.to_screen(switch.point))
    for camera in cameras:
        on_pole = sheet_set.facts.holders.get(camera.id) == "pole"
        _paint_camera(painter, viewport.to_screen(camera.point), camera, on_pole)
    for index, (each, rect) in enumerate(zip(tags, rects, strict=True)):
        paint_boxed_text(painter, rect, each.text, rounded=index < camera_count)
    reach = QPointF(SYMBOL_RADIUS, SYMBOL_RADIUS)
    return rects + [QRectF(anchor - reach, anchor + reach) for anchor in anchors]


def _paint_camera(painter: QPainter, spot: QPointF, camera: Camera, on_pole: bool) -> None:
    with saved(painter):
        painter.translate(spot)
        if on_pole:
            paint_pole(painter, style.INK)
        painter.rotate(-camera.heading)
        paint_camera_symbol(painter, camera_style(camera), camera.fov.can_turn)


def paint_camera_symbol(painter: QPainter, kind: str, aimed: bool) -> None:
    """Paint a camera at the origin, looking along +x, with an arrow if it is `aimed`."""
    painter.setBrush(QColor(style.CAMERA))
    if aimed:
        tip, barb = QPointF(_ARROW_LENGTH, 0), _ARROW_LENGTH - 6
        painter.setPen(pen(style.CAMERA, 1))
        painter.drawLine(QLineF(QPointF(), tip))
        painter.drawPolygon(QPolygonF([tip, QPointF(barb, -2.2), QPointF(barb, 2.2)]))
    painter.setPen(pen(style.WHITE, 1.2))
    SYMBOLS[kind](painter)


def paint_switch(painter: QPainter, spot: QPointF) -> None:
    paint_switch_symbol(painter, spot, style.CABLE, style.WHITE)


def paint_riser(painter: QPainter, spot: QPointF) -> None:
    paint_riser_symbol(painter, spot, style.CABLE, style.WHITE)


def paint_boxed_text(painter: QPainter, rect: QRectF, text: str, rounded: bool) -> None:
    radius = rect.height() / 2 if rounded else 0
    painter.setPen(pen(style.INK, 1.1 if rounded else 0.8))
    painter.setBrush(QColor(style.WHITE))
    painter.drawRoundedRect(rect, radius, radius)
    BOLD.write(painter, rect.center().x(), rect.center().y() - BOLD.leading / 2, text, 0.5)
