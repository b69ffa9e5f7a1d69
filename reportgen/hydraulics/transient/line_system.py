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
    """A valve shuts in this time: at the end of this pipe if it `is_listed` there, or else at each outlet."""

    run: Run
    time: float
    is_listed: bool


class Tripping(NamedTuple):
    """These pumps lose their drive."""

    stations: Sequence[Station]


Action = Closing | Tripping


def line_system(scenario: Operation, mesh: Mesh, timing: Timing, action: Action) -> System:
    """All loss but pipe friction goes with the square of the flow."""
    nodes = _nodes(scenario, mesh)
    if isinstance(action, Tripping) and scenario.layout.line.ends_in_appliance:
        # It is an opening to the air, whose pressure falls with the flow, and it lets air in.
        nodes.head[-1] = nodes.floor[-2] = scenario.weight * scenario.layout.rise
    links = []
    for joint, node in zip(mesh.chain.joints, mesh.joint_nodes.tolist(), strict=True):
        link = _link(scenario, joint, node, nodes.head)
        if joint.station:
            link = with_run_down(link, joint.station, action)
        if isinstance(action, Closing) and joint.closes:
            link = with_valve(scenario, link, action.run.section.area / action.run.share, action)
        links.append(link)
    reaches = _reaches(scenario, mesh, nodes.head, stiffening(scenario, mesh))
    return system_of(scenario, mesh, timing, nodes, reaches, links)


def stiffening(scenario: Operation, mesh: Mesh) -> float:
    """The scenarios share a mesh. By this factor a denser one has a slower wave and a higher impedance."""
    return math.sqrt(scenario.fluid.rheology.density / mesh.chain.density)


def system_of(
    scenario: Operation, mesh: Mesh, timing: Timing, nodes: Nodes, reaches: Reaches, links: Sequence[Link]
) -> System:
    scale = stiffening(scenario, mesh)
    return System(
        nodes=nodes,
        reaches=reaches,
        links=links,
        time_step=scale * mesh.time_step,
        period=4 * scale * mesh.chain.time,
        earliest_end=timing.earliest_end,
        latest_end=timing.latest_end,
    )


def with_valve(scenario: Operation, link: Link, area: float, closing: Closing) -> Link:
    return replace(link, valve=scenario.fluid.rheology.density / (2 * area**2), closing_time=closing.time)


def with_run_down(link: Link, station: Station, action: Action) -> Link:
    trips = isinstance(action, Tripping) and station in action.stations
    return replace(link, run_down=station.pump.run_down) if trips else link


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
    flows = [scenario.losses_in(layout.runs[run]) for run in mesh.reach_run.tolist()]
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
    return pump_link(scenario, station, link, heads)


def pump_link(scenario: Operation, station: Station, link: Link, heads: Sequence[float] | Array) -> Link:
    """That link with this pump in it, at its duty point between those heads."""
    flow, drop = link.flow, float(heads[link.start] - heads[link.end])
    if isinstance(station.pump, DisplacementPump) and not station.pump.has_relief and not station.is_booster:
        inlet = max(scenario.stage_pressures[station.position], 0.0)
        curve = parabola((station.pump.max_pressure or 0.0) - inlet, flow, -drop)
        return replace(
            link, curve=curve, resistance=max(pressure_on(curve, flow) + drop, 0.0) / flow**2, lets_back=False
        )
    if isinstance(station.pump, DisplacementPump):
        # A relief valve that is unknown, or open already, holds at least the running pressure.
        setting = (station.pump.max_pressure or -math.inf) + scenario.weight * station.level
        return replace(link, relief=max(setting, float(heads[link.end])), lets_back=False)
    density, gravity = scenario.fluid.rheology.density, scenario.installation.gravity
    curve = head_curve(scenario.installation.curves[station], density, gravity, station.share)
    lost = pressure_on(curve, flow) + drop
    # What the pump seems to lack, by its table or in the jump at Re 2300, is added to its curve.
    curve = curve._replace(constant=curve.constant - min(lost, 0.0))
    return replace(link, curve=curve, resistance=max(lost, 0.0) / flow**2, lets_back=False)
