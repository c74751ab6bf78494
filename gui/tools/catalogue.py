"""How tools are declared, and the ones that several kinds of object share."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from viewfield.gui.canvas.widget import Canvas
from viewfield.gui.tools.base import Tool
from viewfield.gui.tools.calibrate import CalibrateTool
from viewfield.gui.tools.measure import MeasureTool
from viewfield.gui.tools.notes import DimensionTool, NoteTool
from viewfield.gui.tools.paths import HoleTool, PolygonOrRectangleTool
from viewfield.gui.tools.selecting.select import SelectTool
from viewfield.gui.tools.shapes import CircleTool, ItemFactory


class Variant(NamedTuple):
    """One tool, as the option bar offers it."""

    name: str
    icon: str
    make: Callable[[Canvas], Tool]


class Family(NamedTuple):
    """One button in the strip. Pressing its key again steps through its variants."""

    name: str
    icon: str
    key: str
    variants: tuple[Variant, ...]
    # The command that chooses it is `tool.ID`.
    id: str
    # Its place in the strip and in the Draw menu, lowest first.
    order: int
    # Tools that serve one study are left to the Draw menu and that study's page.
    in_strip: bool = True


def shape_variants(make: ItemFactory) -> tuple[Variant, ...]:
    """Tools that draw a rectangle, a polygon or a circle, and hand it to `make`."""
    return (
        Variant("Polygon or rectangle", "polygon", partial(PolygonOrRectangleTool, make=make)),
        Variant("Circle", "circle", partial(CircleTool, make=make)),
    )


HOLE = Variant("Hole", "hole", HoleTool)

SELECT = Family(
    "Select", "select", "V", (Variant("Select", "select", SelectTool),), id="select", order=0
)
_MEASURES = (
    Variant("Measure", "measure", MeasureTool),
    Variant("Calibrate plan", "calibrate", CalibrateTool),
    Variant("Dimension", "dimension", DimensionTool),
    Variant("Note", "note", NoteTool),
)
MEASURE = Family("Measure and annotate", "measure", "M", _MEASURES, id="measure", order=80)
