"""Grouping a page's paths into layers, and guessing which of them are walls."""

import colorsys
import dataclasses
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

import numpy as np
import shapely

from viewfield.model.geometry import Box, Points
from viewfield.model.importing.cad.double_lines import double_lines
from viewfield.model.importing.cad.dxf_roles import guessed_role
from viewfield.model.importing.cad.layers import Fill, Layer, Stroke, edges_of
from viewfield.model.importing.cad.polygons import line_points, rings_of
from viewfield.model.importing.vector_pages.page_paths import (
    Area,
    Colour,
    Page,
    PagePath,
    Style,
    clipped_lines,
    filled_area,
)
from viewfield.model.progress import Progress

_MM_PER_POINT = 25.4 / 72
_DECIMALS = 3
# These are shares of the drawing's longer side.
_THICKEST_WALL, _LONG_EDGE, _SHORTEST_WALL, _SMALLEST_PLAN = 0.025, 0.015, 0.07, 0.2
# A line is heavy if it is this many times as wide as another.
_HEAVIER = 1.3
# Each hue's name, and the angle in degrees at which it ends.
_HUES = {"red": 15, "orange": 45, "yellow": 70, "green": 165, "cyan": 195, "blue": 260}


def page_layers(page: Page, progress: Progress) -> tuple[Layer, ...]:
    """One layer for each of the page's own, or else for each weight, colour and fill.

    If no layer's name suggests walls, those too are split by style, and the walls are guessed.
    """
    shown = [path for path in page.paths if path.style.layer not in page.hidden_layers]
    layers = _layers(page._replace(paths=shown), progress)
    for name in sorted(page.hidden_layers):
        own = [path for path in page.paths if path.style.layer == name]
        parts = _layers(page._replace(paths=own), lambda _: progress(1))
        if strokes := tuple(stroke for part in parts for stroke in part.strokes):
            layers += (Layer(name, "nothing", strokes),)
    return layers


def _layers(page: Page, progress: Progress) -> tuple[Layer, ...]:
    paths = [path for path in page.paths if path.lines and (path.style.pen or path.style.fill)]
    paths = [path for path in paths if np.isfinite(np.concatenate(path.lines)).all()]
    if not paths:
        return ()
    source_page = Box(0, 0, page.size.real, page.size.imag)
    drawn = Box.around(np.concatenate([line for path in paths for line in path.lines]))
    side = min(max(drawn.width, drawn.height), max(source_page.width, source_page.height))
    groups = _strokes_by_style(paths, source_page, side, progress)
    roles = {name: guessed_role(name) for name in {style.layer for style in groups}}
    if "walls" in roles.values():
        named = defaultdict[str, list[Stroke]](list)
        for style, strokes in groups.items():
            named[style.layer] += strokes
        return tuple(
            Layer(name or "No layer", roles[name], tuple(named[name])) for name in sorted(named)
        )
    styles = sorted(groups, key=lambda style: (style.layer, style.fill is None, -style.weight))
    names = _names(styles, with_layers=len(roles) > 1)
    layers = {
        style: Layer(names[style], roles[style.layer], tuple(groups[style])) for style in styles
    }
    return tuple(_with_walls(layers, source_page, side))


def _strokes_by_style(
    paths: list[PagePath], source_page: Box, side: float, progress: Progress
) -> dict[Style, list[Stroke]]:
    """What shows of the paths on the source_page. A path's line and its fill have a style each."""
    lines = defaultdict[Style, list[Points]](list)
    fills: list[tuple[Style, Area]] = []
    paper = shapely.box(*source_page)
    by_clip = defaultdict[tuple[Style, int], list[PagePath]](list)
    for number, path in enumerate(paths):
        if number % 500 == 0:
            progress(0.7 * number / len(paths))
        if path.style.pen:
            by_clip[path.style, id(path.clip)].append(path)
        if path.style.fill:
            area = filled_area(path.lines, path.even_odd) & paper
            area = area if path.clip is None else area & path.clip
            if area.area:
                fills.append((Style(path.style.layer, None, 0, path.style.fill), area))
    for (style, _), same in by_clip.items():
        clip = paper if same[0].clip is None else paper & same[0].clip
        weight = round(style.weight * _MM_PER_POINT, 2) / _MM_PER_POINT
        own = [line for path in same for line in path.lines]
        lines[style._replace(weight=weight, fill=None)] += clipped_lines(own, clip)
    groups = {style: _joined(edges_of(own)) for style, own in lines.items()}
    progress(0.8)
    groups |= _filled_strokes(fills, _THICKEST_WALL * side)
    return {style: strokes for style, strokes in groups.items() if strokes}


def _joined(edges: Points) -> list[Stroke]:
    """Edges joined end to end, since many programs write a curve as loose lines."""
    edges = np.unique(np.sort(edges.round(_DECIMALS) + 0j).view(float), axis=0).reshape(-1, 2, 2)
    edges = edges[(edges[:, 0] != edges[:, 1]).any(axis=1)]
    if not len(edges):
        return []
    merged = shapely.line_merge(shapely.multilinestrings(edges))
    return [Stroke(line_points(line)) for line in shapely.get_parts(merged)]


def _filled_strokes(fills: list[tuple[Style, Area]], thickest: float) -> dict[Style, list[Stroke]]:
    """Fills, given in the order of painting, as solids if they are thin and else as outlines."""
    tree = shapely.STRtree([area for _, area in fills])
    areas = defaultdict[Style, list[Area]](list)
    for number, (style, area) in enumerate(fills):
        if _thickness(area) > thickest:
            # Walls are often what is left of one large shape once the rooms are painted over it.
            over = [fills[i][1] for i in tree.query(area) if i > number and fills[i][0] != style]
            area -= shapely.union_all([each for each in over if each.area > thickest**2])
        if not _is_white(style.fill):
            areas[style].append(area)
    groups = defaultdict[Style, list[Stroke]](list)
    for style, own in areas.items():
        for part in shapely.get_parts(shapely.union_all(own, grid_size=10**-_DECIMALS)):
            for rings in rings_of(part.simplify(10**-_DECIMALS)):
                width = _thickness(part)
                solid = Stroke(rings[0], fill=Fill(width, _always([rings])))
                groups[style] += [solid] if width <= thickest else map(Stroke, rings)
    return groups


def _always(polygons: list[list[Points]]) -> Callable[[float], list[list[Points]]]:
    return lambda _tolerance: polygons


def _thickness(area: Area) -> float:
    """The width of a long strip that has this area and perimeter."""
    return 2 * area.area / area.length


def _with_walls(layers: dict[Style, Layer], source_page: Box, side: float) -> Iterator[Layer]:
    """The layers, with the role of walls for thin fills or else for the heaviest lines.

    Where no line is heavier than the rest, the walls are those that are drawn double.
    """
    usable = {
        style: layer
        for style, layer in layers.items()
        if layer.role == "background" and not style.dashed and not _is_white(style.pen)
    }
    lengths = {
        style: _plan_length(style, layer, side, source_page) for style, layer in usable.items()
    }
    if not any(lengths.values()):
        lengths = {style: _plan_length(style, layer, side, None) for style, layer in usable.items()}
    pens = [style for style, length in lengths.items() if length and style.pen]
    walls = [style for style, length in lengths.items() if length and style.fill]
    if walls:
        longest = max(lengths[style] for style in walls)
        walls = [style for style in walls if lengths[style] > longest / 3]
    heaviest = max((style.weight for style in pens), default=0)
    heavy = [style for style in pens if style.weight * _HEAVIER >= heaviest]
    if not walls and len(heavy) < len(pens):
        walls = heavy
    main = max(pens, key=lengths.__getitem__) if pens and not walls else None
    for style, layer in layers.items():
        if style == main:
            yield from _split_by_shape(layer, side)
        else:
            yield dataclasses.replace(layer, role="walls") if style in walls else layer


def _split_by_shape(layer: Layer, side: float) -> Iterator[Layer]:
    double, single = double_lines(layer.edges, side)
    if not len(double) or _is_bare_plan(double, single, side):
        yield dataclasses.replace(layer, role="walls")
        return
    yield Layer(f"{layer.name} (double)", "walls", tuple(_joined(double)))
    if rest := _joined(single):
        yield Layer(f"{layer.name} (others)", "background", tuple(rest))


def _is_bare_plan(double: Points, single: Points, side: float) -> bool:
    """Whether the single lines are walls too: mostly long, with no site drawn around the rest."""
    lengths = abs(single[:, 1] - single[:, 0])
    building = Box.around(double).grown(_SMALLEST_PLAN * side)
    are_long = lengths[lengths > _LONG_EDGE * side].sum() > 0.85 * lengths.sum()
    return bool(are_long) and building.holds(Box.around(single))


def _plan_length(style: Style, layer: Layer, side: float, source_page: Box | None) -> float:
    """The length of a layer's long edges, or 0 if they are too few or too close to be a plan.

    With `source_page`, its border is left out. Of fills, only slender solids count.
    """
    solids = tuple(stroke for stroke in layer.strokes if _is_slender(stroke, side))
    edges = layer.edges if style.pen else Layer("", "nothing", solids).edges
    edges = edges[abs(edges[:, 1] - edges[:, 0]) > _LONG_EDGE * side]
    if source_page:
        steps, middles = edges[:, 1] - edges[:, 0], edges.mean(axis=1) - source_page.centre
        along = (abs(steps.real) > 0.75 * source_page.width) & (
            abs(middles.imag) > 0.4 * source_page.height
        )
        up = (abs(steps.imag) > 0.75 * source_page.height) & (
            abs(middles.real) > 0.3 * source_page.width
        )
        edges = edges[~(along | up)]
    if len(edges) < 3:
        return 0
    box, length = Box.around(edges), float(abs(edges[:, 1] - edges[:, 0]).sum())
    is_spread = min(box.width, box.height) > _SMALLEST_PLAN * side / 2
    return length if is_spread and length > 4 * _SMALLEST_PLAN * side else 0


def _is_slender(stroke: Stroke, side: float) -> bool:
    """Whether a stroke is a solid with the shape of a wall, and not of a letter or a symbol."""
    box = Box.around(stroke.points)
    length = max(box.width, box.height)
    return stroke.fill is not None and length > max(6 * stroke.fill.width, _SHORTEST_WALL * side)


def _names(styles: Sequence[Style], with_layers: bool) -> dict[Style, str]:
    """A different name for each style, such as "0.35 mm black" or "Grey fill"."""
    names: dict[Style, str] = {}
    uses = defaultdict[str, int](int)
    for style in styles:
        if style.pen:
            weight = f"{style.weight * _MM_PER_POINT:.2f} mm" if style.weight else "Hairline"
            name = f"{weight} {_colour_name(style.pen)}{' dashed' * style.dashed}"
        else:
            name = f"{_colour_name(style.fill or (0, 0, 0)).capitalize()} fill"
        name = f"{style.layer}: {name}" if with_layers and style.layer else name
        uses[name] += 1
        names[style] = name if uses[name] == 1 else f"{name} {uses[name]}"
    return names


def _colour_name(colour: Colour) -> str:
    if max(colour) - min(colour) < 24:
        shades = {"black": 48, "dark grey": 112, "grey": 200, "light grey": 250}
        return next((name for name, end in shades.items() if max(colour) < end), "white")
    hue = 360 * colorsys.rgb_to_hsv(*colour)[0]
    return next((name for name, end in (*_HUES.items(), ("purple", 340)) if hue < end), "red")


def _is_white(colour: Colour | None) -> bool:
    return colour is not None and min(colour) >= 250
