"""Mounting places in the editor."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QBrush

from viewfield.gui.canvas.frame import DASHED, Appearance, Frame, Layer, PaintOrder
from viewfield.gui.canvas.overlay import paint_outline
from viewfield.gui.canvas.paths import shape_path
from viewfield.gui.inspector.body_rows import geometry_rows, outline_key, point_rows
from viewfield.gui.inspector.fields import ItemForm, Row
from viewfield.gui.kinds.base import EditorKind
from viewfield.gui.theme import faded
from viewfield.gui.tools.catalogue import Family, Variant, shape_variants
from viewfield.gui.tools.paths import LineTool
from viewfield.gui.workspace.document import Document
from viewfield.model import Mount
from viewfield.model.editing import new_items


def _paint(frame: Frame) -> None:
    hatch = QBrush(faded(frame.theme.mount, 0.6), Qt.BrushStyle.FDiagPattern)
    for mount in frame.visible(frame.result.scene.mounts):
        if mount.shape.solid:
            frame.fill(shape_path(mount.shape), hatch)
        frame.stroke(shape_path(mount.shape), frame.theme.mount, 2.5, DASHED)


def _rows(mount: Mount, document: Document, single: bool) -> list[Row]:
    return geometry_rows(mount) + (point_rows(mount) if single else [])


_VARIANTS = (
    Variant("Line", "mount", partial(LineTool, make=new_items.mount)),
    *shape_variants(new_items.mount),
)

MOUNT = EditorKind[Mount](
    item_type=Mount,
    icon=lambda _: "mount",
    appearance=Appearance(
        layers=(Layer(PaintOrder.MOUNTS, _paint),), labels=None, highlight=paint_outline
    ),
    form=ItemForm(rows=_rows, layout_key=outline_key),
    tools=(
        Family("Mounting place", "mount", "N", _VARIANTS, id="mount", order=100, in_strip=False),
    ),
)
