"""Works out a field drain."""

import numpy as np

from reportgen.advice.drain_remedies import capacity_remedies
from reportgen.case.drain import Drain
from reportgen.checks.check import verdict_of
from reportgen.checks.drains import drain_capacity, drain_resistance
from reportgen.hydraulics.drains import Assessment, Sizing, assess, head_at, nominal_factor, size
from reportgen.language.wording import Wording
from reportgen.messages import Message
from reportgen.results.curves import Curve, DrainCurves
from reportgen.results.drain import DrainResult, ReadingResult
from reportgen.results.fill.checks import check_result
from reportgen.results.fill.parts_list import drain_parts
from reportgen.results.fill.worksheets import finished, sheet

_POINTS = 40
_MOST_DISCHARGES = 3


def calculate_drain(drain: Drain, words: Wording) -> DrainResult:
    nominal = factor = nominal_factor(drain)
    sheets, checks, assessment, sizing = [], [], None, None
    if drain.readings:
        sheets.append(sheet("drain-readings"))
        assessment = assess(drain, sheets[-1])
        factor = assessment.fitted.manning
        checks.append(check_result(drain_resistance(assessment, nominal), (), drain.name, words))
    if drain.fall:
        sheets.append(sheet("drain-design"))
        sizing = size(drain, drain.fall, factor, sheets[-1])
        check = drain_capacity(sizing)
        remedies = capacity_remedies(drain, sizing) if check.is_flagged else ()
        checks.append(check_result(check, remedies, drain.name, words))
    checks = checks if drain.checks else []
    remarks = [Message("remark.drain-inflow")]
    if not drain.gives("material") and not drain.manning_factor:
        remarks.append(Message("remark.drain-material", factor=nominal))
    if drain.readings and drain.fall:
        remarks.append(Message("remark.drain-measured"))
    return DrainResult(
        name=drain.name,
        verdict=verdict_of(check.status for check in checks),
        checks=tuple(checks),
        sheets=finished(sheets),
        warnings=(),
        remarks=tuple(map(words.phrase, remarks)),
        parts=drain_parts(drain, words),
        manning_factor=factor,
        nominal_manning_factor=nominal,
        readings=_readings(drain, assessment) if assessment else (),
        visser_factor=assessment and assessment.fitted.visser,
        plastic_factor=assessment and assessment.fitted.plastic,
        capacity_lost=assessment and assessment.capacity_lost,
        discharge=sizing and sizing.discharge,
        head=sizing and sizing.head,
        required_bore=sizing and sizing.required_bore,
        longest_drain=sizing and sizing.longest_drain,
        largest_area=sizing and sizing.largest_area,
        given=drain,
        curves=_curves(drain, factor, sizing),
    )


def _readings(drain: Drain, assessment: Assessment) -> tuple[ReadingResult, ...]:
    return tuple(
        ReadingResult(
            distance=reading.distance,
            head=reading.head,
            discharge=reading.discharge,
            manning_factor=own.manning,
            visser_factor=own.visser,
            plastic_factor=own.plastic,
            fitted_head=head_at(drain, assessment.fitted.manning, reading.discharge, reading.distance),
        )
        for reading, own in assessment.readings
    )


def _curves(drain: Drain, factor: float, sizing: Sizing | None) -> DrainCurves:
    distances = np.linspace(0, drain.length, _POINTS)

    def curve(code: str, factor: float, discharge: float) -> Curve:
        heads = head_at(drain, factor, discharge, distances)
        return Curve.through(Message(code, discharge=discharge), distances, heads)

    discharges = sorted({reading.discharge for reading in drain.readings}, reverse=True)[:_MOST_DISCHARGES]
    return DrainCurves(
        fitted=tuple(curve("chart.fitted-at", factor, discharge) for discharge in discharges),
        as_new=curve("chart.as-new", nominal_factor(drain), discharges[0]) if discharges else None,
        designed=curve("chart.design-head", factor, sizing.discharge) if sizing else None,
    )
