"""The timeline for programs, which may hand in any scene: it is checked first."""

from viewfield.model.formats.scene_file import validated
from viewfield.model.progress import Progress, no_progress
from viewfield.model.scene import Scene
from viewfield.model.studies.arguments import check_argument
from viewfield.model.studies.timeline import run
from viewfield.model.studies.timeline.result import Timeline


def timeline(
    scene: Scene, *, step: float | None = None, progress: Progress = no_progress
) -> Timeline:
    """Evaluate a scene at every instant while its targets follow their routes.

    Parameters
    ----------
    scene : Scene
        If nothing in it moves, there is one instant, at time 0.
    step : float, optional
        Seconds between instants. By default, a round step that gives a few hundred at most.
        The last instant is always the last target's arrival.
    progress : callable, optional
        Called with the share of the work done. It may raise to stop the work.

    Returns
    -------
    Timeline

    Raises
    ------
    SceneError
        If the scene is not valid, or the step is not above 0 or makes too many instants.

    Examples
    --------
    >>> from viewfield.model import Camera, Circle, Route, Scene, Target, Triangle, timeline
    >>> gate = Camera(id="gate", position=(0, 0), fov=Triangle(angle=60, range=30))
    >>> route = Route(points=[(10, -20), (10, 20)], speed=10)
    >>> drum = Target(id="drum", outline=Circle(radius=1), route=route)
    >>> study = timeline(Scene(cameras=[gate], targets=[drum]), step=1)
    >>> study.times
    array([0., 1., 2., 3., 4.])
    >>> study.targets["drum"].eov.round(2)
    array([0.  , 0.  , 0.47, 0.  , 0.  ])
    """
    if step is not None:
        step = check_argument("step", step, float)
    return run.compute_timeline(validated(scene), step, progress)
