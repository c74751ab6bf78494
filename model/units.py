"""The one place where lengths, areas, speeds, densities and money are written and read.

Inside the program every quantity is in metres. Only a `Units` knows how a scene shows them.
"""

from decimal import Decimal
from typing import Annotated, Literal

from msgspec import Meta, Struct

from viewfield.model.arithmetic import is_sum, work_out
from viewfield.model.errors import SceneError
from viewfield.model.geometry import round_off, round_step
from viewfield.model.parsing import METRES, parse_number
from viewfield.model.wording import NOTHING

# The units that quantities are held in. Any other, such as "°" or "s", is shown as it is.
LENGTH, AREA, SPEED, DENSITY = "m", "m²", "m/s", "px/m"
_FOOT = METRES["ft"]
# For each, the unit that stands in for it in feet, and the size of that unit.
_IN_FEET = {
    LENGTH: ("ft", _FOOT),
    AREA: ("ft²", _FOOT**2),
    SPEED: ("ft/s", _FOOT),
    DENSITY: ("px/ft", 1 / _FOOT),
}
# The values of `Units.lengths`, with the words that offer them.
LENGTH_SYSTEMS = {"m": "Metres", "ft": "Feet and inches"}
_CURRENCY_SIGNS = {"GBP": "£", "EUR": "€", "USD": "$"}


class Units(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True, omit_defaults=True):
    """How a scene's quantities are shown. It changes no figure, and the file stays in metres.

    `currency` is a three-letter code such as "EUR", or empty for bare numbers.
    """

    lengths: Literal["m", "ft"] = "m"
    currency: Annotated[str, Meta(pattern="^([A-Z]{3})?$")] = ""

    def symbol(self, unit: str) -> str:
        """The unit that is shown for a quantity held in `unit`."""
        return self._shown_unit(unit)[0]

    def shown(self, value: float, unit: str) -> float:
        """Convert a quantity held in `unit` to the unit that is shown."""
        return value / self._shown_unit(unit)[1]

    def held(self, value: float, unit: str) -> float:
        """Convert a quantity from the unit that is shown back to `unit`."""
        return value * self._shown_unit(unit)[1]

    def usual_length(self, metres: float, feet: float) -> float:
        """A default in metres, chosen from two that are each round in their own unit."""
        return round_off(feet * _FOOT) if self.lengths == "ft" else metres

    def round_length(self, at_least: float) -> float:
        """The shortest length of `at_least` metres that is shown as 1, 2, 5, 10 … or a tenth."""
        return round_off(self.held(round_step(self.shown(at_least, LENGTH)), LENGTH))

    def parse(self, text: str, unit: str = "", whole: bool = False) -> float:
        """Read a typed number or sum, and give it in `unit`.

        A bare number is in the unit that is shown. What reads as one number, like 9'-6", is no sum.
        """
        assumed = self.symbol(unit) if unit in _IN_FEET else ""
        try:
            return parse_number(text, unit, whole, assumed=assumed)
        except SceneError:
            if not is_sum(text):
                raise

        def read(part: str) -> float:
            return self.shown(parse_number(part, unit, assumed=assumed), unit)

        value = float(f"{self.held(work_out(text, read), unit):.13g}")
        if whole and not value.is_integer():
            raise SceneError(f'"{text.strip()}" comes to {value:g}, which is not a whole number')
        return value

    def number(self, value: float, unit: str, decimals: int = 2, trim: bool = False) -> str:
        """A quantity without its unit. `trim` drops trailing zeros."""
        text = f"{round(self.shown(value, unit), decimals) + 0.0:,.{decimals}f}"
        return text.rstrip("0").rstrip(".") if trim and decimals else text

    def format(self, value: float | None, unit: str, decimals: int = 2, trim: bool = False) -> str:
        """A quantity with its unit, or a dash for None."""
        if value is None:
            return NOTHING
        return f"{self.number(value, unit, decimals, trim)} {self.symbol(unit)}"

    def length(self, metres: float | None, decimals: int = 2, trim: bool = False) -> str:
        return self.format(metres, LENGTH, decimals, trim)

    def tape_length(self, metres: float, decimals: int = 2, trim: bool = False) -> str:
        """A length of 0 or more as a tape measure reads: in metres, or in feet and inches."""
        if self.lengths == "m":
            return self.length(metres, decimals, trim)
        feet, inches = divmod(round(metres / _FOOT * 12), 12)
        return f"{feet:,}'-{inches}\""

    def area(self, square_metres: float | None) -> str:
        return self.format(square_metres, AREA, 1)

    def speed(self, metres_per_second: float | None) -> str:
        return self.format(metres_per_second, SPEED, trim=True)

    def density(self, pixels_per_metre: float | None, decimals: int = 0) -> str:
        return self.format(pixels_per_metre, DENSITY, decimals, trim=True)

    def position(self, point: complex, decimals: int = 2) -> str:
        return f"{self.number(point.real, LENGTH, decimals)}, {self.length(point.imag, decimals)}"

    @property
    def currency_sign(self) -> str:
        """What stands before an amount: "£", "CHF " or nothing."""
        return _CURRENCY_SIGNS.get(self.currency, self.currency and f"{self.currency} ")

    def money(self, amount: float | Decimal | None, cents: bool = False) -> str:
        """An amount in the currency. A whole amount shows its ".00" only with `cents`."""
        if amount is None:
            return NOTHING
        digits = f"{abs(amount):,.2f}"
        sign = self.currency_sign
        return "−" * (amount < 0) + sign + (digits if cents else digits.removesuffix(".00"))

    def _shown_unit(self, unit: str) -> tuple[str, float]:
        return _IN_FEET.get(unit, (unit, 1.0)) if self.lengths == "ft" else (unit, 1.0)


METRIC = Units()


def parse_currency(text: str) -> str:
    """The code of a currency that is typed as its code or its sign. It may be empty."""
    typed = text.strip().upper()
    code = {sign: code for code, sign in _CURRENCY_SIGNS.items()}.get(typed, typed)
    if code and not (len(code) == 3 and code.isascii() and code.isalpha()):
        raise SceneError("a currency is three letters, such as GBP, EUR or USD")
    return code
