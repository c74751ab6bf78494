"""Power over Ethernet: what a switch must supply for what a camera draws."""

from typing import NamedTuple

from viewfield.model.rounding import REQUIREMENT_TOLERANCE


class PoeClass(NamedTuple):
    """The most watts `delivered` to a camera, and those `supplied` for it. The cable loses the rest."""

    name: str
    delivered: float
    supplied: float


POE_CLASSES = (
    PoeClass("PoE (af)", 12.95, 15.4),
    PoeClass("PoE+ (at)", 25.5, 30.0),
    PoeClass("bt type 3", 51.0, 60.0),
    PoeClass("bt type 4", 71.3, 90.0),
)
MAX_WATTS = POE_CLASSES[-1].delivered


def poe_class(watts: float) -> PoeClass | None:
    """The lowest class that delivers so many watts, if any does."""
    return next((c for c in POE_CLASSES if watts <= c.delivered + REQUIREMENT_TOLERANCE), None)


def supplied_watts(watts: float) -> float:
    """What a switch supplies for a draw. One beyond every class loses as the highest does."""
    own = poe_class(watts) or POE_CLASSES[-1]
    return watts / own.delivered * own.supplied
