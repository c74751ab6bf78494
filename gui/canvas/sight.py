"""What each camera sees: its region, shaded by quality band, and the camera itself."""

from functools import lru_cache

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import (
    QBrush,
    QColor,
    QGradient,
    QLinearGradient,
    QPainterPath,
    QRadialGradient,
    QRegion,
)

from viewfield.gui.canvas.camera_symbols import SYMBOLS
from viewfield.gui.canvas.frame import DASHED, DOTTED, Frame, pen, saved
from viewfield.gui.canvas.paths import border_path, polylines, region_path, shape_path
from viewfield.gui.theme import faded
from viewfield.model import Camera, Frustum, Panorama, Settings, replace
from viewfield.model.coverage.extent import under_floor
from viewfield.model.editing.cameras import camera_style
from viewfield.model.geometry import direction
from viewfield.model.scene.aim_limits import pan_arc
from viewfield.model.sight.profile import guide_lines
from viewfield.model.sight.quality import band_limits, has_straight_bands
from viewfield.model.sight.view import View


def _visible_views(frame: Frame) -> list[View]:
    if not frame.look.views:
        return []
    near = frame.result.sightings_near(frame.box)
    return [
        sighting.view
        for sighting in near
        if not sighting.camera.hidden and frame.box.touches(sighting.view.box)
    ]


def _band_brush(frame: Frame, view: View, colour: str, opacity: float) -> QBrush:
    """A gradient with a hard stop where each level ends, so one fill draws all the bands."""
    camera, quality = view.camera, frame.result.scene.settings.quality
    reach, start = camera.fov.range, frame.viewport.to_screen(camera.point)
    gradient: QGradient = QRadialGradient(start, reach * frame.viewport.scale)
    if has_straight_bands(camera, quality):
        end = frame.viewport.to_screen(camera.point + reach * direction(camera.heading))
        gradient = QLinearGradient(start, end)
    ends = [*(band_limits(camera, quality, view.plane) / reach).clip(0, 1).tolist(), 1.0]
    stops, inner = [], 0.0
    for rank, outer in enumerate(ends):
        shade = faded(colour, opacity * max(1 - rank / (len(ends) - 1), 0.1))
        if outer > inner + 2e-4:
            stops += [(inner + 1e-4, shade), (outer, shade)]
            inner = outer
    gradient.setStops(stops)
    return QBrush(gradient)


def paint_view_fills(frame: Frame) -> None:
    """Fill each camera's view. It lies beneath the floor, whose own colours say more."""
    # Smoothing these faint fills would take longer than all the other layers together.
    frame.painter.setRenderHint(frame.painter.RenderHint.Antialiasing, False)
    for view in _visible_views(frame):
        if not under_floor(frame.result, view.box):
            frame.fill(region_path(view), _band_brush(frame, view, frame.theme.sight, 0.13))


def paint_view_borders(frame: Frame) -> None:
    colour = faded(frame.theme.sight, 0.22)
    for view in _visible_views(frame):
        frame.stroke(border_path(view), colour)


@lru_cache(maxsize=16)
def _unobstructed_view(camera: Camera, plane: float, night: bool) -> View:
    return View(camera, [], plane, night=night)


def _unobstructed_paths(camera: Camera, settings: Settings) -> tuple[QPainterPath, QPainterPath]:
    """A camera's region and its border if nothing were in the way.

    They are computed at the origin, so that the cache still serves while the camera is dragged.
    """
    view = _unobstructed_view(
        replace(camera, position=(0, 0)), settings.view_height, settings.night
    )
    spot = QPointF(*camera.position)
    return region_path(view).translated(spot), border_path(view).translated(spot)


def _region_outside_areas(frame: Frame, view: View) -> QRegion:
    """The part of the canvas that no area near a view covers."""
    region = QRegion(frame.viewport.rect.toRect())
    for area in frame.result.site.areas.near(view.box):
        if not area.hidden:
            shown = QPainterPath()
            shown.addRect(frame.viewport.rect)
            # Zoomed far in, the whole outline would not fit a region's coordinates.
            shown &= frame.viewport.transform.map(shape_path(area.shape))
            region -= QRegion(shown.toFillPolygon().toPolygon())
    return region


def paint_selected_view(frame: Frame, camera: Camera) -> None:
    """Outline what one camera sees, and hatch what it loses to occlusion.

    Its bands are filled only off the floor, where a tint cannot be misread as a level or a count.
    """
    accent, sighting = frame.theme.accent, frame.result.sightings.get(camera.id)
    lost, whole = _unobstructed_paths(camera, frame.result.scene.settings)
    if sighting is None:
        frame.stroke(whole, frame.theme.muted, 1, DASHED)
        return
    view = sighting.view
    lost.addPath(region_path(view))
    lost.setFillRule(Qt.FillRule.OddEvenFill)
    with saved(frame.painter) as painter:
        painter.setRenderHint(painter.RenderHint.Antialiasing, False)
        frame.fill(lost, QBrush(faded(accent, 0.55), Qt.BrushStyle.BDiagPattern))
        if not under_floor(frame.result, view.box):
            painter.setClipRegion(
                _region_outside_areas(frame, view), Qt.ClipOperation.IntersectClip
            )
            frame.fill(region_path(view), _band_brush(frame, view, accent, 0.3))
    frame.stroke(whole, faded(accent, 0.45))
    frame.stroke(border_path(view), accent, 2)
    if camera.night_range is not None:
        # By day, where its view ends after dark. At night, where it ends by day.
        settings = frame.result.scene.settings
        other_light = replace(settings, night=not settings.night)
        frame.stroke(_unobstructed_paths(camera, other_light)[1], accent, 1.5, DOTTED)
    if camera.pan_limits:
        frame.stroke(polylines([pan_arc(camera, 44 * frame.viewport.pixel)]), accent, 1, DOTTED)
    if isinstance(camera.fov, Frustum | Panorama):
        # These tie the footprint to the camera, across its dead zone, and to its range.
        frame.stroke(polylines(guide_lines(camera, view.plane)), accent, 1, DASHED)


def paint_cameras(frame: Frame) -> None:
    """Paint every camera's symbol. A comparison accents the changed ones and shows the old ones
    hollow.
    """
    theme, before = frame.theme, frame.look.against
    for camera in before.site.cameras_in(frame.box) if before else ():
        if not camera.hidden and frame.result.scene.items.get(camera.id) != camera:
            paint_camera(frame, replace(camera, enabled=False), theme.muted)
    for camera in frame.result.site.cameras_in(frame.box):
        if not camera.hidden:
            new = before and before.scene.items.get(camera.id) != camera
            paint_camera(frame, camera, theme.accent if new else theme.wall)


def paint_camera(frame: Frame, camera: Camera, colour: str) -> None:
    """Paint a camera's symbol, hollow if it is switched off. It shrinks as the view zooms out."""
    size = min(max(camera.fov.range * frame.viewport.scale / 110, 0.45), 1)
    theme, on = frame.theme, camera.enabled
    with saved(frame.painter) as painter:
        painter.translate(frame.viewport.to_screen(camera.point))
        painter.rotate(-camera.heading)
        painter.scale(size, size)
        painter.setPen(pen(theme.paper if on else theme.muted, 1.4))
        painter.setBrush(QColor(colour if on else theme.paper))
        SYMBOLS[camera_style(camera)](painter)
