"""Scenes, results, sweeps and timelines in a notebook: a picture, then tables."""

import base64
import html
import io
from importlib.util import find_spec

from viewfield.model.display import html_of
from viewfield.model.errors import SceneError
from viewfield.model.evaluation.api import evaluate
from viewfield.model.evaluation.result import Result
from viewfield.model.reporting.plot import Plottable, draw
from viewfield.model.scene import Scene
from viewfield.model.studies.sweep.statistics import RunStatistics
from viewfield.model.studies.timeline.result import Timeline
from viewfield.model.studies.timeline.summary import pass_table
from viewfield.model.summaries.tables import TABLES
from viewfield.model.tables import Table
from viewfield.model.wording import counted

_MAX_ROWS, _DPI = 40, 110


@html_of.register
def _scene(scene: Scene) -> str:
    try:
        return _result(evaluate(scene))
    except SceneError as error:
        # A scene that is still being built should show its fault, and not a traceback.
        return _paragraph(f"This scene is not valid: {error}")


@html_of.register
def _result(result: Result) -> str:
    heading = repr(result).partition("\n  ")[0]
    problems = [_paragraph(problem.message) for problem in result.problems[:_MAX_ROWS]]
    return _page(result, heading, *(make(result) for make in TABLES.values())) + "".join(problems)


@html_of.register
def _sweep(study: RunStatistics) -> str:
    return _page(study, study.caption, study.table(study.shown))


@html_of.register
def _timeline(timeline: Timeline) -> str:
    return _page(timeline, str(timeline), pass_table(timeline))


def _page(value: Plottable, heading: str, *tables: Table) -> str:
    return _paragraph(heading) + _picture(value) + "".join(_table(t) for t in tables if t.rows)


def _picture(value: Plottable) -> str:
    if find_spec("matplotlib") is None:
        return _paragraph("For a picture, install Matplotlib: python -m pip install matplotlib")
    # A figure of pyplot's would be shown a second time, and kept.
    from matplotlib.figure import Figure

    page, file = draw(value, Figure).figure, io.BytesIO()
    assert isinstance(page, Figure)
    page.savefig(file, format="png", dpi=_DPI, bbox_inches="tight")
    data = base64.b64encode(file.getvalue()).decode()
    return f'<img alt="A plot of the figures below" src="data:image/png;base64,{data}">'


def _table(table: Table) -> str:
    rows = ["".join(f"<th>{_text(column.title)}</th>" for column in table.columns)]
    for _, cells in table.rows[:_MAX_ROWS]:
        texts = (column.text(cell) for column, cell in zip(table.columns, cells, strict=True))
        rows.append("".join(f"<td>{_text(text)}</td>" for text in texts))
    body, more = "".join(f"<tr>{row}</tr>" for row in rows), len(table.rows) - _MAX_ROWS
    note = _paragraph(f"And {counted(more, 'more row')}.") if more > 0 else ""
    return f"<table><caption>{_text(table.title)}</caption>{body}</table>{note}"


def _paragraph(text: str) -> str:
    return f"<p>{_text(text)}</p>"


def _text(text: str) -> str:
    """Notebooks typeset what lies between two $ or after a \\, but not across elements."""
    return "".join(f"<span>{c}</span>" if c in "$\\" else c for c in html.escape(text))
