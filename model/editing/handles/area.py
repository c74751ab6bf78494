"""The handle that turns the way that people face in an area."""

from viewfield.model.editing.handles.base import Handle, snap_angle
from viewfield.model.geometry import angle_of
from viewfield.model.scene import Area
from viewfield.model.scene.items import with_value
from viewfield.model.sight.angles import facing_of

# In screen pixels, from the middle of the area: just past the tip of its arrow.
_HANDLE_OFFSET = 27


def facing_handles(area: Area, pixel: float) -> list[Handle]:
    """A handle at the tip of the area's arrow, if it has one."""
    if (facing := facing_of(area)) is None:
        return []
    middle = area.shape.middle

    def turn(point: complex, constrain: bool) -> list[Area]:
        angle = snap_angle(angle_of((point - middle) / area.shape.turn), constrain) % 360
        return [with_value(area, ("require", "facing"), round(angle, 1))]

    return [Handle("facing", middle + facing * _HANDLE_OFFSET * pixel, turn, facing * 1j)]
