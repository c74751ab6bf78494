"""The few numbers worth showing beside the pointer during a gesture."""

from viewfield.model import Camera, Circle, Frustum, Rectangle
from viewfield.model.geometry import angle_of
from viewfield.model.scene import SceneItem
from viewfield.model.wording import metres


def span_reading(start: complex, end: complex) -> str:
    return f"{metres(abs(end - start))} · {angle_of(end - start):.1f}°"


def item_reading(item: SceneItem) -> str:
    if isinstance(item, Camera):
        tilt = f" · tilt {item.fov.tilt:g}°" if isinstance(item.fov, Frustum) else ""
        return f"heading {item.heading:.1f}° · {item.fov.angle:g}° wide · {metres(item.fov.range)}{tilt}"
    if isinstance(item.outline, Circle):
        return f"radius {metres(item.outline.radius)}"
    turn = f" · {item.rotation:.1f}°" if item.rotation else ""
    box = item.shape.own_box
    sized = isinstance(item.outline, Rectangle) or not turn
    return f"{box.width:,.2f} × {metres(box.height)}{turn}" if sized else f"{item.rotation:.1f}°"
