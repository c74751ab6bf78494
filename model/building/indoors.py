"""Telling the inside of a building from the open air, so that cables can keep to it."""

import shapely

from viewfield.model.scene import Obstacle, Opening, Scene

# In metres: further than any wall of a site.
_FAR = 1e5


class Walls:
    """The obstacles, doors and windows of a scene, by storey."""

    def __init__(self, scene: Scene) -> None:
        self._sources = scene.obstacles, scene.openings, scene.storeys
        by_storey: dict[str, list[shapely.Geometry]] = {}
        bodies: tuple[Obstacle | Opening, ...] = (*scene.obstacles, *scene.openings)
        for body in bodies:
            by_storey.setdefault(scene.storey_of(body), []).append(body.shape.geometry)
        self._trees = {storey: shapely.STRtree(own) for storey, own in by_storey.items()}

    def are_of(self, scene: Scene) -> bool:
        return self._sources == (scene.obstacles, scene.openings, scene.storeys)

    def surround(self, point: complex, storey: str) -> bool:
        """Whether something stands to the north, south, east and west of a point on a storey."""
        if storey not in self._trees:
            return False
        ends = (point + _FAR * way for way in (1, 1j, -1, -1j))
        rays = shapely.linestrings([[(point.real, point.imag), (e.real, e.imag)] for e in ends])
        rays_that_hit, _ = self._trees[storey].query(rays, predicate="intersects")
        return len(set(rays_that_hit.tolist())) == 4


_latest = Walls(Scene())


def walls_of(scene: Scene) -> Walls:
    """A scene's walls. The last answer is kept, since most edits leave the walls as they were."""
    global _latest
    walls = _latest
    if not walls.are_of(scene):
        walls = _latest = Walls(scene)
    return walls
