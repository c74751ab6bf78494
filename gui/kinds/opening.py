"""Doors, gates and windows in the editor."""

from viewfield.gui.canvas.frame import Appearance, Frame, Layer, PaintOrder
from viewfield.gui.canvas.overlay import paint_outline
from viewfield.gui.canvas.paths import shape_path
from viewfield.gui.inspector.body_rows import geometry_rows, height_row
from viewfield.gui.inspector.fields import Checkbox, ItemForm, Number, Row, row
from viewfield.gui.kinds.base import EditorKind
from viewfield.gui.kinds.obstacle import WALLS
from viewfield.gui.workspace.document import Document
from viewfield.model.scene.kinds.opening import Opening


def _paint(frame: Frame) -> None:
    for opening in frame.visible(frame.result.scene.openings):
        frame.stroke(shape_path(opening.shape), frame.theme.glass, 1.5)


def _rows(opening: Opening, document: Document, single: bool) -> list[Row]:
    return [
        *geometry_rows(opening),
        row("Sill", Number(("sill",), "m")),
        row("Top", Number(("top",), "m")),
        height_row(),
        row("", Checkbox(("see_through",), "Open, or glazed")),
    ]


OPENING = EditorKind[Opening](
    item_type=Opening,
    icon=lambda opening: "door" if opening.is_door else "window",
    appearance=Appearance(
        layers=(Layer(PaintOrder.OBSTACLES + 1, _paint),), labels=None, highlight=paint_outline
    ),
    form=ItemForm(rows=_rows, layout_key=lambda _: None),
    tools=(WALLS,),
)
