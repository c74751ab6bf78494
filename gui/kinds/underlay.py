"""Imported floor plans in the editor."""

from viewfield.gui.canvas.frame import Appearance, Layer, PaintOrder
from viewfield.gui.canvas.layers.underlay import paint_photographs, paint_underlays
from viewfield.gui.canvas.overlay import paint_outline
from viewfield.gui.inspector.body_rows import position_row
from viewfield.gui.inspector.fields import Button, ItemForm, Number, Row, row
from viewfield.gui.kinds.base import EditorKind
from viewfield.gui.tools.catalogue import MEASURE
from viewfield.gui.workspace.document import Document
from viewfield.model import Underlay
from viewfield.model.editing import underlays
from viewfield.model.units import LENGTH


def _rows(underlay: Underlay, document: Document, single: bool) -> list[Row]:
    return [
        row("", Button((), "Straighten by four corners…", command="plan.straighten")),
        row("", Button((), "Calibrate by two points…", command="plan.calibrate")),
        row("", Button((), "Find walls", command="plan.find_walls")),
        row("Width", Number(("outline", "size", 0), LENGTH, write=underlays.with_width)),
        position_row(),
        row("Rotation", Number(("rotation",), "°")),
        row("Opacity", Number(("opacity",), "%")),
    ]


UNDERLAY = EditorKind[Underlay](
    item_type=Underlay,
    icon=lambda _: "underlay",
    appearance=Appearance(
        layers=(
            Layer(PaintOrder.PHOTOGRAPHS, paint_photographs),
            Layer(PaintOrder.UNDERLAYS, paint_underlays),
        ),
        labels=None,
        highlight=paint_outline,
    ),
    form=ItemForm(rows=_rows, layout_key=lambda _: None),
    # An underlay is imported, not drawn. One of the measuring tools calibrates it.
    tools=(MEASURE,),
)
