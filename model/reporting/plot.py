"""Plotting a result. Matplotlib is an optional extra, so it is imported only when needed."""

from importlib.util import find_spec
from typing import TYPE_CHECKING

from viewfield.model.coverage.result import Result
from viewfield.model.errors import SceneError

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot(result: Result, ax: "Axes | None" = None) -> "Axes":
    """Draw a result as a plan, with Matplotlib.

    It shows the floor by quality level, the targets' outlines by the number of cameras that see
    each segment (ν), the obstacles, and the cameras with the regions that they see. The axes are
    in the scene's unit of length. Hidden objects are drawn too, since they count in the figures.

    Parameters
    ----------
    result : Result
        What `evaluate` returned.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default, those of a new figure.

    Returns
    -------
    matplotlib.axes.Axes

    Raises
    ------
    ImportError
        If Matplotlib is not installed.
    SceneError
        If `result` is not a Result.

    Examples
    --------
    >>> from viewfield.model import evaluate, load_sample, plot
    >>> ax = plot(evaluate(load_sample("warehouse")))
    >>> ax.get_xlabel()
    'x (m)'
    >>> ax.figure.savefig("warehouse.pdf")
    """
    if not isinstance(result, Result):
        raise SceneError(f"expected a Result, got a {type(result).__name__}; evaluate() makes one")
    if find_spec("matplotlib") is None:
        raise ImportError(
            "plot() needs Matplotlib. Install it with: python -m pip install matplotlib",
            name="matplotlib",
        )
    from viewfield.model.reporting.plan_figure import draw_plan, new_axes

    ax = new_axes(result) if ax is None else ax
    draw_plan(ax, result)
    return ax
