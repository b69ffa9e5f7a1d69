"""Checks that the water that condenses from biogas can get out of the line."""

from collections.abc import Iterator, Sequence

import numpy as np

from reportgen.checks.check import GasCheck, Outcome, Proposal, Strategy
from reportgen.checks.remedies.fittings import fitted_at
from reportgen.formula.formula import Worksheet
from reportgen.formula.symbols import DEFINITION
from reportgen.hydraulics.gas_study import GasStudy
from reportgen.hydraulics.pipework import Pipework
from reportgen.hydraulics.terrain import Fall, crests, falls, is_served
from reportgen.physics.pressure import STATIC_PRESSURE
from reportgen.units import ATMOSPHERE

_WATER_DENSITY = 1000.0
# Our own choice: a pipe with less than this slope is level.
_LEVEL = 1e-4


class Condensate(GasCheck):
    """The check on condensate. Its value is the pressure needed to push through sags that stand full."""

    id = "condensate"
    order = 60
    unit = "Pa"
    source = DEFINITION

    def test(self, study: GasStudy, sheet: Worksheet | None = None) -> Outcome | None:
        if study.gas.gas != "biogas":
            return None
        pipework = study.pipework
        if sags := _open_sags(pipework):
            depths = {sag.top: min(sag.climb, sag.height) for sag in sags}
            value = STATIC_PRESSURE(sheet, rho=_WATER_DENSITY, g=study.gravity, dz=sum(depths.values()))
            limit = max(study.inlet - ATMOSPHERE - study.line.outlet_pressure, 0.0)
            point, reason = max(depths, key=depths.__getitem__), "warn"
        elif end := _level_end(pipework) or _low_end(pipework):
            value = limit = None
            point, reason = end, "level" if _level_end(pipework) else "low-end"
        else:
            return self.outcome("pass", 0.0, None)
        distance = float(pipework.points.distance[point])
        figures = {"distance": distance, "loss": study.loss}
        return self.outcome(
            "warn", value, limit, reason, figures, component=pipework.pipe_at(point), distance=distance
        )

    def warning_concerns_size(self, outcome: Outcome) -> bool:
        return False

    def strategies(self, study: GasStudy, outcome: Outcome) -> Sequence[Strategy]:
        return (_traps,)


def _traps(study: GasStudy, outcome: Outcome) -> Iterator[Proposal]:
    """Propose a trap in each sag, and where a level stretch or a falling line ends."""
    pipework = study.pipework
    ends = filter(None, (_level_end(pipework), _low_end(pipework)))
    yield fitted_at(pipework, "condensate-trap", sorted({*(sag.top for sag in _open_sags(pipework)), *ends}))


def _open_sags(pipework: Pipework) -> list[Fall]:
    """Return the low points without a trap that water could shut. A sag is a crest of the negated levels."""
    depths, traps = -pipework.points.level, pipework.points.with_fitting("condensate-trap")
    return [sag for sag in crests(depths, pipework.least_bump / 2) if not is_served(depths, sag, traps)]


def _level_end(pipework: Pipework) -> int | None:
    """Return where a mostly level line stops being level, unless that part has a trap."""
    distances, levels = pipework.points.distance, pipework.points.level
    lengths = np.diff(distances)
    is_level = (np.abs(np.diff(levels)) <= _LEVEL * lengths) | (np.ptp(levels) < pipework.least_bump / 2)
    flat = np.flatnonzero(is_level & (lengths > 0))
    if lengths[flat].sum() <= pipework.length / 2:
        return None
    traps = distances[pipework.points.with_fitting("condensate-trap"), np.newaxis]
    has_trap = ((distances[flat] <= traps) & (traps <= distances[flat + 1])).any()
    return None if has_trap else int(flat[-1]) + 1


def _low_end(pipework: Pipework) -> int | None:
    """Return the last point, if water runs to there with no trap to take it.

    Water that runs back to the start goes into the digester or the gas holder.
    """
    levels, least = pipework.points.level, pipework.least_bump / 2
    if not (drops := falls(levels, least)):
        return None
    last, traps = drops[-1], pipework.points.with_fitting("condensate-trap")
    climbs_again = levels[last.bottom :].max() - levels[last.bottom] >= least
    is_at_foot = levels <= levels[last.bottom] + last.height / 10
    return None if climbs_again or (traps & is_at_foot)[last.top :].any() else len(levels) - 1
