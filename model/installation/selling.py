"""A quote as its client reads it, with the installer's margin folded into the prices."""

import dataclasses
import math
from decimal import Decimal
from fractions import Fraction

from msgspec.structs import replace

from viewfield.model.installation.quote import Quote, QuoteLine

_MAX_PRICE_DECIMALS = 30


def with_margin_in_prices(quote: Quote) -> Quote:
    """The same quote with higher prices and no margin. Its tax and total do not change by a cent.

    The margin is shared among the lines in proportion to their amounts, and the odd cents go to
    the lines that rounding down cost most.
    """
    if not quote.subtotal:
        return _with_lines(quote, quote.lines)
    cents = int(Fraction(quote.margin) * 100)
    shares = [cents * Fraction(each.amount or 0) / Fraction(quote.subtotal) for each in quote.lines]
    added = [math.floor(share) for share in shares]
    by_loss = sorted(range(len(shares)), key=lambda index: added[index] - shares[index])
    for index in by_loss[: cents - sum(added)]:
        added[index] += 1
    return _with_lines(quote, tuple(map(_raised, quote.lines, added)))


def _with_lines(quote: Quote, lines: tuple[QuoteLine, ...]) -> Quote:
    scene = replace(quote.scene, pricing=replace(quote.scene.pricing, margin=0.0))
    return dataclasses.replace(quote, scene=scene, lines=lines)


def _raised(line: QuoteLine, cents: int) -> QuoteLine:
    """A line that comes to `cents` more, at the price with the fewest decimals that gives that."""
    if line.amount is None or not cents:
        return line
    amount = Fraction(line.amount) + Fraction(cents, 100)
    for decimals in range(2, _MAX_PRICE_DECIMALS):
        digits = round(amount / Fraction(line.quantity) * 10**decimals)
        line = dataclasses.replace(line, price=Decimal(f"{digits}e-{decimals}"))
        if line.amount == amount:
            break
    return line
