"""Turning the door and window symbols of a drawing into openings. Lengths are in metres."""

import dataclasses
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from viewfield.model.building.wall_sections import are_level
from viewfield.model.geometry import Box, Points, angle_of, as_pair, as_xy, direction
from viewfield.model.importing.cad.doors import DoorSwing, door_swings
from viewfield.model.importing.cad.gaps import Edges, Gap, gap_at
from viewfield.model.importing.cad.layers import (
    OPENING_ROLES,
    Choices,
    Layer,
    Role,
    Stroke,
    edges_of,
)
from viewfield.model.importing.cad.leaves import (
    MEETING,
    doors_of_leaves,
    open_leaves,
    posts_between,
    without_leaves,
)
from viewfield.model.importing.cad.ticker import ticker
from viewfield.model.progress import Progress
from viewfield.model.scene import Rectangle
from viewfield.model.scene.kinds.opening import Opening, Swing

WINDOW_SILL = 0.9
# A wider window is taken for a glass wall, which has no sill.
_MAX_WINDOW_WIDTH = 4.0
_MAX_DOOR_WIDTH = 7.0
_MIN_WIDTH = 0.3
# A swinging door's frame is at most this wide.
_FRAME_WIDTH = 0.3
# A sliding panel or a pane may end this far from its jamb, if such parts fill enough of the gap.
_PANEL_SLACK, _MIN_FILLED = 4.0, 0.45
# Lines this close to an opening belong to its symbol.
_SYMBOL_MARGIN = 0.15
_DECIMALS = 7


class FoundOpenings(NamedTuple):
    """Openings with the name of the layer that each came from, and what is left of the layers.

    What is left has the role "walls", "glass" or "background". `unplaced` names the layers of doors
    that gave none.
    """

    openings: list[tuple[str, Opening]]
    layers: list[Layer]
    unplaced: list[str]


class _Found(NamedTuple):
    layer: str
    gap: Gap
    swing: Swing = "none"
    is_window: bool = False


def find_openings(layers: Sequence[Layer], choices: Choices, progress: Progress) -> FoundOpenings:
    """Find the doors and windows in layers of walls, glass and openings, by their `role`."""
    unit = choices.unit
    owners = [layer for layer in layers for _ in layer.strokes]
    strokes = [stroke for layer in layers for stroke in layer.strokes]
    swings = door_swings(strokes, unit)
    drawn = {index for swing in swings for index in swing.strokes}
    drawn |= posts_between(swings, [stroke.points * unit for stroke in strokes])
    rest, symbols, first = list[Layer](), list[Stroke](), 0
    for layer in layers:
        numbered = list(enumerate(layer.strokes, first))
        first += len(numbered)
        symbols += (stroke for index, stroke in numbered if index in drawn)
        kept = tuple(stroke for index, stroke in numbered if index not in drawn)
        rest.append(dataclasses.replace(layer, strokes=kept))
    walls = [layer for layer in rest if layer.role not in OPENING_ROLES]
    marks = [layer for layer in rest if layer.role in OPENING_ROLES]
    wall_edges = edges_of([line * unit for layer in walls for line in layer.lines])
    found = _apart(list(_hinged_doors(swings, owners, Edges(wall_edges))))
    # A side light ends at the door beside it.
    closed = Edges(np.concatenate([wall_edges, edges_of([door.gap.ring for door in found])]))
    tick = ticker(sum(len(layer.edges) for layer in marks), progress)
    leaves, panels = open_leaves(swings), list[_Found]()
    for layer in marks:
        edges = layer.edges * unit
        if layer.role != "windows":
            # An open leaf would pass for a sliding door, with its own doorway for a jamb.
            edges = without_leaves(edges, leaves)
            for gap, swing, leaf in doors_of_leaves(edges, closed):
                found.append(_Found(layer.name, gap, swing))
                edges = without_leaves(edges, leaf[None])
        panels += _panels(layer, Edges(edges), closed, tick)
    panels.sort(key=lambda each: (each.gap.is_uncut, -each.gap.jambs, -each.gap.width))
    found = _apart(found + panels)
    taken = shapely.STRtree([each.gap.polygon for each in found])
    for layer in marks:
        glass: list[Stroke] = []
        for stroke in layer.strokes:
            middle = shapely.MultiPoint(as_xy(stroke.points * unit)).centroid
            is_loose = not len(taken.query(middle, "dwithin", _SYMBOL_MARGIN))
            (glass if is_loose and layer.role == "windows" else symbols).append(stroke)
        walls.append(Layer(layer.name, "glass", tuple(glass)))
    fruitful = {each.layer for each in found}
    heights = [choices.heights.get(layer.name) for layer in layers if layer.role == "walls"]
    height = max(filter(None, heights), default=None) if all(heights) else None
    return FoundOpenings(
        [
            (each.layer, _opening(each, height))
            for each in found
            if choices.crop is None or choices.crop.holds(Box.about(each.gap.centre / unit, 0))
        ],
        [*walls, Layer("Doors and windows", "background", tuple(symbols))],
        [each.name for each in marks if each.role != "windows" and each.name not in fruitful],
    )


def _hinged_doors(swings: list[DoorSwing], owners: list[Layer], walls: Edges) -> Iterator[_Found]:
    """A door for each swing, or for each two that shut against each other."""
    hinges = np.array([swing.hinge for swing in swings], complex)
    alongs = np.array([direction(swing.direction) for swing in swings], complex)
    tips = hinges + alongs * [swing.width for swing in swings]
    for swing, along, tip in zip(swings, alongs, tips, strict=True):
        partners = hinges[(abs(tips - tip) < MEETING) & (abs(alongs + along) < 0.2)]
        span = (partners[0] if len(partners) else tip) - swing.hinge
        side: Swing = "double" if len(partners) else "left" if swing.sweep > 0 else "right"
        # An opening swings towards its own +y.
        axis = span / abs(span) * np.sign(swing.sweep)
        gap = gap_at(walls, swing.hinge + span / 2, axis, abs(span), _FRAME_WIDTH)
        layers = [owners[index] for index in sorted(swing.strokes)]
        layer = max(layers, key=lambda each: each.role in OPENING_ROLES)
        yield _Found(layer.name, gap, side)


def _panels(layer: Layer, marks: Edges, walls: Edges, tick: Callable[[], None]) -> Iterator[_Found]:
    """A window or a door with no swing, for every line of the layer that lies along a wall."""
    for start, end in marks.edges[abs(marks.edges[:, 1] - marks.edges[:, 0]) >= _MIN_WIDTH]:
        tick()
        length, along = abs(end - start), (end - start) / abs(end - start)
        gap = gap_at(walls, (start + end) / 2, along, length, _PANEL_SLACK)
        # Half of a pocket door is drawn inside its wall.
        halves = (
            gap_at(walls, start + share * (end - start), along, length / 2, length)
            for share in (0.25, 0.75)
        )
        if gap.is_uncut or gap.jambs < 2:
            gap = next((half for half in halves if half.jambs == 2), gap)
        if gap.width < _MIN_WIDTH or not (gap.jambs or gap.is_uncut):
            continue
        lines = marks.within(gap.box.grown(0.02), gap.centre, gap.along)
        lines = lines[are_level(lines)]
        is_window = _is_window(layer.role, gap, lines)
        if _filled_share(gap, lines) >= _MIN_FILLED and not (
            layer.role == "windows" and gap.width > _MAX_WINDOW_WIDTH
        ):
            yield _Found(layer.name, gap, "none", is_window)


def _is_window(role: Role, gap: Gap, lines: Points) -> bool:
    """On a layer of both, a window has a pane from jamb to jamb between the wall's faces."""
    if role != "openings":
        return role == "windows"
    inside = abs(lines.imag).max(axis=1) < 0.4 * gap.depth
    spanning = np.ptp(lines.real, axis=1) > 0.85 * gap.width
    # A garage door is wide too, but is drawn with a line or two.
    panes = (inside & spanning).sum()
    return bool(panes > (0 if gap.width <= _MAX_WINDOW_WIDTH else 2) or gap.width > _MAX_DOOR_WIDTH)


def _filled_share(gap: Gap, lines: Points) -> float:
    """The share of a gap's width that has one of these lines, in its own frame, beside it."""
    places = np.linspace(-gap.width / 2, gap.width / 2, 50)[:, None]
    beside = (lines.real.min(axis=1) <= places) & (places <= lines.real.max(axis=1))
    return float(beside.any(axis=1).mean())


def _apart(found: list[_Found]) -> list[_Found]:
    """Leave out each one that overlaps an earlier one, as many lines draw the same opening."""
    polygons = [each.gap.polygon for each in found]
    tree, kept = shapely.STRtree(polygons), set[int]()
    for number, polygon in enumerate(polygons):
        rivals = (polygons[other] for other in kept.intersection(tree.query(polygon).tolist()))
        if all((polygon & rival).area < 0.15 * min(polygon.area, rival.area) for rival in rivals):
            kept.add(number)
    return [found[number] for number in sorted(kept)]


def _opening(found: _Found, height: float | None) -> Opening:
    gap = found.gap
    return Opening(
        id="o",
        outline=Rectangle((round(gap.width, _DECIMALS), round(gap.depth, _DECIMALS))),
        position=as_pair(complex(np.round(gap.centre, _DECIMALS))),
        rotation=round(angle_of(gap.along), _DECIMALS) + 0.0,
        height=height,
        sill=WINDOW_SILL if found.is_window else 0.0,
        see_through=found.is_window,
        swing=None if found.is_window else found.swing,
    )
