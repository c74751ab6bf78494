"""The client's page: what was asked, whether it is met, what they will see, and what it costs."""

from collections.abc import Sequence
from typing import NamedTuple

from viewfield.model.evaluation.result import Result
from viewfield.model.installation.quote import Quote
from viewfield.model.reporting.assumptions import unchecked_notes
from viewfield.model.reporting.close_ups import in_turns
from viewfield.model.reporting.contents import standard_of
from viewfield.model.reporting.parts import (
    CloseUp,
    CloseUps,
    Fact,
    Facts,
    Heading,
    Part,
    Plan,
    Plans,
    Text,
    Verdict,
)
from viewfield.model.reporting.problems import SEE_PROBLEMS, open_problems
from viewfield.model.reporting.requirement_rows import grouped, requirement_rows, requirement_table
from viewfield.model.scene import Scene
from viewfield.model.scene.devices import devices_in_use
from viewfield.model.scene.layouts import layout_name, layouts
from viewfield.model.studies.timeline.result import Timeline
from viewfield.model.summaries.headlines import A_EOV, AQM, ETV, headlines_for
from viewfield.model.wording import counted, percent, verdict_words

# More rows than this would leave the page no room for its plan.
_MAX_ROWS = 6
FULL_LIST = "Everything that was asked"
OTHER_STOREYS, EACH_STOREY = "Other storeys", "Storey by storey"


class Summary(NamedTuple):
    """`overflow` lists every requirement if the `page` has no room for them all."""

    page: list[Part]
    overflow: list[Part]


def summary_of(
    result: Result,
    night: Result | None,
    over_time: Timeline | None,
    plan: Plan | Plans,
    close_ups: Sequence[CloseUp],
    quote: Quote | None,
) -> Summary:
    """`night` is None if the night is not judged besides, and `quote` if no price is to show."""
    scene = result.scene
    storey = ""
    if isinstance(plan, Plan) and scene.has_storeys and scene.items:
        storey = plan.result.scene.storeys[0].label
    rows = requirement_rows([result, night] if night else [result])
    titles = ["By day", "At night"] if night else ["At night" if scene.settings.night else "Met"]
    page: list[Part] = [client_verdict(result, night, over_time)]
    overflow: list[Part] = []
    brief = rows if len(rows) <= _MAX_ROWS else grouped(rows)
    if brief:
        page.append(requirement_table(brief[:_MAX_ROWS], titles))
    if len(brief) > _MAX_ROWS:
        page.append(Text(f"The list goes on under “{FULL_LIST}”.", quiet=True))
        overflow.append(requirement_table(rows, titles))
    page += [Heading("What you will see" + (f": {storey}" if storey else "")), plan]
    notes = [_colour_words(scene)] if scene.areas else []
    if isinstance(plan, Plans):
        notes.append(f"Larger plans are under “{EACH_STOREY}”.")
    if notes:
        page.append(Text(" ".join(notes), quiet=True))
    if row := _first_row(close_ups):
        page.append(CloseUps(row))
        note = "Simulated pictures, each from the weakest spot that still does what was asked."
        page.append(Text(note, quiet=True))
    option = f": {layout_name(scene)}" if len(layouts(scene)) > 1 else ""
    page += [
        Heading(("What it costs" if quote else "In figures") + option),
        _figures(result, quote),
    ]
    shown = [each for each in (AQM, A_EOV, ETV) if each in headlines_for(scene)]
    if shown:
        page.append(Text(" · ".join(f"{h.title}: {percent(h.read(result))}" for h in shown)))
    return Summary(page, overflow)


def _first_row(close_ups: Sequence[CloseUp]) -> list[CloseUp]:
    """Some of each job and storey that was asked for, with their cameras but no measurements."""
    asked = in_turns((each for each in close_ups if each.asked), lambda each: each.storey)
    return [
        each._replace(lines=[*filter(None, [each.storey]), *each.lines[:2]])
        for each in in_turns(asked, lambda each: each.lines[0])[: CloseUps.MOST]
    ]


def client_verdict(result: Result, night: Result | None, over_time: Timeline | None) -> Verdict:
    scene, checks = result.scene, result.checks
    notes = unchecked_notes(scene)
    if not checks:
        words = "This shows what the cameras see, without judging it."
        return Verdict(None, "No requirements", [words, *notes])
    notes += [words] if (words := _light_words(scene, night)) else []
    share = over_time.available_share if over_time else None
    if share is not None and 0 < share < 1:
        notes.append("Things move on this site. The table and the plan show one moment.")
        return Verdict(False, f"Requirements met {percent(share)} of the time", notes)
    if unmet := sum(not check.met for check in checks):
        count = f"{len(checks) - unmet:,} of {counted(len(checks), 'requirement')} met."
        return Verdict(False, "Requirements not met", [" ".join([count, *notes])])
    if night and not night.available:
        return Verdict(False, "Met by day, but not at night", notes)
    if problems := open_problems(result, night):
        title = verdict_words(True, len(problems))
        return Verdict(False, title, [f"{problems[0].title}.", SEE_PROBLEMS, *notes], amber=True)
    when = " by day and at night" if night else " at night" if scene.settings.night else ""
    return Verdict(True, f"Requirements met{when}", notes)


def _light_words(scene: Scene, night: Result | None) -> str:
    lit = [camera for camera in devices_in_use(scene.cameras) if camera.night_range is None]
    if not (night or scene.settings.night):
        return "The design takes the site to be lit whenever it is watched, at night too."
    words = "At night a camera sees only as far as its infrared light reaches."
    return words + (f" The view of {counted(len(lit), 'camera')} is taken as lit." if lit else "")


def _colour_words(scene: Scene) -> str:
    quality = scene.settings.quality
    least, most = quality.levels[-1].name, quality.levels[0].name
    words = f"Colours show the detail recorded, from least (“{least}”) to most (“{most}”)"
    standard = standard_of(quality)
    return f"{words}, as in the standard {standard}." if standard else f"{words}."


def _figures(result: Result, quote: Quote | None) -> Facts:
    scene, facts = result.scene, []
    if quote:
        facts.append(Fact("Total", scene.units.money(quote.total, cents=True), total_note(quote)))
    facts.append(Fact("Cameras", f"{len(devices_in_use(scene.cameras)):,}"))
    if result.total.coverage is not None:
        facts.append(Fact("Floor in view", percent(result.total.coverage), "of the areas watched"))
    if quote and quote.streams:
        days = f"{scene.recording.days:,g} day{'s' * (scene.recording.days != 1)}"
        facts.append(Fact("Recordings kept", days, "an estimate" if quote.estimated else ""))
    return Facts(facts, max(len(facts), 3), large=True)


def total_note(quote: Quote) -> str:
    notes = []
    if quote.unpriced:
        notes.append(f"plus {counted(len(quote.unpriced), 'item')} not yet priced")
    if not quote.streams:
        notes.append("for the cameras alone")
    elif quote.uncabled:
        notes.append(f"without cable for {counted(len(quote.uncabled), 'camera')}")
    tax = quote.scene.pricing.tax
    return ", ".join([*notes, f"with {tax * 100:g}% tax" if tax else "no tax added"])
