"""The velocity in a sewer that carries less than it can."""

import math

from reportgen.hydraulics.duty_point import capacity
from reportgen.hydraulics.operation import Operation
from reportgen.physics.roots import root

# In radians: the wetted arc at which a pipe carries most.
_FULLEST = 5.278


def speed_up(scenario: Operation) -> float:
    """Its velocity over that of the same flow in a full pipe, by Manning's law for a part-full circle."""
    if not scenario.layout.line.is_sewer or not scenario.has_spare:
        return 1.0
    share = min(scenario.flow / (capacity(scenario) or scenario.flow), 1.0)

    def filled(arc: float) -> float:
        return (arc - math.sin(arc)) / (2 * math.pi)

    return 1 / filled(
        root(lambda arc: filled(arc) * (1 - math.sin(arc) / arc) ** (2 / 3) - share, 1e-3, _FULLEST)
    )
