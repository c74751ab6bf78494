"""The quote: parts with their quantities, then margin, tax and a total that is exact to the cent."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_HALF_UP, Context, Decimal, localcontext
from typing import Literal

from viewfield.model.installation.cabling import (
    SPARE_CABLE,
    Load,
    Problem,
    Run,
    loads_of,
    problems_of,
)
from viewfield.model.installation.recording import Stream, disks_needed, streams_of
from viewfield.model.scene import Camera, Scene, Switch
from viewfield.model.scene.devices import devices_in_use
from viewfield.model.units import LENGTH

_CENT = Decimal("0.01")
# Enough digits for the largest price times the largest quantity that a scene can hold.
_EXACT = Context(prec=60, rounding=ROUND_HALF_UP)


def _decimal(number: float) -> Decimal:
    """The number as a person typed it, without the noise of binary fractions."""
    return Decimal(f"{number:.14g}")


def _to_cents(amount: Decimal, factor: Decimal) -> Decimal:
    return _EXACT.multiply(amount, factor).quantize(_CENT, context=_EXACT)


@dataclass(frozen=True)
class QuoteLine:
    """`quantity` of something at `price` each, which is None if it is unpriced.

    `unit` is empty for things that are counted. Cable is in the scene's own unit of length.
    """

    kind: Literal["camera", "switch", "cable", "disk", "extra"]
    name: str
    quantity: Decimal
    price: Decimal | None
    unit: str = ""

    @property
    def amount(self) -> Decimal | None:
        return None if self.price is None else _to_cents(self.price, self.quantity)


@dataclass(frozen=True)
class Quote:
    """What a design takes to install, and what it costs.

    `total` is of the priced lines alone: it is the whole price only when `unpriced` is empty. Each
    line, the margin and the tax are rounded to the cent, half up, and the total is their plain sum.
    """

    scene: Scene
    streams: Mapping[str, Stream]
    loads: Mapping[str, Load]
    problems: tuple[Problem, ...]
    lines: tuple[QuoteLine, ...]

    @property
    def bandwidth_mbps(self) -> float:
        return sum(stream.kbps for stream in self.streams.values()) / 1000

    @property
    def storage_tb(self) -> float:
        return sum(stream.storage_tb for stream in self.streams.values())

    @property
    def disks(self) -> int:
        return disks_needed(self.storage_tb, self.scene.recording)

    @property
    def runs(self) -> dict[str, Run]:
        """Each cable run, by the id of its camera."""
        return {run.camera.id: run for load in self.loads.values() for run in load.runs}

    @property
    def uncabled(self) -> list[Camera]:
        """One camera for each device that is switched on and has no cable in the quote."""
        cabled = {run.camera.device_key for run in self.runs.values()}
        return [c for c in devices_in_use(self.scene.cameras) if c.device_key not in cabled]

    @property
    def unpriced(self) -> list[QuoteLine]:
        return [line for line in self.lines if line.price is None]

    @property
    def subtotal(self) -> Decimal:
        with localcontext(_EXACT):
            return sum((line.amount or 0 for line in self.lines), Decimal("0.00"))

    @property
    def margin(self) -> Decimal:
        return _to_cents(self.subtotal, _decimal(self.scene.pricing.margin))

    @property
    def tax(self) -> Decimal:
        return _to_cents(_EXACT.add(self.subtotal, self.margin), _decimal(self.scene.pricing.tax))

    @property
    def total(self) -> Decimal:
        with localcontext(_EXACT):
            return self.subtotal + self.margin + self.tax


def build_quote(scene: Scene) -> Quote:
    """Quote a scene that is known to be valid."""
    streams, loads = streams_of(scene), loads_of(scene)
    disks = disks_needed(sum(stream.storage_tb for stream in streams.values()), scene.recording)
    cable = sum(run.length for load in loads.values() for run in load.runs) * (1 + SPARE_CABLE)
    lines = tuple(line for line in _lines(scene, cable, disks) if line.quantity)
    return Quote(scene, streams, loads, tuple(problems_of(scene, loads)), lines)


def _lines(scene: Scene, cable_metres: float, disks: int) -> Iterator[QuoteLine]:
    pricing, units, devices = scene.pricing, scene.units, devices_in_use(scene.cameras)
    for (name, price), count in Counter((_camera_name(c), c.price) for c in devices).items():
        yield QuoteLine("camera", name, Decimal(count), _price(price))
    for (name, price), count in Counter((_switch_name(s), s.price) for s in scene.switches).items():
        yield QuoteLine("switch", name, Decimal(count), _price(price))
    # Cable is bought in whole metres or feet, and its price is held for one metre.
    cable = _decimal(units.shown(cable_metres, LENGTH)).to_integral_value(ROUND_CEILING)
    metres_each, unit = units.held(1, LENGTH), units.symbol(LENGTH)
    yield QuoteLine("cable", "Network cable", cable, _price(pricing.cable_price, metres_each), unit)
    disk = f"Disk, {scene.recording.disk_tb:g} TB"
    yield QuoteLine("disk", disk, Decimal(disks), _price(pricing.disk_price))
    for extra in pricing.extras:
        quantity = _decimal(extra.quantity)
        if extra.per == "metre":
            price = _price(extra.price, metres_each)
            yield QuoteLine("extra", extra.name, quantity * cable, price, unit)
        else:
            times = len(devices) if extra.per == "camera" else 1
            yield QuoteLine("extra", extra.name, quantity * times, _price(extra.price))


def _price(price: float | None, factor: float = 1) -> Decimal | None:
    return None if price is None else _decimal(price * factor)


def _camera_name(camera: Camera) -> str:
    width, height = camera.resolution
    return camera.model or f"Camera, {width} × {height}"


def _switch_name(switch: Switch) -> str:
    return switch.model or f"PoE switch, {switch.ports} ports, {switch.poe_watts:g} W"
