"""The blocks of every area, coloured by the chosen view."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage, QPainter, QTransform

from viewfield.gui.canvas.frame import DASHED, Frame, Look
from viewfield.gui.canvas.paths import shape_path
from viewfield.gui.theme import faded, spread
from viewfield.model import Scene
from viewfield.model.active.detection import detection
from viewfield.model.coverage.difference import block_changes
from viewfield.model.coverage.floor import Floor
from viewfield.model.coverage.grid import UNCOUNTED, BlockRange

_CHANCES = ("≤20%", "≤40%", "≤60%", "≤80%", "≤100%")


class Swatch(NamedTuple):
    label: str
    colour: QColor


def count_swatches(none: str, ramp: tuple[str, ...]) -> list[Swatch]:
    labels = [*map(str, range(len(ramp))), f"{len(ramp)}+"]
    return [
        Swatch(text, QColor(colour)) for text, colour in zip(labels, (none, *ramp), strict=True)
    ]


def floor_key(scene: Scene, look: Look) -> tuple[str, list[Swatch]]:
    """The legend's title, and a swatch for each value that `_classes` gives, then the marks'."""
    title, swatches = _class_key(scene, look)
    marks = [Swatch(look.marks.name, QColor(look.theme.marked))] if look.marks else []
    return title, swatches + marks


def _class_key(scene: Scene, look: Look) -> tuple[str, list[Swatch]]:
    theme = look.theme
    if look.against:
        names = ("lost", "worse", "same", "better", "gained", "never seen")
        return "Change", list(map(Swatch, names, map(QColor, theme.change_ramp)))
    if look.floor == "cameras":
        return "Cameras per block", count_swatches(theme.unseen_floor, theme.count_floor_ramp)
    if look.floor == "detection":
        bands = map(Swatch, _CHANCES, map(QColor, theme.long_quality_ramp[1:]))
        return "Chance of detection in a step", [Swatch("0", QColor(theme.paper)), *bands]
    if look.floor == "blind":
        return "Blind spots", [
            Swatch("blind", QColor(theme.unseen)),
            Swatch("below requirement", QColor(theme.short)),
            Swatch("seen", QColor(theme.hover)),
        ]
    levels = scene.settings.quality.levels[::-1]
    few = len(levels) <= len(theme.quality_ramp)
    colours = spread(theme.quality_ramp if few else theme.long_quality_ramp, len(levels))
    graded = [Swatch(level.name, colour) for level, colour in zip(levels, colours, strict=True)]
    return "Floor quality", [Swatch("unseen", QColor(theme.unseen_floor)), *graded]


def _classes(frame: Frame, floor: Floor, window: BlockRange, step: int) -> NDArray[np.integer]:
    look = frame.look
    if look.against:
        return block_changes(look.against, floor, window, step)
    if look.floor == "cameras":
        return np.minimum(floor.watchers(window, step), len(look.theme.count_floor_ramp))
    if look.floor == "detection":
        plane = frame.result.scene.settings.view_height
        chances = detection(frame.result, floor.grid.centres(window, step), plane)
        return np.ceil(chances * len(_CHANCES) - 1e-9).astype(np.intp)
    best = floor.best(window, step)
    if look.floor == "blind":
        return (best > 0).astype(np.uint8) + floor.meets(window, step)
    return best


def paint_floors(frame: Frame) -> None:
    scene = frame.result.scene
    swatches = floor_key(scene, frame.look)[1]
    colours = np.array([swatch.colour.rgba() for swatch in swatches], np.uint32)
    # Large areas go underneath, so that a small one inside another can be seen.
    areas = sorted(frame.result.site.areas.near(frame.box), key=lambda a: -a.shape.geometry.area)
    for area in areas:
        if not area.hidden:
            paint_blocks(frame, frame.result.floors[area.id], colours)
            frame.stroke(shape_path(area.shape), faded(frame.theme.wall, 0.55), 1, DASHED)


def paint_blocks(frame: Frame, floor: Floor, colours: NDArray[np.uint32]) -> None:
    grid = floor.grid
    # Blocks smaller than a pixel are sampled, from the same ones wherever the window starts.
    dot = frame.viewport.pixel / frame.painter.deviceTransform().m11()
    step = max(int(dot / max(grid.block_width, grid.block_height)), 1)
    window = grid.window(frame.box)
    window = window._replace(row=window.row // step * step, column=window.column // step * step)
    if not window.blocks:
        return
    pixels = colours.take(_classes(frame, floor, window, step))
    if (marks := frame.look.marks) and grid.area.id in marks.blocks:
        pixels[marks.blocks[grid.area.id][window.slices][::step, ::step]] = colours[-1]
    pixels *= floor.roles[window.slices][::step, ::step] != UNCOUNTED
    rows, columns = pixels.shape
    image = QImage(pixels.data, columns, rows, QImage.Format.Format_ARGB32_Premultiplied)
    shape = grid.area.shape
    across, up = grid.block_width * shape.turn, grid.block_height * shape.turn * 1j
    corner = shape.to_scene(grid.corner)
    with frame.in_scene() as painter:
        blocks = QTransform(across.real, across.imag, up.real, up.imag, corner.real, corner.imag)
        painter.setTransform(blocks, True)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.drawImage(QRectF(window.column, window.row, columns * step, rows * step), image)
