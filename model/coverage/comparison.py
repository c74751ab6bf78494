"""Two or more results side by side."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from viewfield.model.coverage.headlines import headlines_for
from viewfield.model.coverage.result import Result
from viewfield.model.scene import Camera
from viewfield.model.scene.devices import devices_in_use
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
    cost, unpriced = cost_of(cameras), _unpriced(cameras).total()
    parts = [] if cost is None else [units.money(cost)]
    if unpriced:
        parts.append(f"{unpriced:,} unpriced")
    return " + ".join(parts) or NOTHING


def _cost_change(before: Sequence[Camera], after: Sequence[Camera], units: Units) -> str:
    """The difference in cost. It is known only if both have the same unpriced cameras, or none."""
    if _unpriced(before) != _unpriced(after):
        return "unknown"
    change = round((cost_of(after) or 0) - (cost_of(before) or 0), 2)
    return "+" * (change > 0) + units.money(change) if change else ""


def _unpriced(cameras: Iterable[Camera]) -> Counter[object]:
    """The cameras in use that have no price, by what would tell one product from another."""
    return Counter(
        (camera.id, camera.model, camera.resolution, camera.fov.angle, camera.motorised)
        for camera in devices_in_use(cameras)
        if camera.price is None
    )


def _signed(change: int) -> str:
    return f"{change:+,}".replace("-", "−") if change else ""


def side_by_side(results: Mapping[str, Result]) -> Table:
    """A column for each result, by its title, and the change from the first to the last."""
    every = list(results.values())
    first, last = every[0], every[-1]
    verdicts = [{True: "met", False: "not met", None: "none"}[r.available] for r in every]
    counts = [len(devices_in_use(result.scene.cameras)) for result in every]
    rows: list[tuple[Any, ...]] = [
        ("Requirements", *verdicts, ""),
        ("Cameras", *(f"{count:,}" for count in counts), _signed(counts[-1] - counts[0])),
    ]
    if any(cost_of(result.scene.cameras) is not None for result in every):
        words = (cost_words(result.scene.cameras, result.scene.units) for result in every)
        rows.append(
            (
                "Cost",
                *words,
                _cost_change(first.scene.cameras, last.scene.cameras, last.scene.units),
            )
        )
    shares = [(h.title, list(map(h.read, every))) for h in headlines_for(first.scene)]
    shares += [
        (check.label, [result.checks[number].actual for result in every])
        for number, check in enumerate(first.checks)
        if check.subject
    ]
    rows += [(name, *map(percent, own), points_change(own[0], own[-1])) for name, own in shares]
    columns = (Column("Figure"), *(Column(title, str) for title in (*results, "Change")))
    return Table("Comparison", columns, [("", row) for row in rows])
