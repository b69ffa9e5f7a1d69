"""How much thinner or thicker than expected a slurry may well be, and how far the method may be off."""

import math
from collections.abc import Callable
from typing import Literal

from reportgen.case.fluids import Slurry
from reportgen.catalog.accuracy import ERROR_AFTER_CALIBRATION, FLOW_INDEX_SCATTER, METHOD_ERROR
from reportgen.catalog.slurries import Span, default_source
from reportgen.hydraulics.liquid import End, FluidModel, Gauging
from reportgen.physics.rheology import Rheology

Basis = Literal["samples", "assumed", "own-data", "calibrated"]

# In 1/s: slurries are compared at a shear rate that is usual in a farm line.
USUAL_SHEAR_RATE = 100.0
# In standard deviations to each side.
_NINE_IN_TEN = 1.645
# Our own choice: with this much more or less dry matter, a slurry is as unknown as one from another plant.
_ANOTHER_SLURRY = 0.02
# In Nakamura's data a kelvin changes the consistency by about this share.
_A_DEGREE = 0.02


def basis_of(fluid: FluidModel) -> Basis:
    if fluid.gauging:
        return "calibrated"
    if not isinstance(slurry := fluid.given, Slurry):
        return "own-data"
    return "samples" if default_source(slurry.animal).spread and not slurry.has_stand_in else "assumed"


def ends_of(fluid: FluidModel, shear: float) -> list[list[End]]:
    """The thin ends and the thick ones, for a line whose 8v/d is `shear`."""
    if not (gauging := fluid.gauging):
        return [[end] for end in before_readings(fluid)]
    remaining = _widened(ERROR_AFTER_CALIBRATION, _NINE_IN_TEN * gauging.scatter, max)
    remaining, elsewhere = (
        _widened(remaining, math.log1p(gauging.coarseness)),
        _in_another_state(fluid, gauging),
    )
    if not gauging.laminar:
        sides = zip((min, max), gauging.unseen, _widened(remaining, elsewhere), remaining, strict=True)
        return [[End(pick(end.thickness, other), end.friction * error)] for pick, end, other, error in sides]
    # A reading fixes the stress at its own shear rate. Elsewhere the flow index still counts.
    away = min(abs(math.log(shear / each)) for each in gauging.laminar)
    thickness = _widened(remaining, math.hypot(elsewhere, _NINE_IN_TEN * FLOW_INDEX_SCATTER * away))
    ends = [
        [End(*pair)] for pair in zip(thickness, remaining if gauging.unseen else METHOD_ERROR, strict=True)
    ]
    if fluid.at().rheology.yield_stress:
        # A gauge cannot tell the consistency from the yield stress, so all stresses may as well be off.
        factor = fluid.consistency_factor
        ends = [[it, End(it.thickness * gauging.excess / factor, it.friction, factor)] for (it,) in ends]
    return ends


def _in_another_state(fluid: FluidModel, gauging: Gauging) -> float:
    """The logarithm of the doubt that comes back at another dry matter or temperature than was gauged."""
    own, usual = fluid.at(), default_source("digestate").spread
    assert usual
    apart = min(abs((own.dry_matter or 0.0) - each) for each in gauging.dry_matters)
    warmer = min(abs(own.temperature - each) for each in gauging.temperatures)
    return math.hypot(min(apart / _ANOTHER_SLURRY, 1.0) * math.log(usual[1]), _A_DEGREE * warmer)


def before_readings(fluid: FluidModel) -> tuple[End, ...]:
    if isinstance(fluid.given, Slurry):
        return tuple(map(End, range_of_samples(fluid), METHOD_ERROR))
    scatter = (fluid.rheogram and fluid.rheogram.fit.scatter) or 0.0
    return tuple(map(End, _widened(METHOD_ERROR, _NINE_IN_TEN * scatter), METHOD_ERROR))


def range_of_samples(fluid: FluidModel) -> Span:
    """How much thinner or thicker than its data a slurry of this kind has been found.

    Slurry with data of its own is held to the kind that varies most.
    """
    widest = default_source("digestate").spread
    assert widest
    spans = _among_slurries(fluid.given) if isinstance(fluid.given, Slurry) else [widest]
    lows, highs = zip(*map(with_method_error, spans), strict=True)
    return min(lows), max(highs)


def with_method_error(spread: Span) -> Span:
    """The two are independent, so they add as the sides of a right triangle do."""
    middle = math.sqrt(spread[0] * spread[1])
    low, high = _widened(METHOD_ERROR, math.log(spread[1] / middle))
    return middle * low, middle * high


def _widened(span: Span, logarithm: float, add: Callable[[float, float], float] = math.hypot) -> Span:
    return math.exp(-add(-math.log(span[0]), logarithm)), math.exp(add(math.log(span[1]), logarithm))


def _among_slurries(slurry: Slurry) -> list[Span]:
    """The ranges to take in. Choosing a thinner source does not make the slurries of other farms thinner."""
    usual = default_source(slurry.animal)
    # Where a kind has no samples, it is assumed to vary as the kind with the most does.
    assumed = default_source("digestate").spread
    assert assumed
    spans = [usual.spread or assumed, *([assumed] if slurry.has_stand_in else [])]
    if slurry.data != usual:
        state = max(slurry.dry_matter, usual.allowed[0]), slurry.temperature
        own, common = (
            Rheology(1.0, *it.parameters(*state)).stress(USUAL_SHEAR_RATE) for it in (slurry.data, usual)
        )
        spans.append((spans[0][0] * common / own, spans[0][1] * common / own))
    return spans
