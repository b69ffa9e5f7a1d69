"""What can be added to a list, and what a new item starts with."""

from collections.abc import Iterator
from itertools import count
from typing import Any, NamedTuple

from reportgen.case.links import Link
from reportgen.case.outline import ELEMENTS
from reportgen.case.pipes import Fitting
from reportgen.case.variants import VARIANT_LIMITS
from reportgen.editing.parts import Outline, Part
from reportgen.editing.slots import slots_of
from reportgen.editing.syntax import Data
from reportgen.language.wording import Wording
from reportgen.web.labels import Labels

_FIRST_PIPE, _FIRST_FITTING = "PVC", "bend-90"


class Addition(NamedTuple):
    """A kind of item to add: a `key` for its button's id, the `name` on it, and its first `value`."""

    key: str
    name: str
    value: Any


def implied_items(items: Part, outline: Outline) -> list[Data]:
    """Return the items that hold while the list is left out, and would be lost by adding a first one.

    A variant's list takes the place of its line's. A line with variants is worked out only in those, so its
    first variant needs a companion that changes nothing.
    """
    if items.is_given:
        return []
    if items.base and items.base.shape == "list":
        return [item.node.data() for item in items.base.children.values() if item.node]
    are_variants = items.path[0] == "lines" and items.path[-1] in VARIANT_LIMITS
    words = Wording(outline.spelling.language)
    return [{"name": words(f"page.unchanged.{items.path[-1]}")}] if are_variants else []


def additions(items: Part, index: int, outline: Outline, labels: Labels) -> Iterator[Addition]:
    """Yield the kinds of item that can be added to the list at `index`."""
    slot, name = items.slot, labels.item(items.path)
    kind = slot.kinds[0] if slot and slot.kinds else None
    if slot and (slot.kinds == ELEMENTS or kind is Link):
        ends = {"from": "", "to": ""} if kind is Link else {}
        pipes = [item.text_of("pipe") for item in items.children.values() if item.text_of("pipe")]
        first_values = {
            "pipe": pipes[-1] if pipes else _FIRST_PIPE,
            "pump": outline.spelling.term("pump", "any"),
            "equipment": "",
        }
        for key, value in first_values.items():
            yield Addition(key, labels.name((key,)), ends | {key: value})
    elif kind is Fitting:
        yield Addition("item", name, outline.spelling.term("fitting", _FIRST_FITTING))
    elif not kind:
        yield Addition("item", name, "")
    else:
        first_key = next(iter(slots_of(kind)))
        value = _numbered_name(name, index + 1, items) if first_key == "name" and not kind.IS_ROW else ""
        yield Addition("item", name, {first_key: value})


def _numbered_name(name: str, first_number: int, items: Part) -> str:
    taken = {item.text_of("name").casefold() for item in items.children.values()}
    candidates = (f"{name.capitalize()} {number}" for number in count(first_number))
    return next(candidate for candidate in candidates if candidate.casefold() not in taken)
