import random
from decimal import ROUND_HALF_UP, Decimal

from viewfield.model import Extra, Pricing, Scene
from viewfield.model.installation.quote import build_quote
from viewfield.model.installation.selling import with_margin_in_prices
from viewfield.model.installation.tables import price_words


def test_a_folded_margin_changes_neither_the_tax_nor_the_total():
    draw = random.Random(1)
    for _ in range(200):
        extras = tuple(
            Extra(
                name=f"Line {number}",
                price=draw.choice([None, 0, *(draw.randrange(50_000) / 100 for _ in range(4))]),
                quantity=draw.choice([1, 3, 7, 2.5, 1237]),
            )
            for number in range(draw.randrange(6))
        )
        pricing = Pricing(extras=extras, margin=draw.randrange(900) / 1000, tax=0.0825)
        shown = build_quote(Scene(pricing=pricing))
        folded = with_margin_in_prices(shown)
        assert (folded.total, folded.tax, folded.margin) == (shown.total, shown.tax, 0)
        for before, after in zip(shown.lines, folded.lines, strict=True):
            if before.price is None:
                assert after.price is None
                continue
            assert abs(float(after.amount) - float(before.amount) * (1 + pricing.margin)) < 0.015
            # A client who multiplies the printed price gets the printed amount.
            printed = Decimal(price_words(shown.scene.units, after.price).replace(",", ""))
            product = (printed * after.quantity).quantize(Decimal("0.01"), ROUND_HALF_UP)
            assert product == after.amount
