"""Walls, glass and solid obstacles in the editor."""

from functools import partial

from PySide6.QtGui import QColor

from viewfield.gui.canvas.frame import Appearance, Frame, Labels, Layer, PaintOrder, pen
from viewfield.gui.canvas.labels import places_inside
from viewfield.gui.canvas.overlay import paint_outline
from viewfield.gui.canvas.paths import shape_path
from viewfield.gui.inspector.body_rows import geometry_rows, height_row, outline_key, point_rows
from viewfield.gui.inspector.fields import Checkbox, ItemForm, Row, row
from viewfield.gui.kinds.base import EditorKind
from viewfield.gui.theme import faded
from viewfield.gui.tools.catalogue import HOLE, Family, Variant, shape_variants
from viewfield.gui.tools.paths import LineTool
from viewfield.gui.tools.shapes import RectangleTool
from viewfield.gui.workspace.document import Document
from viewfield.model import Obstacle
from viewfield.model.editing import drawing
from viewfield.model.geometry import Box
from viewfield.model.units import Units


def _paint(frame: Frame) -> None:
    theme, painter, to_screen = frame.theme, frame.painter, frame.viewport.transform.map
    # Wide lines are slow to draw, and far out they would clog the plan.
    weight = 2.4 if frame.viewport.scale > 8 else 1.6 if frame.viewport.scale > 3 else 1
    edge, glass = pen(faded(theme.wall, 0.8)), pen(theme.glass, weight)
    walls = {True: pen(theme.wall, weight), False: pen(theme.muted, weight * 0.75)}
    fills = {True: QColor(theme.solid), False: QColor(theme.low_solid)}
    for obstacle in frame.result.site.obstacles.near(frame.box):
        if obstacle.hidden:
            continue
        path, tall = to_screen(shape_path(obstacle.shape)), obstacle.height is None
        if obstacle.shape.solid:
            painter.fillPath(path, faded(theme.glass, 0.2) if obstacle.see_through else fills[tall])
        line = edge if obstacle.shape.solid else walls[tall]
        painter.strokePath(path, glass if obstacle.see_through else line)


def _icon(obstacle: Obstacle) -> str:
    if obstacle.see_through:
        return "glass"
    return "obstacle" if obstacle.shape.solid else "wall"


def _named_solids(frame: Frame, box: Box) -> list[Obstacle]:
    nearby = frame.result.site.obstacles.near(box)
    return [obstacle for obstacle in nearby if obstacle.name and obstacle.shape.solid]


def _label_text(obstacle: Obstacle, units: Units) -> str:
    if not obstacle.height:
        return obstacle.label
    decimals = 3 if units.lengths == "m" else 1
    return f"{obstacle.label} · {units.length(obstacle.height, decimals, trim=True)}"


def _rows(obstacle: Obstacle, document: Document, single: bool) -> list[Row]:
    return [
        *geometry_rows(obstacle),
        height_row(),
        row("", Checkbox(("see_through",), "See-through (glass)")),
        *(point_rows(obstacle) if single else []),
    ]


_WALL_VARIANTS = (
    Variant("Wall", "wall", partial(LineTool, make=drawing.obstacle)),
    Variant("Room", "rectangle", partial(RectangleTool, make=drawing.room)),
    Variant("Glass", "glass", partial(LineTool, make=drawing.glass)),
)
WALLS = Family("Wall", "wall", "W", _WALL_VARIANTS, id="wall", order=20)

OBSTACLE = EditorKind[Obstacle](
    item_type=Obstacle,
    icon=_icon,
    appearance=Appearance(
        layers=(Layer(PaintOrder.OBSTACLES, _paint),),
        labels=Labels(
            rank=50, items=_named_solids, places=places_inside, text=_label_text, opaque=False
        ),
        highlight=paint_outline,
    ),
    form=ItemForm(rows=_rows, layout_key=outline_key),
    tools=(
        WALLS,
        Family(
            "Obstacle",
            "obstacle",
            "O",
            (*shape_variants(drawing.obstacle), HOLE),
            id="obstacle",
            order=30,
        ),
    ),
)
