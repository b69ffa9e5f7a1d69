"""Gauge readings against the prediction."""

from dataclasses import replace

from reportgen.case.line import Measurement
from reportgen.errors import Unsolvable
from reportgen.hydraulics.layout import Run
from reportgen.hydraulics.liquid import FluidModel, Properties, plain_water
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.losses import RunLosses
from reportgen.hydraulics.operation import Operation
from reportgen.physics.pressure import VELOCITY_HEAD

# Published cattle slurries differ twelvefold, and the default is a thick one; water bounds the thin side.
CONSISTENCY_FACTORS = (0.01, 15.0)
TURBULENT_FACTORS = (0.5, 2.0)


class Gauge:
    """One reading. Its loss is the part of the pressure that flow causes, without rise and back-pressure."""

    def __init__(self, study: LiquidStudy, row: Measurement) -> None:
        layout = study.layout
        self.study = study
        self.row = row
        self.flow = row.flow or (row.velocity or 0) * layout.runs[0].section.area
        first_pump = layout.stations[0].position if layout.stations else -1
        self.position = study.line.positions_of(row.at)[0] if row.at else first_pump + 1
        self.run = next((run for run in layout.runs if run.position >= self.position), layout.runs[-1])
        # The pump that closes the balance hides what lies on its other side, as does a valve that holds back.
        is_held_back = self.position and row.outlet_pressure is None and self.operation(study.fluid).has_spare
        self._is_forward = bool(is_held_back) or self.position <= layout.balancing_position
        self._sees = range(self.position) if self._is_forward else range(self.position, len(layout.stages))
        self._sign = -1 if self._is_forward else 1
        for station, curve in study.installation.curves.items():
            if station.position in self._sees and not curve.covers(self.flow * station.share):
                raise Unsolvable(
                    "error.off-curve",
                    flow=self.flow * station.share,
                    low=curve.flows[0],
                    high=curve.flows[-1],
                )
        # A margin of −100 % leaves all but the losses.
        self.lossless = self.reading(replace(self.operation(study.fluid), margin=-1.0))
        self.measured_loss = self._sign * (row.pressure - self.lossless)

    def operation(self, fluid: FluidModel | Properties) -> Operation:
        properties = (
            fluid.at(self.row.dry_matter, self.row.temperature) if isinstance(fluid, FluidModel) else fluid
        )
        return Operation(self.study.installation, properties, self.flow, outlet=self.row.outlet_pressure)

    def loss(self, fluid: FluidModel | Properties) -> float:
        operation = self.operation(fluid)
        lossless = replace(operation, margin=-1.0) if isinstance(fluid, Properties) else None
        base = self.reading(lossless) if lossless else self.lossless
        return self._sign * (self.reading(operation) - base)

    def reading(self, operation: Operation) -> float:
        """The static pressure, where the grade line includes the velocity head.

        A pressure given for an end that has no inlet or exit is that in the pipe, and is static itself.
        """
        layout, line = operation.layout, self.study.line
        if self._is_forward:
            total, end = operation.drops.forward(line.inlet_pressure), layout.runs[0]
            ends_in_pipe = line.gives("inlet_pressure") and not end.pipe.has_inlet
        else:
            total, end = operation.needed, layout.runs[-1]
            ends_in_pipe = not end.pipe.has_exit

        def velocity_head(run: Run) -> float:
            velocity = run.section.velocity(self.flow * run.share)
            return float(VELOCITY_HEAD(rho=operation.fluid.rheology.density, v=velocity))

        unseen = velocity_head(self.run) - (velocity_head(end) if ends_in_pipe else 0.0)
        return float(total.stages[self.position]) - unseen

    def seen(self, operation: Operation) -> list[RunLosses]:
        return [each for each in operation.runs if each.run.position in self._sees]

    def is_laminar(self, fluid: FluidModel) -> bool:
        return max(self.seen(self.operation(fluid)), key=lambda each: each.friction).flow.is_laminar

    def may_thicken(self, fluid: FluidModel) -> bool:
        """Whether another consistency could explain it: only a slurry can be laminar against expectation."""
        thickest = fluid.calibrated(CONSISTENCY_FACTORS[1], 1.0)
        return self.is_laminar(thickest if fluid.given.IS_SLURRY else fluid)

    def is_plausible(self, fluid: FluidModel) -> bool:
        """Between half the loss of water and that of the thickest slurry that a calibration may find."""
        operation = self.operation(fluid)
        if not self.seen(operation):
            return False
        lowest = TURBULENT_FACTORS[0] * min(
            self.loss(plain_water(operation.fluid.temperature)), self.loss(fluid)
        )
        thickening = CONSISTENCY_FACTORS[1] if self.may_thicken(fluid) else 1.0
        highest = self.loss(fluid.calibrated(thickening, TURBULENT_FACTORS[1]))
        return 0 < lowest <= self.measured_loss <= highest
