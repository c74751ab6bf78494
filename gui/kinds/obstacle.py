"""Walls, fences, glass, solids and raised bodies in the editor."""

from collections.abc import Iterator, Sequence
from functools import lru_cache, partial

import numpy as np
from PySide6.QtCore import QRectF, QSizeF
from PySide6.QtGui import QColor, QPainterPath

from viewfield.gui.canvas.frame import DASHED, Appearance, Frame, Labels, Layer, PaintOrder, pen
from viewfield.gui.canvas.labels import label_fits, places_around, places_inside, rect_beside
from viewfield.gui.canvas.overlay import paint_outline
from viewfield.gui.canvas.paths import polylines, shape_path
from viewfield.gui.inspector.body_rows import geometry_rows, height_row, outline_key, point_rows
from viewfield.gui.inspector.fields import Checkbox, ItemForm, Number, Row, row
from viewfield.gui.kinds.base import EditorKind
from viewfield.gui.theme import faded
from viewfield.gui.tools.catalogue import HOLE, Family, Variant, shape_variants
from viewfield.gui.tools.opening import OpeningTool
from viewfield.gui.tools.raised import StripTool, TreeTool
from viewfield.gui.tools.shapes import RectangleTool
from viewfield.gui.tools.wall import EraserTool, WallTool
from viewfield.gui.workspace.document import Document
from viewfield.model import Obstacle
from viewfield.model.building.fences import POST_SPACING, posts_of
from viewfield.model.building.wall_rules import is_fence
from viewfield.model.editing import new_items
from viewfield.model.editing.walls import openings, raised
from viewfield.model.geometry import Box
from viewfield.model.scene.index import Index
from viewfield.model.scene.shape import Shape
from viewfield.model.scene.structure import OpeningPart, source_of

_BASE_TIP = "Above 0 it is raised, like a canopy: cameras see under it, and the floor there counts."
# In pixels: a raised body that is smaller on screen gets no label.
_MIN_LABELLED_SIZE = 36
# In pixels: the strokes that mark a post, for a see-through fence and for a solid one.
_POST_MARKS = {
    True: np.array([[-3 - 3j, 3 + 3j], [-3 + 3j, 3 - 3j]]),
    False: 2.2 * np.array([[-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j, -1 - 1j]]),
}
_MIN_POST_GAP = 22


def _paint_still(frame: Frame) -> None:
    _paint(frame, _still(frame, frame.result.site.structure))


def _paint_still_raised(frame: Frame) -> None:
    _paint_raised(frame, _still(frame, frame.result.site.obstacles))


def _still(frame: Frame, bodies: Index[Obstacle]) -> list[Obstacle]:
    nearby, moving = bodies.near(frame.box), frame.moving
    return [body for body in nearby if source_of(body) not in moving] if moving else nearby


def _paint_moving(frame: Frame, obstacles: Sequence[Obstacle]) -> None:
    ids, nearby = {each.id for each in obstacles}, frame.result.site.structure.near(frame.box)
    _paint(frame, [body for body in nearby if source_of(body) in ids])
    _paint_raised(frame, obstacles)


def _paint(frame: Frame, bodies: Sequence[Obstacle]) -> None:
    theme, painter, to_screen = frame.theme, frame.painter, frame.viewport.transform.map
    # Wide lines are slow to draw, and far out they would clog the plan.
    scale = frame.viewport.scale
    thin = 1 if scale > 8 else frame.hairline
    weight = 2.4 if scale > 8 else 1.6 if scale > 3 else thin
    edge, glass = pen(faded(theme.wall, 0.8), thin), pen(theme.glass, weight)
    walls = {True: pen(theme.wall, weight), False: pen(theme.muted, weight * 0.75)}
    fills = {True: QColor(theme.solid), False: QColor(theme.low_solid)}
    for obstacle in bodies:
        if obstacle.hidden or obstacle.base or isinstance(obstacle, OpeningPart):
            continue
        if is_fence(obstacle):
            paint_fence(frame, obstacle)
            continue
        path, tall = to_screen(shape_path(obstacle.shape)), obstacle.height is None
        if obstacle.shape.solid:
            painter.fillPath(path, faded(theme.glass, 0.2) if obstacle.see_through else fills[tall])
        line = edge if obstacle.shape.solid else walls[tall]
        painter.strokePath(path, glass if obstacle.see_through else line)


def paint_fence(frame: Frame, fence: Obstacle) -> None:
    """As on a survey: a thin line with crosses if it is see-through, else a bold one with posts."""
    colour, weight = frame.theme.wall, 1 if fence.see_through else 1.8
    frame.stroke(shape_path(fence.shape), colour, weight)
    # Far out, the marks would be larger than the fence.
    if max(fence.box.width, fence.box.height) * frame.viewport.scale >= _MIN_POST_GAP / 2:
        frame.stroke(_post_marks(fence.shape, fence.see_through, frame.viewport.pixel), colour)


@lru_cache(maxsize=1024)
def _post_marks(fence: Shape, see_through: bool, pixel: float) -> QPainterPath:
    posts, along = posts_of(fence, max(POST_SPACING, _MIN_POST_GAP * pixel))
    marks = posts[:, None, None] + along[:, None, None] * _POST_MARKS[see_through] * pixel
    return polylines(marks.reshape(-1, marks.shape[-1]))


def _paint_raised(frame: Frame, obstacles: Sequence[Obstacle]) -> None:
    """Dash what is overhead, as plans do, and let the floor's colours show through it."""
    theme = frame.theme
    for obstacle in obstacles:
        if obstacle.base and not obstacle.hidden:
            path, colour = (
                shape_path(obstacle.shape),
                theme.glass if obstacle.see_through else theme.wall,
            )
            if obstacle.shape.solid:
                frame.fill(path, faded(colour, 0.07))
            frame.stroke(path, faded(colour, 0.85), 1.3, DASHED)


def _icon(obstacle: Obstacle) -> str:
    if obstacle.base:
        return "tree" if obstacle.shape.radius else "canopy"
    if is_fence(obstacle):
        return "fence" if obstacle.see_through else "solid-fence"
    if obstacle.see_through:
        return "glass"
    return "obstacle" if obstacle.shape.solid else "wall"


def _labelled(frame: Frame, box: Box) -> list[Obstacle]:
    nearby = frame.result.site.obstacles.near(box)
    return [
        obstacle for obstacle in nearby if obstacle.base or (obstacle.name and obstacle.shape.solid)
    ]


def _label_places(frame: Frame, obstacle: Obstacle, size: QSizeF) -> Iterator[QRectF]:
    bounds = frame.viewport.to_rect(obstacle.box)
    if not obstacle.base:
        yield from places_inside(frame, obstacle, size)
    elif max(bounds.width(), bounds.height()) >= _MIN_LABELLED_SIZE:
        if obstacle.shape.radius and label_fits(bounds, size * 1.2):
            # The middle of a tree's crown is where its trunk is drawn.
            yield rect_beside(bounds.center(), size, -1j, bounds.height() / 8)
        elif obstacle.shape.radius:
            yield rect_beside(bounds.center(), size, -1j, bounds.height() / 2 + 2)
        yield from places_around(frame, obstacle, size)


def _heights(frame: Frame, obstacle: Obstacle) -> str:
    units = frame.units
    length = partial(units.length, decimals=3 if units.lengths == "m" else 1, trim=True)
    if not obstacle.base:
        return f" · {length(obstacle.height)}" if obstacle.height else ""
    heights = f"from {length(obstacle.base)}"
    if obstacle.height is not None:
        heights = f"{length(obstacle.base).split()[0]}–{length(obstacle.height)}"
    return f" · {heights}" if obstacle.name else heights


def _rows(obstacle: Obstacle, document: Document, single: bool) -> list[Row]:
    return [
        *geometry_rows(obstacle),
        height_row(),
        row("Underside", Number(("base",), "m"), tip=_BASE_TIP),
        row("", Checkbox(("see_through",), "See-through (glass or mesh)")),
        *(
            [row("", Checkbox(("unchecked",), "Found, and not checked"))]
            if obstacle.unchecked
            else []
        ),
        *(point_rows(obstacle) if single else []),
    ]


_WALL_VARIANTS = (
    Variant("Wall", "wall", partial(WallTool, make=new_items.obstacle)),
    Variant("Room", "rectangle", partial(RectangleTool, make=new_items.room)),
    Variant("Glass", "glass", partial(WallTool, make=new_items.glass)),
    Variant("Fence", "fence", partial(WallTool, make=new_items.fence)),
    Variant(
        "Solid fence",
        "solid-fence",
        partial(WallTool, make=partial(new_items.fence, see_through=False)),
    ),
    Variant("Door", "door", partial(OpeningTool, make=openings.door)),
    Variant("Window", "window", partial(OpeningTool, make=openings.window)),
    Variant("Eraser", "eraser", EraserTool),
)
_RAISED_VARIANTS = (
    Variant("Canopy", "canopy", partial(RectangleTool, make=raised.canopy)),
    Variant("Beam", "beam", partial(StripTool, make=raised.beam, width=raised.BEAM_WIDTH)),
    Variant(
        "Hanging sign", "sign", partial(StripTool, make=raised.sign, width=raised.SIGN_THICKNESS)
    ),
    Variant("Tree", "tree", TreeTool),
)
WALLS = Family("Wall, door or window", "wall", "W", _WALL_VARIANTS, id="wall", order=20)

OBSTACLE = EditorKind[Obstacle](
    item_type=Obstacle,
    icon=_icon,
    appearance=Appearance(
        layers=(
            Layer(PaintOrder.OBSTACLES, _paint_still),
            Layer(PaintOrder.TARGETS + 1, _paint_still_raised),
        ),
        paint_moving=_paint_moving,
        labels=Labels(
            rank=50,
            items=_labelled,
            places=_label_places,
            text=lambda obstacle: obstacle.name,
            suffix=_heights,
            opaque=False,
        ),
        highlight=paint_outline,
    ),
    form=ItemForm(rows=_rows, layout_key=lambda item: (outline_key(item), item.unchecked)),
    tools=(
        WALLS,
        Family(
            "Obstacle",
            "obstacle",
            "O",
            (*shape_variants(new_items.obstacle), HOLE, *_RAISED_VARIANTS),
            id="obstacle",
            order=30,
        ),
    ),
)
