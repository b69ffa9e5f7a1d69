"""Which pipes a contractor would sell, and how fast he would let the flow run in them."""

import math
from collections.abc import Sequence
from enum import IntEnum

from reportgen.advice.costs import listed_price, priced
from reportgen.case.line import Line
from reportgen.case.price_list import PriceList
from reportgen.catalog.pipes import CataloguePipe
from reportgen.hydraulics.components.item import Item, Spec

# In Pa: the class that is tried first. A lighter one is chosen only if the case or the price list names it.
USUAL_CLASS = 10e5
# Our own choices, in m/s.
_FOR_SLURRY, _FOR_WATER, _IN_SUPPLY_HOSE, _IN_DRAG_HOSE = 1.5, 1.6, 2.5, 3.5


class Stock(IntEnum):
    """Where a size comes from. One further down is chosen only if none of those above it passes."""

    LISTED = 0
    USUAL = 1
    OTHER = 2


def on_offer(options: Sequence[Spec], line: Line, prices: PriceList) -> dict[Spec, Stock]:
    """Return the pipes that may be chosen, from small to large, and of one size PN10 first."""
    catalogued = [spec for spec in options if isinstance(spec, CataloguePipe)]
    if not catalogued:
        return dict.fromkeys(options, Stock.USUAL)
    has_usual_class = any(spec.rating >= USUAL_CLASS for spec in catalogued)
    offer: dict[Spec, Stock] = {}
    for spec in sorted(catalogued, key=lambda pipe: (pipe.outside, pipe.rating < USUAL_CLASS)):
        if has_usual_class and spec.rating < USUAL_CLASS:
            if priced(Item("pipe", spec.name, unit="m"), prices.comparing(spec)).prices:
                offer[spec] = Stock.LISTED
        elif listed_price(spec, prices.comparing(spec)) is not None:
            offer[spec] = Stock.LISTED
        else:
            offer[spec] = Stock.USUAL if spec.is_usual(line.fluid.IS_SLURRY) else Stock.OTHER
    return offer


def usual_velocity(spec: Spec, line: Line) -> float:
    """Return the highest velocity at which a size is chosen, in m/s. Gas and sewers have no such limit."""
    if line.fluid.type == "gas" or (isinstance(spec, CataloguePipe) and spec.is_sewer):
        return math.inf
    if line.max_velocity:
        return line.max_velocity
    if spec.lay_flat:
        is_supply_hose = isinstance(spec, CataloguePipe) and spec.family == "supply-hose"
        return _IN_SUPPLY_HOSE if is_supply_hose else _IN_DRAG_HOSE
    return _FOR_SLURRY if line.fluid.IS_SLURRY else _FOR_WATER
