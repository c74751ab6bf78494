"""Edits that are made on the quote: prices, the user's own lines, and bitrates."""

from decimal import Decimal

from msgspec.structs import replace

from viewfield.model.equipment.prices import with_price
from viewfield.model.errors import SceneError
from viewfield.model.installation.quote import Quote, QuoteLine, extra_lines
from viewfield.model.scene import Extra, Scene
from viewfield.model.scene.items import free_ids, with_value
from viewfield.model.units import LENGTH


def editable_lines(quote: Quote) -> list[QuoteLine]:
    """The quote's lines, with even those of the user's own that come to no quantity."""
    parts = [line for line in quote.lines if line.extra is None]
    cable = next((line.quantity for line in parts if line.kind == "cable"), Decimal(0))
    return [*parts, *extra_lines(quote.scene, cable)]


def with_line_price(scene: Scene, line: QuoteLine, price: float | None) -> Scene:
    """Set the price of one of a line's units, such as a camera or a foot. None is unpriced."""
    if price is not None and price < 0:
        raise SceneError("a price cannot be negative")
    if price is not None and line.unit:
        price /= scene.units.held(1, LENGTH)
    if line.kind == "camera":
        return with_price(scene, [c for c in scene.cameras if c.id in line.ids], price)
    if line.kind == "switch":
        models = {s.model for s in scene.switches if s.id in line.ids and s.model}
        switches = (
            replace(s, price=price) if s.id in line.ids or s.model in models else s
            for s in scene.switches
        )
        return replace(scene, switches=tuple(switches))
    if line.extra is not None:
        return with_value(scene, ("pricing", "extras", line.extra, "price"), price)
    return with_value(scene, ("pricing", f"{line.kind}_price"), price)


def with_new_extra(scene: Scene) -> Scene:
    extras = scene.pricing.extras
    name = next(free_ids({extra.name for extra in extras}, "Line "))
    return replace(scene, pricing=replace(scene.pricing, extras=(*extras, Extra(name=name))))


def with_extra_name(scene: Scene, name: str, index: int) -> Scene:
    if not name:
        raise SceneError("a line needs a name")
    return with_value(scene, ("pricing", "extras", index, "name"), name)


def with_extra_basis(scene: Scene, per: str, index: int) -> Scene:
    """Count a line for each camera, for each metre or once, and keep the price that it shows."""
    extra = scene.pricing.extras[index]
    price, metres_each = extra.price, scene.units.held(1, LENGTH)
    if price is not None and (per == "metre") != (extra.per == "metre"):
        price = price / metres_each if per == "metre" else float(f"{price * metres_each:.14g}")
    return with_value(scene, ("pricing", "extras", index), replace(extra, per=per, price=price))


def with_bitrate(scene: Scene, camera_id: str, kbps: float | None) -> Scene:
    """Give a camera a bitrate of its own, or None for the estimate."""
    if kbps is not None and kbps < 0:
        raise SceneError("a bitrate cannot be negative")
    cameras = (replace(c, bitrate=kbps) if c.id == camera_id else c for c in scene.cameras)
    return replace(scene, cameras=tuple(cameras))
