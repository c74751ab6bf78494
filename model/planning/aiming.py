"""Re-aim a scene's cameras."""

import math
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, field
from dataclasses import replace as with_fields
from time import perf_counter
from typing import Any

from msgspec.structs import replace

from viewfield.model.coverage.areas import Coverage
from viewfield.model.coverage.jobs import has_jobs
from viewfield.model.editing.cameras.devices import heads_following_off_walls
from viewfield.model.equipment.checked_aims import Aims, name_of
from viewfield.model.errors import SceneError
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.evaluation.result import Result
from viewfield.model.formats.typed import convert, to_plain_data
from viewfield.model.planning.aim import direct
from viewfield.model.planning.aim.best import best
from viewfield.model.planning.aim.bound import upper_bound
from viewfield.model.planning.aim.custom import AimingMethod, run_custom
from viewfield.model.planning.aim.objective import is_cover
from viewfield.model.planning.aim.options import (
    AimOptions,
    Objective,
    OwnObjective,
    objective_value,
)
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
# Seconds after Stop in which the last candidate may still be checked for problems.
_GRACE = 0.5


@dataclass(frozen=True, repr=False)
class AimResult:
    """The outcome of `aim_cameras`.

    Attributes
    ----------
    scene : Scene
        The scene with its cameras turned.
    before, after : float
        The ``objective`` at the start and after the ``method`` has run. Ours run from 0 to 1.
    passes : int
        Passes over the cameras, or generations. They took ``seconds``.
    total_before, total_after
        The figures of all the areas together, like ``Result.total``.
    broken, newly_met : tuple of str
        The names of the requirements that were met and no longer are, and the other way round.
    mended : tuple of str
        The titles of the problems that "best" has removed.
    held_back : tuple of str
        Those of the problems that its better aims would have made, so that it did not take them.
    remaining : tuple of str
        The names of the requirements and problems that it could not put right, in a scene with jobs.
    bound : float or None
        No headings and tilts of these cameras give a higher ``objective``, nor any zooms if
        ``zooms`` is true, even with the requirements ignored. Only "best" proves one, and not if it
        is stopped, if the site is vast, or for ``aqm_rel`` or an objective of your own.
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
    objective: Objective | OwnObjective
    broken: tuple[str, ...] = ()
    newly_met: tuple[str, ...] = ()
    mended: tuple[str, ...] = ()
    held_back: tuple[str, ...] = ()
    remaining: tuple[str, ...] = ()
    bound: float | None = None
    zooms: bool = False

    @property
    def notes(self) -> list[str]:
        """Sentences on what has been put right and what has not, and on the bound."""
        lists = (
            ("Now met", self.newly_met),
            ("Mended", self.mended),
            ("Other aims were passed over, as they would make a problem", self.held_back),
        )
        notes = [f"{start}: {_first_few(names)}." for start, names in lists if names]
        if self.remaining:
            advice = "Try moving or adding a camera, or a mask where privacy is in the way."
            notes.append(f"Not put right: {_first_few(self.remaining)}. {advice}")
        if self.bound is not None:
            aims = "headings, tilts or zooms" if self.zooms else "headings or tilts"
            # Rounded up, so that what is printed is still a bound.
            most = math.ceil(self.bound * 1000 - 1e-6) / 1000
            gap = (self.bound - self.after) * 100
            limit = f"over {percent(most)} ({gap:.1f} points more)" if gap > 1e-3 else "further"
            figure = "coverage" if self.objective == "coverage" else name_of(self.objective).upper()
            notes.append(
                f"No {aims} of these cameras raise {figure} {limit}, even ignoring requirements."
            )
        return notes

    @property
    def warning(self) -> str:
        """A sentence that names the broken requirements, or "" if there are none."""
        what = "a requirement that was" if len(self.broken) == 1 else "requirements that were"
        return f"This breaks {what} met: {'; '.join(self.broken)}." if self.broken else ""

    def __repr__(self) -> str:
        before, after = (
            f"{value:.6g}" if callable(self.objective) else percent(value)
            for value in (self.before, self.after)
        )
        return f"{self.method}: {name_of(self.objective)} from {before} to {after}"


def _first_few(names: tuple[str, ...]) -> str:
    return "; ".join(names if len(names) <= 3 else [*names[:2], f"and {len(names) - 2} more"])


def aim_cameras(
    scene: Scene,
    options: AimOptions = DEFAULTS,
    *,
    cameras: Collection[str] | None = None,
    time: float = 0.0,
    watch: Watch = UNWATCHED,
    custom: AimingMethod | None = None,
    name: str = "",
    own_objective: OwnObjective | None = None,
) -> AimResult:
    """Aim the cameras of a valid scene, or those with the given ids.

    A `custom` method runs in place of `options.method`, and `own_objective` replaces
    `options.objective`. `name` overrides the method's own name.
    """
    name = name or name_of(options.method if custom is None else custom)
    start_time = perf_counter()
    options = convert(to_plain_data(options), AimOptions)
    objective, flat = own_objective or options.objective, flatten_storeys(scene)
    free = _free_cameras(flat.scene, cameras)
    is_best = options.method == "best" and not custom
    protects = is_best and not options.ignore_requirements
    start = _evaluate_start(flat.scene, objective, time, watch)
    # A private area is reason enough to turn a camera.
    if objective_value(start, objective) is None and not (protects and has_jobs(scene)):
        raise SceneError("nothing to aim at: no block of any area counts")

    def building(turned: Scene) -> Scene:
        return replace(scene, cameras=tuple(map(flat.with_aim_of, turned.cameras, scene.cameras)))

    def waiting(_share: float) -> None:
        watch.progress(0)

    # Walks and private areas are not the same with the storeys side by side.
    whole = evaluate_unchecked(scene, None, time, waiting) if scene.has_storeys else start
    verdicts = Verdicts(whole, progress=waiting)
    protected = verdicts if protects and whole.checks else None
    search = Search(
        start, free, objective, watch, protected, building if scene.has_storeys else None
    )
    before, stopped, bound = search.figure, False, None
    search.report_best()
    try:
        search.tick(0)
        if custom is None:
            (METHODS if is_cover(objective) else direct.METHODS)[options.method](search, options)
        else:
            run_custom(search, _shown(custom, scene_at(scene, time)), name, options.seed)
        if is_best and is_cover(objective) and objective_value(start, objective) is not None:
            bound = upper_bound(
                start, free, options.objective, search.figure, search.on_site, search.check
            )
    except StoppedError:
        stopped, deadline = True, perf_counter() + _GRACE
        search.watch = with_fields(watch, stopped=lambda: perf_counter() > deadline)
        with suppress(StoppedError):
            search.confirm()
    search.watch = with_fields(watch, stopped=bool)
    if following := heads_following_off_walls(start.site, search.result.scene.cameras):
        search.try_cameras(following, even_if_worse=True)
    watch.improved(search.figure)
    aimed = building(search.result.scene)
    final = search.verdicts or Verdicts(
        evaluate_unchecked(aimed, whole, time) if scene.has_storeys else search.result, verdicts
    )
    watch.progress(1)
    has_changed = search.on_site and final is not verdicts
    return AimResult(
        aimed,
        before,
        search.figure,
        search.passes,
        perf_counter() - start_time,
        stopped,
        start.total,
        final.results[0].total,
        name,
        objective,
        broken=verdicts.met_beyond(final),
        newly_met=final.met_beyond(verdicts),
        mended=verdicts.problems_beyond(final) if has_changed else (),
        held_back=search.held_back,
        remaining=final.failings if search.on_site and not stopped else (),
        bound=bound,
        zooms=search.on_site,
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


def _evaluate_start(
    scene: Scene, objective: Objective | OwnObjective, time: float, watch: Watch
) -> Result:
    if not math.isfinite(time):
        raise SceneError(f"time: expected a number of seconds, got {time}")
    if objective == "etv" and not scene.targets:
        raise SceneError("nothing to aim at: the objective etv needs a target")
    if objective != "etv" and not callable(objective) and not scene.areas:
        other = "; etv aims at targets" if scene.targets else ""
        raise SceneError(f"nothing to aim at: the objective {objective} needs an area{other}")
    return evaluate_unchecked(scene, None, time, lambda _: watch.progress(0))
