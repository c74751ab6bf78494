"""Which cameras see into private areas."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from viewfield.model.coverage.graded_area import GradedArea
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


def _least_grade(graded: GradedArea) -> int:
    return grade_of((graded.grid.area.require or Require()).level, graded.quality)


def intrusions_into(graded: GradedArea, scene: Scene) -> list[Intrusion]:
    """The cameras that see an area, masked or not, in scene order. Empty unless it is private."""
    cameras = scene.cameras if graded.grid.area.private else ()
    return [
        Intrusion(graded.grid.area, camera, blocks * graded.grid.block_area)
        for camera in cameras
        if (blocks := _blocks_seen(graded, graded.patches.get(camera.id)))
    ]


def intrusion_by(camera: Camera, graded: GradedArea, site: Site) -> Intrusion | None:
    """A camera's view into a private area, whether or not the area's requirement counts it.

    The requirement is judged at one height and in one light. But a camera that is tilted down can
    film a lawn and cut off every head, and one whose infrared stops short still sees it by day.
    """
    grid, area = graded.grid, graded.grid.area
    if blocks := _blocks_seen(graded, graded.patches.get(camera.id)):
        return Intrusion(area, camera, blocks * grid.block_area)
    for when, plane in _uncounted_planes(camera, area, site.scene):
        box = reach_box(camera, plane)
        if not box.touches(area.shape.box):
            continue
        patch = patch_of(View(camera, site.blockers(box), plane), grid, graded.quality)
        blocks = _blocks_seen(graded, patch)
        if blocks and blocks > _blocks_tolerated(graded):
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


def _blocks_seen(graded: GradedArea, patch: Patch | None) -> int:
    if patch is None:
        return 0
    counted = graded.roles[patch.window.slices] != UNCOUNTED
    return int(((patch.grades >= _least_grade(graded)) & counted).sum())


def _blocks_tolerated(graded: GradedArea) -> float:
    share = (graded.grid.area.require or Require()).share
    return (1 - share) * int((graded.roles != UNCOUNTED).sum())


def exposure(graded: GradedArea, window: BlockRange, step: int = 1) -> NDArray[np.uint8]:
    """For every `step`-th block of a private area, its index into `EXPOSURES`."""
    seen = graded.best(window, step) >= _least_grade(graded)
    return seen.astype(np.uint8) + ~graded.meets(window, step)
