"""Compares a gauge reading on a line with the pressure that is predicted there."""

from dataclasses import replace

from reportgen.case.line import Measurement
from reportgen.errors import Unsolvable
from reportgen.hydraulics.components.pipe import Pipe
from reportgen.hydraulics.liquid import FluidModel, Properties, plain_water
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.losses import PipeLosses
from reportgen.hydraulics.series.flow import SeriesFlow, balancing_position
from reportgen.physics.pressure import VELOCITY_HEAD

# The bounds of a calibration. Published cattle slurries differ twelvefold, and the default is a thick one.
# Water bounds the thin side.
CONSISTENCY_FACTORS = (0.01, 15.0)
TURBULENT_FACTORS = (0.5, 2.0)


class Gauge:
    """One reading of a pressure gauge at a known flow.

    Its loss is the part of the pressure that the flow causes, without the rise and the back-pressure. That
    loss arises between the gauge and one end of the line: the outlet, or else the inlet.
    """

    def __init__(self, study: LiquidStudy, row: Measurement) -> None:
        pipework = study.pipework
        self.study = study
        self.row = row
        self.flow = row.flow or (row.velocity or 0) * pipework.pipes[0].section.area
        first_pump = pipework.pumps[0].position if pipework.pumps else -1
        self.position = study.line.positions_of(row.at)[0] if row.at else first_pump + 1
        downstream = (pipe for pipe in pipework.pipes if pipe.position >= self.position)
        self.pipe = next(downstream, pipework.pipes[-1])
        # The pump that closes the balance hides what lies on its other side, as does a valve that holds back.
        line_flow = self.at_reading(study.fluid)
        is_held_back = self.position > 0 and row.outlet_pressure is None and line_flow.has_spare
        self._from_inlet = is_held_back or self.position <= balancing_position(pipework)
        if self._from_inlet:
            self._seen_positions, self._sign = range(self.position), -1
        else:
            self._seen_positions, self._sign = range(self.position, len(pipework.components)), 1
        for pump, curve in study.installation.curves.items():
            flow = self.flow * pump.share
            if pump.position in self._seen_positions and not curve.covers(flow):
                raise Unsolvable("error.off-curve", flow=flow, low=curve.flows[0], high=curve.flows[-1])
        self._lossless = self._reading_without_losses(line_flow)
        self.measured_loss = self._sign * (row.pressure - self._lossless)

    def at_reading(self, fluid: FluidModel | Properties) -> SeriesFlow:
        """Return the line with this fluid, at the flow and in the state in which the gauge was read."""
        if isinstance(fluid, FluidModel):
            fluid = fluid.at(self.row.dry_matter, self.row.temperature)
        return SeriesFlow(self.study.installation, fluid, self.flow, outlet=self.row.outlet_pressure)

    def loss(self, fluid: FluidModel | Properties) -> float:
        """Return the loss that this fluid is predicted to show, in Pa."""
        line_flow = self.at_reading(fluid)
        # A calibrated model keeps the density of the line's own fluid, and other properties need not.
        is_model = isinstance(fluid, FluidModel)
        lossless = self._lossless if is_model else self._reading_without_losses(line_flow)
        return self._sign * (self.reading(line_flow) - lossless)

    def reading(self, line_flow: SeriesFlow) -> float:
        """Return the static pressure that the gauge should show: the grade line less the velocity head.

        A pressure given for an end that has no inlet or exit is that in the pipe, and is already static.
        """
        pipework, line = line_flow.pipework, self.study.line
        if self._from_inlet:
            grade_line, end = line_flow.from_inlet(), pipework.pipes[0]
            ends_in_pipe = line.gives("inlet_pressure") and not end.given.has_inlet
        else:
            grade_line, end = line_flow.needed, pipework.pipes[-1]
            ends_in_pipe = not end.given.has_exit

        def velocity_head(pipe: Pipe) -> float:
            velocity = pipe.section.velocity(self.flow * pipe.share)
            return float(VELOCITY_HEAD(rho=line_flow.fluid.rheology.density, v=velocity))

        dynamic = velocity_head(self.pipe) - (velocity_head(end) if ends_in_pipe else 0.0)
        return float(grade_line.components[self.position]) - dynamic

    def _reading_without_losses(self, line_flow: SeriesFlow) -> float:
        # A margin of −100 % cancels the losses.
        return self.reading(replace(line_flow, margin=-1.0))

    def seen(self, line_flow: SeriesFlow) -> list[PipeLosses]:
        """Return the losses of the pipes that contribute to this reading."""
        return [losses for losses in line_flow.losses if losses.pipe.position in self._seen_positions]

    def is_laminar(self, fluid: FluidModel) -> bool:
        """Return whether the flow is laminar in the pipe that contributes most friction."""
        return max(self.seen(self.at_reading(fluid)), key=lambda losses: losses.friction).flow.is_laminar

    def may_thicken(self, fluid: FluidModel) -> bool:
        """Return whether the flow may be laminar. Only a slurry can be so when it is not expected to."""
        thickest = fluid.calibrated(CONSISTENCY_FACTORS[1], 1.0)
        return self.is_laminar(thickest if fluid.given.IS_SLURRY else fluid)

    def is_plausible(self, fluid: FluidModel) -> bool:
        """Return whether the loss lies between half that of water and the most that a calibration gives."""
        line_flow = self.at_reading(fluid)
        if not self.seen(line_flow):
            return False
        on_water = self.loss(plain_water(line_flow.fluid.temperature))
        lowest = TURBULENT_FACTORS[0] * min(on_water, self.loss(fluid))
        thickening = CONSISTENCY_FACTORS[1] if self.may_thicken(fluid) else 1.0
        highest = self.loss(fluid.calibrated(thickening, TURBULENT_FACTORS[1]))
        return 0 < lowest <= self.measured_loss <= highest
