"""The report's section on cameras and switches that fail."""

import dataclasses

from viewfield.model.reporting.parts import (
    Heading,
    Part,
    Text,
    TextTable,
    text_table,
    titled_table,
)
from viewfield.model.requirements import requirements_of
from viewfield.model.studies.failures.result import Failures
from viewfield.model.studies.failures.summary import (
    broken_table,
    fragment_camera_summary,
    fragment_camera_table,
    loss_table,
    pair_table,
)
from viewfield.model.studies.timeline.result import Timeline
from viewfield.model.wording import seconds

_MAX_PAIRS, _MAX_LOSSES = 20, 3


def time_prefix(time: float, over_time: Timeline | None) -> str:
    return f"At {seconds(time)}: " if over_time else ""


def plain_failure_parts(study: Failures) -> list[Part]:
    """For a client: what is lost with each camera or switch that nothing can stand in for."""
    if not study.losses or study.available is None:
        return []
    rows, requests = [], {(r.key, r.subject): r.request for r in requirements_of(study.scene)}
    for id_, group in study.groups.items():
        lost = [requests[check.key, check.subject] for check in study.losses[id_].broken]
        lines = [f"{where}: {what[0].lower()}{what[1:]}" for where, what in lost]
        if len(lines) > _MAX_LOSSES + 1:
            lines[_MAX_LOSSES:] = [f"and {len(lines) - _MAX_LOSSES:,} more"]
        if lines:
            rows.append((group.label, "\n".join(lines)))
    if not rows:
        text = "Any one camera can fail, and all that is met now is still met."
        return [Text(text)] if study.available else []
    text = "Nothing can stand in for these, so they are the first to be mended if they fail."
    return [Text(text), TextTable(("If this fails", "This is no longer met"), (False, False), rows)]


def failure_parts(failure_study: Failures, time: float, over_time: Timeline | None) -> list[Part]:
    parts: list[Part] = []
    # At a moment when a moving target is out of sight, every camera would seem of no use.
    if failure_study.losses and (
        failure_study.available if over_time else failure_study.available is not None
    ):
        table = loss_table(failure_study, name_broken=False)
        if not any(group.probability for group in failure_study.groups.values()):
            table = table._replace(columns=table.columns[:-1])
            failure_study = dataclasses.replace(failure_study, availability=None)
        broken = broken_table(failure_study)
        explanation = (
            "Each row below shows what changes without a camera, in percentage points or counts."
        )
        critical_rows = sum(map(failure_study.is_critical, failure_study.groups))
        parts += [
            Text(time_prefix(time, over_time) + str(failure_study)),
            *([text_table(broken)] if broken.rows else []),
            Text(explanation, quiet=True),
            text_table(table, frozenset(range(critical_rows))),
        ]
        if 0 < failure_study.pair_count <= _MAX_PAIRS:
            parts += titled_table(pair_table(failure_study))
    if over_time and (fragments := fragment_camera_table(over_time)).rows:
        text = fragment_camera_summary(over_time)
        parts += [Heading(fragments.title), Text(text), text_table(fragments)]
    return parts
