"""What a handle is, and what all kinds of handle share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from viewfield.model.editing.snapping import ANGLE_STEP, round_to_multiple
from viewfield.model.scene import (
    SceneItem,
)

# Takes the pointer's position and whether to constrain it, and returns the edited objects.
Drag = Callable[[complex, bool], Sequence[SceneItem]]
HandleRole = Literal["turn", "facing", "range", "angle", "tilt", "size", "vertex", "insert"]
# A ring or route with more vertices than this on screen would be buried in handles.
MAX_VERTEX_HANDLES = 400
# In screen pixels: a shorter edge has no room for a handle that inserts a vertex.
MIN_INSERT_EDGE = 40


@dataclass(frozen=True)
class Handle:
    """A point that can be dragged, and the edit that dragging it makes.

    `way` is the direction in which it pulls, for choosing the cursor.
    """

    role: HandleRole
    point: complex
    drag: Drag
    way: complex = 1
    # The object without this handle's point, or None if it cannot spare it.
    remove: Callable[[], SceneItem | None] | None = None
    # Whether it edits the target as the file has it, and not as it stands at the playhead.
    on_route: bool = False


def snap_angle(angle: float, constrain: bool) -> float:
    """Round an angle to `ANGLE_STEP` degrees if constrained, and otherwise to a tenth of one."""
    return round_to_multiple(angle, ANGLE_STEP if constrain else 0.1)
