"""At what heights a camera can be fitted at a point, and how much an installer would mind."""

from collections.abc import Iterator
from typing import NamedTuple

import shapely
from msgspec.structs import replace

from viewfield.model.building.mounts import BELOW_CEILING, Holder, supports_of
from viewfield.model.coverage.jobs import has_jobs
from viewfield.model.coverage.site import Site
from viewfield.model.equipment.optics import LOWER_MOUNTS
from viewfield.model.geometry import Box, as_pair, dot
from viewfield.model.problems.mount import mount_fault
from viewfield.model.scene import Camera, Scene
from viewfield.model.scene.storeys import FlatBuilding, split_storeys
from viewfield.model.sight.angles import facing_of

# In metres. A camera hangs within anyone's reach only to see faces, and never lower than `LOWEST`.
OUT_OF_REACH, LOWEST = 2.3, min(LOWER_MOUNTS)
# In metres: how far before an area for faces or plates people and vehicles are taken to come.
_LANE = 40.0


class Fitting(NamedTuple):
    """`dislike` is a small whole number, which chooses between layouts that cost the same."""

    height: float
    holder: Holder | None = None
    dislike: int = 0


class Fitter:
    """Takes the points and the cameras of a `flat` building. A scene with no jobs needs no mounts."""

    def __init__(self, scene: Scene, flat: FlatBuilding) -> None:
        self._flat, self.on_site = flat, has_jobs(scene)
        parts = split_storeys(scene) if self.on_site else {}
        self._storeys = {id_: (Site(part), supports_of(part)) for id_, part in parts.items()}
        self._first = scene.first_storey
        bodies = (*flat.scene.obstacles, *flat.scene.monitored_areas)
        boxes = [shapely.box(*body.box) for body in bodies] if self.on_site else []
        self._grounds = shapely.GeometryCollection(boxes).convex_hull
        self._lanes = [(a, way) for a in flat.scene.areas if (way := facing_of(a))]

    def fittings(self, camera: Camera, in_the_open: bool, lower: bool) -> Iterator[Fitting]:
        """The ways to fit a camera at its position, no higher than it is, highest first.

        `in_the_open` says that it is beside no wall or border. `lower` adds the heights for faces.
        """
        top, heights = camera.height, list(LOWER_MOUNTS) if lower else []
        if self.on_site:
            own = self._flat.put_back(camera)
            supports = self._storeys[own.storey or self._first][1]
            if supports.ceiling and top > supports.ceiling and supports.is_indoors(own):
                top = round(supports.ceiling - BELOW_CEILING, 3)
            heights += [each for each in supports.heights_at(own.point) if each >= OUT_OF_REACH]
        for height in sorted({top, *(h for h in heights if LOWEST <= h < top)}, reverse=True):
            if fitting := self.fitting(replace(camera, height=height), in_the_open, top):
                yield fitting

    def fitting(self, camera: Camera, in_the_open: bool, usual: float = 0) -> Fitting | None:
        """How a camera is held as it is, or None if it cannot be. It would rather be `usual` m up."""
        low = sum(camera.height <= height < usual for height in LOWER_MOUNTS)
        if not self.on_site:
            return Fitting(camera.height, None, low)
        own = self._flat.put_back(camera)
        site, supports = self._storeys[own.storey or self._first]
        holder = supports.holder_of(own)
        if mount_fault(own, site, supports) or (holder == "pole" and self._is_in_a_lane(camera)):
            return None
        walls = supports.heights_at(own.point) if holder == "place" else ()
        if any(OUT_OF_REACH <= top < camera.height for top in walls):
            return None
        if holder != "pole":
            # A wall wastes half of an all-round picture.
            is_all_round = camera.fov.plan_angle == 360
            misfit = 6 * (holder == "wall") if is_all_round else holder == "ceiling"
            return Fitting(camera.height, holder, low + misfit)
        is_outside = not self._grounds.dwithin(shapely.Point(as_pair(camera.point)), 0.1)
        return Fitting(camera.height, holder, low + 2 + 4 * in_the_open + 6 * is_outside)

    def _is_in_a_lane(self, camera: Camera) -> bool:
        """Whether a camera is straight before an area for faces or plates, where its traffic goes."""
        for area, way in self._lanes:
            ring = (area.shape.rings[0] - camera.point) / way
            is_ahead = 0 < dot(way, camera.point - area.box.centre) < _LANE
            if is_ahead and Box.around(ring).grown(0.3).touches(Box(-_LANE, 0, _LANE, 0)):
                return True
        return False
