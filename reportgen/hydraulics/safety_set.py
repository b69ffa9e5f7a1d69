"""The fluids on which the safety of a slurry line is checked, whatever slurry it will really carry."""

from dataclasses import replace

from reportgen.hydraulics.actual_flow import actual_operation, at_share, follows_assumed_curve
from reportgen.hydraulics.liquid import End, Properties, plain_water
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.operation import Operation

# Our own choice: the factors on the slurry's stresses. Water is there too, since lines are flushed.
THICKNESSES = (0.3, 1.0, 2.0, 3.0, 5.0, 10.0)
# Under this share of the fastest flow of the set, a fluid counts as standing. Its pressure is then that of
# a blocked line.
_STANDING = 0.05


def safety_fluids(study: LiquidStudy) -> list[Properties]:
    """Water and multiples of the thickest slurry of the range, all at the highest temperature."""
    slurry = replace(study.range_extremes[1], temperature=study.hottest)
    multiples = (replace(slurry.scaled(End(factor)), thickness=factor) for factor in THICKNESSES)
    return [replace(plain_water(study.hottest), thickness=0.0), *multiples]


def safety_set(study: LiquidStudy) -> list[Operation]:
    """The operations with those fluids that flow and leave the relief valve shut; none for another liquid."""
    if "safety-set" not in study.kept:
        is_due = study.line.checks and study.line.fluid.IS_SLURRY and not study.lacks_pump
        flowing = (
            [found for fluid in safety_fluids(study) if (found := flowing_with(study, fluid))]
            if is_due
            else []
        )
        fastest = max((operation.flow for operation in flowing), default=0.0)
        study.kept["safety-set"] = [
            operation for operation in flowing if operation.flow > _STANDING * fastest
        ]
    operations: list[Operation] = study.kept["safety-set"]
    return operations


def flowing_with(study: LiquidStudy, fluid: Properties) -> Operation | None:
    """The operation with this fluid while nobody slows the pump, or None if that cannot come about."""
    if follows_assumed_curve(study) or not study.layout.has_set_flow:
        operation = actual_operation(study, study.installation, fluid)
    else:
        operation = at_share(study.installation, fluid, margin=0.0)
    if not operation or operation.duty in ("unmatched", "no-delivery"):
        return None
    return None if operation.opens_relief or study.falls_short(operation) else operation
