"""The floor with the true edges of its coverage, for presentations, reports and exports."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from PySide6.QtGui import QColor, QPainterPath
from shapely.geometry.base import BaseGeometry

from viewfield.gui.canvas.frame import Frame, saved
from viewfield.gui.canvas.hatching import paint_hatched_region
from viewfield.gui.canvas.paths import cached_weakly, polylines
from viewfield.model.coverage.floor import Floor
from viewfield.model.coverage.regions import AreaRegions
from viewfield.model.scene import Require
from viewfield.model.sight.quality import grade_of

# Blocks narrower than this, in pixels of the layout, show no stairs.
_MIN_BLOCK_PIXELS = 1.0


class _Drawing(NamedTuple):
    """`fills` are pairs of a colour's index and a path, bottom first. `short` is to be hatched."""

    fills: list[tuple[int, QPainterPath]]
    short: BaseGeometry | None


def draws_exactly(frame: Frame, floor: Floor) -> bool:
    """Whether to draw true edges. Changes, marks and chances are known only block by block."""
    look, grid = frame.look, floor.grid
    block = max(grid.block_width, grid.block_height) * frame.viewport.scale
    by_blocks = look.against or look.marks or look.floor == "detection"
    return look.exact and not by_blocks and block >= _MIN_BLOCK_PIXELS


def paint_exact_floor(frame: Frame, floor: Floor, colours: Sequence[int], hatched: bool) -> None:
    """Paint an area's regions. `colours` holds an ARGB value for each class of block."""
    drawings, key = _drawings(floor), (frame.look.floor, len(colours), hatched)
    if key not in drawings:
        regions = AreaRegions(frame.result, floor.grid.area)
        fills = [(0, regions.floor), *_classes(frame, floor, regions, len(colours) - 1)]
        drawings[key] = _Drawing(
            [(index, _path(region)) for index, region in fills if not region.is_empty],
            regions.graded(1) - regions.counting() if hatched else None,
        )
    drawing = drawings[key]
    with saved(frame.painter):
        for index, path in drawing.fills:
            frame.fill(path, QColor.fromRgba(colours[index]))
    if drawing.short is not None:
        paint_hatched_region(frame, drawing.short)


@cached_weakly
def _drawings(floor: Floor) -> dict[object, _Drawing]:
    return {}


def _classes(
    frame: Frame, floor: Floor, regions: AreaRegions, count: int
) -> list[tuple[int, BaseGeometry]]:
    """The region of each colour but the first. Later ones are painted over earlier ones."""
    area, view = floor.grid.area, frame.look.floor
    if area.private:
        grade = grade_of((area.require or Require()).level, floor.quality)
        return [(1, regions.graded(grade)), (2, regions.counting())]
    if view == "cameras":
        return list(enumerate(regions.watched(count), 1))
    if view == "blind":
        return [(1, regions.graded(1)), (2, regions.counting())]
    if view == "best_camera":
        look, scene = frame.look, frame.result.scene
        owned = [
            (1 + look.colour_index(one, scene), part) for one, part in regions.by_best_camera()
        ]
        # Without a colour beneath, the unseen one would show in the seams between cameras.
        return [(index, regions.graded(1)) for index, _ in owned[:1]] + owned
    return [(grade, regions.graded(grade)) for grade in range(1, count + 1)]


def _path(region: BaseGeometry) -> QPainterPath:
    rings = shapely.get_rings(shapely.get_parts(region))
    return polylines([shapely.get_coordinates(ring) @ np.array([1, 1j]) for ring in rings])
