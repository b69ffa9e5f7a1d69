"""The parts list, its total, and how it differs from that of the previous revision."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Self

from reportgen.case.model import Case
from reportgen.case.money import PART_DECIMALS, in_cents


@dataclass(frozen=True)
class Part:
    """A row of the parts list. A price that is not known is None, and never 0.

    `unit` is "m" for pipe, empty for pieces, and for an extra may be another such as "h". `quantity` and
    `price` are in that unit. `group` names the subtotal of a quotation that it falls under.
    """

    type: str
    item: str
    size: str
    quantity: float
    unit: str = ""
    price: float | None = None
    cost: float | None = None
    group: str = ""
    # An extra with this `per` follows the part's quantity.
    counts_as: str = field(default="", repr=False)
    # This is set on the client's copy, if the part has a price that he must not see.
    is_hidden: bool = field(default=False, repr=False)

    @property
    def lacks_price(self) -> bool:
        return self.price is None and not self.is_hidden


@dataclass(frozen=True)
class Quotation:
    """The total of the parts that have a price. `unpriced` counts the others, and `vat` needs a rate.

    The `discount` has come off the `subtotal`. With a `reverse_charge`, the VAT is zero.
    """

    subtotal: float
    vat_rate: float | None
    vat: float | None
    total: float
    unpriced: int
    discount: float = 0.0
    reverse_charge: bool = False

    @classmethod
    def of(cls, parts: Sequence[Part], case: Case, with_discount: bool = True) -> Self | None:
        terms, gross = case.terms, total_cost(parts)
        if gross is None:
            return None
        discount = in_cents(terms.discount_on(gross)) if with_discount else 0.0
        subtotal, rate = in_cents(gross - discount), 0.0 if terms.reverse_charge else case.vat
        vat = None if rate is None else in_cents(subtotal * rate)
        total, unpriced = in_cents(subtotal + (vat or 0.0)), sum(part.cost is None for part in parts)
        return cls(subtotal, rate, vat, total, unpriced, discount, terms.reverse_charge)


@dataclass(frozen=True)
class Variation:
    """Extra or less work since the previous revision. All `cost`s add up to the change in the subtotal.

    A `kind` of "quantity" has the change in quantity, at the new price. "price" has the old quantity, with
    the change in price. "discount" has only a cost.
    """

    kind: str
    item: str
    size: str = ""
    quantity: float | None = None
    unit: str = ""
    price: float | None = None
    cost: float | None = None
    group: str = ""


def total_cost(rows: Sequence[Part | Variation]) -> float | None:
    """Return the sum of the costs that are known, or None if none is."""
    costs = [row.cost for row in rows if row.cost is not None]
    return in_cents(sum(costs)) if costs else None


def decimals_in(value: float) -> int:
    """Return the number of decimals that a part's price or quantity has."""
    return len(f"{value:.{PART_DECIMALS}f}".rstrip("0").partition(".")[2])


def all_decimals(value: float, least: int = 0) -> str:
    """Return the precision, such as ".3", that prints a part's price or quantity in full."""
    return f".{max(decimals_in(value), least)}"
