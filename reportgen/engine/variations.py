"""Lists the extra and less work between two revisions, at the prices with which the earlier one was sent."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

from pydantic import BaseModel, ValidationError

from reportgen.case.money import PART_DECIMALS, in_cents
from reportgen.errors import Unsolvable
from reportgen.grouping import grouped
from reportgen.language.wording import Wording
from reportgen.messages import Message, Text
from reportgen.results.model import Results
from reportgen.results.parts import Part, Quotation, Variation

# The size of these parts is a setting or a name. Another one is no extra work, unless the price changes.
_ANY_SIZE = ("relief-valve", "slow-valve", "centrifugal-pump", "displacement-pump")


class _Sent(BaseModel, defer_build=True):
    """The prices in the JSON document of a revision that was sent."""

    parts: tuple[Part, ...]
    quotation: Quotation | None


def as_sent(results: Results) -> Results:
    """Return an earlier revision with the parts and totals that were kept, whatever today's program finds."""
    if not (file := results.case.origin.sent):
        return results
    try:
        sent = _Sent.model_validate_json(file.content)
    except ValidationError:
        raise Unsolvable("error.sent-unreadable", file=str(file.path)) from None
    # The document has its words in one language, and the parts that were worked out anew have them in all.
    translated = {(part.type, part.item, part.size): part for part in results.parts}
    parts = []
    for part in sent.parts:
        same = translated.get((part.type, part.item, part.size)) or replace(part, unit=Text(part.unit))
        parts.append(replace(same, quantity=part.quantity, price=part.price, cost=part.cost))
    return replace(results, parts=tuple(parts), quotation=sent.quotation)


def variations_between(old: Results, new: Results) -> tuple[Variation, ...]:
    words = Wording(new.case.language)

    def likeness(part: Part) -> tuple[str, ...]:
        size = "" if part.type in _ANY_SIZE else words.say(part.size)
        return part.type, words.say(part.item), size, str(part.unit)

    before, after = grouped(old.parts, likeness), grouped(new.parts, likeness)
    # What is taken out stands next to what takes its place.
    by_type = grouped(after | before, lambda key: key[0]).values()
    rows = [row for key in chain(*by_type) for row in _of_part(before.get(key, ()), after.get(key, ()))]
    old_discount, new_discount = (side.quotation.discount if side.quotation else 0.0 for side in (old, new))
    if old_discount != new_discount:
        label = words.phrase(Message("label.discount"))
        rows.append(Variation("discount", label, cost=in_cents(old_discount - new_discount), group=label))
    return tuple(rows)


def _of_part(old: Sequence[Part], new: Sequence[Part]) -> Iterator[Variation]:
    """Yield the changes in one part. It has several rows in a revision only if those differ in price."""
    if len(old) > 1 or len(new) > 1:
        for price in dict.fromkeys(part.price for part in (*new, *old)):
            at_price = ([part for part in side if part.price == price] for side in (old, new))
            yield from _changes(*at_price)
    else:
        yield from _changes(old, new)


def _changes(old: Sequence[Part], new: Sequence[Part]) -> Iterator[Variation]:
    """Yield the change in quantity at the new price, and then the change in price over the old quantity."""
    part = (new or old)[0]
    had, has = (sum((row.quantity for row in side), 0.0) for side in (old, new))
    added = round(has - had, PART_DECIMALS)
    difference = in_cents(sum(row.cost or 0.0 for row in new) - sum(row.cost or 0.0 for row in old))
    is_repriced = bool(old) and old[0].price != part.price
    cost_of_added = in_cents(added * (part.price or 0.0)) if is_repriced else difference
    change = Variation("quantity", part.item, part.size, added, part.unit, part.price, group=part.group)
    if added:
        yield replace(change, cost=None if part.price is None else cost_of_added)
    if is_repriced:
        rise = round((part.price or 0.0) - (old[0].price or 0.0), PART_DECIMALS)
        yield replace(
            change, kind="price", quantity=had, price=rise, cost=in_cents(difference - cost_of_added)
        )
