"""The result of a sweep of random deployments."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from viewfield.model.charts import Chart
from viewfield.model.geometry import Floats
from viewfield.model.studies.sweep import summary
from viewfield.model.studies.sweep.options import PARAMETERS, Sweep
from viewfield.model.studies.sweep.statistics import RunStatistics
from viewfield.model.tables import Table
from viewfield.model.units import METRIC, Units


@dataclass(frozen=True)
class SweepResult(RunStatistics):
    """The figures of every deployment of a sweep.

    `samples[figure]` has shape (lines, values, runs), with NaN where there was nothing to measure.
    Areas are in m². `units` only says how tables and charts show them. If the cameras were aimed,
    each of `methods` has all the compared lines in turn, and `objective` is the figure they raised.
    """

    options: Sweep
    samples: dict[str, Floats]
    units: Units = METRIC
    methods: tuple[str, ...] = ()
    objective: str = ""

    @property
    def lines(self) -> list[str]:
        """The name of each line. A lone line has none."""
        key, values = self.options.compare, self.options.compare_values
        compared = [PARAMETERS[key].label(value, self.units) for value in values] if key else [""]
        return [", ".join(filter(None, (m, c))) for m in self.methods or [""] for c in compared]

    @property
    def shown(self) -> list[str]:
        of_targets = "etv" if self.options.min_target_etv is None else "lowest_etv"
        main = of_targets if summary.is_measured(self, "etv") else "covered_area"
        keys = dict.fromkeys([self.objective or main, main, "coverage", "aqm", "available"])
        return [key for key in keys if summary.is_measured(self, key)] or [main]

    def chart(self, key: str) -> Chart:
        return summary.chart(self, key)

    def table(self, keys: Sequence[str] | None = None) -> Table:
        return summary.table(self, keys)

    def to_dict(self) -> dict[str, Any]:
        return summary.to_dict(self)
