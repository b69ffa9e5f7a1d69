"""Solves a network with crests, which may keep a branch dry or let the fall behind them run slack."""

from collections.abc import Iterator

import numpy as np

from reportgen.formula.formula import Array, Indices
from reportgen.hydraulics.network.problem import Problem
from reportgen.hydraulics.paths import track_of
from reportgen.hydraulics.pipework import Step
from reportgen.hydraulics.slack import lifts_to
from reportgen.hydraulics.solution import ROUNDING, Solution

# In Pa: a pipe that runs slack is held this near to its floor.
_SLACK_PRECISION = 1.0
_MOST_SLACK_PIPES, _SLACK_ROUNDS, _MOST_SIPHONS = 40, 3, 12


def solve_over_crests(problem: Problem) -> Solution:
    return _with_slack(problem, _without_unprimed_siphons(problem, problem.solve({})))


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
        return np.array(
            [lifts_to(floors[points], full[points], has_air_valve[points])[0] for points in on_pipes]
        )

    def gaps(slacks: Array) -> Array:
        return np.asarray(np.minimum(wanted(solved(slacks)), most) - slacks)

    options = {"eps": 1e-6, "xtol": 1e-7, "maxfev": 20 + 10 * len(steps)}
    slacks = root(gaps, np.minimum(wanted(start), most), options=options).x
    solution = solved(slacks)
    return solution if np.abs(wanted(solution) - slacks).max() <= _SLACK_PRECISION else None
