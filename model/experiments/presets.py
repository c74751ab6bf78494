"""The experiments by name, and the function that runs any of them."""

from collections.abc import Mapping
from typing import NamedTuple

from msgspec.structs import replace

from viewfield.model.errors import SceneError
from viewfield.model.experiments import pan_tilt, perimeter, quality
from viewfield.model.experiments.entrants import PAPER_METHODS, Entrants
from viewfield.model.experiments.options import (
    ActiveExperiment,
    CrowdParameter,
    Experiment,
    OutlineChoice,
    PerimeterExperiment,
    QualityExperiment,
    SolveTimeExperiment,
)
from viewfield.model.experiments.result import Figure, Measurements
from viewfield.model.formats.typed import convert, to_plain_data
from viewfield.model.pan_tilt.custom import Policy
from viewfield.model.progress import Progress, no_progress
from viewfield.model.scene import Scene
from viewfield.model.scene.rules import check_limit
from viewfield.model.studies.sweep.options import MAX_DEPLOYMENTS, MAX_VALUES, PRESET_OPTIONS


class ExperimentPreset(NamedTuple):
    """An experiment's title and options, all that it measures, and the figures to show.

    Its chart shows the first of `shown`, and its printed table all of them.
    """

    title: str
    options: Experiment
    figures: Mapping[str, Figure]
    shown: tuple[str, ...]


_SEGMENTS = (10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10000)
_CAMERAS = (5, 10, 20, 30, 40, 50)
_PATHS = (4, 8, 12, 18, 24)


def _perimeter(number: int, outline: OutlineChoice) -> ExperimentPreset:
    options = PerimeterExperiment(
        preset=f"perimeter-{number}", values=_SEGMENTS, runs=10, outline=outline
    )
    shown = ("a_eov", "error", "time")
    return ExperimentPreset(f"Perimeter, Fig. {number}", options, perimeter.FIGURES, shown)


def _quality(number: int, *shown: str) -> ExperimentPreset:
    options = QualityExperiment(preset=f"quality-{number}", values=_CAMERAS, runs=10)
    return ExperimentPreset(f"Quality, Fig. {number}", options, quality.FIGURES, shown)


def _active(number: int, parameter: CrowdParameter, *values: float) -> ExperimentPreset:
    options = ActiveExperiment(
        preset=f"active-{number}", values=values, runs=10, parameter=parameter
    )
    return ExperimentPreset(f"Active, Fig. {number}", options, pan_tilt.MISSED_FIGURES, ("missed",))


_PRESETS = (
    _perimeter(3, "circle"),
    _perimeter(4, "rectangle"),
    _quality(9, "area_gain", "coverage"),
    _quality(10, "aqm_gain", "aqm"),
    _quality(11, "aqm_rel"),
    _active(2, "noise", 0, 0.1, 0.2, 0.4, 0.8),
    _active(3, "speed", 0.6, 0.9, 1.2, 1.8, 2.4),
    _active(4, "rate", 0.025, 0.05, 0.1, 0.2, 0.4),
    _active(5, "paths", *_PATHS),
    ExperimentPreset(
        "Active, Fig. 6",
        SolveTimeExperiment(preset="active-6", values=_PATHS, runs=5),
        pan_tilt.TIME_FIGURES,
        ("time", "fast_time"),
    ),
)
EXPERIMENTS = {preset.options.preset: preset for preset in _PRESETS}
PRESET_OPTIONS.update((name, preset.options) for name, preset in EXPERIMENTS.items())


def blank_measurements(options: Experiment) -> Measurements:
    """An experiment with nothing measured yet, whose charts have only their axes."""
    return Measurements.blank(replace(options, runs=1), "", (), EXPERIMENTS[options.preset].figures)


def run_experiment(
    options: Experiment,
    scene: Scene | None = None,
    progress: Progress = no_progress,
    entrants: Entrants | None = None,
    policies: Mapping[str, Policy] | None = None,
) -> Measurements:
    """Check the options and run the experiment, with its values in ascending order."""
    options = _validated(options)
    if scene and not options.takes_scene:
        raise SceneError(
            f"{options.preset} draws its own scenes; for yours, use "
            "viewfield optimize --compare or viewfield simulate --sweep"
        )
    if isinstance(options, PerimeterExperiment):
        return perimeter.run_perimeter(options, scene, progress, entrants or Entrants(()))
    if isinstance(options, QualityExperiment):
        entrants = entrants or Entrants(PAPER_METHODS, objective=options.objective)
        return quality.run_quality(options, progress, entrants)
    if isinstance(options, ActiveExperiment):
        own = {name: pan_tilt.Contender(policy) for name, policy in (policies or {}).items()}
        return pan_tilt.run_active(options, progress, pan_tilt.CONTENDERS | own)
    assert isinstance(options, SolveTimeExperiment)
    return pan_tilt.run_solve_times(options, progress, policies or {})


def _validated(options: Experiment) -> Experiment:
    options = convert(to_plain_data(options), type(options))
    values, (name, unit) = tuple(sorted(set(options.values))), options.varied
    check_limit("values", len(values), MAX_VALUES)
    check_limit(
        "deployments, one for each value and run", len(values) * options.runs, MAX_DEPLOYMENTS
    )
    for value in values:
        if not unit and (value < 1 or not value.is_integer()):
            raise SceneError(f"{name.lower()}: expected a whole number from 1 up, got {value:g}")
    return replace(options, values=values)
