"""Re-aim a scene's cameras."""

from collections.abc import Collection
from dataclasses import dataclass, field
from time import perf_counter

from msgspec.structs import replace

from viewfield.model.coverage.areas import Coverage
from viewfield.model.coverage.evaluator import result_of
from viewfield.model.coverage.result import Result
from viewfield.model.errors import SceneError
from viewfield.model.formats.typed import convert, plain
from viewfield.model.planning.aim.best import best
from viewfield.model.planning.aim.options import Aiming, Objective, figure_of
from viewfield.model.planning.aim.paper import genetic, greedy, pseudo_greedy
from viewfield.model.planning.aim.search import Search, Stopped
from viewfield.model.planning.watch import UNWATCHED, Watch
from viewfield.model.scene import Camera, Scene

__all__ = ["METHODS", "Aimed", "Aiming", "aim"]

METHODS = {"greedy": greedy, "pseudo-greedy": pseudo_greedy, "genetic": genetic, "best": best}
DEFAULTS = Aiming()


@dataclass(frozen=True)
class Aimed:
    """`before` and `after` are the objective, and the totals are the areas', by the evaluator.

    `passes` counts sweeps over the cameras, or generations.
    """

    scene: Scene
    before: float
    after: float
    passes: int
    seconds: float = field(compare=False)
    stopped: bool
    total_before: Coverage
    total_after: Coverage


def aim(
    scene: Scene,
    options: Aiming = DEFAULTS,
    *,
    cameras: Collection[str] | None = None,
    time: float = 0.0,
    watch: Watch = UNWATCHED,
) -> Aimed:
    """The valid scene with its cameras, or those with the ids given, aimed by one method."""
    began = perf_counter()
    options = convert(plain(options), Aiming)
    free = _free_cameras(scene, cameras)
    start = _start(scene, options.objective, time, watch)
    search, stopped = Search(start, free, options.objective, watch), False
    before = search.figure
    search.plot()
    try:
        search.tick(0)
        METHODS[options.method](search, options)
    except Stopped:
        stopped = True
        search.confirm()
    watch.improved(search.figure)
    watch.progress(1)
    return Aimed(
        replace(scene, cameras=search.result.scene.cameras),
        before,
        search.figure,
        search.passes,
        perf_counter() - began,
        stopped,
        start.total,
        search.result.total,
    )


def _free_cameras(scene: Scene, ids: Collection[str] | None) -> list[Camera]:
    known = {camera.id for camera in scene.cameras}
    chosen = known if ids is None else set(ids)
    if unknown := chosen - known:
        raise SceneError(f'cameras: there is no camera "{min(unknown)}"')
    if not chosen:
        raise SceneError("nothing to aim: there is no camera" + ("" if ids is None else " chosen"))
    free = [c for c in scene.cameras if c.id in chosen and c.enabled and not c.keep_aim]
    if not free:
        which = "camera" if ids is None else "chosen camera"
        raise SceneError(f"nothing to aim: every {which} is switched off or keeps its aim")
    return free


def _start(scene: Scene, objective: Objective, time: float, watch: Watch) -> Result:
    if not abs(time) < float("inf"):
        raise SceneError(f"time: expected a number of seconds, got {time}")
    if objective == "etv" and not scene.targets:
        raise SceneError("nothing to aim at: the objective etv needs a target")
    if objective != "etv" and not scene.areas:
        other = "; etv aims at targets" if scene.targets else ""
        raise SceneError(f"nothing to aim at: the objective {objective} needs an area{other}")
    start = result_of(scene, None, time, lambda _: watch.progress(0))
    if figure_of(start, objective) is None:
        raise SceneError("nothing to aim at: no block of any area counts")
    return start
