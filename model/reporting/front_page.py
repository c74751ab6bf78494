"""The first page of a report in the papers' terms: the verdict, the plan and the figures."""

from viewfield.model.evaluation.night import FAILS_AT_NIGHT, verdict_with_light
from viewfield.model.evaluation.result import Result
from viewfield.model.installation.quote import Quote, is_quoted
from viewfield.model.reporting.assumptions import unchecked_notes
from viewfield.model.reporting.parts import (
    Fact,
    Facts,
    Part,
    Verdict,
)
from viewfield.model.reporting.problems import SEE_PROBLEMS
from viewfield.model.reporting.storeys import storey_table
from viewfield.model.requirements.base import Check
from viewfield.model.scene.devices import devices_in_use
from viewfield.model.studies.timeline.charts import availability_chart
from viewfield.model.studies.timeline.result import Timeline
from viewfield.model.summaries.headlines import headlines_for
from viewfield.model.wording import counted, percent, seconds

_MAX_REASONS = 3


def front_page(
    result: Result,
    time: float,
    over_time: Timeline | None,
    at_night: list[Check],
    plan: list[Part],
    quote: Quote | None,
) -> list[Part]:
    scene, when = result.scene, f" at {seconds(time)}" if over_time else ""
    facts = [
        Fact(headline.words, percent(headline.read(result)), headline.symbol + when)
        for headline in headlines_for(scene)
    ]
    if over_time:
        best = max(over_time.etv, key=lambda etv: etv or 0)
        best_time = over_time.times[over_time.etv.index(best)]
        facts.append(Fact("Seen at best", percent(best), f"ETV at {seconds(best_time)}"))
    devices = devices_in_use(scene.cameras)
    facts.append(Fact("Cameras", f"{len(devices):,}", "in use"))
    if quote:
        note = "with the installation" if is_quoted(scene) else "of those cameras"
        note = f"+ {len(quote.unpriced):,} unpriced" if quote.unpriced else note
        facts.append(Fact("Cost", scene.units.money(quote.total), note))
    columns = max(len(facts), 3) if len(facts) < 6 else (len(facts) + 1) // 2
    figures = Facts(facts, columns, large=True)
    verdict = _with_night_failures(_verdict(result, time, over_time), at_night)
    return [
        verdict._replace(reasons=[*verdict.reasons, *unchecked_notes(scene)]),
        *([figures, storey_table(result), *plan] if scene.has_storeys else [*plan, figures]),
        *([availability_chart(over_time)] if over_time and not scene.areas else []),
    ]


def _verdict(result: Result, time: float, over_time: Timeline | None) -> Verdict:
    unmet = [check for check in result.checks if not check.met]
    reasons = [f"{result.explain(check)}." for check in unmet or result.checks]
    if len(reasons) > _MAX_REASONS + 1:
        more = counted(len(reasons) - _MAX_REASONS, "more requirement")
        reasons[_MAX_REASONS:] = [f"{more} are {'not met' if unmet else 'met'}."]
    text = verdict_with_light(result)
    if result.problems and result.available is not False and not over_time:
        titles = [f"{problem.title}." for problem in result.problems[:_MAX_REASONS]]
        return Verdict(False, text, [*titles, SEE_PROBLEMS], amber=True)
    if result.available is None:
        return Verdict(None, text, ["The figures describe the design without judging it."])
    if over_time is None:
        return Verdict(result.available, text, reasons)
    now = f"{text} at {seconds(time)}, the moment shown below."
    share = f"Requirements met {percent(over_time.available_share)} of the time"
    gap = over_time.longest_gap
    longest = (
        [f"The longest gap is {seconds(gap.length)}, from {seconds(gap.start)}."] if gap else []
    )
    amber = gap is None and bool(result.problems)
    return Verdict(gap is None and not amber, share, [*longest, now, *reasons], amber)


def _with_night_failures(verdict: Verdict, at_night: list[Check]) -> Verdict:
    if not at_night:
        return verdict
    reasons = [f"At night: {check}." for check in at_night[:_MAX_REASONS]]
    met, text, day_reasons, amber = verdict
    if met or amber:
        return Verdict(False, FAILS_AT_NIGHT, reasons)
    return Verdict(met, text, [*day_reasons, *reasons[:1]])
