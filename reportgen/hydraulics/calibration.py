"""Calibrates a line on its gauges: laminar readings set the consistency, and turbulent ones the friction."""

import math
import statistics
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import compress
from typing import NamedTuple

import numpy as np

from reportgen.hydraulics.gauges import CONSISTENCY_FACTORS, TURBULENT_FACTORS, Gauge
from reportgen.hydraulics.liquid import End, FluidModel, Gauging
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.losses import nominal_shear_rate
from reportgen.hydraulics.spread import before_readings

# A reading that is still this many times off after the fit is not explained by it.
UNEXPLAINED_RATIO = 1.5
# The assumed accuracy of a farm's gauge together with the levels of its line, in Pa.
GAUGE_DIVISION = 5e3
_GRID_POINTS = 31
_STEPS_TO_THE_END = 8
# Of two factors that fit equally well, one on each side of the transition, the smaller change wins.
_PREFER_SMALL = 1e-4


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
        plausible = [
            fits and _explains(study.fluid, gauge) for gauge, fits in zip(gauges, plausible, strict=True)
        ]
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
