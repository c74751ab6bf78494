"""How large a drawing comes out, and whether its unit can be believed."""

import math

from viewfield.model.errors import SceneError
from viewfield.model.formats.numbers import METRES, parse_number
from viewfield.model.geometry import Box
from viewfield.model.importing.drawings.layers import Choices, Drawing, clipped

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
_USUAL = (8, 300)
_PLAUSIBLE = (4, 1000)
_WIDEST_MAP = 20_000


def unit_name(unit: float) -> str:
    names = (name for key, name in UNIT_NAMES.items() if math.isclose(METRES[key], unit))
    return next(names, f"units of {unit:g} m")


def wall_height(text: str) -> float:
    height = parse_number(text, "m")
    if not 0 < height <= 10_000:
        raise SceneError("it must be above 0 and at most 10,000 m")
    return height


def extent(drawing: Drawing, choices: Choices, crop: Box | None) -> Box | None:
    """Around what will stand in the scene, as a sheet's border says little; else the background."""
    for roles in (("walls", "glass", "cameras"), ("background",)):
        layers = [layer for layer in drawing.layers if choices.role_of(layer) in roles]
        parts = [clipped(layer.edges, crop) for layer in layers]
        if boxes := [Box.around(part) for part in parts if len(part)]:
            return Box.union(boxes)
    return None


def fitting_units(box: Box) -> list[float]:
    """The units that would make this a building or a site, the likeliest first."""
    side = max(box.width, box.height)
    units = [METRES[key] for key in UNIT_NAMES if key != "km"]
    usual = [unit for unit in units if _USUAL[0] <= side * unit <= _USUAL[1]]
    return usual or [unit for unit in units if _PLAUSIBLE[0] <= side * unit <= _PLAUSIBLE[1]]


def size_note(drawing: Drawing, choices: Choices) -> tuple[str, bool]:
    """The resulting size in words, and whether it is implausible."""
    box = extent(drawing, choices, choices.crop)
    if box is None:
        return "Nothing is chosen" + (" inside the crop." if choices.crop else "."), True
    size, side = _size(box, choices.unit), max(box.width, box.height) * choices.unit
    if drawing.is_map:
        if side > _WIDEST_MAP:
            return f"The map spans {size}, which is more than one site. Crop it to yours.", True
        return f"The map spans {size}.", False
    # One room cropped from a plan is small with good reason.
    whole = extent(drawing, choices, None) or box
    small = max(whole.width, whole.height) * choices.unit < _PLAUSIBLE[0]
    words = f"In {unit_name(choices.unit)} the plan measures {size}"
    if not small and side <= _PLAUSIBLE[1]:
        return f"{words}.", False
    words += f", which is very {'small' if small else 'large'} for a site."
    if units := fitting_units(whole if small else box):
        others = "".join(f", in {unit_name(unit)} {_size(box, unit)}" for unit in units[1:])
        return f"{words} In {unit_name(units[0])} it would be {_size(box, units[0])}{others}.", True
    return f"{words} Check the unit, or crop away stray lines.", True


def _size(box: Box, unit: float) -> str:
    width, height = box.width * unit, box.height * unit
    side = max(width, height)
    if side >= 10_000:
        return f"{width / 1000:,.1f} × {height / 1000:,.1f} km"
    decimals = 1 if side >= 1 else 3
    return f"{width:,.{decimals}f} × {height:,.{decimals}f} m"
