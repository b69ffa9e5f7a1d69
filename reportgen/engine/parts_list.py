"""The parts list: what must be bought for the designs of a case."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from operator import add

from reportgen.advice.pricing import priced
from reportgen.case.prices import PriceList
from reportgen.engine.route import pipe_designation
from reportgen.hydraulics.components.item import Item
from reportgen.hydraulics.pipework import Pipework
from reportgen.language.catalogues import LANGUAGES
from reportgen.language.wording import Wording
from reportgen.messages import Message
from reportgen.results.worked import Part, in_cents

# Pipes come first, then machines, the fittings, and the extras.
_ORDER = {
    "pipe": 0,
    "drain-pipe": 0,
    "centrifugal-pump": 1,
    "displacement-pump": 1,
    "equipment": 1,
    "extra": 3,
}


def added_up(parts: Iterable[Part], combine: Callable[[float, float], float] = add) -> tuple[Part, ...]:
    """Parts are the same if they read the same in every language, and have the same price."""
    wordings = [Wording(language) for language in LANGUAGES]
    totals: dict[tuple[object, ...], Part] = {}
    for part in parts:
        key = (part.type, part.price, *(words.say(it) for words in wordings for it in (part.item, part.size)))
        quantity = combine(totals[key].quantity, part.quantity) if key in totals else part.quantity
        cost = None if part.price is None else in_cents(quantity * part.price)
        totals[key] = replace(part, quantity=quantity, cost=cost)
    return tuple(sorted(totals.values(), key=lambda part: _ORDER.get(part.type, 2)))


def parts_of(items: Iterable[Item], words: Wording) -> tuple[Part, ...]:
    def text(name: Message | str) -> str:
        return words.phrase(name) if isinstance(name, Message) else name

    return added_up(
        Part(
            type=it.type,
            item=text(it.name),
            size=text(it.size) if isinstance(it.size, Message | str) else pipe_designation(it.size, words),
            quantity=it.quantity,
            unit=it.unit,
            price=it.price,
        )
        for it in items
    )


def items_of(pipework: Pipework, prices: PriceList, more: Iterable[Item] = ()) -> list[Item]:
    """Return the parts of a design with their prices. A mere calculation has none."""
    return [priced(item, prices) for item in (*pipework.parts(), *more)] if pipework.line.checks else []


def on_prices(items: Iterable[Item]) -> Iterator[Message]:
    for item in (it for it in items if it.prices[1:]):
        yield Message("remark.several-prices", item=item.name, low=item.prices[0], high=item.prices[-1])
