"""The parts of a camera's view that can be dragged, though they have no handle drawn on them."""

from collections.abc import Iterator

from viewfield.gui.canvas.layers.sight import is_drawn_whole, wedge_radius
from viewfield.gui.canvas.widget import Canvas
from viewfield.model import Camera
from viewfield.model.editing import picking
from viewfield.model.editing.handles import Handle, edge_handle, wedge_handle
from viewfield.model.geometry import Box

# In pixels.
_EDGE_REACH = 5


def grips_at(canvas: Canvas, point: complex) -> Iterator[tuple[Camera, Handle]]:
    """The edge of the selected camera's view, then wedges, then the other edges that are drawn."""
    document, look, reach = canvas.document, canvas.look, _EDGE_REACH * canvas.viewport.pixel
    result = document.storey_result
    for item in document.movable if len(document.selection) == 1 else ():
        if isinstance(item, Camera) and (handle := edge_handle(item, result.site, point, reach)):
            yield item, handle
    near = result.sightings_near(Box.about(point, reach)) if look.views else []
    others = [
        s for s in near if picking.pickable([s.camera]) and s.camera.id not in document.selection
    ]
    for camera in (sighting.camera for sighting in others):
        if handle := wedge_handle(
            camera, result.site, point, wedge_radius(canvas.viewport, camera)
        ):
            yield camera, handle
    if look.outlines or not picking.area_at(result.site, point):
        for sighting in others:
            is_on_edge = is_drawn_whole(look, result, sighting) and sighting.view.is_near_border(
                point, reach
            )
            if is_on_edge and (handle := edge_handle(sighting.camera, result.site, point, reach)):
                yield sighting.camera, handle
