"""The fluids on which the safety of a slurry line is checked, whatever slurry it will really carry."""

from dataclasses import replace

from reportgen.hydraulics.actual_flow import actual_solution, follows_assumed_curve
from reportgen.hydraulics.liquid import End, Properties, plain_water
from reportgen.hydraulics.liquid_study import LiquidStudy, cached_on_study
from reportgen.hydraulics.solution import Solution
from reportgen.hydraulics.solver import solve_at_share

# Our own choice: the factors on the slurry's stresses. Water is there too, since lines are flushed.
THICKNESSES = (0.3, 1.0, 2.0, 3.0, 5.0, 10.0)
# Under this share of the fastest flow of the set, a fluid counts as standing. Its pressure is then that of
# a blocked line.
_STANDING = 0.05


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
