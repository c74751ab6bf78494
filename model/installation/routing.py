"""Routing cables through a building: which storey they cross, where they rise, and their trenches."""

from collections.abc import Iterable, Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from viewfield.model.building.cable_ways import CableWays, footprint
from viewfield.model.building.mounts import BRACKET, supports_of
from viewfield.model.building.wall_rules import THICKEST_WALL
from viewfield.model.geometry import Points, as_points, as_xy
from viewfield.model.installation.cabling import MAX_RUN, climb
from viewfield.model.scene import Camera, Scene, Switch

# In metres: how far inside the building a riser stands, when it cannot be at its switch.
_RISER_INSET = 0.25
# In metres: a shorter stretch in the open is a bracket's, and needs no digging.
_SHORTEST_TRENCH = 1.0


def _building(scene: Scene, storey: str) -> BaseGeometry:
    return footprint(supports_of(scene, storey).rooms)


def _solids(scene: Scene, storey: str) -> list[BaseGeometry]:
    here = (each for each in scene.obstacles if scene.storey_of(each) == storey)
    return [each.shape.geometry for each in here if each.shape.solid and not each.base]


def route_cables(
    scene: Scene, cables: Sequence[tuple[Camera | Switch, Switch]]
) -> list[Points | None]:
    """The points of each cable in plan, with both ends, or None where no building guides it.

    A cable that changes storey away from its switch has the riser's point twice.
    """
    legs: list[list[tuple[str, complex, complex]]] = []
    for start, switch in cables:
        here, there = scene.storey_of(start), scene.storey_of(switch)
        riser = switch.point if here == there else _riser(scene, here, switch)
        onward = [(there, riser, switch.point)] * (riser != switch.point)
        legs.append([(here, start.point, riser), *onward])
    stops: dict[str, list[complex]] = {}
    for storey, *ends in (leg for own in legs for leg in own):
        stops.setdefault(storey, []).extend(ends)
    ways = {
        storey: CableWays(supports_of(scene, storey).rooms, own, _solids(scene, storey))
        for storey, own in stops.items()
        if not _building(scene, storey).is_empty
    }
    routes: list[Points | None] = [None] * len(cables)
    # The shortest go first, so that a further camera's trench carries on from a nearer one's.
    for number in np.argsort([abs(a.point - b.point) for a, b in cables], kind="stable"):
        left, parts = MAX_RUN - climb(scene, *cables[number]), []
        for storey, first, last in reversed(legs[number]):
            if storey not in ways or (part := ways[storey].lay(first, last, left)) is None:
                break
            left -= abs(np.diff(part)).sum()
            parts.append(part)
        else:
            routes[number] = np.concatenate(parts[::-1])
    return routes


def _riser(scene: Scene, storey: str, switch: Switch) -> complex:
    """The place nearest to a switch that is indoors on every storey from its own to another."""
    heights = {each.id: each.elevation for each in scene.storeys}
    low, high = sorted((heights[storey], heights[scene.storey_of(switch)]))
    floors = (_building(scene, id_) for id_, height in heights.items() if low <= height <= high)
    shared = shapely.intersection_all([floor for floor in floors if not floor.is_empty])
    spot, within = shapely.Point(switch.position), shared.buffer(-_RISER_INSET, join_style="mitre")
    if within.is_empty or shared.dwithin(spot, BRACKET):
        return switch.point
    return complex(*shapely.shortest_line(within, spot).coords[0])


def trenches(scene: Scene, lines: Iterable[Points]) -> list[Points]:
    """The stretches of some cables that are clear of every building, each given once."""
    paths = [shapely.LineString(as_xy(line)) for line in lines]
    if not paths:
        return []
    # What runs over a lower storey's roof is not dug in.
    built = shapely.union_all(
        [_building(scene, s.id) for s in scene.storeys] or _building(scene, "")
    )
    # Without the grid, cables that share a trench would differ by rounding and count twice.
    dug = shapely.union_all(paths, grid_size=0.001) - built.buffer(THICKEST_WALL)
    parts = shapely.get_parts(shapely.line_merge(dug))
    return [as_points(part.coords) for part in parts if part.length >= _SHORTEST_TRENCH]
