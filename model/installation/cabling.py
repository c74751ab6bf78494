"""Cable runs, the load on each switch, and what is wrong with them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from viewfield.model.building.indoors import walls_of
from viewfield.model.geometry import Points, as_points, distances_along
from viewfield.model.rounding import REQUIREMENT_TOLERANCE
from viewfield.model.scene import Camera, Scene, Switch
from viewfield.model.scene.devices import group_by_device
from viewfield.model.wording import counted

# In metres: the longest permanent link that Ethernet's cabling standards allow.
MAX_RUN = 90.0
# Cable is bought with this share to spare, for bends, drops and waste.
SPARE_CABLE = 0.15


@dataclass(frozen=True, eq=False)
class Run:
    """The cable of one device, by the first of its `heads` that names a switch.

    `points` runs from the camera to the switch in plan. `length`, in metres, includes the climb.
    `port` counts from 1, in the order of the scene's cameras.
    """

    camera: Camera
    heads: tuple[Camera, ...]
    switch: Switch
    port: int
    points: Points
    length: float

    @property
    def watts(self) -> float:
        return device_watts(self.heads)

    @property
    def too_long(self) -> bool:
        return self.length > MAX_RUN + REQUIREMENT_TOLERANCE


@dataclass(frozen=True)
class Load:
    """What is plugged into one switch."""

    switch: Switch
    runs: tuple[Run, ...]

    @property
    def watts(self) -> float:
        return sum(run.watts for run in self.runs)

    @property
    def lacks_power(self) -> bool:
        return self.watts > self.switch.poe_watts + REQUIREMENT_TOLERANCE

    @property
    def lacks_ports(self) -> bool:
        return len(self.runs) > self.switch.ports


@dataclass(frozen=True)
class Problem:
    """Something that would not work on site. `id` is the camera's or the switch's at fault."""

    id: str
    kind: Literal["length", "power", "ports"]
    message: str


def device_watts(heads: Sequence[Camera]) -> float:
    """A head's watts are those of its whole unit."""
    return max(head.watts for head in heads)


def run_points(scene: Scene, camera: Camera, switch: Switch) -> Points:
    """A run in plan: through the camera's `cable` points, or else round one corner."""
    between = as_points(camera.cable) if camera.cable else [_corner(scene, camera, switch)]
    return np.array([camera.point, *between, switch.point])


def _corner(scene: Scene, camera: Camera, switch: Switch) -> complex:
    """Go along x and then along y, unless only the other way round turns indoors."""
    x_first = complex(switch.point.real, camera.point.imag)
    y_first = complex(camera.point.real, switch.point.imag)
    walls, storey = walls_of(scene), scene.storey_of(camera)
    if not walls.surround(x_first, storey) and walls.surround(y_first, storey):
        return y_first
    return x_first


def run_length(scene: Scene, camera: Camera, switch: Switch) -> float:
    """In metres: the plan length, plus the difference in height between the two ends."""
    elevations = {storey.id: storey.elevation for storey in scene.storeys}
    top, bottom = (end.height + elevations.get(scene.storey_of(end), 0) for end in (camera, switch))
    if camera.cable:
        return float(distances_along(run_points(scene, camera, switch))[-1]) + abs(top - bottom)
    step = switch.point - camera.point
    return abs(step.real) + abs(step.imag) + abs(top - bottom)


def loads_of(scene: Scene) -> dict[str, Load]:
    """The load on each switch, by its id. Only cameras that are switched on count."""
    switches = {switch.id: switch for switch in scene.switches}
    runs: dict[str, list[Run]] = {id_: [] for id_ in switches}
    for heads in group_by_device(c for c in scene.cameras if c.enabled) if switches else ():
        if camera := next((head for head in heads if head.switch in switches), None):
            switch = switches[camera.switch or ""]
            points, length = run_points(scene, camera, switch), run_length(scene, camera, switch)
            port = len(runs[switch.id]) + 1
            runs[switch.id].append(Run(camera, tuple(heads), switch, port, points, length))
    return {id_: Load(switches[id_], tuple(own)) for id_, own in runs.items()}


def problems_of(scene: Scene, loads: dict[str, Load]) -> list[Problem]:
    units, problems = scene.units, []
    for load in loads.values():
        switch = load.switch
        for run in load.runs:
            if run.too_long:
                length, limit = units.length(run.length, trim=True), units.length(MAX_RUN, 0)
                message = (
                    f"{run.camera.label}: its cable is {length} long, and the limit is {limit}"
                )
                problems.append(Problem(run.camera.id, "length", message))
        if load.lacks_power:
            message = f"{switch.label}: its cameras draw {load.watts:,.2f} W, and it gives"
            problems.append(Problem(switch.id, "power", f"{message} {switch.poe_watts:,g} W"))
        if load.lacks_ports:
            message = f"{switch.label}: it has {counted(switch.ports, 'port')} for"
            problems.append(Problem(switch.id, "ports", f"{message} {len(load.runs):,} cameras"))
    return problems
