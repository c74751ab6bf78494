"""Evaluation for programs, which may hand in any scene: it is checked first."""

import math

from viewfield.model.errors import SceneError
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.evaluation.result import Result
from viewfield.model.formats.scene_file import validated
from viewfield.model.scene import Scene


def evaluate(scene: Scene, *, time: float = 0.0, previous: Result | None = None) -> Result:
    """All the figures of a scene at `time`. Raises SceneError if the scene is not valid.

    With `previous`, the result of a similar scene, only what differs is computed again.

    Examples
    --------
    >>> from viewfield.model import Camera, Circle, Scene, Target, Triangle, evaluate, replace
    >>> camera = Camera(id="gate", position=(0, 0), fov=Triangle(angle=60, range=30))
    >>> drum = Target(id="drum", position=(10, 0), outline=Circle(radius=1))
    >>> scene = Scene(cameras=[camera], targets=[drum])
    >>> result = evaluate(scene)
    >>> print(f"{result.targets['drum'].eov:.1%}")
    46.8%
    >>> turned = replace(scene, cameras=[replace(camera, heading=90)])
    >>> evaluate(turned, previous=result).etv
    0.0
    """
    if not math.isfinite(time):
        raise SceneError(f"time: expected a number of seconds, got {time}")
    return evaluate_unchecked(validated(scene), previous, time)
