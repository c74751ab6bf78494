"""The layers of the plan that `plot` draws. Each returns its entries for the legend."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path
from matplotlib.transforms import Affine2D
from shapely.geometry.base import BaseGeometry

from viewfield.model.coverage.privacy import EXPOSURES, exposure
from viewfield.model.evaluation.extent import extent_of
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import Floats
from viewfield.model.palette import LIGHT, count_classes, level_colours
from viewfield.model.reporting.chart_figure import add_legend
from viewfield.model.requirements import areas_to_see
from viewfield.model.scene.perimeter import segment_bounds, trace
from viewfield.model.units import LENGTH

_INK = LIGHT.wall
_PRIVATE_COLOURS = dict(zip(EXPOSURES, LIGHT.privacy_ramp, strict=True))
_NU_CLASSES = list(count_classes(LIGHT.unseen, LIGHT.count_ramp).items())
_REGION_STYLE: dict[str, Any] = {"facecolor": "none", "edgecolor": LIGHT.sight, "linewidth": 0.4}
_OBSTACLE_STYLES: dict[str, dict[str, Any]] = {
    "solid": {"facecolor": LIGHT.solid, "edgecolor": _INK, "linewidth": 0.8},
    "see_through": {"facecolor": "none", "edgecolor": LIGHT.glass, "linewidth": 0.8},
}
# Points: the width of a target's outline.
_BAND = 2.2
# A wedge that opens along x, with its point at the camera's position.
_CAMERA_MARKER = Path([(0, 0), (1, -0.5), (1, 0.5), (0, 0)], closed=True)
# A fisheye is a disc, and a panorama the half of one that it looks through.
_WIDE_MARKERS = {"fisheye": Path.unit_circle(), "panorama": Path.wedge(-90, 90)}
# Inches: the part of the figure's width that the plan takes.
_PLAN_WIDTH = 4.8


def plan_height(result: Result) -> float:
    """The inches that a plan needs, to have the scene's shape."""
    box = extent_of(result)
    return float(np.clip(_PLAN_WIDTH * box.height / (box.width or 1) + 0.7, 2.8, 7))


def draw_plan(ax: Axes, result: Result, titled: bool) -> None:
    units = result.scene.units
    scale = units.shown(1, LENGTH)
    layers = _draw_floor, _draw_targets, _draw_obstacles, _draw_cameras
    entries = [entry for draw in layers for entry in draw(ax, result, scale)]
    ax.set_xlabel(f"x ({units.symbol(LENGTH)})")
    ax.set_ylabel(f"y ({units.symbol(LENGTH)})")
    if result.scene.settings.night:
        ax.set_title("At night", loc="right", fontsize=8)
    ax.set_aspect("equal")
    ax.use_sticky_edges = False
    ax.margins(0.03)
    ax.autoscale_view()
    if titled:
        ax.set_title(result.scene.storeys[0].label, loc="left", parse_math=False)
    add_legend(ax, entries)


def _draw_floor(ax: Axes, result: Result, scale: float) -> list[Artist]:
    if not result.areas:
        return []
    levels = result.scene.settings.quality.levels
    colours, to_see = level_colours(LIGHT, len(levels))[::-1], areas_to_see(result.scene)
    unseen = {
        area.id: LIGHT.unseen_floor if area.id in to_see else LIGHT.bare_floor
        for area in result.scene.monitored_areas
    }
    # Where areas overlap the earlier one counts, so it goes on top.
    for area in reversed(result.scene.areas):
        shape, box = area.shape, area.shape.own_box
        to_plot = Affine2D().rotate_deg(area.rotation).translate(*area.position).scale(scale)
        blocks = result.areas[area.id].levels
        if area.private:
            graded = result.graded_areas[area.id]
            blocks = np.ma.masked_array(exposure(graded, graded.grid.whole), blocks.mask, np.int16)
        rows, columns = blocks.shape
        mesh = ax.pcolormesh(
            np.linspace(box.left, box.right, columns + 1),
            np.linspace(box.bottom, box.top, rows + 1),
            blocks,
            cmap=ListedColormap(
                LIGHT.privacy_ramp if area.private else (unseen[area.id], *colours)
            ),
            vmin=-0.5 if area.private else -1.5,
            vmax=len(_PRIVATE_COLOURS if area.private else levels) - 0.5,
            transform=to_plot + ax.transData,
            rasterized=True,
        )
        style = {"facecolor": "none", "edgecolor": LIGHT.muted, "linewidth": 0.5}
        mesh.set_clip_path(_add_shapes(ax, [shape.geometry], scale, style))
    key = [(level.name, colour) for level, colour in zip(levels, colours, strict=True)]
    key += [
        ("unseen, not required" if number else "unseen", colour)
        for number, colour in enumerate(
            c for c in (LIGHT.unseen_floor, LIGHT.bare_floor) if c in unseen.values()
        )
    ]
    entries: list[Artist] = [Patch(facecolor=c, label=f"Floor: {name}") for name, c in key]
    if result.scene.private_areas:
        entries += [
            Patch(facecolor=colour, label=f"Private: {state}")
            for state, colour in _PRIVATE_COLOURS.items()
        ]
    return entries


def _draw_targets(ax: Axes, result: Result, scale: float) -> list[Artist]:
    lines: list[Floats] = []
    counts: list[int] = []
    highest = len(_NU_CLASSES) - 1
    for target in result.scene.targets:
        nu = result.targets[target.id].nu.clip(max=highest)
        bounds = segment_bounds(target.outline, target.segments)
        # Neighbouring segments of one colour are drawn as one line.
        starts = np.flatnonzero(np.diff(nu, prepend=-1)).tolist()
        for start, end in zip(starts, [*starts[1:], len(nu)], strict=True):
            points = trace(target.shape, bounds[start], bounds[end]) * scale
            lines.append(np.column_stack([points.real, points.imag]))
            counts.append(int(nu[start]))
    if not lines:
        return []
    bodies = [target.shape.geometry for target in result.scene.targets]
    _add_shapes(ax, bodies, scale, {"facecolor": LIGHT.body, "edgecolor": "none", "zorder": 3})
    colours = [_NU_CLASSES[count][1] for count in counts]
    # A dark rim keeps the band apart from floor of a like hue.
    ax.add_collection(LineCollection(lines, colors=_INK, linewidths=_BAND + 0.7, zorder=4))
    ax.add_collection(LineCollection(lines, colors=colours, linewidths=_BAND, zorder=4))
    return [
        Line2D([], [], color=colour, linewidth=_BAND, label=f"Outline: ν = {label}")
        for label, colour in _NU_CLASSES[: max(counts) + 1]
    ]


def _draw_obstacles(ax: Axes, result: Result, scale: float) -> list[Artist]:
    entries: list[Artist] = []
    for see_through, label in ((False, "Obstacle"), (True, "See-through obstacle")):
        style = _OBSTACLE_STYLES["see_through" if see_through else "solid"]
        obstacles = [each for each in result.scene.obstacles if each.see_through == see_through]
        if obstacles:
            _add_shapes(
                ax, [each.shape.geometry for each in obstacles], scale, style | {"zorder": 2}
            )
            entries.append(Patch(label=label, **style))
    return entries


def _draw_cameras(ax: Axes, result: Result, scale: float) -> list[Artist]:
    cameras = [camera for camera in result.scene.cameras if camera.enabled]
    if not cameras:
        return []
    regions = [result.cameras[camera.id].region for camera in cameras]
    # With no floor to colour, the regions are what shows the coverage.
    style = _REGION_STYLE if result.areas else _REGION_STYLE | {"facecolor": (LIGHT.sight, 0.1)}
    for region in regions:
        _add_shapes(ax, [region], scale, style)
    marker_style: dict[str, Any] = {"color": _INK, "markersize": 13, "linestyle": "none"}
    for camera in cameras:
        outline = _WIDE_MARKERS.get(camera.fov.name, _CAMERA_MARKER)
        marker = MarkerStyle(outline).rotated(deg=camera.heading)
        x, y = camera.position
        ax.plot(x * scale, y * scale, marker=marker, zorder=5, **marker_style)
    return [
        Line2D([], [], marker=MarkerStyle(_CAMERA_MARKER), label="Camera", **marker_style),
        Patch(label="Region seen", **style),
    ]


def _add_shapes(
    ax: Axes, geometries: Iterable[BaseGeometry], scale: float, style: dict[str, Any]
) -> PathPatch:
    """Draw polygons and lines. Returns the patch of the polygons."""
    rings, lines = [], []
    # Matplotlib leaves a hole unfilled only if it runs the other way from its polygon.
    for part in shapely.get_parts(shapely.orient_polygons(list(geometries))):
        if isinstance(part, shapely.Polygon):
            for ring in shapely.get_rings(part):
                rings.append(Path(shapely.get_coordinates(ring) * scale, closed=True))
        else:
            lines.append(Path(shapely.get_coordinates(part) * scale))
    if lines:
        ax.add_patch(PathPatch(Path.make_compound_path(*lines), **style | {"facecolor": "none"}))
    patch = PathPatch(Path.make_compound_path(*rings), **style)
    ax.add_patch(patch)
    return patch
