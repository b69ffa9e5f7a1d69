"""Changes that soften a closure or a trip."""

from collections.abc import Iterator
from contextlib import suppress

from reportgen.advice.change import ESCALATION, Change, rounded
from reportgen.advice.closing_time import specifies_closing
from reportgen.advice.fitted_parts import air_valves_at
from reportgen.advice.pump_remedies import least_relief, relief_at_most
from reportgen.advice.remedy_candidates import stronger_pipe
from reportgen.advice.trial_lines import with_elements
from reportgen.checks.check import Check
from reportgen.checks.surge import parting_crests, pump_trip, surge_check
from reportgen.errors import Unsolvable
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.transient.events import simulate_together, transient_of
from reportgen.messages import Message

# In s. Nobody will take more than two minutes over a valve.
_SLOWER_TIMES = (2.0, 5.0, 10.0, 15.0, 20.0, 30.0, 45.0, 60.0, 90.0, 120.0)
_RUN_DOWNS = (2.0, 5.0, 10.0)


def slower_valve(study: LiquidStudy, check: Check) -> Iterator[Change]:
    """The shortest time from which on every slower valve will do too."""
    times = [time for time in _SLOWER_TIMES if time > max(study.closing_time or 0.0, study.line.closing_time)]
    # A closing time in the case would take the place of an interlock that the program has specified.
    keeps_interlock = study.closing_time is None and specifies_closing(study)
    line = study.line.model_copy(update={"interlocked": True}) if keeps_interlock else study.line
    trials = [study.with_line(line.model_copy(update={"closing_time": time})) for time in times]
    simulate_together(trials, ["closure"])
    enough = None
    while trials and not surge_check(trials[-1]).is_flagged:
        enough = trials.pop().line
    if enough:
        besides = (Message("remedy.interlock"),) if keeps_interlock else ()
        yield Change(Message("remedy.closing-time", time=enough.closing_time), enough, after=besides)


def interlock(study: LiquidStudy, check: Check) -> Iterator[Change]:
    """A line without a pump can only be stopped by a valve."""
    if study.layout.stations and study.closing_time is not None:
        yield Change(Message("remedy.interlock"), study.line.model_copy(update={"interlocked": True}))


def softer_relief(study: LiquidStudy, check: Check) -> Iterator[Change]:
    """Down to a little above what the flow needs. The surge comes on top of the setting."""
    if not study.layout.displacers or study.layout.specified or check.outcome == "vacuum":
        return
    present, least = max(study.line.relief_settings), least_relief(study)
    excess = (check.value or 0) - (check.aim or check.limit or 0)
    settings = (rounded(max(present - step * excess, 1.0), "bar", up=False) for step in ESCALATION)
    for setting in dict.fromkeys(max(it, least) for it in (*settings, least)):
        if setting < present:
            yield relief_at_most(study, setting)


def vented_crests(study: LiquidStudy, check: Check) -> Iterator[Change]:
    """Air valves where the column parts at a crest, or else where the vacuum is worst."""
    transient = transient_of(study, "trip")
    points = [point for point, _ in parting_crests(study.layout, transient)] if transient else []
    if not points and check.outcome == "vacuum" and check.point is not None:
        points = [check.point]
    if points:
        yield air_valves_at(study.layout, points)


def vented_and_stronger(study: LiquidStudy, check: Check) -> Iterator[Change]:
    """Beside an air valve a thin pipe can still buckle, or burst when the air is out."""
    for first in vented_crests(study, check) if check.outcome in ("parts", "fail") else ():
        with suppress(Unsolvable):
            vented = study.with_line(first.line)
            if (left := pump_trip(vented)) and left.is_flagged:
                yield from (it._replace(after=(first.advice,)) for it in stronger_pipe(vented, left))


def higher_class(study: LiquidStudy, check: Check) -> Iterator[Change]:
    """No class of pipe keeps the column whole at a crest."""
    if check.outcome != "parts":
        yield from stronger_pipe(study, check)


def slower_stop(study: LiquidStudy, check: Check) -> Iterator[Change]:
    """Only a centrifugal pump can coast on a flywheel."""
    present = min(pump.run_down for pump in study.line.pumps)
    for time in (it for it in _RUN_DOWNS if it > present and not study.layout.displacers):
        slower = {it.position: {"run_down": max(it.pump.run_down, time)} for it in study.layout.stations}
        yield Change(Message("remedy.run-down", time=time), with_elements(study.line, slower))
