"""How much thinner or thicker than expected a slurry may well be: its likely range, or band."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Literal

from reportgen.case.fluids import Slurry
from reportgen.catalog.accuracy import ERROR_AFTER_CALIBRATION, FLOW_INDEX_SCATTER, METHOD_ERROR
from reportgen.catalog.slurries import Span, default_source
from reportgen.hydraulics import solver
from reportgen.hydraulics.liquid import End, FluidModel, Gauging, Properties
from reportgen.hydraulics.losses import PipeLosses, nominal_shear_rate
from reportgen.hydraulics.solution import Solution
from reportgen.physics.rheology import Rheology

Basis = Literal["samples", "assumed", "own-data", "calibrated"]

# In 1/s: slurries are compared at a shear rate that is usual in a farm line.
USUAL_SHEAR_RATE = 100.0
# Nine in ten values of a normal distribution lie within this many standard deviations of its mean.
_NINE_IN_TEN = 1.645
# Our own choice: with this much more or less dry matter, a slurry is as unknown as one from another plant.
_ANOTHER_SLURRY = 0.02
# In Nakamura's data a kelvin changes the consistency by about this share.
_CHANGE_PER_KELVIN = 0.02
_SHORT_OF_THE_END = (0.75, 0.5, 0.25, 0.0)


def basis_of(fluid: FluidModel) -> Basis:
    """Return what the likely range of this slurry is based on."""
    if fluid.gauging:
        return "calibrated"
    if not isinstance(slurry := fluid.given, Slurry):
        return "own-data"
    return "samples" if default_source(slurry.animal).spread and not slurry.has_stand_in else "assumed"


def ends_of(fluid: FluidModel, shear: float) -> list[list[End]]:
    """Return the candidates for the thin end and for the thick end, in a line whose 8v/d is `shear`."""
    if not (gauging := fluid.gauging):
        return [[end] for end in before_readings(fluid)]
    error = _widened(ERROR_AFTER_CALIBRATION, _NINE_IN_TEN * gauging.scatter, max)
    error = _widened(error, math.log1p(gauging.coarseness))
    by_state = _uncertainty_of_state(fluid, gauging)
    if not gauging.laminar:
        thin, thick = gauging.unseen
        thinnest, thickest = _widened(error, by_state)
        return [
            [End(min(thin.thickness, thinnest), thin.friction * error[0])],
            [End(max(thick.thickness, thickest), thick.friction * error[1])],
        ]
    # A reading fixes the stress at its own shear rate. At other rates the flow index is still uncertain.
    log_distance = min(abs(math.log(shear / rate)) for rate in gauging.laminar)
    thickness = _widened(error, math.hypot(by_state, _NINE_IN_TEN * FLOW_INDEX_SCATTER * log_distance))
    ends = map(End, thickness, error if gauging.unseen else METHOD_ERROR)
    if not fluid.at().rheology.yield_stress:
        return [[end] for end in ends]
    # A gauge cannot tell the consistency from the yield stress, so all stresses may as well be off.
    factor = fluid.consistency_factor
    return [[end, End(end.thickness * gauging.excess / factor, end.friction, factor)] for end in ends]


def _uncertainty_of_state(fluid: FluidModel, gauging: Gauging) -> float:
    """Return the logarithmic uncertainty of being at another dry matter or temperature than was gauged."""
    design = fluid.at()
    dry_matter_gap = min(abs((design.dry_matter or 0.0) - gauged) for gauged in gauging.dry_matters)
    temperature_gap = min(abs(design.temperature - gauged) for gauged in gauging.temperatures)
    by_dry_matter = min(dry_matter_gap / _ANOTHER_SLURRY, 1.0) * math.log(_digestate_spread()[1])
    return math.hypot(by_dry_matter, _CHANGE_PER_KELVIN * temperature_gap)


def _digestate_spread() -> Span:
    """Return the spread of digestate, the kind of slurry that has the most samples and varies most."""
    spread = default_source("digestate").spread
    assert spread
    return spread


def before_readings(fluid: FluidModel) -> tuple[End, ...]:
    """Return the thin and the thick end of the likely range without a calibration."""
    if isinstance(fluid.given, Slurry):
        return tuple(map(End, range_of_samples(fluid), METHOD_ERROR))
    scatter = (fluid.rheogram and fluid.rheogram.fit.scatter) or 0.0
    return tuple(map(End, _widened(METHOD_ERROR, _NINE_IN_TEN * scatter), METHOD_ERROR))


def range_of_samples(fluid: FluidModel) -> Span:
    """Return the lowest and highest factor by which slurry of this kind has differed from its data.

    Slurry with data of its own gets the range of the kind that varies most.
    """
    spans = _spreads_of(fluid.given) if isinstance(fluid.given, Slurry) else [_digestate_spread()]
    lows, highs = zip(*map(with_method_error, spans), strict=True)
    return min(lows), max(highs)


def with_method_error(spread: Span) -> Span:
    """Return the spread widened by the method's error. The two are independent, so they add in quadrature."""
    middle = math.sqrt(spread[0] * spread[1])
    low, high = _widened(METHOD_ERROR, math.log(spread[1] / middle))
    return middle * low, middle * high


def _widened(span: Span, logarithm: float, add: Callable[[float, float], float] = math.hypot) -> Span:
    """Return a range of factors around 1, with this logarithm added to that of each side."""
    return math.exp(-add(-math.log(span[0]), logarithm)), math.exp(add(math.log(span[1]), logarithm))


def _spreads_of(slurry: Slurry) -> list[Span]:
    """Return the ranges of factors that the likely range of this slurry must cover."""
    usual = default_source(slurry.animal)
    # A kind without samples is assumed to vary as digestate does.
    spans = [usual.spread or _digestate_spread()]
    if slurry.has_stand_in:
        spans.append(_digestate_spread())
    if slurry.data != usual:
        # Choosing a thinner source of data does not make the slurries of other farms thinner.
        state = max(slurry.dry_matter, usual.allowed[0]), slurry.temperature
        chosen_stress = Rheology(1.0, *slurry.data.parameters(*state)).stress(USUAL_SHEAR_RATE)
        usual_stress = Rheology(1.0, *usual.parameters(*state)).stress(USUAL_SHEAR_RATE)
        low, high = spans[0]
        spans.append((low * usual_stress / chosen_stress, high * usual_stress / chosen_stress))
    return spans


def trial_losses(solution: Solution) -> Sequence[PipeLosses]:
    """Return the losses of the solution's pipes, at a trial flow if nothing flows."""
    if solution.flow:
        return solution.losses
    fluid, method = solution.fluid.rheology, solution.pipework.line.method
    return [pipe.losses(fluid, solution.reference_flow, method) for pipe in solution.pipework.pipes]


def fluids_at_ends(expected: Solution, fluid: FluidModel) -> Iterator[Properties]:
    return extremes(expected, ends_of(fluid, nominal_shear_rate(trial_losses(expected))))


def extremes(expected: Solution, ends: Sequence[Sequence[End]]) -> Iterator[Properties]:
    """Yield the fluid that loses least of the thin ends, and the one that loses most of the thick ends.

    Near Re 2300 a thicker slurry loses less, so the extreme may lie short of an end.
    """
    for pick, side in zip((min, max), ends, strict=True):
        whole = [expected.fluid.scaled(end) for end in side]
        short = [expected.fluid.scaled(end.partly(share)) for end in side for share in _SHORT_OF_THE_END]
        extreme = pick([*whole, *short], key=lambda fluid: solver.loss_with(fluid, expected))
        if expected.pipework.fixed_flow is None and extreme not in whole:
            # At its own duty point the whole end may be laminar after all. Rounding must not decide a tie.
            flows = {fluid: solver.solve(expected.installation, fluid).flow for fluid in (extreme, *whole)}
            extreme = pick(flows, key=lambda fluid: -round(flows[fluid], 9))
        yield extreme
