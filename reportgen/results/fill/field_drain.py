"""Works out a field drain."""

from dataclasses import replace

from reportgen.advice.drain_remedies import capacity_remedies
from reportgen.case.drain import Drain
from reportgen.checks.check import verdict_of
from reportgen.checks.drains import drain_capacity, drain_resistance
from reportgen.hydraulics.drains import Assessment, assess, head_at, nominal_factor, size
from reportgen.messages import Message
from reportgen.results.fill.worksheets import sheet
from reportgen.results.model import DrainResult, ReadingResult


def calculate_drain(drain: Drain) -> DrainResult:
    nominal = factor = nominal_factor(drain)
    sheets, checks, assessment, sizing = [], [], None, None
    if drain.readings:
        sheets.append(sheet("drain-readings"))
        assessment = assess(drain, sheets[-1])
        factor = assessment.fitted.manning
        checks.append(drain_resistance(assessment, nominal))
    if drain.fall:
        sheets.append(sheet("drain-design"))
        sizing = size(drain, drain.fall, factor, sheets[-1])
        check = drain_capacity(sizing)
        checks.append(replace(check, remedies=capacity_remedies(drain, sizing) if check.is_flagged else ()))
    checks = [replace(check, whole=drain.name) for check in checks if drain.checks]
    remarks = [Message("remark.drain-inflow")]
    if not drain.gives("material") and not drain.manning_factor:
        remarks.append(Message("remark.drain-material", factor=nominal))
    if drain.readings and drain.fall:
        remarks.append(Message("remark.drain-measured"))
    return DrainResult(
        name=drain.name,
        verdict=verdict_of(check.status for check in checks),
        checks=tuple(checks),
        sheets=tuple(sheets),
        warnings=(),
        remarks=tuple(remarks),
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
        drain=drain,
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
