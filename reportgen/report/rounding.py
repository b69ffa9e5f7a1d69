"""Rounds a figure for the client to what is known of it."""

import math

from reportgen.messages import Message
from reportgen.units import UNITS, round_down, round_up, significant

# In bar. Below this, one decimal would be too coarse.
_LOW_PRESSURE = 0.25
# In s. Less is told in minutes.
_LONG_TIME = 5400.0


def digits(value: float | None, unit: str) -> int:
    """Two significant digits, or one decimal of a bar. Whole units are never rounded away.

    A figure that is round already was given or chosen, and keeps its three digits.
    """
    if value is None or not math.isfinite(value):
        return 3
    size = abs(UNITS[unit].from_si(value))
    if math.isclose(size, significant(size, 3), rel_tol=1e-9):
        return 3
    whole = math.floor(math.log10(size)) + 1
    return whole + 1 if unit == "bar" and size >= _LOW_PRESSURE else max(whole, 2)


def rounded(value: float, unit: str, limit: float | None = None) -> float:
    """In SI. A value that misses its `limit` gets a third digit rather than pass for that limit."""
    shown = significant(number := UNITS[unit].from_si(value), digits(value, unit))
    if limit and limit > 0 and value != limit:
        bound, finer = UNITS[unit].from_si(rounded(limit, unit)), significant(number, 3)
        side, away = (
            (1, round_up(bound * 1.0001, 3)) if value > limit else (-1, round_down(bound * 0.9999, 3))
        )
        shown = next(each for each in (shown, finer, away) if side * (each - bound) > 1e-9 * bound)
    return UNITS[unit].to_si(shown)


def time_unit(time: float) -> str:
    return "min" if time < _LONG_TIME else "h"


def duration(time: float) -> Message:
    minutes = round(time / 60)
    if time_unit(time) == "min" and minutes > 1:
        return Message("summary.minutes", count=minutes)
    return Message("summary.amount", value=time, unit=time_unit(time), precision=2)
