"""Too little pressure: at a crest, and at the inlet of a pump."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from reportgen.case.flat_network import is_one_way
from reportgen.case.route import CentrifugalPump
from reportgen.checks.check import (
    NO_DUTY_POINT,
    NO_PUMP,
    Check,
    Status,
    duty_lacking,
    exceeds,
    note_worst,
    skipped,
)
from reportgen.checks.strength import work_pressure
from reportgen.formula.formula import Array, Marks, Worksheet
from reportgen.formula.symbols import DEFINITION
from reportgen.hydraulics.grade_line import DUST
from reportgen.hydraulics.layout import Layout, Station
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.operation import Operation, PumpDuty
from reportgen.hydraulics.water_hammer import collapse_pressure
from reportgen.messages import Message
from reportgen.physics.pumps import NPSH_WITH_MARGIN, assumed_npsh

# What a low pressure can come to, the worst first.
_OUTCOMES: dict[str, Status] = {
    "fail": "fail",
    "flat": "fail",
    "draws-air": "fail",
    "buckles": "fail",
    "warn": "warn",
    "borne": "pass",
    "pass": "pass",
}
# A pipe of unknown stiffness is assumed to bear this much vacuum, in Pa: five metres of suction.
_USUAL_SUCTION = 0.5e5


def hardest_sucked(layout: Layout, pressures: Array) -> tuple[int, float]:
    """The point whose vacuum comes nearest to buckling its pipe, and the vacuum that does; else infinite."""
    by_run = layout.products.each(lambda run: collapse_pressure(run) or np.inf)
    collapse = np.array(by_run)[layout.point_run]
    point = int((pressures / collapse).argmin())
    return point, float(collapse[point])


def wall_lacking(layout: Layout, pressures: Array) -> Message | None:
    sucked = (layout.runs[run] for run in layout.point_run[pressures < -_USUAL_SUCTION])
    unknown = next((run for run in sucked if not run.has_known_wall), None)
    return Message("finding.needs-wall", pipe=unknown.label) if unknown else None


def _drawn_flat(scenario: Operation) -> Marks:
    """Lay-flat hose that a pump or a vacuum tank draws on. Hose that a fall draws on only runs slack."""
    layout, pressures = scenario.layout, scenario.grade_line.points
    drawn = pressures < -DUST
    ends = [it.position for it in layout.centrifugals if it.position > layout.balancing_position]
    ends = [end for end in ends if scenario.stage_pressures[end] <= DUST]
    for end in (*ends, *([len(layout.stages)] if scenario.outlet_pressure < 0 else ())):
        hose = np.flatnonzero(layout.point_is_lay_flat & (layout.point_position < end))[-1:]
        drawn[hose] |= pressures[hose] <= DUST
    marks: Marks = drawn & layout.point_is_lay_flat
    return marks


def _lows(scenario: Operation) -> Iterator[Check]:
    layout, pressures, boiling = scenario.layout, scenario.pressures, scenario.boiling_pressure

    def lowest(outcome: str, among: Marks, limit: float = 0.0, allowed: float = DUST) -> Iterator[Check]:
        if among.any():
            point = int(np.where(among, pressures, np.inf).argmin())
            value, distance = float(pressures[point]), float(layout.point_distance[point])
            value = 0.0 if -allowed <= value <= DUST else value
            finding = Message(f"finding.high-point.{outcome}", value=value, limit=limit, distance=distance)
            where = layout.run_at(point), distance, scenario
            yield Check(
                "high-point",
                _OUTCOMES[outcome],
                value,
                limit,
                "Pa",
                DEFINITION,
                finding,
                *where,
                point=point,
                is_minimum=True,
            )

    yield from lowest("fail", pressures <= boiling + DUST, boiling)
    yield from lowest("flat", _drawn_flat(scenario))
    yield from lowest("draws-air", layout.point_has_air_valve & (pressures < -DUST))
    if pressures.min() < -DUST:
        point, collapse = hardest_sucked(layout, pressures)
        yield from lowest(
            "buckles", (np.arange(len(pressures)) == point) & (pressures < -collapse), -collapse
        )
    # The suction side is meant to be below atmospheric, as is a line to a vacuum tank. A tank's own depth
    # makes up for its inlet.
    inlet = scenario.inlet_loss
    drawn = max(min(scenario.outlet_pressure, 0.0), boiling)
    yield from lowest("warn", ~layout.point_is_suction & (pressures < drawn - inlet - DUST), drawn)
    yield from lowest("borne" if drawn else "pass", ~layout.point_is_suction, drawn, inlet + DUST)


def high_point(study: LiquidStudy, sheet: Worksheet | None = None) -> Check:
    if not study.running:
        return skipped("high-point", "Pa", DEFINITION, NO_DUTY_POINT)
    check = min(
        (low for scenario in study.running for low in _lows(scenario)),
        key=lambda low: (list(_OUTCOMES).index(low.outcome), low.value),
        default=Check("high-point", "pass", None, 0.0, "Pa", DEFINITION, Message("finding.high-point.pass")),
    )
    if check.is_flagged and check.scenario and check.point is not None:
        note_worst(sheet, check.scenario, study.layout.run_at(check.point))
        work_pressure(check.scenario, check.point, sheet)
        if check.outcome == "buckles":
            collapse_pressure(study.layout.run_at(check.point), sheet)
    return check.unless(duty_lacking(study) or wall_lacking(study.layout, study.lowest_pressures))


def least_npsh(study: LiquidStudy, station: Station) -> float:
    """The least that is available to this pump. Without a duty point the lift alone can still be too much."""
    scenarios = study.running or [study.at(0.0, fluid) for fluid in study.fluids]
    return min(scenario.npsh_available(station) for scenario in scenarios)


def cavitation(study: LiquidStudy, sheet: Worksheet | None = None) -> Check | None:
    """A pump whose NPSH is not known is checked on an assumed one, which becomes a condition."""
    if not study.layout.centrifugals and not study.layout.displacers:
        return skipped("cavitation", "m", DEFINITION, NO_PUMP) if study.lacks_pump else None
    scenarios = study.running or [study.at(0.0, fluid) for fluid in study.fluids]
    duties = [
        (scenario, pump)
        for scenario in scenarios
        for pump in scenario.pumps
        if pump.station not in study.layout.stopped and (study.running or not pump.station.is_booster)
    ] or [(scenarios[0], scenarios[0].pumps[0])]
    unknown = dict.fromkeys(pump.station for _, pump in duties if pump.npsh_required is None)
    assumed = {station: assumed_npsh(least_npsh(study, station)) for station in unknown}

    def required(pump: PumpDuty) -> float:
        return assumed[pump.station] if pump.npsh_required is None else pump.npsh_required

    scenario, pump = min(duties, key=lambda it: it[1].npsh_available - _with_margin(required(it[1])))
    note_worst(sheet, scenario, pump.station)
    value, limit = scenario.npsh_available(pump.station, sheet), required(pump)
    aim = _with_margin(limit, sheet)
    status: Status = (
        "fail" if value <= DUST or exceeds(limit, value) else "warn" if exceeds(aim, value) else "pass"
    )
    outcome = "assumed" if status == "fail" and pump.npsh_required is None else status
    finding = Message(
        f"finding.cavitation.{'none-left' if value <= DUST else outcome}", value=value, limit=limit, aim=aim
    )
    check = Check(
        "cavitation", status, value, limit, "m", DEFINITION, finding, pump.station, scenario=scenario, aim=aim
    )
    conditions = tuple(
        Message("remark.maker.npsh", number=at.number, npsh=npsh) for at, npsh in assumed.items()
    )
    return replace(check, is_minimum=True, conditions=conditions).unless(duty_lacking(study))


def _with_margin(required: float, sheet: Worksheet | None = None) -> float:
    return float(NPSH_WITH_MARGIN(sheet, NPSH_r=required)) if required else 0.0


def suction_lift(study: LiquidStudy) -> float:
    """How far the suction pipe rises above the liquid that it draws from."""
    if not (layout := study.layout).point_is_suction.any():
        return 0.0
    highest = float(layout.point_level[layout.point_is_suction].max())
    return max(highest - layout.supply_level(study.expected.weight), 0.0)


def priming(study: LiquidStudy, sheet: Worksheet | None = None) -> Check | None:
    """A centrifugal pump cannot draw air. Only a check valve at the intake keeps its suction pipe full."""
    firsts = [station for station in study.layout.centrifugals if not station.is_booster]
    if not firsts or not (lift := suction_lift(study)):
        return None
    unprimed = [at for at in firsts if isinstance(at.pump, CentrifugalPump) and not at.pump.self_priming]
    has_foot_valve = all(is_one_way(run.pipe) for run in study.layout.intakes)
    status: Status = "warn" if unprimed and not has_foot_valve else "pass"
    finding = Message(f"finding.priming.{status}", value=lift)
    conditions = (Message("remark.condition.primed"),) if unprimed and has_foot_valve else ()
    return Check(
        "priming",
        status,
        lift,
        None,
        "m",
        DEFINITION,
        finding,
        (unprimed or firsts)[0],
        conditions=conditions,
    )
