"""A plan's walls and columns, with holes for its doors and windows."""

import itertools
from collections.abc import Iterator

import numpy as np
import shapely

from tools.wall_finder.openings import Gap, Joinery
from tools.wall_finder.sheet import (
    COLUMN,
    DOOR,
    PAPER,
    WALL,
    WINDOW,
    Sheet,
    arc,
    box,
    points_of,
    polygon,
)  # fmt: skip

# The thinnest that the answer is, so that it is never less than two cells.
_LEAST = 0.17
_STYLES = (
    ["solid"] * 5
    + ["hollow"] * 4
    + ["grey", "grey", "flat", "hatch", "hatch", "cross", "dots", "layers"]
)


def _edges(lines: shapely.Geometry) -> Iterator[tuple[complex, complex]]:
    for part in shapely.get_parts(lines):
        yield from ((a, b) for a, b in itertools.pairwise(points_of(part)) if abs(b - a) > 0.03)


def _paint(sheet: Sheet, region: shapely.Geometry, style: str) -> None:
    dice = sheet.dice
    fill = {"solid": sheet.ink, "grey": dice.randint(90, 225), "flat": dice.randint(70, 190)}
    sheet.fill(region, fill.get(style, PAPER))
    if style in ("hatch", "cross", "dots"):
        sheet.texture(region, style, dice.choice([5, 7, 9, 13]), sheet.faint)
    if style == "layers":
        sheet.outline(region.buffer(-dice.uniform(0.04, 0.1), join_style="mitre"), sheet.faint, 1)
    if style not in ("solid", "flat"):
        sheet.outline(region, sheet.ink, sheet.bold)


def _gaps(sheet: Sheet, start: complex, end: complex, depth: float, outer: bool) -> Iterator[Gap]:
    uniform, length = sheet.dice.uniform, abs(end - start)
    way, x = (end - start) / length, uniform(0.15, 1.2 if outer else max(0.2, length - 1.2))
    ribbon = outer and sheet.chance(0.15)
    while True:
        is_door = sheet.chance(0.17 if outer else 0.95)
        wide = uniform(1.2, 1.9) if sheet.chance(0.85) else uniform(2, 3)
        width = uniform(0.62, 1.05) if sheet.chance(0.8) else wide
        width = width if is_door else uniform(2, 6) if ribbon else uniform(0.5, 2.5)
        if x + width < length - 0.1:
            yield Gap(start + way * x, way, width, depth, is_door)
        x += width + (uniform(0.15, 0.6) if ribbon else uniform(0.3, 3) if outer else uniform(1, 7))
        if x > length:
            return


def _columns(sheet: Sheet, footprint: shapely.Geometry) -> list[list[complex]]:
    dice, origin = sheet.dice, sheet.anywhere() / 2
    half, is_round = dice.uniform(0.13, 0.42), sheet.chance(0.35)
    deep, across, down = half * dice.choice([1, 1, 1.5]), dice.uniform(3.5, 8), dice.uniform(3.5, 8)
    xs, ys = np.arange(-3, 4) * across, np.arange(-3, 4) * down
    if sheet.chance(0.55):
        draw = dice.choice([sheet.dashes, sheet.dashes, lambda *ends: sheet.line(ends)])
        for x, y in zip(xs, ys, strict=True):
            draw(origin + x - 16j, origin + x + 16j)
            draw(origin + 1j * y - 16, origin + 1j * y + 16)
    places = [origin + complex(x, y) for x in xs for y in ys]
    places = [
        at for at in places if shapely.dwithin(footprint, shapely.Point(at.real, at.imag), 0.5)
    ]
    return [arc(at, half) if is_round else box(at, 1, -half, half, -deep, deep) for at in places]


def draw_walls(
    sheet: Sheet, footprint: shapely.Geometry, partitions: shapely.Geometry, at_work: bool
) -> None:
    dice, uniform = sheet.dice, sheet.dice.uniform
    outer = dice.choice(
        [uniform(0.1, 0.25), uniform(0.2, 0.4), uniform(0.2, 0.45), uniform(0.35, 0.8)]
    )
    inner = dice.choice([uniform(0.045, 0.1), uniform(0.08, 0.15), uniform(0.1, 0.25)])
    heavy_style = dice.choice(_STYLES)
    light_style = dice.choice([heavy_style] * 4 + ["hollow", "solid", "grey"])
    if light_style != "solid":
        inner = max(inner, 0.06 + 0.012 * sheet.bold)
    light, heavy, gaps, answers = [], [], [], []
    columns = _columns(sheet, footprint) if sheet.chance(0.75 if at_work else 0.08) else []
    in_the_way = shapely.union_all([polygon(column) for column in columns])
    walls = [(*edge, True) for edge in _edges(footprint.boundary)]
    for start, end, is_outer in walls + [(*edge, False) for edge in _edges(partitions)]:
        length = abs(end - start)
        way, is_heavy = (end - start) / length, is_outer or sheet.chance(0.13)
        if not is_outer and sheet.chance(0.1):
            continue
        depth = outer if is_outer else max(min(outer, 0.4), inner) if is_heavy else inner
        spare = (depth if is_outer else min(inner, outer)) / 2 if length > 0.9 else inner / 2
        if at_work and not is_outer and length > 1.5 and sheet.chance(0.1):
            glass = Gap(start + way * 0.1, way, length - 1.2, inner, False)
            gaps += [glass, Gap(end - way * 1.05, way, 0.9, inner, True)]
        else:
            for gap in _gaps(sheet, start, end, depth, is_outer):
                hole = polygon(gap.corners(0.3))
                if not (hole.intersects(in_the_way) or (is_outer and hole.intersects(partitions))):
                    gaps.append(gap)
        body = box(start, way, -spare, length + spare, -depth / 2, depth / 2)
        (heavy if is_heavy else light).append(polygon(body))
        half = max(depth, _LEAST) / 2
        answers.append(box(start, way, -spare, length + spare, -half, half))
        if sheet.chance(0.08):
            pier = box(start, way, 0, uniform(0.3, 0.8), 0, depth / 2 + uniform(0.1, 0.4))
            heavy.append(polygon(pier))
            answers.append(pier)
    holes = shapely.union_all([polygon(gap.corners(gap.depth + 0.02)) for gap in gaps])
    layers = [(light, light_style), (heavy, heavy_style)]
    for bodies, style in [(light + heavy, heavy_style)] if light_style == heavy_style else layers:
        _paint(sheet, shapely.union_all(bodies) - holes, style)
    joinery = Joinery(sheet)
    for gap in gaps:
        joinery.draw(gap)
    if columns:
        _paint(sheet, in_the_way, dice.choice([heavy_style, heavy_style, "solid", "grey"]))
    for column in columns:
        sheet.mark(column, COLUMN)
    for corners in answers:
        sheet.mark(corners, WALL)
    for gap in gaps:
        sheet.mark(gap.corners(_LEAST), DOOR if gap.is_door else WINDOW)
