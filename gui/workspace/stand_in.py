"""A result that is shown in place of the scene's own, such as a proposal or a simulated moment."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from viewfield.model import Result
from viewfield.model.geometry import Flags
from viewfield.model.pan_tilt.simulation import Moment


@dataclass(frozen=True, eq=False)
class Marks:
    """Blocks to pick out, as flags over each area's whole grid."""

    name: str
    blocks: Mapping[str, Flags]


class StandIn(NamedTuple):
    result: Result
    caption: str
    # The headline figures show their change from this result.
    against: Result | None = None
    # Whether the plan, too, is coloured by what is gained and lost since `against`.
    colour_changes: bool = True
    marks: Marks | None = None
    crowd: Moment | None = None
