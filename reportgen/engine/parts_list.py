"""Makes the parts list, of what must be bought for the designs of a case."""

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
from reportgen.message_types import Detail
from reportgen.messages import Message
from reportgen.results.worked import Part, in_cents

# Pipes come first, then machines, then fittings, which are all other types, and last the extras.
_ORDER = {
    "pipe": 0,
    "drain-pipe": 0,
    "centrifugal-pump": 1,
    "displacement-pump": 1,
    "equipment": 1,
    "extra": 3,
}


def added_up(parts: Iterable[Part], combine: Callable[[float, float], float] = add) -> tuple[Part, ...]:
    """Return the parts in the order of the list, with the quantities of like parts combined.

    Parts are alike if they read the same in every language and have the same price.
    """
    wordings = [Wording(language) for language in LANGUAGES]
    totals: dict[tuple[object, ...], Part] = {}
    for part in parts:
        key = (part.type, part.price, *((words.say(part.item), words.say(part.size)) for words in wordings))
        quantity = combine(totals[key].quantity, part.quantity) if key in totals else part.quantity
        cost = None if part.price is None else in_cents(quantity * part.price)
        totals[key] = replace(part, quantity=quantity, cost=cost)
    return tuple(sorted(totals.values(), key=lambda part: _ORDER.get(part.type, 2)))


def parts_of(items: Iterable[Item], words: Wording) -> tuple[Part, ...]:
    def text(name: Message | str) -> str:
        return words.phrase(name) if isinstance(name, Message) else name

    return added_up(
        Part(
            type=item.type,
            item=text(item.name),
            size=text(item.size)
            if isinstance(item.size, Message | str)
            else pipe_designation(item.size, words),
            quantity=item.quantity,
            unit=item.unit,
            price=item.price,
        )
        for item in items
    )


def items_of(pipework: Pipework, prices: PriceList, more: Iterable[Item] = ()) -> list[Item]:
    """Return the parts of a design with their prices. A line without checks has none."""
    return [priced(item, prices) for item in (*pipework.parts(), *more)] if pipework.line.checks else []


def on_prices(items: Iterable[Item]) -> Iterator[Message]:
    """Yield a remark for each part that the price list gives more than one price."""
    for item in items:
        if len(item.prices) > 1:
            yield Detail("remark.several-prices", item=item.name, low=item.prices[0], high=item.prices[-1])
