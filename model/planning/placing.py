"""Adding the fewest cameras that meet the requirements, or making the most of a given number."""

import dataclasses
import math
from typing import Annotated, Literal

import numpy as np
from msgspec import Meta
from msgspec.structs import replace

from viewfield.model.coverage.evaluator import result_of
from viewfield.model.coverage.grid import Grid
from viewfield.model.editing.items import free_ids
from viewfield.model.errors import SceneError
from viewfield.model.formats.scene_file import validated
from viewfield.model.formats.typed import convert, plain
from viewfield.model.planning.cover.problem import SLACK, Cover, merge_equal_demands
from viewfield.model.planning.cover.search import greedy
from viewfield.model.planning.cover.solver import Solver
from viewfield.model.planning.place.candidates import Candidates, candidates
from viewfield.model.planning.place.clock import Clock, StoppedError
from viewfield.model.planning.place.demand import Demand
from viewfield.model.planning.place.result import PlaceResult
from viewfield.model.planning.place.words import TOO_SOON, Facts, words
from viewfield.model.planning.watch import UNWATCHED, Watch
from viewfield.model.scene import Camera, Scene
from viewfield.model.scene.fields import Amount
from viewfield.model.scene.outlines import Value
from viewfield.model.scene.rules import MAX_CAMERAS


class Placing(Value, frozen=True, kw_only=True):
    """`count` and `budget` serve the goals of those names. `spacing` parts the mounting points."""

    goal: Literal["fewest", "count", "budget"] = "fewest"
    count: Annotated[int, Meta(ge=1, le=MAX_CAMERAS)] = 4
    budget: Amount = 1000.0
    spacing: Annotated[float, Meta(ge=0.05, le=1e6)] | None = None
    time_limit: Annotated[float, Meta(ge=0.1, le=86_400)] = 30.0


def place_cameras(
    scene: Scene,
    like: Camera,
    options: Placing = Placing(),  # noqa: B008 (it is frozen)
    *,
    time: float = 0.0,
    watch: Watch = UNWATCHED,
) -> PlaceResult:
    """The scene with copies of `like` added. Raises SceneError if it cannot be asked."""
    # A subclass may carry more fields.
    options = convert(plain({n: getattr(options, n) for n in Placing.__struct_fields__}), Placing)
    clock = Clock(options.time_limit, watch)
    like = validated(Scene(cameras=(like,))).cameras[0]
    checked, most = validated(scene), _most(like, options)
    if not math.isfinite(time):
        raise SceneError(f"time: expected a number of seconds, got {time}")
    if not scene.areas:
        raise SceneError("areas: there is no floor to cover; draw an area first")
    nowhere = {area.id: np.zeros(Grid(area).whole.size, bool) for area in checked.areas}
    try:
        result = result_of(checked, time=time, progress=clock.check)
        demand, found = Demand(result, clock.check), Candidates()
        target = np.where(demand.has >= demand.asks * (1 - SLACK), 0, demand.asks - demand.has)
        if looked := bool(demand.parts and (target.any() or most)):
            found = candidates(result.site, like, demand, options.spacing, clock)
        names = np.arange(len(found.seen))
        cover, beyond = merge_equal_demands(
            Cover(found.seen, names, demand.need, demand.weight, demand.goal, target), clock
        )
    except StoppedError:
        return PlaceResult(scene=scene, words=TOO_SOON, stopped=True, out_of_reach=nowhere)
    found.seen = []
    unreachable = float(
        np.where(cover.target >= target * (1 - SLACK), 0, target - cover.target).sum()
    )

    def share(shortfall: float) -> float:
        return max(1 - (shortfall + unreachable) / (float(demand.asks.sum()) or 1), 0.0)

    start, room = greedy(cover, [], len(names), clock), MAX_CAMERAS - len(scene.cameras)
    if most is not None or len(start) > room:
        most = min(room, room if most is None else most)
    fewest = options.goal == "fewest"
    solver = Solver(
        cover, most, clock, lambda n, short: watch.improved(n if fewest else share(short))
    )
    solver.run(start)
    layout = solver.layout if most is None else _spent(cover, solver.layout, most, clock)
    shortfall = cover.shortfall(layout)
    cameras = _copies(scene, [found.cameras[name] for name in layout])
    placed = PlaceResult(
        scene=replace(scene, cameras=(*scene.cameras, *cameras)) if cameras else scene,
        added=tuple(camera.id for camera in cameras),
        met=demand.measurable and not shortfall and not unreachable,
        bound=int(solver.bound) if most is None else 0,
        greedy=len(start),
        share=share(shortfall),
        share_bound=share(0 if most is None else shortfall if solver.proven else solver.bound),
        points=np.array(found.points, complex),
        stopped=clock.stopped,
        out_of_reach=nowhere | demand.blocks(beyond) if looked else nowhere,
    )
    watch.progress(1.0)
    facts = Facts(most, bool(unreachable), demand.measurable, found.untried)
    return dataclasses.replace(placed, words=words(placed, facts))


def _most(like: Camera, options: Placing) -> int | None:
    if options.goal != "budget":
        return options.count if options.goal == "count" else None
    if not like.price:
        raise SceneError(f'camera "{like.id}": price: a budget needs a camera with a price')
    if options.budget < like.price:
        raise SceneError(f"budget: {options.budget:,g} buys no camera at {like.price:,g} each")
    return math.floor(min(options.budget / like.price + 1e-9, MAX_CAMERAS))


def _spent(cover: Cover, layout: list[int], most: int, clock: Clock) -> list[int]:
    """Cameras that the requirements leave over go to the blocks that they let off."""
    whole = dataclasses.replace(cover, target=cover.by_goal(cover.need > 0))
    return greedy(whole, layout, most, clock)


def _copies(scene: Scene, cameras: list[Camera]) -> list[Camera]:
    ids = free_ids(scene.items, "c")
    group = next(free_ids({item.group for item in scene.items.values()}, "Placed "))
    fresh = {"name": "", "enabled": True, "hidden": False, "locked": False, "keep_aim": False}
    return [
        replace(camera, id=next(ids), group=group, pan_limits=None, **fresh)
        for camera in sorted(cameras, key=lambda camera: (camera.position, camera.heading))
    ]


place = place_cameras
