"""What is written over a plan and round it: dimensions, signs, borders and tables."""

import cmath
import itertools

import shapely

from tools.wall_finder import furniture
from tools.wall_finder.sheet import PAPER, Sheet, arc, box, points_of, polygon

_ARROW = (0, -0.5 + 0.4j, -0.5 + 0.13j, -1.3 + 0.13j, -1.3 - 0.13j, -0.5 - 0.13j, -0.5 - 0.4j)


def _dimension(sheet: Sheet, start: complex, way: complex, length: float) -> None:
    reach, height, x = sheet.dice.uniform(0.1, 0.8), sheet.dice.uniform(0.1, 0.25), 0.0
    sheet.line([start, start + way * length])
    while x <= length:
        at, step = start + way * x, sheet.dice.uniform(0.3, 5)
        sheet.line([at - way * 0.12j, at + way * 1j * reach])
        sheet.line([at - way * (0.07 + 0.07j), at + way * (0.07 + 0.07j)], pen=sheet.bold)
        if step > 0.8 and x + step < length:
            sheet.text(at + way * complex(step / 2, -height), height, way, sheet.faint)
        x += step


def _sign(sheet: Sheet, at: complex, way: complex) -> None:
    """An evacuation plan's arrow, pictogram or route, or a room's tag."""
    dice = sheet.dice
    size, shade, kind = dice.uniform(0.2, 0.5), dice.randint(0, 170), dice.randrange(5)
    if kind == 0:
        sheet.shape([at + way * size * 1.5 * corner for corner in _ARROW], shade, shade)
    elif kind == 1:
        sheet.shape(box(at, 1, -size * dice.choice([1, 2]), size, -size, size), shade, shade)
        sheet.shape(
            [at + size * (0.7 + 0.9 * corner) * dice.uniform(0.7, 1.2) for corner in _ARROW],
            PAPER,
            PAPER,
        )
    elif kind == 2:
        bend = at + way * dice.uniform(1, 5)
        sheet.dashes(at, bend, dice.randint(2, 5))
        sheet.shape([bend + way * 0.4 * corner for corner in _ARROW], shade, shade)
    else:
        sheet.shape(arc(at, size) if kind == 3 else box(at, 1, -0.5, 0.5, -0.17, 0.17), PAPER)
        sheet.text(at, 0.1)


def draw_surroundings(sheet: Sheet, footprint: shapely.Geometry) -> None:
    dice = sheet.dice
    corners = points_of(footprint.envelope)
    for start, end in itertools.pairwise(corners) if sheet.chance(0.5) else ():
        way, out, pitch = (
            (end - start) / abs(end - start),
            dice.uniform(0.6, 1.3),
            dice.uniform(0.25, 0.6),
        )
        for row in range(dice.randint(0, 3)):
            _dimension(sheet, start - way * 1j * (out + row * pitch), way, abs(end - start))
    for _ in range(dice.choice([0, 0, 1, 2])):
        border = footprint.envelope.buffer(dice.uniform(0.7, 3.5), join_style="mitre")
        sheet.outline(border, sheet.faint, dice.choice([sheet.fine, sheet.bold]))
    for _ in range(dice.randint(2, 12)):
        at, kind = sheet.anywhere(), dice.randrange(8)
        if shapely.dwithin(polygon(box(at, 1, -1.5, 1.5, -0.8, 0.8)), footprint, 0.4):
            continue
        if kind < 4:
            sheet.text(at, dice.uniform(0.15, 0.8))
        elif kind == 4:
            furniture.plant(sheet, at, dice.uniform(0.4, 1.3))
        elif kind == 5:
            for step in range(-3, 3):
                sheet.shape(box(at, 1, step / 2, step / 2 + 0.5, 0, 0.12), PAPER * (step % 2))
        else:
            for row in range(-2, 2):
                sheet.shape(
                    box(at, 1, -1.5, 1.5, row * 0.4, row * 0.4 + 0.4), PAPER, sheet.ink, sheet.bold
                )
                sheet.text(at + (row * 0.4 + 0.2) * 1j, 0.17)


def draw_notes(sheet: Sheet) -> None:
    dice = sheet.dice
    for _ in range(dice.choice([0, 0, 0, 3, 8])):
        _dimension(sheet, sheet.anywhere(), dice.choice([1, -1j]), dice.uniform(2, 10))
    for _ in range(dice.choice([0, 0, 2, 10])):
        _sign(sheet, sheet.anywhere(), dice.choice([1, 1j, -1, -1j]))
    for _ in range(dice.choice([0, 0, 1, 4])):
        at, way = sheet.anywhere(), dice.choice([1, 1j, cmath.rect(1, dice.uniform(0, 3))])
        if sheet.chance(0.6):
            sheet.dashes(at - way * 9, at + way * 9, dice.choice([0, sheet.bold]))
        else:
            sheet.line([at, at + way * dice.uniform(1, 6)])
            sheet.text(at, dice.uniform(0.1, 0.2))
