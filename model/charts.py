"""A chart as data, the same in the window and in reports."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from viewfield.model.geometry import Floats, round_step

Range = tuple[float, float]

# A limit that misses a tick only by rounding counts as on it.
_ROUNDING = 1e-9
# Between lines of counts, as a share of the axis; and the most that they may span, as a count.
_LINE_GAP, _MAX_SPREAD = 0.024, 0.6


@dataclass(frozen=True, eq=False)
class Series:
    """One line of a chart.

    `colour` is an index into the theme's colours, or None for grey. `spread` is the lower and upper
    edge of a band around the line. `joined` draws the line, and `marked` a dot at each point.
    """

    name: str
    x: ArrayLike
    y: ArrayLike
    colour: int | None = 0
    spread: tuple[ArrayLike, ArrayLike] | None = None
    dashed: bool = False
    joined: bool = True
    marked: bool = False


@dataclass(frozen=True, eq=False)
class Chart:
    """Lines on a pair of axes.

    With `shares`, y values are fractions and are shown as percentages. `y_limits` fixes the y axis.
    `shaded` has ranges of x to shade, which the legend calls `shaded_name`.
    """

    title: str
    x_title: str
    y_title: str
    series: Sequence[Series] = ()
    shares: bool = False
    y_limits: Range | None = None
    shaded: Sequence[Range] = ()
    shaded_name: str = ""
    # Words in place of numbers along the x axis.
    x_names: Sequence[tuple[float, str]] = ()
    # The y values are whole numbers, at which lines would often hide each other.
    counts: bool = False
    # The x values are logarithms to base ten, and the ticks show the numbers themselves.
    log_x: bool = False

    def drawn_y(self, series: Series) -> Floats:
        """A line's y values as drawn. Lines of counts are set a hair apart, so that all show."""
        y = np.asarray(series.y, float)
        if not self.counts:
            return y
        low, high = self.y_range
        lines = len(self.series)
        gap = min((high - low) * _LINE_GAP, _MAX_SPREAD / lines)
        return y + gap * ((lines - 1) / 2 - self.series.index(series))

    @property
    def needs_legend(self) -> bool:
        return not self.x_names and any(series.name for series in self.series)

    @cached_property
    def x_range(self) -> Range:
        low, high = _range_of([series.x for series in self.series])
        return (low - 0.5, high + 0.5) if self.x_names else (low, high)

    @cached_property
    def y_range(self) -> Range:
        low, high = self.y_limits or _range_of(
            [y for series in self.series for y in (series.y, *(series.spread or ()))]
        )
        step = _tick_step(low, high)
        return math.floor(low / step + _ROUNDING) * step, math.ceil(high / step - _ROUNDING) * step

    @property
    def x_ticks(self) -> Sequence[tuple[float, str]]:
        if self.log_x:
            low, high = self.x_range
            powers = range(math.floor(low), math.ceil(high) + 1)
            numbers = [step * 10.0**power for power in powers for step in (1, 2, 5)]
            shown = [n for n in numbers if low - _ROUNDING <= math.log10(n) <= high + _ROUNDING]
            return [(math.log10(n), f"{n:,.10g}") for n in shown]
        return self.x_names or [(x, f"{x:,.10g}") for x in _ticks(*self.x_range, 8)]

    @property
    def y_ticks(self) -> list[tuple[float, str]]:
        ticks = [y for y in _ticks(*self.y_range, 5) if not self.counts or y == round(y)]
        return [(y, f"{y * 100:.6g}%" if self.shares else f"{y:,.10g}") for y in ticks]


def _range_of(arrays: Sequence[ArrayLike]) -> Range:
    """The least and greatest finite values, widened if they are equal."""
    values = np.concatenate([[], *(np.asarray(array, float) for array in arrays)])
    values = values[np.isfinite(values)]
    low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 1.0)
    if high - low > _ROUNDING:
        return low, high
    margin = abs(low) / 10
    return low - margin, low + (margin or 1)


def _tick_step(low: float, high: float, max_steps: int = 5) -> float:
    return round_step((high - low) / max_steps)


def _ticks(low: float, high: float, max_steps: int) -> list[float]:
    step = _tick_step(low, high, max_steps)
    numbers = range(math.ceil(low / step - _ROUNDING), math.floor(high / step + _ROUNDING) + 1)
    return [round(number * step, 12) for number in numbers]
