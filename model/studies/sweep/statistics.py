"""Means and standard deviations over the runs of a study."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any

import numpy as np

from viewfield.model.charts import Chart
from viewfield.model.display import Displayed
from viewfield.model.geometry import Floats
from viewfield.model.tables import Table
from viewfield.model.wording import counted


class RunStatistics(Displayed, ABC):
    """For a result whose `samples[figure]` has shape (lines, values, runs), with NaN for gaps."""

    samples: dict[str, Floats]

    @property
    @abstractmethod
    def shown(self) -> Sequence[str]:
        """The figures to print. The first is the one to chart."""

    @abstractmethod
    def chart(self, key: str) -> Chart: ...

    @abstractmethod
    def table(self, keys: Sequence[str] | None = None) -> Table: ...

    @property
    def caption(self) -> str:
        return spread_caption(self.samples[self.shown[0]].shape[2])

    def __str__(self) -> str:
        return f"{self.table(self.shown)}\n{self.caption}"

    def mean(self, figure: str) -> Floats:
        """The mean over the runs that have the figure, with shape (lines, values)."""
        return np.ma.masked_invalid(self.samples[figure]).mean(axis=2).filled(np.nan)

    def deviation(self, figure: str) -> Floats:
        """The sample standard deviation of those runs, or NaN with fewer than two."""
        samples = self.samples[figure]
        squares = np.nansum((samples - self.mean(figure)[..., None]) ** 2, axis=2)
        degrees_of_freedom = np.isfinite(samples).sum(axis=2) - 1
        return np.where(
            degrees_of_freedom > 0, np.sqrt(squares / np.maximum(degrees_of_freedom, 1)), np.nan
        )


def statistics_by_figure(study: RunStatistics) -> dict[str, Any]:
    """Each figure's mean and deviation as plain lists, by line and then by value."""
    return {
        figure: {
            "mean": [nan_to_none(line) for line in study.mean(figure)],
            "deviation": [nan_to_none(line) for line in study.deviation(figure)],
        }
        for figure in study.samples
    }


def spread_caption(runs: int) -> str:
    if runs == 1:
        return "One run, so no spread."
    return f"Mean of {counted(runs, 'run')} ± 1 standard deviation."


def nan_to_none(values: Floats) -> list[float | None]:
    return [None if math.isnan(value) else value for value in values.tolist()]
