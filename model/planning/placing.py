"""Adding the fewest or cheapest cameras that meet the requirements, or making the most of a limit."""

import dataclasses
import math
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import Annotated, Literal

import numpy as np
from msgspec import Meta
from msgspec.structs import replace

from viewfield.model.coverage.grid import Grid
from viewfield.model.coverage.jobs import has_jobs
from viewfield.model.errors import SceneError
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.evaluation.night import Review, review
from viewfield.model.evaluation.result import Result
from viewfield.model.formats.scene_file import validated
from viewfield.model.formats.typed import convert, to_plain_data
from viewfield.model.planning.place.candidates import Candidate
from viewfield.model.planning.place.clock import Clock
from viewfield.model.planning.place.demand import has_requirement
from viewfield.model.planning.place.models import Offer
from viewfield.model.planning.place.result import PlaceResult
from viewfield.model.planning.place.search import Search
from viewfield.model.planning.place.summary import STOPPED_TOO_SOON, summarise
from viewfield.model.planning.watch import UNWATCHED, StoppedError, Watch
from viewfield.model.scene import Camera, Require, Scene
from viewfield.model.scene.fields import Amount
from viewfield.model.scene.items import free_ids, free_names, reserved_ids, with_items
from viewfield.model.scene.outlines import Value
from viewfield.model.scene.rules import MAX_CAMERAS

# A search works on samples, or leaves the night to chance. So many more may add what it missed.
_MORE_SEARCHES = 4
# The shares of the time for a search that ends on every block, and for one on a sample.
_SURE_SEARCH, _ROUGH_SEARCH = 0.9, 0.7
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
    """Add copies of one camera, or of any of several. Raise SceneError if anything is not valid.

    Cameras in `like` that have the same `device` are the heads of one model.
    """
    # A subclass may carry more fields.
    fields = {name: getattr(options, name) for name in PlaceOptions.__struct_fields__}
    options = convert(to_plain_data(fields), PlaceOptions)
    clock, checked = Clock(options.time_limit, watch), _checked_scene(scene, time)
    offer = Offer(checked, [like] if isinstance(like, Camera) else like, options.by_price)
    limit = _limit_of(options, offer, checked)
    no_blocks = {area.id: np.zeros(Grid(area).whole.size, bool) for area in checked.areas}
    placed = PlaceResult(scene=scene, out_of_reach=no_blocks)
    try:
        start = evaluate_unchecked(checked, time=time, progress=clock.check)
        placing = _Placing(start, offer, options.spacing, limit, clock)
        first = placing.search(placing.for_the_night)
    except StoppedError:
        return dataclasses.replace(placed, words=STOPPED_TOO_SOON, stopped=True)
    with suppress(StoppedError):
        placing.add_what_was_missed(first)
    watch.progress(1.0)
    found, choice = review(placing.result), first.choice
    added = found.result.scene.cameras[len(checked.cameras) :]
    prices = [each[0].price or 0 for each in placing.devices]
    sees_enough = has_requirement(scene) or math.isclose(found.result.total.coverage or 0, 1)
    placed = dataclasses.replace(
        placed,
        scene=found.result.site.source if added else scene,
        added=tuple(camera.id for camera in added),
        met=sees_enough and found.result.available is not False,
        price=math.fsum(prices) if all(prices) else None,
        share=None if first.finder else 1.0,
        stopped=clock.stopped,
        problems=tuple(found.open_problems),
    )
    if first.finder:
        points = first.flat.points_back(np.array(list(first.finder.points), complex))
        placed = dataclasses.replace(placed, points=points, share=1.0 if placed.met else 0.0)
    if choice:
        # Refining can beat the best layout of the candidates, which is all that the bound covers.
        cost = sum(prices) / offer.costs.unit if options.by_price else len(placing.devices)
        bound = min(choice.bound, round(cost))
        placed = dataclasses.replace(
            placed,
            bound=bound if options.goal == "fewest" else 0,
            price_bound=bound * offer.costs.unit if options.goal == "cheapest" else None,
            greedy=choice.greedy,
            share=1.0 if placed.met else choice.share,
            share_bound=1.0 if placed.met else choice.share_bound,
            out_of_reach=no_blocks | first.demand.blocks(choice.unreachable),
        )
    allowed = {
        "count": f"of {options.count:,}",
        "budget": f"within {scene.units.money(options.budget)}",
    }
    most = options.count if options.goal == "count" else None
    words = summarise(placed, found, first, allowed.get(options.goal, ""), most)
    return dataclasses.replace(placed, words=words)


def _checked_scene(scene: Scene, time: float) -> Scene:
    checked = validated(scene)
    if not math.isfinite(time):
        raise SceneError(f"time: expected a number of seconds, got {time}")
    if not checked.monitored_areas and not (checked.targets and has_requirement(checked)):
        raise SceneError("areas: there is no floor to cover; draw an area first")
    return checked


def _limit_of(options: PlaceOptions, offer: Offer, scene: Scene) -> int | None:
    """The most that new cameras may cost, in the offer's units."""
    if options.goal != "budget":
        return options.count if options.goal == "count" else None
    costs, money = offer.costs, scene.units.money
    limit = min(options.budget / costs.unit + _BUDGET_TOLERANCE, MAX_CAMERAS * costs.by_model.max())
    if limit < costs.by_model.min():
        price = money(float(costs.by_model.min()) * costs.unit)
        raise SceneError(f"{money(options.budget)} buys no camera at {price} each", key="budget")
    return math.floor(limit)


class _Placing:
    """Runs searches, and keeps the `devices` that they add and the exact `result` with those."""

    def __init__(
        self, start: Result, offer: Offer, spacing: float | None, limit: int | None, clock: Clock
    ) -> None:
        self._scene, self._offer, self._spacing = start.site.source, offer, spacing
        self._limit, self._clock, self.result = limit, clock, start
        self.devices: list[list[Camera]] = []
        self._group = next(free_ids({item.group for item in self._scene.items.values()}, "Placed "))
        has_infrared = any(model.night_range is not None for model in offer.models)
        self.for_the_night = has_infrared and has_jobs(self._scene)

    def search(self, night: bool, by_walk: bool = False) -> Search:
        search = Search(self.result, self._offer, self._clock, night, by_walk)

        def scene_with(layout: Sequence[Candidate]) -> Scene:
            return self._scene_with([*self.devices, *search.cameras_of(layout)])

        def improved(layout: Sequence[Candidate], share: float) -> None:
            costs, watch = self._offer.costs, self._clock.watch
            cost = sum(costs.by_model[each.model] * each.devices for each in layout) * costs.unit
            if not self.devices:
                watch.improved(float(cost) if self._limit is None else share)
            watch.found(partial(scene_with, layout))

        def is_good(layout: Sequence[Candidate]) -> bool:
            return _is_clean(review(self._evaluated(scene_with(layout))))

        is_sure = search.demand.exact or search.fitter.on_site
        with self._clock.part(_SURE_SEARCH if is_sure else _ROUGH_SEARCH):
            search.run(self._spacing, self._limit, improved, is_good)
        if search.layout:
            self.devices += search.cameras_of(search.layout)
            self.result = self._evaluated(self._scene_with(self.devices))
        return search

    def add_what_was_missed(self, first: Search) -> None:
        is_rough = not first.demand.exact or self.for_the_night != self._scene.settings.night
        for number in range(_MORE_SEARCHES if is_rough and self._limit is None else 0):
            if self._clock.past(1) or self.result.available is not False:
                return
            # What the night puts out of reach may still be had by day.
            count = len(self.devices)
            self.search(self.for_the_night and number == 0, by_walk=True)
            if number and len(self.devices) == count:
                return

    def _evaluated(self, scene: Scene) -> Result:
        """A scene's result, with the masks that its new cameras need."""
        result = evaluate_unchecked(scene, self.result, self.result.site.time)
        masked = []
        for area in scene.private_areas:
            if (exposure := result.exposure(area)).share_unseen < (area.require or Require()).share:
                new = (
                    each.camera for each in exposure.intrusions if each.camera.group == self._group
                )
                masked.append(replace(area, masked=(*area.masked, *(camera.id for camera in new))))
        return (
            evaluate_unchecked(with_items(scene, masked), result, result.site.time)
            if masked
            else result
        )

    def _scene_with(self, devices: list[list[Camera]]) -> Scene:
        """The scene with new devices, which get ids and names of their own, in a new group."""
        scene, cameras = self._scene, list[Camera]()
        ids, names = free_ids(reserved_ids(scene), "c"), free_names(scene, "Camera")
        for heads in devices:
            name = next(names)
            for number, head in enumerate(heads, 1):
                label, device = (f"{name}, head {number}", name) if len(heads) > 1 else (name, "")
                cameras.append(
                    replace(head, id=next(ids), name=label, device=device, group=self._group)
                )
        return replace(scene, cameras=(*scene.cameras, *cameras))


def _is_clean(found: Review) -> bool:
    return found.result.available is not False and not (found.night_failures or found.open_problems)
