"""One change to a line, as a remedy would print it."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from reportgen.case.line import Line
from reportgen.checks.check import Check
from reportgen.messages import Message
from reportgen.units import UNITS, round_down, round_up

# The first guess at a figure, and what it is multiplied by if that does not do.
ESCALATION = (1.0, 1.1, 1.25, 1.5, 2.0, 3.0)


class Change(NamedTuple):
    """`is_local` when it mends only the pipes that it replaces, so that others may need the like.

    `after` holds the advice of changes that `line` has as well. Any `situations` of `line` are to be added to
    those of its network.
    """

    advice: Message
    line: Line
    is_local: bool = False
    after: tuple[Message, ...] = ()


# Of a study and its flagged check. It offers its mildest change first.
Strategy = Callable[[Any, Check], Iterator[Change]]


def rounded(value: float, unit: str, up: bool) -> float:
    """To two digits in the unit in which it will be printed."""
    return UNITS[unit].to_si((round_up if up else round_down)(UNITS[unit].from_si(value)))
