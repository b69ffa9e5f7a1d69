"""What adding water would do."""

import math
from typing import NamedTuple

from reportgen.case.fluids import Dilutable
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.solution import Solution
from reportgen.physics.deposition import CARRIER_DENSITY

_STEPS = (0.0, 0.01, 0.02, 0.03)


class Diluted(NamedTuple):
    """A thinner slurry. `water` is the m³ added to each m³, and `energy` is per kg of dry matter."""

    dry_matter: float
    water: float
    energy: float
    solution: Solution


def dilution_for(fluid: Dilutable, share: float) -> float:
    """Return the water per slurry, in whole per cents, that leaves at most this share of the dry matter."""
    relative_density = fluid.undiluted.density_at(fluid.undiluted.dry_matter) / CARRIER_DENSITY
    return math.ceil(100 * ((relative_density + fluid.dilution) / share - relative_density) - 1e-9) / 100


def try_dilution(study: LiquidStudy, at_shaft: bool) -> list[Diluted]:
    """Return the slurry as it is and thinner, as far as its data goes; nothing unless there are several."""
    present, measured = study.properties.dry_matter, study.fluid.measured
    if not present or not measured:
        return []
    rows = []
    for dry_matter in (round(present - step, 9) if step else present for step in _STEPS):
        if dry_matter <= 0 or (dry_matter < measured[0] and not math.isclose(dry_matter, present)):
            break
        solution = study.solve(study.fluid.at(dry_matter))
        if solution.delivers and (power := solution.power(at_shaft)) is not None:
            water = study.properties.rheology.density * (present / dry_matter - 1) / CARRIER_DENSITY
            solids = solution.flow * solution.fluid.rheology.density * dry_matter
            rows.append(Diluted(dry_matter, water, power / solids, solution))
    return rows if len(rows) > 1 else []
