"""Every tool, declared once. The strip, the option bar and the Draw menu come from this."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from viewfield.gui.canvas.widget import Canvas
from viewfield.gui.tools.base import Tool
from viewfield.gui.tools.calibrate import CalibrateTool
from viewfield.gui.tools.flow import FlowTool
from viewfield.gui.tools.fragment import FragmentTool
from viewfield.gui.tools.measure import MeasureTool
from viewfield.gui.tools.notes import DimensionTool, NoteTool
from viewfield.gui.tools.paths import HoleTool, LineTool, PolygonTool, TurnedRectangleTool
from viewfield.gui.tools.place import CameraTool, FigureTool
from viewfield.gui.tools.route import RouteTool
from viewfield.gui.tools.select import SelectTool
from viewfield.gui.tools.shapes import CircleTool, Make, RectangleTool
from viewfield.model.editing import drawing, figures


class Variant(NamedTuple):
    name: str
    icon: str
    make: Callable[[Canvas], Tool]


class Family(NamedTuple):
    """One button in the strip. Pressing its key again steps through its variants."""

    name: str
    icon: str
    key: str
    variants: tuple[Variant, ...]
    # Tools that serve one study are left to the Draw menu and that study's page.
    in_strip: bool = True


def _shapes(make: Make) -> tuple[Variant, ...]:
    return (
        Variant("Rectangle", "rectangle", partial(RectangleTool, make=make)),
        Variant("Polygon", "polygon", partial(PolygonTool, make=make)),
        Variant("Circle", "circle", partial(CircleTool, make=make)),
    )


def _single(name: str, key: str, make: Callable[[Canvas], Tool]) -> Family:
    return Family(name, name.lower(), key, (Variant(name, name.lower(), make),))


_CAMERAS = tuple(
    Variant(name, shape, partial(CameraTool, shape=shape))
    for name, shape in (("Sector", "sector"), ("Triangle", "triangle"), ("Tilted", "frustum"))
)
_WALLS = (
    Variant("Wall", "wall", partial(LineTool, make=drawing.obstacle)),
    Variant("Room", "rectangle", partial(RectangleTool, make=drawing.room)),
    Variant("Glass", "glass", partial(LineTool, make=drawing.glass)),
)
_FIGURES = tuple(
    Variant(figure.__name__.capitalize(), figure.__name__, partial(FigureTool, figure=figure))
    for figure in (figures.person, figures.car, figures.truck)
)
_TURNED = Variant("Rotated rectangle", "turned", partial(TurnedRectangleTool, make=drawing.area))
_MOUNTING_LINE = Variant("Line", "mount", partial(LineTool, make=drawing.mount))
_HOLE = Variant("Hole", "hole", HoleTool)

SELECT = _single("Select", "V", SelectTool)
_MEASURES = (
    Variant("Measure", "measure", MeasureTool),
    Variant("Calibrate plan", "calibrate", CalibrateTool),
    Variant("Dimension", "dimension", DimensionTool),
    Variant("Note", "note", NoteTool),
)
MEASURE = Family("Measure and annotate", "measure", "M", _MEASURES)
FAMILIES = (
    SELECT,
    Family("Camera", "camera", "C", _CAMERAS),
    Family("Wall", "wall", "W", _WALLS),
    Family("Obstacle", "obstacle", "O", (*_shapes(drawing.obstacle), _HOLE)),
    Family("Target", "target", "T", (*_shapes(drawing.target), *_FIGURES)),
    Family("Area", "area", "A", (*_shapes(drawing.area), _TURNED, _HOLE)),
    _single("Fragment", "G", FragmentTool),
    _single("Route", "R", RouteTool),
    MEASURE,
    Family("Entrance and flow", "entrance", "D", (Variant("Flow", "entrance", FlowTool),), False),
    Family("Mounting place", "mount", "N", (_MOUNTING_LINE, *_shapes(drawing.mount)), False),
)
