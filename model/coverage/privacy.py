"""Which cameras see into private areas."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from viewfield.model.coverage.floor import Floor
from viewfield.model.coverage.grid import UNCOUNTED, BlockRange
from viewfield.model.scene import Area, Camera, Require, Scene
from viewfield.model.sight.quality import grade_of

# The states of a private block, in the order that `exposure` numbers them.
EXPOSURES = ("unseen", "masked", "seen")


class Intrusion(NamedTuple):
    """A camera that sees `size` m² of a private area, at the area's level or better."""

    area: Area
    camera: Camera
    size: float

    @property
    def masked(self) -> bool:
        return self.camera.id in self.area.masked


def _least_grade(floor: Floor) -> int:
    return grade_of((floor.grid.area.require or Require()).level, floor.quality)


def intrusions_into(floor: Floor, scene: Scene) -> list[Intrusion]:
    """The cameras that see an area, masked or not, in scene order. Empty unless it is private."""
    area, grade, found = floor.grid.area, _least_grade(floor), []
    for camera in scene.cameras if area.private else ():
        if patch := floor.patches.get(camera.id):
            seen = (patch.grades >= grade) & (floor.roles[patch.window.slices] != UNCOUNTED)
            if seen.any():
                found.append(Intrusion(area, camera, int(seen.sum()) * floor.grid.block_area))
    return found


def exposure(floor: Floor, window: BlockRange, step: int = 1) -> NDArray[np.uint8]:
    """For every `step`-th block of a private area, its index into `EXPOSURES`."""
    seen = floor.best(window, step) >= _least_grade(floor)
    return seen.astype(np.uint8) + ~floor.meets(window, step)
