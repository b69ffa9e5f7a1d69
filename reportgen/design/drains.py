"""Field drains: the resistance that readings show, and the size that a design needs."""

import statistics
from typing import Any

from reportgen.case.drain import Drain, Reading
from reportgen.design.checks.check import Check, Remedy, Status, exceeds, verdict_of
from reportgen.design.fluid import FITTED
from reportgen.design.results import DrainResult, ReadingResult
from reportgen.design.worked import sheet
from reportgen.formula.formula import Worksheet, given, note
from reportgen.formula.symbols import ASSUMPTION
from reportgen.messages import Message
from reportgen.physics import drains
from reportgen.physics.glossary import SYMBOLS
from reportgen.units import round_down, round_up

# No source sets these: a drain is flagged when it has lost a tenth, or seems a quarter better than new.
TOLERATED_LOSS = 0.10
DOUBTFUL_GAIN = 0.25
# A reading whose own factor lies this far under the fitted one is not averaged away.
UNEVEN = 0.20
_LAWS = (drains.MANNING_FACTOR, drains.VISSER_FACTOR, drains.PLASTIC_FACTOR)


def head_at(
    drain: Drain, manning_factor: float, discharge: float, distance: Any, page: Worksheet | None = None
) -> Any:
    return drains.MANNING_HEAD(
        page, x=distance, q=discharge, K_M=manning_factor, d=drain.bore, L=drain.length
    )


def calculate_drain(drain: Drain) -> DrainResult:
    nominal = drain.manning_factor or drains.NOMINAL_MANNING[drain.material]
    sheets: list[Worksheet] = []
    checks = []
    fields: dict[str, Any] = {"manning_factor": nominal, "readings": ()}
    if drain.readings:
        sheets.append(sheet("drain-readings"))
        fields |= _assess(drain, nominal, sheets[-1])
        checks.append(_resistance_check(drain, nominal, fields))
    if drain.fall:
        sheets.append(sheet("drain-design"))
        fields |= _design(drain, drain.fall, fields["manning_factor"], sheets[-1])
        checks.append(_capacity_check(drain, drain.fall, fields))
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
        sheets=tuple(sheets),
        warnings=(),
        remarks=tuple(remarks),
        nominal_manning_factor=nominal,
        drain=drain,
        **fields,
    )


def _factors(drain: Drain, reading: Reading, page: Worksheet | None = None) -> list[float]:
    return [
        law(page, q=reading.discharge, d=drain.bore, x=reading.distance, h=reading.head, L=drain.length)
        for law in _LAWS
    ]


def _assess(drain: Drain, nominal: float, page: Worksheet) -> dict[str, Any]:
    """The geometric mean of the readings' factors is the least-squares fit to the logarithm of the heads."""
    readings = sorted(drain.readings, key=lambda it: (it.distance, it.discharge, it.head))
    factors = [_factors(drain, reading) for reading in readings]
    manning, visser, plastic = (statistics.geometric_mean(column) for column in zip(*factors, strict=True))
    note(page, "work.drain-reading", distance=readings[0].distance)
    _factors(drain, readings[0], page)
    if len(readings) > 1:
        note(page, "work.drain-fit", count=len(readings))
        given(page, SYMBOLS["K_M"], manning, FITTED)
    return {
        "manning_factor": manning,
        "visser_factor": visser,
        "plastic_factor": plastic,
        "capacity_lost": drains.CAPACITY_LOST(page, K_M=manning, K_N=nominal),
        "readings": tuple(
            ReadingResult(
                distance=reading.distance,
                head=reading.head,
                discharge=reading.discharge,
                manning_factor=own[0],
                visser_factor=own[1],
                plastic_factor=own[2],
                fitted_head=head_at(drain, manning, reading.discharge, reading.distance),
            )
            for reading, own in zip(readings, factors, strict=True)
        ),
    }


def _design(drain: Drain, fall: float, factor: float, page: Worksheet) -> dict[str, Any]:
    area = drain.area or drains.DRAINED_AREA(page, S=drain.spacing, L=drain.length)
    discharge = drains.DESIGN_DISCHARGE(page, q_d=drain.design_discharge, A_d=area)
    head = head_at(drain, factor, discharge, drain.length, page)
    note(page, "work.drain-fall", fall=fall)
    pipe = {"K_M": factor, "d": drain.bore, "q_d": drain.design_discharge, "h": fall}
    return {
        "discharge": discharge,
        "head": head,
        "required_bore": drains.REQUIRED_BORE(page, q=discharge, K_M=factor, L=drain.length, h=fall),
        "longest_drain": drains.LONGEST_DRAIN(page, S=area / drain.length, **pipe),
        "largest_area": drains.LARGEST_AREA(page, L=drain.length, **pipe),
    }


def _resistance_check(drain: Drain, nominal: float, assessed: dict[str, Any]) -> Check:
    lost = assessed["capacity_lost"]
    outcome = "warn" if exceeds(lost, TOLERATED_LOSS) else "doubtful" if lost < -DOUBTFUL_GAIN else "pass"
    worst = min(assessed["readings"], key=lambda reading: reading.manning_factor)
    lost_there = drains.CAPACITY_LOST(K_M=worst.manning_factor, K_N=nominal)
    if worst.manning_factor < (1 - UNEVEN) * assessed["manning_factor"] and lost_there > TOLERATED_LOSS:
        outcome, lost = "uneven", lost_there
    status: Status = "pass" if outcome == "pass" else "warn"
    finding = Message(f"finding.drain-resistance.{outcome}", value=abs(lost), distance=worst.distance)
    limit = -DOUBTFUL_GAIN if outcome == "doubtful" else TOLERATED_LOSS
    return Check("drain-resistance", status, lost, limit, "", ASSUMPTION, finding, whole=drain.name)


def _capacity_check(drain: Drain, fall: float, design: dict[str, Any]) -> Check:
    head = design["head"]
    status: Status = "fail" if exceeds(head, fall) else "pass"
    finding = Message(f"finding.drain-capacity.{status}", value=head, limit=fall)
    shorter = Message("remedy.drain-area", area=round_down(design["largest_area"]))
    if drain.spacing:
        shorter = Message("remedy.drain-length", length=round_down(design["longest_drain"]))
    cures = (Message("remedy.drain-bore", bore=round_up(design["required_bore"])), shorter)
    remedies = tuple(Remedy((cure,)) for cure in cures if status == "fail")
    source = drains.MANNING_HEAD.source
    return Check(
        "drain-capacity", status, head, fall, "m", source, finding, remedies=remedies, whole=drain.name
    )
