"""Finds where a pipe runs slack, that is, not full.

The pressure cannot fall below the vapour pressure, nor below atmospheric in a lay-flat hose or at an air
valve. Where the fall beyond a point would draw it lower, the pipe runs slack, and that fall gives no pressure
back.
"""

import numpy as np

from reportgen.formula.formula import Array, Mask
from reportgen.hydraulics.solution import ROUNDING


def lifts_to(floors: Array, pressures: Array) -> Array:
    """Return the pressure to add at each point of a track, so that none downstream lies below its floor."""
    return np.maximum(np.maximum.accumulate((floors - pressures)[::-1])[::-1], 0.0)


def lifts_with_air(floors: Array, pressures: Array, has_air_valve: Mask) -> Array:
    """Return those lifts, with an atmospheric floor wherever the air of an open valve gets to."""
    while True:
        lifts = lifts_to(floors, pressures)
        has_air = reached_by_air(pressures + lifts, has_air_valve)
        if not floors[has_air].any():
            return lifts
        floors = np.where(has_air, 0.0, floors)


def reached_by_air(pressures: Array, has_air_valve: Mask) -> Mask:
    """Return the points of a track that air follows from an open valve, until there is pressure again."""
    has_air = np.zeros(len(pressures), bool)
    for valve in np.flatnonzero(has_air_valve & (pressures <= ROUNDING)):
        sealed = np.append(pressures[valve:] > ROUNDING, True).argmax()
        has_air[valve : valve + sealed] = True
    return has_air
