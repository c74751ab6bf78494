"""Areas of floor in the editor."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QRectF, QSizeF

from viewfield.gui.canvas.floor import paint_floors
from viewfield.gui.canvas.frame import Appearance, Frame, Labels, Layer, PaintOrder
from viewfield.gui.canvas.labels import label_fits, places_around
from viewfield.gui.canvas.overlay import paint_outline
from viewfield.gui.inspector.body_rows import (
    geometry_rows,
    outline_key,
    point_rows,
    view_height_row,
)
from viewfield.gui.inspector.fields import (
    Checkbox,
    Choice,
    ItemForm,
    Number,
    Remark,
    Row,
    pair,
    row,
)
from viewfield.gui.kinds.base import EditorKind
from viewfield.gui.tools.catalogue import HOLE, Family, Variant, shape_variants
from viewfield.gui.tools.paths import RotatedRectangleTool
from viewfield.gui.workspace.document import Document
from viewfield.model import Area, Require, replace
from viewfield.model.editing import drawing
from viewfield.model.scene.rules import grid_size


def _label_places(frame: Frame, area: Area, size: QSizeF) -> Iterator[QRectF]:
    """The corners come first, to leave the middle of the floor clear."""
    bounds = frame.viewport.to_rect(area.box)
    if label_fits(bounds, size):
        inner = bounds.adjusted(12, 10, -12 - size.width(), -10 - size.height())
        for corner in (inner.topLeft(), inner.bottomLeft(), inner.topRight(), inner.bottomRight()):
            rect = QRectF(corner, size)
            if area.shape.holds(frame.viewport.to_scene(rect.center())):
                yield rect
    yield from places_around(frame, area, size)


def _rows(area: Area, document: Document, single: bool) -> list[Row]:
    def blocks(subject: Area) -> str:
        rows, columns = grid_size(subject)
        return f"{columns:,} × {rows:,} blocks"

    required = Checkbox(
        ("require",),
        "This area must be seen",
        read=lambda subject: subject.require is not None,
        write=lambda subject, on: replace(subject, require=Require(share=0.95) if on else None),
    )
    names = [level.name for level in document.scene.settings.quality.levels]
    levels = (("any level", None), *((name, name) for name in names))
    requirement_rows = [
        row("Share", Number(("require", "share"), "%"), tip="Of the area's blocks."),
        row("At level", Choice(("require", "level"), levels), tip="This level or a better one."),
        row("By cameras", Number(("require", "cameras"), whole=True), tip="Each at that level."),
    ]
    return [
        *geometry_rows(area),
        row("Block size", *pair(("block",), "wh")),
        row(" ", Remark(("block",), read=blocks)),
        view_height_row(("view_height",), "scene's"),
        row("Requirement"),
        row("", required),
        *(requirement_rows if area.require else []),
        *(point_rows(area) if single else []),
    ]


_ROTATED = Variant("Rotated rectangle", "turned", partial(RotatedRectangleTool, make=drawing.area))

AREA = EditorKind[Area](
    item_type=Area,
    icon=lambda _: "area",
    appearance=Appearance(
        layers=(Layer(PaintOrder.FLOORS, paint_floors),),
        labels=Labels(
            rank=30,
            items=lambda frame, box: frame.result.site.areas.near(box),
            places=_label_places,
        ),
        highlight=paint_outline,
    ),
    form=ItemForm(rows=_rows, layout_key=lambda area: (outline_key(area), area.require is None)),
    tools=(
        Family(
            "Area",
            "area",
            "A",
            (*shape_variants(drawing.area), _ROTATED, HOLE),
            id="area",
            order=50,
        ),
    ),
)
