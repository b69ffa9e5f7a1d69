"""The pressures along the pipes of a network whose flows and heads are known."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from reportgen.formula.formula import Array
from reportgen.hydraulics.components.pipe import Pipe
from reportgen.hydraulics.components.pump import Pump
from reportgen.hydraulics.liquid import Properties
from reportgen.hydraulics.losses import PipeLosses
from reportgen.hydraulics.network.set_flows import FloatingZone
from reportgen.hydraulics.paths import track_of
from reportgen.hydraulics.pipework import Pipework, Step
from reportgen.hydraulics.slack import lifts_to
from reportgen.hydraulics.solution import Installation, PumpDuty, Solution

Zones = Sequence[FloatingZone]
# The error of a solution is less than this, in Pa.
_NOISE = 0.5


class State(NamedTuple):
    """A balanced network. `heads` are by vertex, and the other fields are as a `Solution` has them."""

    flows: list[float]
    heads: Array
    draws: list[float]
    losses: list[PipeLosses]
    jumps: frozenset[int]
    slack: Mapping[int, float]
    dry: frozenset[Step]


def solution_of(
    installation: Installation,
    fluid: Properties,
    margin: float,
    state: State,
    floating: Zones = (),
    slack_floors: Array | None = None,
) -> Solution:
    """Return the solution. `slack_floors` replaces the floors of slack pipes, where air may have come in."""
    pipework, weight, points = installation.pipework, installation.weight(fluid), installation.pipework.points
    floors = points.floors(fluid.boiling_pressure)
    is_still = np.array(state.flows)[points.position] == 0
    levels = weight * np.array(pipework.levels)
    for zone in floating:
        above_floors = (_full_pressures(pipework, weight, margin, state) - floors)[~is_still]
        in_zone = points.spread([pipe.start in zone.vertices for pipe in pipework.pipes])[~is_still]
        lacks = [*_lacks(pipework, zone, (state.heads - levels).tolist()), *(-above_floors[in_zone]).tolist()]
        state = state._replace(heads=state.heads.copy())
        state.heads[zone.vertices] += max(lacks, default=0.0)
    at_vertices: list[float] = (state.heads - levels).tolist()
    for number in (*pipework.tanks, *pipework.outfalls):
        at_vertices[number] = pipework.nodes[number].end_pressure
    full = _full_pressures(pipework, weight, margin, state)
    # A branch that stands still above the grade line runs empty.
    is_dry = is_still & ~(full > 0)
    grade_line = np.where(is_dry, 0.0, full)
    lowest = floors if slack_floors is None else slack_floors
    for position, loss in state.slack.items():
        on_pipe = track_of(pipework, [Step(position, loss > 0)]).points
        grade_line[on_pipe] += lifts_to(lowest[on_pipe], full[on_pipe])

    leaving = [at_vertices[number] for number, draw in enumerate(state.draws) if draw > 0]
    outlet = max(min(leaving, default=0.0), min(0.0, *pipework.tanks.values()))
    fillings = {pump: _filling(pipework, pump, grade_line, weight, outlet) for pump in pipework.running_pumps}
    duties = []
    for pump in pipework.pumps:
        inlet = _or_zero(at_vertices[pump.start] + weight * pipework.depth_of(pump))
        across = inlet, inlet + _or_zero(state.heads[pump.end] - state.heads[pump.start])
        filling = 0.0 if pump.is_stopped else float(fillings[pump].max())
        feed = {"p_in": inlet, "dp_loss": 0.0, "dz": 0.0}
        flow = abs(state.flows[pump.position])
        duties.append(PumpDuty.of(pump, installation, fluid, flow, across, filling, feed))

    supply = sum(draw for draw in state.draws if draw > 0)
    if duties:
        required = sum(duty.pressure * duty.flow for duty in duties) / (supply or math.inf)
    else:
        required = max(_shortages(pipework, at_vertices, range(len(pipework.nodes))), default=0.0) + 0.0
    lifted = sum(draw * node.level for draw, node in zip(state.draws, pipework.nodes, strict=True))
    unpumped = (losses for losses in state.losses if not losses.pipe.is_suction)
    from_tanks = (losses for losses in unpumped if losses.pipe.start in pipework.tanks)
    by_set_flows = [fillings[pump] for pump in pipework.set_flow_pumps]
    return Solution(
        installation=installation,
        fluid=fluid,
        margin=margin,
        flow=supply,
        flows=state.flows,
        draws=state.draws,
        losses=state.losses,
        duties=duties,
        vertex_pressures=at_vertices,
        grade_line=grade_line,
        full_pressures=full,
        needed_pressures=grade_line,
        floors=np.where(is_dry, 0.0, floors),
        filling_pressures=np.max([np.zeros(points.count), *by_set_flows], axis=0),
        required_pressure=required,
        peak_pressure=required + sum(float(filling.max()) for filling in by_set_flows),
        static_pressure=weight * lifted / (supply or math.inf),
        outlet_pressure=outlet,
        inlet_loss=(1 + margin) * max((losses.at_start for losses in from_tanks), default=0.0),
        slack_loss=sum(map(abs, state.slack.values()), 0.0),
        slack=state.slack,
        jumps=state.jumps,
        dry=state.dry,
    )


def _or_zero(pressure: float) -> float:
    return 0.0 if math.isnan(pressure) else float(pressure)


def _shortages(pipework: Pipework, pressures: Sequence[float], vertices: Sequence[int]) -> list[float]:
    """Return what the nodes among these vertices lack of the pressure that they must have."""
    nodes = (pipework.nodes[vertex] for vertex in vertices if vertex < len(pipework.nodes))
    known = (node for node in nodes if not math.isnan(pressures[node.number]))
    return [node.min_pressure - pressures[node.number] for node in known if node.min_pressure is not None]


def _lacks(pipework: Pipework, zone: FloatingZone, pressures: Sequence[float]) -> list[float]:
    """Return by how much the pressure in a floating zone must rise for each of its nodes and boosters.

    If its pumps give more than is drawn, it rises until their relief valves open.
    """
    lacks = _shortages(pipework, pressures, zone.vertices)
    boosters = (pump for pump in pipework.set_flow_pumps if pump.start in zone.vertices)
    lacks += (pump.feed_pressure - pressures[pump.start] for pump in boosters)
    if zone.given > zone.drawn and not zone.is_matched:
        lacks += (pump.max_pressure - pressures[pump.end] for pump in zone.feeders if pump.max_pressure)
    return lacks


def _still_heads(pipework: Pipework, pipe: Pipe, state: State) -> tuple[float, float]:
    """Return the heads at both ends of a pipe without flow.

    A pipe with a check valve may stand under the head of either side. An outfall gives it none.
    """
    steps = Step(pipe.position, True), Step(pipe.position, False)
    heads = [state.heads[vertex] for vertex in (pipe.start, pipe.end) if vertex not in pipework.outfalls]
    if all(map(pipework.allows, steps)) and state.dry.isdisjoint(steps):
        return heads[0], heads[1]
    highest = max(heads, default=math.nan)
    return highest, highest


def _full_pressures(pipework: Pipework, weight: float, margin: float, state: State) -> Array:
    """Return the pressures at the points, reckoned back from where the flow leaves each pipe."""
    points, factor, rows = pipework.points, 1 + margin, []
    for losses in state.losses:
        pipe, flow = losses.pipe, state.flows[losses.pipe.position]
        total, at_start, at_end = factor * losses.total, factor * losses.at_start, factor * losses.at_end
        if flow > 0:
            rows.append((state.heads[pipe.end] + total, total, at_start, at_end))
        elif flow < 0:
            rows.append((state.heads[pipe.start], -total, -at_end, -at_start))
        else:
            start, end = _still_heads(pipework, pipe, state)
            rows.append((start, start - end, 0.0, 0.0))
    head, drop, first, last = points.spread(np.array(rows)).T
    lost = np.where(points.is_start, 0, first) + points.fraction * (drop - first - last)
    pressures = head - lost - weight * points.level
    return np.where(np.abs(pressures) < _NOISE, 0.0, pressures)


def _filling(pipework: Pipework, pump: Pump, grade_line: Array, weight: float, outlet: float) -> Array:
    """Return what the points before this pump's highest crest need on top while the pipes fill."""
    is_fed, heads = pipework.points_fed_by(pump), grade_line + weight * pipework.points.level
    crest = int(np.where(is_fed, grade_line, np.inf).argmin())
    lacking = max(min(outlet, 0.0) - grade_line[crest], 0.0)
    return np.where(is_fed & (heads >= heads[crest]), lacking, 0.0)
