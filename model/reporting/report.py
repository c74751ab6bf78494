"""What a report says, in order. A section with nothing to say is left out."""

from dataclasses import replace

from viewfield.model.coverage import tables
from viewfield.model.coverage.comparison import cost_of, cost_words, side_by_side
from viewfield.model.coverage.evaluator import result_of
from viewfield.model.coverage.extent import extent_of
from viewfield.model.coverage.headlines import headlines_for
from viewfield.model.coverage.result import Result
from viewfield.model.editing.layouts import layout_name, layouts, using
from viewfield.model.geometry import Box
from viewfield.model.progress import Progress, no_progress, part_of
from viewfield.model.reporting.assumptions import assumption_parts
from viewfield.model.reporting.blind_spots import blind_parts
from viewfield.model.reporting.cameras import camera_cards, schedule_parts
from viewfield.model.reporting.parts import (
    Card,
    Fact,
    Facts,
    Heading,
    Part,
    Plan,
    Report,
    Section,
    Text,
    Verdict,
    listing,
    titled,
)
from viewfield.model.scene import Scene
from viewfield.model.studies.failures import summary as failures_report
from viewfield.model.studies.failures.analysis import Failures, failures
from viewfield.model.studies.timeline import summary as timeline_report
from viewfield.model.studies.timeline.charts import CHARTS, availability_chart
from viewfield.model.studies.timeline.run import Timeline, timeline
from viewfield.model.wording import counted, percent, seconds, verdict_words

_KIND = "Camera coverage report"
_MOST_REASONS, _MOST_PAIRS = 3, 20


def report_of(
    scene: Scene, time: float = 0.0, progress: Progress = no_progress, caption: str = ""
) -> Report:
    """`caption` says what the scene is, if not the current design: a proposal, for one."""
    steps = [part_of(progress, number, 5) for number in range(5)]
    result = result_of(scene, None, time, steps[0])
    run = timeline(scene, None, steps[1]) if result.site.routes else None
    found = failures(result, steps[2])
    sections = (
        Section("Requirements", _requirements(result, time, run)),
        Section("Blind spots", blind_parts(result, steps[3])),
        Section("Coverage in detail", _details(result)),
        Section("Critical cameras", _critical(found, time, run)),
        Section("Over time", _over_time(run) if run else []),
        Section("Alternatives", _alternatives(scene, result, time, steps[4])),
        Section("Camera schedule", schedule_parts(scene)),
        Section("Camera by camera", camera_cards(result, found)),
        Section("Assumptions", assumption_parts(scene, time, run)),
    )
    about = _KIND if scene.name else "", layout_name(scene) if scene.alternatives else ""
    title = scene.name or _KIND
    return Report(
        title,
        " · ".join(filter(None, about)),
        [*([Heading(caption)] if caption else []), *_front(result, time, run)],
        [section for section in sections if section.parts],
        " · ".join(filter(None, (title, caption))),
    )


def _front(result: Result, time: float, run: Timeline | None) -> list[Part]:
    scene, when = result.scene, f" at {seconds(time)}" if run else ""
    facts = [Fact(h.words, percent(h.read(result)), h.symbol + when) for h in headlines_for(scene)]
    if run:
        best, moment = max(zip(run.etv, -run.times, strict=True))
        facts.append(Fact("Seen at best", percent(best), f"ETV at {seconds(-moment)}"))
    facts.append(Fact("Cameras", f"{len(result.sightings):,}", "in use"))
    if cost_of(scene.cameras) is not None:
        cost, _, unpriced = cost_words(scene.cameras).partition(" ")
        facts.append(Fact("Cost", cost, unpriced or "of those cameras"))
    return [
        _verdict(result, time, run),
        Plan("Plan of the site", result, extent_of(result), timeline=run),
        Facts(facts, max(len(facts), 3) if len(facts) < 6 else (len(facts) + 1) // 2, large=True),
        *([availability_chart(run)] if run and not scene.areas else []),
    ]


def _verdict(result: Result, time: float, run: Timeline | None) -> Verdict:
    unmet = [check for check in result.checks if not check.met]
    reasons = [f"{check}." for check in unmet or result.checks]
    if len(reasons) > _MOST_REASONS + 1:
        more = counted(len(reasons) - _MOST_REASONS, "more requirement")
        reasons[_MOST_REASONS:] = [f"{more} are {'not met' if unmet else 'met'}."]
    words = verdict_words(result.available)
    if result.available is None:
        return Verdict(None, words, ["The figures describe the design without judging it."])
    if run is None:
        return Verdict(result.available, words, reasons)
    now = f"{words} at {seconds(time)}, the moment shown below."
    share = f"Requirements met {percent(run.available_share)} of the time"
    gap = run.longest_gap
    longest = (
        [f"The longest gap is {seconds(gap.length)}, from {seconds(gap.start)}."] if gap else []
    )
    return Verdict(gap is None, share, [*longest, now, *reasons])


def _moment(time: float, run: Timeline | None) -> str:
    return f"At {seconds(time)}: " if run else ""


def _requirements(result: Result, time: float, run: Timeline | None) -> list[Part]:
    if not (checks := result.checks):
        return []
    unmet = frozenset(number for number, check in enumerate(checks) if not check.met)
    words = f"{len(checks) - len(unmet):,} of {counted(len(checks), 'requirement')} met."
    return [Text(_moment(time, run) + words), listing(tables.requirement_table(result), unmet)]


def _details(result: Result) -> list[Part]:
    areas = tables.area_table(result)
    # The counts of blocks at each level would not fit across a page.
    areas = areas._replace(columns=areas.columns[:5])
    every = areas, tables.target_table(result), tables.fragment_table(result)
    return [part for table in every for part in titled(table)]


def _critical(found: Failures, time: float, run: Timeline | None) -> list[Part]:
    parts: list[Part] = []
    # At a moment when a moving target is out of sight, every camera would seem of no use.
    if found.losses and (found.available if run else found.available is not None):
        table = failures_report.loss_table(found, name_broken=False)
        if not any(camera.failure_probability for camera in found.scene.cameras):
            table = table._replace(columns=table.columns[:-1])
            found = replace(found, availability=None)
        broken = failures_report.broken_table(found)
        key = "Each row below shows what changes without a camera, in percentage points or counts."
        parts += [
            Text(_moment(time, run) + failures_report.summary(found)),
            *([listing(broken)] if broken.rows else []),
            Text(key, quiet=True),
            listing(table, frozenset(range(len(found.critical)))),
        ]
        if 0 < found.pair_count <= _MOST_PAIRS:
            parts += titled(failures_report.pair_table(found))
    if run and (witnesses := failures_report.witness_table(run)).rows:
        words = failures_report.witness_summary(run)
        parts += [Heading(witnesses.title), Text(words), listing(witnesses)]
    return parts


def _over_time(run: Timeline) -> list[Part]:
    charts = [chart for make in CHARTS.values() if (chart := make(run)).series]
    return [
        *([] if run.available_share is None else [Text(timeline_report.summary(run))]),
        *(Card([Heading(chart.title), chart]) for chart in charts),
        *titled(timeline_report.pass_table(run)),
    ]


def _alternatives(scene: Scene, result: Result, time: float, progress: Progress) -> list[Part]:
    used = layout_name(scene)
    others = [layout.name for layout in layouts(scene) if layout.name != used]
    parts: list[Part] = []
    for number, name in enumerate(others):
        other = result_of(using(scene, name), result, time, part_of(progress, number, len(others)))
        box = Box.union([extent_of(result), extent_of(other)])
        card = (
            Heading(f"From {used} to {name}"),
            listing(side_by_side({used: result, name: other})),
            Plan(f"What {name} gains and loses", other, box, against=result),
        )
        parts.append(Card(card))
    words = f"The rest of this report describes {used}. Maps show what each other layout changes."
    return [Text(words), *parts] if parts else []
