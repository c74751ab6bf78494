"""Connecting cameras to switches, and keeping their cable runs in step with other edits."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from viewfield.model.errors import SceneError
from viewfield.model.geometry import Floats, Motion, as_pair, as_pairs
from viewfield.model.installation.cabling import device_watts, loads_of, run_points
from viewfield.model.installation.power import supplied_watts
from viewfield.model.installation.routing import route_cables
from viewfield.model.rounding import REQUIREMENT_TOLERANCE
from viewfield.model.scene import Camera, Scene, Switch
from viewfield.model.scene.devices import group_by_device
from viewfield.model.scene.items import with_items

# In metres: two places this near are the same but for rounding.
_SAME_PLACE = 1e-4


class Connections(NamedTuple):
    """A scene after connecting, with one camera for each device that was `made` or `left` out."""

    scene: Scene
    made: tuple[Camera, ...]
    left: tuple[Camera, ...]


def connect_cameras(scene: Scene, afresh: bool = False) -> Connections:
    """Connect each uncabled camera that is switched on to the nearest switch with room for it.

    Nearness is the length of the run, across storeys too, and the shortest runs are laid first. Room
    is a free port and enough watts. Connections that exist are kept; with `afresh`, only those
    drawn by hand are. Every run that is not drawn by hand is then routed through the building.
    Raises SceneError if there is no switch.
    """
    if not scene.switches:
        raise SceneError("there is no switch to connect the cameras to")
    if afresh:
        automatic = (c for c in scene.cameras if c.enabled and c.switch and not is_drawn(c))
        scene = with_items(scene, [with_switch(camera, None) for camera in automatic])
    devices = group_by_device(camera for camera in scene.cameras if camera.enabled)
    waiting = [heads for heads in devices if not any(head.switch for head in heads)]
    chosen = _choose_switches(scene, waiting)
    edited = [with_switch(head, id_) for number, id_ in chosen.items() for head in waiting[number]]
    return Connections(
        _with_routes(_with_recorder(with_items(scene, edited))),
        tuple(heads[0] for number, heads in enumerate(waiting) if number in chosen),
        tuple(heads[0] for number, heads in enumerate(waiting) if number not in chosen),
    )


def is_drawn(camera: Camera) -> bool:
    return bool(camera.cable) and not camera.routed


def _with_recorder(scene: Scene) -> Scene:
    """A recorder that is quoted must stand somewhere: at the first switch, until the user moves it."""
    if not scene.pricing.fitting or any(switch.recorder for switch in scene.switches):
        return scene
    return with_items(scene, [replace(scene.switches[0], recorder=True)])


def _with_routes(scene: Scene) -> Scene:
    loads = loads_of(scene).values()
    runs = [run for load in loads for run in load.runs if not is_drawn(run.camera)]
    links = [load.uplink for load in loads if load.uplink]
    routes = route_cables(scene, [(cable.start, cable.switch) for cable in (*runs, *links)])
    edited: list[Camera | Switch] = []
    for run, route in zip(runs, routes, strict=False):
        # With no point at all, a straight run would be taken to go round a corner.
        bends = () if route is None else as_pairs(route[1:-1].tolist() or [route.mean()])
        edited += [replace(head, cable=bends, routed=bool(bends)) for head in run.heads]
    for switch, route in zip(
        (s.switch for s in loads if s.uplink), routes[len(runs) :], strict=True
    ):
        edited.append(replace(switch, uplink=() if route is None else as_pairs(route.tolist())))
    return with_items(scene, edited)


def _choose_switches(scene: Scene, devices: Sequence[Sequence[Camera]]) -> dict[int, str]:
    """The id of a switch for each device that one has room for, by the device's index."""
    loads = list(loads_of(scene).values())
    ports = [load.switch.ports - len(load.runs) for load in loads]
    watts = [load.switch.poe_watts - load.supplied_watts for load in loads]
    needs = [supplied_watts(device_watts(heads)) for heads in devices]
    lengths = _run_lengths(scene, [heads[0] for heads in devices])
    pairs = np.divmod(np.argsort(lengths, axis=None, kind="stable"), len(loads))
    chosen: dict[int, str] = {}
    for device, switch in zip(pairs[0].tolist(), pairs[1].tolist(), strict=True):
        if (
            device not in chosen
            and ports[switch] > 0
            and needs[device] <= watts[switch] + REQUIREMENT_TOLERANCE
        ):
            chosen[device] = loads[switch].switch.id
            ports[switch] -= 1
            watts[switch] -= needs[device]
    return chosen


def _run_lengths(scene: Scene, cameras: Sequence[Camera]) -> Floats:
    """A (cameras, switches) array of the lengths, in metres, of runs that are not drawn by hand."""
    elevations = {storey.id: storey.elevation for storey in scene.storeys}

    def places(ends: Sequence[Camera | Switch]) -> Floats:
        rows = [(*e.position, e.height + elevations.get(scene.storey_of(e), 0)) for e in ends]
        return np.array(rows, float).reshape(-1, 3)

    return np.asarray(np.abs(places(cameras)[:, None] - places(scene.switches)).sum(axis=2))


def nearest_switch(scene: Scene, camera: Camera) -> Switch:
    """The switch with the shortest run from a camera, with or without room. There must be one."""
    return scene.switches[int(_run_lengths(scene, [camera]).argmin())]


def with_switch(camera: Camera, switch: str | None) -> Camera:
    """A camera cabled to another switch, or to none. A run drawn to the old one goes."""
    if switch == camera.switch:
        return camera
    return replace(camera, switch=switch, cable=(), routed=False)


def with_run(camera: Camera, switch: Switch, points: Sequence[complex]) -> Camera:
    """A camera cabled to a switch through these points. With none, the run is the automatic one."""
    return replace(camera, switch=switch.id, cable=tuple(map(as_pair, points)), routed=False)


def bends_of(scene: Scene, camera: Camera, switch: Switch) -> list[complex]:
    """The points of a run between its ends. An automatic run that is straight has none."""
    start, *bends, end = run_points(scene, camera, switch).tolist()
    return bends if camera.cable else [bend for bend in bends if bend not in (start, end)]


def with_cable_moved(camera: Camera, motion: Motion) -> Camera:
    return replace(camera, cable=tuple(map(motion.point, camera.cable)))


def with_runs_carried(before: Scene, after: Scene) -> Scene:
    """An edited scene in which a run drawn by hand has moved if both of its ends moved as one."""
    if before.switches is after.switches:
        return after
    old_switches = {switch.id: switch for switch in before.switches}
    motions = {
        new.id: Motion(new.point - old.point, new.rotation - old.rotation, old.point)
        for new in after.switches
        if (old := old_switches.get(new.id))
        and (old.position, old.rotation) != (new.position, new.rotation)
    }
    carried = []
    for camera in after.cameras if motions else ():
        old_camera, motion = before.items.get(camera.id), motions.get(camera.switch or "")
        if (
            motion
            and camera.cable
            and isinstance(old_camera, Camera)
            and old_camera.cable == camera.cable
            and abs(complex(*motion.point(old_camera.position)) - camera.point) < _SAME_PLACE
        ):
            carried.append(with_cable_moved(camera, motion))
    return with_items(after, carried) if carried else after
