"""Will it burst or buckle when a valve closes, or when the pumps trip."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

import numpy as np

from reportgen.checks.check import (
    NO_DUTY_POINT,
    NO_PUMP,
    Check,
    duty_lacking,
    exceeds,
    note_worst,
    skipped,
)
from reportgen.checks.rating import Strain, worst_strain
from reportgen.checks.vacuum import hardest_sucked
from reportgen.formula.formula import Worksheet, note
from reportgen.formula.symbols import CASE, Citation
from reportgen.hydraulics.duty_point import standstill_pressures
from reportgen.hydraulics.layout import Layout, Run
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.network.operation import NetworkOperation
from reportgen.hydraulics.operation import Operation
from reportgen.hydraulics.stopped_pump import left_to_gravity, pumped_paths
from reportgen.hydraulics.terrain import is_served
from reportgen.hydraulics.transient.envelope import Envelope
from reportgen.hydraulics.transient.events import Transient, transient_of, wave_speeds
from reportgen.hydraulics.water_hammer import collapse_pressure, imag_surge, joukowsky
from reportgen.messages import Message
from reportgen.physics import surge

SIMULATION = Citation("characteristics")
# Our own choices: the peak after a cavity closes is unsure, a buried pipe is never quite round, and the
# column parts over every hump of less than this many metres.
_SURE_REBOUND, _SAFE_VACUUM, _LEAST_CREST = 0.8, 0.5, 1.0


def peak_strain(transient: Transient) -> Strain[Operation]:
    loads = ((it.scenario, it.scenario.fluid.temperature, it.highest) for it in transient.envelopes)
    return worst_strain(transient.chain.layout, loads, in_surge=True)


def governing(transient: Transient, strain: Strain[Operation]) -> Envelope:
    alike = (it for it in transient.envelopes if it.scenario is strain.scenario)
    return max(alike, key=lambda it: it.highest[strain.point])


def bearer(study: LiquidStudy, transient: Transient, run: Run) -> Run:
    """The pipe to work Joukowsky for: this one, unless it is too short for a wave of its own.

    In a network the peak can be in a pipe that stands still, so there it is the pipe with the largest wave.
    """
    speeds = wave_speeds(study)
    if isinstance(running := transient.envelopes[0].scenario, NetworkOperation):
        known = (it for it in study.layout.mains if it in speeds)
        return max(known, key=lambda it: speeds[it] * running.losses_in(it).flow.velocity)
    times = {it: it.pipe.length / speeds[it] for it in study.layout.mains if it in speeds}
    is_long = sum(time for it, time in times.items() if it.kind == run.kind) >= transient.chain.stub_time
    return run if is_long else max(times, key=times.__getitem__)


def at_shut_valve(transient: Transient, strain: Strain[Operation]) -> float | None:
    """The pressure that stays at the peak's place once the waves have died down, if the pumps raise it."""
    valve, layout = transient.valve, strain.scenario.layout
    if not valve or not strain.scenario.packed_by(valve.run if valve.is_listed else None)[strain.point]:
        return None
    at_rest = standstill_pressures(strain.scenario, highest=False) if layout.stations else None
    return None if at_rest is None else float(at_rest[strain.point])


def work_by_hand(study: LiquidStudy, transient: Transient, sheet: Worksheet | None) -> None:
    if sheet is None:
        return
    strain = peak_strain(transient)
    scenario, run = strain.scenario, bearer(study, transient, strain.run)
    note_worst(sheet, scenario, strain.run)
    note(sheet, "work.by-hand", pipe=run.label)
    wave = joukowsky(scenario, run, sheet)
    by_hand = surge.PEAK_PRESSURE(sheet, p=float(scenario.pressures[strain.point]), dp_a=wave)
    if (held := at_shut_valve(transient, strain)) is not None:
        note(sheet, "work.pushed-on")
        by_hand = surge.PEAK_PRESSURE(sheet, p=held, dp_a=wave)
    note(sheet, f"work.simulated-{'higher' if strain.pressure > by_hand else 'lower'}", peak=strain.pressure)
    strain.work_rating(sheet)
    imag_surge(scenario, run, sheet)


def _wall_lacking(study: LiquidStudy) -> Message | None:
    speeds = wave_speeds(study)
    unknown = next((run for run in study.layout.mains if run not in speeds), None)
    return Message("finding.needs-wall", pipe=unknown.label) if unknown else None


def surge_check(study: LiquidStudy, sheet: Worksheet | None = None) -> Check:
    if study.closing_time is None:
        return _after_pump_stops(study, sheet)
    if not (transient := transient_of(study, "closure")):
        return skipped("surge", "Pa", SIMULATION, (study.running and _wall_lacking(study)) or NO_DUTY_POINT)
    strain = peak_strain(transient)
    work_by_hand(study, transient, sheet)
    check = strain.check("surge", SIMULATION)
    if check.status == "pass":
        check = next(chain(_other_bursts("surge", transient), _warnings("surge", transient)), check)
    # A pump that runs on raises the peak by as much as it can give.
    no_pump = NO_PUMP if study.lacks_pump else None
    return check.unless(_wall_lacking(study) or strain.lacking or no_pump or duty_lacking(study))


def _after_pump_stops(study: LiquidStudy, sheet: Worksheet | None) -> Check:
    """With the pump stopped first, the valve closes on the flow that gravity or the mains still give.

    It does so at once, unless the case gives a closing time too. A displacement pump that stands still lets
    too little through for a blow.
    """
    ways = (way for way in pumped_paths(study) if way.head_onward > 0 and not way.has_displacement_pump)
    way = max(ways, key=lambda each: each.head_onward, default=None)
    if way and (key := ("left-to-gravity", study.line.closing_time)) not in study.kept:
        study.kept[key] = left_to_gravity(way)
    if not way or not (transient := transient_of(left := study.kept[key], "closure")):
        return Check("surge", "pass", None, None, "Pa", CASE, Message("finding.surge.interlocked"))
    strain = peak_strain(transient)
    note(sheet, "work.pump-stopped", flow=strain.scenario.flow)
    work_by_hand(left, transient, sheet)
    check = strain.check("surge", SIMULATION)
    figures = {"flow": strain.scenario.flow, "value": check.value, "limit": check.limit}
    finding = Message(f"finding.surge.stopped-{check.status}", **figures)
    distance = None if way.path else check.distance
    check = replace(
        check, finding=finding, stage=way.runs[strain.run.number - 1], distance=distance, point=None
    )
    if time := study.line.closing_time:
        check = replace(check, conditions=(Message("remark.condition.closing-time", time=time),))
    return check.unless(strain.lacking)


def bursts_as_expected(study: LiquidStudy) -> bool:
    """Whether closing a valve bursts the pipe even with the fluid as it is expected, without any margin."""
    transient = transient_of(study, "closure")
    loads = [
        (scenario, scenario.fluid.temperature, envelope.highest)
        for closure in ((transient, *transient.variants) if transient else ())
        for envelope in closure.envelopes
        if (scenario := envelope.scenario).fluid == study.properties and not scenario.margin
    ]
    return bool(loads) and worst_strain(study.layout, loads, in_surge=True).share > 1


def pump_trip(study: LiquidStudy, sheet: Worksheet | None = None) -> Check | None:
    if not study.layout.centrifugals and not study.layout.displacers:
        return skipped("pump-trip", "Pa", SIMULATION, NO_PUMP) if study.lacks_pump else None
    if not (transient := transient_of(study, "trip")):
        lacking = (study.running and _wall_lacking(study)) or NO_DUTY_POINT
        return skipped("pump-trip", "Pa", SIMULATION, lacking)
    strain = peak_strain(transient)
    check = strain.check("pump-trip", SIMULATION)
    if check.status == "pass":
        found = _other_bursts("pump-trip", transient), _parting(transient), _warnings("pump-trip", transient)
        check = next(chain(*found), check)
    if sheet and check.scenario and isinstance(run := check.stage, Run):
        note_worst(sheet, check.scenario, run)
        note(sheet, "work.trip-by-hand", pipe=bearer(study, transient, run).label)
        joukowsky(check.scenario, bearer(study, transient, run), sheet)
        if check.outcome == "vacuum":
            collapse_pressure(run, sheet)
    return check.unless(_wall_lacking(study) or strain.lacking or duty_lacking(study))


def _on_design_fluid(transient: Transient) -> list[Envelope]:
    """The safety set decides whether the pipe holds. The warnings are about what happens in normal use."""
    return [envelope for envelope in transient.envelopes if envelope.scenario.fluid.thickness is None]


def parting_crests(layout: Layout, transient: Transient) -> list[tuple[int, Operation]]:
    """The points where vapour parts the column at a crest, each with a scenario in which it does."""
    envelopes = _on_design_fluid(transient)
    return [
        (crest.top, scenario)
        for crest in transient.envelopes[0].scenario.falls_past_suction(_LEAST_CREST)
        if crest.climb >= _LEAST_CREST and not is_served(layout.point_level, crest, layout.point_is_vented)
        if (scenario := next((it.scenario for it in envelopes if it.parted[crest.top]), None))
    ]


def _warning(id: str, outcome: str, value: float, limit: float, point: int, scenario: Operation) -> Check:
    distance = float(scenario.layout.point_distance[point])
    finding = Message(f"finding.{id}.{outcome}", value=value, limit=limit, distance=distance)
    where = scenario.layout.run_at(point), distance, scenario
    return Check(
        id, "warn", value, limit, "Pa", SIMULATION, finding, *where, point=point, is_minimum=limit < 0
    )


def _parting(transient: Transient) -> Iterator[Check]:
    for point, scenario in parting_crests(transient.chain.layout, transient):
        boiling = scenario.boiling_pressure
        yield _warning("pump-trip", "parts", boiling, boiling, point, scenario)


def _other_bursts(id: str, transient: Transient) -> Iterator[Check]:
    """Where another valve, or a pump that stops on its own, bursts a pipe that holds the main event."""
    for variant in transient.variants:
        if (strain := peak_strain(variant)).rating and exceeds(strain.pressure, strain.rating):
            stage = variant.valve.run if variant.valve else variant.alone
            assert stage
            finding = Message(
                f"finding.{id}.variant", value=strain.pressure, limit=strain.rating, number=stage.number
            )
            yield replace(strain.check(id, SIMULATION), finding=finding)


def _warnings(id: str, transient: Transient) -> Iterator[Check]:
    """Of an event whose peak the pipe holds: a hard rebound after the column parts, and a deep vacuum."""
    layout, envelopes = transient.chain.layout, _on_design_fluid(transient)
    if not envelopes:
        return
    if parted := [it for it in envelopes if it.parted.any()]:
        loads = ((it.scenario, it.scenario.fluid.temperature, it.rebound) for it in parted)
        strain = worst_strain(layout, loads, in_surge=True)
        if strain.rating and strain.share > _SURE_REBOUND:
            check = _warning(id, "rebounds", strain.pressure, strain.rating, strain.point, strain.scenario)
            yield replace(check, aim=_SURE_REBOUND * strain.rating)
    lows = np.array([it.lowest for it in envelopes])
    if layout.has_short_suction:
        lows[:, layout.point_is_suction] = 0.0
    point, collapse = hardest_sucked(layout, lows.min(axis=0))
    lowest, limit = float(lows[:, point].min()), -_SAFE_VACUUM * collapse
    if lowest < limit:
        yield _warning(id, "vacuum", lowest, limit, point, envelopes[lows[:, point].argmin()].scenario)
