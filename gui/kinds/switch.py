"""Network switches in the editor."""

from viewfield.gui.canvas.frame import Appearance, Layer, PaintOrder
from viewfield.gui.canvas.layers import cables
from viewfield.gui.inspector.body_rows import position_row
from viewfield.gui.inspector.fields import (
    Button,
    Checkbox,
    ItemForm,
    Number,
    Remark,
    Row,
    Text,
    row,
)
from viewfield.gui.kinds.base import EditorKind
from viewfield.gui.tools.cabling import CableTool, SwitchTool
from viewfield.gui.tools.catalogue import Family, Variant
from viewfield.gui.workspace.document import Document
from viewfield.model.installation.descriptions import describe_load
from viewfield.model.scene import Switch
from viewfield.model.units import LENGTH


def _rows(switch: Switch, document: Document, single: bool) -> list[Row]:
    def load(subject: Switch) -> str:
        return describe_load(cables.cached_loads(document.scene)[subject.id])

    return [
        position_row(),
        row("Height", Number(("height",), LENGTH), tip="Above the floor."),
        row("Ports", Number(("ports",), whole=True), tip="How many cameras it can take."),
        row(
            "PoE budget",
            Number(("poe_watts",), "W"),
            tip="The power that its cameras and their cables share.",
        ),
        *([row("In use", Remark(("load",), read=load))] if single else []),
        row("", Checkbox(("recorder",), "The recorder is here"), tip="Other switches link to it."),
        row("", Button((), "Connect cameras", command="network.connect")),
        row("Planning"),
        row("Model", Text(("model",), "none")),
        row("Price", Number(("price",), empty="unknown", money=True)),
        row(
            "May fail",
            Number(("failure_probability",), "%"),
            tip="The probability that it is out of order at any one time, and its cameras with it.",
        ),
    ]


_VARIANTS = (Variant("Switch", "switch", SwitchTool), Variant("Cable", "cable", CableTool))

SWITCH = EditorKind[Switch](
    item_type=Switch,
    icon=lambda _: "switch",
    appearance=Appearance(
        layers=(Layer(PaintOrder.CAMERAS - 1, cables.paint_switches),),
        labels=None,
        highlight=cables.paint_highlighted_switch,
        paint_live=cables.paint_runs,
        annotate=cables.paint_ends_and_tags,
    ),
    form=ItemForm(rows=_rows, layout_key=lambda _: None),
    tools=(
        Family(
            "Switch and cable", "switch", "S", _VARIANTS, id="switch", order=110, in_strip=False
        ),
    ),
)
