"""Plotting a result. Matplotlib is an optional extra, so it is imported only when needed."""

from collections.abc import Callable
from importlib.util import find_spec
from typing import TYPE_CHECKING

from viewfield.model.charts import Chart
from viewfield.model.errors import SceneError
from viewfield.model.evaluation.result import Result
from viewfield.model.scene.storeys import find_storey
from viewfield.model.studies.sweep.statistics import RunStatistics
from viewfield.model.studies.timeline.charts import CHARTS
from viewfield.model.studies.timeline.result import Timeline

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Plottable = Result | RunStatistics | Timeline
# Inches: the text width of a two-column paper; the height of one chart, and of each of several.
_WIDTH, _CHART_HEIGHT, _STACKED_HEIGHT = 7.0, 3.6, 2.2


def plot(
    result: Plottable,
    ax: "Axes | None" = None,
    *,
    storey: str | None = None,
    figure: str | None = None,
) -> "Axes":
    """Draw a result as a plan, or a sweep or a timeline as a chart, in the editor's colours.

    A plan shows the floor by quality level, the targets' outlines by the number of cameras that
    see each segment (ν), the obstacles, and the cameras with the regions that they see. The axes are
    in the scene's unit of length. Hidden objects are drawn too, since they count in the figures.

    Parameters
    ----------
    result : Result, SweepResult, Measurements or Timeline
        What `evaluate`, `sweep` or `timeline` returned.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default, those of a new figure.
    storey : str, optional
        The id or the name of the storey to draw. By default a new figure has a plan of each, and
        the first storey's axes are returned; given `ax`, the first storey is drawn.
    figure : str, optional
        For a sweep, a key of its `samples`; by default its main figure. For a timeline,
        "availability", "outlines", "fragments" or "camera priority"; by default all that have lines.

    Returns
    -------
    matplotlib.axes.Axes

    Raises
    ------
    ImportError
        If Matplotlib is not installed.
    SceneError
        If `result` is none of those, or has no such storey or figure.

    Examples
    --------
    >>> from viewfield.model import evaluate, load_sample, plot
    >>> ax = plot(evaluate(load_sample("warehouse")))
    >>> ax.get_xlabel()
    'x (m)'
    >>> ax.figure.savefig("warehouse.pdf")
    """
    if not isinstance(result, Plottable):
        kind = type(result).__name__
        raise SceneError(f"expected a Result, a sweep or a timeline, got a {kind}; evaluate() it")
    if storey is not None and not isinstance(result, Result):
        raise SceneError("only a plan has storeys", key="storey")
    if figure is not None and isinstance(result, Result):
        raise SceneError("only a sweep or a timeline has figures to choose from", key="figure")
    if find_spec("matplotlib") is None:
        raise ImportError(
            "plot() needs Matplotlib. Install it with: python -m pip install matplotlib",
            name="matplotlib",
        )
    if ax is not None:
        return draw(result, ax, storey, figure)
    from matplotlib import pyplot

    return draw(result, pyplot.figure, storey, figure)


def draw(
    result: Plottable,
    on: "Axes | Callable[..., Figure]",
    storey: str | None = None,
    figure: str | None = None,
) -> "Axes":
    """Draw the first plan or chart on some axes, or all of them on a figure that `on` makes."""
    from viewfield.model.reporting.chart_figure import draw_chart
    from viewfield.model.reporting.plan_figure import draw_plan, plan_height

    def axes_for(count: int, height: float, plans: bool) -> "list[Axes]":
        if not callable(on):
            return [on]
        page = on(figsize=(_WIDTH, height * count), layout="compressed" if plans else "constrained")
        column = list(page.subplots(count, squeeze=False, sharex=plans, sharey=plans)[:, 0])
        # Storeys stack from the bottom up.
        return column[::-1] if plans else column

    if isinstance(result, Result):
        parts = list(result.storeys.values())
        if storey is not None:
            parts = [result.on(find_storey(result.scene, storey).id)]
        axes = axes_for(len(parts), plan_height(result), plans=True)
        for ax, part in zip(axes, parts, strict=False):
            draw_plan(ax, part, titled=result.scene.has_storeys)
    else:
        charts = _charts(result, figure)
        height = _STACKED_HEIGHT if len(charts) > 1 else _CHART_HEIGHT
        axes = axes_for(len(charts), height, plans=False)
        for ax, chart in zip(axes, charts, strict=False):
            draw_chart(ax, chart)
    return axes[0]


def _charts(study: RunStatistics | Timeline, figure: str | None) -> list[Chart]:
    by_name = {title.lower(): make for title, make in CHARTS.items()}
    known = list(by_name if isinstance(study, Timeline) else study.samples)
    if figure not in (None, *known):
        raise SceneError(f"{figure!r} is not one of {', '.join(known)}", key="figure")
    if not isinstance(study, Timeline):
        return [study.chart(figure or study.shown[0])]
    if figure:
        return [by_name[figure](study)]
    return [chart for make in by_name.values() if (chart := make(study)).series]
