"""Tries a check at both ends of a slurry's band."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from reportgen.checks.check import Check, Doubt
from reportgen.checks.pumping import pump_duty
from reportgen.formula.formula import Worksheet
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.spread import basis_of
from reportgen.messages import Message

_Rule = Callable[[LiquidStudy, Worksheet | None], Check | None]

# These only ever warn.
_NEVER_FAIL = ("operating-region", "max-velocity", "fluid-range")
# These would go by a pressure that is never reached once the relief valve opens.
_BY_PRESSURE = ("pressure-rating", "surge", "pump-trip")


def failures_at_ends(rule: _Rule, study: LiquidStudy) -> Iterator[Check]:
    return (check for _, check in _failures(rule, study))


def _failures(rule: _Rule, study: LiquidStudy) -> Iterator[tuple[LiquidStudy, Check]]:
    for end in reversed(study.checked_ends):
        if not (there := rule(end, None)):
            continue
        if there.status == "fail" and not (
            there.id in _BY_PRESSURE and pump_duty(end).outcome in ("relief-opens", "beyond-specified")
        ):
            yield end, there


def with_doubt(check: Check, rule: _Rule, study: LiquidStudy) -> Check:
    """What fails only there warns."""
    if check.status == "fail" or check.id in _NEVER_FAIL or not (found := next(_failures(rule, study), None)):
        return check
    end, there = found
    doubt = Doubt(end.properties.band_end or "", there, check.status, _to_measure(study, end))
    return replace(check, status="warn", doubt=doubt)


def _to_measure(study: LiquidStudy, end: LiquidStudy) -> Message:
    """A rheogram tells how thick a slurry is, which hardly counts in turbulent flow."""
    basis = basis_of(study.fluid)
    if basis == "calibrated":
        return Message("remedy.measure.again")
    is_laminar = any(each.flow.is_laminar for each in end.expected.runs)
    helps = basis != "own-data" and is_laminar and end.properties.band_end == "thick"
    return Message("remedy.measure.gauge-or-sample" if helps else "remedy.measure.gauge")
