"""How large a drawing comes out, and whether its unit can be believed."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from viewfield.model.errors import SceneError
from viewfield.model.formats.dxf_units import US_SURVEY_FOOT
from viewfield.model.geometry import Box, as_xy
from viewfield.model.importing.cad.layers import Choices, Drawing, clip_edges
from viewfield.model.parsing import METRES
from viewfield.model.units import LENGTH, METRIC, Units

# The commonest in plans come first, which settles a guess when several fit.
UNIT_NAMES = {
    "m": "metres",
    "mm": "millimetres",
    "in": "inches",
    "cm": "centimetres",
    "ft": "feet",
    "km": "kilometres",
}
# The longer side, in metres.
_USUAL_SIDES = (8, 300)
_PLAUSIBLE_SIDES = (4, 1000)
# Many CAD templates say inches whatever is drawn, and a house in millimetres then spans 200 m.
_USUAL_SIDES_IN_INCHES = (8, 150)
WIDEST_MAP = 20_000
_MAX_HEIGHT = 10_000


class SizeNote(NamedTuple):
    """A sentence on a drawing's size, and whether it should be shown as a warning."""

    text: str
    is_warning: bool


def unit_name(unit: float) -> str:
    """The name of a drawing unit that is `unit` metres long."""
    if math.isclose(unit, US_SURVEY_FOOT):
        return "US survey feet"
    names = (name for key, name in UNIT_NAMES.items() if math.isclose(METRES[key], unit))
    return next(names, f"units of {unit:g} m")


def parse_wall_height(text: str, units: Units = METRIC) -> float:
    """Read a typed height and return it in metres. Raises SceneError if it is out of range."""
    height = units.parse(text, LENGTH)
    if not 0 < height <= _MAX_HEIGHT:
        raise SceneError(f"it must be above 0 and at most {units.length(_MAX_HEIGHT, 0)}")
    return height


def chosen_extent(drawing: Drawing, choices: Choices, crop: Box | None) -> Box | None:
    """The box round the chosen walls, glass and cameras, or else round the background.

    It is in the drawing's coordinates. The background comes last because a source_page's border says
    little about the site.
    """
    for roles in (("walls", "glass", "cameras"), ("background",)):
        layers = [layer for layer in drawing.layers if choices.role_of(layer) in roles]
        parts = [clip_edges(layer.edges, crop) for layer in layers]
        if boxes := [Box.around(part) for part in parts if len(part)]:
            return Box.union(boxes)
    return None


def fitting_units(box: Box) -> list[float]:
    """Every unit that would make this a building or a site, the likeliest first."""
    units = [METRES[key] for key in UNIT_NAMES if key != "km"]
    plausible = [unit for unit in units if _fits(box, unit, _PLAUSIBLE_SIDES)]
    return sorted(plausible, key=lambda unit: not _fits(box, unit, _USUAL_SIDES))


def alternative_units(drawing: Drawing, choices: Choices) -> list[float]:
    """If the chosen unit is in doubt, every other that gives a plausible size, likeliest first."""
    box = chosen_extent(drawing, choices, choices.crop)
    if box is None or drawing.source_page:
        return []
    if drawing.is_map:
        if _longer_side(box) * choices.unit <= WIDEST_MAP:
            return []
        if drawing.origin:
            as_lengths = drawing.as_lengths and drawing.as_lengths()
            return (
                fitting_units(as_lengths.box) if as_lengths and not _is_crowded(as_lengths) else []
            )
    elif drawing.unit is not None and not _size_warning(drawing, choices, box):
        return []
    whole = chosen_extent(drawing, choices, None) or box
    units = fitting_units(whole if _longer_side(whole) * choices.unit < _USUAL_SIDES[0] else box)
    return [unit for unit in units if not math.isclose(unit, choices.unit, rel_tol=1e-3)]


def size_note(drawing: Drawing, choices: Choices, units: Units = METRIC) -> SizeNote:
    """Describe the drawing's size in `units`, and its size in any other likely drawing unit."""
    box = chosen_extent(drawing, choices, choices.crop)
    if box is None:
        return SizeNote("Nothing is chosen" + (" inside the crop." if choices.crop else "."), True)
    size, candidates = _size_text(box, choices.unit, units), alternative_units(drawing, choices)
    if drawing.is_map:
        if not _longer_side(box):
            return SizeNote("What is chosen stands at one point.", False)
        if _longer_side(box) * choices.unit <= WIDEST_MAP:
            return SizeNote(f"The map spans {size}.", False)
        text = f"The map spans {size}, which is more than one site. Crop it to yours."
        if candidates and drawing.as_lengths:
            text += " Or its coordinates may be lengths and not degrees."
            box = drawing.as_lengths().box
        return SizeNote(text + _sizes_in(candidates, box, units), True)
    measure = "At this scale" if drawing.source_page else f"Drawn in {unit_name(choices.unit)},"
    text = f"{measure} the plan measures {size}"
    if warning := _size_warning(drawing, choices, box):
        check = (
            f" Check the {'scale' if drawing.source_page else 'unit'}, or crop away stray lines."
        )
        advice = _sizes_in(candidates, box, units) or check
        return SizeNote(f"{text}, which is {warning}.{advice}", True)
    return SizeNote(f"{text}.{_sizes_in(candidates, box, units)}", False)


def _size_warning(drawing: Drawing, choices: Choices, box: Box) -> str:
    """What is odd about a plan's size, if anything. `box` is the part of it that is kept."""
    # One room cropped from a plan is small with good reason.
    whole = _longer_side(chosen_extent(drawing, choices, None) or box) * choices.unit
    kept = _longer_side(box) * choices.unit
    if whole < _PLAUSIBLE_SIDES[0]:
        return "very small for a site"
    if kept > _PLAUSIBLE_SIDES[1]:
        return "very large for a site"
    # A unit that the user picked is believed more readily than the header's.
    if choices.unit != drawing.unit:
        return ""
    least, most = _USUAL_SIDES_IN_INCHES if drawing.unit == METRES["in"] else _USUAL_SIDES
    if whole < least:
        return "small for a building"
    return "large for a building" if kept > most else ""


def _is_crowded(drawing: Drawing) -> bool:
    """Whether most points lie within 0.005 of another, as degrees do and lengths do not."""
    points = np.unique(np.concatenate([layer.edges.ravel() for layer in drawing.layers]))
    geometries = np.asarray(shapely.points(as_xy(points)))
    sample = geometries[:: len(geometries) // 200 + 1]
    _, gaps = shapely.STRtree(geometries).query_nearest(
        sample, return_distance=True, exclusive=True
    )
    return len(gaps) > 0 and bool(np.median(gaps) < 0.005)


def _longer_side(box: Box) -> float:
    return max(box.width, box.height)


def _fits(box: Box, unit: float, sides: tuple[int, int]) -> bool:
    return sides[0] <= _longer_side(box) * unit <= sides[1]


def _sizes_in(candidates: list[float], box: Box, units: Units) -> str:
    if not candidates:
        return ""
    sizes = (f"{_size_text(box, unit, units)} if drawn in {unit_name(unit)}" for unit in candidates)
    return f" It would be {', '.join(sizes)}."


def _size_text(box: Box, unit: float, units: Units) -> str:
    width, height = box.width * unit, box.height * unit
    side = max(width, height)
    if side >= 10_000 and units.lengths == "m":
        return f"{width / 1000:,.1f} × {height / 1000:,.1f} km"
    decimals = 1 if side >= 1 else 3
    return f"{units.number(width, LENGTH, decimals)} × {units.length(height, decimals)}"
