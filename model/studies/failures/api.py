"""The study of failures for programs, which may hand in any scene: it is checked first."""

from viewfield.model.evaluation.api import evaluate
from viewfield.model.progress import Progress, no_progress
from viewfield.model.scene import Scene
from viewfield.model.studies.arguments import check_argument
from viewfield.model.studies.failures.result import DEFAULT_SAMPLES, Failures


def failures(
    scene: Scene,
    *,
    time: float = 0.0,
    seed: int = 0,
    samples: int = DEFAULT_SAMPLES,
    progress: Progress = no_progress,
) -> Failures:
    """Find what a scene loses when cameras fail, and how likely it is to stay available.

    Parameters
    ----------
    scene : Scene
        Its enabled cameras fail independently, each with its `failure_probability`. The heads
        of one device fail together, with the highest probability that any of them has. A switch
        fails with its own probability, and takes its cameras with it.
    time : float, default 0
        Seconds along the targets' routes.
    seed, samples : int, default 0 and 20,000
        The seed and the number of draws with which the probability is estimated. With 12 or
        fewer devices that may or may not fail, it is exact and they are not used.
    progress : callable, optional
        Called with the share of the work done. It may raise to stop the work.

    Returns
    -------
    Failures

    Raises
    ------
    SceneError
        If the scene or an argument is not valid.

    Examples
    --------
    >>> from viewfield.model import Camera, Circle, Requirements, Scene, Target, Triangle, failures
    >>> gate = Camera(id="gate", position=(0, 0), fov=Triangle(60, 30), failure_probability=0.1)
    >>> drum = Target(id="drum", position=(10, 0), outline=Circle(1))
    >>> scene = Scene(cameras=[gate], targets=[drum], requirements=Requirements(min_etv=0.4))
    >>> study = failures(scene)
    >>> study.critical
    ['gate']
    >>> print(study)
    gate must not fail. Available with probability 90.0% (exact).
    """
    # SciPy is slow to import, and most programs never study failures.
    from viewfield.model.studies.failures.analysis import analyse_failures

    seed, samples = check_argument("seed", seed, int), check_argument("samples", samples, int)
    result = evaluate(scene, time=check_argument("time", time, float))
    return analyse_failures(result, progress, seed, samples)
