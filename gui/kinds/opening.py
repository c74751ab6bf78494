"""Doors, gates and windows in the editor."""

from collections.abc import Hashable

from viewfield.gui.canvas.frame import Appearance, Frame, Labels, Layer, PaintOrder
from viewfield.gui.canvas.labels import places_around
from viewfield.gui.canvas.layers.openings import paint_openings, paint_still_openings
from viewfield.gui.canvas.overlay import paint_outline
from viewfield.gui.inspector.body_rows import position_row
from viewfield.gui.inspector.fields import Button, Checkbox, Choice, ItemForm, Number, Row, row
from viewfield.gui.kinds.base import EditorKind
from viewfield.gui.kinds.obstacle import WALLS
from viewfield.gui.workspace.document import Document
from viewfield.model import Opening
from viewfield.model.building.opening_symbols import swing_of
from viewfield.model.editing.walls.openings import with_other_hinge, with_other_side
from viewfield.model.geometry import Box

_STYLES = (("Single", "left"), ("Double", "double"), ("Sliding or overhead", "none"))


def _named(frame: Frame, box: Box) -> list[Opening]:
    """Those with a name, but for the hundreds that an import puts in a group."""
    nearby = frame.result.site.openings.near(box)
    return [opening for opening in nearby if opening.name and not opening.group]


def _style(door: Opening) -> str:
    return "left" if swing_of(door) == "right" else swing_of(door)


def _door_rows(door: Opening) -> list[Row]:
    flips = [Button(("rotation",), "Flip side", write=lambda door, _: with_other_side(door))]
    if _style(door) == "left":
        flips.append(Button(("swing",), "Flip hinge", write=lambda door, _: with_other_hinge(door)))
    return [
        row("", Checkbox(("see_through",), "Open, or glazed"), tip="Or double-click the door."),
        row("Door", Choice(("swing",), _STYLES, read=_style), tip="It changes only the symbol."),
        row("", *flips),
    ]


def _rows(opening: Opening, document: Document, single: bool) -> list[Row]:
    glass = row("", Checkbox(("see_through",), "Clear glass"), tip="Off for frosted or shuttered.")
    return [
        *(_door_rows(opening) if opening.is_door else [glass]),
        row("Width", Number(("outline", "size", 0), "m")),
        row("Sill", Number(("sill",), "m"), tip="The height of its lower edge. A door's is 0."),
        row("Top", Number(("top",), "m"), tip="The height of its upper edge."),
        row("In the wall"),
        position_row(),
        row("Rotation", Number(("rotation",), "°")),
        row("Thickness", Number(("outline", "size", 1), "m"), tip="It clears this much of wall."),
        row(
            "Wall height",
            Number(("height",), "m", empty="any"),
            tip="How high the wall or fence stands here. Leave it empty to block at any height.",
        ),
    ]


def _layout_key(opening: Opening) -> Hashable:
    return opening.is_door and _style(opening)


OPENING = EditorKind[Opening](
    item_type=Opening,
    icon=lambda opening: "door" if opening.is_door else "window",
    appearance=Appearance(
        layers=(Layer(PaintOrder.OBSTACLES + 1, paint_still_openings),),
        labels=Labels(rank=60, items=_named, places=places_around),
        highlight=paint_outline,
        paint_moving=paint_openings,
    ),
    form=ItemForm(rows=_rows, layout_key=_layout_key),
    tools=(WALLS,),
)
