"""The options of the papers' experiments that are not sweeps, as rows of a form."""

from viewfield.gui.features.studies.sweep_rows import SEED_ROW, preset_row, values_row
from viewfield.gui.inspector.fields import Choice, Number, Row, row
from viewfield.model.experiments.options import Experiment, PerimeterExperiment, QualityExperiment
from viewfield.model.units import LENGTH, Units

_OUTLINES = (
    ("Smallest circle", "circle"),
    ("Smallest rectangle", "rectangle"),
    ("The car", "target"),
)
_OBJECTIVES = (("AQM", "aqm"), ("Covered area", "coverage"))


def experiment_rows(options: Experiment, units: Units) -> list[Row]:
    name, unit = options.varied
    rows = [
        preset_row(),
        values_row(name, "values", unit, units),
        row("Runs", Number(("runs",), whole=True), tip="Random draws at each value."),
    ]
    if isinstance(options, PerimeterExperiment):
        tip = "The car of the sample “Car at a gate”, or the smallest shape that holds it."
        rows.append(row("Outline", Choice(("outline",), _OUTLINES), tip=tip))
    if isinstance(options, QualityExperiment):
        tip = "How far outside the field a camera may stand."
        rows.append(row("Margin", Number(("margin",), LENGTH), tip=tip))
        rows.append(row("Raise", Choice(("objective",), _OBJECTIVES)))
    return [*rows, SEED_ROW]
