"""What a report says, in order. A section with nothing to say is left out."""

import dataclasses

from viewfield.model.coverage import tables
from viewfield.model.coverage.comparison import cost_of, side_by_side
from viewfield.model.coverage.evaluator import evaluate_unchecked
from viewfield.model.coverage.extent import extent_of
from viewfield.model.coverage.headlines import headlines_for
from viewfield.model.coverage.jobs import job_words
from viewfield.model.coverage.night import FAILS_AT_NIGHT, night_failures, verdict_with_light
from viewfield.model.coverage.result import Result
from viewfield.model.coverage.verdict import Check
from viewfield.model.editing.layouts import layout_name, layouts, with_active_layout
from viewfield.model.geometry import Box
from viewfield.model.progress import Progress, no_progress, part_of
from viewfield.model.reporting.assumptions import assumption_parts
from viewfield.model.reporting.blind_spots import blind_spot_parts
from viewfield.model.reporting.cameras import camera_cards, schedule_parts
from viewfield.model.reporting.close_ups import close_up_parts
from viewfield.model.reporting.parts import (
    Card,
    Fact,
    Facts,
    Heading,
    Part,
    Plan,
    Report,
    Section,
    SiteOverview,
    Text,
    TextTable,
    Verdict,
    text_table,
    titled_table,
)
from viewfield.model.reporting.privacy import privacy_parts
from viewfield.model.reporting.storeys import plans_by_storey, storey_table
from viewfield.model.scene import Scene
from viewfield.model.scene.devices import devices_in_use
from viewfield.model.studies.failures.analysis import analyse_failures
from viewfield.model.studies.failures.result import Failures
from viewfield.model.studies.failures.summary import (
    broken_table,
    fragment_camera_summary,
    fragment_camera_table,
    loss_table,
    pair_table,
)
from viewfield.model.studies.timeline.charts import CHARTS, availability_chart
from viewfield.model.studies.timeline.result import Timeline
from viewfield.model.studies.timeline.run import compute_timeline
from viewfield.model.studies.timeline.summary import pass_table, reading_summary
from viewfield.model.tables import Table
from viewfield.model.wording import counted, percent, seconds

_REPORT_TITLE = "Camera coverage report"
_MAX_REASONS = 3
_MAX_PAIRS = 20


def build_report(
    scene: Scene, time: float = 0.0, progress: Progress = no_progress, caption: str = ""
) -> Report:
    """Evaluate a scene and put together its report.

    `caption` says what the scene is if it is not the current design, such as a proposal.
    """
    steps = [part_of(progress, number, 7) for number in range(7)]
    result = evaluate_unchecked(scene, None, time, steps[0])
    over_time = compute_timeline(scene, None, steps[1]) if result.site.routes else None
    failure_study = analyse_failures(result, steps[2])
    at_night = night_failures(scene, result, time, steps[3])
    plans = plans_by_storey(Plan("Plan of the site", result, extent_of(result), timeline=over_time))
    sections = (
        Section("Upper storeys", plans[1:]),
        Section("Requirements", _requirements(result, time, over_time)),
        Section("Faces and plates", close_up_parts(result, steps[4])),
        Section("In three dimensions", _overviews(result)),
        Section("Privacy", privacy_parts(result)),
        Section("At night", _night_parts(at_night)),
        Section("Blind spots", blind_spot_parts(result, steps[5])),
        Section("Coverage in detail", _details(result)),
        Section("Critical cameras", _critical_cameras(failure_study, time, over_time)),
        Section("Over time", _timeline_parts(over_time) if over_time else []),
        Section("Alternatives", _alternatives(scene, result, time, steps[6])),
        Section("Camera schedule", schedule_parts(scene)),
        Section("Camera by camera", camera_cards(result, failure_study)),
        Section("Assumptions", assumption_parts(scene, time, over_time)),
    )
    subtitles = (
        _REPORT_TITLE if scene.name else "",
        layout_name(scene) if scene.alternatives else "",
        "At night" if scene.settings.night else "",
    )
    title = scene.name or _REPORT_TITLE
    return Report(
        title,
        " · ".join(filter(None, subtitles)),
        [
            *([Heading(caption)] if caption else []),
            *_front_page(result, time, over_time, at_night, plans[:1]),
        ],
        [section for section in sections if section.parts],
        " · ".join(filter(None, (title, caption))),
    )


def _front_page(
    result: Result, time: float, over_time: Timeline | None, at_night: list[Check], plan: list[Part]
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
    if cost_of(scene.cameras) is not None:
        unpriced = sum(device.price is None for device in devices)
        note = f"+ {unpriced:,} unpriced" if unpriced else "of those cameras"
        facts.append(Fact("Cost", scene.units.money(cost_of(scene.cameras)), note))
    columns = max(len(facts), 3) if len(facts) < 6 else (len(facts) + 1) // 2
    figures = Facts(facts, columns, large=True)
    return [
        _with_night_failures(_verdict(result, time, over_time), at_night),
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
    return Verdict(gap is None, share, [*longest, now, *reasons])


def _with_night_failures(verdict: Verdict, at_night: list[Check]) -> Verdict:
    if not at_night:
        return verdict
    reasons = [f"At night: {check}." for check in at_night[:_MAX_REASONS]]
    met, text, day_reasons = verdict
    if met:
        return Verdict(False, FAILS_AT_NIGHT, reasons)
    return Verdict(met, text, [*day_reasons, *reasons[:1]])


def _night_parts(at_night: list[Check]) -> list[Part]:
    if not at_night:
        return []
    text = "At night each camera sees only as far as its infrared reaches. These are then not met."
    rows = [(check.label, percent(check.required), percent(check.actual)) for check in at_night]
    return [Text(text), TextTable(("Requirement", "Needs", "At night"), (False, True, True), rows)]


def _time_prefix(time: float, over_time: Timeline | None) -> str:
    return f"At {seconds(time)}: " if over_time else ""


def _requirements(result: Result, time: float, over_time: Timeline | None) -> list[Part]:
    if not (checks := result.checks):
        return []
    unmet = frozenset(number for number, check in enumerate(checks) if not check.met)
    text = f"{len(checks) - len(unmet):,} of {counted(len(checks), 'requirement')} met."
    return [
        Text(_time_prefix(time, over_time) + text),
        text_table(tables.requirement_table(result), unmet),
    ]


def _overviews(result: Result) -> list[Part]:
    if not result.scene.has_storeys:
        return [SiteOverview("3D overview of the site", result)] if result.scene.items else []
    return [
        Card([Heading(storey.label), SiteOverview(f"3D overview: {storey.label}", own)])
        for storey in result.scene.storeys
        if (own := result.on(storey.id)).scene.items
    ]


def _details(result: Result) -> list[Part]:
    areas = tables.area_table(result)
    # The counts of blocks at each level would not fit across a page.
    areas = Table(areas.title, areas.columns[:5], [(id_, cells[:5]) for id_, cells in areas.rows])
    areas = tables.with_storey_column(areas, result.scene)
    areas = areas.with_notes("Job", (job_words(area, result.scene) for area in result.scene.areas))
    all_tables = areas, tables.target_table(result), tables.fragment_table(result)
    return [part for table in all_tables for part in titled_table(table)]


def _critical_cameras(
    failure_study: Failures, time: float, over_time: Timeline | None
) -> list[Part]:
    parts: list[Part] = []
    # At a moment when a moving target is out of sight, every camera would seem of no use.
    if failure_study.losses and (
        failure_study.available if over_time else failure_study.available is not None
    ):
        table = loss_table(failure_study, name_broken=False)
        if not any(camera.failure_probability for camera in failure_study.scene.cameras):
            table = table._replace(columns=table.columns[:-1])
            failure_study = dataclasses.replace(failure_study, availability=None)
        broken = broken_table(failure_study)
        explanation = (
            "Each row below shows what changes without a camera, in percentage points or counts."
        )
        parts += [
            Text(_time_prefix(time, over_time) + str(failure_study)),
            *([text_table(broken)] if broken.rows else []),
            Text(explanation, quiet=True),
            text_table(table, frozenset(range(len(failure_study.critical)))),
        ]
        if 0 < failure_study.pair_count <= _MAX_PAIRS:
            parts += titled_table(pair_table(failure_study))
    if over_time and (fragments := fragment_camera_table(over_time)).rows:
        text = fragment_camera_summary(over_time)
        parts += [Heading(fragments.title), Text(text), text_table(fragments)]
    return parts


def _timeline_parts(over_time: Timeline) -> list[Part]:
    charts = [chart for make in CHARTS.values() if (chart := make(over_time)).series]
    return [
        *([] if over_time.available_share is None else [Text(str(over_time))]),
        *([Text(reading)] if (reading := reading_summary(over_time)) else []),
        *(Card([Heading(chart.title), chart]) for chart in charts),
        *titled_table(pass_table(over_time)),
    ]


def _alternatives(scene: Scene, result: Result, time: float, progress: Progress) -> list[Part]:
    current = layout_name(scene)
    others = [layout.name for layout in layouts(scene) if layout.name != current]
    parts: list[Part] = []
    for number, name in enumerate(others):
        other = evaluate_unchecked(
            with_active_layout(scene, name), result, time, part_of(progress, number, len(others))
        )
        box = Box.union([extent_of(result), extent_of(other)])
        card = (
            Heading(f"From {current} to {name}"),
            text_table(side_by_side({current: result, name: other})),
        )
        plans = plans_by_storey(Plan(f"What {name} gains and loses", other, box, against=result))
        parts += [Card(card), *plans] if scene.has_storeys else [Card((*card, *plans))]
    text = f"The rest of this report describes {current}. Maps show what each other layout changes."
    return [Text(text), *parts] if parts else []
