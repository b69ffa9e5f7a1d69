"""What can be added to a list, and what a new item starts with."""

from collections.abc import Iterator
from itertools import count
from typing import Any, NamedTuple

from reportgen.case.links import Link
from reportgen.case.outline import ELEMENTS
from reportgen.case.pipes import Fitting
from reportgen.editing.parts import Outline, Part
from reportgen.editing.slots import slots_of
from reportgen.web.labels import Labels

_FIRST_PIPE, _FIRST_FITTING = "PVC", "bend-90"


class Addition(NamedTuple):
    key: str
    name: str
    value: Any


def additions(items: Part, outline: Outline, labels: Labels) -> Iterator[Addition]:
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
        numbered = (f"{name.capitalize()} {it}" for it in count(len(items.children) + 1))
        yield Addition("item", name, {key: next(it for it in numbered if it.casefold() not in taken)})
    else:
        yield Addition("item", name, {key: ""})
