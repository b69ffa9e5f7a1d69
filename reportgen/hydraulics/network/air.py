"""The effect of trapped air on a network, which is solved again with the pockets as extra losses."""

import math
from collections import defaultdict
from collections.abc import Iterator

from reportgen.hydraulics import air_pockets
from reportgen.hydraulics.air_pockets import KEPT_FLOW, Hindrance, Pocket
from reportgen.hydraulics.network.problem import Problem
from reportgen.hydraulics.solution import ROUNDING, Solution
from reportgen.hydraulics.terrain import Fall


def hindrances(scenario: Solution, traps: list[Fall]) -> Iterator[Hindrance]:
    """Yield the effects of air, starting with all traps full and solving again while the flow clears some."""
    pipework = scenario.pipework
    problem = Problem(scenario.installation, scenario.fluid, scenario.margin)

    def with_air(trapped: list[Pocket]) -> tuple[Solution, float]:
        """Return the solution with these pockets, and the least share of its flow that an outlet keeps."""
        extra = defaultdict(float, scenario.slack)
        for pocket in trapped:
            position = pipework.pipe_at(pocket.fall.bottom).position
            extra[position] += math.copysign(pocket.cost, scenario.flows[position])
        hindered = problem.solve(extra, scenario.dry)
        served = (node.number for node in scenario.receivers if scenario.draws[node.number])
        return hindered, min((hindered.draws[node] / scenario.draws[node] for node in served), default=1.0)

    # Before anything flows a fall loses nothing to friction, so its air costs most.
    at_rest = air_pockets.pockets(
        scenario, traps, scenario.weight * (pipework.outlet_level - pipework.points.level)
    )
    # A fixed demand is not stopped, whatever the air costs.
    if at_rest and not all(node.has_fixed_demand for node in scenario.receivers):
        locked, share = with_air(at_rest)
        if not share:
            yield Hindrance("stops", locked, at_rest, None)
    trapped = air_pockets.pockets(scenario, traps, scenario.needed_pressures)
    while trapped:
        hindered, share = with_air(trapped)
        left = [pocket for pocket in trapped if air_pockets.is_too_slow(hindered, pocket.fall, pocket.pipe)]
        if left == trapped:
            if _serves(scenario) and not _serves(hindered):
                yield Hindrance("stops", hindered, trapped, None)
            else:
                yield Hindrance("reduces" if share < KEPT_FLOW else "borne", hindered, trapped, None)
            return
        trapped = left


def _serves(solution: Solution) -> bool:
    """Return whether every node has its pressure, no relief valve opens, and the asked flow is reached."""
    least = min([air_pockets.reserve_of_pumps(solution), *solution.spares.values()])
    return least > -ROUNDING and solution.net_flow * (1 + 1e-9) >= (solution.pipework.asked_flow or 0.0)
