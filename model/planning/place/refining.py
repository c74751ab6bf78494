"""Improves a chosen layout by moving, raising, turning, tilting and zooming its cameras freely."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import count

import numpy as np
from msgspec.structs import replace
from scipy.sparse import csr_array

from viewfield.model.equipment.aim_limits import tilt_span, within_pan_limits
from viewfield.model.equipment.optics import with_view_angle
from viewfield.model.geometry import Floats, as_pair, wrap_degrees
from viewfield.model.planning.place.candidates import Candidate
from viewfield.model.planning.place.choice import Part, rank_of
from viewfield.model.planning.place.clock import Clock
from viewfield.model.planning.place.fitting import OUT_OF_REACH
from viewfield.model.planning.place.layout import Key, Layout, Unit, unit_of
from viewfield.model.planning.place.outlook import Outlook
from viewfield.model.scene import Camera

# For each camera: how many changes are tried in a pass, and after how many passes with no gain a
# repair is given up.
_TRIES, _PATIENCE = 24, 4
# So many passes choose among layouts that are equally good.
_POLISHES = 5
# So many other candidates are tried in a camera's place, and so many cameras are tried for removal.
_SWAPS, _REMOVALS = 4, 8
# A camera is worth adding to a job that stays unmet if it takes this much off the fault.
_WORTH_A_CAMERA = 0.05
# A camera is not exchanged for others that rank lower by less than this.
_WORTH_A_CHANGE = 10


class Refiner:
    """Works on the units of a `layout` that serve one part of the site. It draws from a fixed seed."""

    def __init__(self, layout: Layout, part: Part, clock: Clock) -> None:
        self._layout, self._clock, self._finder = layout, clock, layout.finder
        self._goals, self._columns = part.goals.tolist(), part.columns
        self._dice = np.random.default_rng(0)
        self._keys = ((self._goals[0], number) for number in count())
        self.own: list[Key] = []

    def add(self, candidate: Candidate) -> None:
        """Add a candidate's devices to the layout."""
        outlook = self._outlook(candidate.cameras[0])
        alone = (
            [(camera,) for camera in candidate.cameras]
            if candidate.devices > 1
            else [candidate.cameras]
        )
        for cameras in alone:
            self.own.append(key := next(self._keys))
            one = candidate._replace(cameras=cameras, devices=1)
            unit = unit_of(one, outlook)
            if candidate.spans:
                # What a camera sees of targets is not followed, so one that sees any stays put.
                rows = np.union1d(unit.candidate.rows, candidate.rows)
                unit = unit._replace(candidate=one._replace(rows=rows))
            self._layout.put(key, unit)

    def _outlook(self, camera: Camera) -> Outlook:
        return Outlook(self._finder.wanted, camera.point, camera.height)

    def move_to(self, key: Key, cameras: tuple[Camera, ...]) -> bool:
        """Give a unit other cameras, if they can be fitted, and that adds no fault and no mask."""
        candidate, fault, rank = self._layout.units[key].candidate, self.fault, self._layout.rank
        if not (fitting := self._finder.fitter.fitting(cameras[0], candidate.in_the_open)):
            return False
        changed = candidate._replace(cameras=cameras, fitting=fitting)
        old = self._layout.put(key, unit_of(changed, self._outlook(cameras[0])))
        if self.fault <= fault and self._layout.rank <= rank + _WORTH_A_CHANGE:
            return True
        self._layout.put(key, old)
        return False

    @property
    def fault(self) -> float:
        return self._layout.fault(self._goals)

    @property
    def _free(self) -> list[Key]:
        return [key for key in self.own if not self._layout.units[key].candidate.spans]

    def _save(self) -> dict[Key, Unit]:
        return {key: self._layout.units[key] for key in self.own}

    def _restore(self, units: dict[Key, Unit]) -> None:
        for key in {*self.own, *units}:
            self._layout.put(key, units.get(key))
        self.own = list(units)

    def repair(self, enough: float = 0, swap: bool = True) -> bool:
        """Change the cameras until the fault is small enough, and say whether it is."""
        idle = 0
        while (before := self.fault) > enough and idle < _PATIENCE and not self._clock.past(1):
            for key in sorted(self._free, key=lambda _: self._dice.random()):
                if swap and self.fault > enough and not self._clock.past(1):
                    self._swap(key)
                self._vary(key, self._standing, lambda: self.fault <= enough)
            idle = idle + 1 if self.fault > 0.97 * before else 0
        return self.fault <= enough

    def grow(self, is_good: Callable[[], bool]) -> None:
        """Add cameras while that meets more, or takes much off the fault.

        `is_good` may pass a layout that has a fault, where the rows only approximate the demand.
        """
        while self.fault and not (is_good() or self.repair() or is_good() or self._clock.past(1)):
            before, blind, units = self.fault, self._blind_floor, self._save()
            if not self._add_best():
                return
            self.repair()
            is_worth_it = self.fault <= max(before - _WORTH_A_CAMERA, before / 2)
            if not (is_worth_it or self._blind_floor < blind - 1):
                self._restore(units)
                return

    @property
    def _blind_floor(self) -> float:
        return sum(size for _, size in self._layout.patches(self._goals))

    def _add_best(self, most: float = math.inf) -> bool:
        """Add the candidate that helps most, of no more than some rank, if there is one."""
        if best := self._best_additions(most):
            self.add(min(best, key=self._standing_with))
        return bool(best)

    def shrink(self, is_good: Callable[[], bool], improved: Callable[[], None]) -> None:
        """Remove each camera that the others can be changed to do without.

        One with a pole or a mask may also give way to others that rank lower together.
        """
        layout = self._layout
        while True:
            enough, units, rank = self.fault, self._save(), layout.rank
            for key in sorted(self._free, key=self._fault_without)[:_REMOVALS]:
                if self._clock.past(1):
                    return
                self.own.remove(key)
                layout.put(key, None)
                while not (is_done := is_good() or self.repair(enough) or is_good()):
                    if self._clock.past(1) or not self._add_best(
                        rank - layout.rank - _WORTH_A_CHANGE
                    ):
                        break
                if is_done and layout.rank < rank:
                    improved()
                    break
                self._restore(units)
            else:
                return

    def polish(self) -> None:
        """Seek more margin, at no greater fault or rank."""
        layout = self._layout

        def standing() -> tuple[float, ...]:
            return self.fault, layout.rank, -layout.merit

        for key in self._free:
            layout.put(key, unit_of(*layout.units[key][:2], in_full=True))
        for number in range(_POLISHES):
            for key in self._free:
                self._vary(key, standing, lambda: False, 0.7**number, in_full=True)

    def _standing(self) -> tuple[float, ...]:
        """Lower is better. A new pole weighs as much as 2% of a goal."""
        return (self.fault + self._layout.rank / self._finder.offer.costs.by_model.min() * 1e-3,)

    def _fault_without(self, key: Key) -> float:
        unit = self._layout.put(key, None)
        standing = self._standing()[0]
        self._layout.put(key, unit)
        return standing

    def _standing_with(self, candidate: Candidate) -> tuple[float, ...]:
        units = self._save()
        self.add(candidate)
        standing = self._standing()
        self._restore(units)
        return standing

    @cached_property
    def _matrix(self) -> csr_array:
        """Candidates × rows."""
        seen = [self._finder.candidates[index].rows for index in self._columns.tolist()]
        firsts = np.cumsum([0, *map(len, seen)], dtype=np.int32)
        cells = (
            np.ones(firsts[-1], np.float32),
            np.concatenate([np.zeros(0, np.int32), *seen]),
            firsts,
        )
        return csr_array(cells, (len(seen), len(self._layout.cover.need)))

    @cached_property
    def _ranks(self) -> Floats:
        own = (self._finder.candidates[index] for index in self._columns.tolist())
        return np.array(
            [math.inf if c.devices > 1 or c.spans else rank_of(c, self._finder.offer) for c in own]
        )

    def _best_additions(self, most: float = math.inf) -> list[Candidate]:
        """A few candidates, of no more than some rank, that see much of what is missing."""
        if not len(self._ranks) or most < self._ranks.min():
            return []
        gains = self._matrix @ self._layout.urgency(self._goals).astype(np.float32)
        gains *= (self._ranks <= most) / self._ranks ** (0.25 if most == math.inf else 0.05)
        # A little chance keeps a search from trying the same few again.
        gains *= 1 + 0.15 * self._dice.random(len(gains))
        best = (-gains).argsort()[:_SWAPS]
        return [
            self._finder.candidates[index]
            for index in self._columns[best[gains[best] > 0]].tolist()
        ]

    def _swap(self, key: Key) -> None:
        """Put another candidate in a unit's place, if that is no worse."""
        layout, standing = self._layout, self._standing()
        best = layout.put(key, None)
        assert best
        costs = self._finder.offer.costs.by_model
        most = costs[best.candidate.model]
        for candidate in self._best_additions(1.3 * rank_of(best.candidate, self._finder.offer)):
            # A dearer model could pass a budget.
            if costs[candidate.model] > most:
                continue
            unit = unit_of(candidate, self._outlook(candidate.cameras[0]))
            layout.put(key, unit)
            if (own := self._standing()) <= standing:
                best, standing = unit, own
        layout.put(key, best)

    def _vary(
        self,
        key: Key,
        standing: Callable[[], tuple[float, ...]],
        is_done: Callable[[], bool],
        scale: float = 1.0,
        in_full: bool = False,
    ) -> None:
        """Try small changes to one unit, and keep each that leaves the layout no worse."""
        best = standing()
        for _ in range(_TRIES):
            if is_done() or self._clock.past(1):
                return
            if changed := self._changed(self._layout.units[key], scale * 4 ** -self._dice.random()):
                old = self._layout.put(key, unit_of(*changed, in_full))
                if (now := standing()) <= best:
                    best = now
                else:
                    self._layout.put(key, old)

    def _changed(self, unit: Unit, scale: float) -> tuple[Candidate, Outlook] | None:
        candidate, dice, finder = unit.candidate, self._dice, self._finder
        cameras, (x, y, z, way) = list(candidate.cameras), dice.normal(0, scale, 4).tolist()
        head = int(dice.integers(len(cameras)))
        if dice.random() < 0.75:
            cameras[head] = _reaimed(cameras[head], x, y, z, (dice.random(3) < 0.6).tolist())
            return candidate._replace(cameras=tuple(cameras)), unit.outlook
        point: complex | None = unit.point
        height, usual = cameras[0].height, finder.offer.models[candidate.model].height
        if dice.random() < 0.75:
            point = finder.places.nearest(
                unit.point + 1.5 * complex(x, y), not candidate.in_the_open
            )
            cameras[head] = _reaimed(cameras[head], way / 2, 0, 0, [True, False, False])
        else:
            height = min(max(round((height + 0.5 * z) * 20) / 20, min(height, OUT_OF_REACH)), usual)
        if point is None or (point, height) == (unit.point, cameras[0].height):
            return None
        moved = tuple(replace(camera, position=as_pair(point), height=height) for camera in cameras)
        fitting = finder.fitter.fitting(moved[0], candidate.in_the_open, usual)
        if not fitting or not finder.may_stand(outlook := self._outlook(moved[0])):
            return None
        in_a_corner = candidate.in_a_corner and point == unit.point
        return candidate._replace(cameras=moved, fitting=fitting, in_a_corner=in_a_corner), outlook


def _reaimed(
    camera: Camera, turn: float, tilt: float, zoom: float, which: Sequence[bool]
) -> Camera:
    """A camera with some of three changes, each given in steps that suit its lens."""
    fov, heading = camera.fov, round(wrap_degrees(camera.heading + turn * camera.fov.angle / 6))
    if which[0] and fov.plan_angle < 360 and within_pan_limits(camera, heading):
        camera = replace(camera, heading=float(heading))
    if which[1] and fov.can_tilt:
        new = round(2 * (fov.tilt + tilt * fov.vertical_angle / 8)) / 2
        camera = replace(camera, fov=fov.aimed(float(np.clip(new, *tilt_span(camera)))))
    if which[2] and camera.zoom_limits:
        camera = with_view_angle(camera, float(round(fov.angle * math.exp(zoom / 5))))
    return camera
