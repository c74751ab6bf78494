"""Made-up plans of homes and workplaces. `python -m tools.wall_finder.plans OUT.png` shows some."""

import cmath
import io
import sys
from collections.abc import Iterator
from random import Random

import numpy as np
import shapely
from PIL import Image, ImageFilter

from tools.wall_finder import furniture
from tools.wall_finder.notes import draw_notes, draw_surroundings
from tools.wall_finder.sheet import PAPER, PIXELS, Sheet, box, polygon
from tools.wall_finder.walls import draw_walls

Room = tuple[float, float, float, float]


def _rooms(dice: Random, room: Room, largest: float, corridors: int) -> Iterator[Room]:
    x0, y0, x1, y1 = room
    if x1 - x0 < (y1 - y0) * dice.uniform(0.8, 1.25) and y1 - y0 > 2:
        x0, y0, x1, y1 = y0, x0, y1, x1
    turned = (x0, y0, x1, y1) != room
    if x1 - x0 < max(2, largest * dice.uniform(0.4, 1.3)):
        yield room
        return
    cut = round(dice.uniform(x0 + 0.8, x1 - 0.8), 1)
    after = (
        cut + round(dice.uniform(1, 2.4), 1) if corridors > 0 and x0 + 2 < cut < x1 - 4.5 else cut
    )
    for low, high in ((x0, cut), (cut, after), (after, x1)):
        part = (y0, low, y1, high) if turned else (low, y0, high, y1)
        if (low, high) != (cut, after):
            yield from _rooms(dice, part, largest, corridors - 1)
        elif high > low:
            yield part


def _footprint(sheet: Sheet, rooms: list[Room], whole: Room) -> shapely.Geometry:
    dice, edge = sheet.dice, shapely.box(*whole).exterior
    boxes = [shapely.box(*room) for room in rooms]
    kept = [room for room in boxes if not (room.intersects(edge) and sheet.chance(0.15))]
    footprint = shapely.union_all(kept or boxes).simplify(0.001)
    if sheet.chance(0.2):
        way = cmath.rect(1, dice.uniform(0, 6.3))
        footprint -= polygon(box(way * dice.uniform(3, 6), way, 0, 40, -40, 40))
    elif sheet.chance(0.12):
        footprint &= shapely.Point(0, 0).buffer(sheet.half * dice.uniform(0.75, 1.1), 12)
    return (
        footprint
        if footprint.area > 4 and "Polygon" in footprint.geom_type
        else shapely.box(*whole)
    )


def _furnish(sheet: Sheet, room: Room, at_work: bool, clutter: float) -> None:
    dice, (x0, y0, x1, y1) = sheet.dice, room
    wide, deep, middle = x1 - x0, y1 - y0, complex(x0 + x1, y0 + y1) / 2
    fill = dice.choice([None, PAPER, PAPER, PAPER, dice.randint(160, 245)])
    corners = box(0, 1, x0, x1, y0, y1)
    for _ in range(int(clutter * min(wide * deep / 4, 4) + dice.random())):
        side, gap = dice.randrange(4), dice.uniform(0.04, 0.2)
        way, (long, across) = 1j**side, (deep, wide) if side % 2 else (wide, deep)
        if long > 1.4 and across > 1.3:
            length = dice.choice([min(long, 5), dice.uniform(1.2, min(long, 4))]) - 2 * gap
            x = gap + dice.choice([0, dice.uniform(0, long - length)])
            y = dice.uniform(1, across - 2) if across > 3.5 and sheet.chance(0.25) else gap
            thing = dice.choice(furniture.AT_WORK if at_work else furniture.AT_HOME)
            thing(sheet, corners[side] + way * complex(x, y), way, length, fill)
    if at_work and min(wide, deep) > 5.5 and sheet.chance(0.75):
        _fill_hall(sheet, room, fill)
    elif min(wide, deep) > 2.8 and sheet.chance(0.5 * clutter):
        way = dice.choice([1, 1j, cmath.rect(1, dice.uniform(0, 3))])
        furniture.table(sheet, middle, way, dice.uniform(0.9, min(wide, deep) - 1.6), fill)
    elif min(wide, deep) > 4.4 and sheet.chance(0.2):
        furniture.car(sheet, middle, 1, fill)
    if sheet.chance(0.15 * clutter):
        furniture.plant(sheet, corners[0] + 0.6 + 0.6j, dice.uniform(0.2, 0.5))


def _fill_hall(sheet: Sheet, room: Room, fill: int | None) -> None:
    """Rows of parking bays, racks, cubicles, tables or seats."""
    dice, (x0, y0, x1, y1) = sheet.dice, room
    kind = dice.choice(["bays", "racks", "cubicles", "cubicles", "tables", "seats"])
    pitch = {"bays": 10, "seats": 1.2}.get(kind, dice.uniform(3, 4.5))
    for y in np.arange(y0 + (0.3 if kind == "bays" else 2), y1 - 1.8, pitch):
        left, right, length = complex(x0 + 1.2, y), complex(x1 - 1.2, y), x1 - x0 - 2.4
        if kind in ("racks", "cubicles"):
            row = furniture.racks if kind == "racks" else furniture.desks
            row(sheet, left, 1, length, fill)
            row(sheet, right, -1, length, fill)
            continue
        for x in np.arange(0, length, 0.55 if kind == "seats" else 2.5):
            if kind == "seats":
                furniture.chair(sheet, left + x, 1, fill)
            elif kind == "tables":
                furniture.table(sheet, left + x, 1, 1.3, fill)
            else:
                sheet.line([left + x, left + x + 4.9j], pen=sheet.bold)
                if sheet.chance(0.4):
                    furniture.car(sheet, left + x + 1.25 + 2.5j, 1j, fill)


def _floors(sheet: Sheet, rooms: list[Room], footprint: shapely.Geometry) -> None:
    dice, tinted, tiled = sheet.dice, sheet.chance(0.25), sheet.chance(0.4)
    for x0, y0, x1, y1 in rooms:
        floor, corners = shapely.box(x0, y0, x1, y1), box(0, 1, x0, x1, y0, y1)
        outdoors = not footprint.contains(floor.centroid)
        if tinted and not outdoors:
            shade = dice.randint(175, 255)
            sheet.shape(corners, shade, shade)
        if outdoors and sheet.chance(0.4):
            sheet.shape(corners)
        if (tiled or outdoors) and sheet.chance(0.25):
            kind = dice.choice(["tiles", "tiles", "boards", "cross", "hatch", "dots"])
            sheet.texture(floor, kind, dice.choice([9, 14, 22, 40]), dice.randint(sheet.faint, 220))


def _worn(sheet: Sheet) -> np.ndarray:
    """The sheet as it arrives: shrunk, blurred, compressed, or photographed in poor light."""
    dice, size = sheet.dice, (PIXELS // 2, PIXELS // 2)
    picture = sheet.picture.reduce(2)
    if sheet.chance(0.35):
        coarse = dice.randint(230, 480)
        picture = sheet.picture.resize((coarse, coarse), Image.Resampling.BOX)
    if sheet.chance(0.35):
        picture.save(file := io.BytesIO(), "JPEG", quality=dice.randint(25, 85))
        picture = Image.open(file)
    picture = picture.resize(size, Image.Resampling.BICUBIC)
    if sheet.chance(0.2):
        picture = picture.filter(ImageFilter.GaussianBlur(dice.uniform(0.4, 0.9)))
    grey = np.asarray(picture, np.float32)
    if sheet.chance(0.25):
        noise = np.random.default_rng(dice.getrandbits(32))
        light = Image.fromarray(noise.uniform(0.8, 1.05, (5, 5)).astype(np.float32))
        grey = grey * np.asarray(light.resize(size, Image.Resampling.BICUBIC))
        y, x = np.ogrid[: size[0], : size[1]]
        shadow = (x + dice.uniform(-2, 2) * y - dice.uniform(0, 600)) / dice.uniform(4, 50)
        grey *= 1 - dice.uniform(0, 0.2) * shadow.clip(0, 1)
        grey += noise.standard_normal(size, np.float32) * dice.uniform(0, 8)
    return grey.clip(0, 255).astype(np.uint8)


def draw_plan(seed: int) -> tuple[np.ndarray, np.ndarray]:
    """A grey picture in pixels of about 3 cm, and what each of its cells of 2 × 2 pixels shows."""
    sheet = Sheet(dice := Random(seed))
    at_work = sheet.chance(0.5)
    sides = (round(sheet.half - dice.uniform(-2 if at_work else 0, 3), 1) for _ in range(4))
    whole = (-next(sides), -next(sides), next(sides), next(sides))
    largest = dice.choice([6, 8, 10, 14, 20] if at_work else [4.5, 5.5, 6.5, 8])
    rooms = [tuple(round(v, 1) for v in room) for room in _rooms(dice, whole, largest, 1 + at_work)]
    footprint = _footprint(sheet, rooms, whole)
    lines = [shapely.box(*room).exterior for room in rooms]
    for x0, y0, x1, y1 in rooms:
        if min(x1 - x0, y1 - y0) > 2.2 and sheet.chance(0.3):
            x, stub = dice.uniform(x0 + 0.6, x1 - 0.6), dice.uniform(0.5, 1.4)
            cupboard = [(x, y0), (x, y0 + 0.7), (x1, y0 + 0.7)]
            ways = [[(x, y0), (x, y0 + stub)], [(x, y0), (x0, y0 + x - x0)], cupboard, cupboard]
            lines.append(shapely.LineString(dice.choice(ways)))
    partitions = shapely.union_all(lines) & footprint.buffer(-0.02, join_style="mitre")
    _floors(sheet, rooms, footprint)
    draw_surroundings(sheet, footprint)
    clutter, height = dice.choice([0.15, 0.5, 1, 1.4]), dice.uniform(0.1, dice.choice([0.22, 0.45]))
    for x0, y0, x1, y1 in rooms:
        middle = complex(x0 + x1, y0 + y1) / 2
        if shapely.contains_xy(footprint, middle.real, middle.imag):
            _furnish(sheet, (x0, y0, x1, y1), at_work, clutter)
        for row in range(dice.randint(0, 3)):
            size = min(height, (x1 - x0) / 8)
            sheet.text(middle + (row - 0.7) * 1.5j * size, size)
    draw_walls(sheet, footprint, partitions, at_work)
    draw_notes(sheet)
    return _worn(sheet), np.asarray(sheet.answer)[2::4, 2::4].copy()


if __name__ == "__main__":
    plans = np.array([draw_plan(seed)[0] for seed in range(12)])
    Image.fromarray(np.vstack([np.hstack(row) for row in np.split(plans, 3)])).save(sys.argv[1])
