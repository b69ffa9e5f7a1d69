"""The air that stays behind the crests of pipework, and the pressure that it costs."""

from typing import Literal, NamedTuple

from reportgen.formula.formula import Array, Worksheet
from reportgen.hydraulics.components.pipe import Pipe
from reportgen.hydraulics.pipework import Pipework
from reportgen.hydraulics.solution import Solution
from reportgen.hydraulics.terrain import Fall, is_served
from reportgen.physics.gas import CLEARING_VELOCITY, pocket_share

# Our own choice: with no flow asked for, air may cost a tenth of the flow.
KEPT_FLOW = 0.9


class Pocket(NamedTuple):
    """Air in a fall that the flow is too slow to clear. `pipe` is its slowest pipe, and `cost` is in Pa."""

    fall: Fall
    pipe: Pipe
    cost: float


class Hindrance(NamedTuple):
    """The effect of air pockets on the flow of a `solution`: they stop it, reduce it, or are borne.

    `reserve` is the pressure to spare at that flow, if one figure can tell that.
    """

    effect: Literal["borne", "reduces", "stops"]
    solution: Solution
    pockets: list[Pocket]
    reserve: float | None

    @property
    def cost(self) -> float:
        return sum(pocket.cost for pocket in self.pockets)


def air_traps(solution: Solution) -> list[Fall]:
    """Return the falls that air cannot leave upstream: those behind a crest, or behind a pump."""
    pipework = solution.pipework

    def is_behind_pump(fall: Fall) -> bool:
        entry = solution.entry_of(pipework.pipe_at(fall.bottom))
        return bool(pipework.pumps_on(solution.streams.upstream(entry)))

    falls = solution.streams.falls(pipework.least_bump)
    return [fall for fall in falls if fall.climb >= pipework.least_bump or is_behind_pump(fall)]


def unvented(pipework: Pipework, traps: list[Fall]) -> list[Fall]:
    """Return the traps that have no air valve at their top."""
    points = pipework.points
    return [fall for fall in traps if not is_served(points.level, fall, points.has_air_valve)]


def clearing_velocity(solution: Solution, fall: Fall, pipe: Pipe, sheet: Worksheet | None = None) -> float:
    slope = min(fall.height / (fall.length or fall.height), 1.0)
    gravity = solution.installation.gravity
    return float(CLEARING_VELOCITY(sheet, g=gravity, d=pipe.section.diameter, slope=slope))


def is_too_slow(solution: Solution, fall: Fall, pipe: Pipe) -> bool:
    return solution.velocity_in(pipe) < clearing_velocity(solution, fall, pipe)


def reserve_of_pumps(solution: Solution) -> float:
    """Return the smallest gap between a set-flow pump's pressure and the most that it may give."""
    limited = (duty for duty in solution.duties if duty.pump.most_at_flow)
    return min(((duty.pump.most_at_flow or 0.0) - duty.against_relief for duty in limited), default=0.0)


def pockets(solution: Solution, traps: list[Fall], before_clearing: Array | None = None) -> list[Pocket]:
    """Return the pockets that the flow does not clear, or all those at the pressures `before_clearing`.

    A pocket costs what its part of the fall would have given back. They are worked out from the outlet up,
    since on a single path each one compresses those before it.
    """
    pipework, downstream, trapped = solution.pipework, 0.0, []
    pressures = solution.needed_pressures if before_clearing is None else before_clearing
    for fall in reversed(traps):
        falling = dict.fromkeys(map(pipework.pipe_at, fall.points[fall.points.index(fall.top) :]))
        slowest = min(falling, key=solution.velocity_in)
        regained = float(pressures[fall.bottom] - pressures[fall.top])
        if regained > 0 and (before_clearing is not None or is_too_slow(solution, fall, slowest)):
            at_top = max(float(pressures[fall.top]), solution.boiling_pressure) + downstream
            trapped.append(Pocket(fall, slowest, regained * pocket_share(at_top, regained)))
            if not pipework.has_branches or len(solution.streams.tracks) == 1:
                downstream += trapped[-1].cost
    return trapped[::-1]
