"""Tries a check at both ends of a slurry's band."""

from collections.abc import Callable
from dataclasses import replace

from reportgen.checks.check import Check, Doubt
from reportgen.formula.formula import Worksheet
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.spread import basis_of
from reportgen.messages import Message

# These only ever warn.
_NEVER_FAIL = ("operating-region", "max-velocity", "fluid-range")


def with_doubt(
    check: Check, rule: Callable[[LiquidStudy, Worksheet | None], Check | None], study: LiquidStudy
) -> Check:
    """What fails only there warns."""
    if check.status == "fail" or check.id in _NEVER_FAIL:
        return check
    for end in reversed(study.band_ends):
        there = rule(end, None)
        if there and there.finding.code == "finding.pump-needed" and check.status == "pass":
            there = replace(
                there, status="fail", finding=Message("finding.band.no-flow", **there.finding.values)
            )
        if there and there.status == "fail":
            doubt = Doubt(end.properties.band_end or "", there, check.status, _to_measure(study, end))
            return replace(check, status="warn", doubt=doubt)
    return check


def _to_measure(study: LiquidStudy, end: LiquidStudy) -> Message:
    """A rheogram tells how thick a slurry is, which hardly counts in turbulent flow."""
    basis = basis_of(study.fluid)
    if basis == "calibrated":
        return Message("remedy.measure.again")
    is_laminar = any(each.flow.is_laminar for each in end.expected.runs)
    helps = basis != "own-data" and is_laminar and end.properties.band_end == "thick"
    return Message("remedy.measure.gauge-or-sample" if helps else "remedy.measure.gauge")
