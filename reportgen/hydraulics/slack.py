"""Finds where a pipe runs slack, that is, not full.

The pressure cannot fall below the vapour pressure, nor below atmospheric in a lay-flat hose or at an air
valve. Where the fall beyond a point would draw it lower, the pipe runs slack, and that fall gives no pressure
back.
"""

import numpy as np

from reportgen.formula.formula import Array, Mask
from reportgen.hydraulics.solution import ROUNDING


def lifts_to(floors: Array, pressures: Array, has_air_valve: Mask) -> Array:
    """Return the pressure to add at each point of a track, so that none downstream lies below its floor."""
    floors, valves = floors.copy(), np.flatnonzero(has_air_valve)
    while True:
        lifts: Array = np.maximum(np.maximum.accumulate((floors - pressures)[::-1])[::-1], 0.0)
        lifted, before = pressures + lifts, floors.copy()
        # The air from an open valve follows the pipe until the liquid stands under pressure again.
        for valve in valves[lifted[valves] <= ROUNDING]:
            sealed = np.append(lifted[valve:] > ROUNDING, True).argmax()
            floors[valve : valve + sealed] = 0.0
        if (floors == before).all():
            return lifts
