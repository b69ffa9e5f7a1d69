"""Reads prices. Whether 1.250 is in thousands or has three decimals depends on what it is the price of."""

import math
from dataclasses import replace
from typing import Annotated, Literal

from reportgen.case.fields import Quantity
from reportgen.case.section import Context
from reportgen.reading.numbers import Amount
from reportgen.reading.raw import Scalar, scalar
from reportgen.units import Unit

PricedPart = Literal["metre", "pump", "equipment", "fitting", "extra"]

# A price is kept to this many decimals, and printed with all that it has, so that its row multiplies out.
PRICE_DECIMALS = 4
_DEAREST, _PRICED_BY = 1e7, ("price-per-length", "price-each", "number")
_ANY = (-math.inf, math.inf)
# These are our own bounds on what one of each can cost, in euros. They only choose between two readings.
_PLAUSIBLE: dict[PricedPart, tuple[float, float]] = {
    "metre": (0.05, 999.9995),
    "pump": (100, 250_000),
    "equipment": (5, 250_000),
    "fitting": (0.1, 20_000),
    "extra": _ANY,
}
_SMALLER_READING = Quantity("14.50 EUR", 0, _DEAREST, usual=(0, 999.9995), also=_PRICED_BY)


class Money(Quantity):
    """The annotation of a price. Of two readings it takes the only `usual` one, and otherwise refuses."""

    def read(self, scalar: Scalar) -> Amount:
        amount = super().read(scalar)
        if scalar.decimal_sign and not self.usual[0] <= amount <= self.usual[1]:
            # A pump at 7.900 among prices such as 14.50 has two readings after all.
            return replace(self, usual=_ANY).read(Scalar(scalar, scalar.place, scalar.unit))
        return amount

    def _plausible(self, numbers: list[float], unit: Unit) -> float:
        says_per_metre = unit.dimension == "price-per-length" and self.usual == _ANY
        return Quantity._plausible(price_of("metre") if says_per_metre else self, numbers, unit)


def price_of(part: PricedPart, count: float = 1) -> Money:
    """Return the reader of the price of `count` such parts."""
    low, high = _PLAUSIBLE[part]
    return Money("14.50 EUR", 0, _DEAREST, usual=(count * low, count * high), also=_PRICED_BY)


class ListedAmount(Amount):
    """A price in a list. Its `cell` is read again once it is known for which part it is."""

    cell: Scalar


class ListedMoney(Money):
    """The annotation of a price in a list, which may keep two readings as long as no part needs it."""

    def validate(self, value: Scalar, context: Context) -> float:
        amount = _SMALLER_READING.read(scalar(value))
        listed = ListedAmount(amount, amount.unit, amount.decimals)
        listed.cell = value
        return listed


# A pipe has this too, since a price that does not say "per metre" may be meant for its whole length.
Price = Annotated[Amount, price_of("extra")]
PumpPrice = Annotated[Amount, price_of("pump")]
EquipmentPrice = Annotated[Amount, price_of("equipment")]
FittingPrice = Annotated[Amount, price_of("fitting")]
ListedPrice = Annotated[ListedAmount, ListedMoney("14.50 EUR", 0, _DEAREST, also=_PRICED_BY)]
