"""Solves a network, and tells whether the result is a duty point."""

import math
from dataclasses import replace

from reportgen.hydraulics.liquid import Properties
from reportgen.hydraulics.network.crests import with_slack, without_unprimed_siphons
from reportgen.hydraulics.network.problem import Problem
from reportgen.hydraulics.network.set_flows import SetFlows
from reportgen.hydraulics.solution import ROUNDING, Duty, Installation, Solution, Stall


def solve_network(
    installation: Installation, fluid: Properties, margin: float, share: float = 1.0
) -> Solution:
    problem = Problem(installation, fluid, margin, share)
    solution = with_slack(problem, without_unprimed_siphons(problem, problem.solve({})))
    duty = _duty(solution) if all(zone.is_matched for zone in problem.set_flows.floating) else "unmatched"
    return solution if duty == "steady" else replace(solution, duty=duty)


def _duty(solution: Solution) -> Duty:
    if not any(solution.flows) or _fill_shortfall(solution):
        return "no-delivery"
    for pump, curve in solution.installation.curves.items():
        if solution.flow_through(pump) > curve.flows[-1] * (1 + 1e-6):
            return "beyond-curve"
        if solution.flow_through(pump) < curve.flows[0] * (1 - 1e-6):
            return "below-curve"
    is_in_jump = any(
        math.isclose(abs(solution.flows[position]), solution.flow_through(pump), rel_tol=1e-6)
        for position in solution.jumps
        for pump in solution.installation.curves
    )
    return "transition" if is_in_jump else "steady"


def _fill_shortfall(solution: Solution) -> float:
    """Return the pressure that is lacking to lift the liquid over a crest on its way."""
    if solution.pipework.set_flow_pumps:
        return 0.0
    lacking = solution.installation.fill_shortfall(solution.fluid, among=~solution.is_still)
    return lacking if lacking > ROUNDING else 0.0


def stall_of(solution: Solution) -> Stall:
    pipework = solution.pipework
    for zone in SetFlows(pipework).floating:
        if not zone.is_matched:
            reason = "too-much" if zone.given > zone.drawn else "overdrawn"
            return Stall(reason, zone.given, zone.drawn, "m3/s", zone.feeders[0])
    if lacking := _fill_shortfall(solution):
        return Stall("not-filled", lacking, 0.0, "Pa")
    if not solution.flow:
        is_shut = not pipework.outlets and len(pipework.tanks) == 1
        reason = "all-shut" if is_shut else "no-flow" if pipework.pumps else "not-reached"
        nodes = pipework.outlets or [pipework.nodes[tank] for tank in pipework.tanks]
        return Stall(reason, 0.0, None, "m3/s", nodes=nodes)
    is_beyond = solution.duty == "beyond-curve"
    ends = {pump: curve.flows[-1 if is_beyond else 0] for pump, curve in solution.installation.curves.items()}
    worst = max(ends, key=lambda pump: (solution.flow_through(pump) - ends[pump]) * (1 if is_beyond else -1))
    return Stall(solution.duty, solution.flow_through(worst), ends[worst], "m3/s", worst)
