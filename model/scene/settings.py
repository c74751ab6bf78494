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
    """With `night` cameras see only to their `night_range`. `doors_open` opens every door."""

    targets_occlude: bool = True
    view_height: Height = 0.0
    quality: Quality = Quality()
    night: bool = False
    doors_open: bool = False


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
