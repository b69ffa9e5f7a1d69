"""Is the drive strong enough, and does a centrifugal pump run where it lasts."""

from reportgen.checks.check import NO_DUTY_POINT, Check, Status, duty_lacking, exceeds, note_worst, skipped
from reportgen.formula.formula import Worksheet
from reportgen.hydraulics.drive import peak_loads, power_needed, power_to_have
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.messages import Message
from reportgen.physics import pumps


def drive_power(study: LiquidStudy, sheet: Worksheet | None = None) -> Check | None:
    """A pump without `power` is not checked: the results name the power to have."""
    source = pumps.DRIVE_POWER.source
    driven = [
        station
        for station in study.layout.stations
        if station.pump.power and station not in study.layout.stopped
    ]
    if not driven:
        return None
    if not study.running:
        return skipped("drive-power", "W", source, NO_DUTY_POINT)
    peaks = peak_loads(study)
    available = {it: (it.pump.power or 0.0) * pumps.share_at_shaft(it.pump.drive) for it in driven}
    station = max(driven, key=lambda it: peaks[it].load.least_power / available[it])
    load, pump = peaks[station].load, station.pump
    value, limit = load.least_power, available[station]
    is_tight = exceeds(power_needed(pump, value), pump.power or 0.0)
    status: Status = "fail" if exceeds(value, limit) else "warn" if is_tight else "pass"
    finding = Message(f"finding.drive-power.{status}", value=value, limit=limit)
    check = Check(
        "drive-power",
        status,
        value,
        limit,
        "W",
        source,
        finding,
        station,
        scenario=load.scenario,
        aim=power_to_have(pump, value),
    )
    unknown = next((it for it in driven if not peaks[it].is_whole), None)
    lacking = Message("finding.needs-efficiency", pump=unknown.label) if unknown else None
    return check.unless(duty_lacking(study) or lacking)


def operating_region(study: LiquidStudy, sheet: Worksheet | None = None) -> Check | None:
    """It goes by the expected flow, since wear comes with the hours and not with a rare worst case."""
    source, expected, curves = pumps.SHARE_OF_BEST.source, study.expected, study.installation.curves
    if not curves:
        return None
    if not expected.delivers:
        return skipped("operating-region", "", source, NO_DUTY_POINT)
    unknown = next((station for station, curve in curves.items() if not curve.best_flow), None)
    lacking = Message("finding.needs-best-point", pump=unknown.label) if unknown else None
    shares = {
        it: expected.flow_through(it) / curve.best_flow for it, curve in curves.items() if curve.best_flow
    }
    if lacking and not shares:
        return skipped("operating-region", "", source, lacking)
    low, high = pumps.PREFERRED_REGION
    station = max(shares, key=lambda it: max(low - shares[it], shares[it] - high))
    note_worst(sheet, expected, station)
    best = curves[station].best_flow
    value = pumps.SHARE_OF_BEST(sheet, Q=expected.flow_through(station), Q_b=best)
    limit = low if value < (low + high) / 2 else high
    outcome = "low" if exceeds(low, value) else "high" if exceeds(value, high) else "pass"
    finding = Message(f"finding.operating-region.{outcome}", value=value, limit=limit, best=best)
    status: Status = "pass" if outcome == "pass" else "warn"
    check = Check("operating-region", status, value, limit, "", source, finding, station, scenario=expected)
    return check.unless(lacking)
