"""Pan-tilt simulation for programs, which may hand in any scene: it is checked first."""

from collections.abc import Mapping

from viewfield.model.equipment.checked_aims import checked_functions
from viewfield.model.formats.scene_file import validated
from viewfield.model.formats.typed import convert, to_plain_data
from viewfield.model.pan_tilt.comparison import (
    COMPARED_POLICIES,
    ComparisonOptions,
    PolicyComparison,
    SweptQuantity,
    run_comparison,
)
from viewfield.model.pan_tilt.custom import Policy
from viewfield.model.pan_tilt.policies import Solver
from viewfield.model.pan_tilt.trials import SimulationResult, run_trials
from viewfield.model.progress import Progress, no_progress
from viewfield.model.scene import Scene


def simulate(
    scene: Scene,
    policy: str | Policy = "lookahead",
    *,
    runs: int = ComparisonOptions().runs,
    seed: int = 0,
    solver: Solver = "fast",
    progress: Progress = no_progress,
) -> SimulationResult:
    """Count the people who cross the scene undetected while its cameras follow a policy.

    Parameters
    ----------
    scene : Scene
        It needs entrances with a flow between them.
    policy : {"lookahead", "fixed", "paper", "oracle"} or callable, default "lookahead"
        A policy of your own is called with a `PolicyStep` for each step in order, and its answers
        serve every run. It returns a dict that gives, by camera id, a heading or
        ``(heading, tilt)`` in degrees. A camera that is left out stays as it was.
    runs : int, default 12
    seed : int, default 0
        The runs take the seeds from this one upwards. A seed brings the same people to any policy.
    solver : {"fast", "milp"}, default "fast"
        How the built-in policies choose the poses of a step.
    progress : callable, optional
        Is called with the share done, and may raise to stop the work.

    Returns
    -------
    SimulationResult
        The share ``missed``, with its 95% ``interval``.

    Raises
    ------
    SceneError
        If the scene, an option or your policy's answer is not valid, or nobody can walk through.

    Examples
    --------
    >>> from viewfield.model import load_sample, simulate
    >>> square = load_sample("active-cameras")
    >>> simulate(square, "paper", runs=2).missed < simulate(square, "fixed", runs=2).missed
    True
    """
    options = convert(to_plain_data({"runs": runs, "seed": seed}), ComparisonOptions)
    return run_trials(validated(scene), policy, options.runs, options.seed, progress, solver)


def compare_policies(
    scene: Scene,
    policies: Mapping[str, Policy] | None = None,
    *,
    runs: int = ComparisonOptions().runs,
    seed: int = 0,
    sweep: SweptQuantity | None = None,
    progress: Progress = no_progress,
) -> PolicyComparison:
    """Run every built-in pan-tilt policy, and any of your own, against the same people.

    Parameters
    ----------
    scene : Scene
    policies : dict of str to callable, optional
        Your own policies by name. `simulate` gives their signature.
    runs, seed, progress
        As for `simulate`.
    sweep : {"noise", "speed", "rate", "paths"}, optional
        Repeat the comparison while this varies. Your policies start again for each value.

    Returns
    -------
    PolicyComparison
        Its ``results`` hold a `SimulationResult` for each policy, by name.

    Raises
    ------
    SceneError
        As `simulate` does, or if one of your names is that of a built-in policy.

    Examples
    --------
    >>> from viewfield.model import Simulation, compare_policies, load_sample, replace
    >>> square = replace(load_sample("active-cameras"), simulation=Simulation(duration=5))
    >>> results = compare_policies(square, {"idle": lambda step: {}}, runs=1).results
    >>> list(results)
    ['fixed', 'best fixed', 'paper', 'lookahead', 'oracle', 'idle']
    >>> results["idle"].missed == results["fixed"].missed
    True
    """
    options = convert(
        to_plain_data({"runs": runs, "seed": seed, "sweep": sweep}), ComparisonOptions
    )
    custom = checked_functions(policies, COMPARED_POLICIES, "policies")
    return run_comparison(validated(scene), options, progress, custom)
