"""Re-aim a scene's cameras."""

import math
from collections.abc import Collection
from dataclasses import dataclass, field
from time import perf_counter
from typing import Any

from msgspec.structs import replace

from viewfield.model.coverage.areas import Coverage
from viewfield.model.editing.cameras.devices import heads_following_off_walls
from viewfield.model.equipment.checked_aims import Aims, name_of
from viewfield.model.errors import SceneError
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.evaluation.result import Result
from viewfield.model.formats.typed import convert, to_plain_data
from viewfield.model.planning.aim.best import best
from viewfield.model.planning.aim.custom import AimingMethod, run_custom
from viewfield.model.planning.aim.options import AimOptions, Objective, objective_value
from viewfield.model.planning.aim.paper import genetic, greedy, pseudo_greedy
from viewfield.model.planning.aim.search import Search
from viewfield.model.planning.verdicts import Verdicts
from viewfield.model.planning.watch import UNWATCHED, StoppedError, Watch
from viewfield.model.scene import Camera, Scene
from viewfield.model.scene.motion import scene_at
from viewfield.model.scene.storeys import flatten_storeys
from viewfield.model.wording import percent

__all__ = ["METHODS", "AimOptions", "AimResult", "aim_cameras"]

METHODS = {"greedy": greedy, "pseudo-greedy": pseudo_greedy, "genetic": genetic, "best": best}
DEFAULTS = AimOptions()


@dataclass(frozen=True, repr=False)
class AimResult:
    """The outcome of `aim_cameras`.

    Attributes
    ----------
    scene : Scene
        The scene with its cameras turned.
    before, after : float
        The ``objective``, from 0 to 1, at the start and after the ``method`` has run.
    passes : int
        Passes over the cameras, or generations. They took ``seconds``.
    total_before, total_after
        The figures of all the areas together, like ``Result.total``.
    broken, newly_met : tuple of str
        The names of the requirements that were met and no longer are, and the other way round.
    """

    scene: Scene
    before: float
    after: float
    passes: int
    seconds: float = field(compare=False)
    stopped: bool
    total_before: Coverage
    total_after: Coverage
    method: str
    objective: Objective
    broken: tuple[str, ...] = ()
    newly_met: tuple[str, ...] = ()

    @property
    def warning(self) -> str:
        """A sentence that names the broken requirements, or "" if there are none."""
        what = "a requirement that was" if len(self.broken) == 1 else "requirements that were"
        return f"This breaks {what} met: {'; '.join(self.broken)}." if self.broken else ""

    def __repr__(self) -> str:
        change = f"from {percent(self.before)} to {percent(self.after)}"
        return f"{self.method}: {self.objective} {change}"


def aim_cameras(
    scene: Scene,
    options: AimOptions = DEFAULTS,
    *,
    cameras: Collection[str] | None = None,
    time: float = 0.0,
    watch: Watch = UNWATCHED,
    custom: AimingMethod | None = None,
    name: str = "",
) -> AimResult:
    """Aim the cameras of a valid scene, or those with the given ids.

    A `custom` method runs in place of `options.method`. `name` overrides the method's own name.
    """
    name = name or name_of(options.method if custom is None else custom)
    start_time = perf_counter()
    options = convert(to_plain_data(options), AimOptions)
    flat = flatten_storeys(scene)
    free = _free_cameras(flat.scene, cameras)
    start = _evaluate_start(flat.scene, options.objective, time, watch)
    verdicts = Verdicts(start, progress=lambda _: watch.progress(0))
    protects = options.method == "best" and not (custom or options.ignore_requirements)
    protected = verdicts if protects and start.checks else None
    search, stopped = Search(start, free, options.objective, watch, protected), False
    before = search.figure
    search.report_best()
    try:
        search.tick(0)
        if custom is None:
            METHODS[options.method](search, options)
        else:
            run_custom(search, _shown(custom, scene_at(scene, time)), name, options.seed)
    except StoppedError:
        stopped = True
        search.confirm()
    if following := heads_following_off_walls(start.site, search.result.scene.cameras):
        search.try_cameras(following, even_if_worse=True)
    watch.improved(search.figure)
    aimed = replace(
        scene, cameras=tuple(map(flat.with_aim_of, search.result.scene.cameras, scene.cameras))
    )
    result = evaluate_unchecked(aimed, None, time) if scene.has_storeys else search.result
    final = Verdicts(result, verdicts)
    watch.progress(1)
    return AimResult(
        aimed,
        before,
        search.figure,
        search.passes,
        perf_counter() - start_time,
        stopped,
        start.total,
        result.total,
        name,
        options.objective,
        broken=verdicts.met_beyond(final),
        newly_met=final.met_beyond(verdicts),
    )


def _shown(method: AimingMethod, scene: Scene) -> AimingMethod:
    """The method, handed this scene and its cameras in place of the storeys laid side by side."""

    def call(_flat: Scene, free: tuple[Camera, ...], *rest: Any) -> Aims:
        ids = {camera.id for camera in free}
        return method(scene, tuple(c for c in scene.cameras if c.id in ids), *rest)

    return call


def _free_cameras(scene: Scene, ids: Collection[str] | None) -> list[Camera]:
    if isinstance(ids, str):
        raise SceneError(f'expected a list of ids, got "{ids}"', key="cameras")
    known = {camera.id for camera in scene.cameras}
    chosen = known if ids is None else set(ids)
    if unknown := chosen - known:
        raise SceneError(f'cameras: there is no camera "{min(unknown)}"')
    if not chosen:
        raise SceneError("nothing to aim: there is no camera" + ("" if ids is None else " chosen"))
    free = [c for c in scene.cameras if c.id in chosen and c.enabled and not c.keep_aim]
    if free and not any(camera.fov.can_turn for camera in free):
        raise SceneError("nothing to aim: a fisheye looks straight down")
    free = [camera for camera in free if camera.fov.can_turn]
    if not free:
        which = "camera" if ids is None else "chosen camera"
        raise SceneError(f"nothing to aim: every {which} is switched off or keeps its aim")
    return free


def _evaluate_start(scene: Scene, objective: Objective, time: float, watch: Watch) -> Result:
    if not math.isfinite(time):
        raise SceneError(f"time: expected a number of seconds, got {time}")
    if objective == "etv" and not scene.targets:
        raise SceneError("nothing to aim at: the objective etv needs a target")
    if objective != "etv" and not scene.areas:
        other = "; etv aims at targets" if scene.targets else ""
        raise SceneError(f"nothing to aim at: the objective {objective} needs an area{other}")
    start = evaluate_unchecked(scene, None, time, lambda _: watch.progress(0))
    if objective_value(start, objective) is None:
        raise SceneError("nothing to aim at: no block of any area counts")
    return start
