"""The floor with the true edges of its coverage, for presentations, reports and exports."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from PySide6.QtGui import QColor, QPainterPath
from shapely.geometry.base import BaseGeometry

from viewfield.gui.canvas.frame import Frame, saved
from viewfield.gui.canvas.layers.hatching import paint_hatched_region
from viewfield.gui.canvas.paths import cached_weakly, polylines
from viewfield.model.coverage.graded_area import GradedArea
from viewfield.model.evaluation.regions import AreaRegions
from viewfield.model.scene import Require
from viewfield.model.sight.quality import grade_of

# Blocks narrower than this, in pixels of the layout, show no stairs.
_MIN_BLOCK_PIXELS = 1.0


class _Regions(NamedTuple):
    """`fills` are pairs of a colour's index and a path, bottom first. `short` is to be hatched."""

    fills: list[tuple[int, QPainterPath]]
    short: BaseGeometry | None


def draws_exactly(frame: Frame, graded: GradedArea) -> bool:
    """Whether to draw true edges. Changes, marks and chances are known only block by block."""
    look, grid = frame.look, graded.grid
    block = max(grid.block_width, grid.block_height) * frame.viewport.scale
    by_blocks = look.against or look.marks or look.floor == "detection"
    return look.exact and not by_blocks and block >= _MIN_BLOCK_PIXELS


def paint_exact_floor(
    frame: Frame, graded: GradedArea, colours: Sequence[int], hatched: bool
) -> None:
    """Paint an area's regions. `colours` holds an ARGB value for each class of block."""
    cache, key = _region_cache(graded), (frame.look.floor, len(colours), hatched)
    if key not in cache:
        regions = AreaRegions(frame.result, graded.grid.area)
        fills = [(0, regions.floor), *_classes(frame, graded, regions, len(colours) - 1)]
        cache[key] = _Regions(
            [(index, _path(region)) for index, region in fills if not region.is_empty],
            regions.graded(1) - regions.counting() if hatched else None,
        )
    found = cache[key]
    with saved(frame.painter):
        for index, path in found.fills:
            frame.fill(path, QColor.fromRgba(colours[index]))
    if found.short is not None:
        paint_hatched_region(frame, found.short)


@cached_weakly
def _region_cache(graded: GradedArea) -> dict[object, _Regions]:
    return {}


def _classes(
    frame: Frame, graded: GradedArea, regions: AreaRegions, count: int
) -> list[tuple[int, BaseGeometry]]:
    """The region of each colour but the first. Later ones are painted over earlier ones."""
    area, view = graded.grid.area, frame.look.floor
    if area.private:
        grade = grade_of((area.require or Require()).level, graded.quality)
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
