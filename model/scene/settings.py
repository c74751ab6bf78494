"""How a scene is judged and simulated."""

from typing import Annotated, Literal

from msgspec import Meta

from viewfield.model.scene.fields import Amount, Height, Id, Share
from viewfield.model.scene.outlines import Length, Value


class Level(Value, frozen=True, kw_only=True):
    """Ends at `reach`, a share of the camera's own, or at `min` pixels per metre."""

    name: Id
    weight: Amount
    reach: Annotated[float, Meta(gt=0, le=1e6)] | None = None
    min: Length | None = None


PAPER_LEVELS = (
    Level(name="high", weight=1.0, reach=0.5),
    Level(name="medium", weight=0.5, reach=0.75),
    Level(name="low", weight=0.25, reach=1.0),
)


class Quality(Value, frozen=True, kw_only=True):
    """How a seen point is graded. Levels run best first."""

    by: Literal["distance", "pixel_density"] = "distance"
    levels: Annotated[tuple[Level, ...], Meta(min_length=1, max_length=250)] = PAPER_LEVELS


class Settings(Value, frozen=True, kw_only=True):
    """With `night` cameras see only to their `night_range`. `doors_open` opens every door.

    `aim_tolerance` is how many degrees a fitter's aim may be off, and `ceiling` is the height of
    the ceiling indoors, if it is known. They matter to problems and walks, and to no other figure.
    """

    targets_occlude: bool = True
    view_height: Height = 0.0
    quality: Quality = Quality()
    night: bool = False
    doors_open: bool = False
    aim_tolerance: Annotated[float, Meta(ge=0, le=45)] = 2.0
    ceiling: Length | None = None


class Requirements(Value, frozen=True, kw_only=True):
    """`min_etv` is the Availability paper's M-ETV, and `min_target_etv` its M-ETV(t)."""

    min_etv: Share | None = None
    min_target_etv: Share | None = None
    min_coverage: Share | None = None
    min_aqm: Amount | None = None


class Simulation(Value, frozen=True, kw_only=True):
    """People arrive for `duration`. `speed_spread` and `noise` are standard deviations."""

    speed: Length = 1.2
    speed_spread: Height = 0.1
    noise: Height = 0.1
    step: Length = 1.0
    duration: Length = 120.0
    cell: Length = 0.5


def _by_density(**levels: float) -> Quality:
    """Levels from their least pixels per metre, best first.

    The standard gives no weights, so they fall evenly from 1.
    """
    return Quality(
        by="pixel_density",
        levels=tuple(
            Level(name=name, weight=round(1 - rank / len(levels), 4), min=float(density))
            for rank, (name, density) in enumerate(levels.items())
        ),
    )


QUALITY_SCALES = {
    "Distance (Quality paper)": Quality(),
    "IEC 62676-4:2014": _by_density(
        inspect=1000, identify=250, recognise=125, observe=62.5, detect=25, monitor=12.5
    ),
    "IEC 62676-4:2025": _by_density(
        scrutinize=1500,
        validate=500,
        characterize=250,
        perceive=125,
        discern=80,
        outline=40,
        overview=20,
    ),
}
