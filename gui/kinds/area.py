"""Areas of floor in the editor."""

from collections.abc import Hashable, Iterator, Sequence
from functools import partial

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor

from viewfield.gui.canvas.frame import Appearance, Frame, Labels, Layer, PaintOrder
from viewfield.gui.canvas.labels import label_fits, places_around, rect_beside
from viewfield.gui.canvas.layers.facing import paint_arrows, paint_camera_sectors
from viewfield.gui.canvas.layers.floor import level_swatches, paint_floors
from viewfield.gui.canvas.layers.walks import paint_walk_lengths, paint_walks
from viewfield.gui.canvas.overlay import paint_outline
from viewfield.gui.inspector.body_rows import (
    geometry_rows,
    outline_key,
    point_rows,
    view_height_row,
)
from viewfield.gui.inspector.fields import (
    ItemForm,
    Remark,
    Results,
    Row,
    heading,
    pair,
    row,
)
from viewfield.gui.inspector.job_rows import job_rows, requirement_rows
from viewfield.gui.kinds.base import EditorKind
from viewfield.gui.theme import Theme
from viewfield.gui.tools.areas import AreaCircleTool, AreaPolygonTool, RoomTool, RotatedAreaTool
from viewfield.gui.tools.catalogue import HOLE, Family, Variant
from viewfield.gui.workspace.document import Document
from viewfield.model import Area
from viewfield.model.editing import new_items
from viewfield.model.scene.rules import grid_size
from viewfield.model.sight.angles import facing_of
from viewfield.model.summaries.item_figures import area_figure, area_figures

# In pixels: the least area that is named.
_MIN_NAMED_SIZE = 20


def _label_places(frame: Frame, area: Area, size: QSizeF) -> Iterator[QRectF]:
    """Inside the area, or else across it. Only a small area is named from outside."""
    bounds = frame.viewport.to_rect(area.box)
    if label_fits(bounds, size):
        yield from _places_along_edges(frame, area, size)
    if bounds.width() > size.width() / 2 and bounds.height() > 3 * size.height():
        for share in (0, -0.3, 0.3, -0.15, 0.15):
            rect = rect_beside(bounds.center(), size, 0, 0).translated(0, share * bounds.height())
            if area.shape.holds(frame.viewport.to_scene(rect.center())):
                yield rect
    if max(bounds.width(), bounds.height()) >= _MIN_NAMED_SIZE:
        yield from places_around(frame, area, size)


def _places_along_edges(frame: Frame, area: Area, size: QSizeF) -> Iterator[QRectF]:
    """The corners, then the middles of the top and the bottom, where the label lies in the area."""
    bounds = frame.viewport.to_rect(area.box)
    spare = bounds.size() - size
    x, y = min(spare.width() / 2, 12), min(spare.height() / 2, 10)
    inner = bounds.adjusted(x, y, -x - size.width(), -y - size.height())
    for left in (inner.left(), inner.right(), inner.center().x()):
        for top in (inner.top(), inner.bottom()):
            rect = QRectF(QPointF(left, top), size)
            ends = rect.topLeft(), rect.bottomRight()
            if all(area.shape.holds(frame.viewport.to_scene(end)) for end in ends):
                yield rect


def _annotate(frame: Frame, taken: Sequence[QRectF]) -> list[QRectF]:
    return paint_arrows(frame, taken) + paint_walk_lengths(frame, taken)


def _results(document: Document) -> Results:
    def ramp(theme: Theme) -> list[QColor]:
        levels = level_swatches(document.scene.settings.quality, theme)
        return [QColor(theme.line), *(swatch.colour for swatch in levels)]

    return Results((), ramp, read=lambda area: area_figures(document.result, area), name="Results")


def _rows(area: Area, document: Document, single: bool) -> list[Row]:
    def blocks(subject: Area) -> str:
        rows, columns = grid_size(subject)
        return f"{columns:,} × {rows:,} blocks"

    return [
        *job_rows(area, document, single),
        row("Shape"),
        *geometry_rows(area),
        row("Block size", *pair(("block",), "wh")),
        row(" ", Remark(("block",), read=blocks)),
        heading("Requirement in detail", area.requirement is None),
        view_height_row(("view_height",), "scene's"),
        *requirement_rows(area, document),
        *(point_rows(area) if single else []),
    ]


def _layout_key(area: Area) -> Hashable:
    lacks = area.require is None, facing_of(area) is None, area.guarded is None
    return outline_key(area), area.private, lacks


_VARIANTS = (
    Variant("Room or rectangle", "rectangle", partial(RoomTool, make=new_items.area)),
    Variant("Polygon", "polygon", partial(AreaPolygonTool, make=new_items.area)),
    Variant("Circle", "circle", partial(AreaCircleTool, make=new_items.area)),
    Variant("Rotated rectangle", "turned", partial(RotatedAreaTool, make=new_items.area)),
    HOLE,
)

AREA = EditorKind[Area](
    item_type=Area,
    icon=lambda _: "area",
    appearance=Appearance(
        layers=(Layer(PaintOrder.FLOORS, paint_floors),),
        labels=Labels(
            rank=30,
            items=lambda frame, box: frame.result.site.areas.near(box),
            places=_label_places,
            figure=area_figure,
        ),
        highlight=paint_outline,
        paint_selected=paint_camera_sectors,
        paint_live=paint_walks,
        annotate=_annotate,
    ),
    form=ItemForm(rows=_rows, layout_key=_layout_key, results=_results),
    tools=(
        Family(
            "Area",
            "area",
            "A",
            _VARIANTS,
            id="area",
            order=50,
        ),
    ),
)
