"""Plotting a result. Matplotlib is an optional extra, so it is imported only when needed."""

from importlib.util import find_spec
from typing import TYPE_CHECKING

from viewfield.model.errors import SceneError
from viewfield.model.evaluation.result import Result
from viewfield.model.scene.storeys import find_storey

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot(result: Result, ax: "Axes | None" = None, *, storey: str | None = None) -> "Axes":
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
    storey : str, optional
        The id or the name of the storey to draw. By default a new figure has a plan of each, and
        the first storey's axes are returned; given `ax`, the first storey is drawn.

    Returns
    -------
    matplotlib.axes.Axes

    Raises
    ------
    ImportError
        If Matplotlib is not installed.
    SceneError
        If `result` is not a Result, or has no such storey.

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

    scene, parts = result.scene, list(result.storeys.values())
    if storey is not None:
        parts = [result.on(find_storey(scene, storey).id)]
    axes = new_axes(result, len(parts)) if ax is None else [ax]
    for each, part in zip(axes, parts, strict=False):
        draw_plan(each, part)
        if scene.has_storeys:
            each.set_title(part.scene.storeys[0].label, loc="left", parse_math=False)
    return axes[0]
