"""A solution as the junctions and links that a program for water networks knows."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from reportgen.hydraulics.components.component import Component
from reportgen.hydraulics.components.equipment import Equipment
from reportgen.hydraulics.components.node import Node
from reportgen.hydraulics.components.pipe import Pipe
from reportgen.hydraulics.components.pump import Pump
from reportgen.hydraulics.pipework import Step
from reportgen.hydraulics.solution import Solution


@dataclass
class Junction:
    """A `held` pressure makes it a reservoir. A nozzle has its flow at a pressure."""

    name: str
    level: float
    held: float | None = None
    demand: float = 0.0
    nozzle: tuple[float, float] | None = None
    place: tuple[float, float] | None = None


class Piece(NamedTuple):
    """A component between two junctions, or a `share` of a pipe with taps."""

    name: str
    start: int
    end: int
    component: Component
    flow: float
    is_closed: bool = False
    is_one_way: bool = False
    share: float = 1.0
    has_fittings: bool = True


class Model(NamedTuple):
    junctions: list[Junction]
    pieces: list[Piece]


def model_of(solution: Solution) -> Model:
    """What branches off a route or is tapped from it becomes a demand."""
    pipework = solution.pipework
    junctions, pieces = [_junction(node, solution) for node in pipework.nodes], list[Piece]()
    for link in pipework.links:
        components = pipework.components[link.positions.start : link.positions.stop]
        stretches = [(component, *stretch) for component in components for stretch in _stretches(component)]
        start, entering = link.start, solution.flows[link.positions[0]]
        for count, (component, name, share, level, is_first) in enumerate(stretches, 1):
            flow, is_last = share * solution.flows[component.position], count == len(stretches)
            junctions[start].demand += 0.0 if link.name else entering - flow
            end, entering = link.end if is_last else len(junctions), flow
            if not is_last:
                junctions.append(Junction(f"{link.name}.{count}" if link.name else f"n{count}", level))
            if link.name:
                name = link.name if count == 1 else f"{link.name}.{count}"
            forward, backward = (pipework.allows(Step(component.position, way)) for way in (True, False))
            is_closed = (link.is_closed and is_last) or not (forward or backward)
            is_closed |= any(step.position == component.position for step in solution.dry)
            ends, flow = ((end, start), -flow) if backward and not forward else ((start, end), flow)
            is_one_way = forward != backward and bool(link.name)
            share_of_pipe = 1 / len(_stretches(component))
            pieces.append(Piece(name, *ends, component, flow, is_closed, is_one_way, share_of_pipe, is_first))
            start = end
        if not link.name:
            junctions[link.start].demand, junctions[link.end].demand = -pieces[0].flow, entering
    return Model(junctions, pieces)


def _stretches(component: Component) -> list[tuple[str, float, float, bool]]:
    """Return each stretch up to a tap: its name, share of the flow, end level, and if it is first."""
    if isinstance(component, Pump | Equipment):
        name = (
            component.name
            if isinstance(component, Equipment)
            else component.given.name or f"pump{component.number}"
        )
        return [(name, component.share, component.level, True)]
    assert isinstance(component, Pipe)
    name, shares = component.given.name or f"pipe{component.number}", component.stretch_shares
    rises = np.interp(component.places_of_taps or [1.0], *np.array(component.given.heights).T).tolist()
    return [
        (f"{name}.{count}" if len(shares) > 1 else name, share, component.level + rise, count == 1)
        for count, (share, rise) in enumerate(zip(shares, rises, strict=True), 1)
    ]


def _junction(node: Node, solution: Solution) -> Junction:
    if not (given := node.given):
        # Without a pump, a flow that is set leaves the pressure at one end of the route to be found.
        is_set = solution.pipework.fixed_flow is not None and not solution.pipework.pumps
        is_free = bool(solution.held_back) if node.is_outfall else is_set and not solution.held_back
        return Junction(
            "outlet" if node.is_outfall else "inlet", node.level, None if is_free else node.end_pressure
        )
    junction, drawn = (
        Junction(node.name, node.level, 0.0 if node.is_outfall else node.pressure),
        solution.draws[node.number],
    )
    junction.place = None if given.x is None or given.y is None else (given.x, given.y)
    if given.at_pressure:
        # A nozzle without pressure would draw liquid in.
        junction.nozzle = (given.demand, given.at_pressure) if drawn else None
    elif junction.held is None:
        junction.demand = drawn
    return junction
