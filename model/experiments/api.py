"""`sweep` for programs: any sweep or paper's preset, joined by the user's methods or policies."""

import dataclasses
from collections.abc import Mapping, Sequence
from functools import partial
from typing import overload

from viewfield.model.equipment.checked_aims import checked_functions
from viewfield.model.errors import SceneError
from viewfield.model.experiments.entrants import PAPER_METHODS, START, Entrants
from viewfield.model.experiments.options import Experiment, PerimeterExperiment, QualityExperiment
from viewfield.model.experiments.pan_tilt import CONTENDERS
from viewfield.model.experiments.presets import EXPERIMENTS, run_experiment
from viewfield.model.experiments.result import Measurements
from viewfield.model.formats.typed import convert, to_plain_data
from viewfield.model.pan_tilt.custom import Policy
from viewfield.model.planning.aim.custom import AimingMethod
from viewfield.model.planning.aim.options import (
    AimOptions,
    Method,
    Objective,
    OwnObjective,
    objective_value,
)
from viewfield.model.planning.aiming import METHODS
from viewfield.model.progress import Progress, no_progress
from viewfield.model.scene import Scene
from viewfield.model.studies.sweep import presets  # noqa: F401  It enters its presets.
from viewfield.model.studies.sweep.options import Sweep, cases, validated_options
from viewfield.model.studies.sweep.result import SweepResult
from viewfield.model.studies.sweep.run import run_sweep, unadjusted


@overload
def sweep(
    options: Sweep,
    scene: Scene | None = ...,
    *,
    progress: Progress = ...,
    methods: Mapping[str, AimingMethod] | None = ...,
    against: Sequence[Method] | None = ...,
    objective: Objective | OwnObjective | None = ...,
    policies: Mapping[str, Policy] | None = ...,
) -> SweepResult: ...
@overload
def sweep(
    options: Experiment,
    scene: Scene | None = ...,
    *,
    progress: Progress = ...,
    methods: Mapping[str, AimingMethod] | None = ...,
    against: Sequence[Method] | None = ...,
    objective: Objective | OwnObjective | None = ...,
    policies: Mapping[str, Policy] | None = ...,
) -> Measurements: ...
def sweep(
    options: Sweep | Experiment,
    scene: Scene | None = None,
    *,
    progress: Progress = no_progress,
    methods: Mapping[str, AimingMethod] | None = None,
    against: Sequence[Method] | None = None,
    objective: Objective | OwnObjective | None = None,
    policies: Mapping[str, Policy] | None = None,
) -> SweepResult | Measurements:
    """Vary a parameter over repeated random deployments, or run a paper's experiment.

    Parameters
    ----------
    options : Sweep
        What to vary and what to hold constant. Every value is tried on the same deployments.
    scene : Scene, optional
        The scene that holds `options.area`. Its obstacles, settings and requirements are used,
        and its cameras and targets are not. With no area, a plain field is used.
    progress : callable, optional
        Called with the share of the work done. It may raise to stop the work.
    methods : dict of str to callable, optional
        Your own aiming methods by name, as `aim` describes them. Each gets a line.
    against : list of str, optional
        The built-in methods that get a line too. With `methods` or `objective` they are by default
        the Quality paper's three, but none in a Perimeter preset.
    objective : str or callable, optional
        What the methods raise, as for `aim`. By default a Quality preset's own; else "etv" if there
        are targets, and "aqm" if not.
    policies : dict of str to callable, optional
        For an Active preset, your own pan-tilt policies by name, as `simulate` describes them.

    Returns
    -------
    SweepResult, or Measurements for a preset that is no sweep of random deployments
        `samples[figure]` has shape (lines, values, runs), with the values in ascending order.
        `mean(figure)` and `deviation(figure)` have shape (lines, values), and `lines` names them.

    Raises
    ------
    SceneError
        If the options or the scene are not valid, or ask for too much work.

    Examples
    --------
    >>> from viewfield.model import Sweep, sweep
    >>> study = sweep(Sweep(parameter="cameras", values=[5, 10], runs=3))
    >>> study.samples["coverage"].shape
    (1, 2, 3)
    >>> few, many = study.mean("coverage")[0]
    >>> bool(few < many)
    True
    """
    aims = any(given is not None for given in (methods, against, objective))
    if isinstance(options, Experiment) and not isinstance(
        options, QualityExperiment | PerimeterExperiment
    ):
        if aims:
            raise SceneError(f"{options.preset} compares pan-tilt policies: give yours as policies")
    elif policies:
        raise SceneError(
            "only the presets active-2 to active-6 have people to follow", key="policies"
        )
    if isinstance(options, Experiment):
        entrants = _entrants(options, methods, against, objective) if aims else None
        own = checked_functions(policies, CONTENDERS, "policies")
        found = run_experiment(options, scene, progress, entrants, own)
        main = ("objective",) * ("objective" in found.samples) + EXPERIMENTS[options.preset].shown
        return dataclasses.replace(found, main=main)
    if not aims:
        return run_sweep(options, scene, progress)
    options = validated_options(options)
    entrants = _entrants(options, methods, against, objective)
    lines, raised = entrants.adjustments(options.seed) | {START: unadjusted}, entrants.objective
    figure = partial(objective_value, objective=raised) if callable(raised) else raised
    return run_sweep(options, scene, progress, lines, figure)


def _entrants(
    options: Sweep | Experiment,
    methods: Mapping[str, AimingMethod] | None,
    against: Sequence[Method] | None,
    objective: Objective | OwnObjective | None,
) -> Entrants:
    own = checked_functions(methods, [*METHODS, *map(str.capitalize, METHODS), START], "methods")
    if against is None:
        against = () if isinstance(options, PerimeterExperiment) else PAPER_METHODS
    try:
        built_in = dict.fromkeys(convert(to_plain_data(against), tuple[Method, ...]))
    except SceneError as error:
        raise error.inside("against") from None
    if not (built_in or own):
        raise SceneError("there is no method to run: give methods or against")
    if objective is None:
        objective = _default_objective(options)
    elif not callable(objective):
        objective = convert({"objective": objective}, AimOptions).objective
    return Entrants(list(built_in), own, objective)


def _default_objective(options: Sweep | Experiment) -> Objective:
    if isinstance(options, Sweep):
        return "etv" if any(case.targets for line in cases(options) for case in line) else "aqm"
    return options.objective if isinstance(options, QualityExperiment) else "etv"
