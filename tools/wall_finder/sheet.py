"""A sheet of paper to draw a plan on, in metres, with the right answer drawn beside it."""

import cmath
import functools
import math
from collections.abc import Iterable
from random import Random

import numpy as np
import shapely
from PIL import Image, ImageDraw, ImageFont

# Drawn twice as fine as the network sees, so that lines have soft edges.
PIXELS, PIXEL = 1024, 0.015
WALL, DOOR, WINDOW, COLUMN = 1, 2, 3, 4
PAPER = 255
Points = Iterable[complex]


def box(origin: complex, way: complex, x0: float, x1: float, y0: float, y1: float) -> list[complex]:
    return [origin + way * complex(*xy) for xy in ((x0, y0), (x1, y0), (x1, y1), (x0, y1))]


def arc(centre: complex, spoke: complex, sweep: float = math.tau) -> list[complex]:
    return [centre + spoke * cmath.rect(1, sweep * step / 16) for step in range(17)]


def oval(centre: complex, way: complex, a: float, b: float, power: float = 1) -> list[complex]:
    """An ellipse, which a `power` under 1 squares off."""
    x, y = (np.sign(v) * abs(v) ** power for v in (np.real(arc(0, 1)), np.imag(arc(0, 1))))
    return list(centre + way * (a * x + 1j * b * y))


def polygon(points: Points) -> shapely.Polygon:
    return shapely.Polygon([(point.real, point.imag) for point in points])


def points_of(geometry: shapely.Geometry) -> list[complex]:
    return [complex(*xy) for xy in shapely.get_coordinates(geometry).tolist()]


@functools.cache
def _word(number: int) -> Image.Image:
    dice = Random(number)
    capitals = "AABCDEEFGHIIKLLMNOOPRSTTUVW"
    letters = dice.choice([capitals, capitals, capitals.lower(), "0123456789.", "0112458'\"x- "])
    text = "".join(dice.choices(letters, k=dice.randint(2, 11)))
    font = ImageFont.load_default(40)
    picture = Image.new("L", (int(font.getlength(text)) + 8, 50))
    ImageDraw.Draw(picture).text((4, 0), text, 255, font, stroke_width=dice.choice([0, 0, 0, 1, 2]))
    return picture


@functools.cache
def _pattern(kind: str, pitch: int, pen: int) -> np.ndarray:
    y, x = np.ogrid[:PIXELS, :PIXELS]
    if kind == "dots":
        return np.random.default_rng(pitch).random((PIXELS, PIXELS)) < 1.5 / pitch
    ramps = {"hatch": [x + y], "cross": [x + y, x - y], "tiles": [x, y], "boards": [x + 0 * y]}
    return functools.reduce(np.logical_or, [ramp % pitch < pen for ramp in ramps[kind]])


class Sheet:
    """Points are complex, about the middle of the sheet. Pens are in pixels, and shades 0 to 255."""

    def __init__(self, dice: Random) -> None:
        self.dice = dice
        turn = dice.choice([0, 0, 0, 0, dice.uniform(-0.05, 0.05), dice.uniform(0, 1.57)])
        # Users' scales are rough, so the plan is drawn a little too large or too small.
        self._to_pixels = cmath.rect(dice.uniform(0.75, 1.25) / PIXEL, turn)
        self.half = PIXELS / 2 / abs(self._to_pixels)
        self.picture = Image.new("L", (PIXELS, PIXELS), PAPER)
        self.answer = Image.new("L", (PIXELS, PIXELS))
        self._draw = ImageDraw.Draw(self.picture)
        self.ink = dice.choice([0, 0, 0, dice.randint(0, 110)])
        self.faint = dice.choice([self.ink, self.ink, dice.randint(self.ink, 185)])
        self.bold = dice.choice([1, 1, 2, 2, 2, 3, 4])
        self.fine = dice.choice([1, 1, min(self.bold, 2), min(self.bold, 3)])

    def chance(self, share: float) -> bool:
        return self.dice.random() < share

    def anywhere(self) -> complex:
        return complex(self.dice.uniform(-1, 1), self.dice.uniform(-1, 1)) * self.half

    def _pixels(self, points: Points) -> list[tuple[float, float]]:
        placed = (point * self._to_pixels + PIXELS * (0.5 + 0.5j) for point in points)
        return [(point.real, point.imag) for point in placed]

    def line(self, points: Points, shade: int | None = None, pen: int = 0) -> None:
        self._draw.line(
            self._pixels(points), self.faint if shade is None else shade, pen or self.fine
        )

    def shape(
        self, points: list[complex], fill: int | None = None, shade: int | None = None, pen: int = 0
    ) -> None:
        if fill is not None:
            self._draw.polygon(self._pixels(points), fill)
        self.line([*points, points[0]], shade, pen)

    def dashes(self, start: complex, end: complex, pen: int = 0) -> None:
        count = int(abs(end - start) / self.dice.uniform(0.15, 1)) + 1
        step, inked = (end - start) / count, self.dice.uniform(0.5, 0.88)
        for number in range(count):
            self.line([start + number * step, start + (number + inked) * step], pen=pen)

    def text(
        self, centre: complex, height: float, way: complex = 1, shade: int | None = None
    ) -> None:
        word = _word(self.dice.randrange(400))
        zoom = height * abs(self._to_pixels) / 30
        size = int(word.width * zoom * self.dice.uniform(0.7, 1.15)) + 1, int(50 * zoom) + 1
        word = word.resize(size, Image.Resampling.BILINEAR)
        word = word.rotate(-math.degrees(cmath.phase(way * self._to_pixels)), expand=True)
        ((x, y),) = self._pixels([centre])
        corner = int(x - word.width / 2), int(y - word.height / 2)
        self.picture.paste(self.ink if shade is None else shade, corner, word)

    def _mask(self, region: shapely.Geometry) -> Image.Image:
        mask = Image.new("1", self.picture.size)
        draw = ImageDraw.Draw(mask)
        parts = [part for part in shapely.get_parts(region) if part.area]
        # A part may stand in another's hole, so the outer ones go first.
        for part in sorted(parts, key=lambda part: -part.envelope.area):
            for number, ring in enumerate(shapely.get_rings(part)):
                draw.polygon(self._pixels(points_of(ring)), int(number == 0))
        return mask

    def fill(self, region: shapely.Geometry, shade: int) -> None:
        self.picture.paste(shade, mask=self._mask(region))

    def texture(self, region: shapely.Geometry, kind: str, pitch: int, shade: int) -> None:
        inked = np.asarray(self._mask(region)) & _pattern(kind, pitch, min(self.fine, 2))
        self.picture.paste(shade, mask=Image.fromarray(inked))

    def outline(self, region: shapely.Geometry, shade: int, pen: int) -> None:
        for ring in shapely.get_rings(shapely.get_parts(region)):
            self.line(points_of(ring), shade, pen)

    def mark(self, points: Points, what: int) -> None:
        """Record the right answer."""
        ImageDraw.Draw(self.answer).polygon(self._pixels(points), what)
