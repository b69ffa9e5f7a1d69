"""What a crest does to the flow: it may keep a branch dry, or let the fall behind it run slack."""

from collections.abc import Iterator

import numpy as np

from reportgen.formula.formula import Array
from reportgen.hydraulics.grade_line import DUST
from reportgen.hydraulics.network.layout import Step
from reportgen.hydraulics.network.operation import NetworkOperation
from reportgen.hydraulics.network.paths import track_of
from reportgen.hydraulics.network.problem import Problem

# In Pa: how nearly a pipe that runs slack is held at its floor.
_SLACK_PRECISION = 1.0
_MOST_SLACK_PIPES, _SLACK_ROUNDS, _MOST_SIPHONS = 40, 3, 12


def over_crests(problem: Problem) -> NetworkOperation:
    return _with_slack(problem, _primed(problem, problem.solve({})))


def _primed(problem: Problem, found: NetworkOperation) -> NetworkOperation:
    """A siphon does not start by itself: while nothing passes it, the head must reach its top."""
    tried, layout = set[Step](), found.layout
    while not found.is_starved and len(tried) < _MOST_SIPHONS:
        tops = {
            it: float(layout.point_level[track_of(layout, [it]).points].max())
            for it in _falls_under(found, 0.0)
        }
        if not (step := max(tops.keys() - tried, key=lambda it: (tops[it], it), default=None)):
            break
        tried.add(step)
        waiting = problem.solve({}, found.solution.dry | {step})
        is_reached = (
            waiting.solution.heads[layout.origin(step)] >= found.weight * tops[step] - _SLACK_PRECISION
        )
        # A fixed demand behind it draws on regardless.
        if not is_reached and not waiting.flows[step.position]:
            found = waiting
    return found


def _with_slack(problem: Problem, full: NetworkOperation) -> NetworkOperation:
    """A fall that would draw a pipe below its floor runs slack, and gives that much less pressure back.

    Where no slack mends it, as before a fixed demand, the pipes are taken as full and the checks fail.
    """
    found, steps = full, list[Step]()
    for _ in range(0 if full.is_starved else _SLACK_ROUNDS):
        more = [it for it in _falls_under(found, found.floors) if it not in steps]
        if not more or len(steps := steps + more) > _MOST_SLACK_PIPES:
            break
        found = _slackened(problem, found, steps) or full
    return found


def _most_slack(operation: NetworkOperation, step: Step) -> float:
    levels = operation.layout.point_level[track_of(operation.layout, [step]).points]
    return operation.weight * float(np.maximum(-np.diff(levels), 0).sum())


def _falls_under(operation: NetworkOperation, floors: Array | float) -> Iterator[Step]:
    """The pipes that flow, fall somewhere, and have a point below these pressures."""
    layout = operation.layout
    is_under = (operation.grade_line.points < floors - DUST) & ~layout.point_is_suction & ~operation.is_still
    for position in np.unique(layout.point_position[is_under]).tolist():
        if _most_slack(operation, step := Step(position, operation.flows[position] > 0)):
            yield step


def _slackened(problem: Problem, start: NetworkOperation, steps: list[Step]) -> NetworkOperation | None:
    from scipy.optimize import root

    most = np.array([_most_slack(start, it) for it in steps])

    def solved(slacks: Array) -> NetworkOperation:
        pairs = zip(steps, np.clip(slacks, 0, most).tolist(), strict=True)
        return problem.solve(
            {step.position: it if step.is_forward else -it for step, it in pairs}, start.solution.dry
        )

    def wanted(operation: NetworkOperation) -> Array:
        return np.array([operation.lifts(it)[0] for it in steps])

    def gaps(slacks: Array) -> Array:
        return np.asarray(np.minimum(wanted(solved(slacks)), most) - slacks)

    options = {"eps": 1e-6, "xtol": 1e-7, "maxfev": 20 + 10 * len(steps)}
    slacks = root(gaps, np.minimum(wanted(start), most), options=options).x
    found = solved(slacks)
    return found if np.abs(wanted(found) - slacks).max() <= _SLACK_PRECISION else None
