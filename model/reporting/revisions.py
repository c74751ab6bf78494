"""The one page that tells a client what has changed since an earlier design."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from msgspec.structs import replace

from viewfield.model.coverage.grid import OWN
from viewfield.model.evaluation.difference import BETTER, GAINED, LOST, NEVER, WORSE, block_changes
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.evaluation.extent import extent_of
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import Box, Floats
from viewfield.model.installation.cost import cost_change, scene_cost
from viewfield.model.progress import Progress, no_progress, part_of
from viewfield.model.reporting.parts import Fact, Facts, Part, Plan, Report, Text, TextTable
from viewfield.model.scene import Camera, Scene
from viewfield.model.scene.devices import group_by_device
from viewfield.model.wording import NOTHING, counted, percent, verdict_words

# In metres.
_SAME_PLACE = 0.05
# One for each row that fits on the page. A number would be taken for a camera's own.
_MARKS = "ABCDEFGHJKLM"
_VERBS = ("Added", "Removed", "Moved", "Changed")


class CameraChange(NamedTuple):
    """`camera` is the device's first head as it is now or, if it was removed, as it was."""

    verb: str
    camera: Camera
    storey: str
    detail: str


def camera_changes(before: Scene, after: Scene) -> list[CameraChange]:
    """The devices that differ. Each is known by its id or, if that has changed, by its place."""
    old, new = (group_by_device(c for c in s.cameras if c.enabled) for s in (before, after))

    def storey_of(camera: Camera) -> str:
        return before.storey_of(camera) or after.first_storey

    def stays(was: Camera, now: Camera) -> bool:
        same_storey = not after.storeys or storey_of(was) == after.storey_of(now)
        return same_storey and abs(was.point - now.point) <= _SAME_PLACE

    def is_same(was: Camera, now: Camera) -> bool:
        # A deleted camera's id is given out again, perhaps on another storey.
        is_level = not after.storeys or storey_of(was) == after.storey_of(now)
        return was.id == now.id and (is_level or was.name == now.name)

    changes = []
    for rules in ((stays, is_same), (stays,), (is_same,)):
        for heads in list(new):
            now = heads[0]
            if found := next((o for o in old if all(rule(o[0], now) for rule in rules)), None):
                old.remove(found)
                new.remove(heads)
                details = list(_alterations(found, heads, after))
                if moved := not stays(found[0], now):
                    far = after.units.length(abs(now.point - found[0].point), 1)
                    level = not after.storeys or storey_of(found[0]) == after.storey_of(now)
                    details.insert(0, f"by {far}" if level else "from another storey")
                if details:
                    verb = "Moved" if moved else "Changed"
                    changes.append(
                        CameraChange(verb, now, after.storey_of(now), ", ".join(details))
                    )
    changes += [CameraChange("Added", c, after.storey_of(c), c.model) for c, *_ in new]
    changes += [CameraChange("Removed", c, storey_of(c), c.model) for c, *_ in old]
    return sorted(changes, key=lambda change: _VERBS.index(change.verb))


def _alterations(old: list[Camera], new: list[Camera], scene: Scene) -> Iterator[str]:
    def differ(*keys: str) -> bool:
        was, now = ([getattr(c, key) for c in heads for key in keys] for heads in (old, new))
        return was != now

    if differ("model", "resolution"):
        yield f"now {new[0].model}" if new[0].model else "another model"
    elif differ("heading", "fov"):
        yield "aimed anew"
    if old[0].height != new[0].height:
        yield f"now {scene.units.length(new[0].height, 1)} high"


def _on_todays_floor(before: Scene, after: Scene) -> Scene:
    """The earlier cameras and walls with today's areas, so that both are judged block for block."""
    storeys = {"", *(storey.id for storey in after.storeys)}
    lists: dict[str, Any] = {}
    for name in ("cameras", "obstacles", "openings"):
        items = [replace(item, storey=before.storey_of(item)) for item in getattr(before, name)]
        if not after.storeys:
            items = [replace(i, storey="") for i in items if i.storey == before.first_storey]
        lists[name] = tuple(item for item in items if item.storey in storeys)
    return replace(after, alternatives=(), **lists)


def floor_changes(before: Result, after: Result) -> Floats:
    """Square metres of floor by the kinds of `block_changes`. Both have the same areas."""
    total = np.zeros(NEVER + 1)
    for graded in after.graded_areas.values():
        for window in graded.grid.whole.strips():
            kinds = block_changes(before, graded, window)[graded.roles[window.slices] == OWN]
            total += np.bincount(kinds, minlength=len(total)) * graded.grid.block_area
    return total


def _price(before: Scene, after: Scene) -> Fact:
    costs = scene_cost(before), scene_cost(after)
    change, title = cost_change(*costs), "Change in price"
    if all(cost.total is None for cost in costs):
        return Fact(title, NOTHING, "nothing is priced")
    cents = not costs[1].cameras_only
    was, now = (
        NOTHING if cost.total is None else scene.units.money(cost.total, cents)
        for cost, scene in zip(costs, (before, after), strict=True)
    )
    if change is None or before.units.currency != after.units.currency:
        return Fact(title, "Not known", f"priced so far: {was}, now {now}")
    words = "+" * (change > 0) + after.units.money(change, cents) if change else "None"
    return Fact(title, words, f"from {was} to {now}")


def build_comparison(
    before: Scene, after: Scene, earlier: str, progress: Progress = no_progress
) -> Report:
    """A report of one page. `earlier` is what to call `before` if it has no revision of its own."""
    was, now, baseline = (
        evaluate_unchecked(scene, None, 0, part_of(progress, number, 3))
        for number, scene in enumerate((before, after, _on_todays_floor(before, after)))
    )
    changes, floor, area = (
        camera_changes(before, after),
        floor_changes(baseline, now),
        after.units.area,
    )
    facts = [
        Fact(f"Cameras {verb.lower()}", f"{sum(change.verb == verb for change in changes):,}")
        for verb in ("Added", "Moved", "Removed")
    ]
    facts += [
        Fact("Coverage gained", area(floor[GAINED]), f"and {area(floor[BETTER])} seen better"),
        Fact("Coverage lost", area(floor[LOST]), f"and {area(floor[WORSE])} seen less well"),
        _price(before, after),
    ]
    states = (
        f"{when}: {counted(len(group_by_device(c for c in r.scene.cameras if c.enabled)), 'camera')}"
        + (f", {percent(r.total.coverage)} of the floor covered" if r.scene.monitored_areas else "")
        + f". {verdict_words(r.available, len(r.problems))}."
        for when, r in (("Before", was), ("Now", now))
    )
    parts: list[Part] = [Facts(facts, 3, large=True), *map(Text, states)]
    parts += _map_and_list(baseline, now, changes)
    revision = before.project.revision
    if revision and revision != after.project.revision:
        earlier = f"revision {revision}"
    title, heading = after.name or "Camera system", f"What has changed since {earlier}"
    return Report(title, heading, parts, [], f"{title} · {after.project.printed_date}")


def _map_and_list(before: Result, after: Result, changes: list[CameraChange]) -> list[Part]:
    scene = after.scene

    def amount(storey: str) -> tuple[int, float]:
        floor = floor_changes(before, after.on(storey))[[LOST, WORSE, BETTER, GAINED]].sum()
        return sum(change.storey == storey for change in changes), floor

    storey = max(after.storeys, key=amount)
    changes = sorted(changes, key=lambda change: scene.has_storeys and change.storey != storey)
    listed, labels = changes[: len(_MARKS)], {each.id: each.label for each in scene.storeys}
    pins = [c.camera.point for c in listed if c.storey == storey or not scene.has_storeys]
    box = Box.union([extent_of(after.on(storey)), *(Box.about(pin, 0) for pin in pins)])
    parts: list[Part] = []
    if scene.has_storeys:
        parts.append(Text(f"The map shows {labels[storey]}, where most has changed.", quiet=True))
    parts.append(
        Plan(
            "What is gained and lost",
            after.on(storey),
            box,
            against=before,
            pins=pins,
            letters=_MARKS,
        )
    )
    rows = [
        (
            _MARKS[number - 1] if number <= len(pins) else labels.get(change.storey, NOTHING),
            change.camera.label,
            f"{change.verb} {change.detail}"
            if change.verb == "Moved"
            else ": ".join(filter(None, (change.verb, change.detail))),
        )
        for number, change in enumerate(listed, 1)
    ]
    if not rows:
        return [*parts, Text("No camera has changed.")]
    parts.append(TextTable(("On the map", "Camera", "Change"), (False,) * 3, rows))
    if rest := len(changes) - len(listed):
        parts.append(Text(f"And {counted(rest, 'more camera')}.", quiet=True))
    return parts
