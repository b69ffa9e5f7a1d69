"""The pressure along a route, from the drop over each element.

A liquid bears no less than its vapour pressure, and a lay-flat hose or an air valve no less than the air's.
Where the fall beyond a point would draw it lower, the pipe runs slack, and that fall gives no pressure back.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from reportgen.formula.formula import Array, Marks
from reportgen.hydraulics.layout import Layout, Station

# Reckoning along a route leaves dust of this order, in Pa.
DUST = 1e-3
# In Pa: a centrifugal booster that is yet to be chosen is fed with this, to keep the hose before it round.
BOOSTER_FEED = 0.5e5


def feed_of(booster: Station) -> float:
    return BOOSTER_FEED if booster.pump.pump == "centrifugal" else 0.0


class GradeLine(NamedTuple):
    """`stages` holds the pressure at the start of each element and last at the outlet.

    `points` holds it at the layout's points, and `slack` is what the pumps must add for running slack.
    """

    stages: Array
    points: Array
    slack: float = 0.0


@dataclass(frozen=True)
class Drops:
    """`stages` is over each element, and `points` from the start of a point's pipe.

    `floors` holds the least pressure that each point can have.
    """

    layout: Layout
    stages: Array
    points: Array
    floors: Array

    def forward(self, inlet: float) -> GradeLine:
        """It may go below the floors, and then the flow cannot be had."""
        stages = inlet - np.concatenate(([0.0], self.stages.cumsum()))
        return GradeLine(stages, stages[self.layout.point_position] - self.points)

    def back(self, inlet: float, outlet: float) -> GradeLine:
        """Up to the pump that makes the balance close, and forward on its other side.

        A displacement booster takes on all that lies beyond it.
        """
        layout, slack = self.layout, 0.0
        stages, points, _ = self.forward(inlet)
        starts = [it.position for it in layout.displacers] or [layout.balancing_position]
        ends = [*((it.position, feed_of(it)) for it in layout.displacers[1:]), (len(layout.stages), outlet)]
        for start, (end, pressure) in zip(starts, ends, strict=True):
            stages[end] = pressure
            stages[start + 1 : end] = pressure + self.stages[start + 1 : end][::-1].cumsum()[::-1]
            span = layout.points_between(start, end)
            positions = layout.point_position[span]
            points[span] = stages[positions] - self.points[span]
            if (points[span] < -DUST).any():
                lifts = lifts_to(self.floors[span], points[span], layout.point_has_air_valve[span])
                points[span] += lifts
                next_points = positions.searchsorted(range(start + 1, end))
                stages[start + 1 : end] += np.append(lifts, 0.0)[next_points]
                slack += float(lifts[0])
        return GradeLine(stages, points, slack)


def lifts_to(floors: Array, pressures: Array, has_air_valve: Marks) -> Array:
    """What each point needs on top, so that none from there on lies below its floor."""
    floors, valves = floors.copy(), np.flatnonzero(has_air_valve)
    while True:
        lifts: Array = np.maximum(np.maximum.accumulate((floors - pressures)[::-1])[::-1], 0.0)
        lifted, before = pressures + lifts, floors.copy()
        # The air from an open valve follows the pipe until the liquid stands under pressure again.
        for valve in valves[lifted[valves] <= DUST]:
            sealed = np.append(lifted[valve:] > DUST, True).argmax()
            floors[valve : valve + sealed] = 0.0
        if (floors == before).all():
            return lifts
