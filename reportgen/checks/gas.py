"""Checks the pressures, the velocity and the material of a gas line, and that condensate can get out."""

from collections.abc import Iterator, Sequence

import numpy as np

from reportgen.case.edits import SetKey
from reportgen.checks.check import GasCheck, Outcome, Proposal, Status, Strategy
from reportgen.checks.high_point import LowPressure
from reportgen.checks.judging import Lack, at_point, exceeds
from reportgen.checks.rating import highest_loading, nearest_to_buckling
from reportgen.checks.remedies import ESCALATION, rounded
from reportgen.checks.remedies.fittings import fitted_at
from reportgen.checks.remedies.flows import less_flow
from reportgen.checks.remedies.pipes import polyethylene, stronger_pipe, wider_main, wider_pipe
from reportgen.checks.strength import SteadyPressure
from reportgen.formula.formula import Worksheet
from reportgen.formula.symbols import CASE, DEFINITION, Citation
from reportgen.hydraulics.components.pipe import Pipe
from reportgen.hydraulics.gas_study import GasStudy
from reportgen.hydraulics.pipework import Pipework
from reportgen.hydraulics.solution import ROUNDING
from reportgen.hydraulics.terrain import Fall, crests, falls, is_served
from reportgen.messages import Message
from reportgen.physics.gas import MAX_VELOCITY
from reportgen.physics.pressure import STATIC_PRESSURE, SUPPLY_NEEDED
from reportgen.reading.numbers import Amount
from reportgen.units import ATMOSPHERE, UNITS

# Our own choice: from this pressure on, in Pa, a gas counts as compressed.
_COMPRESSED = 0.5e5
_WATER_DENSITY = 1000.0
# Our own choice: a pipe with less than this slope is level.
_LEVEL = 1e-4


class SupplyPressure(GasCheck):
    """The check that a given inlet pressure drives the flow through."""

    id = "supply-pressure"
    order = 10
    unit = "Pa"
    source = CASE
    is_decisive = True
    too_narrow = ("fail",)
    helped_by = "head"

    def test(self, study: GasStudy, sheet: Worksheet | None = None) -> Outcome | None:
        line = study.line
        # With no pressure at the inlet and none asked at the outlet, a fan there draws what it takes.
        if line.inlet_pressure <= 0 and not (study.from_inlet and line.gives("outlet_pressure")):
            return None
        drops = {"dp_loss": study.loss, "dp_s": study.static_pressure}
        needed = SUPPLY_NEEDED(sheet, margin=line.loss_margin, p_out=line.outlet_pressure, **drops)
        return self.against_limit(needed, line.inlet_pressure, "fail")

    def strategies(self, study: GasStudy, outcome: Outcome) -> Sequence[Strategy]:
        return wider_main, _blower


def _blower(study: GasStudy, outcome: Outcome) -> Iterator[Proposal]:
    for step in ESCALATION:
        pressure = rounded(max(study.line.inlet_pressure + step * outcome.gap, 1.0), "mbar", up=True)
        advice = Message("remedy.inlet-pressure", value=Message("name.amount", value=pressure, unit="mbar"))
        yield Proposal(advice, [SetKey("inlet_pressure", Amount(pressure, UNITS["mbar"]))])


class GasVelocity(GasCheck):
    id = "max-velocity"
    order = 20
    unit = "m/s"
    source = Citation("DSM", "section", "1.5")
    worse_when = "narrower"

    def test(self, study: GasStudy, sheet: Worksheet | None = None) -> Outcome:
        velocities = {
            passage.losses.pipe: study.velocity(passage, min(passage.inlet, passage.outlet))
            for passage in study.passages
            if passage.losses
        }
        pipe = max(velocities, key=lambda pipe: velocities[pipe] * _narrowing(pipe))
        value, stated = velocities[pipe] * _narrowing(pipe), study.line.max_velocity
        if stated and stated < MAX_VELOCITY and not exceeds(value, MAX_VELOCITY):
            reason = "own" if exceeds(value, stated) else ""
            return self.against_limit(value, stated, "warn", reason=reason, source=CASE, component=pipe)
        status: Status = "fail" if exceeds(value, MAX_VELOCITY) else "pass"
        finding = Message(f"finding.gas-velocity.{status}", value=value, limit=MAX_VELOCITY)
        return self.outcome(status, value, MAX_VELOCITY, finding=finding, component=pipe)

    def strategies(self, study: GasStudy, outcome: Outcome) -> Sequence[Strategy]:
        return wider_pipe, less_flow


def _narrowing(pipe: Pipe) -> float:
    """Return how many times faster the gas is in the narrowest nozzle or meter than in their pipe."""
    throats = (fitting.bore for fitting in pipe.given.fittings if fitting.kind.rule in ("nozzle", "meter"))
    return max([1.0, *((pipe.section.diameter / bore) ** 2 for bore in throats if bore)])


def _highest_pressure(study: GasStudy) -> float:
    """Return the highest gauge pressure in the line, at which every pipe stands when the outlet is shut.

    It includes the margin if it is reckoned from the outlet.
    """
    highest = max(passage.inlet for passage in study.passages)
    margin = 0.0 if study.from_inlet else study.line.loss_margin * (highest - study.passages[-1].outlet)
    return highest + margin - ATMOSPHERE


class GasPressureRating(SteadyPressure[GasStudy], GasCheck):
    id = "pressure-rating"
    order = 30

    def test(self, study: GasStudy, sheet: Worksheet | None = None) -> Outcome:
        pressures = np.full(study.pipework.points.count, _highest_pressure(study))
        loading = highest_loading(study.pipework, [(study.gas.temperature, pressures)])
        loading.work_rating(sheet)
        return loading.outcome(self, None).unless(loading.lack)

    def strategies(self, study: GasStudy, outcome: Outcome) -> Sequence[Strategy]:
        return stronger_pipe, wider_main, less_flow


class GasVacuum(LowPressure[GasStudy], GasCheck):
    """The check on vacuum in a line that a fan or a vacuum pump draws on."""

    order = 40

    def test(self, study: GasStudy, sheet: Worksheet | None = None) -> Outcome | None:
        pipework, points = study.pipework, study.pipework.points
        in_pipes = (passage for passage in study.passages if passage.losses)
        lows = points.spread([min(passage.inlet, passage.outlet) - ATMOSPHERE for passage in in_pipes])
        if lows.min() >= -ROUNDING:
            return None
        point, collapse = nearest_to_buckling(pipework, lows)
        if (flat := np.flatnonzero(points.is_lay_flat & (lows < -ROUNDING))).size:
            point, collapse = int(flat[-1]), 0.0
        value, limit = float(lows[point]), -collapse if np.isfinite(collapse) else None
        reason = "borne" if value >= -collapse else "buckles" if collapse else "flat"
        pipework.pipe_at(point).collapse_pressure(sheet)
        status: Status = "pass" if reason == "borne" else "fail"
        outcome = self.outcome(status, value, limit, reason, **at_point(pipework, point))
        return outcome.unless(self.wall_lacking(pipework, lows))

    def strategies(self, study: GasStudy, outcome: Outcome) -> Sequence[Strategy]:
        return (polyethylene,)


class GasMaterial(GasCheck):
    """The check that no PVC carries compressed gas, under which it shatters."""

    id = "material"
    order = 50
    unit = "Pa"
    source = Citation("ASME")
    is_safety = True
    recommends_size = False

    def test(self, study: GasStudy, sheet: Worksheet | None = None) -> Outcome:
        value, pipes = _highest_pressure(study), study.pipework.pipes
        brittle = next((pipe for pipe in pipes if pipe.spec.material == "pvc"), None)
        unnamed = next((pipe for pipe in pipes if pipe.spec.material in (None, "plastic")), None)
        is_compressed = exceeds(value, _COMPRESSED)
        status: Status = "fail" if brittle and is_compressed else "pass"
        outcome = self.outcome(status, value, _COMPRESSED if brittle else None, component=brittle)
        lack = Lack("needs-material", {"pipe": unnamed.label}) if unnamed and is_compressed else None
        return outcome.unless(lack)

    def strategies(self, study: GasStudy, outcome: Outcome) -> Sequence[Strategy]:
        return (polyethylene,)


class Condensate(GasCheck):
    """The check on condensate. Its value is the pressure needed to push through sags that stand full."""

    id = "condensate"
    order = 60
    unit = "Pa"
    source = DEFINITION
    warns_about_size = False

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
        return self.outcome("warn", value, limit, reason, {"loss": study.loss}, **at_point(pipework, point))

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
