"""Rows that several kinds of object share."""

from collections.abc import Hashable
from functools import partial

from viewfield.gui.inspector.fields import (
    Choice,
    Number,
    PointList,
    Remark,
    Row,
    pair,
    remove_button,
    row,
)
from viewfield.model import (
    Circle,
    Polygon,
    Rectangle,
)
from viewfield.model.editing import outlines
from viewfield.model.scene import Body
from viewfield.model.scene.items import FieldPath, with_value

_HEIGHT_TIP = "A higher camera sees over it. Leave it empty to block at any height."
_VIEW_HEIGHTS = (("Floor", 0.0), ("Plate", 0.5), ("Face", 1.6))


def view_height_row(path: FieldPath, empty: str = "") -> Row:
    """A view height with its presets. With `empty`, it may be left out, and that word is shown."""
    presets = ((empty.capitalize(), None), *_VIEW_HEIGHTS) if empty else _VIEW_HEIGHTS
    return row(
        "View height",
        Number(path, "m", empty),
        Choice(path, presets, name="Judged at"),
        tip="The height at which things are judged. An area or a target may have its own.",
    )


def _outline_writer(path: FieldPath) -> partial[Body]:
    """A field's `write` that sets the value at `path` within a body's outline."""

    def write(path: FieldPath, body: Body, value: object) -> Body:
        return outlines.reshaped(body, with_value(body.outline, path, value))

    return partial(write, path)


def outline_key(body: Body) -> Hashable:
    """What decides the rows that `geometry_rows` and `point_rows` give."""
    return type(body.outline), len(body.outline.holes) if isinstance(body.outline, Polygon) else 0


def position_row() -> Row:
    return row("Position", *pair(("position",), "xy"))


def height_row() -> Row:
    return row("Height", Number(("height",), "m", empty="any"), tip=_HEIGHT_TIP)


def geometry_rows(body: Body, positioned: bool = True) -> list[Row]:
    """A body's position, rotation and size. `positioned` is False where a route places it."""
    rows = [position_row()] if positioned else []
    rows.append(row("Rotation", Number(("rotation",), "°")))
    if isinstance(body.outline, Circle):
        rows.append(row("Radius", Number(("outline", "radius"), "m")))
    elif isinstance(body.outline, Rectangle):
        sides = (
            Number(
                ("outline", "size", axis), "m", prefix=prefix, write=_outline_writer(("size", axis))
            )
            for axis, prefix in enumerate("wh")
        )
        rows.append(row("Size", *sides))
    else:
        sides = (
            Number(
                ("size", axis),
                "m",
                prefix=prefix,
                read=partial(outlines.side_of, axis=axis),
                write=partial(outlines.with_side, axis=axis),
            )
            for axis, prefix in enumerate("wh")
        )
        rows.append(row("Size", *sides))
    return rows


def point_rows(body: Body) -> list[Row]:
    """Tables of a polygon's or a line's vertices, and of its holes."""
    if isinstance(body.outline, Circle | Rectangle):
        return []
    points = PointList(("outline", "points"), write=_outline_writer(("points",)), name="Vertices")
    rows = [row("Vertices"), row("", points, tip="From its position, before its rotation.")]
    for number in range(len(body.outline.holes) if isinstance(body.outline, Polygon) else 0):
        path = ("outline", "holes", number)
        title = f"Hole {number + 1}"
        rows += [
            row(title, Remark((), read=lambda _: ""), remove_button(path, f"Fill {title.lower()}")),
            row("", PointList(path, name=title)),
        ]
    return rows
