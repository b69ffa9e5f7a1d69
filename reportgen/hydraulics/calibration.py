"""Compares the gauge readings on a line with their prediction, and calibrates the line on them.

Laminar readings set the consistency, and turbulent ones the friction.
"""

import math
import statistics
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import compress
from typing import NamedTuple

import numpy as np

from reportgen.case.line import Measurement
from reportgen.errors import Unsolvable
from reportgen.hydraulics.band import before_readings
from reportgen.hydraulics.components.pipe import Pipe
from reportgen.hydraulics.liquid import End, FluidModel, Gauging, Properties, plain_water
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.losses import PipeLosses, nominal_shear_rate
from reportgen.hydraulics.series.flow import SeriesFlow, balancing_position
from reportgen.physics.pressure import VELOCITY_HEAD

# The bounds of a calibration. Published cattle slurries differ twelvefold, and the default is a thick one.
# Water bounds the thin side.
CONSISTENCY_FACTORS = (0.01, 15.0)
TURBULENT_FACTORS = (0.5, 2.0)
# A reading that is still this many times off after the fit is not explained by it.
UNEXPLAINED_RATIO = 1.5
# The assumed accuracy of a farm's gauge together with the levels of its line, in Pa.
GAUGE_DIVISION = 5e3
_GRID_POINTS = 31
_STEPS_TO_THE_END = 8
# Of two factors that fit equally well, one on each side of the transition, the smaller change wins.
_PREFER_SMALL = 1e-4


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


class Gauged(NamedTuple):
    """A study with its gauge readings. `used` counts those that calibrated it, here or on another line.

    `measured` is the line as it was when the `gauges` were read. For an alternative it differs from `study`.
    """

    study: LiquidStudy
    measured: LiquidStudy
    gauges: list[Gauge]
    plausible: list[bool]
    used: int


def apply_readings(study: LiquidStudy, other: Gauged | None = None) -> Gauged:
    """Return the study with its readings judged, and calibrated on the plausible ones if the case asks so.

    `other` is the line whose calibration this one takes over.
    """
    gauges = [Gauge(study, row) for row in study.line.measurements]
    plausible = [gauge.is_plausible(study.fluid) for gauge in gauges]
    usable = list(compress(gauges, plausible)) if study.line.calibrate else []
    if usable:
        fluid = _calibrate(study.fluid, usable)
        study = LiquidStudy(study.line, study.gravity, replace(fluid, gauging=_gauging(fluid, usable)))
        judged = zip(gauges, plausible, strict=True)
        plausible = [fits and _explains(study.fluid, gauge) for gauge, fits in judged]
    elif other and other.used:
        study = LiquidStudy(study.line, study.gravity, replace(other.study.fluid, given=study.fluid.given))
    return Gauged(study, study, gauges, plausible, other.used if other else len(usable))


def with_fit_of(measured: Gauged, study: LiquidStudy) -> Gauged:
    """Return a situation or an alternative with its line's readings and fit, if it has the same slurry."""
    if not study.fluid.given.is_same_slurry(measured.study.fluid.given):
        return Gauged(study, study, [], [], 0)
    fluid = replace(measured.study.fluid, given=study.fluid.given)
    return measured._replace(study=LiquidStudy(study.line, study.gravity, fluid))


def _gauging(fluid: FluidModel, gauges: Sequence[Gauge]) -> Gauging:
    turbulent = [gauge for gauge in gauges if not gauge.is_laminar(fluid)]
    laminar = [gauge for gauge in gauges if gauge.is_laminar(fluid)]
    errors = [math.log(gauge.loss(fluid) / gauge.measured_loss) for gauge in gauges]
    states = [gauge.at_reading(fluid).fluid for gauge in gauges]
    excesses = [gauge.measured_loss / gauge.loss(gauge.study.fluid) for gauge in laminar]
    ends = before_readings(fluid) if turbulent else ()
    return Gauging(
        laminar=frozenset(nominal_shear_rate(gauge.at_reading(fluid).losses) for gauge in laminar),
        unseen=tuple(_as_far_as_allowed(fluid, turbulent, end) for end in ends),
        scatter=math.sqrt(sum(error**2 for error in errors) / max(len(errors) - 1, 1)),
        coarseness=GAUGE_DIVISION / max(gauge.measured_loss for gauge in gauges),
        excess=statistics.geometric_mean(excesses or [1.0]),
        dry_matters=frozenset(state.dry_matter or 0.0 for state in states),
        temperatures=frozenset(state.temperature for state in states),
    )


def _as_far_as_allowed(fluid: FluidModel, gauges: Sequence[Gauge], end: End) -> End:
    """Return the thickness nearest to `end` that keeps the readings turbulent, and the friction to match."""
    slowest = min(gauges, key=lambda gauge: gauge.flow)
    for share in np.linspace(1, 0, _STEPS_TO_THE_END, endpoint=False).tolist():
        trial = fluid.calibrated(fluid.consistency_factor * end.thickness**share, fluid.turbulent_factor)
        if not slowest.is_laminar(trial):
            return End(end.thickness**share, slowest.loss(fluid) / slowest.loss(trial))
    return End()


def _calibrate(fluid: FluidModel, gauges: Sequence[Gauge]) -> FluidModel:
    """Return the fluid with the factors that fit best, by least squares on the logarithms of the losses."""
    # More loss than turbulent friction can give means a thicker slurry, which is laminar after all.
    laminar = [
        gauge
        for gauge in gauges
        if gauge.is_laminar(fluid)
        or (gauge.measured_loss > TURBULENT_FACTORS[1] * gauge.loss(fluid) and gauge.may_thicken(fluid))
    ]
    consistency = _best_factor(laminar, lambda factor: fluid.calibrated(factor, 1.0), CONSISTENCY_FACTORS)
    turbulent = [gauge for gauge in gauges if not gauge.is_laminar(fluid.calibrated(consistency, 1.0))]
    friction = _best_factor(turbulent, partial(fluid.calibrated, consistency), TURBULENT_FACTORS)
    return fluid.calibrated(consistency, friction)


def _explains(fluid: FluidModel, gauge: Gauge) -> bool:
    return 1 / UNEXPLAINED_RATIO <= gauge.loss(fluid) / gauge.measured_loss <= UNEXPLAINED_RATIO


def _best_factor(
    gauges: Sequence[Gauge], fluid_with: Callable[[float], FluidModel], bounds: tuple[float, float]
) -> float:
    """Return the factor within the bounds whose fluid fits these readings best, or 1 without readings."""
    if not gauges:
        return 1.0
    from scipy.optimize import minimize_scalar

    def misfit(logarithm: float) -> float:
        trial = fluid_with(math.exp(logarithm))
        return sum(math.log(max(gauge.loss(trial), 1e-30) / gauge.measured_loss) ** 2 for gauge in gauges)

    # The loss jumps at the transition, so there can be several minima. Each dip of a coarse grid is refined.
    grid = sorted({0.0, *np.linspace(math.log(bounds[0]), math.log(bounds[1]), _GRID_POINTS).tolist()})
    misfits = [misfit(point) for point in grid]
    candidates = [(misfits[grid.index(0.0)], 0.0)]
    for index, on_grid in enumerate(misfits):
        before, after = max(index - 1, 0), min(index + 1, len(grid) - 1)
        if on_grid <= min(misfits[before], misfits[after]) and misfits[before] != misfits[after]:
            refined = minimize_scalar(misfit, bounds=(grid[before], grid[after]), options={"xatol": 1e-8})
            candidates.append(min((float(refined.fun), float(refined.x)), (on_grid, grid[index])))
    _, best = min(candidates, key=lambda pair: pair[0] + _PREFER_SMALL * pair[1] ** 2)
    return math.exp(best) if abs(best) > 1e-6 else 1.0
