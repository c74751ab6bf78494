"""Two or more results side by side."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

from viewfield.model.evaluation.result import Result
from viewfield.model.installation.cost import cost_change, scene_cost
from viewfield.model.scene import Camera, Scene
from viewfield.model.scene.devices import devices_in_use
from viewfield.model.summaries.headlines import headlines_for
from viewfield.model.tables import Column, Table
from viewfield.model.units import METRIC, Units
from viewfield.model.wording import NOTHING, percent, points_change


def cost_of(cameras: Iterable[Camera]) -> float | None:
    """The total price of the cameras that are switched on; None if none of them has a price."""
    prices = [camera.price for camera in devices_in_use(cameras) if camera.price is not None]
    return sum(prices) if prices else None


def cost_words(cameras: Iterable[Camera], units: Units = METRIC) -> str:
    """The cost of the cameras that are switched on, and how many of them have no price."""
    cameras = list(cameras)
    unpriced = sum(camera.price is None for camera in devices_in_use(cameras))
    return _total_words(cost_of(cameras), unpriced, units)


def _total_words(
    total: float | Decimal | None, unpriced: int, units: Units, cents: bool = False
) -> str:
    parts = [] if total is None else [units.money(total, cents)]
    if unpriced:
        parts.append(f"{unpriced:,} unpriced")
    return " + ".join(parts) or NOTHING


def _cost_rows(scenes: Sequence[Scene]) -> list[tuple[Any, ...]]:
    """Each scene's cost, if any has a price, and its cameras with no cable, if any has such."""
    costs, units = [scene_cost(scene) for scene in scenes], scenes[-1].units
    if all(cost.total is None for cost in costs):
        return []
    cents = not costs[-1].cameras_only
    change = cost_change(costs[0], costs[-1])
    if change is None:
        change_words = "unknown"
    else:
        change_words = "+" * (change > 0) + units.money(change, cents) if change else ""
    words = (_total_words(cost.total, cost.unpriced, units, cents) for cost in costs)
    rows: list[tuple[Any, ...]] = [("Cost", *words, change_words)]
    if any(uncabled := [cost.uncabled for cost in costs]):
        counts = (f"{count:,}" for count in uncabled)
        rows.append(("Cameras with no cable", *counts, _signed(uncabled[-1] - uncabled[0])))
    return rows


def _signed(change: int) -> str:
    return f"{change:+,}".replace("-", "−") if change else ""


def side_by_side(results: Mapping[str, Result]) -> Table:
    """A column for each result, by its title, and the change from the first to the last."""
    every = list(results.values())
    first = every[0]
    verdicts = [{True: "met", False: "not met", None: "none"}[r.available] for r in every]
    counts = [len(devices_in_use(result.scene.cameras)) for result in every]
    rows: list[tuple[Any, ...]] = [
        ("Requirements", *verdicts, ""),
        ("Cameras", *(f"{count:,}" for count in counts), _signed(counts[-1] - counts[0])),
    ]
    if any(problems := [len(result.problems) for result in every]):
        rows.insert(1, ("Problems", *map(str, problems), _signed(problems[-1] - problems[0])))
    rows += _cost_rows([result.scene for result in every])
    shares = [(h.title, list(map(h.read, every))) for h in headlines_for(first.scene)]
    rows += [(name, *map(percent, own), points_change(own[0], own[-1])) for name, own in shares]
    for number, check in enumerate(first.checks):
        own = [result.checks[number].actual for result in every]
        is_share = not isinstance(check.cells[0], str)
        if check.subject:
            change = points_change(own[0], own[-1]) if is_share else ""
            rows.append((check.label, *map(check.written, own), change))
    columns = (Column("Figure"), *(Column(title, str) for title in (*results, "Change")))
    return Table("Comparison", columns, [("", row) for row in rows])
