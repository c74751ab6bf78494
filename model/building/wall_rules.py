"""What a wall is, and how wide the ways through one are. Lengths are in metres."""

import math

from viewfield.model.scene import Body, Item, Obstacle, Opening
from viewfield.model.scene.shape import Shape

# A thicker solid is a block, and parallel lines further apart are separate walls.
THICKEST_WALL = 0.8
# A narrower space is a crack, or the cavity of a wall that is drawn as two lines.
NARROWEST_SPACE = 0.44
# A narrower gap is no doorway, and a wider one is not even a breach in a wall.
NARROWEST_DOOR, WIDEST_GAP = 0.55, 6.0
# The widest door with one leaf, with two, and of any sort.
WIDEST_SINGLE_DOOR, WIDEST_DOUBLE_DOOR, WIDEST_DOOR = 1.25, 2.1, 3.3
# The depth of an opening in a wall that is a single line.
LINE_DEPTH = 0.1
# What is lower is furniture, and is looked over.
_LOWEST_TALL = 2.0
# A solid with a top may be a rack or a screen, unless it is this thin and this far round.
_THIN, _LONG_OUTLINE = 0.32, 6.0
# A line that hides what is behind it is a wall, and no fence, if it is taller.
_TALLEST_SOLID_FENCE = 2.2


def is_tall(body: Body) -> bool:
    height = body.height if isinstance(body, Obstacle | Opening) else None
    return height is None or height >= _LOWEST_TALL


def is_slender(shape: Shape, limit: float = THICKEST_WALL) -> bool:
    """Whether a rectangle of its area and perimeter is within a thickness. A line always is."""
    quarter = shape.geometry.length / 4
    return round(quarter - math.sqrt(max(quarter**2 - shape.size, 0)), 6) <= limit


def is_wall(body: Item) -> bool:
    """Whether a body is a wall, or a door or a window in one."""
    if not isinstance(body, Obstacle) or body.shape.radius:
        return isinstance(body, Opening)
    shape = body.shape
    if body.height is None or not shape.solid:
        return is_slender(shape)
    return is_slender(shape, _THIN) and shape.geometry.length > _LONG_OUTLINE


def is_fence(obstacle: Obstacle) -> bool:
    """Whether it is a line on the ground with a top, and either low or see-through."""
    if obstacle.base or not obstacle.height or obstacle.shape.solid:
        return False
    return obstacle.see_through or obstacle.height <= _TALLEST_SOLID_FENCE


def bounds_rooms(obstacle: Obstacle) -> bool:
    """Walls do, and so do pillars and blocks, if they stand on the floor."""
    return not obstacle.base and (is_tall(obstacle) or is_wall(obstacle))
