"""Checks that the motor or the engine of each pump is strong enough."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from reportgen.case.edits import SetElementKey
from reportgen.checks.check import SEVERITY, LiquidCheck, Outcome, Proposal, Status, Strategy
from reportgen.checks.judging import NO_DUTY_POINT, duty_lacking, exceeds
from reportgen.checks.remedies import rounded
from reportgen.checks.remedies.flows import less_flow
from reportgen.checks.remedies.pumps import least_relief, relief_at_most, slower_pump, stated_reliefs
from reportgen.formula.formula import Worksheet
from reportgen.hydraulics import drive
from reportgen.hydraulics.components.pump import Pump
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.messages import Message
from reportgen.physics.pumps import DRIVE_POWER, share_at_shaft


class DrivePower(LiquidCheck):
    """The check on pumps that have a `power`. For the others, the results name the power to have."""

    id = "drive-power"
    order = 30
    unit = "W"
    source = DRIVE_POWER.source
    judges = "drive"
    # A pipe that throttles the pump is no cure.
    recommends_size = False
    helped_by = "push"

    def test(self, study: LiquidStudy, sheet: Worksheet | None = None) -> Outcome | None:
        if not (driven := [pump for pump in study.pipework.running_pumps if pump.given.power]):
            return None
        if not study.running:
            return self.skipped(NO_DUTY_POINT)
        running, peaks = drive.running_loads(study), drive.peak_loads(study)
        outcomes = (self._of_drive(pump, running[pump], peaks[pump]) for pump in driven)
        worst = max(outcomes, key=lambda outcome: (SEVERITY.index(outcome.status), outcome.overshoot))
        return worst.unless(duty_lacking(study))

    def _of_drive(self, pump: Pump, running: drive.Load, peak: drive.Load) -> Outcome:
        """Return the outcome for one drive. It needs a reserve on the design fluid, but none at peak load."""
        rated = pump.given.power or 0.0
        limit, reason, load = rated * share_at_shaft(pump.given.drive), "", running
        status: Status = "pass"
        if exceeds(running.shaft_power(), limit):
            status = "fail"
        elif exceeds(drive.power_needed(pump, running.shaft_power()), rated):
            status = "warn"
        elif exceeds(peak.shaft_power(), limit):
            status, reason, load = "warn", "stalls" if pump.is_displacement else "thin", peak
        figures, aim = {"relief": pump.max_pressure}, drive.power_to_have(pump, peak.shaft_power())
        outcome = self.outcome(status, load.shaft_power(), limit, reason, figures, aim=aim)
        return replace(outcome, component=pump, scenario=load.scenario)

    def warning_concerns_size(self, outcome: Outcome) -> bool:
        return outcome.reason != "stalls"

    def strategies(self, study: LiquidStudy, outcome: Outcome) -> Sequence[Strategy]:
        return _larger_drive, _relief_within_drive, less_flow, slower_pump


def _larger_drive(study: LiquidStudy, outcome: Outcome) -> Iterator[Proposal]:
    if isinstance(pump := outcome.component, Pump) and outcome.aim:
        advice = Message(f"remedy.drive.{pump.given.drive}", power=outcome.aim, number=pump.number)
        yield Proposal(advice, [SetElementKey(pump.position, "power", outcome.aim)], is_local=True)


def _relief_within_drive(study: LiquidStudy, outcome: Outcome) -> Iterator[Proposal]:
    """Propose a setting that the drive reaches, if the line can do with that."""
    if outcome.reason == "stalls" and isinstance(pump := outcome.component, Pump) and stated_reliefs(study):
        setting = rounded(drive.stalling_pressure(study.expected.duty_of(pump)), "bar", up=False)
        if setting >= least_relief(study):
            yield relief_at_most(study, setting)
