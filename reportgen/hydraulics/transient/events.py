"""A line's valve closure and pump trip, simulated in all its scenarios."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from reportgen.formula.formula import Array, Marks
from reportgen.hydraulics.duty_point import standstill_pressures
from reportgen.hydraulics.layout import Layout, Run
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.operation import Operation
from reportgen.hydraulics.transient.line_system import line_system
from reportgen.hydraulics.transient.mesh import Mesh, chain_of
from reportgen.hydraulics.transient.solver import simulate
from reportgen.hydraulics.transient.system import System, Waves
from reportgen.hydraulics.transient.timing import closure_timing, trip_timing
from reportgen.hydraulics.water_hammer import wave_speed

Event = Literal["closure", "trip"]
EVENTS: tuple[Event, ...] = ("closure", "trip")
# Within this much of its floor, in Pa, a point has reached it.
_AT_FLOOR = 1.0


@dataclass(frozen=True, eq=False)
class Envelope:
    """The extremes of the pressure at the layout's points, in one scenario.

    `rebound` is the highest after a fall, and `parted` marks where vapour or air opened the column.
    """

    scenario: Operation
    highest: Array
    lowest: Array
    rebound: Array
    parted: Marks
    duration: float


class Valve(NamedTuple):
    """It stands at the end of `run`. It is one of that pipe's fittings, or else taken to be at the outlet."""

    run: Run
    is_listed: bool


@dataclass(frozen=True)
class Transient:
    event: Event
    valve: Valve | None
    mesh: Mesh
    systems: dict[Operation, System]
    envelopes: list[Envelope]


def closing_valve(layout: Layout) -> Valve:
    """The last valve beyond the pumps."""
    beyond = layout.stations[-1].position if layout.stations else -1
    for run in reversed(layout.runs):
        if run.position > beyond and any(fitting.kind.can_be_closed for fitting in run.pipe.fittings):
            return Valve(run, True)
    return Valve(layout.runs[-1], False)


def wave_speeds(study: LiquidStudy) -> dict[Run, float]:
    """Of the pipes whose stiffness is known."""
    density = study.properties.rheology.density
    return {run: speed for run in study.layout.runs if (speed := wave_speed(run, density))}


def events_of(study: LiquidStudy) -> list[Event]:
    """Those that can occur and can be simulated. A mere calculation has a closure only if it asks for one."""
    line = study.line
    closes = not line.interlocked and (line.checks or line.gives("closing_time"))
    occur = {"closure": closes, "trip": line.checks and bool(study.layout.stations)}
    if (
        not any(occur.values())
        or not _scenarios(study)
        or wave_speeds(study).keys().isdisjoint(study.layout.mains)
    ):
        return []
    return [event for event in EVENTS if occur[event]]


def transient_of(study: LiquidStudy, event: Event) -> Transient | None:
    if event not in study.transients:
        simulate_together([study])
    found: Transient | None = study.transients.get(event)
    return found


def simulate_together(studies: Iterable[LiquidStudy], events: Sequence[Event] = EVENTS) -> None:
    """Fills in the `transients` that these studies lack."""
    asked = ((study, event) for study in studies for event in events_of(study) if event in events)
    pending = [(study, event) for study, event in asked if event not in study.transients]
    for (study, event), transient in zip(pending, simulated(pending), strict=True):
        study.transients[event] = transient


def simulated(tasks: Sequence[tuple[LiquidStudy, Event]], finer: int = 1) -> list[Transient]:
    """`finer` divides the time step."""
    transients = [prepared(study, event, finer) for study, event in tasks]
    waves = iter(simulate([system for transient in transients for system in transient.systems.values()]))
    return [
        replace(transient, envelopes=[_envelope(transient, it, next(waves)) for it in transient.systems])
        for transient in transients
    ]


def histories(places: Sequence[tuple[Transient, Operation, int]]) -> Iterator[tuple[Array, Array]]:
    """Times, and the pressure then, each in a scenario and at a point of the layout. This simulates again."""
    systems = [transient.systems[scenario] for transient, scenario, _ in places]
    for (transient, scenario, point), waves in zip(places, simulate(systems, keep_history=True), strict=True):
        heads, place = waves.history, transient.mesh.point_place[point]
        assert heads is not None
        before, share = int(place), place % 1
        level = scenario.weight * scenario.layout.point_level[point]
        pressures = (1 - share) * heads[:, before] + share * heads[:, before + 1] - level
        yield np.linspace(0, waves.duration, len(heads)), np.maximum(pressures, _floors(scenario)[point])


def _scenarios(study: LiquidStudy) -> list[Operation]:
    return study.running if study.line.checks else [study.expected] if study.expected.delivers else []


def prepared(study: LiquidStudy, event: Event, finer: int = 1) -> Transient:
    """Ready to be simulated. A pipe of unknown stiffness gets the slowest wave of the others."""
    layout, scenarios, known = study.layout, _scenarios(study), wave_speeds(study)
    speeds = dict.fromkeys(layout.runs, min(known.values())) | known
    valve, closing_time = closing_valve(layout) if event == "closure" else None, study.line.closing_time
    place = valve and (valve.run.position + 0.5 if valve.is_listed else len(layout.stages))
    chain = chain_of(layout, speeds, study.properties.rheology.density, place)
    timing = (
        closure_timing(chain, scenarios, closing_time, finer)
        if valve
        else trip_timing(chain, scenarios, finer)
    )
    mesh = Mesh(chain, timing.time_step, timing.is_abrupt)
    systems = {
        it: line_system(it, mesh, timing, valve and valve.run, closing_time, not valve) for it in scenarios
    }
    return Transient(event, valve, mesh, systems, [])


def _floors(scenario: Operation) -> Array:
    return np.minimum(scenario.drops.floors, scenario.pressures)


def _envelope(transient: Transient, scenario: Operation, waves: Waves) -> Envelope:
    mesh, layout, steady = transient.mesh, scenario.layout, scenario.pressures
    levels, floors = scenario.weight * layout.point_level, _floors(scenario)
    lowest = mesh.at_points(waves.lowest)
    lowest[mesh.pinned] = waves.lowest[mesh.pinned_node]
    lowest = np.clip(lowest - levels, floors, steady)
    least = steady
    if transient.valve and (at_rest := standstill_pressures(scenario, highest=False)) is not None:
        # A line that packs very slowly has not got there yet when the simulation ends.
        packed = layout.point_is_past_pumps & (layout.point_position <= transient.valve.run.position)
        least = np.where(packed, np.maximum(steady, at_rest), steady)
    highest = np.maximum(mesh.at_points(waves.highest) - levels, least)
    rebound = np.maximum(mesh.at_points(waves.rebound) - levels, lowest)
    parted = (lowest <= floors + _AT_FLOOR) & (steady > floors + _AT_FLOOR)
    if layout.has_short_suction:
        # Its one reach rings far more slowly than the pipe does, so a cavity there means nothing.
        parted &= ~layout.point_is_suction
    return Envelope(scenario, highest, lowest, rebound, parted, waves.duration)
