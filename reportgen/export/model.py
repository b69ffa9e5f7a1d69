"""A line or a network as the nodes and links that a program for water networks knows."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from reportgen.hydraulics.layout import Apparatus, Run, Stage, Station
from reportgen.hydraulics.network.layout import Step
from reportgen.hydraulics.network.operation import NetworkOperation
from reportgen.hydraulics.operation import Operation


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
    """An element between two junctions, or a `share` of a pipe with taps."""

    name: str
    start: int
    end: int
    stage: Stage
    flow: float
    is_closed: bool = False
    is_one_way: bool = False
    share: float = 1.0
    has_fittings: bool = True


class Model(NamedTuple):
    junctions: list[Junction]
    pieces: list[Piece]


def model_of(operation: Operation) -> Model:
    return _of_network(operation) if isinstance(operation, NetworkOperation) else _of_line(operation)


def _of_network(operation: NetworkOperation) -> Model:
    layout, network = operation.layout, operation.layout.line
    junctions, pieces = [_junction(at, operation) for at in range(len(network.nodes))], []
    for span in network.spans:
        start = span.start
        for count, position in enumerate(span.positions, 1):
            is_last, end = position == span.positions[-1], span.end
            if not is_last:
                end = len(junctions)
                junctions.append(Junction(f"{span.name}.{count}", layout.levels[layout.ends[position]]))
            forth, back = (layout.allows(Step(position, it)) for it in (True, False))
            flow, stage = operation.flows[position], layout.stages[position]
            is_closed = (span.is_closed and is_last) or not (forth or back)
            is_closed |= any(it.position == position for it in operation.solution.dry)
            name = span.name if count == 1 else f"{span.name}.{count}"
            ends = (end, start) if back and not forth else (start, end)
            pieces.append(
                Piece(name, *ends, stage, -flow if back and not forth else flow, is_closed, forth != back)
            )
            start = end
    return Model(junctions, pieces)


def _junction(number: int, operation: NetworkOperation) -> Junction:
    layout, drawn = operation.layout, operation.solution.draws[number]
    node = layout.line.nodes[number]
    junction = Junction(node.name, node.elevation, 0.0 if number in layout.outfalls else node.pressure)
    junction.place = None if node.x is None or node.y is None else (node.x, node.y)
    if node.at_pressure:
        # A nozzle without pressure would draw liquid in.
        junction.nozzle = (node.demand, node.at_pressure) if drawn else None
    elif junction.held is None:
        junction.demand = drawn
    return junction


def _of_line(operation: Operation) -> Model:
    """What branches off or is tapped becomes a demand."""
    layout = operation.layout
    junctions, pieces = [Junction("inlet", 0.0)], []
    for stage in layout.stages:
        parts = [(stage.share, stage.level)]
        if isinstance(stage, Run):
            shares, heights = np.array(stage.pipe.heights).T
            rises = np.interp(stage.places_of_taps or [1.0], shares, heights).tolist()
            parts = [
                (share, stage.level + rise) for share, rise in zip(stage.stretch_shares, rises, strict=True)
            ]
        for count, (share, level) in enumerate(parts, 1):
            name = _name(stage) + (f".{count}" if parts[1:] else "")
            ends, flow = (len(junctions) - 1, len(junctions)), share * operation.flow
            pieces.append(Piece(name, *ends, stage, flow, share=1 / len(parts), has_fittings=count == 1))
            junctions.append(Junction(f"n{len(junctions)}", level))
    flows = [0.0, *(it.flow for it in pieces), 0.0]
    for junction, (before, after) in zip(junctions, pairwise(flows), strict=True):
        junction.demand = before - after
    first, last = junctions[0], junctions[-1]
    last.name = "outlet"
    # Without a pump, a flow that is set leaves the pressure at one end to be found.
    is_set = not layout.stations and not layout.runs_by_itself
    first.held = None if is_set and not operation.has_spare else layout.line.inlet_pressure
    last.held = None if operation.has_spare else layout.line.outlet_pressure
    return Model(junctions, pieces)


def _name(stage: Stage) -> str:
    if isinstance(stage, Run):
        return stage.pipe.name or f"pipe{stage.number}"
    if isinstance(stage, Station):
        return stage.pump.name or f"pump{stage.number}"
    assert isinstance(stage, Apparatus)
    return stage.equipment.equipment
