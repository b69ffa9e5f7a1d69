"""A line at one flow with one fluid: its losses, what its pumps do, and the pressure all along."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from reportgen.case.route import DisplacementPump
from reportgen.formula.formula import Array, Marks, Worksheet, note
from reportgen.hydraulics.grade_line import DUST, Drops, GradeLine
from reportgen.hydraulics.layout import Layout, Run, Stage, Station
from reportgen.hydraulics.liquid import Properties
from reportgen.hydraulics.losses import RunLosses, equipment_loss, run_losses
from reportgen.hydraulics.pump_curve import Characteristic
from reportgen.hydraulics.terrain import Fall, Track
from reportgen.physics import pressure, pumps
from reportgen.physics.friction import FRICTION_LOSS
from reportgen.units import ATMOSPHERE

Duty = Literal["steady", "transition", "no-delivery", "below-curve", "beyond-curve", "unmatched"]


@dataclass(frozen=True)
class Installation:
    """What stays the same from one operating point to the next. The curves may be derated for viscosity."""

    layout: Layout
    gravity: float
    curves: dict[Station, Characteristic]

    @property
    def is_derated(self) -> bool:
        return any(curve.derating for curve in self.curves.values())


@dataclass(frozen=True)
class PumpDuty:
    """`filling` comes on top of `pressure` until the line is full to its crest."""

    station: Station
    flow: float
    pressure: float
    inlet_pressure: float
    filling: float
    efficiency: float | None
    npsh_available: float
    npsh_required: float | None

    @property
    def against_relief(self) -> float:
        """A relief valve may act on the outlet pressure or on the difference: this is the larger."""
        return self.pressure + max(self.inlet_pressure, 0.0)

    @property
    def demand(self) -> float:
        """The most that the relief valve must hold: in running, or in filling the line."""
        return self.against_relief + self.filling

    @property
    def opens_relief(self) -> bool:
        """Whether its relief valve opens in running, so that this flow and pressure never come about."""
        relief = self.station.relief if self.station.pump.pump == "displacement" else None
        return relief is not None and self.against_relief > relief + DUST

    def shaft_power(self, sheet: Worksheet | None = None, extra: float = 0.0) -> float | None:
        if not self.efficiency or not self.flow:
            return None
        added = max(self.pressure + extra, 0)
        return float(pumps.SHAFT_POWER(sheet, p_pump=added, Q=self.flow, eff=self.efficiency))


@dataclass(frozen=True, eq=False)
class Operation:
    """Losses are without the margin; pressures, which are gauge, are with it."""

    installation: Installation = field(repr=False)
    fluid: Properties
    flow: float
    margin: float = 0.0
    duty: Duty = "steady"
    # Stands in for the line's own, for a gauge reading.
    outlet: float | None = None

    @property
    def layout(self) -> Layout:
        return self.installation.layout

    @property
    def delivers(self) -> bool:
        """Whether the flow is a duty point, and not just the end of a pump's curve."""
        return self.duty in ("steady", "transition")

    @property
    def weight(self) -> float:
        return self.fluid.rheology.density * self.installation.gravity

    @property
    def outlet_pressure(self) -> float:
        return self.layout.line.outlet_pressure if self.outlet is None else self.outlet

    @cached_property
    def patterns(self) -> list[RunLosses]:
        """Of the first of each kind of pipes that lose alike."""
        method = self.layout.line.method
        return [run_losses(run, self.fluid.rheology, self.flow, method) for run in self.layout.alike.firsts]

    @cached_property
    def runs(self) -> list[RunLosses]:
        return list(map(self.losses_in, self.layout.runs))

    def losses_in(self, run: Run) -> RunLosses:
        at = run.number - 1
        return self.patterns[self.layout.alike.kinds[at]].copied_to(self.layout.runs[at])

    @cached_property
    def frictions(self) -> list[float]:
        """By pipe."""
        layout, patterns = self.layout, self.patterns
        if len(patterns) == len(layout.runs):
            return [it.friction for it in patterns]
        gradients = np.array([it.flow.gradient for it in patterns]).take(layout.alike.kinds)
        frictions: list[float] = FRICTION_LOSS(J=gradients, L=np.array(layout.lengths)).tolist()
        for each in patterns:
            frictions[each.run.number - 1] = each.friction
        return frictions

    @cached_property
    def fitting_losses(self) -> list[float]:
        """By pipe."""
        return self.layout.alike.spread([it.fitting_loss for it in self.patterns])

    @property
    def in_use(self) -> list[RunLosses]:
        """The pipes that are meant to carry flow."""
        return self.runs

    def flow_through(self, stage: Stage) -> float:
        return self.rate(stage) * stage.share

    def rate(self, stage: Stage) -> float:
        """The flow of which that element has its share."""
        return self.flow

    @property
    def track(self) -> Track:
        """From the inlet to the outlet."""
        return self.layout.track

    def falls_past_suction(self, least: float) -> list[Fall]:
        beyond = ~self.layout.point_is_suction
        return Track(*(it[beyond] for it in self.track)).falls(self.layout.point_level, least)

    def is_behind_pump(self, fall: Fall) -> bool:
        return bool(self.layout.stations)

    @property
    def net_flow(self) -> float:
        """Without what only runs from one of the tanks that it feeds into another."""
        return self.flow

    def track_to(self, run: Run) -> Track:
        return self.track

    @property
    def is_one_path(self) -> bool:
        return True

    @property
    def is_starved(self) -> bool:
        """A flow that is set to be drawn at a node cannot be had there."""
        return False

    @property
    def inlet_loss(self) -> float:
        """Of a line that runs without a pump."""
        is_unpumped = self.has_spare or self.layout.runs_by_itself
        return (1 + self.margin) * self.patterns[0].at_start if is_unpumped else 0.0

    def packed_by(self, valve: Run | None) -> Marks:
        """Where the pumps raise the pressure once the valve on that pipe is shut, or else the outlet."""
        layout = self.layout
        marks: Marks = layout.point_is_past_pumps & (
            layout.point_position <= (valve or layout.runs[-1]).position
        )
        return marks

    @property
    def shear(self) -> float:
        """8v/d in the pipe with the most friction."""
        main = self.losses_in(self.layout.runs[self.frictions.index(max(self.frictions))])
        return 8 * main.flow.velocity / main.run.section.diameter

    @cached_property
    def friction_loss(self) -> float:
        return sum(self.frictions)

    @cached_property
    def fitting_loss(self) -> float:
        return sum(self.fitting_losses)

    @cached_property
    def equipment_loss(self) -> float:
        return sum((equipment_loss(each, self.rate(each)) for each in self.layout.apparatus), 0.0)

    def loss(self, sheet: Worksheet | None = None) -> float:
        parts = {"dp_f": self.friction_loss, "dp_z": self.fitting_loss, "dp_e": self.equipment_loss}
        return float(pressure.TOTAL_LOSS(sheet, **parts))

    def static_pressure(self, sheet: Worksheet | None = None) -> float:
        density, gravity = self.fluid.rheology.density, self.installation.gravity
        return float(pressure.STATIC_PRESSURE(sheet, rho=density, g=gravity, dz=self.layout.rise))

    def required_if_full(self, sheet: Worksheet | None = None) -> float:
        parts = {"dp_loss": self.loss(sheet), "dp_s": self.static_pressure(sheet)}
        parts |= {"p_out": self.outlet_pressure, "p_in": self.layout.line.inlet_pressure}
        if self.margin:
            return float(pressure.DESIGN_PRESSURE(sheet, margin=self.margin, **parts))
        return float(pressure.REQUIRED_PRESSURE(sheet, **parts))

    def required_pressure(self, sheet: Worksheet | None = None) -> float:
        required = self.required_if_full(sheet)
        if self.slack_loss:
            note(sheet, "work.slack")
            required = float(pressure.WITH_SLACK(sheet, p_full=required, dp_slack=self.slack_loss))
        return 0.0 if self.layout.runs_by_itself and abs(required) < DUST else required

    @cached_property
    def centrifugal_pressures(self) -> dict[Station, float]:
        density, gravity = self.fluid.rheology.density, self.installation.gravity
        return {
            station: curve.pressure(curve.nearest(self.flow_through(station)), density, gravity)
            for station, curve in self.installation.curves.items()
        }

    def shut_off(self, station: Station, highest: bool) -> float:
        """What a centrifugal pump adds against a shut valve; with `highest` the top of its curve on water."""
        curve = self.installation.curves[station]
        if highest:
            return self.weight * curve.highest_head
        return curve.pressure(curve.flows[0], self.fluid.rheology.density, self.installation.gravity)

    def surplus_if_full(self) -> float:
        return sum(self.centrifugal_pressures.values()) - self.required_if_full()

    def surplus(self) -> float:
        """What the centrifugal pumps give beyond what the line needs."""
        return self.surplus_if_full() - self.slack_loss

    @cached_property
    def stage_losses(self) -> list[float]:
        losses = [0.0] * len(self.layout.stages)
        for run, friction, fittings in zip(
            self.layout.runs, self.frictions, self.fitting_losses, strict=True
        ):
            losses[run.position] = friction + fittings
        for apparatus in self.layout.apparatus:
            losses[apparatus.position] = equipment_loss(apparatus, self.rate(apparatus))
        return losses

    @property
    def boiling_pressure(self) -> float:
        return self.fluid.vapour_pressure - ATMOSPHERE

    @cached_property
    def _ahead_by_taps(self) -> Array:
        """At each point, the friction beyond its even share: a pipe with taps loses most near its start."""
        layout, ahead = self.layout, np.zeros(len(self.layout.point_run))
        for index, each in enumerate(self.runs):
            if each.stretches[1:]:
                lost = np.cumsum([0.0, *(it.gradient for it in each.stretches)])
                passed = layout.point_passed[own := layout.point_run == index]
                ahead[own] = each.friction * (
                    np.interp(passed, np.linspace(0, 1, len(lost)), lost / lost[-1]) - passed
                )
        return ahead

    @property
    def friction_to_points(self) -> Array:
        even = self.layout.summed_to_points(np.array(self.frictions))
        return even + self._ahead_by_taps if self.layout.line.tapped_flow else even

    @cached_property
    def drops(self) -> Drops:
        layout, factor = self.layout, 1 + self.margin
        losses = np.array(self.stage_losses)
        stages = factor * losses + self.weight * layout.stage_rises
        for station, added in self.centrifugal_pressures.items():
            stages[station.position] = -added
        whole = losses[layout.point_position]
        first, last = np.array([(it.at_start, it.at_end) for it in self.patterns], float)[layout.point_kind].T
        lost = np.where(layout.point_is_start, 0, first) + layout.point_passed * (whole - first - last)
        lost = lost + self._ahead_by_taps if layout.line.tapped_flow else lost
        points = factor * lost + self.weight * layout.point_rise
        return Drops(layout, stages, points, np.where(layout.point_is_vented, 0.0, self.boiling_pressure))

    @cached_property
    def needed(self) -> GradeLine:
        """The least pressures that get the flow to the outlet."""
        return self.drops.back(self.layout.line.inlet_pressure, self.outlet_pressure)

    @cached_property
    def has_spare(self) -> bool:
        """The line has no pump, and more pressure than its flow needs."""
        if self.layout.stations or self.layout.runs_by_itself:
            return False
        return bool(self.needed.stages[0] < self.layout.line.inlet_pressure)

    @property
    def held_back(self) -> float:
        """By a valve at the outlet, or by the taps."""
        return -self.required_pressure() if self.has_spare else 0.0

    @cached_property
    def slack_loss(self) -> float:
        if (self.layout.only_climbs and self.outlet_pressure >= 0) or self.has_spare:
            return 0.0
        return self.needed.slack if self.needed.slack > DUST else 0.0

    @cached_property
    def grade_line(self) -> GradeLine:
        """On a suction side that asks too much, it lies below what a liquid can bear."""
        return self.drops.forward(self.layout.line.inlet_pressure) if self.has_spare else self.needed

    @cached_property
    def stage_pressures(self) -> list[float]:
        """At the start of each element, and last at the outlet."""
        pressures: list[float] = np.maximum(self.grade_line.stages, self.boiling_pressure).tolist()
        return pressures

    @cached_property
    def pressures(self) -> Array:
        """At the layout's points."""
        return np.maximum(self.grade_line.points, self.boiling_pressure)

    @cached_property
    def crest_deficits(self) -> Array:
        """What each point needs on top of its pressure while the line fills, with no siphon to help."""
        layout = self.layout
        deficits = np.zeros_like(self.needed.points)
        starts = [station.position for station in layout.stations] or [-1]
        for start, end in zip(starts, [*starts[1:], len(layout.stages)], strict=True):
            section = layout.points_between(start, end)
            lowest_ahead = np.minimum.accumulate(self.needed.points[section][::-1])[::-1]
            # A vacuum at the outlet, as from a tanker, helps to fill the last stretch.
            ahead = min(self.outlet_pressure, 0) if end == len(layout.stages) else 0.0
            deficits[section] = np.maximum(ahead - lowest_ahead, 0)
        return deficits

    @cached_property
    def working_pressures(self) -> Array:
        """The most that each point sees in normal use."""
        if self.layout.fixed_flow is None:
            return self.pressures
        return np.maximum(self.pressures, self.needed.points + self.crest_deficits)

    def _deficit_after(self, position: int) -> float:
        later = np.flatnonzero(self.layout.point_position > position)
        return float(self.crest_deficits[later[0]]) if later.size else 0.0

    @property
    def pump_needed(self) -> float:
        """What a pump at the start of a line that has none must give."""
        required, crest = self.required_pressure(), self.weight * float(self.layout.point_level.max())
        # On a falling pipe an earlier tap can have less pressure than the last.
        at_taps = float(
            (self.outlet_pressure - self.needed.points[self.layout.point_is_tap]).max(initial=0.0)
        )
        if required <= 0 and crest <= self.layout.line.inlet_pressure - min(self.outlet_pressure, 0):
            # The line fills by itself, and its fall then draws the flow through.
            return required + at_taps
        beyond = max(self._deficit_after(-1), at_taps)
        return float(self.needed.stages[0]) - self.layout.line.inlet_pressure + beyond

    @property
    def peak_pressure(self) -> float:
        """The most that the pumps must add: in running, or in pushing a set flow up to the crest."""
        if not self.layout.stations:
            return self.pump_needed
        crests = (self._deficit_after(station.position) for station in self.layout.displacers)
        return self.required_pressure() + sum(crests)

    @cached_property
    def pumps(self) -> list[PumpDuty]:
        return [self._pump_duty(station) for station in self.layout.stations]

    @property
    def opens_relief(self) -> bool:
        return any(pump.opens_relief for pump in self.pumps)

    def across(self, stage: Stage) -> tuple[float, float]:
        """The pressure before it and behind it, both at its own level."""
        inlet, outlet = self.grade_line.stages[stage.position : stage.position + 2].tolist()
        return inlet, outlet

    def _pump_duty(self, station: Station) -> PumpDuty:
        flow, pump, (inlet, outlet) = self.flow_through(station), station.pump, self.across(station)
        if isinstance(pump, DisplacementPump):
            added, efficiency, npsh = outlet - inlet, pump.efficiency, pump.npsh
        else:
            curve = self.installation.curves[station]
            added, efficiency, npsh = (
                self.centrifugal_pressures[station],
                curve.efficiency(flow),
                curve.npsh(flow),
            )
        filling = self._deficit_after(station.position)
        return PumpDuty(station, flow, added, inlet, filling, efficiency, self.npsh_available(station), npsh)

    def _feed_of(self, station: Station) -> dict[str, float]:
        if station.is_booster:
            return {"p_in": self.stage_pressures[station.position], "dp_loss": 0.0, "dz": 0.0}
        losses = (1 + self.margin) * sum(self.stage_losses[: station.position])
        return {"p_in": self.layout.line.inlet_pressure, "dp_loss": losses, "dz": station.level}

    def npsh_available(self, station: Station, sheet: Worksheet | None = None) -> float:
        feed = self._feed_of(station)
        fluid = {"p_vap": self.fluid.vapour_pressure, "rho": self.fluid.rheology.density}
        return float(
            pumps.NPSH_AVAILABLE(sheet, p_atm=ATMOSPHERE, g=self.installation.gravity, **fluid, **feed)
        )

    @property
    def shaft_power(self) -> float | None:
        """Of all pumps together; None unless each has an efficiency."""
        powers = [it.shaft_power() for it in self.pumps if it.station not in self.layout.stopped]
        return None if not powers or None in powers else sum(power or 0 for power in powers)

    @property
    def hydraulic_power(self) -> float:
        if not self.pumps:
            return max(self.required_pressure(), 0) * self.flow
        return sum(max(pump.pressure, 0) * pump.flow for pump in self.pumps)

    def power(self, at_shaft: bool) -> float | None:
        return self.shaft_power if at_shaft else self.hydraulic_power
