"""What may be asked of the aiming optimisers."""

from typing import Annotated, Literal

from msgspec import Meta

from viewfield.model.coverage.result import Result
from viewfield.model.scene.fields import Share
from viewfield.model.scene.outlines import Value

Method = Literal["greedy", "pseudo-greedy", "genetic", "best"]
Objective = Literal["aqm", "coverage", "etv"]


class Aiming(Value, frozen=True, kw_only=True):
    """`sectors` is for the two greedy methods, and the last four are for the genetic one."""

    method: Method = "best"
    objective: Objective = "aqm"
    sectors: Annotated[int, Meta(ge=1, le=720)] = 30
    seed: Annotated[int, Meta(ge=0, le=2**32)] = 0
    chromosomes: Annotated[int, Meta(ge=2, le=1000)] = 50
    generations: Annotated[int, Meta(ge=1, le=100_000)] = 100
    crossover: Share = 0.7
    mutation: Share = 0.01


def figure_of(result: Result, objective: Objective) -> float | None:
    figures = {"aqm": result.total.aqm, "coverage": result.total.coverage, "etv": result.etv}
    return figures[objective]
