"""Gauge readings against the prediction."""

from dataclasses import replace

from reportgen.case.line import Measurement
from reportgen.errors import Unsolvable
from reportgen.hydraulics.components.pipe import Pipe
from reportgen.hydraulics.liquid import FluidModel, Properties, plain_water
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.losses import PipeLosses
from reportgen.hydraulics.series.flow import SeriesFlow, balancing_position
from reportgen.physics.pressure import VELOCITY_HEAD

# Published cattle slurries differ twelvefold, and the default is a thick one; water bounds the thin side.
CONSISTENCY_FACTORS = (0.01, 15.0)
TURBULENT_FACTORS = (0.5, 2.0)


class Gauge:
    """One reading. Its loss is the part of the pressure that flow causes, without rise and back-pressure."""

    def __init__(self, study: LiquidStudy, row: Measurement) -> None:
        pipework = study.pipework
        self.study = study
        self.row = row
        self.flow = row.flow or (row.velocity or 0) * pipework.pipes[0].section.area
        first_pump = pipework.pumps[0].position if pipework.pumps else -1
        self.position = study.line.positions_of(row.at)[0] if row.at else first_pump + 1
        self.pipe = next(
            (pipe for pipe in pipework.pipes if pipe.position >= self.position), pipework.pipes[-1]
        )
        # The pump that closes the balance hides what lies on its other side, as does a valve that holds back.
        is_held_back = (
            self.position and row.outlet_pressure is None and self.at_reading(study.fluid).has_spare
        )
        self._is_forward = bool(is_held_back) or self.position <= balancing_position(pipework)
        self._sees = (
            range(self.position) if self._is_forward else range(self.position, len(pipework.components))
        )
        self._sign = -1 if self._is_forward else 1
        for pump, curve in study.installation.curves.items():
            if pump.position in self._sees and not curve.covers(self.flow * pump.share):
                raise Unsolvable(
                    "error.off-curve",
                    flow=self.flow * pump.share,
                    low=curve.flows[0],
                    high=curve.flows[-1],
                )
        # A margin of −100 % leaves all but the losses.
        self.lossless = self.reading(replace(self.at_reading(study.fluid), margin=-1.0))
        self.measured_loss = self._sign * (row.pressure - self.lossless)

    def at_reading(self, fluid: FluidModel | Properties) -> SeriesFlow:
        properties = (
            fluid.at(self.row.dry_matter, self.row.temperature) if isinstance(fluid, FluidModel) else fluid
        )
        return SeriesFlow(self.study.installation, properties, self.flow, outlet=self.row.outlet_pressure)

    def loss(self, fluid: FluidModel | Properties) -> float:
        line_flow = self.at_reading(fluid)
        lossless = replace(line_flow, margin=-1.0) if isinstance(fluid, Properties) else None
        base = self.reading(lossless) if lossless else self.lossless
        return self._sign * (self.reading(line_flow) - base)

    def reading(self, line_flow: SeriesFlow) -> float:
        """The static pressure, where the grade line includes the velocity head.

        A pressure given for an end that has no inlet or exit is that in the pipe, and is static itself.
        """
        pipework, line = line_flow.pipework, self.study.line
        if self._is_forward:
            total, end = line_flow.from_inlet(), pipework.pipes[0]
            ends_in_pipe = line.gives("inlet_pressure") and not end.given.has_inlet
        else:
            total, end = line_flow.needed, pipework.pipes[-1]
            ends_in_pipe = not end.given.has_exit

        def velocity_head(pipe: Pipe) -> float:
            velocity = pipe.section.velocity(self.flow * pipe.share)
            return float(VELOCITY_HEAD(rho=line_flow.fluid.rheology.density, v=velocity))

        unseen = velocity_head(self.pipe) - (velocity_head(end) if ends_in_pipe else 0.0)
        return float(total.components[self.position]) - unseen

    def seen(self, line_flow: SeriesFlow) -> list[PipeLosses]:
        return [each for each in line_flow.losses if each.pipe.position in self._sees]

    def is_laminar(self, fluid: FluidModel) -> bool:
        return max(self.seen(self.at_reading(fluid)), key=lambda each: each.friction).flow.is_laminar

    def may_thicken(self, fluid: FluidModel) -> bool:
        """Whether another consistency could explain it: only a slurry can be laminar against expectation."""
        thickest = fluid.calibrated(CONSISTENCY_FACTORS[1], 1.0)
        return self.is_laminar(thickest if fluid.given.IS_SLURRY else fluid)

    def is_plausible(self, fluid: FluidModel) -> bool:
        """Between half the loss of water and that of the thickest slurry that a calibration may find."""
        line_flow = self.at_reading(fluid)
        if not self.seen(line_flow):
            return False
        lowest = TURBULENT_FACTORS[0] * min(
            self.loss(plain_water(line_flow.fluid.temperature)), self.loss(fluid)
        )
        thickening = CONSISTENCY_FACTORS[1] if self.may_thicken(fluid) else 1.0
        highest = self.loss(fluid.calibrated(thickening, TURBULENT_FACTORS[1]))
        return 0 < lowest <= self.measured_loss <= highest
