"""A line in steady flow as a system for the solver, with its valve about to close or its pumps to trip."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from reportgen.case.route import DisplacementPump
from reportgen.formula.formula import Array
from reportgen.hydraulics.layout import Run, Station
from reportgen.hydraulics.operation import Operation
from reportgen.hydraulics.transient.laws import friction_law, head_curve, parabola, pressure_on
from reportgen.hydraulics.transient.mesh import Joint, Mesh
from reportgen.hydraulics.transient.system import Link, Nodes, Reaches, System
from reportgen.hydraulics.transient.timing import Timing


class Closing(NamedTuple):
    """A valve at the end of this pipe shuts in this time."""

    run: Run
    time: float


class Tripping(NamedTuple):
    """These pumps lose their drive."""

    stations: Sequence[Station]


Action = Closing | Tripping


def line_system(scenario: Operation, mesh: Mesh, timing: Timing, action: Action) -> System:
    """All loss but pipe friction goes with the square of the flow."""
    # The scenarios share a mesh: a denser liquid has a slower wave and a higher impedance.
    scale = math.sqrt(scenario.fluid.rheology.density / mesh.chain.density)
    nodes = _nodes(scenario, mesh)
    links = []
    for joint, node in zip(mesh.chain.joints, mesh.joint_nodes.tolist(), strict=True):
        link = _link(scenario, joint, node, nodes.head)
        if isinstance(action, Tripping) and joint.station and joint.station in action.stations:
            link = replace(link, run_down=joint.station.pump.run_down)
        if isinstance(action, Closing) and joint.closes:
            unit = scenario.fluid.rheology.density / 2 * (action.run.share / action.run.section.area) ** 2
            link = replace(link, valve=unit, closing_time=action.time)
        links.append(link)
    return System(
        nodes=nodes,
        reaches=_reaches(scenario, mesh, nodes.head, scale),
        links=links,
        time_step=scale * mesh.time_step,
        period=4 * scale * mesh.chain.time,
        earliest_end=timing.earliest_end,
        latest_end=timing.latest_end,
    )


def _nodes(scenario: Operation, mesh: Mesh) -> Nodes:
    layout, weight, line = scenario.layout, scenario.weight, scenario.grade_line
    heads = mesh.at_nodes(line.points + weight * layout.point_level)
    # Without a pump, the inlet has whatever pressure the flow needs.
    heads[0], heads[-1] = line.stages[0], scenario.outlet_pressure + weight * layout.rise
    at_points = scenario.drops.floors + weight * layout.point_level
    floors = mesh.at_nodes(at_points)
    np.maximum.at(floors, mesh.pinned_node, at_points[mesh.pinned])
    joints = mesh.chain.joints
    for conduit, joint, following, node in zip(
        mesh.chain.conduits, joints, joints[1:], mesh.joint_nodes, strict=False
    ):
        if not conduit.runs and (station := joint.station or following.station):
            heads[node + 1 : node + 3] = line.stages[int(joint.position) + 1] + weight * station.level
            floors[node + 1 : node + 3] = scenario.boiling_pressure + weight * station.level
    return Nodes(heads, np.minimum(floors, heads), (0, len(heads) - 1))


def _reaches(scenario: Operation, mesh: Mesh, heads: Array, scale: float) -> Reaches:
    layout, flow, start = scenario.layout, scenario.flow, mesh.reach_start
    friction = np.diff(mesh.at_nodes((1 + scenario.margin) * scenario.friction_to_points))[start]
    flows = [scenario.runs[run] for run in mesh.reach_run.tolist()]
    kinds = [(each.run.section, each.flow.velocity) for each in flows]
    numbers = {kind: number for number, kind in enumerate(dict.fromkeys(kinds))}
    return Reaches(
        start=start,
        end=start + 1,
        flow=np.full(len(start), flow),
        impedance=scale * mesh.impedance,
        friction=friction / flow,
        quadratic=(heads[start] - heads[start + 1] - friction) / flow**2,
        reference_flow=np.full(len(start), flow),
        law=np.array([numbers[kind] for kind in kinds]),
        laws=[friction_law(scenario.fluid.rheology, layout.line.method, *kind) for kind in numbers],
    )


def _link(scenario: Operation, joint: Joint, node: int, heads: Array) -> Link:
    flow, station, drop = scenario.flow, joint.station, float(heads[node] - heads[node + 1])
    link = Link(start=node, end=node + 1, flow=flow)
    if not station:
        lacks_pump = (
            node == 0
            and not scenario.layout.stations
            and not (scenario.has_spare or scenario.layout.runs_by_itself)
        )
        return replace(link, resistance=max(drop, 0.0) / flow**2, lets_back=not lacks_pump)
    if isinstance(station.pump, DisplacementPump) and not station.pump.has_relief and station.number == 1:
        inlet = max(scenario.stage_pressures[station.position], 0.0)
        curve = parabola((station.pump.max_pressure or 0.0) - inlet, flow, -drop)
        return replace(
            link, curve=curve, resistance=max(pressure_on(curve, flow) + drop, 0.0) / flow**2, lets_back=False
        )
    if isinstance(station.pump, DisplacementPump):
        # A relief valve that is unknown, or open already, holds at least the running pressure.
        setting = (station.pump.max_pressure or -math.inf) + scenario.weight * station.level
        return replace(link, relief=max(setting, float(heads[node + 1])), lets_back=False)
    density, gravity = scenario.fluid.rheology.density, scenario.installation.gravity
    curve = head_curve(scenario.installation.curves[station], density, gravity, station.share)
    lost = pressure_on(curve, flow) + drop
    # What the pump seems to lack, by its table or in the jump at Re 2300, is added to its curve.
    curve = curve._replace(constant=curve.constant - min(lost, 0.0))
    return replace(link, curve=curve, resistance=max(lost, 0.0) / flow**2, lets_back=False)
