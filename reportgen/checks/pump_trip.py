"""Checks that no pipe bursts or buckles, and no column parts at a crest, when the pumps suddenly stop."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain

from reportgen.case.edits import SetElementKey, applied
from reportgen.checks.check import (
    NO_DUTY_POINT,
    NO_PUMP,
    LiquidCheck,
    Outcome,
    Proposal,
    Strategy,
    duty_lacking,
    note_worst,
)
from reportgen.checks.remedies.fittings import fitted_at
from reportgen.checks.remedies.pipes import stronger_pipe, wider_main
from reportgen.checks.waves import WaveCheck, on_design_fluid, peak_of, wall_lacking, wave_carrier
from reportgen.errors import Unsolvable
from reportgen.formula.formula import Worksheet, note
from reportgen.hydraulics.components.pipe import Pipe
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.solution import Solution
from reportgen.hydraulics.terrain import is_served
from reportgen.hydraulics.transient.events import Transient, transient_of
from reportgen.hydraulics.water_hammer import joukowsky
from reportgen.messages import Message

# Our own choice, in m: over a lower hump the column may part without a warning.
_LEAST_CREST = 1.0
# In s: the times in which a pump with a flywheel loses half its speed.
_RUN_DOWNS = (2.0, 5.0, 10.0)


class PumpTrip(WaveCheck, LiquidCheck):
    id = "pump-trip"
    order = 110
    event = "trip"

    def test(self, study: LiquidStudy, sheet: Worksheet | None = None) -> Outcome | None:
        if not study.pipework.running_pumps:
            return self.skipped(NO_PUMP) if study.lacks_pump else None
        if not (transient := transient_of(study, "trip")):
            return self.skipped((study.running and wall_lacking(study)) or NO_DUTY_POINT)
        peak, envelope = peak_of(transient)
        outcome = peak.outcome(self, envelope.scenario)
        if outcome.status == "pass":
            parting = (
                self.warning("parts", scenario.boiling_pressure, scenario.boiling_pressure, point, scenario)
                for point, scenario in _parting_crests(transient)
            )
            outcome = next(chain(self.other_bursts(transient), parting, self.warnings(transient)), outcome)
        if sheet and outcome.scenario and isinstance(pipe := outcome.component, Pipe):
            carrier = wave_carrier(study, transient, pipe)
            note_worst(sheet, outcome.scenario, pipe)
            note(sheet, "work.trip-by-hand", pipe=carrier.label)
            joukowsky(outcome.scenario, carrier, sheet)
            if outcome.reason == "vacuum":
                pipe.collapse_pressure(sheet)
        return outcome.unless(wall_lacking(study) or peak.lack or duty_lacking(study))

    def warning_concerns_size(self, outcome: Outcome) -> bool:
        return outcome.reason != "parts"

    def strategies(self, study: LiquidStudy, outcome: Outcome) -> Sequence[Strategy]:
        return _vented_crests, _higher_class, _vented_and_stronger, _slower_stop, wider_main


def _parting_crests(transient: Transient) -> Iterator[tuple[int, Solution]]:
    """Yield the crests where vapour parts the column, each with a scenario in which it does."""
    points = transient.conduits.pipework.points
    for crest in transient.conduits.running.streams.falls(_LEAST_CREST):
        parted = [envelope for envelope in on_design_fluid(transient) if envelope.parted[crest.top]]
        if parted and crest.climb >= _LEAST_CREST and not is_served(points.level, crest, points.is_vented):
            yield crest.top, parted[0].scenario


def _vented_crests(study: LiquidStudy, outcome: Outcome) -> Iterator[Proposal]:
    """Propose air valves where the column parts at a crest, or else where the vacuum is worst."""
    transient = transient_of(study, "trip")
    points = [point for point, _ in _parting_crests(transient)] if transient else []
    if not points and outcome.reason == "vacuum" and outcome.point is not None:
        points = [outcome.point]
    if points:
        yield fitted_at(study.pipework, "air-valve", points)


def _higher_class(study: LiquidStudy, outcome: Outcome) -> Iterator[Proposal]:
    """Propose a stronger pipe, unless the column parts at a crest, which no class of pipe prevents."""
    if outcome.reason != "parts":
        yield from stronger_pipe(study, outcome)


def _vented_and_stronger(study: LiquidStudy, outcome: Outcome) -> Iterator[Proposal]:
    """Propose air valves and a stronger pipe. A thin one may still buckle, or burst once the air is out."""
    for valves in _vented_crests(study, outcome) if outcome.reason in ("parts", "fail") else ():
        with suppress(Unsolvable):
            vented = study.with_line(applied(study.line, valves.edits))
            if (remaining := PumpTrip().test(vented)) and remaining.is_flagged:
                for stronger in stronger_pipe(vented, remaining):
                    edits = [*valves.edits, *stronger.edits]
                    yield stronger._replace(edits=edits, before=(valves.advice,), then=stronger_pipe)


def _slower_stop(study: LiquidStudy, outcome: Outcome) -> Iterator[Proposal]:
    """Propose longer run-down times. Only a centrifugal pump can coast on a flywheel."""
    for time in () if study.pipework.set_flow_pumps else _RUN_DOWNS:
        if faster := [pump for pump in study.pipework.pumps if pump.given.run_down < time]:
            edits = [SetElementKey(pump.position, "run_down", time) for pump in faster]
            yield Proposal(Message("remedy.run-down", time=time), edits)
