"""Turns a solution into the junctions and links that a program for water networks knows."""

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
    """A junction, or a reservoir if its pressure is `held`. A `nozzle` is a flow with its pressure."""

    name: str
    level: float
    held: float | None = None
    demand: float = 0.0
    nozzle: tuple[float, float] | None = None
    place: tuple[float, float] | None = None


class Piece(NamedTuple):
    """A component between two junctions. A pipe is cut at its taps, into pieces of a `share` of it."""

    name: str
    start: int
    end: int
    component: Component
    flow: float
    share: float
    has_fittings: bool
    is_closed: bool = False
    is_one_way: bool = False


class _Stretch(NamedTuple):
    """A component, or the part of a pipe up to its next tap.

    It carries `flow_share` of its link's flow, ends at `level`, and is `length_share` of its component.
    """

    component: Component
    name: str
    flow_share: float
    level: float
    length_share: float = 1.0
    is_first: bool = True


def model_of(solution: Solution) -> tuple[list[Junction], list[Piece]]:
    """Return the junctions and the pieces between them. What branches off or is tapped becomes a demand."""
    pipework = solution.pipework
    junctions = [_junction(node, solution) for node in pipework.nodes]
    pieces: list[Piece] = []
    for link in pipework.links:
        components = (pipework.components[position] for position in link.positions)
        stretches = [stretch for component in components for stretch in _stretches(component)]
        start, arriving = link.start, solution.flows[link.positions[0]]
        for number, stretch in enumerate(stretches, 1):
            is_last = number == len(stretches)
            flow = stretch.flow_share * solution.flows[stretch.component.position]
            if link.name:
                end_name = f"{link.name}.{number}"
                name = link.name if number == 1 else end_name
            else:
                name, end_name = stretch.name, f"n{number}"
                junctions[start].demand += arriving - flow
            end = link.end if is_last else len(junctions)
            if not is_last:
                junctions.append(Junction(end_name, stretch.level))
            piece = Piece(name, start, end, stretch.component, flow, stretch.length_share, stretch.is_first)
            pieces.append(_with_status(piece, link.is_closed and is_last, solution))
            start, arriving = end, flow
        if not link.name:
            junctions[link.start].demand, junctions[link.end].demand = -pieces[0].flow, arriving
    return junctions, pieces


def _with_status(piece: Piece, is_shut: bool, solution: Solution) -> Piece:
    """Return the piece as closed or one-way where that applies, and turned the way that liquid may flow."""
    position = piece.component.position
    forward, backward = (solution.pipework.allows(Step(position, way)) for way in (True, False))
    if backward and not forward:
        piece = piece._replace(start=piece.end, end=piece.start, flow=-piece.flow)
    is_dry = any(step.position == position for step in solution.dry)
    return piece._replace(
        is_closed=is_shut or is_dry or not (forward or backward),
        is_one_way=forward != backward and bool(piece.component.link.name),
    )


def _stretches(component: Component) -> list[_Stretch]:
    if isinstance(component, Equipment):
        return [_Stretch(component, component.name, component.share, component.level)]
    if isinstance(component, Pump):
        name = component.given.name or f"pump{component.number}"
        return [_Stretch(component, name, component.share, component.level)]
    assert isinstance(component, Pipe)
    name, shares = component.given.name or f"pipe{component.number}", component.stretch_shares
    rises = np.interp(component.places_of_taps or [1.0], *np.array(component.given.heights).T).tolist()
    stretches = []
    for number, (share, rise) in enumerate(zip(shares, rises, strict=True), 1):
        numbered = f"{name}.{number}" if len(shares) > 1 else name
        level = component.level + rise
        stretches.append(_Stretch(component, numbered, share, level, 1 / len(shares), number == 1))
    return stretches


def _junction(node: Node, solution: Solution) -> Junction:
    if not (given := node.given):
        # Without a pump, a flow that is set leaves the pressure at one end of the route to be found.
        is_set = solution.pipework.fixed_flow is not None and not solution.pipework.pumps
        is_free = bool(solution.held_back) if node.is_outfall else is_set and not solution.held_back
        name = "outlet" if node.is_outfall else "inlet"
        return Junction(name, node.level, None if is_free else node.end_pressure)
    junction = Junction(node.name, node.level, 0.0 if node.is_outfall else node.pressure)
    drawn = solution.draws[node.number]
    junction.place = None if given.x is None or given.y is None else (given.x, given.y)
    if given.at_pressure:
        # A nozzle without pressure would draw liquid in.
        junction.nozzle = (given.demand, given.at_pressure) if drawn else None
    elif junction.held is None:
        junction.demand = drawn
    return junction
