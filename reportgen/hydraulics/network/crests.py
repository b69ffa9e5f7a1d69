"""What a crest does to the flow in a network: it keeps a branch dry, or lets the fall behind it run slack."""

import math
from collections import Counter
from collections.abc import Mapping

import numpy as np

from reportgen.case.graph import reached
from reportgen.errors import Unsolvable
from reportgen.formula.formula import Array, Indices, Mask
from reportgen.hydraulics.network.problem import Problem
from reportgen.hydraulics.network.spills import RUN_OFF, spills
from reportgen.hydraulics.paths import track_of
from reportgen.hydraulics.pipework import Step
from reportgen.hydraulics.slack import reached_by_air
from reportgen.hydraulics.solution import ROUNDING, Solution

# In Pa: a pipe runs full if it lacks less than the first, and a head reaches a crest to within the second.
_LEAST_SLACK, _REACH_PRECISION = 0.4, 1.0
# In Pa: a slack that is negative by less than this may be the error of the solver.
_SOLVER_ERROR = 10.0
_MOST_ROUNDS, _MOST_SIPHONS = 60, 12


def without_unprimed_siphons(problem: Problem, solution: Solution) -> Solution:
    """Return the solution without the siphons that cannot start, since the head does not reach their top."""
    tried, pipework = set[Step](), solution.pipework
    while len(tried) < _MOST_SIPHONS:
        under_vacuum = _steps_through(solution, solution.grade_line < -ROUNDING)
        siphons = (step for step in under_vacuum if step not in tried and _fall_in(solution, step))
        tops = [(float(pipework.points.level[_points_on(solution, step)].max()), step) for step in siphons]
        if not tops:
            break
        top, step = max(tops)
        tried.add(step)
        waiting = problem.solve({}, solution.dry | {step})
        origin, needed = pipework.origin(step), solution.weight * top - _REACH_PRECISION
        # A fixed demand behind the siphon draws on regardless.
        if waiting.flows[step.position] or waiting.head_at(origin) >= needed:
            continue
        # Other falls draw the head down less if they run slack.
        if with_slack(problem, waiting).head_at(origin) < needed:
            solution = waiting
    return solution


def with_slack(problem: Problem, full: Solution) -> Solution:
    """Return the solution in which each fall runs slack that would otherwise draw a pipe below its floor."""
    return _SlackSearch(problem, full).settled() if (full.grade_line < full.floors).any() else full


class _SlackSearch:
    """Finds the slack pipes: each round adds those below their floor, and drops those that run full."""

    def __init__(self, problem: Problem, full: Solution) -> None:
        self._problem, self._full, self._solution = problem, full, full
        self._has_air = full.pipework.points.has_air_valve
        # In Pa: what each slack pipe must lose, and the most that its fall lets it lose.
        self._slacks: dict[Step, float] = {}
        self._limits: dict[Step, float] = {}
        # The loss that is kept in a pipe behind which more is drawn than gets over its crest.
        self._overdrawn: dict[Step, float] = {}

    def settled(self) -> Solution:
        tried, times_added = list[set[Step]](), Counter[Step]()
        for _ in range(_MOST_ROUNDS):
            slacks, added = self._slacks, self._below_floor()
            times_added.update(added)
            # A pipe that keeps coming back is on the verge of running slack, and stays.
            least = {step: -_SOLVER_ERROR if times_added[step] > 2 else _LEAST_SLACK for step in slacks}
            dropped = {step for step in slacks if slacks[step] < least[step]}
            steps, is_complete = added | slacks.keys() - dropped, not added and not dropped
            if (not dropped or steps in tried) and self._set_overdrawn_aside(is_complete):
                steps, tried = slacks.keys() - self._overdrawn.keys(), []
            elif dropped and steps in tried:
                # Of two pipes side by side, one may have to run slack as soon as the other runs full.
                steps |= dropped - {min(dropped, key=slacks.__getitem__)}
            elif is_complete and not self._let_air_in():
                return self._solution
            tried.append(steps)
            self._solve(sorted(steps))
        pipes = self._full.pipework.components_on(sorted(self._limits))
        raise Unsolvable("error.slack-unsolved", links=self._full.pipework.link_names(pipes))

    @property
    def _floors(self) -> Array:
        return np.where(self._has_air, 0.0, self._full.pipework.points.floors(self._full.boiling_pressure))

    def _below_floor(self) -> set[Step]:
        """Return the pipes that a fall draws below their floor, and that are still taken as full."""
        solution, floors, found = self._solution, self._floors, set()
        pipework = solution.pipework
        # A floating zone gets the head that keeps its pipes full.
        floating = {vertex for zone in self._problem.set_flows.floating for vertex in zone.vertices}
        for step in _steps_through(solution, solution.grade_line < floors - _LEAST_SLACK):
            if step in self._slacks or step in self._overdrawn or pipework.origin(step) in floating:
                continue
            fall = _fall_in(solution, step)
            # A hose or an air valve also gives way to a fall further on.
            if not floors[_points_on(solution, step)].all():
                lowest = min(pipework.levels[vertex] for vertex in _downstream(solution, step))
                fall += pipework.levels[pipework.goal(step)] - lowest
            if fall:
                self._limits[step] = solution.weight * fall
                found.add(step)
        return found

    def _solve(self, steps: list[Step]) -> None:
        spilled = spills(self._problem, self._full, self._floors, steps, _signed(self._overdrawn))
        self._slacks = {step: spill.slack for step, spill in spilled.items()}
        dry = {step for step in steps if not spilled[step].flow}
        losses = {
            step: min(max(self._slacks[step], ROUNDING), self._limits[step])
            for step in steps
            if step not in dry
        }
        extra = _signed(losses | self._overdrawn)
        self._solution = self._problem.solve(extra, self._full.dry | dry, self._floors)
        for step in dry:
            # A dry pipe only flows forward if a fixed demand draws on it, and runs full if it flows back.
            flow = self._solution.flows[step.position] * (1 if step.is_forward else -1)
            self._slacks[step] = math.copysign(math.inf, flow) if flow else self._limits[step]

    def _set_overdrawn_aside(self, is_complete: bool) -> bool:
        """Set aside the pipes that no slack keeps at their floor, and return whether there are any.

        Such a pipe is taken as full, so that the checks fail. But where fixed demands take all that gets
        over, its fall must not draw still more to other outlets.
        """
        # Until all slack pipes are found, one may be asked to lose the height of a later fall too.
        allowed = _LEAST_SLACK if is_complete else RUN_OFF / 2
        steps = [step for step, slack in self._slacks.items() if slack > self._limits[step] + allowed]
        for step in steps:
            behind = _downstream(self._full, step)
            drawing = (node for node in self._full.receivers if self._full.draws[node.number])
            kinds = {node.has_fixed_demand for node in drawing if node.number in behind}
            self._overdrawn[step] = self._limits[step] if len(kinds) > 1 else 0.0
        return bool(steps)

    def _let_air_in(self) -> bool:
        """Let the air of open valves follow the flow into further pipes, and return whether it did."""
        before, pressures = self._has_air, self._solution.grade_line
        self._has_air = before.copy()
        for points, _ in self._solution.streams.tracks if before.any() else ():
            self._has_air[points] |= reached_by_air(pressures[points], self._has_air[points])
        return bool((self._has_air != before).any())


def _signed(losses: Mapping[Step, float]) -> dict[int, float]:
    return {step.position: loss if step.is_forward else -loss for step, loss in losses.items() if loss}


def _points_on(solution: Solution, step: Step) -> Indices:
    return track_of(solution.pipework, [step]).points


def _fall_in(solution: Solution, step: Step) -> float:
    """Return the height of all falls in this pipe together, in m."""
    levels = solution.pipework.points.level[_points_on(solution, step)]
    return float(np.maximum(-np.diff(levels), 0).sum())


def _downstream(solution: Solution, step: Step) -> set[int]:
    goal, out_of = solution.pipework.goal, solution.streams.out_of
    return reached([goal(step)], lambda vertex: map(goal, out_of[vertex]))


def _steps_through(solution: Solution, marked: Mask) -> list[Step]:
    """Return the flowing pipes beyond the suction side that have a marked point.

    One that leads only to demands under vacuum is left out, since those draw on it and no fall does.
    """
    pipework, points = solution.pipework, solution.pipework.points
    positions = sorted(set(points.position[marked & ~points.is_suction & ~solution.is_still].tolist()))
    if not positions:
        return []
    drawing = (node.number for node in solution.receivers if solution.draws[node.number] > 0)
    served = (number for number in drawing if number not in solution.starved)
    feeding = reached(served, lambda vertex: map(pipework.origin, solution.streams.into[vertex]))
    steps = (Step(position, solution.flows[position] > 0) for position in positions)
    return [step for step in steps if pipework.goal(step) in feeding]
