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
    key: str
    name: str
    value: Any


def starts_with(items: Part, outline: Outline) -> list[Data]:
    """What held while the list was left out, and would be lost with its first item.

    A variant's list takes the place of its line's. A line with variants is worked out only in those.
    """
    if items.is_given:
        return []
    if items.base and items.base.shape == "list":
        return [it.node.data() for it in items.base.children.values() if it.node]
    is_of_line = items.path[0] == "lines" and items.path[-1] in VARIANT_LIMITS
    words = Wording(outline.spelling.language)
    return [{"name": words(f"page.unchanged.{items.path[-1]}")}] if is_of_line else []


def additions(items: Part, at: int, outline: Outline, labels: Labels) -> Iterator[Addition]:
    """For place `at` in the list."""
    slot, name = items.slot, labels.item(items.path)
    kind = slot.kinds[0] if slot and slot.kinds else None
    if slot and (slot.kinds == ELEMENTS or kind is Link):
        ends = {"from": "", "to": ""} if kind is Link else {}
        pipes = [it.text_of("pipe") for it in items.children.values() if it.text_of("pipe")]
        first = {
            "pipe": pipes[-1] if pipes else _FIRST_PIPE,
            "pump": outline.spelling.term("pump", "any"),
            "equipment": "",
        }
        yield from (Addition(key, labels.name((key,)), ends | {key: it}) for key, it in first.items())
    elif kind is Fitting:
        yield Addition("item", name, outline.spelling.term("fitting", _FIRST_FITTING))
    elif not kind:
        yield Addition("item", name, "")
    elif (key := next(iter(slots_of(kind)))) == "name" and not kind.IS_ROW:
        taken = {it.text_of("name").casefold() for it in items.children.values()}
        numbered = (f"{name.capitalize()} {it}" for it in count(at + 1))
        yield Addition("item", name, {key: next(it for it in numbered if it.casefold() not in taken)})
    else:
        yield Addition("item", name, {key: ""})
