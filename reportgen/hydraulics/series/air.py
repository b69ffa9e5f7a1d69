"""The effect of trapped air on a line. Its cost is compared with the pressure that the line has to spare."""

from collections.abc import Iterator

from reportgen.hydraulics.air_pockets import KEPT_FLOW, Hindrance, pockets, reserve_of_pumps
from reportgen.hydraulics.series.flow import SeriesFlow
from reportgen.hydraulics.solution import Solution
from reportgen.hydraulics.terrain import Fall

# The flow has to build up against the air before it can clear any. At the first share it has not started.
_BUILD_UP = (0.02, 0.25, 0.5, 0.75, 1.0)


def hindrances(scenario: Solution, traps: list[Fall]) -> Iterator[Hindrance]:
    pipework = scenario.pipework
    reaches_asked = (pipework.asked_flow or 0) <= scenario.flow
    asked = pipework.fixed_flow or (pipework.asked_flow if reaches_asked else None)
    least = scenario.installation.flow_range[0]
    goal = max(asked or KEPT_FLOW * scenario.flow, least)

    def at_share(share: float) -> tuple[Solution, float]:
        """Return the line at this share of its goal, and the pressure that it then has to spare."""
        line = SeriesFlow.like(scenario, max(share * goal, least))
        solution = line.solution()
        if pipework.set_flow_pumps:
            return solution, reserve_of_pumps(solution)
        spare = line.surplus() if pipework.pumps else line.inlet_pressure - float(line.needed.components[0])
        return solution, spare

    at_goal = at_share(1.0)
    is_ample = at_goal[1] >= scenario.weight * sum(fall.height for fall in traps)
    for share in _BUILD_UP[-1:] if pipework.set_flow_pumps or is_ample else _BUILD_UP:
        solution, reserve = at_goal if share == 1 else at_share(share)
        if trapped := pockets(solution, traps):
            hindrance = Hindrance("borne", solution, trapped, max(reserve, 0.0))
            if hindrance.cost > max(reserve, 0.0):
                yield hindrance._replace(effect="stops" if asked or share == _BUILD_UP[0] else "reduces")
            elif share == 1:
                yield hindrance
