"""A small plan, drawn in metres: two rooms, a door between them, and things that are not walls."""

import io

import numpy as np
from PIL import Image, ImageDraw

from viewfield.model import Rectangle, Underlay

SIZE = 14, 10
# With y upwards, as in a scene whose origin is the picture's bottom left.
WALLS = [
    (2 + 2j, 12 + 2j),
    (12 + 2j, 12 + 8j),
    (12 + 8j, 2 + 8j),
    (2 + 8j, 2 + 2j),
    (7 + 2j, 7 + 4j),
    (7 + 5j, 7 + 8j),
]


def draw_plan(hollow=False, swing=True, pixels_per_metre=60):
    picture = Image.new("L", [side * pixels_per_metre for side in SIZE], "white")
    pen = ImageDraw.Draw(picture)

    def pixel(point):
        return point.real * pixels_per_metre, (SIZE[1] - point.imag) * pixels_per_metre

    def line(points, metres=0.02, fill="black"):
        pen.line([pixel(p) for p in points], fill, max(round(metres * pixels_per_metre), 1))

    for wall in WALLS:
        line(wall, 0.2)
    for wall in WALLS if hollow else []:
        line(wall, 0.13, "white")
    if swing:
        # Hinged at (7, 4), and opening to the east.
        line([7 + 4j, *(7 + 4j + np.exp(1j * np.linspace(0, np.pi / 2, 20)))])
    line([3 + 3j, 4.6 + 3j, 4.6 + 3.8j, 3 + 3.8j, 3 + 3j])
    for dimension in ([2 + 1j, 12 + 1j], [2 + 0.8j, 2 + 1.9j], [12 + 0.8j, 12 + 1.9j]):
        line(dimension)
    pen.text(pixel(8 + 7j), "MEETING ROOM", font_size=0.35 * pixels_per_metre)
    pen.text(pixel(4 + 9.6j), "GROUND FLOOR", font_size=0.8 * pixels_per_metre)
    return picture


def draw_offices():
    """20 × 16 m: four offices, each with a door and a window, along a hall with two columns."""
    picture = Image.new("L", (1200, 960), "white")
    pen = ImageDraw.Draw(picture)

    def box(x0, y0, x1, y1):
        return 60 * x0, 960 - 60 * y1, 60 * x1, 960 - 60 * y0

    pen.rectangle(box(1.85, 1.85, 18.15, 14.15), outline="black", width=18)
    pen.rectangle(box(2, 9.94, 18, 10.06), "black")
    for x in (2, 6, 10, 14):
        pen.rectangle(box(x - 0.06, 10, x + 0.06, 14), "black")
        pen.rectangle(box(x + 1, 9.9, x + 1.9, 10.1), "white")
        pen.rectangle(box(x + 1, 10.06, x + 1.02, 10.96), "black")
        pen.arc(box(x + 0.1, 9.16, x + 1.9, 10.96), 270, 360, "black")
        pen.rectangle(box(x + 1.2, 13.85, x + 2.8, 14.15), "white", "black")
        pen.rectangle(box(x + 1.2, 13.97, x + 2.8, 14.03), "white", "black")
    for x in (7, 13):
        pen.rectangle(box(x - 0.25, 5.75, x + 0.25, 6.25), "black")
    return picture


def underlay_of(picture, size=SIZE, kind="PNG", **options):
    file = io.BytesIO()
    picture.save(file, kind, **options)
    centre = SIZE[0] / 2, SIZE[1] / 2
    return Underlay(id="plan", outline=Rectangle(size), position=centre, image=file.getvalue())
