"""Edits to entrances and to cameras' detection zones."""

from msgspec.structs import replace

from viewfield.model.geometry import as_pair, round_off
from viewfield.model.scene import Camera, Entrance, Flow, Scene, Zone
from viewfield.model.scene.items import new_id


def new_entrance(scene: Scene, point: complex) -> Entrance:
    return Entrance(id=new_id(scene, "door"), position=as_pair(point))


def with_flow(scene: Scene, start: Entrance, end: Entrance) -> Entrance:
    """Return `start` with a flow to `end`, at the rate of the last flow in the scene."""
    if start.id == end.id or any(flow.to == end.id for flow in start.flows):
        return start
    rates = [flow.rate for entrance in scene.entrances for flow in entrance.flows]
    flow = Flow(to=end.id, rate=rates[-1]) if rates else Flow(to=end.id)
    return replace(start, flows=(*start.flows, flow))


def with_zone_added(camera: Camera) -> Camera:
    """Add a detection zone beyond the last, and as deep as that one."""
    last = camera.zones[-1] if camera.zones else Zone(near=0, far=3, probability=0.5)
    beyond = replace(last, near=last.far, far=round_off(2 * last.far - last.near))
    return replace(camera, zones=(*camera.zones, beyond if camera.zones else last))
