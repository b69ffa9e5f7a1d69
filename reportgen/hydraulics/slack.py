"""Where a pipe runs slack.

A liquid bears no less than its vapour pressure, and a lay-flat hose or an air valve no less than the air's.
Where the fall beyond a point would draw it lower, the pipe runs slack, and that fall gives no pressure back.
"""

import numpy as np

from reportgen.formula.formula import Array, Mask
from reportgen.hydraulics.solution import ROUNDING


def lifts_to(floors: Array, pressures: Array, has_air_valve: Mask) -> Array:
    """Return what each point of a track needs on top, so that no point from there on lies below its floor."""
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
