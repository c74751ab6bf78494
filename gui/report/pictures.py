"""The report's pictures. Plans are painted as images, with their words on top as text."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QImage, QPainter

from viewfield.gui.canvas.frame import Frame, Look, pen, saved
from viewfield.gui.canvas.labels import paint_labels
from viewfield.gui.canvas.layers.sight import paint_camera, paint_selected_view
from viewfield.gui.canvas.legend import ALL_ROWS, paint_legend
from viewfield.gui.canvas.renderer import frame_for, paint_annotations, paint_plan
from viewfield.gui.canvas.viewport import Viewport
from viewfield.gui.kinds import APPEARANCES
from viewfield.gui.report import close_ups
from viewfield.gui.report.chart import paint_chart
from viewfield.gui.report.text_styles import CELL, TextStyle
from viewfield.gui.theme import LIGHT
from viewfield.gui.view3d.camera_picture import paint_eye_view
from viewfield.gui.view3d.overview_picture import OverviewPicture
from viewfield.model.reporting.contents import is_for_client
from viewfield.model.reporting.parts import (
    CameraPicture,
    CloseUps,
    Picture,
    Plan,
    Plans,
    SiteOverview,
)

_MARGINS = (26, 28, 26, 74)
_GAP, _PIN_RADIUS, _SYMBOL_RADIUS = 10, 9, 13
# Image pixels to a page pixel. There may be hundreds of portraits, so they get fewer.
_PLAN_PIXEL_RATIO, _PORTRAIT_PIXEL_RATIO = 3, 2
# Among more cameras than this, portraits would take most of a report's time, and so are lighter.
_MANY_CAMERAS, LIGHT_PIXEL_RATIO = 40, 1.5


def figure_height(picture: Picture, width: int) -> int:
    if isinstance(picture, Plan):
        left, top, right, bottom = _MARGINS
        aspect = max(picture.box.height, 2) / max(picture.box.width, 2)
        return round(min(max((width - left - right) * aspect + top + bottom, 240), 600))
    if isinstance(picture, SiteOverview | Plans):
        return round(0.62 * width)
    if isinstance(picture, CloseUps):
        return close_ups.HEIGHT
    return 170 if isinstance(picture, CameraPicture) else 180


def is_light(picture: Picture) -> bool:
    """Whether a picture is one of so many that it is made quickly.

    It has fewer pixels, shows blocks in place of exact edges, and is stored as a JPEG.
    """
    return isinstance(picture, CameraPicture) and len(picture.result.scene.cameras) > _MANY_CAMERAS


def render_image(
    width: int, height: int, pixel_ratio: float, paint: Callable[[QPainter], None]
) -> QImage:
    image = QImage(
        round(width * pixel_ratio), round(height * pixel_ratio), QImage.Format.Format_RGB32
    )
    image.setDevicePixelRatio(pixel_ratio)
    image.fill(QColor(LIGHT.panel))
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(CELL.font)
        paint(painter)
    return image


def paint_figure(painter: QPainter, picture: Picture, width: int, height: int) -> None:
    with saved(painter):
        painter.setFont(CELL.font)
        if isinstance(picture, Plan):
            _paint_plan(painter, picture, Viewport(width, height).fitting(picture.box, _MARGINS))
        elif isinstance(picture, Plans):
            _paint_plans(painter, picture, width, height)
        elif isinstance(picture, SiteOverview):
            _paint_overview(painter, picture, (width, height))
        elif isinstance(picture, CloseUps):
            close_ups.paint_close_ups(painter, picture, width)
        elif isinstance(picture, CameraPicture):
            _paint_portrait(painter, picture, width, height)
        else:
            paint_chart(painter, QRectF(0, 0, width, height), picture)


def _paint_framed(
    painter: QPainter,
    rect: QRectF,
    pixel_ratio: float,
    paint: Callable[[QPainter], None],
    lossless: bool = True,
) -> None:
    """Paint into an image, and put that in a frame. Only a PDF heeds `lossless`."""
    image = render_image(int(rect.width()), int(rect.height()), pixel_ratio, paint)
    with saved(painter):
        painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering, lossless)
        if painter.device().devicePixelRatioF() == pixel_ratio:
            # Pixel for pixel, which is quicker and sharper than fitting it to the rectangle.
            painter.drawImage(rect.topLeft(), image)
        else:
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.drawImage(rect, image)
        painter.setPen(pen(LIGHT.line))
        painter.drawRect(rect.adjusted(0.5, 0.5, -0.5, -0.5))


def _paint_plan(painter: QPainter, plan: Plan, viewport: Viewport) -> None:
    plain = plan.floor == "quality" and not plan.against
    technical = not is_for_client(plan.result.scene)
    look = Look(
        floor=plan.floor,
        views=plain,
        symbols=technical,
        grid=False,
        exact=True,
        legend_rows=ALL_ROWS,
        timeline=plan.timeline,
        against=plan.against,
    )

    def frame_on(surface: QPainter) -> Frame:
        return frame_for(surface, viewport, plan.result, look, APPEARANCES)

    _paint_framed(
        painter, viewport.rect, _PLAN_PIXEL_RATIO, lambda surface: paint_plan(frame_on(surface))
    )
    frame = frame_on(painter)
    painter.setClipRect(viewport.rect)
    taken = [*paint_annotations(frame), *paint_legend(frame), *_paint_pins(frame, plan)]
    paint_labels(frame, taken)


def _paint_plans(painter: QPainter, picture: Plans, width: int, height: int) -> None:
    """Paint the plans in the grid that shows them largest, with no labels, above one legend."""
    plans, caption = picture.plans, CELL._replace(bold=True)
    look = Look(symbols=False, grid=False, exact=True, legend_rows=ALL_ROWS)
    whole = frame_for(painter, Viewport(width, height), plans[0].result, look, APPEARANCES)
    with saved(painter):
        room = min((rect.top() for rect in paint_legend(whole, scale_bar=False)), default=height)

    def cell(columns: int) -> Viewport:
        wide, tall = (width + _GAP) // columns - _GAP, room // -(-len(plans) // columns)
        size = max(wide, 20), max(int(tall) - caption.leading - 4, 20)
        return Viewport(*size).fitting(plans[0].box, (6, 6, 6, 6))

    def paint(plan: Plan, surface: QPainter) -> None:
        paint_plan(frame_for(surface, viewport, plan.result, look, APPEARANCES))

    columns = min(range(1, len(plans) + 1), key=lambda count: cell(count).pixel)
    viewport = cell(columns)
    for number, plan in enumerate(plans):
        left = number % columns * (viewport.width + _GAP)
        top = number // columns * (viewport.height + caption.leading + 4)
        caption.write(painter, left, top, caption.wrapped(plan.title, viewport.width)[0])
        rect = viewport.rect.translated(left, top + caption.leading)
        _paint_framed(painter, rect, _PLAN_PIXEL_RATIO, partial(paint, plan))


def _paint_overview(painter: QPainter, overview: SiteOverview, size: tuple[int, int]) -> None:
    look = Look(legend_rows=ALL_ROWS, symbols=not is_for_client(overview.result.scene))
    picture = OverviewPicture(overview.result, look, APPEARANCES)
    orbit, rect = picture.model.whole(size), QRectF(0, 0, *size)
    _paint_framed(
        painter, rect, _PLAN_PIXEL_RATIO, lambda surface: picture.paint_scene(surface, orbit, size)
    )
    picture.paint_captions(painter, orbit, size)


def _paint_pins(frame: Frame, plan: Plan) -> list[QRectF]:
    """Number the plan's pins, each beside its place so as not to hide it. Return what they cover."""
    if not plan.pins:
        return []
    taken: list[QRectF] = []
    cameras = (frame.viewport.to_screen(camera.point) for camera in plan.result.scene.cameras)
    corner = QPointF(_SYMBOL_RADIUS, _SYMBOL_RADIUS)
    symbols = [QRectF(centre - corner, centre + corner) for centre in cameras]
    style = TextStyle(11, True, LIGHT.panel)
    offsets = [
        QPointF(x, y) * distance for distance in (15, 26, 38, 53) for y in (-1, 1) for x in (1, -1)
    ]
    with saved(frame.painter) as painter:
        for number, point in enumerate(plan.pins, 1):
            spot = frame.viewport.to_screen(point)
            corners = (spot + offset - QPointF(_PIN_RADIUS, _PIN_RADIUS) for offset in offsets)
            places = [
                QRectF(corner, QSizeF(2 * _PIN_RADIUS, 2 * _PIN_RADIUS)) for corner in corners
            ]
            places = [place for place in places if frame.viewport.rect.contains(place)] or places
            rect = min(places, key=lambda place: sum(map(place.intersects, [*taken, *symbols])))
            taken.append(rect)
            painter.setPen(pen(LIGHT.text, 1.2))
            painter.setBrush(QColor(LIGHT.text))
            painter.drawLine(spot, rect.center())
            painter.drawEllipse(spot, 1.5, 1.5)
            painter.setPen(pen(LIGHT.panel, 1.2))
            painter.drawEllipse(rect)
            top = rect.center().y() - style.leading / 2
            mark = plan.letters[number - 1] if plan.letters else str(number)
            style.write(painter, rect.center().x(), top, mark, 0.5)
    return taken


def _paint_portrait(painter: QPainter, portrait: CameraPicture, width: int, height: int) -> None:
    """Paint a camera's place on the plan, and beside it the camera's own view."""
    result, camera, half = portrait.result, portrait.camera, (width - _GAP) // 2
    viewport = Viewport(half, height).fitting(portrait.box, (16, 16, 16, 16))

    light = is_light(portrait)
    ratio, detail = (LIGHT_PIXEL_RATIO, 1) if light else (_PORTRAIT_PIXEL_RATIO, 2)
    look = Look(views=False, grid=False, exact=not light)

    def paint_place(surface: QPainter) -> None:
        frame = frame_for(surface, viewport, result, look, APPEARANCES)
        paint_plan(frame)
        # A veil, so that the other cameras' coverage is not taken for this one's.
        surface.fillRect(viewport.rect, QColor(255, 255, 255, 140))
        paint_selected_view(frame, camera)
        paint_camera(frame, camera, frame.camera_colour(camera))

    def paint_view(surface: QPainter) -> None:
        surface.setPen(Qt.PenStyle.NoPen)
        paint_eye_view(surface, viewport.rect, result, camera, LIGHT, detail)

    _paint_framed(painter, viewport.rect, ratio, paint_place, not light)
    _paint_framed(painter, viewport.rect.translated(width - half, 0), ratio, paint_view, not light)
