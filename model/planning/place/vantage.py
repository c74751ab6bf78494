"""Mounting points for faces and number plates, which only a short stretch of wall may see well."""

import numpy as np
from msgspec.structs import replace

from viewfield.model.coverage.site import Site
from viewfield.model.geometry import Points, as_pair
from viewfield.model.planning.place.demand import Blocks
from viewfield.model.progress import Progress
from viewfield.model.scene import Camera, Require, Sector

# So many of an area's blocks stand for all of it.
_SAMPLED_BLOCKS = 40
# For each area, so many points are ranked by their angles, and so many of the best are looked from.
_NEAREST_POINTS, _POINTS_LOOKED_FROM = 300, 16
# An area gets so many points more than the cameras that it needs.
_SPARE_POINTS = 2


def vantage_points(
    site: Site, part: Blocks, like: Camera, points: Points, progress: Progress
) -> list[int]:
    """The indices of the few points that see most of some blocks within their limits, nearest first."""
    rows, columns = (part.rows >= 0).nonzero()
    step = len(rows) // _SAMPLED_BLOCKS + 1
    centres = part.grid.centres(part.grid.whole)[rows[::step], columns[::step]]
    nearest = np.abs(points - centres.mean()).argsort(kind="stable")[:_NEAREST_POINTS].tolist()
    cameras = {n: replace(like, position=as_pair(points[n])) for n in nearest}
    usable = {n: centres[part.limits.allow(camera, centres)] for n, camera in cameras.items()}
    seen = {}
    for n in sorted(nearest, key=lambda n: -len(usable[n]))[:_POINTS_LOOKED_FROM]:
        progress(0)
        eye = replace(cameras[n], fov=Sector(360, like.fov.range))
        seen[n] = int(site.view(eye, part.limits.plane).sees(usable[n]).sum())
    count = (part.grid.area.require or Require()).cameras + _SPARE_POINTS
    return [n for n in sorted(seen, key=lambda n: -seen[n])[:count] if seen[n]]
