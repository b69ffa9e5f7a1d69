"""Something that must be bought, with the names under which a price list may have it."""

from collections.abc import Sequence
from typing import NamedTuple

from reportgen.case.labels import designation
from reportgen.case.pipes import OwnPipe
from reportgen.catalog.pipes import CataloguePipe
from reportgen.messages import Message
from reportgen.reading.numbers import Amount

Spec = CataloguePipe | OwnPipe
Name = Message | str


class Item(NamedTuple):
    """A row of the parts list.

    Without a price of its own it is looked up by `listed_as` (or else by its name) and `listed_sizes`, the
    most exact first. `prices` holds the matches: none, one, or several if the list disagrees with itself.
    """

    type: str
    name: Name
    size: Spec | Name = ""
    quantity: float = 1
    unit: str = ""
    own_price: Amount | None = None
    listed_as: Sequence[Name | None] = ()
    listed_sizes: Sequence[Name] = ("",)
    prices: Sequence[float] = ()

    @property
    def price(self) -> float | None:
        return self.prices[0] if len(self.prices) == 1 else None


def size_names(spec: Spec) -> list[Name]:
    """Return the ways in which a price list may write this pipe, the most exact first."""
    if isinstance(spec, CataloguePipe):
        return [spec.name, f"{spec.family} {spec.size}", spec.size]
    return [designation(spec)]


def sized_item(type: str, spec: Spec, quantity: float) -> Item:
    """Return a tap or a tee in the size of this pipe."""
    return Item(type, Message(f"name.{type}"), spec, quantity, listed_sizes=[*size_names(spec), ""])


def adapter(spec: Spec, other: Spec) -> Item:
    ends = Message("name.between", first=designation(spec), second=designation(other))
    sizes = Message("remedy.and", first=size_names(spec)[-1], second=size_names(other)[-1])
    return Item("adapter", Message("name.adapter"), ends, listed_sizes=[ends, sizes, ""])


def closing_parts(valves: int, time: float | None) -> list[Item]:
    """Return the parts that make closing safe: a slow closer per valve, or without a time an interlock."""
    if valves and time is None:
        return [Item("interlock", Message("name.interlock"))]
    if valves and time:
        size = Message("name.amount", value=time, unit="s")
        return [Item("slow-valve", Message("name.slow-valve"), size, valves, listed_sizes=[size, ""])]
    return []
