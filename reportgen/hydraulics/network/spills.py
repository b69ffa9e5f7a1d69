"""The flow in pipes that run slack, which depends only on the head before them.

Each such pipe is cut in two. Its first half spills over the point that is nearest to its floor, and what
spills is poured in at its far end.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from reportgen.errors import Unsolvable
from reportgen.formula.formula import Array
from reportgen.hydraulics.components.component import CREEP, JUMP_WIDTH, HeadLaw
from reportgen.hydraulics.network.graph import Balance, Graph
from reportgen.hydraulics.network.newton import balance
from reportgen.hydraulics.network.problem import BARRED, Problem
from reportgen.hydraulics.pipework import Step
from reportgen.hydraulics.solution import Solution

# In Pa per m/s. Falls that start at one node need some loss to share its flow, and get equal velocities.
_SHARING_LOSS = 0.05
# What is poured in equals what spills, to this share of the pipe's usual flow.
_PRECISION = 1e-6
# In Pa: the head behind a cut runs off this far if fixed demands draw more or less than is poured in.
RUN_OFF = BARRED / 3


class Spill(NamedTuple):
    """The `flow` that gets over a pipe's crest, and the pressure that the pipe must lose behind it.

    That `slack` is negative if the pipe runs full, and enormous if fixed demands behind it draw more.
    """

    flow: float
    slack: float


def spills(
    problem: Problem, like: Solution, floors: Array, steps: list[Step], extra: Mapping[int, float]
) -> dict[Step, Spill]:
    """Return what these steps carry if each is held at its floor. The flows of `like` are the first guess."""
    if not steps:
        return {}
    pipework, whole = like.pipework, problem.graph(extra, like.dry)
    edges = [problem.edge_of(step) for step in steps]
    origins, goals = [*map(pipework.origin, steps)], [*map(pipework.goal, steps)]
    starts, ends, laws, held = list(whole.starts), list(whole.ends), list(whole.laws), list(whole.held)
    for step, edge, origin, goal in zip(steps, edges, origins, goals, strict=True):
        crest_head, laws[edge] = _up_to_crest(like, step, floors, whole.laws[edge])
        starts[edge], ends[edge] = origin, len(held)
        if math.isnan(held[goal]):
            starts.append(len(held))
            ends.append(goal)
            laws.append(_last_resort(whole.laws[edge].usual_flow))
        held.append(crest_head)
    usual = whole.usual_flows[edges]

    def balanced(poured: Array) -> Balance:
        draws = np.append(whole.draws, np.zeros(len(steps)))
        np.subtract.at(draws, goals, usual * np.maximum(poured, 0.0))
        return balance(Graph(np.array(starts), np.array(ends), laws, np.array(held), draws))

    # Without loops, each round settles at least one more pipe along the flow.
    poured = np.abs([like.flows[step.position] for step in steps]) / usual
    for _ in range(len(steps) + 1):
        state = balanced(poured)
        spilled = state.flows[edges] / usual
        if np.abs(spilled - poured).max() <= _PRECISION / 100:
            break
        poured = spilled
    else:
        from scipy.optimize import root

        options = {"eps": 1e-8, "xtol": 1e-9}
        poured = root(lambda tried: balanced(tried).flows[edges] / usual - tried, poured, options=options).x
        state = balanced(poured)
        if np.abs(state.flows[edges] / usual - poured).max() > _PRECISION:
            raise Unsolvable("error.slack-unsolved", links=pipework.link_names(pipework.components_on(steps)))

    found = {}
    for step, edge, origin, goal in zip(steps, edges, origins, goals, strict=True):
        law, sign = whole.laws[edge], 1 if step.is_forward else -1
        flow = float(state.flows[edge]) if state.flows[edge] > 10 * CREEP * law.usual_flow else 0.0
        lost = sign * law.drop(sign * flow) if flow else law.at_rest[1]
        if flow and edge in state.jumps:
            # In the jump at Re 2300, the whole pipe is as far towards turbulent as its first half.
            sides = flow * (1 - 3 * JUMP_WIDTH), flow * (1 + 3 * JUMP_WIDTH)
            to_crest = state.heads[origin] - held[ends[edge]]
            lost = np.interp(
                to_crest, [*map(laws[edge].drop, sides)], [sign * law.drop(sign * side) for side in sides]
            )
        found[step] = Spill(flow, float(state.heads[origin] - state.heads[goal] - lost))
    return found


def _up_to_crest(like: Solution, step: Step, floors: Array, law: HeadLaw) -> tuple[float, HeadLaw]:
    """Return the pipe's highest floor as a head, and the law for the head that a flow needs above that."""
    pipework, points = like.pipework, like.pipework.points
    (pipe,) = pipework.pipes_on([step])
    on_pipe = points.of(pipe)
    floor_heads = floors[on_pipe] + like.weight * points.level[on_pipe]
    crest_head, is_start = float(floor_heads.max()), points.is_start[on_pipe]
    passed = points.fraction[on_pipe] if step.is_forward else 1 - points.fraction[on_pipe]

    def drop(flow: float) -> float:
        losses = pipe.losses(like.fluid.rheology, flow if step.is_forward else -flow, pipework.line.method)
        # A pipe's first point lies before its inlet, or behind its exit if the flow goes backward.
        at_ends = losses.at_start + is_start * (-losses.at_start if step.is_forward else losses.at_end)
        lost = (1 + like.margin) * (at_ends + passed * (losses.total - losses.at_start - losses.at_end))
        return float((floor_heads + lost).max()) - crest_head + _SHARING_LOSS * flow / law.usual_flow

    at_rest = float((floor_heads + passed * law.at_rest[1]).max()) - crest_head
    return crest_head, HeadLaw(drop, (at_rest, at_rest), law.usual_flow, law.samples, allows_backward=False)


def _last_resort(usual_flow: float) -> HeadLaw:
    """Return the law of an edge that only flows if fixed demands draw more or less than is poured in."""

    def drop(flow: float) -> float:
        return math.copysign(RUN_OFF, flow) + RUN_OFF / 100 * flow / usual_flow

    return HeadLaw(drop, (-RUN_OFF, RUN_OFF), usual_flow, lambda: (usual_flow,))
