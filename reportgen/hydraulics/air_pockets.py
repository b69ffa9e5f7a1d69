"""The air that stays behind the crests of a line, and the pressure that it costs."""

from typing import NamedTuple

from reportgen.formula.formula import Worksheet
from reportgen.hydraulics.layout import Layout, Run
from reportgen.hydraulics.operation import Operation
from reportgen.hydraulics.terrain import Fall, is_served
from reportgen.physics import air


class Pocket(NamedTuple):
    """In a falling leg that the flow is too slow to clear; `run` is its slowest pipe."""

    fall: Fall
    run: Run
    cost: float


def air_traps(layout: Layout) -> list[Fall]:
    """The falls that air cannot leave upstream: behind a crest, or behind a pump."""
    least = layout.least_bump
    return [fall for fall in layout.falls_past_suction(least) if layout.stations or fall.climb >= least]


def unvented(layout: Layout, traps: list[Fall]) -> list[Fall]:
    return [fall for fall in traps if not is_served(layout.point_level, fall, layout.point_has_air_valve)]


def clearing_velocity(operation: Operation, fall: Fall, run: Run, sheet: Worksheet | None = None) -> float:
    distances = operation.layout.point_distance
    slope = min(fall.height / float(distances[fall.bottom] - distances[fall.top]), 1.0)
    gravity = operation.installation.gravity
    return float(air.CLEARING_VELOCITY(sheet, g=gravity, d=run.section.diameter, slope=slope))


def pockets(operation: Operation, traps: list[Fall]) -> list[Pocket]:
    """From the outlet up, since each one compresses those before it.

    A pocket costs what its part of the fall would have given back.
    """
    layout, pressures, downstream = operation.layout, operation.needed.points, 0.0
    found = []
    for fall in reversed(traps):
        legs = operation.runs[layout.point_run[fall.top] : layout.point_run[fall.bottom] + 1]
        slowest = min(legs, key=lambda each: each.flow.velocity)
        regained = float(pressures[fall.bottom] - pressures[fall.top])
        if regained > 0 and slowest.flow.velocity < clearing_velocity(operation, fall, slowest.run):
            cost = regained * air.pocket_share(float(pressures[fall.top]) + downstream, regained)
            found.append(Pocket(fall, slowest.run, cost))
            downstream += cost
    return found[::-1]
