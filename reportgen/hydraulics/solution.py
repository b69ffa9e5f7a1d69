"""Pipework in steady flow with one fluid: the flow in each link, and the pressure at each point.

Pressures are gauge pressures in Pa, and include the margin. Losses do not. A head is in Pa too, not in
metres: it is the pressure plus ρgz.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from reportgen.formula.formula import Array, Mask, Worksheet
from reportgen.hydraulics.components.component import Component
from reportgen.hydraulics.components.node import Node
from reportgen.hydraulics.components.pipe import Pipe
from reportgen.hydraulics.components.pump import Pump
from reportgen.hydraulics.liquid import Properties
from reportgen.hydraulics.losses import PipeLosses, ahead_by_taps
from reportgen.hydraulics.paths import Path, Streams, best_arrivals, track_of
from reportgen.hydraulics.pipework import Pipework, Step
from reportgen.hydraulics.pump_curve import Characteristic
from reportgen.hydraulics.terrain import Track
from reportgen.physics import pumps
from reportgen.units import ATMOSPHERE

Duty = Literal["steady", "transition", "no-delivery", "below-curve", "beyond-curve", "unmatched"]
# In Pa: adding up pressures along a route leaves a rounding error of this order.
ROUNDING = 1e-3
# A smaller drop than this, in Pa, does not count as pushing on a pipe that stands still.
_NO_PUSH = 10.0


@dataclass(frozen=True, eq=False)
class Installation:
    """Pipework with its pump curves, which may be derated. It stays the same from one solution to the next.

    Pipes that a pump has just filled (`is_filled`) run on over a crest that their own head would not reach.
    """

    pipework: Pipework
    gravity: float
    curves: dict[Pump, Characteristic]
    is_filled: bool = False
    _heads_at_rest: dict[tuple[float, bool], Array] = field(default_factory=dict, init=False)

    @property
    def is_derated(self) -> bool:
        return any(curve.derating for curve in self.curves.values())

    def weight(self, fluid: Properties) -> float:
        """Return ρg, in N/m³."""
        return fluid.rheology.density * self.gravity

    def tank_heads(self, fluid: Properties) -> dict[int, float]:
        pipework, weight = self.pipework, self.weight(fluid)
        return {tank: pressure + weight * pipework.levels[tank] for tank, pressure in pipework.tanks.items()}

    def heads_at_rest(self, fluid: Properties, top: bool = False) -> Array:
        """Return the head at each vertex with the pumps running and all outlets shut; NaN if it is cut off.

        With `top`, a centrifugal pump gives the highest point of its curve, without derating.
        """
        if (key := (fluid.rheology.density, top)) not in self._heads_at_rest:
            arrivals = best_arrivals(
                self.pipework,
                self.tank_heads(fluid),
                lambda component, head: component.head_behind(head, self, fluid, top),
            )
            heads = self._heads_at_rest[key] = np.full(len(self.pipework.levels), math.nan)
            heads[list(arrivals)] = [arrival.head for arrival in arrivals.values()]
        return self._heads_at_rest[key]

    def standing_pressures(self, fluid: Properties, top: bool = False) -> Array | None:
        """Return the pressures of `heads_at_rest` at the points, or None if a relief setting is unknown."""
        pipework = self.pipework
        if not all(pump.max_pressure for pump in pipework.set_flow_pumps):
            return None
        heads = self.heads_at_rest(fluid, top)
        at_pipes = np.fmax(*heads[np.array([(pipe.start, pipe.end) for pipe in pipework.pipes]).T])
        pressures = pipework.points.spread(at_pipes) - self.weight(fluid) * pipework.points.level
        return np.where(np.isnan(pressures), 0.0, pressures)

    def fill_shortfall(self, fluid: Properties, among: Mask | bool = True) -> float:
        """Return how much pressure the pumps lack to lift the liquid to the highest of these points."""
        pressures, discharge = self.standing_pressures(fluid), ~self.pipework.points.is_suction & among
        return 0.0 if pressures is None else -float(pressures[discharge].min(initial=0.0)) + 0.0

    @property
    def flow_range(self) -> tuple[float, float]:
        """The lowest and the highest flow that every pump curve covers."""
        curves = self.curves.items()
        return (
            max((curve.flows[0] / pump.share for pump, curve in curves), default=0.0),
            min((curve.flows[-1] / pump.share for pump, curve in curves), default=math.inf),
        )


@dataclass(frozen=True)
class PumpDuty:
    """The operating point of a pump. `filling` comes on top of `pressure` until the pipes are full.

    `feed` holds the inputs of the formula for the available NPSH.
    """

    pump: Pump
    flow: float
    pressure: float
    inlet_pressure: float
    filling: float
    efficiency: float | None
    npsh_required: float | None
    feed: Mapping[str, float]

    @classmethod
    def of(
        cls,
        pump: Pump,
        installation: Installation,
        fluid: Properties,
        flow: float,
        pressures: tuple[float, float],
        filling: float,
        feed: Mapping[str, float],
    ) -> "PumpDuty":
        """Return the duty between the inlet and outlet `pressures`. `feed` has `p_in`, `dp_loss`, `dz`."""
        inlet, outlet = pressures
        density = fluid.rheology.density
        feed = {"p_vap": fluid.vapour_pressure, "rho": density, "g": installation.gravity, **feed}
        if pump.is_stopped:
            return cls(pump, 0.0, 0.0, inlet, 0.0, None, None, feed)
        if pump.has_set_flow:
            given = pump.given
            return cls(pump, flow, outlet - inlet, inlet, filling, given.efficiency, given.npsh, feed)
        curve, added = installation.curves[pump], pump.pressure_at(flow, installation, fluid)
        return cls(pump, flow, added, inlet, filling, curve.efficiency(flow), curve.npsh(flow), feed)

    @property
    def against_relief(self) -> float:
        """The larger of outlet pressure and pressure rise, since a relief valve may act on either."""
        return self.pressure + max(self.inlet_pressure, 0.0)

    @property
    def demand(self) -> float:
        """The most that the relief valve must hold: in running, or in filling the pipes."""
        return self.against_relief + self.filling

    @property
    def opens_relief(self) -> bool:
        """Whether its relief valve opens in running, so that this flow and pressure never come about."""
        relief = self.pump.max_pressure if self.pump.is_displacement else None
        return relief is not None and self.against_relief > relief + ROUNDING

    def npsh_available(self, sheet: Worksheet | None = None) -> float:
        return float(pumps.NPSH_AVAILABLE(sheet, p_atm=ATMOSPHERE, **self.feed))

    def shaft_power(self, sheet: Worksheet | None = None, extra: float = 0.0) -> float | None:
        if not self.efficiency or not self.flow:
            return None
        added = max(self.pressure + extra, 0)
        return float(pumps.SHAFT_POWER(sheet, p_pump=added, Q=self.flow, eff=self.efficiency))


class Stall(NamedTuple):
    """Why there is no duty point: a `reason`, the value that misses its limit, and where that happens."""

    reason: str
    value: float
    limit: float | None
    unit: str
    pump: Pump | None = None
    nodes: Sequence[Node] = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class Solution:
    """The steady flows and pressures of an installation with one fluid and one margin on its losses."""

    installation: Installation = field(repr=False)
    fluid: Properties
    margin: float
    duty: Duty = "steady"
    # The total flow that is delivered, in m³/s.
    flow: float
    # For each component, the flow in its link. It is negative from the link's end to its start.
    flows: Sequence[float]
    # The flow that leaves at each node. It is negative for a tank that supplies.
    draws: Sequence[float]
    losses: Sequence[PipeLosses]
    duties: Sequence[PumpDuty]
    # These are NaN where nothing gives a pressure. They may lie below what a liquid can bear.
    vertex_pressures: Sequence[float]
    # The pressure at each point as it is calculated, which may lie below vapour pressure.
    grade_line: Array
    # The pressure at each point if every pipe ran full.
    full_pressures: Array
    # The least pressure at each point that gets the flow to the outlet.
    needed_pressures: Array
    # The lowest pressure that each point can have.
    floors: Array
    # The extra pressure at each point while a pump fills the pipes, with no siphon to help.
    filling_pressures: Array
    # The pressure that the pumps add, averaged by flow. Without pumps, pressure to spare makes it negative.
    required_pressure: float
    # The most that the pumps must add: in running, or in pushing a set flow up to the crest.
    peak_pressure: float
    static_pressure: float
    # The least pressure at which anything leaves.
    outlet_pressure: float
    # The loss at the inlet of pipes that are fed without a pump.
    inlet_loss: float
    # The pressure that is lost where pipes run slack: in all, and by position with the sign of the flow.
    slack_loss: float
    slack: Mapping[int, float] = field(default_factory=dict)
    # For a fixed flow without a pump: what a pump at the inlet must give, and what the outlet holds back.
    pump_needed: float = 0.0
    held_back: float = 0.0
    # The positions of the pipes that run at a jump in their loss.
    jumps: frozenset[int] = frozenset()
    # The steps over a crest that the liquid does not reach.
    dry: frozenset[Step] = frozenset()

    @property
    def pipework(self) -> Pipework:
        return self.installation.pipework

    @property
    def delivers(self) -> bool:
        """Whether there is a duty point. Without one, `flow` is only the nearest end of a pump's curve."""
        return self.duty in ("steady", "transition")

    @property
    def weight(self) -> float:
        return self.installation.weight(self.fluid)

    # Flows

    @cached_property
    def streams(self) -> Streams:
        """The directions of flow. A single link that stands still is taken in its intended direction."""
        is_known = self.pipework.has_branches or any(self.flows)
        return Streams(self.pipework, self.flows if is_known else [1.0] * len(self.flows))

    def flow_through(self, component: Component) -> float:
        return abs(self.flows[component.position]) * component.share

    def entry_of(self, pipe: Pipe) -> int:
        """Return the vertex at which the flow enters this pipe."""
        return pipe.start if self.flows[pipe.position] >= 0 else pipe.end

    @property
    def reference_flow(self) -> float:
        """A flow above zero at which to compare losses.

        It is the real flow if there is any, or else the middle of the pumps' curves, or else that of 1 m/s.
        """
        middles = (curve.flows[-1] / 2 for curve in self.installation.curves.values())
        return self.flow or max(middles, default=self.pipework.pipes[0].section.area)

    def velocity_in(self, pipe: Pipe) -> float:
        return self.losses[pipe.number - 1].flow.velocity

    @cached_property
    def is_still(self) -> Mask:
        """Whether nothing flows, at each point."""
        return np.asarray(np.array(self.flows)[self.pipework.points.position] == 0)

    def is_held_by_yield(self, pipe: Pipe) -> bool:
        """Return whether the pipe is pushed in an open direction, but too weakly to move its slurry."""
        if self.flows[pipe.position] or not self.fluid.rheology.yield_stress:
            return False
        drop = self.head_drop(pipe)
        step = Step(pipe.position, drop > 0)
        return abs(drop) > _NO_PUSH and self.pipework.allows(step) and step not in self.dry

    @cached_property
    def in_use(self) -> list[PipeLosses]:
        """The losses of the pipes that are meant to flow. A branch to an outlet that is shut is not."""
        flows, is_held = self.flows, self.is_held_by_yield
        return [losses for losses in self.losses if flows[losses.pipe.position] or is_held(losses.pipe)]

    @property
    def receivers(self) -> list[Node]:
        """The nodes that are meant to get liquid: the open outlets, and the tanks that fill."""
        tanks = (self.pipework.nodes[tank] for tank in self.pipework.tanks if self.draws[tank] > 0)
        return [*self.pipework.outlets, *tanks]

    @property
    def sources(self) -> list[int]:
        """The numbers of the tanks that do not fill."""
        return [tank for tank in self.pipework.tanks if self.draws[tank] <= 0]

    @cached_property
    def backflows(self) -> dict[int, float]:
        """The flow out of each tank that a pump should fill, but that drains into another tank or outfall."""
        pipework, draws = self.pipework, self.draws
        if len(pipework.tanks) < 2:
            return {}
        zones = pipework.zones
        pressed = {zones[pump.end] for pump in pipework.pumps if self.flows[pump.position]}
        pressed -= {zones[pump.start] for pump in pipework.pumps}
        filled = {zones[number] for number in (*pipework.tanks, *pipework.outfalls) if draws[number] > 0}
        emptying = (tank for tank in pipework.tanks if draws[tank] < 0)
        return {tank: -draws[tank] for tank in emptying if zones[tank] in pressed & filled}

    @property
    def net_flow(self) -> float:
        """The flow that is delivered, less the `backflows`."""
        return self.flow - sum(self.backflows.values())

    @cached_property
    def governing_path(self) -> Path:
        """The path to the outlet with the least pressure to spare, or else to the one that gets least."""
        served = (node.number for node in self.receivers if self.draws[node.number] > 0)
        last = min(served, key=lambda node: (self.spares.get(node, math.inf), self.draws[node]), default=None)
        return [] if last is None else self.streams.path_to(last)

    @cached_property
    def track(self) -> Track:
        """The points along the governing path, or along the longest pipe if that path has none."""
        if self.pipework.pipes_on(self.governing_path):
            return track_of(self.pipework, self.governing_path)
        return track_of(self.pipework, [Step(self.pipework.longest_pipe().position, True)])

    def track_through(self, pipe: Pipe) -> Track:
        """Return the governing track if it passes this pipe, and else the shortest way through the pipe."""
        pipework = self.pipework
        if pipe in pipework.pipes_on(self.governing_path):
            return self.track
        sources = dict.fromkeys(self.sources, 0.0)
        arrivals = best_arrivals(pipework, sources, lambda part, left: left - part.length)
        entries = {Step(pipe.position, True): pipe.start, Step(pipe.position, False): pipe.end}
        reached = {step: arrivals[vertex] for step, vertex in entries.items() if vertex in arrivals}
        if not reached:
            return self.track
        last = max(reached, key=lambda step: reached[step].head)
        return track_of(pipework, [*reached[last].path, last])

    # Losses

    @cached_property
    def component_losses(self) -> list[float]:
        """The loss in each component, by position."""
        by_position = [0.0] * len(self.flows)
        for losses in self.losses:
            by_position[losses.pipe.position] = losses.total
        for piece in self.pipework.equipment:
            by_position[piece.position] = piece.loss(abs(self.flows[piece.position]))
        return by_position

    @cached_property
    def loss(self) -> float:
        """The loss from source to outlet, averaged over all that is delivered."""
        power = sum(loss * abs(flow) for loss, flow in zip(self.component_losses, self.flows, strict=True))
        return power / self.flow if self.flow else 0.0

    @cached_property
    def friction_to_points(self) -> Array:
        """The friction of all pipes up to each point, in the order of the route."""
        points = self.pipework.points
        frictions = np.array([losses.friction for losses in self.losses])
        return points.summed(frictions) + ahead_by_taps(points, self.losses)

    # Pressures

    @property
    def boiling_pressure(self) -> float:
        return self.fluid.boiling_pressure

    @cached_property
    def pressures(self) -> Array:
        """The pressure at each point. It does not fall below vapour pressure."""
        return np.maximum(self.grade_line, self.boiling_pressure)

    @cached_property
    def working_pressures(self) -> Array:
        """The highest pressure at each point in normal use, filling included."""
        if self.pipework.fixed_flow is None and not self.pipework.set_flow_pumps:
            return self.pressures
        return np.maximum(self.pressures, self.needed_pressures + self.filling_pressures)

    def head_at(self, vertex: int) -> float:
        return self.vertex_pressures[vertex] + self.weight * self.pipework.levels[vertex]

    def head_drop(self, component: Component) -> float:
        drop = self.head_at(component.start) - self.head_at(component.end)
        return 0.0 if math.isnan(drop) else drop

    def across(self, component: Component) -> tuple[float, float]:
        """Return the pressure before the component and behind it, both at the level of its start."""
        inlet = self.vertex_pressures[component.start] + self.weight * self.pipework.depth_of(component)
        inlet = 0.0 if math.isnan(inlet) else inlet
        return inlet, inlet - self.head_drop(component)

    def start_pressure(self, component: Component) -> float:
        return max(self.across(component)[0], self.boiling_pressure)

    @cached_property
    def spares(self) -> dict[int, float]:
        """The pressure to spare at each node that has a minimum, by its number."""
        nodes = (node for node in self.pipework.nodes if not math.isnan(self.vertex_pressures[node.number]))
        return {
            node.number: self.vertex_pressures[node.number] - node.min_pressure
            for node in nodes
            if node.min_pressure is not None
        }

    @cached_property
    def starved(self) -> set[int]:
        """The numbers of the nodes with a fixed demand that lack the pressure to draw it."""
        drawing = (node.number for node in self.pipework.outlets if node.has_fixed_demand)
        return {number for number in drawing if self.vertex_pressures[number] < -ROUNDING}

    @property
    def is_starved(self) -> bool:
        return bool(self.starved)

    def standing_pressures(self, top: bool = False) -> Array | None:
        return self.installation.standing_pressures(self.fluid, top)

    # Pumps

    def duty_of(self, pump: Pump) -> PumpDuty:
        return self.duties[pump.number - 1]

    @property
    def curve_pressure(self) -> float:
        """The pressure that the pumps with a curve add together."""
        return sum(duty.pressure for duty in self.duties if not duty.pump.has_set_flow)

    @property
    def opens_relief(self) -> bool:
        return any(duty.opens_relief for duty in self.duties)

    @property
    def shaft_power(self) -> float | None:
        """The power of all pumps together, or None unless each has an efficiency."""
        powers = [duty.shaft_power() for duty in self.duties if not duty.pump.is_stopped]
        return None if not powers or None in powers else sum(power or 0 for power in powers)

    @property
    def hydraulic_power(self) -> float:
        if not self.duties:
            return max(self.required_pressure, 0) * self.flow
        return sum(max(duty.pressure, 0) * duty.flow for duty in self.duties)

    def power(self, at_shaft: bool) -> float | None:
        return self.shaft_power if at_shaft else self.hydraulic_power
