"""The items that are sold besides the parts of a design, such as digging and labour."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated

from reportgen.case.fields import Choice, Count, FreeText, Quantity
from reportgen.case.money import Money, split_rate
from reportgen.case.named_parts import names_part
from reportgen.case.section import Section
from reportgen.language.catalogues import LANGUAGES
from reportgen.language.wording import Wording
from reportgen.messages import Text
from reportgen.reading import limits
from reportgen.reading.numbers import Amount, number_and_unit, quantity_in
from reportgen.reading.raw import Finding, Scalar, finding
from reportgen.units import find_unit

PER = Choice("per", ("pipe-metre", "drain-metre", "drain", "pump"))

_PIECES = re.compile(r"[x×]|st\.?|stuks?|pcs?|pieces?", re.IGNORECASE)
_EXCLUDING = re.compile(r"\b(?:excl\w*|zonder|without)\b.*")
_A_WORD = re.compile(r"[^\W\d_][\w .-]{0,19}")


class Counted(Amount):
    """A quantity or a price in a unit such as hours. It is not converted, and the `word` is its unit."""

    word: Text


def _counted(amount: Amount, word: str) -> Counted:
    counted, unit = Counted(amount, amount.unit, amount.decimals), find_unit(word)
    labels = {language: Wording(language).unit(unit.name) for language in LANGUAGES} if unit else {}
    counted.word = Text(unit.name if unit else word, labels)
    return counted


class _AnyQuantity(Quantity):
    """The annotation of a number of pieces, of a length, or of anything else that a word names."""

    def read(self, scalar: Scalar) -> Amount:
        number, word = number_and_unit(scalar) or ("", "")
        unit = find_unit(word)
        is_length_or_money = unit and unit.dimension in ("length", "money")
        if is_length_or_money or not (_A_WORD.fullmatch(word) or _PIECES.fullmatch(word)):
            return super().read(scalar)
        amount = super().read(Scalar(number, scalar.place))
        return amount if _PIECES.fullmatch(word) else _counted(amount, word)


@dataclass(frozen=True)
class _AnyPrice(Money):
    """The annotation of a price for any unit. One below zero is a deduction."""

    low: float = -1e7

    def read(self, scalar: Scalar) -> Amount:
        price, word = split_rate(scalar)
        return _counted(super().read(price), word) if word else super().read(price)


class Extra(Section):
    """An item besides the parts of the design. With `per`, its `quantity` is that for each of those."""

    item: FreeText
    quantity: Annotated[Amount, _AnyQuantity("1", 0.001, 1e6, usual=(1, 1e6), also=("length",))] = Amount(1.0)
    price: Annotated[Amount, _AnyPrice()] | None = None
    per: Annotated[str, PER] | None = None
    group: FreeText | None = None

    @property
    def amount(self) -> float:
        """Return the quantity in its `unit`."""
        is_converted = self.quantity.unit.dimension == "length" and isinstance(self.price, Counted)
        return self.quantity.unit.from_si(self.quantity) if is_converted else float(self.quantity)

    @property
    def unit(self) -> str:
        """Return "m", the word in which it is counted, or an empty string for pieces."""
        for value in (self.quantity, self.price):
            if isinstance(value, Counted):
                return value.word
        follows_metres = self.per in ("pipe-metre", "drain-metre") and not self.gives("quantity")
        return "m" if follows_metres or self.quantity.unit.dimension == "length" else ""

    @property
    def lacks_quantity(self) -> bool:
        """Return whether it has a price per metre, hour or the like, but does not say how many."""
        price = self.price
        is_rate = isinstance(price, Counted) or (
            price is not None and price.unit.dimension == "price-per-length"
        )
        return is_rate and not self.gives("quantity") and not self.per

    @property
    def power(self) -> float | None:
        """Return the power in W that its name gives, as in "Motor 22 kW"."""
        return quantity_in(self.item, "power")

    def mentions(self, pattern: str) -> bool:
        """Return whether the pattern matches in its name or group, other than in what those exclude."""
        included = (_EXCLUDING.sub("", text) for text in _versions(self.item, self.group))
        return any(re.search(pattern, text) for text in included)

    def stands_for(self, part_type: str) -> bool:
        """Return whether it is a part of this type, which the parts list then need not have as well."""
        is_sold_by_the_piece = not self.unit and (self.price or 0) >= 0
        return is_sold_by_the_piece and any(names_part(name, part_type) for name in _versions(self.item))

    def conflicts(self) -> Iterator[Finding]:
        quantity, price = self.quantity, self.price
        counted_in = quantity.word if isinstance(quantity, Counted) else quantity.unit.name
        if price is None or not counted_in:
            return
        if isinstance(price, Counted):
            # Words that are no units may well be one word's singular and plural.
            differs = price.word != counted_in and bool(find_unit(price.word) or find_unit(counted_in))
        else:
            differs = isinstance(quantity, Counted) and price.unit.dimension == "price-per-length"
        if differs:
            yield finding("price", "input.price-in-other-unit", unit=counted_in)


Extras = Annotated[tuple[Extra, ...], Count(0, limits.EXTRAS)]


def _versions(*texts: Text | None) -> list[str]:
    return [version.casefold() for text in texts if text for version in (text, *text.versions.values())]
