"""The measurements of an experiment, and their chart, table and JSON."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from msgspec.structs import asdict

from viewfield.model.charts import Chart, Series
from viewfield.model.experiments.options import Experiment, PerimeterExperiment
from viewfield.model.geometry import Floats
from viewfield.model.studies.sweep.statistics import (
    RunStatistics,
    nan_to_none,
    statistics_by_figure,
)
from viewfield.model.tables import Column, Table, format_number
from viewfield.model.units import METRIC, Units
from viewfield.model.wording import NOTHING


class Figure(NamedTuple):
    """Something that an experiment measures. `pattern` is its format in a printed table.

    No value lies outside `limits`, so no band is drawn there.
    """

    title: str
    pattern: str = ".1%"
    limits: tuple[float, float] = (0, math.inf)

    @property
    def is_share(self) -> bool:
        return self.pattern.endswith("%")

    def text(self, value: float | None) -> str:
        return NOTHING if value is None else format(value, self.pattern)


CPU_TIME = Figure("Processor time (ms)", ",.1f")


@dataclass(frozen=True, eq=False)
class Measurements(RunStatistics):
    """The figures of every run of an experiment.

    `samples[figure]` has shape (lines, values, runs), with NaN where there was nothing to measure.
    `lines` are their names, and `line_title` says what they are, such as "Method". `main` are the
    figures to show, if not all.
    """

    options: Experiment
    line_title: str
    lines: Sequence[str]
    figures: Mapping[str, Figure]
    samples: dict[str, Floats]
    main: tuple[str, ...] = ()

    @classmethod
    def blank(
        cls,
        options: Experiment,
        line_title: str,
        lines: Sequence[str],
        figures: Mapping[str, Figure],
    ) -> "Measurements":
        """Measurements that are all NaN, for an experiment to fill in."""
        shape = len(lines), len(options.values), options.runs
        samples = {key: np.full(shape, np.nan) for key in figures}
        return cls(options, line_title, lines, figures, samples)

    def record(self, line: int, value: int, run: int, **figures: float | None) -> None:
        """Store the figures of one run. `line`, `value` and `run` are indices."""
        for key, number in figures.items():
            self.samples[key][line, value, run] = np.nan if number is None else number

    @property
    def shown(self) -> Sequence[str]:
        return self.main or list(self.figures)

    def chart(self, key: str, units: Units = METRIC) -> Chart:
        """Chart a figure's mean on each line that has it, in a band of one standard deviation."""
        figure, x = self.figures[key], self._shown_values(units)
        # Counts of segments span several powers of ten.
        log_x = isinstance(self.options, PerimeterExperiment)
        x = np.log10(np.maximum(x, 1)).tolist() if log_x else x
        means, spreads = self.mean(key), np.nan_to_num(self.deviation(key))
        low, high = (np.clip(means + sign * spreads, *figure.limits) for sign in (-1, 1))
        series = [
            Series(name, x, means[n], n, (low[n], high[n]), joined=len(x) > 1, marked=True)
            for n, name in enumerate(self.lines)
            if np.isfinite(means[n]).any()
        ]
        limits = np.nanmin(low, initial=0), np.nanmax(high, initial=0) or 1
        return Chart(
            figure.title,
            self.options.varied.title(units),
            figure.title,
            series or [Series("", x, [math.nan] * len(x), joined=False)],
            figure.is_share,
            limits,
            log_x=log_x,
        )

    def table(self, keys: Sequence[str] | None = None, units: Units = METRIC) -> Table:
        """One row for each value of each line, with the mean and deviation of each figure."""
        values = self._shown_values(units)
        series: list[tuple[Column, Sequence[Any]]] = [
            (Column(self.line_title), [name for name in self.lines for _ in values]),
            (Column(self.options.varied.title(units), format_number), values * len(self.lines)),
        ]
        for key in keys or self.figures:
            figure = self.figures[key]
            spread = "SD" if keys else f"{figure.title} SD"
            series.append((Column(figure.title, figure.text), nan_to_none(self.mean(key).ravel())))
            series.append((Column(spread, figure.text), nan_to_none(self.deviation(key).ravel())))
        columns, cells = zip(*series, strict=True)
        return Table("Sweep", columns, [("", row) for row in zip(*cells, strict=True)])

    def to_dict(self) -> dict[str, Any]:
        """What `viewfield sweep --json` prints: that of a sweep, with the names of the lines."""
        figures = statistics_by_figure(self)
        return {"options": asdict(self.options), "lines": self.lines, "figures": figures}

    def _shown_values(self, units: Units) -> list[float]:
        return [units.shown(value, self.options.varied.unit) for value in self.options.values]
