"""The options of the aiming methods."""

import math
import reprlib
from collections.abc import Callable
from numbers import Real
from typing import Annotated, Literal

from msgspec import Meta

from viewfield.model.equipment.checked_aims import name_of
from viewfield.model.errors import SceneError
from viewfield.model.evaluation.result import Result
from viewfield.model.scene.fields import Share
from viewfield.model.scene.outlines import Value

Method = Literal["greedy", "pseudo-greedy", "genetic", "best"]
Objective = Literal["aqm", "coverage", "etv", "aqm_rel"]
# An objective that a user wrote. More is better.
OwnObjective = Callable[[Result], float]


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


def objective_value(result: Result, objective: Objective | OwnObjective) -> float | None:
    """The objective's value, or None if there is nothing to measure. Ours run from 0 to 1."""
    if callable(objective):
        value: object = objective(result)
        if not isinstance(value, Real) or not math.isfinite(value):
            cause = f"expected a finite number, got {reprlib.repr(value)}"
            raise SceneError(cause, where=(f'objective "{name_of(objective)}"',))
        return float(value)
    total = result.total
    # With no floor in view AQM_rel has no value, and AQM's 0 ranks that last.
    figures = {"aqm": total.aqm, "coverage": total.coverage, "aqm_rel": total.aqm_rel or total.aqm}
    return result.etv if objective == "etv" else figures[objective]
