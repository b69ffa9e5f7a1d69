"""What adding water would do."""

import math
from dataclasses import dataclass

from reportgen.advice.sizes import power_of
from reportgen.hydraulics.duty_point import settle
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.physics.deposition import CARRIER_DENSITY

_DILUTION_STEPS = (0.0, 0.01, 0.02, 0.03)


@dataclass(frozen=True)
class Dilution:
    """`water` is m³ added to each m³ of slurry; `energy` is per kg of dry matter."""

    dry_matter: float
    water: float
    flow: float
    pressure: float
    energy: float


def dilutions(study: LiquidStudy, at_shaft: bool) -> tuple[Dilution, ...]:
    present, measured = study.properties.dry_matter, study.fluid.measured
    if not present or not measured:
        return ()
    rows = []
    for dry_matter in (round(present - step, 9) for step in _DILUTION_STEPS):
        if dry_matter <= 0 or (dry_matter < measured[0] and not math.isclose(dry_matter, present)):
            break
        operation = settle(study.installation, study.fluid.at(dry_matter))
        if operation.delivers and (power := power_of(operation, at_shaft)) is not None:
            water = study.properties.rheology.density * (present / dry_matter - 1) / CARRIER_DENSITY
            solids = operation.flow * operation.fluid.rheology.density * dry_matter
            rows.append(
                Dilution(dry_matter, water, operation.flow, operation.required_pressure(), power / solids)
            )
    return tuple(rows) if len(rows) > 1 else ()
