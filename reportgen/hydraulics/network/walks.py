"""The balance of pressure along a path or round a loop, as a reader would check it."""

import math
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from reportgen.formula.formula import Worksheet, note
from reportgen.hydraulics.layout import Station
from reportgen.hydraulics.network.operation import NetworkOperation
from reportgen.hydraulics.network.paths import Path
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


def legs_of(operation: NetworkOperation, path: Path) -> Iterator[Leg]:
    """From the laws of the elements, and not from the heads that were found."""
    layout = operation.layout
    for span, same in groupby(path, lambda it: layout.span_of[it.position]):
        steps = list(same)
        flow = operation.flows[steps[0].position] * (1 if steps[0].is_forward else -1)
        slack = operation.slack_in(it.position for it in steps) / (1 + operation.margin)
        loss = math.copysign(sum(operation.stage_losses[it.position] for it in steps) + slack, flow)
        stages = (layout.stages[it.position] for it in steps)
        pumped = sum(operation.pumps[it.number - 1].pressure for it in stages if isinstance(it, Station))
        start, goal = layout.origin(steps[0]), layout.goal(steps[-1])
        rise = layout.levels[goal] - layout.levels[start]
        yield Leg(
            span.name,
            goal,
            flow,
            loss,
            math.copysign(pumped, flow * pumped),
            rise,
            operation.vertex_pressures[goal],
        )


def work_path(operation: NetworkOperation, path: Path, sheet: Worksheet) -> None:
    if not (legs := list(legs_of(operation, path))):
        return
    layout, start = operation.layout, operation.layout.origin(path[0])
    first, last = (layout.line.nodes[it].name for it in (start, legs[-1].goal))
    note(sheet, "work.along-links", start=first, end=last, links=some([it.name for it in legs]))
    pressure.PRESSURE_AT_NODE(
        sheet,
        p_in=operation.vertex_pressures[start],
        p_pump=sum(it.pumped for it in legs),
        margin=operation.margin,
        dp_loss=round(sum(it.loss for it in legs), 1) + 0.0,
        rho=operation.fluid.rheology.density,
        g=operation.installation.gravity,
        dz=round(sum(it.rise for it in legs), 9) + 0.0,
    )
