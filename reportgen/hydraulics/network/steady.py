"""Solves a network, and tells whether the result is a duty point.

A crest may keep a branch dry, or let the fall behind it run slack.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from reportgen.formula.formula import Array, Indices
from reportgen.hydraulics.liquid import Properties
from reportgen.hydraulics.network.problem import Problem
from reportgen.hydraulics.network.set_flows import SetFlows
from reportgen.hydraulics.paths import track_of
from reportgen.hydraulics.pipework import Step
from reportgen.hydraulics.slack import lifts_to
from reportgen.hydraulics.solution import ROUNDING, Duty, Installation, Solution, Stall

# In Pa: a pipe that runs slack is held this near to its floor.
_SLACK_PRECISION = 1.0
_MOST_SLACK_PIPES, _SLACK_ROUNDS, _MOST_SIPHONS = 40, 3, 12


def solve_network(
    installation: Installation, fluid: Properties, margin: float, share: float = 1.0
) -> Solution:
    problem = Problem(installation, fluid, margin, share)
    solution = _with_slack(problem, _without_unprimed_siphons(problem, problem.solve({})))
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


def _points_on(solution: Solution, step: Step) -> Indices:
    return track_of(solution.pipework, [step]).points


def _without_unprimed_siphons(problem: Problem, solution: Solution) -> Solution:
    """Return the solution without the siphons that cannot start, since the head does not reach their top."""
    tried, pipework = set[Step](), solution.pipework
    while not solution.is_starved and len(tried) < _MOST_SIPHONS:
        siphons = (step for step in _falls_under(solution, 0.0) if step not in tried)
        tops = [(float(pipework.points.level[_points_on(solution, step)].max()), step) for step in siphons]
        if not tops:
            break
        top, step = max(tops)
        tried.add(step)
        waiting = problem.solve({}, solution.dry | {step})
        is_reached = waiting.head_at(pipework.origin(step)) >= solution.weight * top - _SLACK_PRECISION
        # A fixed demand behind the siphon draws on regardless.
        if not is_reached and not waiting.flows[step.position]:
            solution = waiting
    return solution


def _with_slack(problem: Problem, full: Solution) -> Solution:
    """Return the solution in which each fall runs slack that would otherwise draw its pipe below the floor.

    Where no slack mends that, as before a fixed demand, the pipes are taken as full and the checks fail.
    """
    solution, steps = full, list[Step]()
    for _ in range(0 if full.is_starved else _SLACK_ROUNDS):
        more = [step for step in _falls_under(solution, solution.floors) if step not in steps]
        steps += more
        if not more or len(steps) > _MOST_SLACK_PIPES:
            break
        solution = _slackened(problem, solution, steps) or full
    return solution


def _most_slack(solution: Solution, step: Step) -> float:
    levels = solution.pipework.points.level[_points_on(solution, step)]
    return solution.weight * float(np.maximum(-np.diff(levels), 0).sum())


def _falls_under(solution: Solution, floors: Array | float) -> Iterator[Step]:
    """Yield the pipes that flow, fall somewhere, and have a point below these pressures."""
    points = solution.pipework.points
    is_under = (solution.grade_line < floors - ROUNDING) & ~points.is_suction & ~solution.is_still
    for position in sorted(set(points.position[is_under].tolist())):
        step = Step(position, solution.flows[position] > 0)
        if _most_slack(solution, step):
            yield step


def _slackened(problem: Problem, start: Solution, steps: list[Step]) -> Solution | None:
    """Return the solution in which these pipes run just as slack as they must, if there is one."""
    from scipy.optimize import root

    most = np.array([_most_slack(start, step) for step in steps])
    has_air_valve = start.pipework.points.has_air_valve
    floors = start.pipework.points.floors(start.boiling_pressure)
    on_pipes = [_points_on(start, step) for step in steps]

    def solved(slacks: Array) -> Solution:
        pairs = zip(steps, np.clip(slacks, 0, most).tolist(), strict=True)
        extra = {step.position: loss if step.is_forward else -loss for step, loss in pairs}
        return problem.solve(extra, start.dry)

    def wanted(solution: Solution) -> Array:
        full = solution.full_pressures
        lifts = (lifts_to(floors[points], full[points], has_air_valve[points]) for points in on_pipes)
        return np.array([along_pipe[0] for along_pipe in lifts])

    def gaps(slacks: Array) -> Array:
        return np.asarray(np.minimum(wanted(solved(slacks)), most) - slacks)

    options = {"eps": 1e-6, "xtol": 1e-7, "maxfev": 20 + 10 * len(steps)}
    slacks = root(gaps, np.minimum(wanted(start), most), options=options).x
    solution = solved(slacks)
    return solution if np.abs(wanted(solution) - slacks).max() <= _SLACK_PRECISION else None
