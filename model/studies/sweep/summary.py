"""A sweep as a chart, a table and JSON."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from msgspec.structs import asdict

from viewfield.model.charts import Chart, Series
from viewfield.model.geometry import Floats
from viewfield.model.studies.sweep.options import PARAMETERS, Sweep
from viewfield.model.studies.sweep.statistics import (
    nan_to_none,
    spread_caption,
    statistics_by_figure,
)
from viewfield.model.tables import Column, Table, format_number
from viewfield.model.units import AREA, METRIC, Units
from viewfield.model.wording import NOTHING, percent

if TYPE_CHECKING:
    from viewfield.model.studies.sweep.result import SweepResult

FIGURES = {
    "etv": "ETV",
    "lowest_etv": "Lowest ETV",
    "a_eov": "A-EOV",
    "coverage": "Coverage",
    "aqm": "AQM",
    "aqm_rel": "AQM_rel",
    "available": "Share available",
    "covered_area": "Covered area",
}
# What a figure needs before it can be measured, where that is not targets.
_NEEDS = {
    "available": "a requirement",
    "aqm_rel": "some floor in view",
    "coverage": "free floor",
    "aqm": "free floor",
}
_LEVEL_PREFIX = "area_"


def with_levels(study: SweepResult, figure: str) -> list[str]:
    """The figures to show for one: the covered area brings its part at each quality level."""
    levels = [key for key in study.samples if key.startswith(_LEVEL_PREFIX)]
    return [figure, *levels] if figure == "covered_area" else [figure]


def is_measured(study: SweepResult, figure: str) -> bool:
    return bool(np.isfinite(study.samples[figure]).any())


def caption(study: SweepResult, figure: str) -> str:
    if not is_measured(study, figure):
        return f"{FIGURES[figure]} needs {_NEEDS.get(figure, 'targets')}."
    return spread_caption(study.options.runs)


def blank_chart(options: Sweep, figure: str, units: Units = METRIC) -> Chart:
    """An empty chart with the axes that the sweep will fill."""
    span = Series("", _shown_values(options, units), [math.nan] * len(options.values), joined=False)
    return Chart(
        "",
        PARAMETERS[options.parameter].title(units),
        FIGURES[figure],
        [span],
        not _is_area(figure),
        (0, 1),
    )


def chart(study: SweepResult, figure: str) -> Chart:
    """Chart a figure's mean, in a band of one standard deviation."""
    options, units, shares = study.options, study.units, _is_share(figure)
    if options.compare or study.methods:
        lines = [(name, figure, line) for line, name in enumerate(study.lines)]
    else:
        keys = with_levels(study, figure)
        lines = [(_title(key) if len(keys) > 1 else "", key, 0) for key in keys]
    x, series = _shown_values(options, units), []
    for colour, (name, key, line) in enumerate(lines if is_measured(study, figure) else ()):
        means, deviations = _shown_statistics(study, key)
        mean, spread = means[line], np.nan_to_num(deviations[line])
        # Level weights above 1 can lift AQM past 100%.
        top = np.nanmax(study.samples[key], initial=1) if shares else np.inf
        bottom = -np.inf if figure == "objective" else 0
        band = np.maximum(mean - spread, bottom), np.minimum(mean + spread, top)
        series.append(Series(name, x, mean, colour, band, joined=len(x) > 1, marked=True))
    title, x_title = _title(figure), PARAMETERS[options.parameter].title(units)
    highest = max((np.nanmax(np.asarray(s.spread), initial=0) for s in series), default=0)
    y_title = f"Area ({units.symbol(AREA)})" if _is_area(figure) else title
    limits = None if figure == "objective" else (0, float(highest) or 1)
    x_names = [(x[0], format_number(x[0]))] if len(x) == 1 else []
    return Chart(title, x_title, y_title, series, shares, limits, x_names=x_names)


def table(study: SweepResult, figures: Sequence[str] | None = None) -> Table:
    """One row for each value of each line, with the mean and deviation of each figure."""
    options, units = study.options, study.units

    def format_area(area: float | None) -> str:
        return NOTHING if area is None else units.area(units.held(area, AREA))

    lines, methods = len(study.lines), len(study.methods) or 1
    series: list[tuple[Column, Any]] = [
        (
            Column(PARAMETERS[options.parameter].title(units), format_number),
            _shown_values(options, units) * lines,
        )
    ]
    if options.compare:
        unit = PARAMETERS[options.compare].unit
        values = [
            units.shown(value, unit) for value in options.compare_values for _ in options.values
        ]
        series.insert(
            0, (Column(PARAMETERS[options.compare].title(units), format_number), values * methods)
        )
    if study.methods:
        rows = len(options.values) * lines // methods
        series.insert(0, (Column("Method"), [name for name in study.methods for _ in range(rows)]))
    for figure in figures or study.samples:
        show: Callable[[Any], str] = (
            percent if _is_share(figure) else format_area if _is_area(figure) else _format_own
        )
        spread = "SD" if figures else f"{_title(figure)} SD"
        means, deviations = _shown_statistics(study, figure)
        series.append((Column(_title(figure), show), nan_to_none(means.ravel())))
        series.append((Column(spread, show), nan_to_none(deviations.ravel())))
    columns, cells = zip(*series, strict=True)
    return Table("Sweep", columns, [("", row) for row in zip(*cells, strict=True)])


def to_dict(study: SweepResult) -> dict[str, Any]:
    """What `viewfield sweep --json` prints. Each mean and deviation is by line, then by value."""
    lines = {"lines": study.lines} if study.methods else {}
    return {"options": asdict(study.options), **lines, "figures": statistics_by_figure(study)}


def _shown_values(options: Sweep, units: Units) -> list[float]:
    unit = PARAMETERS[options.parameter].unit
    return [units.shown(value, unit) for value in options.values]


def _shown_statistics(study: SweepResult, figure: str) -> tuple[Floats, Floats]:
    """A figure's means and standard deviations, with areas in the unit that is shown."""
    scale = study.units.shown(1, AREA) if _is_area(figure) else 1
    return study.mean(figure) * scale, study.deviation(figure) * scale


def _is_area(figure: str) -> bool:
    return figure == "covered_area" or figure.startswith(_LEVEL_PREFIX)


def _is_share(figure: str) -> bool:
    return figure != "objective" and not _is_area(figure)


def _format_own(value: float | None) -> str:
    return NOTHING if value is None else f"{value:.6g}"


def _title(figure: str) -> str:
    if figure == "objective":
        return "Objective"
    return FIGURES.get(figure) or f"Area at {figure.removeprefix(_LEVEL_PREFIX)}"
