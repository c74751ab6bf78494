"""What each camera sees: its region, shaded by quality band, and the camera itself."""

from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainterPath, QTransform

from viewfield.gui.canvas.frame import DASHED, DOTTED, Frame, Look, pen, saved
from viewfield.gui.canvas.layers.camera_symbols import SYMBOLS, paint_pole
from viewfield.gui.canvas.layers.hatching import hatch_brush
from viewfield.gui.canvas.paths import (
    border_path,
    cached_weakly,
    polylines,
    region_path,
)
from viewfield.gui.canvas.sprites import Sprite, paint_sprites
from viewfield.gui.canvas.viewport import Viewport
from viewfield.gui.theme import faded, mixed
from viewfield.model import Camera, Result, Settings, replace
from viewfield.model.coverage.sighting import Sighting, changed_sightings
from viewfield.model.equipment.aim_limits import pan_arc
from viewfield.model.equipment.optics import camera_style
from viewfield.model.evaluation.extent import watches_floor
from viewfield.model.geometry import Box
from viewfield.model.scene import Quality
from viewfield.model.sight.bands import aim_outline, band_outlines, join_lines
from viewfield.model.sight.profile import guide_lines
from viewfield.model.sight.quality import band_limits, has_straight_bands
from viewfield.model.sight.view import View

# In pixels: the usual and the least length of the wedge that shows a camera's aim.
_WEDGE_RADIUS, _MIN_WEDGE_RADIUS = 36, 12
_RING_RADIUS = 14


def _is_drawn(frame: Frame, camera: Camera) -> bool:
    return not camera.hidden and camera.id not in frame.focused


def _visible_sightings(frame: Frame) -> list[Sighting]:
    near = frame.result.sightings_near(frame.box) if frame.look.views else []
    return [s for s in near if _is_drawn(frame, s.camera) and frame.box.touches(s.view.box)]


def is_drawn_whole(look: Look, result: Result, sighting: Sighting) -> bool:
    """Whether a camera at rest shows its whole view. Over a coloured floor, a wedge is enough."""
    return look.outlines or not watches_floor(result, sighting)


@cached_weakly
def _band_cache(view: View) -> dict[Quality, list[tuple[float, QPainterPath]]]:
    return {}


def _band_paths(view: View, quality: Quality) -> list[tuple[float, QPainterPath]]:
    """The bands of a view that are not empty, each with a strength that is 1 for the best level."""
    cache, camera = _band_cache(view), view.camera
    if quality not in cache:
        reach, straight = camera.fov.range, has_straight_bands(camera, quality)
        ends = [0, *(min(max(end, 0), reach) for end in band_limits(camera, quality, view.plane))]
        bands = band_outlines(view, np.array([*ends, reach]), straight)
        cache[quality] = [
            (max(1 - rank / len(quality.levels), 0.1), polylines(outlines))
            for rank, outlines in enumerate(bands)
            if outlines
        ]
    return cache[quality]


def _fill_bands(frame: Frame, view: View, colour: str, opacity: float) -> None:
    for strength, path in _band_paths(view, frame.result.scene.settings.quality):
        frame.fill(path, faded(colour, opacity * strength))


def paint_view_fills(frame: Frame) -> None:
    """Fill and outline the views that are drawn whole. They lie beneath the floor, which says more."""
    painter, look = frame.painter, frame.look
    views = [s.view for s in _visible_sightings(frame) if is_drawn_whole(look, frame.result, s)]
    # Smoothing these faint fills would take longer than all the other layers together.
    painter.setRenderHint(painter.RenderHint.Antialiasing, look.exact)
    for view in views:
        _fill_bands(frame, view, frame.camera_colour(view.camera), 0.13)
    painter.setRenderHint(painter.RenderHint.Antialiasing)
    for view in () if look.outlines else views:
        frame.stroke(
            border_path(view), faded(frame.camera_colour(view.camera), 0.5), frame.hairline
        )


@cached_weakly
def _wedge_cache(view: View) -> dict[float, tuple[QPainterPath, QPainterPath]]:
    return {}


def _wedge_paths(view: View, radius: float) -> tuple[QPainterPath, QPainterPath]:
    """A view's wedge, and the lines from there to a footprint that starts further off."""
    cache = _wedge_cache(view)
    if radius not in cache:
        cache.clear()
        cache[radius] = polylines([aim_outline(view, radius)]), polylines(join_lines(view, radius))
    return cache[radius]


def paint_wedges(frame: Frame) -> None:
    for sighting in _visible_sightings(frame):
        if sighting.camera.id not in frame.moving:
            _paint_wedge(frame, sighting.view)


def paint_moving_wedges(frame: Frame, cameras: Sequence[Camera]) -> None:
    for camera in cameras if frame.look.views else ():
        sighting = frame.result.sightings.get(camera.id)
        if sighting and _is_drawn(frame, camera) and frame.box.touches(sighting.view.box):
            _paint_wedge(frame, sighting.view)


def _paint_wedge(frame: Frame, view: View) -> None:
    """Show which way a camera looks and how widely, in its own colour."""
    colour, radius = frame.camera_colour(view.camera), wedge_radius(frame.viewport, view.camera)
    if frame.look.outlines:
        frame.stroke(border_path(view), faded(colour, 0.72), frame.hairline)
    if radius:
        wedge, joins = _wedge_paths(view, radius)
        frame.stroke(joins, faded(colour, 0.6), frame.hairline, DASHED)
        if frame.box.touches(Box.about(view.camera.point, radius)):
            # A pale shade, since the colour itself would turn muddy over a floor's.
            frame.fill(wedge, faded(mixed(frame.theme.panel, colour, 0.33), 0.75))
            frame.stroke(wedge, faded(colour, 0.8), frame.hairline)


def wedge_radius(viewport: Viewport, camera: Camera) -> float:
    """In metres. It is 0 where the wedge would hide behind the camera's symbol."""
    pixels = min(camera.fov.range * viewport.scale / 3, _WEDGE_RADIUS)
    return pixels * viewport.pixel if pixels >= _MIN_WEDGE_RADIUS else 0


def changed_wedges(frame: Frame, before: Result) -> list[Box]:
    """Boxes round the wedges that the layers may now draw differently than for an earlier result.

    A wall far from a wedge can cut it, by hiding all that the camera sees in some direction.
    """
    boxes = []
    for old, new in changed_sightings(before.sightings, frame.result.sightings):
        if not (old and new) or old.view is new.view or new.camera.id in frame.moving:
            continue
        if _is_drawn(frame, new.camera) and (radius := wedge_radius(frame.viewport, new.camera)):
            joins = (join_lines(each.view, radius) for each in (old, new))
            boxes += [
                Box.about(new.camera.point, radius),
                *(Box.around(j) for j in joins if j.size),
            ]
    return boxes


def paint_hovered_view(frame: Frame, camera: Camera) -> None:
    """Light up what one camera sees by veiling all the rest, which leaves its colours true."""
    if sighting := frame.result.sightings.get(camera.id):
        veil = frame.viewport.transform.map(region_path(sighting.view))
        veil.addRect(frame.viewport.rect)
        veil.setFillRule(Qt.FillRule.OddEvenFill)
        with saved(frame.painter) as painter:
            painter.setRenderHint(painter.RenderHint.Antialiasing, False)
            painter.fillPath(veil, faded(frame.theme.paper, 0.5))
        _paint_whole_view(frame, sighting, hatched=False)


def stroke_bold(frame: Frame, path: QPainterPath, colour: str) -> None:
    """Three hairlines side by side look like one bold line, and take far less time."""
    path = frame.viewport.transform.map(path)
    line = pen(colour, frame.hairline)
    for offset in (QPointF(-0.5, -0.4), QPointF(0.5, -0.4), QPointF(0, 0.6)):
        frame.painter.strokePath(path.translated(offset), line)


@lru_cache(maxsize=16)
def _unobstructed_view(camera: Camera, plane: float, night: bool) -> View:
    return View(camera, [], plane, night=night)


def _unobstructed_path(
    camera: Camera, settings: Settings, path_of: Callable[[View], QPainterPath]
) -> QPainterPath:
    """A camera's region or its border if nothing were in the way.

    It is computed at the origin, so that the cache still serves while the camera is moved or turned.
    """
    optics = Camera(
        id="", position=(0, 0), fov=camera.fov, height=camera.height, night_range=camera.night_range
    )
    view = _unobstructed_view(optics, settings.view_height, settings.night)
    return QTransform().translate(*camera.position).rotate(camera.heading).map(path_of(view))


def _hatch_loss(frame: Frame, view: View, colour: str) -> None:
    """Hatch what a camera loses to occlusion. Where there are areas, only the loss near them matters."""
    lost = _unobstructed_path(view.camera, frame.result.scene.settings, region_path)
    lost.addPath(region_path(view))
    lost.setFillRule(Qt.FillRule.OddEvenFill)
    boxes = [area.box for area in frame.result.site.areas.near(view.box) if not area.hidden]
    with saved(frame.painter) as painter:
        if boxes:
            shown: QRectF = frame.viewport.to_rect(Box.union(boxes)) & frame.viewport.rect
            painter.setClipRect(shown.toRect(), Qt.ClipOperation.IntersectClip)
        frame.fill(lost, hatch_brush(colour, painter.deviceTransform().m11()))


def paint_selected_view(frame: Frame, camera: Camera, alone: bool = True) -> None:
    """Fill and outline what one camera sees. If it is selected `alone`, hatch what it loses."""
    colour, sighting = frame.camera_colour(camera), frame.result.sightings.get(camera.id)
    whole = _unobstructed_path(camera, frame.result.scene.settings, border_path)
    if sighting is None:
        frame.stroke(whole, frame.theme.muted, 1, DASHED)
        return
    # While it moves, the floor's own colours show what it gains and loses.
    _paint_whole_view(frame, sighting, hatched=alone and camera.id not in frame.moving)
    if alone:
        frame.stroke(whole, faded(colour, 0.35), frame.hairline)
        _paint_guides(frame, sighting.view, colour)


def _paint_whole_view(frame: Frame, sighting: Sighting, hatched: bool) -> None:
    view, colour = sighting.view, frame.camera_colour(sighting.camera)
    with saved(frame.painter) as painter:
        painter.setRenderHint(painter.RenderHint.Antialiasing, False)
        if hatched:
            _hatch_loss(frame, view, colour)
        if sighting.patches:
            # A shade with no hue of its own, which would turn one level's colour into another's.
            frame.fill(region_path(view), faded(frame.theme.text, 0.06))
        else:
            _fill_bands(frame, view, colour, 0.22)
    stroke_bold(frame, border_path(view), colour)


def _paint_guides(frame: Frame, view: View, colour: str) -> None:
    camera = view.camera
    if camera.night_range is not None:
        # By day, where its view ends after dark. At night, where it ends by day.
        settings = frame.result.scene.settings
        other_light = replace(settings, night=not settings.night)
        other_border = _unobstructed_path(camera, other_light, border_path)
        frame.stroke(other_border, colour, frame.hairline, DOTTED)
    if camera.pan_limits:
        frame.stroke(polylines([pan_arc(camera, 44 * frame.viewport.pixel)]), colour, 1, DOTTED)
    if camera.fov.has_tilt:
        # These tie the footprint to the camera, across its dead zone, and to its range.
        frame.stroke(polylines(guide_lines(camera, view.plane)), colour, 1, DASHED)


def paint_cameras(frame: Frame) -> None:
    """Paint every camera's symbol. A comparison accents the changed ones and shows the old ones
    hollow.
    """
    theme, before = frame.theme, frame.look.against
    for camera in before.site.cameras_in(frame.box) if before else ():
        if not camera.hidden and frame.result.scene.items.get(camera.id) != camera:
            paint_camera(frame, replace(camera, enabled=False), theme.muted)
    for camera in frame.result.site.cameras_in(frame.box):
        if _is_drawn(frame, camera):
            new = before and before.scene.items.get(camera.id) != camera
            usual = theme.wall if before else frame.camera_colour(camera)
            paint_camera(frame, camera, theme.accent if new else usual)


def paint_ringed_camera(frame: Frame, camera: Camera, colour: str) -> None:
    """Paint a camera's symbol on a disc with a ring of this colour."""
    spot, own_colour = frame.viewport.to_screen(camera.point), frame.camera_colour(camera)

    def draw(frame: Frame) -> None:
        with saved(frame.painter) as painter:
            painter.setPen(pen(colour, 2))
            painter.setBrush(faded(frame.theme.panel, 0.85))
            painter.drawEllipse(spot, _RING_RADIUS, _RING_RADIUS)
        paint_camera(frame, camera, own_colour)

    reach = _RING_RADIUS + 2
    rect = QRectF(spot.x() - reach, spot.y() - reach, 2 * reach, 2 * reach)
    looks = camera_style(camera), camera.heading, camera.enabled, _symbol_size(frame, camera)
    if rect.intersects(frame.viewport.rect):
        paint_sprites(
            frame, [Sprite(rect, (looks, camera.id in frame.poles, colour, own_colour), draw)]
        )


def _symbol_size(frame: Frame, camera: Camera) -> float:
    return min(max(camera.fov.range * frame.viewport.scale / 110, 0.45), 1)


def paint_camera(frame: Frame, camera: Camera, colour: str) -> None:
    """Paint a camera's symbol, hollow if it is switched off. It shrinks as the view zooms out."""
    size, theme, on = _symbol_size(frame, camera), frame.theme, camera.enabled
    with saved(frame.painter) as painter:
        painter.translate(frame.viewport.to_screen(camera.point))
        painter.scale(size, size)
        if camera.id in frame.poles:
            paint_pole(painter, theme.wall)
        painter.rotate(-camera.heading)
        painter.setPen(pen(theme.paper if on else theme.muted, 1.4))
        painter.setBrush(QColor(colour if on else theme.paper))
        SYMBOLS[camera_style(camera)](painter)
