"""Is the drive strong enough, and does a centrifugal pump run where it lasts."""

from dataclasses import replace

from reportgen.checks.check import NO_DUTY_POINT, Check, Status, duty_lacking, exceeds, note_worst, skipped
from reportgen.formula.formula import Worksheet
from reportgen.hydraulics.drive import Load, peak_loads, power_needed, power_to_have, running_loads
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.messages import Message
from reportgen.physics import pumps


def drive_power(study: LiquidStudy, sheet: Worksheet | None = None) -> Check | None:
    """A pump without `power` is not checked: the results name the power to have."""
    stations = study.layout.stations
    driven = [station for station in stations if station.pump.power and station not in study.layout.stopped]
    if not driven:
        return None
    if not study.running:
        return skipped("drive-power", "W", pumps.DRIVE_POWER.source, NO_DUTY_POINT)
    running, peaks = running_loads(study), peak_loads(study)
    worst = max(
        (_of_drive(running[station], peaks[station]) for station in driven),
        key=lambda check: (("pass", "warn", "fail").index(check.status), check.overshoot),
    )
    return worst.unless(duty_lacking(study))


def _of_drive(running: Load, peak: Load) -> Check:
    """It must carry the design fluid with a reserve, and its peak load at all."""
    station, load = running.duty.station, running
    pump, rated = station.pump, station.pump.power or 0.0
    limit = rated * pumps.share_at_shaft(pump.drive)
    status: Status = "warn"
    outcome: str
    if exceeds(running.shaft_power(), limit):
        status = outcome = "fail"
    elif exceeds(power_needed(pump, running.shaft_power()), rated):
        outcome = "warn"
    elif exceeds(peak.shaft_power(), limit):
        outcome, load = "stalls" if pump.pump == "displacement" else "thin", peak
    else:
        status = outcome = "pass"
    value = load.shaft_power()
    finding = Message(f"finding.drive-power.{outcome}", value=value, limit=limit, relief=station.relief)
    check = Check("drive-power", status, value, limit, "W", pumps.DRIVE_POWER.source, finding, station)
    return replace(check, scenario=load.scenario, aim=power_to_have(pump, peak.shaft_power()))


def operating_region(study: LiquidStudy, sheet: Worksheet | None = None) -> Check | None:
    """It goes by the expected flow, since wear comes with the hours and not with a rare worst case."""
    source, expected, curves = pumps.SHARE_OF_BEST.source, study.expected, study.installation.curves
    if not curves:
        return None
    if not expected.delivers:
        return skipped("operating-region", "", source, NO_DUTY_POINT)
    conditions = tuple(
        Message("remark.maker.best-point", number=station.number)
        for station, curve in curves.items()
        if not curve.best_flow
    )
    shares = {
        it: expected.flow_through(it) / curve.best_flow for it, curve in curves.items() if curve.best_flow
    }
    if not shares:
        finding = Message("finding.operating-region.assumed")
        return Check("operating-region", "pass", None, None, "", source, finding, conditions=conditions)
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
    return replace(check, is_minimum=limit == low, conditions=conditions)
