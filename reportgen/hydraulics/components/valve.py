"""A valve that is closed while the liquid flows."""

from typing import NamedTuple

from reportgen.hydraulics.components.item import Item
from reportgen.hydraulics.components.pipe import Pipe
from reportgen.hydraulics.transient.system import Link
from reportgen.messages import Message


class Valve(NamedTuple):
    """A valve that is listed among the fittings of `pipe`, and stands where the flow leaves that pipe.

    One that is not listed stands for the valves at all outlets, and `pipe` is then the last before an outlet.
    """

    pipe: Pipe
    is_listed: bool


def with_closing_valve(link: Link, density: float, area: float, time: float) -> Link:
    """Return the link with a valve of this area in it, which closes evenly in this time."""
    return link._replace(valve=density / (2 * area**2), closing_time=time)


def closing_parts(valves: int, time: float | None) -> list[Item]:
    """Return the parts that make closing safe: a slow closer per valve, or without a time an interlock."""
    if valves and time is None:
        return [Item("interlock", Message("name.interlock"))]
    if valves and time:
        size = Message("name.amount", value=time, unit="s")
        return [Item("slow-valve", Message("name.slow-valve"), size, valves, listed_sizes=[size, ""])]
    return []
