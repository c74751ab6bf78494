"""One search for cameras to add: find candidates, choose among them, and refine the choice."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import chain

import numpy as np
from msgspec.structs import replace

from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.evaluation.night import with_night
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import as_pair
from viewfield.model.on_site.exposure import farthest_sight
from viewfield.model.planning.place.candidates import SAME_BRACKET, Candidate, Finder
from viewfield.model.planning.place.choice import Choice, Chooser
from viewfield.model.planning.place.clock import Clock
from viewfield.model.planning.place.demand import Demand, goals_to_see, has_requirement
from viewfield.model.planning.place.fitting import Fitter
from viewfield.model.planning.place.layout import Layout
from viewfield.model.planning.place.models import Offer
from viewfield.model.planning.place.outlines import Outlines
from viewfield.model.planning.place.outlook import Wanted
from viewfield.model.planning.watch import StoppedError
from viewfield.model.scene import Area, Camera
from viewfield.model.scene.storeys import flatten_storeys

# Shares of the time: for trying points, for one quick choice, and for the last choice.
_FINDING, _QUICK_CHOICE, _LAST_CHOICE = 0.45, 0.12, 0.25
# With this share of the time left after the last choice, more points are tried.
_SPARE_TIME = 0.3
# No more points are tried after so many rounds in a row that gain nothing, if a few cameras do.
_IDLE_ROUNDS, _FEW_CAMERAS = 2, 12
# With more parts than this, those that one camera serves get no more points.
_MANY_PARTS = 20
# In metres: the step between the points of a walk, and how much more of it is watched than must be.
_STRIDE, _SPARE_WALK = 0.25, 0.5


class Search:
    """`result` is that of a valid scene. With `night`, cameras are chosen to work in the dark too.

    A guarded area first asks that the last stretch of every way to it be seen. With `by_walk`, it
    asks only for more of the walk that is now least watched.
    """

    def __init__(
        self, result: Result, offer: Offer, clock: Clock, night: bool, by_walk: bool = False
    ) -> None:
        scene, self._clock, self.offer = result.site.source, clock, offer
        reach = max(map(farthest_sight, offer.models)) if scene.private_areas else 0.0
        self.flat = flatten_storeys(scene, max(reach, *(model.fov.range for model in offer.models)))
        flat = with_night(self.flat.scene, True) if night else self.flat.scene
        if flat.guarded_areas:
            flat = replace(flat, areas=tuple(replace(area, guarded=None) for area in flat.areas))
        start = evaluate_unchecked(flat, result, result.site.time, clock.check)
        goals = goals_to_see(start, by_default=not has_requirement(scene))
        # With no infrared on offer, the best that can be done is to take the place as lit.
        lit = not flat.settings.night or all(model.night_range is None for model in offer.models)
        self.demand = Demand(start, goals, lit, clock.check)
        self._add_ways(result, by_walk)
        self.wanted = Wanted(start.site, self.demand, Outlines(start, goals), offer.models)
        self.fitter = Fitter(scene, self.flat)
        self.finder: Finder | None = None
        self.choice: Choice | None = None
        self.layout: list[Candidate] = []

    def _add_ways(self, result: Result, by_walk: bool) -> None:
        for area in result.scene.guarded_areas:
            walk, metres = result.walk_to(area, self._clock.check), area.guarded or 0
            if not walk or walk.watched >= metres:
                continue
            if by_walk:
                points = np.array([walk.at(d)[0] for d in np.arange(0, walk.length, _STRIDE)])
            else:
                points = result.approaches(area).last_stretch(area, metres)
            if len(points):
                wanted = round((metres + _SPARE_WALK) / _STRIDE) if by_walk else None
                points = points + self.flat.offset_of(result.scene.storey_of(area))
                own = self.flat.scene.items[area.id]
                assert isinstance(own, Area)
                self.demand.add_way(own, points, _STRIDE**2, wanted)

    def run(
        self,
        spacing: float | None,
        limit: int | None,
        improved: Callable[[Sequence[Candidate], float], None],
        is_good: Callable[[Sequence[Candidate]], bool],
    ) -> None:
        """Leave the best in `layout`. `improved` hears of each better one, and of its share.

        `limit` is the most that it may cost. `is_good` judges a layout exactly.
        """
        if not (self.demand.parts or self.wanted.outlines.targets):
            return
        clock = self._clock
        self.finder = finder = Finder(self.wanted, self.offer, self.fitter, clock)

        def keep(indices: list[int], share: float) -> None:
            self.layout = [finder.candidates[index] for index in indices]
            improved(self.layout, share)

        chooser = Chooser(finder, limit, clock, keep)
        if limit is None and not chooser.cover.target.any() and not self._has_patches(chooser):
            return
        with suppress(StoppedError):
            while not clock.stopped:
                began, finder.untried = clock.left, 0
                self._find(finder, chooser, spacing)
                if not clock.stopped:
                    with clock.part(_LAST_CHOICE if self.fitter.on_site else 1):
                        self.choice = chooser.choose(
                            self.choice.layout if self.choice else [], True
                        )
                # A choice that was quickly proved best leaves time for the points that did not fit.
                has_time = clock.left > max(_SPARE_TIME * began, 1)
                if self.fitter.on_site or finder.is_full or not (finder.untried and has_time):
                    break
            if self.choice and self.fitter.on_site and not clock.stopped:
                self._refine(chooser, self.choice, limit, improved, is_good)
        if self.fitter.on_site:
            self.layout = list(_set_apart(self.layout, finder))

    def _has_patches(self, chooser: Chooser) -> bool:
        assert self.finder
        layout = Layout(self.finder, chooser)
        return bool(layout.patches(range(len(chooser.required))))

    def _find(self, finder: Finder, chooser: Chooser, spacing: float | None) -> None:
        clock, idle, settled = self._clock, 0, set[int]()
        until = clock.after(_FINDING)
        for points in finder.rounds(spacing):
            before, count = self.choice, len(finder.candidates)
            finder.try_points(points, settled, until)
            if len(finder.candidates) > count and not spacing:
                with clock.part(_QUICK_CHOICE):
                    self.choice = now = chooser.choose(
                        before.layout if before else [], chooser.exact
                    )
                is_better = not before or (-now.share, now.rank) < (-before.share, before.rank)
                may_gain = now.impossible.any() or len(now.layout) > _FEW_CAMERAS * len(now.parts)
                idle = 0 if is_better or may_gain else idle + 1
                settled = now.settled if len(now.parts) > _MANY_PARTS else settled
            all_settled = len(settled) == len(chooser.required) > 0
            if idle >= _IDLE_ROUNDS or all_settled or finder.untried:
                return

    def _refine(
        self,
        chooser: Chooser,
        choice: Choice,
        limit: int | None,
        improved: Callable[[Sequence[Candidate], float], None],
        is_good: Callable[[Sequence[Candidate]], bool],
    ) -> None:
        # SciPy is slow to import, and only real sites need it.
        from viewfield.model.planning.place.refining import Refiner

        assert self.finder
        clock, chosen, refiners = self._clock, set(choice.layout), []
        layout = Layout(self.finder, chooser)
        for part in choice.parts:
            refiners.append(refiner := Refiner(layout, part, clock))
            for index in chosen.intersection(part.columns.tolist()):
                refiner.add(self.finder.candidates[index]._replace(rows=chooser.cover.seen[index]))

        def candidates() -> list[Candidate]:
            return [unit.candidate for unit in layout.units.values()]

        def keep() -> None:
            self.layout = candidates()
            share = chooser.share_with(float(chooser.cover.lacking(layout.seen.has).sum()))
            self.choice = choice._replace(share=share, share_bound=max(share, choice.share_bound))
            improved(self.layout, share)

        def passes() -> bool:
            return any(part.blocks is None for part in self.demand.parts) and is_good(candidates())

        steps: list[tuple[float, Callable[[Refiner], object]]] = [(0.5, Refiner.repair)]
        if limit is None:
            steps = [
                (0.5, lambda each: each.grow(passes)),
                (0.75, lambda each: each.shrink(passes, keep)),
            ]
        for share, step in (*steps, (0.9, Refiner.polish)):
            with clock.part(share):
                for number, refiner in enumerate(refiners):
                    with clock.part(min(2 / (len(refiners) - number), 1)):
                        step(refiner)
            keep()

    def cameras_of(self, layout: Sequence[Candidate]) -> list[list[Camera]]:
        """The devices of a layout, each as its heads, in the building's own coordinates."""
        devices = []
        for candidate in sorted(
            layout, key=lambda c: (c.cameras[0].position, c.cameras[0].heading)
        ):
            # One that was lowered for an angle limit keeps its aim, like one mounted for a door.
            is_lowered = candidate.fitting.height < self.offer.models[candidate.model].height
            keeps = is_lowered and any(
                part.limits.apply and np.isin(part.rows, candidate.rows).any()
                for part in self.demand.parts
            )
            heads = [replace(self.flat.put_back(c), keep_aim=keeps) for c in candidate.cameras]
            devices += [[camera] for camera in heads] if candidate.devices > 1 else [heads]
        return devices


def _set_apart(layout: Sequence[Candidate], finder: Finder) -> Iterator[Candidate]:
    """Each device on a bracket of its own, even where there was no time to refine the layout."""
    taken: list[Candidate] = []
    steps = [size * 1j**turn for size in (0.25, 0.5, 0.75) for turn in range(4)]
    for whole in layout:
        for heads in [(c,) for c in whole.cameras] if whole.devices > 1 else [whole.cameras]:
            home = heads[0].point
            # Cameras that see nothing in common are on the two faces of a wall.
            near = (other for other in taken if abs(other.cameras[0].point - home) < 2)
            others = [
                other.cameras[0].point
                for other in near
                if other.cameras[0].point == home or np.isin(whole.rows, other.rows).any()
            ]
            tried = (finder.places.nearest(home + step, not whole.in_the_open) for step in steps)
            points = chain([home], (point for point in tried if point is not None))
            free = (p for p in points if all(abs(p - other) >= SAME_BRACKET for other in others))
            position = as_pair(next(free, home))
            cameras = tuple(replace(head, position=position) for head in heads)
            taken.append(whole._replace(cameras=cameras, devices=1))
            yield taken[-1]
