"""Which cameras see into private areas."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from viewfield.model.coverage.floor import Floor
from viewfield.model.coverage.grid import UNCOUNTED, BlockRange
from viewfield.model.coverage.jobs import FACE
from viewfield.model.coverage.patches import Patch, patch_of
from viewfield.model.coverage.site import Site
from viewfield.model.scene import Area, Camera, Require, Scene
from viewfield.model.sight.field import reach_box
from viewfield.model.sight.quality import grade_of
from viewfield.model.sight.view import View

# The states of a private block, in the order that `exposure` numbers them.
EXPOSURES = ("unseen", "masked", "seen")
# The verdict on a design that meets its requirements, but has an uncounted view with no mask.
NEEDS_A_MASK = "Met, but a privacy mask is needed"


class Intrusion(NamedTuple):
    """A camera that sees `size` m² of a private area, at the area's level or better.

    `when` is empty if the area's requirement counts this view. Otherwise it says how the view
    escapes the requirement: "by day" or "below head height".
    """

    area: Area
    camera: Camera
    size: float
    when: str = ""

    @property
    def masked(self) -> bool:
        return self.camera.id in self.area.masked


def _least_grade(floor: Floor) -> int:
    return grade_of((floor.grid.area.require or Require()).level, floor.quality)


def intrusions_into(floor: Floor, scene: Scene) -> list[Intrusion]:
    """The cameras that see an area, masked or not, in scene order. Empty unless it is private."""
    cameras = scene.cameras if floor.grid.area.private else ()
    return [
        Intrusion(floor.grid.area, camera, blocks * floor.grid.block_area)
        for camera in cameras
        if (blocks := _blocks_seen(floor, floor.patches.get(camera.id)))
    ]


def intrusion_by(camera: Camera, floor: Floor, site: Site) -> Intrusion | None:
    """A camera's view into a private area, whether or not the area's requirement counts it.

    The requirement is judged at one height and in one light. But a camera that is tilted down can
    film a lawn and cut off every head, and one whose infrared stops short still sees it by day.
    """
    grid, area = floor.grid, floor.grid.area
    if blocks := _blocks_seen(floor, floor.patches.get(camera.id)):
        return Intrusion(area, camera, blocks * grid.block_area)
    for when, plane in _uncounted_planes(camera, area, site.scene):
        box = reach_box(camera, plane)
        if not box.touches(area.shape.box):
            continue
        patch = patch_of(View(camera, site.blockers(box), plane), grid, floor.quality)
        blocks = _blocks_seen(floor, patch)
        if blocks and blocks > _blocks_tolerated(floor):
            return Intrusion(area, camera, blocks * grid.block_area, when)
    return None


def _uncounted_planes(camera: Camera, area: Area, scene: Scene) -> list[tuple[str, float]]:
    """The heights at which to look again by daylight, each with the words for what is found."""
    plane = scene.plane_of(area)
    planes = [("by day", plane)] if scene.settings.night and camera.night_range is not None else []
    # An area that is judged higher up, such as an upstairs window, is not about the ground.
    if FACE.heights[0] <= plane <= FACE.heights[1]:
        planes += [("below head height", plane * third / 3) for third in range(3)]
    return planes


def _blocks_seen(floor: Floor, patch: Patch | None) -> int:
    if patch is None:
        return 0
    counted = floor.roles[patch.window.slices] != UNCOUNTED
    return int(((patch.grades >= _least_grade(floor)) & counted).sum())


def _blocks_tolerated(floor: Floor) -> float:
    share = (floor.grid.area.require or Require()).share
    return (1 - share) * int((floor.roles != UNCOUNTED).sum())


def exposure(floor: Floor, window: BlockRange, step: int = 1) -> NDArray[np.uint8]:
    """For every `step`-th block of a private area, its index into `EXPOSURES`."""
    seen = floor.best(window, step) >= _least_grade(floor)
    return seen.astype(np.uint8) + ~floor.meets(window, step)
