"""The 3D overview, painted: the plan laid down as the floor, and the model's rendering over it."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cached_property

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QImage, QPainter, QPolygonF, QTransform

from viewfield.gui.canvas.frame import Appearances, Frame, Look, PaintOrder, pen, saved
from viewfield.gui.canvas.labels import paint_banner, paint_tag, rect_beside, small_font
from viewfield.gui.canvas.legend import paint_legend
from viewfield.gui.canvas.paths import polylines
from viewfield.gui.canvas.renderer import frame_for, layers_of, paint_layers
from viewfield.gui.canvas.viewport import Viewport
from viewfield.gui.theme import LIGHT, Theme, faded, mixed
from viewfield.model import Result
from viewfield.model.geometry import Box
from viewfield.model.progress import Progress, no_progress
from viewfield.model.rendering.buildings import Palette
from viewfield.model.rendering.mesh import Colours
from viewfield.model.rendering.orbit import Orbit, Projection, corners_of
from viewfield.model.rendering.overview import Overview

# The layers of the plan that lie flat. The rest are of things that the model stands up.
_FLAT_LAYERS = (
    PaintOrder.PHOTOGRAPHS,
    PaintOrder.VIEW_FILLS,
    PaintOrder.FLOORS,
    PaintOrder.UNDERLAYS,
    PaintOrder.ENTRANCES,
    PaintOrder.ROUTES,
    PaintOrder.TARGETS,
    PaintOrder.SEGMENTS,
)
# How many pixels the depth buffer has at most, in a draft and in a finished picture.
_DRAFT_PIXELS, _FINE_PIXELS = 300_000, 6_000_000
# The longer side of the floor's picture, in pixels.
_DRAFT_FLOOR, _FINE_FLOOR = 900, 3600
# More triangles of shadow than this are slow to fill, and too small to see.
_MOST_SHADOWS = 3000
_MOST_NAMES, _LONGEST_NAME = 40, 150


def _rgb(colour: str | QColor) -> int:
    return QColor(colour).rgb() & 0xFFFFFF


def _palette(theme: Theme) -> Palette:
    is_light = theme.name == LIGHT.name
    wall = "#fffdf8" if is_light else mixed(theme.solid, theme.wall, 0.1)
    cut = mixed(theme.wall, theme.solid, 0.25)
    solid = "#d3dae5" if is_light else mixed(theme.solid, theme.wall, 0.3)
    return Palette(*map(_rgb, (wall, cut, solid, theme.glass, theme.target, theme.muted)))


def _image(pixels: Colours) -> QImage:
    rows, columns = pixels.shape
    image = QImage(pixels.data, columns, rows, QImage.Format.Format_ARGB32)
    return image.convertToFormat(QImage.Format.Format_ARGB32_Premultiplied)


def _point(spot: complex) -> QPointF:
    return QPointF(spot.real, spot.imag)


class OverviewPicture:
    """One storey's result in one look, to be painted from any side, on any device and thread."""

    def __init__(
        self, result: Result, look: Look, appearances: Appearances, selected: Collection[str] = ()
    ) -> None:
        """Only the cameras whose ids are `selected` have cones, unless the look outlines them all."""
        self.result, self.look, self.selected = result, look, selected
        self._appearances, scene = appearances, result.scene
        series = [_rgb(colour) for colour in look.theme.cameras]
        colours = {each.id: series[look.colour_index(each, scene)] for each in scene.cameras}
        people = look.crowd.on(scene.first_storey).points.tolist() if look.crowd else []
        cones = colours if look.views and look.outlines else selected
        poles = look.poles_in(scene)
        self.model = Overview(result, _palette(look.theme), colours, people, cones, poles)

    def paint(self, painter: QPainter, orbit: Orbit, size: tuple[int, int]) -> None:
        """Paint the finished picture with its captions. `size` is in the painter's own units."""
        self.paint_scene(painter, orbit, size)
        self.paint_captions(painter, orbit, size)

    def paint_scene(
        self,
        painter: QPainter,
        orbit: Orbit,
        size: tuple[int, int],
        draft: bool = False,
        progress: Progress = no_progress,
    ) -> None:
        """Paint all but the words. A `draft` is coarser, and quick enough to follow the pointer."""
        rect, ratio = QRectF(0, 0, *size), painter.deviceTransform().m11()
        most = ((_DRAFT_PIXELS if draft else _FINE_PIXELS) / max(size[0] * size[1], 1)) ** 0.5
        # More than the device's own detail smooths the edges.
        detail = min(ratio if draft else max(2, ratio), most)
        fine_size = max(round(size[0] * detail), 1), max(round(size[1] * detail), 1)
        with saved(painter):
            painter.setClipRect(rect)
            painter.fillRect(rect, QColor(self.look.theme.paper))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._paint_floor(painter, self.model.projection(orbit, size), ratio, draft)
            progress(0.4)
            view = self.model.projection(orbit, fine_size)
            rendering = self.model.draw(view, outlined=not draft)
            progress(0.9)
            image = _image(rendering.solid)
            with QPainter(image) as over:
                over.drawImage(0, 0, _image(rendering.translucent))
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.drawImage(rect, image)
            for colour, stretches in rendering.lines.items():
                painter.setPen(pen(faded(QColor(colour), 0.6)))
                ends = (stretches / detail).tolist()
                painter.drawLines([QLineF(_point(start), _point(end)) for start, end in ends])

    def _paint_floor(self, painter: QPainter, view: Projection, ratio: float, draft: bool) -> None:
        box = self.model.extent if draft else view.floor_in_view(self.model.extent)
        if box.width <= 0 or box.height <= 0:
            return
        if draft:
            image = self._draft_floor
        else:
            scale = min(view.scale, _FINE_FLOOR / max(box.width, box.height) / max(ratio, 1.5))
            image = self._floor(box, scale, max(ratio, 1.5), exact=True)
        corners = QPolygonF([_point(spot) for spot in view.pixels(corners_of(box)).tolist()])
        perspective = QTransform()
        if QTransform.squareToQuad(corners, perspective):
            with saved(painter):
                painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, not draft)
                painter.setRenderHint(QPainter.RenderHint.Antialiasing, not draft)
                shrink = QTransform.fromScale(1 / image.width(), 1 / image.height())
                painter.setTransform(shrink * perspective, True)
                painter.drawImage(0, 0, image)
        painter.setPen(pen(self.look.theme.line))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        edge = view.pixels(corners_of(self.model.extent)).tolist()
        painter.drawPolygon([_point(spot) for spot in edge])

    @cached_property
    def _draft_floor(self) -> QImage:
        box = self.model.extent
        return self._floor(box, _DRAFT_FLOOR / max(box.width, box.height), 1, exact=False)

    def _floor(self, box: Box, scale: float, ratio: float, exact: bool) -> QImage:
        """The flat layers of the plan within a box, at `scale` × `ratio` pixels to the metre."""
        width, height = (max(round(side * scale), 1) for side in (box.width, box.height))
        viewport = Viewport(width, height, complex(box.left, box.top), scale)
        columns, rows = (max(round(side * scale * ratio), 1) for side in (box.width, box.height))
        image = QImage(columns, rows, QImage.Format.Format_RGB32)
        theme = self.look.theme
        image.fill(mixed(theme.hover, theme.paper, 0.3))
        with QPainter(image) as painter:
            painter.scale(ratio, ratio)
            look = replace(self.look, exact=exact, enlarged=1.0)
            frame = frame_for(painter, viewport, self.result, look, self._appearances)
            layers = layers_of(self._appearances)
            paint_layers(frame, (layer for layer in layers if layer.order in _FLAT_LAYERS))
            if len(shadows := self.model.buildings.shadows_in(box)) <= _MOST_SHADOWS:
                path = polylines(shadows)
                path.setFillRule(Qt.FillRule.WindingFill)
                frame.fill(path, QColor(10, 18, 32, 36 if theme.name == LIGHT.name else 70))
        return image

    def paint_captions(
        self,
        painter: QPainter,
        orbit: Orbit,
        size: tuple[int, int],
        banner: str = "",
        bars: Sequence[QRectF] = (),
    ) -> None:
        """Paint the legend, a banner if there is one, and the cameras' names clear of `bars`."""
        # The legend has nothing to say of outlines here, since the views are drawn as cones.
        look = replace(self.look, views=False)
        frame = frame_for(painter, Viewport(*size), self.result, look, self._appearances)
        factor = self.look.enlarged
        taken = [QRectF(bar.topLeft() / factor, bar.size() / factor) for bar in bars]
        with frame.enlarged() as large:
            # Perspective would make a scale bar untrue.
            taken += paint_legend(large, scale_bar=False)
            if self.look.labels:
                view = self.model.projection(orbit, (large.viewport.width, large.viewport.height))
                self._paint_names(large, view, taken)
            if banner:
                paint_banner(large, banner)

    def _paint_names(self, frame: Frame, view: Projection, taken: list[QRectF]) -> None:
        spots = map(_point, view.pixels(self.model.lenses).tolist())
        named = {
            camera.device_key: (camera.device or camera.label, spot)
            for camera, spot in zip(self.model.cameras, spots, strict=True)
            if frame.viewport.rect.contains(spot)
        }
        if len(named) > _MOST_NAMES:
            return
        taken += [rect_beside(spot, QSizeF(14, 14), 0, 0) for _, spot in named.values()]
        frame.painter.setFont(small_font(frame))
        metrics = QFontMetricsF(frame.painter.font())
        for name, spot in named.values():
            text = metrics.elidedText(
                " ".join(name.split()), Qt.TextElideMode.ElideRight, _LONGEST_NAME
            )
            size = QSizeF(metrics.horizontalAdvance(text) + 10, 17)
            for side in (1j, -1, 1, -1j):
                rect = rect_beside(spot, size, side, 12)
                if frame.viewport.rect.contains(rect) and not any(map(rect.intersects, taken)):
                    paint_tag(frame, rect, text, frame.theme.text, faded(frame.theme.panel, 0.9))
                    taken.append(rect)
                    break
