"""The options of the aiming methods."""

from typing import Annotated, Literal

from msgspec import Meta

from viewfield.model.evaluation.result import Result
from viewfield.model.scene.fields import Share
from viewfield.model.scene.outlines import Value

Method = Literal["greedy", "pseudo-greedy", "genetic", "best"]
Objective = Literal["aqm", "coverage", "etv"]


class AimOptions(Value, frozen=True, kw_only=True):
    """The options of aiming. `sectors` is for the greedy methods, and the last four for the
    genetic. `ignore_requirements` is for `best`: the others always do.
    """

    method: Method = "best"
    objective: Objective = "aqm"
    ignore_requirements: bool = False
    sectors: Annotated[int, Meta(ge=1, le=720)] = 30
    seed: Annotated[int, Meta(ge=0, le=2**32)] = 0
    chromosomes: Annotated[int, Meta(ge=2, le=1000)] = 50
    generations: Annotated[int, Meta(ge=1, le=100_000)] = 100
    crossover: Share = 0.7
    mutation: Share = 0.01


def objective_value(result: Result, objective: Objective) -> float | None:
    """The objective's value from 0 to 1, or None if there is nothing to measure."""
    figures = {"aqm": result.total.aqm, "coverage": result.total.coverage, "etv": result.etv}
    return figures[objective]
