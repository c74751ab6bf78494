"""Seeded scenes that are full of coincidences: most coordinates are small whole numbers."""

import cmath
import math
import random

from tests.model import ray_caster
from viewfield.model import (
    Area,
    Camera,
    Circle,
    Fisheye,
    Fragment,
    Frustum,
    Level,
    Line,
    Obstacle,
    Opening,
    Panorama,
    Polygon,
    Quality,
    Rectangle,
    Require,
    Scene,
    Sector,
    Settings,
    Target,
    Triangle,
    replace,
)

NATIONAL_GRID = 512_345 + 5_412_345j
HEIGHTS = (0, 1, 1.5, 2, 3, 5)
U_SHAPE = ((0, 0), (3, 0), (3, 3), (2, 3), (2, 1), (1, 1), (1, 3), (0, 3))
COURTYARD = Polygon(((-3, -3), (3, -3), (3, 3), (-3, 3)), (((-2, -2), (2, -2), (2, 2), (-2, 2)),))
QUALITIES = (
    Quality(),
    Quality(
        levels=(Level(name="high", weight=2, reach=0.3), Level(name="far", weight=1, reach=0.8))
    ),
    Quality(
        by="pixel_density",
        levels=(Level(name="high", weight=1, min=250), Level(name="low", weight=0.5, min=125)),
    ),
)


class Dice(random.Random):
    def __init__(self, seed, spread=5):
        super().__init__(seed)
        self.spread = spread
        self.off_grid = self.choice((0, 0, 0.2, 1))
        self.flat = self.random() < 0.3

    def number(self, low, high):
        return self.uniform(low, high) if self.random() < self.off_grid else self.randint(low, high)

    def point(self):
        return self.number(-self.spread, self.spread), self.number(-self.spread, self.spread)

    def turn(self):
        return self.number(0, 7) * self.choice((0, 90, 90, 45, 30))

    def height(self):
        return None if self.flat else self.choice((None, *HEIGHTS))

    def solid(self):
        return self.choice(
            (
                Circle(self.number(1, 4) / 2),
                Rectangle((self.number(1, 4), self.number(1, 4))),
                Polygon(U_SHAPE[:: self.choice((1, -1))]),
                Polygon(((0, 0), (1, 0), (2, 0), (self.number(-2, 2), self.number(1, 3)))),
            )
        )

    def pose(self):
        return {"position": self.point(), "rotation": self.turn()}

    def obstacle(self, id_):
        common = {"id": id_, "height": self.height(), "see_through": self.random() < 0.1}
        if self.random() < 0.5:
            outline = COURTYARD if self.random() < 0.15 else self.solid()
            return Obstacle(outline=outline, **self.pose(), **common)
        x, y = self.point()
        points = [(x, y), self.choice(((x + 4, y), (x, y - 3), (x + 2, y + 2)))]
        points += [self.choice((self.point(), *points)) for _ in range(self.randrange(3))]
        return Obstacle(outline=Line(tuple(points)), **common)

    def target(self, id_):
        start, end = self.sample(range(10), 2)
        return Target(
            id=id_,
            outline=self.solid(),
            segments=self.choice((1, 12, 25)),
            fragments=(Fragment(id="f", start=start / 10, end=end / 10, share=0.5),),
            height=self.height(),
            view_height=self.height(),
            **self.pose(),
        )

    def area(self, id_):
        return Area(
            id=id_,
            outline=self.choice((Rectangle((14, 11)), Circle(6), COURTYARD)),
            block=self.choice(((0.5, 0.5), (1, 1), (0.7, 0.4))),
            require=self.choice((None, Require(), Require(level="high"), Require(cameras=2))),
            view_height=self.height(),
            **self.pose(),
        )

    def fov(self):
        reach, angle = self.number(4, 14), self.choice((60, 90, 90, 120, 170))
        tilt = self.choice((0, 15, 30, 45, 60, 75, 90))
        return self.choice(
            (
                Triangle(angle, reach),
                Sector(self.choice((angle, 180, 270)), reach),
                Sector(360, self.choice((reach, reach, 1e7))),
                Frustum(angle, reach, self.choice((30, 60, 90, 120)), tilt),
            )
        )

    def camera(self, id_, bodies=()):
        position = self.point()
        if bodies and self.random() < 0.4:
            body = self.choice(bodies)
            if isinstance(body.outline, Circle):
                spot = body.point + body.outline.radius * ray_caster.unit(self.turn())
            else:
                start, end = self.choice(ray_caster.edges(body))
                spot = start + (end - start) * self.choice((0, 0.5, 1))
            position = (spot.real, spot.imag)
        height = self.choice((1, 2, 3, 3, 6))
        return Camera(id=id_, position=position, heading=self.turn(), fov=self.fov(), height=height)

    def settings(self):
        return Settings(
            targets_occlude=self.random() < 0.6,
            view_height=self.height() or 0,
            quality=self.choice(QUALITIES),
        )

    def scene(self, most=2):
        obstacles = [self.obstacle(f"o{n}") for n in range(self.randint(1, 3 * most))]
        if self.random() < 0.3:
            obstacles.append(replace(obstacles[0], id="twin", height=self.height()))
        return Scene(
            cameras=tuple(self.camera(f"c{n}", obstacles) for n in range(most + 1)),
            obstacles=tuple(obstacles),
            targets=tuple(self.target(f"t{n}") for n in range(self.randint(1, most))),
            areas=tuple(self.area(f"a{n}") for n in range(self.randint(1, most))),
            settings=self.settings(),
        )


class SiteDice(Dice):
    """Scenes with openings, raised bodies, wide lenses, devices, faces, private areas and night."""

    def obstacle(self, id_):
        body = super().obstacle(id_)
        base = self.choice((0, 0, 0.7, 1.5, 2, 2.5, 4))
        height = body.height and base + body.height / 2
        return replace(body, base=base, height=height) if height != 0 else body

    def opening(self, id_, walls=()):
        pose = self.pose()
        if edges := [edge for wall in walls for edge in ray_caster.edges(wall)]:
            start, end = self.choice(edges)
            middle = (start + end) / 2
            turn = math.degrees(cmath.phase(end - start))
            pose = {"position": (middle.real, middle.imag), "rotation": turn}
        return Opening(
            id=id_,
            outline=Rectangle((self.choice((0.9, 1.3, 2.7)), self.choice((0.1, 0.3, 2)))),
            sill=self.choice((0, 0, 0.9)),
            top=self.choice((2, 2.1)),
            height=self.choice((None, None, 1.2, 2.6)),
            see_through=self.random() < 0.6,
            **pose,
        )

    def fov(self):
        kind, reach = self.random(), self.number(4, 14)
        if kind < 0.25:
            return Fisheye(self.choice((100, 180, 182, 250)), reach)
        if kind < 0.5:
            angle, band = self.choice((120, 180, 180, 360)), self.choice((30, 60, 110))
            return Panorama(angle, reach, band, self.choice((0, 15, 30, 50, 90)))
        return super().fov()

    def camera(self, id_, bodies=()):
        night_range, device = self.choice((None, 0.05, 3, 6.5)), self.choice(("", "mast"))
        return replace(super().camera(id_, bodies), night_range=night_range, device=device)

    def limits(self):
        return {"max_side": self.choice((180, 50, 100)), "max_down": self.choice((90, 20, 40))}

    def target(self, id_):
        target = super().target(id_)
        [part] = target.fragments
        # Off the tenths, so that its middle is on no corner.
        return replace(target, fragments=(replace(part, end=part.end + 0.013, **self.limits()),))

    def area(self, id_):
        area, facing = super().area(id_), self.choice((None, self.turn()))
        need = area.require and replace(area.require, facing=facing, **self.limits())
        private = self.random() < 0.3
        return replace(area, require=need, private=private, masked=self.choice(((), ("c0",))))

    def settings(self):
        return replace(
            super().settings(), night=self.random() < 0.4, doors_open=self.random() < 0.3
        )

    def scene(self, most=2):
        scene = super().scene(most)
        count = self.randint(1, 2 * most)
        openings = (self.opening(f"d{n}", scene.obstacles) for n in range(count))
        # The twin of a raised body has been given a height of its own.
        obstacles = (replace(o, base=0) if o.id == "twin" else o for o in scene.obstacles)
        return replace(scene, obstacles=tuple(obstacles), openings=tuple(openings))


def moved(item, step):
    return replace(item, position=(item.position[0] + step.real, item.position[1] + step.imag))


def shifted(scene, step):
    lists = ("cameras", "obstacles", "openings", "targets", "areas")
    return replace(scene, **{k: tuple(moved(i, step) for i in getattr(scene, k)) for k in lists})
