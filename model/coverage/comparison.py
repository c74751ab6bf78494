"""Two or more results side by side."""

from collections.abc import Iterable, Mapping
from typing import Any

from viewfield.model.coverage.headlines import headlines_for
from viewfield.model.coverage.result import Result
from viewfield.model.coverage.tables import Column, Table
from viewfield.model.scene.values import Camera
from viewfield.model.wording import NOTHING, percent, points_change


def cost_of(cameras: Iterable[Camera]) -> float | None:
    """Of the cameras that are switched on; None if none of them has a price."""
    prices = [camera.price for camera in cameras if camera.enabled and camera.price is not None]
    return sum(prices) if prices else None


def cost_words(cameras: Iterable[Camera]) -> str:
    cameras = list(cameras)
    cost = cost_of(cameras)
    unpriced = sum(camera.enabled and camera.price is None for camera in cameras)
    if cost is None:
        return NOTHING
    return f"{cost:,.2f}".removesuffix(".00") + (f" + {unpriced} unpriced" if unpriced else "")


def _signed(change: float) -> str:
    return f"{change:+,.2f}".removesuffix(".00").replace("-", "−") if change else ""


def side_by_side(results: Mapping[str, Result]) -> Table:
    """A column for each result, by its title, and the change from the first to the last."""
    every = list(results.values())
    first, last = every[0], every[-1]
    verdicts = [{True: "met", False: "not met", None: "none"}[r.available] for r in every]
    added = len(last.sightings) - len(first.sightings)
    rows: list[tuple[Any, ...]] = [
        ("Requirements", *verdicts, ""),
        ("Cameras", *(f"{len(r.sightings):,}" for r in every), _signed(added)),
    ]
    costs = [cost_of(result.scene.cameras) for result in every]
    if any(cost is not None for cost in costs):
        dearer = (costs[-1] or 0) - (costs[0] or 0)
        words = (cost_words(result.scene.cameras) for result in every)
        rows.append(("Cost", *words, _signed(dearer)))
    shares = [(h.title, list(map(h.read, every))) for h in headlines_for(first.scene)]
    shares += [
        (check.label, [result.checks[number].actual for result in every])
        for number, check in enumerate(first.checks)
        if check.subject
    ]
    rows += [(name, *map(percent, own), points_change(own[0], own[-1])) for name, own in shares]
    columns = (Column("Figure"), *(Column(title, str) for title in (*results, "Change")))
    return Table("Comparison", columns, [("", row) for row in rows])
