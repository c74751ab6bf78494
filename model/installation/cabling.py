"""Cable runs, the load on each switch, and what is wrong with them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from viewfield.model.building.indoors import walls_of
from viewfield.model.geometry import Points, as_points, distances_along
from viewfield.model.installation.power import MAX_WATTS, poe_class, supplied_watts
from viewfield.model.rounding import REQUIREMENT_TOLERANCE
from viewfield.model.scene import Camera, Scene, Switch
from viewfield.model.scene.devices import group_by_device
from viewfield.model.wording import counted

# In metres: the longest permanent link that Ethernet's cabling standards allow.
MAX_RUN = 90.0
# Cable is bought with this share to spare, for bends, drops and waste.
SPARE_CABLE = 0.15


@dataclass(frozen=True, eq=False)
class Cable:
    """`points` runs from `start` to `switch` in plan. `length`, in metres, includes the climb."""

    start: Camera | Switch
    switch: Switch
    points: Points
    length: float

    @property
    def too_long(self) -> bool:
        return self.length > MAX_RUN + REQUIREMENT_TOLERANCE

    @property
    def riser(self) -> int:
        """The index of the point at which it changes storey: one given twice, or else the last."""
        twice = np.flatnonzero(self.points[1:-2] == self.points[2:-1])
        return int(twice[0]) + 1 if len(twice) else len(self.points) - 1

    def points_on(self, scene: Scene, storey: str) -> Points:
        """Its points on one storey. Where it only arrives by a riser there is one."""
        here, there = (scene.storey_of(end) == storey for end in (self.start, self.switch))
        if here == there:
            return self.points if here else self.points[:0]
        return self.points[: self.riser + 1] if here else self.points[self.riser :]


@dataclass(frozen=True, eq=False)
class Run(Cable):
    """The cable of one device, by the first of its `heads` that names a switch.

    `port` counts from 1, in the order of the scene's cameras.
    """

    camera: Camera
    heads: tuple[Camera, ...]
    port: int

    @property
    def watts(self) -> float:
        return device_watts(self.heads)


@dataclass(frozen=True)
class Load:
    """What is plugged into one switch, and its `uplink` to the recorder."""

    switch: Switch
    runs: tuple[Run, ...]
    uplink: Cable | None = None

    @property
    def watts(self) -> float:
        return sum(run.watts for run in self.runs)

    @property
    def supplied_watts(self) -> float:
        """What the cameras draw, and what their cables lose."""
        return sum(supplied_watts(run.watts) for run in self.runs)

    @property
    def lacks_power(self) -> bool:
        return self.supplied_watts > self.switch.poe_watts + REQUIREMENT_TOLERANCE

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


def _corner(scene: Scene, camera: Camera | Switch, switch: Switch) -> complex:
    """Go along x and then along y, unless only the other way round turns indoors."""
    x_first = complex(switch.point.real, camera.point.imag)
    y_first = complex(camera.point.real, switch.point.imag)
    walls, storey = walls_of(scene), scene.storey_of(camera)
    if not walls.surround(x_first, storey) and walls.surround(y_first, storey):
        return y_first
    return x_first


def climb(scene: Scene, start: Camera | Switch, switch: Switch) -> float:
    """In metres: the difference in height between a cable's ends."""
    elevations = {storey.id: storey.elevation for storey in scene.storeys}
    top, bottom = (end.height + elevations.get(scene.storey_of(end), 0) for end in (start, switch))
    return abs(top - bottom)


def run_length(scene: Scene, camera: Camera, switch: Switch) -> float:
    """In metres: the plan length, plus the difference in height between the two ends."""
    rise = climb(scene, camera, switch)
    if camera.cable:
        return float(distances_along(run_points(scene, camera, switch))[-1]) + rise
    step = switch.point - camera.point
    return abs(step.real) + abs(step.imag) + rise


def _uplink(scene: Scene, switch: Switch) -> Cable | None:
    recorders = [each for each in scene.switches if each.recorder]
    if switch.recorder or not recorders:
        return None
    end = min(recorders, key=lambda to: abs(to.point - switch.point) + climb(scene, switch, to))
    points = as_points(switch.uplink)
    if not (switch.uplink and np.allclose(points[[0, -1]], [switch.point, end.point], 0, 1e-3)):
        points = np.array([switch.point, _corner(scene, switch, end), end.point])
    return Cable(
        switch, end, points, float(distances_along(points)[-1]) + climb(scene, switch, end)
    )


def loads_of(scene: Scene) -> dict[str, Load]:
    """The load on each switch, by its id. Only cameras that are switched on count."""
    switches = {switch.id: switch for switch in scene.switches}
    runs: dict[str, list[Run]] = {id_: [] for id_ in switches}
    for heads in group_by_device(c for c in scene.cameras if c.enabled) if switches else ():
        if camera := next((head for head in heads if head.switch in switches), None):
            switch = switches[camera.switch or ""]
            points, length = run_points(scene, camera, switch), run_length(scene, camera, switch)
            port = len(runs[switch.id]) + 1
            runs[switch.id].append(Run(camera, switch, points, length, camera, tuple(heads), port))
    return {s.id: Load(s, tuple(runs[s.id]), _uplink(scene, s)) for s in scene.switches}


def cables_of(loads: Iterable[Load]) -> Iterator[Cable]:
    """The cameras' runs, and the links to the recorder."""
    for load in loads:
        yield from load.runs
        if load.uplink:
            yield load.uplink


def problems_of(scene: Scene, loads: dict[str, Load]) -> list[Problem]:
    units, problems = scene.units, []
    for load in loads.values():
        switch = load.switch
        for run in cables_of([load]):
            if run.too_long:
                length, limit = units.length(run.length, trim=True), units.length(MAX_RUN, 0)
                what = "link to the recorder" if run is load.uplink else "cable"
                message = (
                    f"{run.start.label}: its {what} is {length} long, and the limit is {limit}"
                )
                problems.append(Problem(run.start.id, "length", message))
        if load.lacks_power:
            message = f"{switch.label}: its cameras need {load.supplied_watts:,.2f} W with the"
            message += f" cables' loss, and it gives {switch.poe_watts:,g} W"
            problems.append(Problem(switch.id, "power", message))
        if load.lacks_ports:
            message = f"{switch.label}: it has {counted(switch.ports, 'port')} for"
            problems.append(Problem(switch.id, "ports", f"{message} {len(load.runs):,} cameras"))
    for heads in group_by_device(camera for camera in scene.cameras if camera.enabled):
        if not poe_class(watts := device_watts(heads)):
            message = f"{heads[0].label}: it draws {watts:,g} W, and PoE delivers {MAX_WATTS:g} W"
            problems.append(Problem(heads[0].id, "power", f"{message} at most"))
    return problems
