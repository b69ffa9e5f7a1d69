"""What adding water would do."""

import math
from typing import NamedTuple

from reportgen.case.fluids import Dilutable
from reportgen.hydraulics.duty_point import settle
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.operation import Operation
from reportgen.physics.deposition import CARRIER_DENSITY

_STEPS = (0.0, 0.01, 0.02, 0.03)


class Diluted(NamedTuple):
    """`water` is m³ added to each m³ of slurry; `energy` is per kg of dry matter."""

    dry_matter: float
    water: float
    energy: float
    operation: Operation


def dilution_for(fluid: Dilutable, share: float) -> float:
    """The water to slurry, in whole percents, that leaves at most this share of its dry matter as pumped."""
    own = fluid.undiluted.density_at(fluid.undiluted.dry_matter) / CARRIER_DENSITY
    return math.ceil(100 * ((own + fluid.dilution) / share - own) - 1e-9) / 100


def try_dilution(study: LiquidStudy, at_shaft: bool) -> list[Diluted]:
    """The slurry as it is and thinner, as far as its data reaches; nothing if there is nothing to compare."""
    present, measured = study.properties.dry_matter, study.fluid.measured
    if not present or not measured:
        return []
    rows = []
    for dry_matter in (round(present - step, 9) if step else present for step in _STEPS):
        if dry_matter <= 0 or (dry_matter < measured[0] and not math.isclose(dry_matter, present)):
            break
        operation = settle(study.installation, study.fluid.at(dry_matter))
        if operation.delivers and (power := operation.power(at_shaft)) is not None:
            water = study.properties.rheology.density * (present / dry_matter - 1) / CARRIER_DENSITY
            solids = operation.flow * operation.fluid.rheology.density * dry_matter
            rows.append(Diluted(dry_matter, water, power / solids, operation))
    return rows if len(rows) > 1 else []
