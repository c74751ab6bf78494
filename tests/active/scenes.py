from viewfield.model import Scene
from viewfield.model.scene import (
    Camera,
    Entrance,
    Flow,
    Frustum,
    Line,
    Obstacle,
    Rectangle,
    Simulation,
)

LENS = Frustum(53.5, 9, 41.4, 30)


def wall(*points, **keys):
    return Obstacle(id=f"wall{points}", outline=Line(points), **keys)


def block(position, size, **keys):
    return Obstacle(id="block", position=position, outline=Rectangle(size), **keys)


def camera(position=(6, -5), heading=90, **keys):
    limits = {"pan_limits": (heading - 60, heading + 60), "tilt_limits": (25, 35)}
    keys = {"fov": LENS, "motorised": True, **limits, **keys}
    return Camera(id=f"c{position}", position=position, heading=heading, **keys)


def passage(*obstacles, start=(0, 0), end=(12, 0), cameras=None, rate=0.5, **settings):
    return Scene(
        cameras=(camera(),) if cameras is None else cameras,
        obstacles=obstacles,
        entrances=(
            Entrance(id="in", position=start, flows=(Flow(to="out", rate=rate),)),
            Entrance(id="out", position=end),
        ),
        simulation=Simulation(**{"duration": 20, **settings}),
    )
