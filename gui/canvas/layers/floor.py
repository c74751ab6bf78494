"""The blocks of every area, coloured by the chosen view."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage, QPainter, QTransform

from viewfield.gui.canvas.frame import COUNTABLE_BLOCK, Frame, Look, saved
from viewfield.gui.canvas.layers.exact_floor import draws_exactly, paint_exact_floor
from viewfield.gui.canvas.layers.hatching import paint_shortfall
from viewfield.gui.canvas.paths import cached_weakly, polylines, shape_path
from viewfield.gui.theme import Theme, faded, mixed
from viewfield.model import Area, Result, Scene
from viewfield.model.coverage.best_camera import best_cameras
from viewfield.model.coverage.graded_area import GradedArea
from viewfield.model.coverage.grid import UNCOUNTED, BlockRange
from viewfield.model.coverage.privacy import EXPOSURES, exposure
from viewfield.model.evaluation.difference import block_changes
from viewfield.model.evaluation.extent import fills_box
from viewfield.model.images.smoothing import smoothed
from viewfield.model.palette import count_classes, level_colours
from viewfield.model.pan_tilt.detection import detection_chance
from viewfield.model.requirements import areas_to_see
from viewfield.model.scene import Quality

_PROBABILITY_BANDS = ("≤20%", "≤40%", "≤60%", "≤80%", "≤100%")
_BLIND_CLASSES = ("blind", "below requirement", "seen")


class Swatch(NamedTuple):
    """One colour of a legend, with its label. A `hatched` one is shown as lines of that colour."""

    label: str
    colour: QColor
    hatched: bool = False


def count_swatches(unseen: str, ramp: tuple[str, ...]) -> list[Swatch]:
    """Swatches for 0, 1, 2 and more cameras."""
    return [Swatch(text, QColor(colour)) for text, colour in count_classes(unseen, ramp).items()]


def floor_key(scene: Scene, look: Look) -> tuple[str, list[Swatch]]:
    """The title and swatches of the floor's legend. Any marked blocks have the last swatch."""
    to_see = areas_to_see(scene)
    required = {area.id in to_see for area in scene.monitored_areas if not area.hidden}
    title, swatches = _floor_swatches(scene, look, True in required)
    if len(required) > 1 and (unasked := _floor_swatches(scene, look, False)[1][0]) != swatches[0]:
        swatches.insert(0, unasked._replace(label="not required"))
    return title, swatches


def requirement_keys(frame: Frame) -> list[tuple[str, list[Swatch]]]:
    """The legends for hatching and for private areas, where the plan has them."""
    graded_areas, theme, keys = frame.result.graded_areas.values(), frame.theme, []
    if any(_is_hatched(graded, frame.look) for graded in graded_areas):
        keys.append(("", [Swatch("falls short", QColor(theme.hatch), hatched=True)]))
    if frame.result.scene.private_areas and not frame.look.against:
        # Unseen private floor is as good as blank, and needs no key.
        exposed = map(Swatch, EXPOSURES[1:], map(QColor, theme.privacy_ramp[1:]))
        keys.append(("Private", list(exposed)))
    return keys


def _is_hatched(graded: GradedArea, look: Look) -> bool:
    return _shows_shortfall(graded.grid.area, look) and graded.has_shortfall


def _shows_shortfall(area: Area, look: Look) -> bool:
    shown = look.floor == "quality" and not look.against and not area.hidden
    return bool(shown and area.must_show)


def _floor_swatches(scene: Scene, look: Look, required: bool) -> tuple[str, list[Swatch]]:
    """The title, and a swatch for each class of block. Unseen floor is red if it is `required`."""
    theme = look.theme
    unseen = theme.unseen_floor if required else theme.bare_floor
    if look.against:
        names = ("lost", "worse", "same", "better", "gained", "never seen")
        title, swatches = "Change", list(map(Swatch, names, map(QColor, theme.change_ramp)))
    elif look.floor == "cameras":
        title, swatches = "Cameras per block", count_swatches(unseen, theme.count_floor_ramp)
    elif look.floor == "best_camera":
        tints = [Swatch("", mixed(theme.paper, colour, 0.42)) for colour in theme.cameras]
        title, swatches = "Best camera", [Swatch("unseen", QColor(unseen)), *tints]
    elif look.floor == "detection":
        bands = map(Swatch, _PROBABILITY_BANDS, map(QColor, theme.quality_ramp[1:]))
        title, swatches = (
            "Chance of detection in a step",
            [Swatch("0", QColor(theme.paper)), *bands],
        )
    elif look.floor == "blind":
        colours = map(QColor, (theme.unseen, theme.short, theme.hover))
        title, swatches = "Blind spots", list(map(Swatch, _BLIND_CLASSES, colours))
    else:
        levels = level_swatches(scene.settings.quality, theme)
        title, swatches = "Floor", [Swatch("unseen", QColor(unseen)), *levels]
    return title, swatches + ([Swatch(look.marks.name, QColor(theme.marked))] if look.marks else [])


@lru_cache(maxsize=8)
def level_swatches(quality: Quality, theme: Theme) -> list[Swatch]:
    """A swatch for each level, from the worst."""
    colours = map(QColor, level_colours(theme, len(quality.levels)))
    return list(map(Swatch, (level.name for level in quality.levels[::-1]), colours))


def _swatch_indices(
    frame: Frame, graded: GradedArea, window: BlockRange, step: int
) -> NDArray[np.integer]:
    """The index of the swatch of every `step`-th block in a window, as rows × columns."""
    look = frame.look
    if look.against:
        return block_changes(look.against, graded, window, step)
    if look.floor == "cameras":
        return np.minimum(graded.watchers(window, step), len(look.theme.count_floor_ramp))
    if look.floor == "detection":
        probabilities = detection_chance(frame.result, graded.grid, window, step)
        return np.ceil(probabilities * len(_PROBABILITY_BANDS) - 1e-9).astype(np.intp)
    if look.floor == "best_camera":
        scene = frame.result.scene
        indices = [0, *(1 + look.colour_index(camera, scene) for camera in scene.cameras)]
        return np.array(indices)[best_cameras(graded, scene.cameras, window, step) + 1]
    best = graded.best(window, step)
    if look.floor == "blind":
        return (best > 0).astype(np.uint8) + graded.meets(window, step)
    return best


@cached_weakly
def _areas_to_see(result: Result) -> set[str]:
    return areas_to_see(result.scene)


def _colours(frame: Frame, area: Area) -> NDArray[np.uint32]:
    """An ARGB value for each class of an area's blocks."""
    scene, look = frame.result.scene, frame.look
    if area.private and not look.against:
        colours = list(map(QColor, frame.theme.privacy_ramp))
    else:
        colours = [
            each.colour
            for each in _floor_swatches(scene, look, area.id in _areas_to_see(frame.result))[1]
        ]
    return np.array([colour.rgba() for colour in colours], np.uint32)


def paint_floors(frame: Frame) -> None:
    # Large areas go underneath, so that a small one inside another can be seen.
    areas = sorted(frame.result.site.areas.near(frame.box), key=lambda area: -area.shape.size)
    for area in areas:
        if not area.hidden:
            graded, colours = frame.result.graded_areas[area.id], _colours(frame, area)
            if draws_exactly(frame, graded):
                paint_exact_floor(frame, graded, colours.tolist(), _is_hatched(graded, frame.look))
            else:
                _paint_blocks(frame, graded, colours)
            if not fills_box(area, frame.box):
                frame.stroke(shape_path(area.shape), faded(frame.theme.wall, 0.4))


def _paint_blocks(frame: Frame, graded: GradedArea, colours: NDArray[np.uint32]) -> None:
    """Paint an area's blocks as one image: ruled if they are large, and smoothed if they are not."""
    grid, ratio = graded.grid, frame.painter.deviceTransform().m11()
    size = max(grid.block_width, grid.block_height) * frame.viewport.scale
    # Blocks smaller than a pixel are sampled, from the same ones wherever the window starts.
    step = max(int(1 / (size * ratio)), 1)
    window = grid.window(frame.box)
    window = window._replace(row=window.row // step * step, column=window.column // step * step)
    if not window.blocks:
        return
    if grid.area.private and not frame.look.against:
        indices: NDArray[Any] = exposure(graded, window, step)
    else:
        indices = _swatch_indices(frame, graded, window, step)
    pixels = colours.take(indices)
    if (marks := frame.look.marks) and grid.area.id in marks.blocks:
        pixels[marks.blocks[grid.area.id][window.slices][::step, ::step]] = QColor(
            frame.theme.marked
        ).rgba()
    pixels *= graded.roles[window.slices][::step, ::step] != UNCOUNTED
    rows, columns = pixels.shape
    if size < COUNTABLE_BLOCK and (factor := min(round(size * ratio), COUNTABLE_BLOCK)) > 1:
        pixels = smoothed(pixels, factor)
    height, width = pixels.shape
    image = QImage(pixels.data, width, height, QImage.Format.Format_ARGB32_Premultiplied)
    shape = grid.area.shape
    x_step, y_step = grid.block_width * shape.turn, grid.block_height * shape.turn * 1j
    corner = shape.to_scene(grid.corner)
    with frame.in_scene() as painter:
        blocks = QTransform(
            x_step.real, x_step.imag, y_step.real, y_step.imag, corner.real, corner.imag
        )
        painter.setTransform(blocks, True)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.drawImage(QRectF(window.column, window.row, columns * step, rows * step), image)
    if min(grid.block_width, grid.block_height) * frame.viewport.scale >= COUNTABLE_BLOCK:
        with saved(frame.painter) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, bool(grid.area.rotation % 90))
            rules = polylines(grid.joints(window, graded.roles[window.slices] != UNCOUNTED))
            # A line on the very edge of a pixel would fall on either side of it by chance.
            painter.translate(0.013, 0.013)
            frame.stroke(rules, faded(frame.theme.paper, 0.45), 0)
    if _shows_shortfall(grid.area, frame.look):
        # In this view, a block's swatch is its best grade.
        paint_shortfall(frame, graded, indices, window, step)
