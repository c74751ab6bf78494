"""Generated scenes to measure on."""

import math
import random
from itertools import product

from viewfield.model import (
    Area,
    Camera,
    Circle,
    Frustum,
    Line,
    Obstacle,
    Polygon,
    Rectangle,
    Scene,
    Sector,
    Target,
    load,
    load_sample,
    replace,
)
from viewfield.model.formats.samples import SAMPLES
from viewfield.model.geometry import Box, as_pair, direction
from viewfield.model.scene import Outline
from viewfield.model.scene.index import Index

CAMERAS, EDGES, TARGETS, BLOCKS = 200, 4_900, 50, 1_000_000
BLOCK = 0.5
PLOTS_A_SIDE = 20


def large_site(scale: int = 1, heights: bool = False) -> Scene:
    """A depot of 500 × 500 m. `scale` multiplies every count and the ground area.

    With `heights`, every other obstacle is low and the cameras are tilted frustums.
    """
    rng = random.Random(1)
    side = round(math.sqrt(BLOCKS * scale)) * BLOCK
    obstacles = _obstacles(rng, side, scale)
    bodies = Index(obstacles)

    def open_ground(margin: float) -> tuple[float, float]:
        while True:
            point = complex(rng.uniform(5, side - 5), rng.uniform(5, side - 5))
            if not bodies.near(Box.about(point, margin)):
                return as_pair(point)

    outlines = (Rectangle((4.5, 1.8)), Circle(0.3), Rectangle((7, 2.5)))
    targets = [
        Target(id=f"t{n}", outline=outlines[n % 3], position=open_ground(3), rotation=n * 37 % 360)
        for n in range(TARGETS * scale)
    ]
    bodies = Index([*obstacles, *targets])
    fov = Frustum(90, 40, vertical_angle=55, tilt=30) if heights else Sector(90, 40)
    cameras = [
        Camera(id=f"c{n}", position=open_ground(0.5), heading=rng.randrange(360), fov=fov, height=6)
        for n in range(CAMERAS * scale)
    ]
    if heights:
        obstacles[::2] = [replace(body, height=rng.uniform(0.8, 2.5)) for body in obstacles[::2]]
    ground = Area(
        id="site", outline=Rectangle((side, side)), position=(side / 2,) * 2, block=(BLOCK, BLOCK)
    )
    return Scene(
        name="Large site",
        cameras=tuple(cameras),
        obstacles=tuple(obstacles),
        targets=tuple(targets),
        areas=(ground,),
    )


def _obstacles(rng: random.Random, side: float, scale: int) -> list[Obstacle]:
    """Plots on a grid of roads, then loose fences to make up the number of edges."""
    plots = math.floor(PLOTS_A_SIDE * math.sqrt(scale))
    placed: list[tuple[Outline, complex, float]] = []
    for row, column in product(range(plots), repeat=2):
        centre = complex(column + 0.5, row + 0.5) * side / plots
        turn = rng.choice((0, 90, 180, 270, rng.randrange(360)))
        plot = rng.choice((_building, _containers, _office))(rng)
        placed += [(outline, centre + at * direction(turn), turn) for outline, at in plot]
    for _ in range(EDGES * scale - sum(edge_count(outline) for outline, _, _ in placed)):
        fence = Line(((0, 0), (rng.randint(2, 8), 0)))
        start = complex(rng.uniform(8, side - 8), rng.uniform(8, side - 8))
        placed.append((fence, start, rng.randrange(0, 360, 45)))
    return [
        Obstacle(id=f"o{n}", outline=outline, position=as_pair(at), rotation=turn)
        for n, (outline, at, turn) in enumerate(placed)
    ]


def edge_count(outline: Outline) -> int:
    if isinstance(outline, Line | Polygon):
        return len(outline.points) - isinstance(outline, Line)
    return 1 if isinstance(outline, Circle) else 4


def _building(rng: random.Random) -> list[tuple[Outline, complex]]:
    """An L-shaped building, with a hut and a tank in its corner."""
    x, y = rng.uniform(5, 8), rng.uniform(5, 8)
    walls = Polygon(((-x, -y), (x, -y), (x, 0), (0, 0), (0, y), (-x, y)))
    return [(walls, 0j), (Rectangle((2, 2)), 2 + 5j), (Circle(1), 5 + 2j)]


def _containers(rng: random.Random) -> list[tuple[Outline, complex]]:
    return [(Rectangle((rng.choice((6, 12)), 2.4)), row * 5j) for row in (-1, 0, 1)]


def _office(rng: random.Random) -> list[tuple[Outline, complex]]:
    """Walls with a door and two partitions, and a store room."""
    x, y = rng.uniform(6, 8), rng.uniform(4, 7)
    return [
        (Line(((1, -y), (x, -y), (x, y), (-x, y), (-x, -y), (-1, -y))), 0j),
        (Line(((2, y), (2, 0), (x - 1, 0))), 0j),
        (Line(((-x, 0), (-2, 0))), 0j),
        (Rectangle((2, 2)), complex(1 - x, y - 1)),
    ]


def scene_named(name: str) -> Scene:
    """A file, a sample, or the `large` site."""
    return large_site() if name == "large" else load_sample(name) if name in SAMPLES else load(name)
