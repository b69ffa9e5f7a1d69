"""The balance of pressure along a path, round a loop or up to a point, as a reader would check it."""

import math
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from reportgen.formula.formula import Worksheet, note
from reportgen.hydraulics.paths import Path
from reportgen.hydraulics.solution import ROUNDING, Solution
from reportgen.messages import some
from reportgen.physics import pressure


class Leg(NamedTuple):
    """One link of a walk. Its `flow` and `loss` are negative where it is walked against the flow.

    The loss is without the margin. `pressure` is that at its `goal`.
    """

    name: str
    goal: int
    flow: float
    loss: float
    pumped: float
    rise: float
    pressure: float


def legs_of(solution: Solution, path: Path) -> Iterator[Leg]:
    """Yield the legs of a path. Their losses follow from the components, so they check the solved heads."""
    pipework = solution.pipework
    for link, grouped in groupby(path, lambda step: pipework.components[step.position].link):
        steps = list(grouped)
        flow = solution.flows[steps[0].position] * (1 if steps[0].is_forward else -1)
        slack = sum(abs(solution.slack.get(step.position, 0.0)) for step in steps) / (1 + solution.margin)
        loss = math.copysign(sum(solution.component_losses[step.position] for step in steps) + slack, flow)
        pumped = sum(solution.duty_of(pump).pressure for pump in pipework.pumps_on(steps))
        start, goal = pipework.origin(steps[0]), pipework.goal(steps[-1])
        rise, at_goal = pipework.levels[goal] - pipework.levels[start], solution.vertex_pressures[goal]
        yield Leg(link.name, goal, flow, loss, math.copysign(pumped, flow * pumped), rise, at_goal)


def work_path(solution: Solution, path: Path, sheet: Worksheet) -> None:
    """Write down the pressure at the end of a path between two nodes."""
    if not (legs := list(legs_of(solution, path))):
        return
    nodes, start = solution.pipework.nodes, solution.pipework.origin(path[0])
    names = some([leg.name for leg in legs])
    note(sheet, "work.along-links", start=nodes[start].name, end=nodes[legs[-1].goal].name, links=names)
    pressure.PRESSURE_AT_NODE(
        sheet,
        p_in=solution.vertex_pressures[start],
        p_pump=sum(leg.pumped for leg in legs),
        margin=solution.margin,
        dp_loss=round(sum(leg.loss for leg in legs), 1) + 0.0,
        rho=solution.fluid.rheology.density,
        g=solution.installation.gravity,
        dz=round(sum(leg.rise for leg in legs), 9) + 0.0,
    )


def work_pressure(solution: Solution, point: int, sheet: Worksheet | None) -> None:
    """Write down the pressure at a point of the discharge side, from the nearest place where it is known."""
    pipework, points = solution.pipework, solution.pipework.points
    if sheet is None or points.is_suction[point]:
        return
    pipe, pressures = pipework.pipe_at(point), solution.pressures.tolist()
    level, distance = float(points.level[point]), float(points.distance[point])

    def terms(drop: float, rise: float) -> dict[str, float]:
        loss = (drop - solution.weight * rise) / (1 + solution.margin)
        fluid = {"rho": solution.fluid.rheology.density, "g": solution.installation.gravity}
        return fluid | {"margin": solution.margin, "dp_loss": round(loss, 6), "dz": float(rise)}

    def from_upstream(vertex: int) -> None:
        known, rise = solution.vertex_pressures[vertex], level - pipework.levels[vertex]
        pressure.PRESSURE_FROM_INLET(sheet, p_in=known, **terms(known - pressures[point], rise))

    if pipe.link.name:
        # The dossier lists the pressure where the flow enters a link. A step below a pascal is left out.
        entry = solution.entry_of(pipe)
        if solution.flows[pipe.position] and abs(solution.vertex_pressures[entry] - pressures[point]) > 1:
            note(sheet, "work.from-node", distance=distance, pipe=pipe.label)
            from_upstream(entry)
        return
    if solution.held_back:
        note(sheet, "work.from-inlet", distance=distance)
        from_upstream(pipe.link.start)
        return
    booster = next((pump for pump in pipework.pumps if pump.position > pipe.position), None)
    end = booster.start if booster else pipe.link.end
    known, end_level = max(solution.vertex_pressures[end], solution.boiling_pressure), pipework.levels[end]
    ahead = range(point, points.between(-1, booster.position if booster else len(pipework.components)).stop)
    slack = (later for later in ahead if pressures[later] <= solution.floors[later] + ROUNDING)
    if solution.slack_loss and (crest := next(slack, None)) is not None:
        note(sheet, "work.from-slack", distance=distance, crest=float(points.distance[crest]))
        known, end_level = pressures[crest], points.level[crest]
    else:
        note(sheet, "work.from-booster" if booster else "work.from-outlet", distance=distance)
    pressure.PRESSURE_AT_POINT(sheet, p_out=known, **terms(pressures[point] - known, end_level - level))
