"""The quote: parts with their quantities, then margin, tax and a total that is exact to the cent."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import asdict, dataclass
from decimal import ROUND_CEILING, ROUND_HALF_UP, Context, Decimal, localcontext
from typing import Any, Literal, TypeVar

from msgspec.structs import replace

from viewfield.model.installation.cabling import (
    SPARE_CABLE,
    Load,
    Problem,
    Run,
    cables_of,
    loads_of,
    problems_of,
)
from viewfield.model.installation.fitting import FittingKind, fitting_parts
from viewfield.model.installation.recording import Stream, disks_needed, streams_of
from viewfield.model.scene import Camera, Pricing, Recording, Scene, Switch
from viewfield.model.scene.devices import devices_in_use
from viewfield.model.units import LENGTH
from viewfield.model.wording import counted

T = TypeVar("T", Camera, Switch)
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
    `ids` names the cameras or switches on the line, and `extra` is its index in `pricing.extras`.
    """

    kind: Literal["camera", "switch", "cable", "disk", "extra"] | FittingKind
    name: str
    quantity: Decimal
    price: Decimal | None
    unit: str = ""
    ids: tuple[str, ...] = ()
    extra: int | None = None

    @property
    def amount(self) -> Decimal | None:
        return None if self.price is None else _to_cents(self.price, self.quantity)


@dataclass(frozen=True, repr=False)
class Quote:
    """What a design takes to install, and what it costs.

    `total` is of the priced lines alone: it is the whole price only when `unpriced` is empty. Each
    line, the margin and the tax are rounded to the cent, half up, and the total is their plain sum.

    Attributes
    ----------
    lines, unpriced : sequence
        The parts, each with `name`, `quantity`, `unit`, `price` and `amount`; those with no price.
    subtotal, margin, tax, total : Decimal
        Amounts in the scene's currency.
    bandwidth_mbps, storage_tb : float
        Of all the cameras that are switched on. `streams[id]` has each one's `kbps`, `storage_tb`
        and whether it is `estimated`.
    disks : int
        How many disks hold the recordings, under the scene's RAID level.
    runs, loads : mapping
        Each camera's cable, with its `length` in metres; each switch's load, with the `watts` that
        its cameras draw and its `supplied_watts`, which include the cables' loss.
    uncabled : list of Camera
        The cameras that have no cable, and so add none to the total.
    problems : tuple
        What would not work on site, each with the `id` at fault and a `message`.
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
            return sum(filter(None, (line.amount for line in self.lines)), Decimal("0.00"))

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

    @property
    def total_words(self) -> str:
        """The total as it is shown, such as "£1,234.50 + 2 unpriced" when it is incomplete."""
        total, unpriced = self.scene.units.money(self.total, cents=True), len(self.unpriced)
        if not unpriced:
            return total
        if unpriced == len(self.lines):
            return "not yet priced"
        return f"{total} + {unpriced:,} unpriced"

    @property
    def estimated(self) -> bool:
        """Whether any bitrate is an estimate, and so the bandwidth, the storage and the disks."""
        return any(stream.estimated for stream in self.streams.values())

    def to_dict(self) -> dict[str, Any]:
        """What `viewfield quote --json` prints. Cables are in metres, whatever the scene shows."""
        return {
            "bandwidth_mbps": self.bandwidth_mbps,
            "storage_tb": self.storage_tb,
            "estimated": self.estimated,
            "disks": self.disks,
            "streams": {id_: asdict(stream) for id_, stream in self.streams.items()},
            "cables": {id_: run.length for id_, run in self.runs.items()},
            "uncabled": [camera.id for camera in self.uncabled],
            "switches": {
                id_: {
                    "watts": float(load.watts),
                    "supplied_watts": float(load.supplied_watts),
                    "cameras": [run.camera.id for run in load.runs],
                    "uplink": load.uplink.length if load.uplink else None,
                }
                for id_, load in self.loads.items()
            },
            "problems": [asdict(problem) for problem in self.problems],
            "currency": self.scene.units.currency,
            "parts": [_line_dict(line) for line in self.lines],
            "subtotal": float(self.subtotal),
            "margin": float(self.margin),
            "tax": float(self.tax),
            "total": float(self.total),
            "unpriced": [line.name for line in self.unpriced],
        }

    def __repr__(self) -> str:
        about = "about " * self.estimated
        sentences = [
            f"Total: {self.total_words}.",
            f"Recording takes {about}{self.bandwidth_mbps:,.1f} Mbit/s "
            f"and {self.storage_tb:,.2f} TB.",
        ]
        if uncabled := len(self.uncabled):
            sentences.append(f"No cable is counted for {counted(uncabled, 'camera')}.")
        if self.problems:
            sentences.append(f"{counted(len(self.problems), 'problem')}.")
        return " ".join(sentences)


def _line_dict(line: QuoteLine) -> dict[str, Any]:
    numbers = {"quantity": line.quantity, "price": line.price, "amount": line.amount}
    return {"kind": line.kind, "name": line.name, "unit": line.unit} | {
        key: None if number is None else float(number) for key, number in numbers.items()
    }


def is_quoted(scene: Scene) -> bool:
    """Whether the scene has a switch, recording or pricing of its own.

    Until it has, its cost is that of its cameras, so that nobody meets an unpriced disk uninvited.
    Every new design has `fitting`, so that alone does not count.
    """
    pricing = replace(scene.pricing, fitting=False)
    return bool(scene.switches) or (scene.recording, pricing) != (Recording(), Pricing())


def build_quote(scene: Scene) -> Quote:
    """Quote a scene that is known to be valid."""
    streams, loads = streams_of(scene), loads_of(scene)
    disks = disks_needed(sum(stream.storage_tb for stream in streams.values()), scene.recording)
    cable = sum(each.length for each in cables_of(loads.values())) * (1 + SPARE_CABLE)
    lines = tuple(line for line in _lines(scene, cable, disks) if line.quantity)
    return Quote(scene, streams, loads, tuple(problems_of(scene, loads)), lines)


def cameras_only(scene: Scene) -> Quote:
    """A quote of the cameras alone, with no recording and no cable."""
    lines = _counted_lines("camera", devices_in_use(scene.cameras), _camera_name)
    return Quote(scene, {}, {}, (), tuple(lines))


def extra_lines(scene: Scene, cable: Decimal) -> Iterator[QuoteLine]:
    """The user's own lines, even those of no quantity. `cable` is in the scene's unit of length."""
    units, devices = scene.units, len(devices_in_use(scene.cameras))
    for index, extra in enumerate(scene.pricing.extras):
        times = {"camera": Decimal(devices), "metre": cable, "once": Decimal(1)}[extra.per]
        quantity = _EXACT.multiply(_decimal(extra.quantity), times)
        by_length = extra.per == "metre"
        price = _price(extra.price, units.held(1, LENGTH) if by_length else 1)
        unit = units.symbol(LENGTH) if by_length else ""
        yield QuoteLine("extra", extra.name, quantity, price, unit, extra=index)


def _lines(scene: Scene, cable_metres: float, disks: int) -> Iterator[QuoteLine]:
    pricing, units = scene.pricing, scene.units
    yield from _counted_lines("camera", devices_in_use(scene.cameras), _camera_name)
    yield from _counted_lines("switch", scene.switches, _switch_name)
    # Cable is bought in whole metres or feet, and its price is held for one metre.
    cable = _decimal(units.shown(cable_metres, LENGTH)).to_integral_value(ROUND_CEILING)
    metres_each, unit = units.held(1, LENGTH), units.symbol(LENGTH)
    yield QuoteLine("cable", "Network cable", cable, _price(pricing.cable_price, metres_each), unit)
    disk = f"Disk, {scene.recording.disk_tb:g} TB"
    yield QuoteLine("disk", disk, Decimal(disks), _price(pricing.disk_price))
    for kind, name, count in fitting_parts(scene, disks) if pricing.fitting else ():
        yield QuoteLine(kind, name, Decimal(count), _price(getattr(pricing, f"{kind}_price")))
    yield from extra_lines(scene, cable)


def _counted_lines(
    kind: Literal["camera", "switch"], items: Iterable[T], name_of: Callable[[T], str]
) -> Iterator[QuoteLine]:
    """A line for each name and price that the items have."""
    alike: dict[tuple[str, float | None], list[str]] = {}
    for item in items:
        alike.setdefault((name_of(item), item.price), []).append(item.id)
    for (name, price), ids in alike.items():
        yield QuoteLine(kind, name, Decimal(len(ids)), _price(price), ids=tuple(ids))


def _price(price: float | None, factor: float = 1) -> Decimal | None:
    return None if price is None else _decimal(price * factor)


def _camera_name(camera: Camera) -> str:
    width, height = camera.resolution
    return camera.model or f"Camera, {width} × {height}"


def _switch_name(switch: Switch) -> str:
    return switch.model or f"PoE switch, {switch.ports} ports, {switch.poe_watts:g} W"
