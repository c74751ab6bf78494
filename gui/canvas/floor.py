"""The blocks of every area, coloured by the chosen view."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage, QPainter, QTransform

from viewfield.gui.canvas.exact_floor import draws_exactly, paint_exact_floor
from viewfield.gui.canvas.frame import Frame, Look
from viewfield.gui.canvas.hatching import paint_shortfall
from viewfield.gui.canvas.paths import shape_path
from viewfield.gui.theme import Theme, faded, mixed, sample_ramp
from viewfield.model import Area, Scene
from viewfield.model.active.detection import detection_chance
from viewfield.model.compiled import compiled
from viewfield.model.coverage.best_camera import best_cameras
from viewfield.model.coverage.difference import block_changes
from viewfield.model.coverage.extent import fills_box
from viewfield.model.coverage.floor import Floor
from viewfield.model.coverage.grid import UNCOUNTED, BlockRange, Roles
from viewfield.model.coverage.privacy import EXPOSURES, exposure
from viewfield.model.scene import Quality

_PROBABILITY_BANDS = ("≤20%", "≤40%", "≤60%", "≤80%", "≤100%")


class Swatch(NamedTuple):
    """One colour of a legend, with its label. A `hatched` one is shown as lines of that colour."""

    label: str
    colour: QColor
    hatched: bool = False


def count_swatches(unseen: str, ramp: tuple[str, ...]) -> list[Swatch]:
    """Swatches for 0, 1, 2 and more cameras."""
    labels = [*map(str, range(len(ramp))), f"{len(ramp)}+"]
    return [
        Swatch(text, QColor(colour)) for text, colour in zip(labels, (unseen, *ramp), strict=True)
    ]


def floor_key(scene: Scene, look: Look) -> tuple[str, list[Swatch]]:
    """The title and swatches of the floor's legend. Any marked blocks have the last swatch."""
    title, swatches = _floor_swatches(scene, look)
    marks = [Swatch(look.marks.name, QColor(look.theme.marked))] if look.marks else []
    return title, swatches + marks


def requirement_keys(frame: Frame) -> list[tuple[str, list[Swatch]]]:
    """The legends for hatching and for private areas, where the plan has them."""
    floors, theme, keys = frame.result.floors.values(), frame.theme, []
    if any(_is_hatched(floor, frame.look) for floor in floors):
        keys.append(("", [Swatch("falls short", QColor(theme.hatch), hatched=True)]))
    if any(floor.grid.area.private for floor in floors) and not frame.look.against:
        # Unseen private floor is as good as blank, and needs no key.
        exposed = map(Swatch, EXPOSURES[1:], map(QColor, theme.privacy_ramp[1:]))
        keys.append(("Private", list(exposed)))
    return keys


def _is_hatched(floor: Floor, look: Look) -> bool:
    return _shows_shortfall(floor.grid.area, look) and floor.has_shortfall


def _shows_shortfall(area: Area, look: Look) -> bool:
    shown = look.floor == "quality" and not look.against and not area.hidden
    return bool(shown and area.require and not area.private)


def _floor_swatches(scene: Scene, look: Look) -> tuple[str, list[Swatch]]:
    theme = look.theme
    if look.against:
        names = ("lost", "worse", "same", "better", "gained", "never seen")
        return "Change", list(map(Swatch, names, map(QColor, theme.change_ramp)))
    if look.floor == "cameras":
        return "Cameras per block", count_swatches(theme.unseen_floor, theme.count_floor_ramp)
    if look.floor == "best_camera":
        tints = [Swatch("", mixed(theme.paper, colour, 0.42)) for colour in theme.cameras]
        return "Best camera", [Swatch("unseen", QColor(theme.unseen)), *tints]
    if look.floor == "detection":
        bands = map(Swatch, _PROBABILITY_BANDS, map(QColor, theme.long_quality_ramp[1:]))
        return "Chance of detection in a step", [Swatch("0", QColor(theme.paper)), *bands]
    if look.floor == "blind":
        return "Blind spots", [
            Swatch("blind", QColor(theme.unseen)),
            Swatch("below requirement", QColor(theme.short)),
            Swatch("seen", QColor(theme.hover)),
        ]
    return quality_swatches(scene.settings.quality, theme)


@lru_cache(maxsize=8)
def quality_swatches(quality: Quality, theme: Theme) -> tuple[str, list[Swatch]]:
    levels = quality.levels[::-1]
    short_ramp_suffices = len(levels) <= len(theme.quality_ramp)
    colours = sample_ramp(
        theme.quality_ramp if short_ramp_suffices else theme.long_quality_ramp, len(levels)
    )
    graded = [Swatch(level.name, colour) for level, colour in zip(levels, colours, strict=True)]
    return "Floor", [Swatch("unseen", QColor(theme.unseen_floor)), *graded]


def _swatch_indices(
    frame: Frame, floor: Floor, window: BlockRange, step: int
) -> NDArray[np.integer]:
    """The index of the swatch of every `step`-th block in a window, as rows × columns."""
    look = frame.look
    if look.against:
        return block_changes(look.against, floor, window, step)
    if look.floor == "cameras":
        return np.minimum(floor.watchers(window, step), len(look.theme.count_floor_ramp))
    if look.floor == "detection":
        probabilities = detection_chance(frame.result, floor.grid, window, step)
        return np.ceil(probabilities * len(_PROBABILITY_BANDS) - 1e-9).astype(np.intp)
    if look.floor == "best_camera":
        numbers = best_cameras(floor, frame.result.scene.cameras, window, step)
        return np.where(numbers < 0, 0, 1 + numbers % len(look.theme.cameras))
    best = floor.best(window, step)
    if look.floor == "blind":
        return (best > 0).astype(np.uint8) + floor.meets(window, step)
    return best


def paint_floors(frame: Frame) -> None:
    swatches = floor_key(frame.result.scene, frame.look)[1]
    colours = np.array([swatch.colour.rgba() for swatch in swatches], np.uint32)
    # Large areas go underneath, so that a small one inside another can be seen.
    areas = sorted(frame.result.site.areas.near(frame.box), key=lambda area: -area.shape.size)
    for area in areas:
        if not area.hidden:
            floor = frame.result.floors[area.id]
            if draws_exactly(frame, floor):
                own = _privacy_colours(frame) if area.private else colours
                paint_exact_floor(frame, floor, own.tolist(), _is_hatched(floor, frame.look))
            else:
                paint_blocks(frame, floor, colours)
            if not fills_box(area, frame.box):
                frame.stroke(shape_path(area.shape), faded(frame.theme.wall, 0.4))


def _privacy_colours(frame: Frame) -> NDArray[np.uint32]:
    return np.array([QColor(colour).rgba() for colour in frame.theme.privacy_ramp], np.uint32)


@compiled("u1[:, ::1], u1[:, :], u4[::1]")
def _coloured(
    indices: NDArray[np.uint8], roles: Roles, colours: NDArray[np.uint32]
) -> NDArray[np.uint32]:
    """The colour of each block. One that does not count is clear."""
    pixels = np.empty(indices.shape, np.uint32)
    for row in range(len(indices)):
        into, own, own_roles = pixels[row], indices[row], roles[row]
        for x in range(min(len(into), len(own), len(own_roles))):
            into[x] = colours[own[x]] if own_roles[x] != UNCOUNTED else 0
    return pixels


def paint_blocks(frame: Frame, floor: Floor, colours: NDArray[np.uint32]) -> None:
    """Paint an area's blocks as one image. `colours` holds an ARGB value for each swatch."""
    grid = floor.grid
    # Blocks smaller than a pixel are sampled, from the same ones wherever the window starts.
    device_pixel = frame.viewport.pixel / frame.painter.deviceTransform().m11()
    step = max(int(device_pixel / max(grid.block_width, grid.block_height)), 1)
    window = grid.window(frame.box)
    window = window._replace(row=window.row // step * step, column=window.column // step * step)
    if not window.blocks:
        return
    if grid.area.private and not frame.look.against:
        indices: NDArray[Any] = exposure(floor, window, step)
        palette = _privacy_colours(frame)
    else:
        indices, palette = _swatch_indices(frame, floor, window, step), colours
    roles = floor.roles[window.slices][::step, ::step]
    pixels = _coloured(np.ascontiguousarray(indices, np.uint8), roles, palette)
    if (marks := frame.look.marks) and grid.area.id in marks.blocks:
        marked = marks.blocks[grid.area.id][window.slices][::step, ::step]
        pixels[marked & (roles != UNCOUNTED)] = colours[-1]
    rows, columns = pixels.shape
    image = QImage(pixels.data, columns, rows, QImage.Format.Format_ARGB32_Premultiplied)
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
    if _shows_shortfall(grid.area, frame.look):
        # In this view, a block's swatch is its best grade.
        paint_shortfall(frame, floor, indices, window, step)
