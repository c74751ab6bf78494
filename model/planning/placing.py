"""Adding the fewest cameras that meet the requirements, or making the most of a given number."""

import dataclasses
import math
from typing import Annotated, Literal

import numpy as np
from msgspec import Meta
from msgspec.structs import replace

from viewfield.model.coverage.evaluator import evaluate_unchecked
from viewfield.model.coverage.grid import Grid
from viewfield.model.editing.items import free_ids
from viewfield.model.errors import SceneError
from viewfield.model.formats.scene_file import validated
from viewfield.model.formats.typed import convert, to_plain_data
from viewfield.model.planning.cover.problem import WEIGHT_TOLERANCE, Cover, merge_equal_rows
from viewfield.model.planning.cover.search import greedy_cover
from viewfield.model.planning.cover.solver import CoverSolver
from viewfield.model.planning.place.candidates import Candidates, find_candidates
from viewfield.model.planning.place.clock import Clock
from viewfield.model.planning.place.demand import Demand
from viewfield.model.planning.place.result import PlaceResult
from viewfield.model.planning.place.summary import STOPPED_TOO_SOON, SummaryFacts, summarise
from viewfield.model.planning.watch import UNWATCHED, StoppedError, Watch
from viewfield.model.scene import Camera, Scene
from viewfield.model.scene.fields import Amount
from viewfield.model.scene.outlines import Value
from viewfield.model.scene.rules import MAX_CAMERAS
from viewfield.model.units import Units

# A budget of exactly some number of cameras must not round down to one fewer.
_BUDGET_TOLERANCE = 1e-9


class PlaceOptions(Value, frozen=True, kw_only=True):
    """The options of placing. `count` and `budget` apply to the goals of those names.

    `spacing` is the metres between mounting points, or None to choose it. `time_limit` is in
    seconds.
    """

    goal: Literal["fewest", "count", "budget"] = "fewest"
    count: Annotated[int, Meta(ge=1, le=MAX_CAMERAS)] = 4
    budget: Amount = 1000.0
    spacing: Annotated[float, Meta(ge=0.05, le=1e6)] | None = None
    time_limit: Annotated[float, Meta(ge=0.1, le=86_400)] = 30.0


def place_cameras(
    scene: Scene,
    like: Camera,
    options: PlaceOptions = PlaceOptions(),  # noqa: B008 (it is frozen)
    *,
    time: float = 0.0,
    watch: Watch = UNWATCHED,
) -> PlaceResult:
    """Add copies of `like` to a scene. Raise SceneError if the scene or the options are not valid."""
    # A subclass may carry more fields.
    options = convert(
        to_plain_data({n: getattr(options, n) for n in PlaceOptions.__struct_fields__}),
        PlaceOptions,
    )
    clock = Clock(options.time_limit, watch)
    like = validated(Scene(cameras=(like,))).cameras[0]
    checked, max_cameras = validated(scene), _camera_limit(like, options, scene.units)
    if not math.isfinite(time):
        raise SceneError(f"time: expected a number of seconds, got {time}")
    if not scene.areas:
        raise SceneError("areas: there is no floor to cover; draw an area first")
    no_blocks = {area.id: np.zeros(Grid(area).whole.size, bool) for area in checked.areas}
    try:
        result = evaluate_unchecked(checked, time=time, progress=clock.check)
        demand, found = Demand(result, clock.check), Candidates()
        target = np.where(
            demand.covered >= demand.required * (1 - WEIGHT_TOLERANCE),
            0,
            demand.required - demand.covered,
        )
        searched = bool(demand.parts and (target.any() or max_cameras))
        if searched:
            found = find_candidates(result.site, like, demand, options.spacing, clock)
        candidate_indices = np.arange(len(found.seen))
        cover, unreachable_rows = merge_equal_rows(
            Cover(found.seen, candidate_indices, demand.need, demand.weight, demand.goal, target),
            clock,
        )
    except StoppedError:
        return PlaceResult(
            scene=scene, words=STOPPED_TOO_SOON, stopped=True, out_of_reach=no_blocks
        )
    # The cover has its own, smaller copy, so this memory can go.
    found.seen = []
    unreachable = float(
        np.where(cover.target >= target * (1 - WEIGHT_TOLERANCE), 0, target - cover.target).sum()
    )

    def share(shortfall: float) -> float:
        return max(1 - (shortfall + unreachable) / (float(demand.required.sum()) or 1), 0.0)

    start, capacity = (
        greedy_cover(cover, [], len(candidate_indices), clock),
        MAX_CAMERAS - len(scene.cameras),
    )
    if max_cameras is not None or len(start) > capacity:
        max_cameras = min(capacity, capacity if max_cameras is None else max_cameras)

    def report(size: int, shortfall: float) -> None:
        watch.improved(size if options.goal == "fewest" else share(shortfall))

    solver = CoverSolver(cover, max_cameras, clock, report)
    solver.run(start)
    layout = (
        solver.layout
        if max_cameras is None
        else _use_spare_cameras(cover, solver.layout, max_cameras, clock)
    )
    shortfall = cover.shortfall(layout)
    cameras = _new_cameras(scene, [found.cameras[index] for index in layout])
    least_shortfall = 0.0
    if max_cameras is not None:
        least_shortfall = shortfall if solver.proven else solver.bound
    placed = PlaceResult(
        scene=replace(scene, cameras=(*scene.cameras, *cameras)) if cameras else scene,
        added=tuple(camera.id for camera in cameras),
        met=demand.measurable and not shortfall and not unreachable,
        bound=int(solver.bound) if max_cameras is None else 0,
        greedy=len(start),
        share=share(shortfall),
        share_bound=share(least_shortfall),
        points=np.array(found.points, complex),
        stopped=clock.stopped,
        out_of_reach=no_blocks | demand.blocks(unreachable_rows) if searched else no_blocks,
    )
    watch.progress(1.0)
    facts = SummaryFacts(max_cameras, bool(unreachable), demand.measurable, found.untried)
    return dataclasses.replace(placed, words=summarise(placed, facts))


def _camera_limit(like: Camera, options: PlaceOptions, units: Units) -> int | None:
    """The most cameras that may be added, or None if the goal is the fewest."""
    if options.goal != "budget":
        return options.count if options.goal == "count" else None
    if not like.price:
        raise SceneError(f'camera "{like.id}": price: a budget needs a camera with a price')
    if options.budget < like.price:
        budget, price = units.money(options.budget), units.money(like.price)
        raise SceneError(f"{budget} buys no camera at {price} each", key="budget")
    return math.floor(min(options.budget / like.price + _BUDGET_TOLERANCE, MAX_CAMERAS))


def _use_spare_cameras(
    cover: Cover, layout: list[int], max_cameras: int, clock: Clock
) -> list[int]:
    """Once the requirements are met, use any cameras that are left for the blocks still unmet."""
    every_block = dataclasses.replace(cover, target=cover.by_goal(cover.need > 0))
    return greedy_cover(every_block, layout, max_cameras, clock)


def _new_cameras(scene: Scene, cameras: list[Camera]) -> list[Camera]:
    """The cameras with ids of their own, in a new group."""
    ids = free_ids(scene.items, "c")
    group = next(free_ids({item.group for item in scene.items.values()}, "Placed "))
    defaults = {"name": "", "enabled": True, "hidden": False, "locked": False, "keep_aim": False}
    return [
        replace(camera, id=next(ids), group=group, pan_limits=None, **defaults)
        for camera in sorted(cameras, key=lambda camera: (camera.position, camera.heading))
    ]
