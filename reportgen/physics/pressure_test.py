"""The pressure at which a new line is tested, and the forces on its fittings."""

import math

# The test is at this many times the design pressure, but at most this much above it, in Pa (Berlin works
# standard WN 175).
_TIMES, _MOST_ABOVE = 1.5, 5e5
# In the contraction method for PE100, this much is let off, in Pa, by the pipe's ratio of diameter to wall
# (DVGW W 400-2, at second hand).
_LET_OFF = {17: 2e5, 11: 3.2e5}
# Before that, the pressure may fall to this share.
_AFTER_REST = 0.8


def pressure_to_test_at(design_pressure: float) -> float:
    return min(_TIMES * design_pressure, design_pressure + _MOST_ABOVE)


def let_off(dimension_ratio: int, test_pressure: float) -> float | None:
    """Return the pressure to let off, or None if it is not known or the pipe may not have that much left."""
    drop = _LET_OFF.get(dimension_ratio)
    return drop if drop and drop < _AFTER_REST * test_pressure else None


def end_thrust(pressure: float, outside_diameter: float) -> float:
    """Return the force in N on a closed end or a tee."""
    return pressure * math.pi / 4 * outside_diameter**2


def bend_thrust(pressure: float, outside_diameter: float, degrees: float) -> float:
    return 2 * end_thrust(pressure, outside_diameter) * math.sin(math.radians(degrees) / 2)
