"""Walls, solids, doors and windows as meshes, for the overview."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from viewfield.model.building.fences import posts_of
from viewfield.model.building.wall_rules import is_fence, is_slender
from viewfield.model.geometry import Box, Points, as_xy
from viewfield.model.rendering.joinery import joinery_of
from viewfield.model.rendering.mesh import SUN, Mesh, joined
from viewfield.model.scene import Obstacle, Opening
from viewfield.model.scene.structure import OpeningPart

# In metres: how thick a wall that is a line is drawn, and the least of a raised body with no top.
_WALL, _PANE, _MIN_RISE = 0.14, 0.02, 0.3
# In metres: the thickness of a fence's panels and rails, and of its posts.
_RAIL, _POST = 0.05, 0.12
_BOARDS = 0xC9A77C


class Palette(NamedTuple):
    """Colours as 0xRRGGBB. `cut` is for the top of a wall that has no height, and so is drawn cut off."""

    wall: int
    cut: int
    solid: int
    glass: int
    target: int
    camera: int


class Block(NamedTuple):
    """An outline on the plan that fills the heights from `base` to `top`, in metres."""

    outline: BaseGeometry
    base: float
    top: float
    side_colour: int
    top_colour: int


class Buildings(NamedTuple):
    """`shadows` holds the triangles that the sun casts on the floor, as N × 3 points."""

    opaque: Mesh
    joinery: Mesh
    glass: Mesh
    shadows: Points

    def shadows_in(self, box: Box) -> Points:
        """The shadows that may reach into a box."""
        x, y = self.shadows.real, self.shadows.imag
        beyond = np.array([x < box.left, x > box.right, y < box.bottom, y > box.top])
        return self.shadows[~beyond.all(axis=2).any(axis=0)]


def extruded(blocks: Sequence[Block]) -> Mesh:
    """The sides and tops of blocks. The overview never looks from below."""
    if not blocks:
        return joined([])
    outlines, bases, tops, side_colours, top_colours = (
        np.array(column) for column in zip(*blocks, strict=True)
    )
    polygons, owner = shapely.get_parts(shapely.orient_polygons(outlines), return_index=True)
    rings, polygon = shapely.get_rings(polygons, return_index=True)
    points, ring = shapely.get_coordinates(rings, return_index=True)
    first = (np.diff(ring) == 0).nonzero()[0]
    block = owner[polygon[ring[first]]]
    a, b, c, d = (
        np.column_stack([points[first + step], heights[block]])
        for step, heights in ((0, bases), (1, bases), (1, tops), (0, tops))
    )
    sides = [
        Mesh(np.stack(half, axis=1), side_colours[block].astype(np.uint32))
        for half in ((a, b, c), (a, c, d))
    ]
    pieces, polygon = shapely.get_parts(
        shapely.constrained_delaunay_triangles(polygons), return_index=True
    )
    flat = shapely.get_coordinates(shapely.orient_polygons(pieces)).reshape(-1, 4, 2)[:, :3]
    lids = np.dstack([flat, tops[owner[polygon]].repeat(3).reshape(-1, 3)])
    return joined([*sides, Mesh(lids, top_colours[owner[polygon]].astype(np.uint32))])


def _thickened(line: BaseGeometry, thickness: float) -> BaseGeometry:
    return line.buffer(thickness / 2, cap_style="flat", join_style="mitre", mitre_limit=2)


def _across(opening: Opening, thickness: float) -> BaseGeometry:
    ends = (opening.shape.to_scene(side * opening.outline.size[0] / 2) for side in (-1, 1))
    return _thickened(shapely.LineString([(end.real, end.imag) for end in ends]), thickness)


def _fence(fence: Obstacle, top: float, palette: Palette) -> list[Block]:
    """Its panels, its top rail and its posts."""
    line, metal = fence.shape.geometry, (palette.camera, palette.camera)
    posts = shapely.MultiPoint(as_xy(posts_of(fence.shape)[0]))
    squares = posts.buffer(_POST / 2, cap_style="square")
    return [
        Block(
            _thickened(line, _PANE), 0, top, *(metal if fence.see_through else (_BOARDS, _BOARDS))
        ),
        Block(_thickened(line, _RAIL), max(top - _RAIL, 0), top + 0.01, *metal),
        Block(squares, 0, top + _RAIL, *metal),
    ]


@lru_cache(maxsize=2)
def buildings_of(
    structure: tuple[Obstacle, ...],
    openings: tuple[Opening, ...],
    doors_open: bool,
    wall_height: float,
    palette: Palette,
) -> Buildings:
    """All that is built and not hidden. What has no height is drawn up to `wall_height`."""
    opaque: list[Block] = []
    glass: list[Block] = []
    clear = palette.glass, palette.glass
    for body in structure:
        if body.hidden or isinstance(body, OpeningPart):
            continue
        shape = body.shape
        if body.height and is_fence(body):
            panels, *frame = _fence(body, body.height, palette)
            (glass if body.see_through else opaque).append(panels)
            opaque += frame
            continue
        outline = (
            shape.geometry
            if shape.solid
            else _thickened(shape.geometry, _PANE if body.see_through else _WALL)
        )
        if body.height is None:
            lid = palette.cut if is_slender(shape) else palette.solid
            top, colours = max(wall_height, body.base + _MIN_RISE), (palette.wall, lid)
        else:
            top, colours = body.height, (palette.solid, palette.solid)
        if body.see_through:
            colours = clear
        if shape.radius:
            outline = outline.simplify(shape.radius / 150)
        (glass if body.see_through else opaque).append(Block(outline, body.base, top, *colours))
    shown = [opening for opening in openings if not opening.hidden]
    for opening in shown:
        wall = _across(opening, max(opening.outline.size[1], _WALL))
        top = wall_height if opening.height is None else opening.height
        cap = palette.cut if opening.height is None else palette.solid
        spans = (0, min(opening.sill, top), palette.wall), (opening.top, top, cap)
        opaque += [
            Block(wall, low, high, palette.wall, lid) for low, high, lid in spans if low < high
        ]
        if opening.see_through and not opening.is_door:
            glass.append(
                Block(_across(opening, _PANE), opening.sill, min(opening.top, top), *clear)
            )
    solid = extruded(opaque)
    return Buildings(
        solid.lit(),
        joined(joinery_of(opening, opening.is_open(doors_open)) for opening in shown),
        extruded(glass).lit(),
        _shadows(solid),
    )


def _shadows(mesh: Mesh) -> Points:
    """The sunlit triangles, cast on the floor. They are kept short, to hide little of its colours."""
    sunlit = mesh.corners[mesh.normals() @ SUN > 0]
    x, y, z = np.moveaxis(sunlit, -1, 0)
    return np.asarray(x + 1j * y - 0.35 * z * complex(SUN[0], SUN[1]) / SUN[2])
