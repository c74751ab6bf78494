"""Adding the fewest or cheapest cameras that meet the requirements, or making the most of a limit."""

import dataclasses
import math
from collections.abc import Sequence
from typing import Annotated, Literal

import numpy as np
from msgspec import Meta
from msgspec.structs import replace

from viewfield.model.coverage.grid import Grid
from viewfield.model.errors import SceneError
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.evaluation.result import Result
from viewfield.model.formats.scene_file import validated
from viewfield.model.formats.typed import convert, to_plain_data
from viewfield.model.geometry import Flags
from viewfield.model.planning.place.candidates import Candidates, find_candidates
from viewfield.model.planning.place.choice import Choice, choose
from viewfield.model.planning.place.clock import Clock
from viewfield.model.planning.place.demand import Demand, has_requirement
from viewfield.model.planning.place.finder import Wanted
from viewfield.model.planning.place.headroom import with_headroom
from viewfield.model.planning.place.models import Costs, price_costs, shortlist, with_prices
from viewfield.model.planning.place.outlines import Outlines
from viewfield.model.planning.place.privacy import Privacy
from viewfield.model.planning.place.result import PlaceResult
from viewfield.model.planning.place.summary import (
    STOPPED_TOO_SOON,
    SummaryFacts,
    model_notes,
    summarise,
    verdict_notes,
)
from viewfield.model.planning.verdicts import Verdicts
from viewfield.model.planning.watch import UNWATCHED, StoppedError, Watch
from viewfield.model.scene import Camera, Scene
from viewfield.model.scene.fields import Amount
from viewfield.model.scene.items import free_ids, free_names, reserved_ids
from viewfield.model.scene.outlines import Value
from viewfield.model.scene.rules import MAX_CAMERAS
from viewfield.model.scene.storeys import FlatBuilding, flatten_storeys
from viewfield.model.wording import counted

# A budget of exactly some number of cameras must not round down to one fewer.
_BUDGET_TOLERANCE = 1e-9


class PlaceOptions(Value, frozen=True, kw_only=True):
    """The options of placing. `count` and `budget` apply to the goals of those names.

    `spacing` is the metres between mounting points, or None to choose it. `time_limit` is in
    seconds.
    """

    goal: Literal["fewest", "cheapest", "count", "budget"] = "fewest"
    count: Annotated[int, Meta(ge=1, le=MAX_CAMERAS)] = 4
    budget: Amount = 1000.0
    spacing: Annotated[float, Meta(ge=0.05, le=1e6)] | None = None
    time_limit: Annotated[float, Meta(ge=0.1, le=86_400)] = 30.0

    @property
    def by_price(self) -> bool:
        return self.goal in ("cheapest", "budget")


def place_cameras(
    scene: Scene,
    like: Camera | Sequence[Camera],
    options: PlaceOptions = PlaceOptions(),  # noqa: B008 (it is frozen)
    *,
    time: float = 0.0,
    watch: Watch = UNWATCHED,
) -> PlaceResult:
    """Add copies of one camera, or of any of several. Raise SceneError if anything is not valid."""
    # A subclass may carry more fields.
    fields = {name: getattr(options, name) for name in PlaceOptions.__struct_fields__}
    options = convert(to_plain_data(fields), PlaceOptions)
    clock, checked = Clock(options.time_limit, watch), _checked_scene(scene, time)
    offer = _Offer(checked, [like] if isinstance(like, Camera) else like, options)

    flat = flatten_storeys(checked, max(model.fov.range for model in offer.models))

    def improved(cost: float, share: float) -> None:
        watch.improved(cost * offer.costs.unit if offer.limit is None else share)

    try:
        start = evaluate_unchecked(flat.scene, time=time, progress=clock.check)
        demand, outlines = Demand(start, clock.check), Outlines(start)
        wanted, found = (
            Wanted(start.site, demand, outlines, Privacy(start, clock.check)),
            Candidates(),
        )
        searched = bool(outlines.targets or (demand.parts and (demand.target.any() or offer.limit)))
        if searched:
            found = find_candidates(wanted, offer.models, options.spacing, clock, flat)
        choice = choose(
            wanted, found.candidates, offer.costs.by_model, offer.limit, clock, improved
        )
    except StoppedError:
        return PlaceResult(
            scene=scene, words=STOPPED_TOO_SOON, stopped=True, out_of_reach=_no_blocks(checked)
        )
    if not demand.exact:
        choice = choice._replace(bound=0, share_bound=1.0)
    out_of_reach = _no_blocks(checked) | (demand.blocks(choice.unreachable) if searched else {})
    watch.progress(1.0)
    unplaced = PlaceResult(scene=scene, stopped=clock.stopped, out_of_reach=out_of_reach)
    return _with_choice(unplaced, start, flat, offer, found, choice, time)


def _checked_scene(scene: Scene, time: float) -> Scene:
    checked = validated(scene)
    if not math.isfinite(time):
        raise SceneError(f"time: expected a number of seconds, got {time}")
    if not checked.monitored_areas and not (checked.targets and has_requirement(checked)):
        raise SceneError("areas: there is no floor to cover; draw an area first")
    return checked


class _Offer:
    """The `models` to try, their `costs`, and the `limit` on the total cost, which may be None."""

    def __init__(self, scene: Scene, offered: Sequence[Camera], options: PlaceOptions) -> None:
        if not offered:
            raise SceneError("there is no camera to copy", key="like")
        offered = [replace(camera, storey="", switch=None, cable=()) for camera in offered]
        offered = [validated(Scene(cameras=(camera,))).cameras[0] for camera in offered]
        usable = with_prices(offered) if options.by_price else offered
        self.options, self.models = options, shortlist(usable, scene, options.by_price)
        self.counts = len(offered), len(usable), len(self.models)
        self.costs = (
            price_costs(self.models) if options.by_price else Costs(np.ones(len(self.models)))
        )
        self.limit = options.count if options.goal == "count" else None
        self.allowed = f"of {self.limit:,}" if self.limit else ""
        if options.goal == "budget":
            budget, cheapest = scene.units.money(options.budget), float(self.costs.by_model.min())
            units = min(
                options.budget / self.costs.unit + _BUDGET_TOLERANCE,
                MAX_CAMERAS * self.costs.by_model.max(),
            )
            self.limit, self.allowed = math.floor(units), f"within {budget}"
            if self.limit < cheapest:
                price = scene.units.money(cheapest * self.costs.unit)
                raise SceneError(f"{budget} buys no camera at {price} each", key="budget")


def _with_choice(
    unplaced: PlaceResult,
    start: Result,
    flat: FlatBuilding,
    offer: _Offer,
    found: Candidates,
    choice: Choice,
    time: float,
) -> PlaceResult:
    """Add the chosen cameras, and have the evaluator say whether the requirements are met."""
    scene, goal = unplaced.scene, offer.options.goal
    # A camera that was lowered for an angle limit keeps its aim, like one mounted for a door.
    chosen = [
        replace(each.camera, keep_aim=each.camera.height < offer.models[each.model].height)
        for each in (found.candidates[index] for index in choice.layout)
    ]
    notes = model_notes(chosen, *offer.counts)
    if lowered := sum(camera.keep_aim for camera in chosen):
        notes.append(f"Mounted {counted(lowered, 'camera')} lower, for a view that is less steep.")
    cameras = [flat.put_back(camera) for camera in _new_cameras(scene, chosen)]
    scene = replace(scene, cameras=(*scene.cameras, *cameras)) if cameras else scene
    result = evaluate_unchecked(validated(scene), start, time)
    added = tuple(camera.id for camera in cameras)
    scene, result = with_headroom(scene, result, added, time)
    sees_enough = has_requirement(scene) or math.isclose(result.total.coverage or 0, 1)
    prices = [camera.price or 0 for camera in cameras]
    placed = dataclasses.replace(
        unplaced,
        scene=scene,
        added=added,
        met=sees_enough and result.available is not False,
        bound=choice.bound if goal == "fewest" else 0,
        price=math.fsum(prices) if all(prices) else None,
        price_bound=choice.bound * offer.costs.unit if goal == "cheapest" else None,
        greedy=choice.greedy,
        share=choice.share,
        share_bound=choice.share_bound,
        points=flat.points_back(np.array(found.points, complex)),
    )
    count = offer.limit if goal == "count" else None
    notes += verdict_notes(Verdicts(result))
    facts = SummaryFacts(
        offer.allowed, count, choice.impossible, choice.crowded, found.untried, notes
    )
    return dataclasses.replace(placed, words=summarise(placed, facts))


def _no_blocks(scene: Scene) -> dict[str, Flags]:
    return {area.id: np.zeros(Grid(area).whole.size, bool) for area in scene.areas}


def _new_cameras(scene: Scene, cameras: list[Camera]) -> list[Camera]:
    """The cameras with ids and names of their own, in a new group. Each is a device of its own."""
    ids, names = free_ids(reserved_ids(scene), "c"), free_names(scene, "Camera")
    group = next(free_ids({item.group for item in scene.items.values()}, "Placed "))
    defaults = {"device": "", "enabled": True, "hidden": False, "locked": False}
    return [
        replace(camera, id=next(ids), name=next(names), group=group, pan_limits=None, **defaults)
        for camera in sorted(cameras, key=lambda camera: (camera.position, camera.heading))
    ]
