"""A `Chart` drawn with Matplotlib, as the editor draws it."""

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from viewfield.model.charts import Chart
from viewfield.model.palette import LIGHT

# Lines that must share a colour differ in their marks.
_MARKERS = "os^Dv"
_LEGEND_ROWS = 18


def draw_chart(ax: Axes, chart: Chart) -> None:
    entries: list[Artist] = []
    for series in chart.series:
        x, colour = np.asarray(series.x, float), LIGHT.series_colour(series.colour)
        marker = _MARKERS[(series.colour or 0) // len(LIGHT.series) % len(_MARKERS)]
        (line,) = ax.plot(
            x,
            chart.drawn_y(series),
            color=colour,
            linewidth=1 if series.dashed else 1.6,
            linestyle="none" if not series.joined else "--" if series.dashed else "-",
            marker=marker if series.marked else "none",
            markersize=4,
            label=series.name,
        )
        entries += [line] if series.name else []
        if series.spread is not None and series.joined:
            ax.fill_between(x, *series.spread, color=colour, alpha=0.14, linewidth=0)
        elif series.spread is not None:
            ax.vlines(x, *series.spread, color=colour)
    for start, end in chart.shaded:
        ax.axvspan(start, end, color=LIGHT.bad, alpha=0.13, linewidth=0)
    if chart.shaded:
        entries.append(Patch(facecolor=LIGHT.bad, alpha=0.13, label=chart.shaded_name))
    for axis, title, ticks in (
        (ax.xaxis, chart.x_title, chart.x_ticks),
        (ax.yaxis, chart.y_title, chart.y_ticks),
    ):
        axis.set_label_text(title, parse_math=False)
        axis.set_ticks([at for at, _ in ticks], [text for _, text in ticks])
    low, high = chart.y_range
    margin = (high - low) * (0.15 if chart.counts else 0.04)
    ax.set_ylim(low - margin, high + margin)
    if chart.title != chart.y_title:
        ax.set_title(chart.title, loc="left", fontsize=10, parse_math=False)
    ax.grid(axis="y", color=LIGHT.grid)
    ax.set_axisbelow(True)
    ax.spines[["top", "right"]].set_visible(False)
    add_legend(ax, entries)


def add_legend(ax: Axes, entries: Sequence[Artist]) -> None:
    """Put the legend beside the axes. Users' names stay as typed, with any $ or leading _."""
    if not entries:
        return
    legend = ax.legend(
        entries,
        [""] * len(entries),
        loc="center left",
        bbox_to_anchor=(1, 0.5),
        frameon=False,
        fontsize=8,
        ncols=-(-len(entries) // _LEGEND_ROWS),
    )
    for text, entry in zip(legend.get_texts(), entries, strict=True):
        text.set(text=entry.get_label(), parse_math=False)
