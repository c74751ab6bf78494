"""What a report says, in order. A section with nothing to say is left out."""

from collections.abc import Callable
from functools import cache

from viewfield.model.coverage.jobs import job_words
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.evaluation.extent import extent_of
from viewfield.model.evaluation.night import lost_at_night, night_result
from viewfield.model.evaluation.result import Result
from viewfield.model.progress import Progress, no_progress, part_of
from viewfield.model.reporting.alternatives import alternative_parts, layout_results
from viewfield.model.reporting.assumptions import assumption_parts, glossary_parts
from viewfield.model.reporting.blind_spots import blind_spot_parts
from viewfield.model.reporting.cameras import camera_cards, schedule_parts
from viewfield.model.reporting.close_ups import close_up_parts, close_ups_of
from viewfield.model.reporting.contents import SECTIONS, USUAL_CONTENTS, Contents, is_for_client
from viewfield.model.reporting.cover import cover_of
from viewfield.model.reporting.failures import failure_parts, plain_failure_parts, time_prefix
from viewfield.model.reporting.front_page import front_page
from viewfield.model.reporting.installation import quote_parts, quote_to_print, recording_parts
from viewfield.model.reporting.options import OPTIONS, option_parts
from viewfield.model.reporting.parts import (
    Card,
    Heading,
    Part,
    Plan,
    Report,
    Section,
    SiteOverview,
    Text,
    TextTable,
    text_table,
    titled_table,
)
from viewfield.model.reporting.privacy import privacy_parts
from viewfield.model.reporting.problems import PROBLEMS, problem_parts
from viewfield.model.reporting.storeys import plans_by_storey, storeys_together
from viewfield.model.reporting.summary import EACH_STOREY, FULL_LIST, OTHER_STOREYS, summary_of
from viewfield.model.requirements.base import Check
from viewfield.model.scene import Scene
from viewfield.model.scene.layouts import layout_caption
from viewfield.model.studies.failures.analysis import analyse_failures
from viewfield.model.studies.timeline.charts import CHARTS
from viewfield.model.studies.timeline.result import Timeline
from viewfield.model.studies.timeline.run import compute_timeline
from viewfield.model.studies.timeline.summary import pass_table, reading_summary
from viewfield.model.summaries import tables
from viewfield.model.tables import Table
from viewfield.model.wording import counted

_TECHNICAL_TITLE, _CLIENT_TITLE = "Camera coverage report", "Camera system proposal"


def build_report(
    scene: Scene,
    time: float = 0.0,
    progress: Progress = no_progress,
    caption: str = "",
    contents: Contents = USUAL_CONTENTS,
) -> Report:
    """Evaluate a scene and put together its report.

    `caption` says what the scene is if it is not the current design, such as a proposal.
    """
    steps = [part_of(progress, number, 8) for number in range(8)]
    chosen, for_client = contents.sections_for(scene), is_for_client(scene)
    result = evaluate_unchecked(scene, None, time, steps[0])
    cover = cover_of(result) if "cover" in chosen else None
    over_time = compute_timeline(scene, None, steps[1]) if result.site.routes else None
    night = night_result(scene, result, time, steps[2])
    at_night = lost_at_night(result, night)
    close_ups = close_ups_of(result, steps[3]) if for_client or "faces" in chosen else []
    failures = cache(lambda: analyse_failures(result, steps[4]))
    layouts = cache(lambda: layout_results(result, time, steps[6]))
    quote = quote_to_print(scene, contents.show_margin)
    routes = None if for_client else over_time
    whole = Plan("Plan of the site", result, extent_of(result), timeline=routes)
    plans = plans_by_storey(whole)

    overflow: list[Part] = []
    if for_client:
        # Someone who leaves out the quote wants no price on the summary either.
        shown_quote = quote if "quote" in chosen else None
        plan = storeys_together(whole)
        front, overflow = summary_of(result, night, over_time, plan, close_ups, shown_quote)
    else:
        front = front_page(result, time, over_time, at_night, plans[:1], quote)

    # A section is worked out only if it is chosen.
    makers: dict[str, Callable[[], list[Part]]] = {
        "quote": lambda: quote_parts(quote),
        "recording": lambda: recording_parts(scene),
        "requirements": lambda: _requirements(result, time, over_time),
        "faces": lambda: close_up_parts(close_ups),
        "3d": lambda: _overviews(result),
        "privacy": lambda: privacy_parts(result),
        "night": lambda: _night_parts(at_night),
        "detail": lambda: _details(result),
        "failures": lambda: failure_parts(failures(), time, over_time),
        "blind-spots": lambda: blind_spot_parts(result, steps[5]),
        "time": lambda: _timeline_parts(over_time) if over_time else [],
        "alternatives": lambda: alternative_parts(layouts()),
        "schedule": lambda: schedule_parts(scene),
        "cameras": lambda: camera_cards(result, failures()),
        "assumptions": lambda: assumption_parts(scene, time, over_time),
    }
    if for_client:
        # The papers' figures are all kept in one section, with their meanings.
        makers["failures"] = lambda: plain_failure_parts(failures())
        makers["detail"] = lambda: [
            *_details(result),
            *failure_parts(failures(), time, over_time),
            *glossary_parts(scene),
        ]
    if chosen & {"failures", "cameras", "detail"}:
        failures()  # Now, so that progress is reported in order.
    sections = [
        Section(title, makers[name]())
        for name, title in SECTIONS.items()
        if name in chosen and name in makers
    ]
    # What the front page had no room for follows it, but a client's quote comes first.
    place = int(for_client and "quote" in chosen)
    # No choice of sections leaves the problems out.
    sections.insert(place, Section(PROBLEMS, problem_parts(result, night)))
    storeys = Section(EACH_STOREY, plans) if for_client else Section(OTHER_STOREYS, plans[1:])
    sections[place:place] = [Section(FULL_LIST, overflow), *[storeys] * (len(plans) > 1)]
    if for_client and "alternatives" in chosen:
        options = option_parts(layouts(), time, "quote" in chosen, steps[7])
        sections.insert(0, Section(OPTIONS, options))
    kind = _CLIENT_TITLE if for_client else _TECHNICAL_TITLE
    subtitles = (
        kind if scene.name else "",
        layout_caption(scene),
        "At night" if scene.settings.night else "",
    )
    title, revision = scene.name or kind, scene.project.revision
    return Report(
        title,
        " · ".join(filter(None, subtitles)),
        [*([Heading(caption)] if caption else []), *front],
        [section for section in sections if section.parts],
        " · ".join(filter(None, (title, revision and f"Revision {revision}", caption))),
        cover,
    )


def _night_parts(at_night: list[Check]) -> list[Part]:
    if not at_night:
        return []
    text = "At night each camera sees only as far as its infrared reaches. These are then not met."
    rows = [(c.label, c.written(c.required), c.written(c.actual)) for c in at_night]
    return [Text(text), TextTable(("Requirement", "Needs", "At night"), (False, True, True), rows)]


def _requirements(result: Result, time: float, over_time: Timeline | None) -> list[Part]:
    if not (checks := result.checks):
        return []
    unmet = frozenset(number for number, check in enumerate(checks) if not check.met)
    text = f"{len(checks) - len(unmet):,} of {counted(len(checks), 'requirement')} met."
    return [
        Text(time_prefix(time, over_time) + text),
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


def _timeline_parts(over_time: Timeline) -> list[Part]:
    charts = [chart for make in CHARTS.values() if (chart := make(over_time)).series]
    return [
        *([] if over_time.available_share is None else [Text(str(over_time))]),
        *([Text(reading)] if (reading := reading_summary(over_time)) else []),
        *(Card([Heading(chart.title), chart]) for chart in charts),
        *titled_table(pass_table(over_time)),
    ]
