"""Checks that no pipe bursts or buckles when a valve closes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

from reportgen.case.edits import SetKey, applied
from reportgen.checks.check import (
    NO_DUTY_POINT,
    NO_PUMP,
    LiquidCheck,
    Outcome,
    Proposal,
    Strategy,
    duty_lacking,
)
from reportgen.checks.rating import highest_loading
from reportgen.checks.remedies import ESCALATION, rounded
from reportgen.checks.remedies.flows import less_flow
from reportgen.checks.remedies.pipes import stronger_pipe, wider_main
from reportgen.checks.remedies.pumps import least_relief, relief_at_most, stated_reliefs
from reportgen.checks.waves import WaveCheck, peak_of, wall_lacking, work_by_hand
from reportgen.formula.formula import Worksheet, note
from reportgen.formula.symbols import CASE
from reportgen.hydraulics.liquid_study import LiquidStudy, together
from reportgen.hydraulics.stopped_pump import left_to_gravity, pumped_paths
from reportgen.hydraulics.transient.events import simulate_together, transient_of
from reportgen.message_types import ClosingTime
from reportgen.messages import Message

# These closing times are tried, in s. Nobody will take more than two minutes over a valve.
_SLOWER_TIMES = (2.0, 5.0, 10.0, 15.0, 20.0, 30.0, 45.0, 60.0, 90.0, 120.0)
_INTERLOCK = Proposal(Message("remedy.interlock"), [SetKey("interlocked", True)])


class Surge(WaveCheck, LiquidCheck):
    id = "surge"
    order = 100
    event = "closure"
    judges = "closing"
    explained_passes = ("interlocked", "stopped-pass")

    def test(self, study: LiquidStudy, sheet: Worksheet | None = None) -> Outcome:
        if study.closing_time is None:
            return self._after_pump_stops(study, sheet)
        if not (transient := transient_of(study, "closure")):
            return self.skipped((study.running and wall_lacking(study)) or NO_DUTY_POINT)
        peak, envelope = peak_of(transient)
        work_by_hand(study, transient, sheet)
        outcome = peak.outcome(self, envelope.scenario)
        if outcome.status == "pass":
            outcome = next(chain(self.other_bursts(transient), self.warnings(transient)), outcome)
        # A pump that runs on raises the peak by as much as it can give.
        no_pump = NO_PUMP if study.lacks_pump else None
        return outcome.unless(wall_lacking(study) or peak.lack or no_pump or duty_lacking(study))

    def _after_pump_stops(self, study: LiquidStudy, sheet: Worksheet | None) -> Outcome:
        """Return the outcome of closing on the flow that gravity or the mains give once the pump has stopped.

        The valve closes at once, unless the case gives a closing time too. A displacement pump that stands
        still lets too little through for a surge.
        """
        flowing = (
            path for path in pumped_paths(study) if path.head_onward > 0 and not path.has_displacement_pump
        )
        pumped, time = max(flowing, key=lambda path: path.head_onward, default=None), study.line.closing_time
        unpumped = pumped and left_to_gravity(study, pumped, time)
        if not pumped or not unpumped or not (transient := transient_of(unpumped, "closure")):
            return self.outcome("pass", None, None, "interlocked", source=CASE)
        peak, envelope = peak_of(transient)
        note(sheet, "work.pump-stopped", flow=envelope.scenario.flow)
        work_by_hand(unpumped, transient, sheet)
        reason = "stopped-fail" if peak.bursts else "stopped-pass"
        pipe = pumped.pipes[peak.pipe.number - 1]
        return replace(
            peak.outcome(self, envelope.scenario, reason, flow=envelope.scenario.flow),
            component=pipe,
            point=None,
            # That distance is along the whole path, and not along one of its links.
            distance=None if pipe.link.name else peak.distance,
            conditions=(ClosingTime("remark.condition.closing-time", time=time),) if time else (),
        ).unless(peak.lack)

    def strategies(self, study: LiquidStudy, outcome: Outcome) -> Sequence[Strategy]:
        return slower_valve, _softer_relief, stronger_pipe, wider_main, less_flow

    def further_strategies(self) -> Sequence[Strategy]:
        """Return the interlock, which changes how the line is used rather than how it is built."""
        return (_interlock,)


def bursts_as_expected(study: LiquidStudy) -> bool:
    """Return whether closing a valve bursts the pipe even with the expected fluid and no margin."""
    transient = transient_of(study, "closure")
    cases = [
        (study.properties.temperature, envelope.highest)
        for closure in ((transient, *transient.variants) if transient else ())
        for envelope in closure.envelopes
        if envelope.scenario.fluid == study.properties and not envelope.scenario.margin
    ]
    return bool(cases) and highest_loading(study.pipework, cases, in_surge=True).share > 1


def slower_valve(study: LiquidStudy, outcome: Outcome) -> Iterator[Proposal]:
    """Propose the shortest closing time from which on every slower valve will do too."""
    times = [time for time in _SLOWER_TIMES if time > max(study.closing_time or 0.0, study.line.closing_time)]
    # A closing time in the case would take the place of an interlock that the program has specified.
    kept = [_INTERLOCK] if study.closing_time is None and study.specifies_closing else []
    edits = {
        time: [*(edit for proposal in kept for edit in proposal.edits), SetKey("closing_time", time)]
        for time in times
    }
    (screened,) = together([study], as_trial=True)
    trials = {time: screened.with_line(applied(study.line, edits[time])) for time in reversed(times)}
    # If even the slowest valve will not do, the others need no simulation.
    enough = None
    for time, trial in trials.items():
        if Surge().test(trial).is_flagged:
            break
        enough = time
        simulate_together(trials.values(), ["closure"])
    if enough:
        before = tuple(proposal.advice for proposal in kept)
        yield Proposal(Message("remedy.closing-time", time=enough), edits[enough], before=before)


def _interlock(study: LiquidStudy, outcome: Outcome) -> Iterator[Proposal]:
    """Propose to stop the pump before the valve closes, if there is a pump."""
    if study.pipework.pumps and study.closing_time is not None:
        yield _INTERLOCK


def _softer_relief(study: LiquidStudy, outcome: Outcome) -> Iterator[Proposal]:
    """Propose lower settings, down to a little above what the flow needs. The surge comes on top of them."""
    if (reliefs := stated_reliefs(study)) and outcome.reason != "vacuum":
        present, least = max(reliefs.values()), least_relief(study)
        settings = (rounded(max(present - step * outcome.gap, 1.0), "bar", up=False) for step in ESCALATION)
        for setting in dict.fromkeys(max(setting, least) for setting in (*settings, least)):
            if setting < present:
                yield relief_at_most(study, setting)
