"""Reads prices. Whether 1.250 is in thousands or has three decimals depends on what it is the price of."""

import math
import re
from dataclasses import dataclass
from typing import Annotated, Literal, Self

from reportgen.case.fields import Quantity
from reportgen.case.section import Context
from reportgen.reading.numbers import WITHOUT_VAT, Amount
from reportgen.reading.raw import Scalar, scalar
from reportgen.units import Unit, find_unit

PricedPart = Literal["metre", "pump", "equipment", "fitting", "extra"]

# A part's price and quantity keep this many decimals and are printed in full, so that a row multiplies out.
PART_DECIMALS = 4
_ANY = (-math.inf, math.inf)
# These are our own bounds on what one of each can cost, in euros. They only choose between two readings.
_PLAUSIBLE: dict[PricedPart, tuple[float, float]] = {
    "metre": (0.05, 999.9995),
    "pump": (100, 250_000),
    "equipment": (5, 250_000),
    "fitting": (0.1, 20_000),
    "extra": _ANY,
}
_RATE = re.compile(r"(.*?\d.*?) *(?:\bper |p/|/) *([^\W\d_][\w.-]{0,19})", re.IGNORECASE)


def in_cents(amount: float) -> float:
    """Return the amount rounded to cents. Half a cent goes away from zero, as on an invoice."""
    cents = math.floor(100 * abs(amount) + 0.5 + 1e-6)
    return (cents if amount > 0 else -cents) / 100


def split_rate(written: Scalar) -> tuple[Scalar, str]:
    """Return "62 EUR/h" as "62 EUR" and "h". A price for a metre or a piece stays whole."""
    rate = _RATE.fullmatch(WITHOUT_VAT.sub("", written).strip()[:100])
    unit = rate and find_unit(f"EUR/{rate[2]}")
    if not rate or (unit and unit.dimension in ("price-per-length", "price-each")):
        return written, ""
    return Scalar(rate[1], written.place, written.unit, written.decimal_sign), rate[2]


@dataclass(frozen=True)
class Money(Quantity):
    """The annotation of a price. Of two readings it takes the only `usual` one, and otherwise refuses."""

    example: str = "14.50 EUR"
    low: float = 0
    high: float = 1e7
    also: tuple[str, ...] = ("price-per-length", "price-each", "number")

    @classmethod
    def for_part(cls, part: PricedPart, count: float = 1) -> Self:
        """Return the annotation of the price of `count` such parts."""
        low, high = _PLAUSIBLE[part]
        return cls(usual=(count * low, count * high))

    def read(self, scalar: Scalar) -> Amount:
        amount = super().read(scalar)
        if scalar.decimal_sign and not self.usual[0] <= amount <= self.usual[1]:
            # A pump at 7.900 among prices such as 14.50 has two readings after all.
            return Money().read(Scalar(scalar, scalar.place, scalar.unit))
        return amount

    def _plausible(self, numbers: list[float], unit: Unit) -> float:
        """Choose as any quantity does. If the part is not known, a unit such as EUR/m tells what it is."""
        says_per_metre = unit.dimension == "price-per-length" and self.usual == _ANY
        return Quantity._plausible(Money.for_part("metre") if says_per_metre else self, numbers, unit)


_BELOW_A_THOUSAND = Money(usual=(0, 999.9995))


class ListedAmount(Amount):
    """A price in a list. Its `cell` is read again once it is known for which part it is.

    A price such as "62 EUR/h" has its unit in `per`, and not in the cell.
    """

    cell: Scalar
    per: str


class ListedMoney(Money):
    """The annotation of a price in a list, which may keep two readings as long as no part needs it."""

    def validate(self, value: Scalar, context: Context) -> float:
        # Either reading will do for now, so this takes the smaller and skips the refusal in `Money.read`.
        cell, per = split_rate(scalar(value))
        amount = Quantity.read(_BELOW_A_THOUSAND, cell)
        listed = ListedAmount(amount, amount.unit, amount.decimals)
        listed.cell, listed.per = cell, per
        return listed


# A pipe takes any price too, since one that does not say "per metre" may be meant for its whole length.
Price = Annotated[Amount, Money()]
PumpPrice = Annotated[Amount, Money.for_part("pump")]
EquipmentPrice = Annotated[Amount, Money.for_part("equipment")]
FittingPrice = Annotated[Amount, Money.for_part("fitting")]
ListedPrice = Annotated[ListedAmount, ListedMoney()]
