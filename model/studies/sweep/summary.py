"""A sweep as a chart, a table and JSON."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from msgspec.structs import asdict

from viewfield.model.charts import Chart, Series
from viewfield.model.geometry import Floats
from viewfield.model.studies.sweep.options import PARAMETERS, Sweep
from viewfield.model.studies.sweep.run import SweepResult
from viewfield.model.tables import Column, Table, brief
from viewfield.model.wording import counted, percent, square_metres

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
_LEVEL = "area_"


def with_levels(found: SweepResult, figure: str) -> list[str]:
    """The covered area is shown with its part at each quality level."""
    levels = [key for key in found.samples if key.startswith(_LEVEL)]
    return [figure, *levels] if figure == "covered_area" else [figure]


def measured(found: SweepResult, figure: str) -> bool:
    return bool(np.isfinite(found.samples[figure]).any())


def caption(found: SweepResult, figure: str) -> str:
    if not measured(found, figure):
        needs = {"available": "a requirement", "aqm_rel": "some floor in view"}.get(
            figure, "free floor" if figure in ("coverage", "aqm") else "targets"
        )
        return f"{FIGURES[figure]} needs {needs}."
    if found.options.runs == 1:
        return "One run, so no spread."
    return f"Mean of {counted(found.options.runs, 'run')} ± 1 standard deviation."


def blank_chart(options: Sweep, figure: str) -> Chart:
    """The axes that a sweep will fill."""
    span = Series("", options.values, [math.nan] * len(options.values), joined=False)
    return Chart(
        "",
        PARAMETERS[options.parameter].title,
        FIGURES[figure],
        [span],
        not _is_area(figure),
        (0, 1),
    )


def chart(found: SweepResult, figure: str) -> Chart:
    options, shares = found.options, not _is_area(figure)
    if options.compare:
        names = map(PARAMETERS[options.compare].at, options.compare_values)
        lines = [(name, figure, line) for line, name in enumerate(names)]
    else:
        keys = with_levels(found, figure)
        lines = [(_title(key) if len(keys) > 1 else "", key, 0) for key in keys]
    x, series = options.values, []
    for colour, (name, key, line) in enumerate(lines if measured(found, figure) else ()):
        mean, spread = found.mean(key)[line], np.nan_to_num(found.deviation(key)[line])
        # Level weights above 1 can lift AQM past 100%.
        top = np.nanmax(found.samples[key], initial=1) if shares else np.inf
        band = np.maximum(mean - spread, 0), np.minimum(mean + spread, top)
        series.append(Series(name, x, mean, colour, band, joined=len(x) > 1, marked=True))
    title, x_title = FIGURES[figure], PARAMETERS[options.parameter].title
    highest = max((np.nanmax(np.asarray(s.spread), initial=0) for s in series), default=0)
    y_title, limits = title if shares else "Area (m²)", (0, float(highest) or 1)
    x_names = [(x[0], brief(x[0]))] if len(x) == 1 else []
    return Chart(title, x_title, y_title, series, shares, limits, x_names=x_names)


def table(found: SweepResult, figures: Sequence[str] | None = None) -> Table:
    """One row for each value of each line, with the mean and deviation of each figure."""
    options = found.options
    lines = max(len(options.compare_values), 1)
    series: list[tuple[Column, Any]] = [
        (Column(PARAMETERS[options.parameter].title, brief), options.values * lines)
    ]
    if options.compare:
        values = np.repeat(options.compare_values, len(options.values)).tolist()
        series.insert(0, (Column(PARAMETERS[options.compare].title, brief), values))
    for figure in figures or found.samples:
        show: Callable[[Any], str] = square_metres if _is_area(figure) else percent
        spread = "SD" if figures else f"{_title(figure)} SD"
        series.append((Column(_title(figure), show), _cells(found.mean(figure).ravel())))
        series.append((Column(spread, show), _cells(found.deviation(figure).ravel())))
    columns, cells = zip(*series, strict=True)
    return Table("Sweep", columns, [("", row) for row in zip(*cells, strict=True)])


def to_dict(found: SweepResult) -> dict[str, Any]:
    """Each mean and deviation is a list of lines, and each line a list over the values."""
    figures = {
        figure: {
            "mean": [_cells(line) for line in found.mean(figure)],
            "deviation": [_cells(line) for line in found.deviation(figure)],
        }
        for figure in found.samples
    }
    return {"options": asdict(found.options), "figures": figures}


def _is_area(figure: str) -> bool:
    return figure == "covered_area" or figure.startswith(_LEVEL)


def _title(figure: str) -> str:
    return FIGURES.get(figure) or f"Area at {figure.removeprefix(_LEVEL)}"


def _cells(values: Floats) -> list[float | None]:
    return [None if math.isnan(value) else value for value in values.tolist()]
