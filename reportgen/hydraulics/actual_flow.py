"""The flow that really comes about with a fluid, where the design scenarios take a set flow for granted.

A displacement pump is slowed to just under its relief setting, and a centrifugal pump that is yet to be
chosen follows an assumed curve through its design point. The safety set has such flows for the fluids on
which a slurry line must hold, whatever slurry it will really carry.
"""

import math
from dataclasses import replace
from functools import cache

from reportgen.hydraulics.liquid import End, Properties, plain_water
from reportgen.hydraulics.liquid_study import LiquidStudy, cached_on_study
from reportgen.hydraulics.solution import ROUNDING, PumpDuty, Solution
from reportgen.hydraulics.solver import solve_at_share
from reportgen.physics import pumps
from reportgen.physics.roots import root

# These are shares of the set flow. Less than the first is no flow, and at the second the assumed curve ends.
_TRICKLE = 0.01
_RUN_OUT = math.sqrt(pumps.SHUT_OFF_RATIO / (pumps.SHUT_OFF_RATIO - 1))
_PRECISION = 2e-3
# Our own choice: the factors on the slurry's stresses. Water is there too, since lines are flushed.
THICKNESSES = (0.3, 1.0, 2.0, 3.0, 5.0, 10.0)
# Under this share of the fastest flow of the set, a fluid counts as standing. Its pressure is then that of
# a blocked line.
_STANDING = 0.05


def follows_assumed_curve(study: LiquidStudy) -> bool:
    """Return whether the flow varies, because only centrifugal pumps that are yet to be chosen set it."""
    setting_flow = study.pipework.set_flow_pumps
    is_drawn = study.pipework.has_fixed_demand or study.line.tapped_flow
    return bool(setting_flow) and not is_drawn and not any(pump.is_displacement for pump in setting_flow)


def actual_solution(
    study: LiquidStudy, fluid: Properties, margin: float = 0.0, is_derated: bool = False
) -> Solution | None:
    """Return the solution at the flow that this fluid gets, or None if nothing flows."""
    if not study.pipework.has_set_flow:
        solution = study.solve(fluid, margin, is_derated)
        return solution if solution.flow and solution.duty != "below-curve" else None
    installation = study.derated(fluid) if is_derated else study.installation

    @cache
    def solved(share: float) -> Solution:
        return solve_at_share(installation, fluid, margin, share)

    def spare(share: float) -> float:
        return spare_pressure(study, solved(share), share)

    if spare(1.0) < 0:
        return None if spare(_TRICKLE) <= 0 else solved(root(spare, _TRICKLE, 1.0, _PRECISION))
    if not follows_assumed_curve(study) or spare(_RUN_OUT) >= 0:
        return solved(1.0)
    return solved(root(spare, 1.0, _RUN_OUT, _PRECISION))


def spare_pressure(study: LiquidStudy, solution: Solution, share: float = 1.0) -> float:
    """Return the pressure to spare at this share of the set flow. A shortage is negative."""
    if pumps := solution.pipework.set_flow_pumps:
        return min(_spare_of_pump(study, solution.duty_of(pump), share) for pump in pumps) + ROUNDING
    return min(solution.spares.values(), default=-solution.pump_needed) + ROUNDING


def _spare_of_pump(study: LiquidStudy, duty: PumpDuty, share: float) -> float:
    pump = duty.pump
    if pump.specified and not pump.is_displacement:
        designed = max(scenario.duty_of(pump).pressure for scenario in study.scenarios)
        by_drive = pump.specified.most_power * (duty.efficiency or 1.0) / duty.flow if duty.flow else math.inf
        return min(max(designed, 0.0) * pumps.assumed_curve(share), by_drive) - duty.pressure
    return (pump.max_pressure or math.inf) - duty.demand


def _safety_fluids(study: LiquidStudy) -> list[Properties]:
    """Return water and multiples of the thickest slurry of the range, all at the highest temperature."""
    if not study.line.checks or not study.line.fluid.IS_SLURRY or study.lacks_pump:
        return []
    slurry = replace(study.range_extremes[1], temperature=study.hottest)
    multiples = (replace(slurry.scaled(End(factor)), thickness=factor) for factor in THICKNESSES)
    return [replace(plain_water(study.hottest), thickness=0.0), *multiples]


@cached_on_study
def safety_set(study: LiquidStudy) -> list[Solution]:
    """Return a solution for each safety fluid that flows with the relief valve shut. Only slurry has any."""
    flowing = [solution for fluid in _safety_fluids(study) if (solution := flowing_with(study, fluid))]
    fastest = max((solution.flow for solution in flowing), default=0.0)
    return [solution for solution in flowing if solution.flow > _STANDING * fastest]


@cached_on_study
def thinnest_of_safety_set(study: LiquidStudy) -> list[Solution]:
    """Return only the first solution of the safety set, without solving the others."""
    solutions = (flowing_with(study, fluid) for fluid in _safety_fluids(study))
    return next(([solution] for solution in solutions if solution), [])


@cached_on_study
def flowing_with(study: LiquidStudy, fluid: Properties) -> Solution | None:
    """Return the solution with this fluid while nobody slows the pump, or None if that cannot come about."""
    if follows_assumed_curve(study) or not study.pipework.has_set_flow:
        solution = actual_solution(study, fluid)
    else:
        solution = solve_at_share(study.installation, fluid, margin=0.0)
    if not solution or solution.duty in ("unmatched", "no-delivery"):
        return None
    return None if solution.opens_relief or study.falls_short(solution) else solution
