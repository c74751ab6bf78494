"""The few numbers worth showing beside the pointer during a gesture."""

from viewfield.model import Camera, Circle, Rectangle
from viewfield.model.geometry import angle_of
from viewfield.model.scene import Opening, SceneItem
from viewfield.model.units import LENGTH, Units


def span_reading(start: complex, end: complex, units: Units) -> str:
    """The distance and direction from `start` to `end`."""
    return f"{units.length(abs(end - start))} · {angle_of(end - start):.1f}°"


def item_reading(item: SceneItem, units: Units) -> str:
    """A camera's aim and range, or a body's size and rotation."""
    if isinstance(item, Camera):
        fov = item.fov
        if not fov.can_turn:
            return f"range {units.length(fov.range)}"
        tilt = f" · tilt {fov.tilt:g}°" if fov.has_tilt else ""
        return (
            f"heading {item.heading:.1f}° · {fov.angle:g}° wide · {units.length(fov.range)}{tilt}"
        )
    if isinstance(item, Opening):
        return f"{units.length(item.outline.size[0])} wide"
    if isinstance(item.outline, Circle):
        return f"radius {units.length(item.outline.radius)}"
    rotation = f"{item.rotation:.1f}°"
    if item.rotation and not isinstance(item.outline, Rectangle):
        return rotation
    box = item.shape.own_box
    size = f"{units.number(box.width, LENGTH)} × {units.length(box.height)}"
    return f"{size} · {rotation}" if item.rotation else size
