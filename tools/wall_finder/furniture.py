"""What stands in rooms, and is no wall. Each thing starts at `at`, and runs `way` for `length`."""

import cmath

import numpy as np

from tools.wall_finder.sheet import PAPER, Sheet, arc, box, oval


def counter(sheet: Sheet, at: complex, way: complex, length: float, fill: int | None) -> None:
    dice = sheet.dice
    depth = dice.uniform(0.45, 0.75)
    sheet.shape(box(at, way, 0, length, 0, depth), fill, pen=dice.choice([0, 0, sheet.bold]))
    if sheet.chance(0.3):
        sheet.dashes(at + way * 0.32j, at + way * (length + 0.32j))
    for x in np.arange(0, length - 0.6, 0.65):
        unit, kind = at + way * x, dice.randrange(6)
        if kind < 3:
            sheet.shape(box(unit, way, 0, 0.62, 0, depth + dice.choice([0, 0.08])))
        if kind == 0:
            for ring in box(unit, way, 0.17, 0.45, 0.16, 0.42):
                sheet.shape(arc(ring, 0.08), dice.choice([None, sheet.faint]))
        elif kind == 1:
            sheet.text(unit + way * (0.3 + 0.3j), 0.09, way)
        elif kind == 3:
            sheet.shape(oval(unit + way * (0.3 + 0.3j), way, 0.25, 0.19, 0.4))


def bed(sheet: Sheet, at: complex, way: complex, length: float, fill: int | None) -> None:
    width = min(length, sheet.dice.uniform(0.9, 1.9))
    sheet.shape(box(at, way, 0, width, 0, 2), fill)
    sheet.shape(box(at, way, 0, width, 0.55, sheet.dice.uniform(0.65, 0.9)))
    sheet.shape(box(at, way, width + 0.05, width + 0.5, 0, 0.4), fill)
    for x in np.arange(0.4, width - 0.2, 0.75):
        sheet.shape(oval(at + way * (x + 0.28j), way, 0.3, 0.17, 0.4))


def sofa(sheet: Sheet, at: complex, way: complex, length: float, fill: int | None) -> None:
    seats = sheet.dice.randint(1, max(1, min(int(length / 0.7), 4)))
    arm = sheet.dice.uniform(0.1, 0.22)
    sheet.shape(box(at, way, 0, seats * 0.62 + 2 * arm, 0.04, 0.85), fill)
    for seat in range(seats):
        sheet.shape(box(at + way * (arm + seat * 0.62), way, 0, 0.62, 0.04 + arm, 0.9), fill)


def wardrobe(sheet: Sheet, at: complex, way: complex, length: float, fill: int | None) -> None:
    corners = box(at, way, 0, length, 0, sheet.dice.uniform(0.35, 0.65))
    sheet.shape(corners, fill)
    if sheet.chance(0.5):
        sheet.line(corners[::2])
        sheet.line(corners[1::2])
        return
    sheet.line([at + way * 0.28j, at + way * (length + 0.28j)])
    for x in np.arange(0.1, length, sheet.dice.uniform(0.08, 0.25)):
        sheet.line(
            [at + way * (x + 0.08j), at + way * (x + sheet.dice.uniform(-0.06, 0.06) + 0.5j)]
        )


def bath(sheet: Sheet, at: complex, way: complex, length: float, fill: int | None) -> None:
    long = min(length, sheet.dice.choice([0.85, 1.5, 1.7]))
    sheet.shape(box(at, way, 0, long, 0, 0.78), fill, pen=sheet.dice.choice([0, sheet.bold]))
    middle = at + way * (long / 2 + 0.39j)
    sheet.shape(oval(middle, way, long / 2 - 0.07, 0.31, sheet.dice.uniform(0.15, 0.8)), PAPER)
    sheet.line(arc(at + way * (0.25 + 0.39j), 0.03))


def toilets(sheet: Sheet, at: complex, way: complex, length: float, fill: int | None) -> None:
    for x in np.arange(0.1, length - 0.4, 0.85):
        unit = at + way * x
        if sheet.chance(0.5):
            sheet.shape(oval(unit + way * (0.22 + 0.42j), way, 0.18, 0.27), fill)
            sheet.shape(box(unit, way, 0, 0.44, 0, 0.2), PAPER)
        else:
            sheet.shape(box(unit, way, 0, 0.6, 0, 0.48), fill)
            sheet.shape(oval(unit + way * (0.3 + 0.25j), way, 0.21, 0.15))


def chair(sheet: Sheet, at: complex, way: complex, fill: int | None) -> None:
    sheet.shape(oval(at, way, 0.23, 0.22, 0.5), fill)
    sheet.shape(box(at, way, -0.22, 0.22, 0.18, 0.26), fill)


def desks(sheet: Sheet, at: complex, way: complex, length: float, fill: int | None) -> None:
    wide, deep, corner = (
        sheet.dice.uniform(1.2, 2),
        sheet.dice.uniform(0.6, 0.85),
        sheet.chance(0.4),
    )
    for x in np.arange(0, length - 1.1, wide):
        unit = at + way * x
        chair(sheet, unit + way * complex(wide * 0.6, deep + 0.2), way, fill)
        sheet.shape(box(unit, way, 0, wide, 0, deep), fill)
        sheet.shape(box(unit, way, 0.5, 0.95, 0.12, 0.18))
        if corner:
            sheet.shape(box(unit, way, 0, 0.5, deep, deep + 0.9), fill)


def stairs(sheet: Sheet, at: complex, way: complex, length: float, fill: int | None) -> None:
    wide, tread = sheet.dice.uniform(0.8, 1.4), sheet.dice.uniform(0.22, 0.32)
    for flight in range(sheet.dice.randint(1, 2)):
        side = at + way * 1j * flight * (wide + 0.12)
        sheet.shape(box(side, way, 0, length, 0, wide), fill)
        for x in np.arange(0, length, tread):
            sheet.line([side + way * x, side + way * complex(x, wide)])
        tip = side + way * complex(length * 0.9, wide / 2)
        sheet.line(
            [side + way * 0.5j * wide, tip, tip - way * (0.2 + 0.1j), tip - way * (0.2 - 0.1j), tip]
        )
    if sheet.chance(0.4):
        sheet.line([at + way * length * 0.4, at + way * complex(length * 0.6, wide)])


def racks(sheet: Sheet, at: complex, way: complex, length: float, fill: int | None) -> None:
    bay, deep, crossed = (
        sheet.dice.uniform(0.8, 2.7),
        sheet.dice.uniform(0.45, 1.1),
        sheet.chance(0.4),
    )
    for x in np.arange(0, length - bay, bay):
        corners = box(at, way, x, x + bay, 0, deep)
        sheet.shape(corners, fill)
        if crossed:
            sheet.line(corners[::2])
            sheet.line(corners[1::2])


def table(sheet: Sheet, at: complex, way: complex, length: float, fill: int | None) -> None:
    """A table with its chairs, about `at`."""
    half, wide = length / 2, sheet.dice.uniform(0.35, 0.65)
    if sheet.chance(0.35):
        for spoke in arc(0, way)[:-1:4]:
            chair(sheet, at + spoke * 1j * (wide + 0.15), spoke, fill)
        sheet.shape(arc(at, wide), fill)
        return
    for x in np.arange(0.35 - half, half - 0.2, 0.65):
        for side in (1, -1):
            chair(sheet, at + way * complex(x, side * (wide + 0.15)), way * side, fill)
    top = sheet.dice.choice([PAPER, PAPER, fill, sheet.dice.randint(60, 230)])
    sheet.shape(box(at, way, -half, half, -wide, wide), top)


def car(sheet: Sheet, at: complex, way: complex, fill: int | None) -> None:
    for x, long, wide in ((0, 2.2, 0.9), (-0.3, 1.35, 0.75), (-0.4, 0.75, 0.6)):
        sheet.shape(oval(at + way * x, way, long, wide, sheet.dice.uniform(0.25, 0.5)), fill)


def plant(sheet: Sheet, at: complex, radius: float) -> None:
    least = sheet.dice.uniform(0.1, 0.9)
    leaves = [cmath.rect(radius * sheet.dice.uniform(least, 1), n / 8) for n in range(50)]
    sheet.shape([at + leaf for leaf in leaves], sheet.dice.choice([None, None, 170]))


AT_HOME = (counter, counter, bed, sofa, wardrobe, bath, bath, toilets, desks, stairs)
AT_WORK = (counter, desks, desks, desks, sofa, toilets, racks, stairs, wardrobe, bed)
