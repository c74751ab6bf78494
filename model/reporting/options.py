"""The page on which a client chooses between layouts: what each costs, does and shows."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from viewfield.model.coverage.jobs import least_density, purpose_of
from viewfield.model.evaluation.night import night_result
from viewfield.model.evaluation.result import Result
from viewfield.model.progress import Progress, part_of
from viewfield.model.reporting.close_ups import asks_for_detail, in_turns, shot_in
from viewfield.model.reporting.installation import quote_to_print
from viewfield.model.reporting.parts import Card, CloseUp, CloseUps, Heading, Part, Text, TextTable
from viewfield.model.reporting.requirement_rows import answer_to, holds, shared_answer
from viewfield.model.reporting.summary import client_verdict, total_note
from viewfield.model.scene import Area, Require, Scene
from viewfield.model.scene.devices import devices_in_use
from viewfield.model.wording import NOTHING, counted, listed, percent

OPTIONS = "Your options"
# More would not leave the options on one page.
_MOST_PICTURE_ROWS, _MOST_MODELS = 3, 5


class _Option(NamedTuple):
    """`night` is None if the night is not judged besides."""

    name: str
    result: Result
    night: Result | None


def option_parts(
    results: Mapping[str, Result], time: float, shows_prices: bool, progress: Progress
) -> list[Part]:
    """Layouts side by side, three at a time. `results` has them by name, the one in use first."""
    if len(results) < 2:
        return []
    first, *others = (
        _Option(name, own, night_result(own.scene, own, time, part_of(progress, n, len(results))))
        for n, (name, own) in enumerate(results.items())
    )
    parts: list[Part] = [Text(f"The rest of this report describes {first.name}.")]
    step = CloseUps.MOST - 1
    for start in range(0, len(others), step):
        options = [first, *others[start : start + step]]
        parts.append(Card([_table(options, shows_prices), *_pictures(options)]))
    return parts


def _table(options: Sequence[_Option], shows_prices: bool) -> TextTable:
    scenes = [option.result.scene for option in options]
    rows = [
        ("Result", *(client_verdict(each.result, each.night, None).words for each in options)),
        *_job_rows(options),
        ("Floor in view", *(percent(option.result.total.coverage) for option in options)),
        ("Cameras", *(f"{len(devices_in_use(scene.cameras)):,}" for scene in scenes)),
        ("Models", *map(_models, scenes)),
    ]
    prices = list(map(_price, scenes)) if shows_prices else []
    if any(prices):
        rows.append(("Price", *(price or "Not priced yet" for price in prices)))
    titles = ["", *(option.name for option in options)]
    return TextTable(titles, [False] * len(titles), rows)


def _models(scene: Scene) -> str:
    counts = Counter(
        camera.model or "{} × {} px, no model chosen".format(*camera.resolution)
        for camera in devices_in_use(scene.cameras)
    ).most_common()
    lines = [f"{count:,} × {name}" for name, count in counts]
    if len(lines) > _MOST_MODELS:
        rest = counted(len(lines) - _MOST_MODELS + 1, "other model")
        lines[_MOST_MODELS - 1 :] = [f"and {rest}"]
    return "\n".join(lines) or NOTHING


def _price(scene: Scene) -> str:
    quote = quote_to_print(scene, False)
    return f"{scene.units.money(quote.total, cents=True)}\n{total_note(quote)}" if quote else ""


def _job_rows(options: Sequence[_Option]) -> Iterator[tuple[str, ...]]:
    """A row for each thing that was asked, however many places it was asked in."""
    first = options[0].result
    jobs: dict[str, dict[int, str]] = {}
    for index, check in enumerate(first.checks):
        where, what = first.requirement_of(check).request
        jobs.setdefault(what, {})[index] = where
    for what, places in jobs.items():
        title = f"{what}\n({listed(list(places.values()), 'area')})"
        yield title, *(_job_cell(option, places) for option in options)


def _job_cell(option: _Option, places: Mapping[int, str]) -> str:
    """How an option does one job. `places` names where it is asked, by the index of the check."""

    def failing(result: Result) -> list[int]:
        return [index for index in places if not holds(result, result.checks[index])]

    def names(indices: Sequence[int]) -> str:
        return listed([places[index] for index in indices], "area")

    result, by_day = option.result, failing(option.result)
    if by_day and len(places) > 1:
        words = f"No: falls short in {names(by_day)}"
    else:
        words = shared_answer({answer_to(result, result.checks[index]) for index in places})
    dark = [index for index in failing(option.night or result) if index not in by_day]
    return words + (f"\nAt night it falls short in {names(dark)}" if dark else "")


def _pictures(options: Sequence[_Option]) -> list[Part]:
    """The same face or plate as each option records it, for the most demanding jobs."""
    scene = options[0].result.scene
    areas = sorted(
        (area for area in scene.areas if area.must_show),
        key=lambda area: -least_density(area.require or Require(), scene.settings.quality),
    )
    # If no face was asked for, one still shows what the money buys.
    asked = [area for area in areas if asks_for_detail(area, scene)] or areas[:1]
    parts: list[Part] = []
    for area in in_turns(asked, lambda area: purpose_of(area, scene))[:_MOST_PICTURE_ROWS]:
        parts.append(Heading(f"{area.label}: {purpose_of(area, scene)}"))
        parts.append(CloseUps([_close_up(option, area) for option in options]))
    note = "Simulated pictures: the middle of each area, as each option's best camera records it."
    return [Text(note, quiet=True), *parts] if parts else []


def _close_up(option: _Option, area: Area) -> CloseUp:
    scene, floor = option.result.scene, area.shape.geometry
    middle = floor.centroid if floor.contains(floor.centroid) else floor.representative_point()
    storey = option.result.on(scene.storey_of(area))
    specimen, shot = shot_in(storey, area, complex(middle.x, middle.y))
    if shot is None:
        return CloseUp(option.name, specimen, None, ["No camera sees this spot"])
    # The middle may look well enough where the edges do not.
    met = all(holds(option.result, c) for c in option.result.checks if c.subject == area.id)
    lines = ["Does the job" if met else "Falls short", shot.camera.model or shot.camera.label]
    return CloseUp(option.name, specimen, shot, [*lines, shot.detail(specimen, scene.units)])
