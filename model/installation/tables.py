"""A quote as tables and sentences, the same in the window, the terminal and exports."""

from decimal import Decimal
from functools import partial
from typing import Any

from viewfield.model.installation.quote import Quote, QuoteLine
from viewfield.model.tables import Column, Table, format_count
from viewfield.model.units import LENGTH, Units
from viewfield.model.wording import NOTHING, counted

UNPRICED = "unpriced"
CODECS = {"h265": "H.265", "h264": "H.264"}
# A price for one foot that was typed for one metre, or the reverse, runs to many decimals.
_MAX_PRICE_DECIMALS = 6
_Rows = list[tuple[str, tuple[Any, ...]]]


def price_decimals(price: Decimal | float) -> int:
    """How many decimals show a unit price: two, or more if it has fractions of a cent."""
    return max(len(f"{price:.{_MAX_PRICE_DECIMALS}f}".rstrip("0").partition(".")[2]), 2)


def price_words(units: Units, price: Decimal | None) -> str:
    if price is None:
        return UNPRICED
    return f"{units.currency_sign}{price:,.{price_decimals(price)}f}"


def amount_words(units: Units, amount: Decimal | None) -> str:
    return UNPRICED if amount is None else units.money(amount, cents=True)


def quantity_words(line: QuoteLine) -> str:
    return f"{line.quantity.normalize():,f} {line.unit}".strip()


def whole(number: float | None) -> str:
    return NOTHING if number is None else f"{number:,.0f}"


def tenths(number: float | None) -> str:
    return NOTHING if number is None else f"{number:,.1f}"


def hundredths(number: float | None) -> str:
    return NOTHING if number is None else f"{number:,.2f}"


def parts_table(quote: Quote) -> Table:
    """A row for each line. A row's id is that of the first camera or switch on it, if any."""
    units = quote.scene.units
    columns = (
        Column("Item"),
        Column("Quantity", str),
        Column("Price", partial(price_words, units)),
        Column("Amount", partial(amount_words, units)),
    )
    rows: _Rows = [
        (next(iter(line.ids), ""), (line.name, quantity_words(line), line.price, line.amount))
        for line in quote.lines
    ]
    return Table("Quote", columns, rows)


def quote_table(quote: Quote) -> Table:
    """The parts, and then the subtotal, the margin, the tax and the total, all as text."""
    parts, units, pricing = parts_table(quote), quote.scene.units, quote.scene.pricing
    rows: _Rows = [
        (id_, tuple(map(Column.text, parts.columns, cells))) for id_, cells in parts.rows
    ]
    added = [
        (f"{name}, {share * 100:g}%", amount)
        for name, share, amount in (
            ("Margin", pricing.margin, quote.margin),
            ("Tax", pricing.tax, quote.tax),
        )
        if share
    ]
    for name, amount in [("Subtotal", quote.subtotal), *added] if added else ():
        rows.append(("", (name, "", "", amount_words(units, amount))))
    rows.append(("", ("Total", "", "", quote.total_words)))
    columns = tuple(Column(c.title, str if c.show else None) for c in parts.columns)
    return Table(parts.title, columns, rows)


def stream_table(quote: Quote) -> Table:
    """A row for each camera that is switched on, which says whether its bitrate is an estimate."""
    columns = (
        Column("Camera"),
        Column("Resolution"),
        Column("Bitrate (kbit/s)", whole),
        Column("Basis"),
        Column("Storage (TB)", hundredths),
    )
    rows: _Rows = []
    for camera in quote.scene.cameras:
        if stream := quote.streams.get(camera.id):
            size = " × ".join(map(str, camera.resolution))
            basis = "estimate" if stream.estimated else "given"
            rows.append((camera.id, (camera.label, size, stream.kbps, basis, stream.storage_tb)))
    return Table("Recording", columns, rows)


def cable_table(quote: Quote) -> Table:
    """A row for each device that is switched on, with its run in the scene's unit of length."""
    units = quote.scene.units
    columns = (
        Column("Camera"),
        Column("Switch"),
        Column("Port", whole),
        Column(f"Cable ({units.symbol(LENGTH)})", tenths),
        Column("Power (W)", hundredths),
    )
    rows: _Rows = []
    for id_, run in quote.runs.items():
        length = units.shown(run.length, LENGTH)
        rows.append((id_, (run.camera.label, run.switch.label, run.port, length, run.watts)))
    for link in filter(None, (load.uplink for load in quote.loads.values())):
        name, length = f"{link.start.label}, to the recorder", units.shown(link.length, LENGTH)
        rows.append((link.start.id, (name, link.switch.label, None, length, None)))
    rows += [(c.id, (c.label, "no cable", None, None, c.watts)) for c in quote.uncabled]
    return Table("Cables", columns, rows)


def switch_table(quote: Quote) -> Table:
    columns = (
        Column("Switch"),
        Column("Cameras", format_count),
        Column("Ports", format_count),
        Column("Load (W)", hundredths),
        Column("With loss (W)", hundredths),
        Column("Budget (W)", hundredths),
    )
    rows: _Rows = []
    for id_, load in quote.loads.items():
        switch = load.switch
        watts = load.watts, load.supplied_watts, switch.poe_watts
        rows.append((id_, (switch.label, len(load.runs), switch.ports, *watts)))
    return Table("Switches", columns, rows)


def problem_table(quote: Quote) -> Table:
    rows: _Rows = [(problem.id, (problem.message,)) for problem in quote.problems]
    return Table("Problems", (Column("Problem"),), rows)


def recording_words(quote: Quote) -> str:
    """The bandwidth, the storage and the disks in a sentence, which says if they are estimates."""
    recording = quote.scene.recording
    days = f"{recording.days:,g} day{'s' * (recording.days != 1)}"
    raid = "" if recording.raid == "none" or not quote.disks else f" in RAID {recording.raid}"
    return (
        f"{'An estimated ' * quote.estimated}{quote.bandwidth_mbps:,.1f} Mbit/s, and "
        f"{quote.storage_tb:,.2f} TB for {days}: "
        f"{counted(quote.disks, 'disk')} of {recording.disk_tb:g} TB{raid}."
    )


def uncabled_words(quote: Quote) -> str:
    """A sentence on the cameras that have no cable, or nothing if all have one."""
    count = len(quote.uncabled)
    if not count:
        return ""
    subject = f"{counted(count, 'camera')} {'has' if count == 1 else 'have'}"
    return f"{subject} no cable, so the total includes none for {'it' if count == 1 else 'them'}."
