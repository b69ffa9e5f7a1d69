"""Too little pressure: at a crest, and at the inlet of a pump."""

import numpy as np

from reportgen.checks.check import NO_DUTY_POINT, Check, Status, exceeds, note_worst, skipped
from reportgen.checks.strength import work_pressure
from reportgen.formula.formula import Worksheet
from reportgen.formula.symbols import DEFINITION
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.messages import Message
from reportgen.units import ATMOSPHERE

# Reckoning along a route leaves dust of this order, in Pa, at an open outlet.
_DUST = 1e-3


def high_point(study: LiquidStudy, sheet: Worksheet | None = None) -> Check:
    if not study.running:
        return skipped("high-point", "Pa", DEFINITION, NO_DUTY_POINT)
    layout, lows = study.layout, []
    for scenario in study.running:
        boiling = scenario.fluid.vapour_pressure - ATMOSPHERE
        # The suction side is meant to be below atmospheric; there only boiling counts.
        counts = ~layout.point_is_suction | (scenario.pressures <= boiling)
        if counts.any():
            point = int(np.where(counts, scenario.pressures, np.inf).argmin())
            lows.append((float(scenario.pressures[point]), boiling, point, scenario))
    if not lows:
        return Check("high-point", "pass", None, 0.0, "Pa", DEFINITION, Message("finding.high-point.pass"))
    value, boiling, point, scenario = min(lows, key=lambda low: (low[0] > low[1], low[0]))
    value = value if abs(value) > _DUST else 0.0
    status: Status = "fail" if value <= boiling else "warn" if value < 0 else "pass"
    run, distance = layout.run_at(point), float(layout.point_distance[point])
    if status != "pass":
        note_worst(sheet, scenario, run)
        work_pressure(scenario, point, sheet)
    # Reckoned from the outlet, pressure to spare is taken as throttled away at the inlet.
    is_throttled = status != "pass" and not layout.stations and scenario.pump_needed < 0
    outcome = "throttled" if is_throttled else status
    finding = Message(f"finding.high-point.{outcome}", value=value, distance=distance)
    limit = boiling if status == "fail" else 0.0
    check = Check("high-point", status, value, limit, "Pa", DEFINITION, finding, run, distance, scenario)
    return check.unless(None if study.always_delivers else NO_DUTY_POINT)


def cavitation(study: LiquidStudy, sheet: Worksheet | None = None) -> Check | None:
    if not study.layout.stations:
        needs_pump = any(scenario.pump_needed > 0 for scenario in study.scenarios)
        return skipped("cavitation", "m", DEFINITION, Message("finding.needs-pump")) if needs_pump else None
    # Without a duty point the lift alone can still be too much.
    scenarios = study.running or [study.at(0.0, fluid) for fluid in study.fluids]
    duties = [
        (scenario, pump) for scenario in scenarios for pump in scenario.pumps[: None if study.running else 1]
    ]
    scenario, pump = min(duties, key=lambda it: it[1].npsh_available - (it[1].npsh_required or 0))
    note_worst(sheet, scenario, pump.station)
    value, limit = scenario.npsh_available(pump.station, sheet), pump.npsh_required or 0.0
    outcome = "none-left" if value <= 0 else "fail" if exceeds(limit, value) else "pass"
    finding = Message(f"finding.cavitation.{outcome}", value=value, limit=limit)
    status: Status = "pass" if outcome == "pass" else "fail"
    check = Check(
        "cavitation", status, value, limit, "m", DEFINITION, finding, pump.station, scenario=scenario
    )
    lacking = next(
        (
            Message("finding.needs-npsh", pump=each.station.label, value=value)
            for _, each in duties
            if each.npsh_required is None
        ),
        None,
    )
    return check.unless(lacking if study.always_delivers else NO_DUTY_POINT)
