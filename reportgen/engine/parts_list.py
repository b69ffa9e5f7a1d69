"""Makes the parts list, of what must be bought for the designs of a case."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from operator import add

from reportgen.advice.costs import priced
from reportgen.case.model import Case
from reportgen.case.money import PART_DECIMALS
from reportgen.case.price_list import PriceList
from reportgen.engine.route import pipe_designation
from reportgen.hydraulics.components.item import Item, Spec
from reportgen.hydraulics.pipework import Pipework
from reportgen.language.catalogues import LANGUAGES
from reportgen.language.wording import Wording
from reportgen.message_types import Detail
from reportgen.messages import Message
from reportgen.results.line import Energy
from reportgen.results.worked import Part, Quotation, in_cents

# Pipes come first, then machines, then fittings, which are all other types, and last the extras.
_PIPES, _MACHINES = ("pipe", "drain-pipe"), ("centrifugal-pump", "displacement-pump", "equipment")
_ORDER = dict.fromkeys(_PIPES, 0) | dict.fromkeys(_MACHINES, 1) | {"extra": 3}


def added_up(parts: Iterable[Part], combine: Callable[[float, float], float] = add) -> tuple[Part, ...]:
    """Return the parts in the order of the list, with the quantities of like parts combined.

    Parts are alike if they read the same in every language and have the same price.
    """
    wordings = [Wording(language) for language in LANGUAGES]
    totals: dict[tuple[object, ...], Part] = {}
    for part in parts:
        key = (part.type, part.price, *((words.say(part.item), words.say(part.size)) for words in wordings))
        quantity = combine(totals[key].quantity, part.quantity) if key in totals else part.quantity
        quantity = round(quantity, PART_DECIMALS)
        cost = None if part.price is None else in_cents(quantity * part.price)
        totals[key] = replace(part, quantity=quantity, cost=cost)
    return tuple(sorted(totals.values(), key=lambda part: _ORDER.get(part.type, 2)))


def parts_of(items: Iterable[Item], words: Wording) -> tuple[Part, ...]:
    def text(name: Spec | Message | str) -> str:
        if isinstance(name, Spec):
            return pipe_designation(name, words)
        return words.phrase(name) if isinstance(name, Message) else name

    def part_of(item: Item) -> Part:
        # The amount is worked out from the figures as they are printed. Pipe is bought to the centimetre.
        quantity = item.quantity if item.type == "extra" else round(item.quantity, 2)
        price = item.price and round(item.price, PART_DECIMALS)
        return Part(item.type, text(item.name), text(item.size), quantity, item.unit, price)

    return added_up(map(part_of, items))


def items_of(pipework: Pipework, prices: PriceList, more: Iterable[Item] = ()) -> list[Item]:
    """Return the parts of a design with their prices. A line without checks has none."""
    return [priced(item, prices) for item in (*pipework.parts(), *more)] if pipework.line.checks else []


def on_prices(items: Iterable[Item]) -> Iterator[Message]:
    """Yield a remark for each part that the price list gives more than one price."""
    for item in items:
        if len(item.prices) > 1:
            yield Detail("remark.several-prices", item=item.name)


def with_purchase(energy: Energy | None, parts: Sequence[Part], case: Case, is_free: bool) -> Energy | None:
    """Add the cost of the parts, and the total over the case's years. A line that needs no pump `is_free`.

    Nothing is added if the longest pipe has no price, since the sum would then mislead.
    """
    pipes = (part for part in parts if part.type == "pipe")
    longest, quotation = max(pipes, key=lambda pipe: pipe.quantity, default=None), Quotation.of(parts, None)
    if not energy or not quotation or not longest or longest.price is None:
        return energy
    yearly = 0.0 if is_free else energy.cost
    total = None if yearly is None else quotation.subtotal + case.years * yearly
    return replace(energy, purchase_cost=quotation.subtotal, total_cost=total)
