"""Strategies that several checks share. Each proposes changes, and `advice/remedy_search.py` tries them."""

from reportgen.units import UNITS, round_down, round_up

# The first guess at a figure is multiplied by each of these in turn, until one will do.
ESCALATION = (1.0, 1.1, 1.25, 1.5, 2.0, 3.0)
# Our own choice of what can be done on a farm: a flow, a supply's pressure or a bore changes by at most this.
MOST_CHANGE = 2.0


def rounded(value: float, unit: str, up: bool) -> float:
    """Round to two digits in the unit in which the value will be printed."""
    return UNITS[unit].to_si((round_up if up else round_down)(UNITS[unit].from_si(value)))
