"""A line's valve closure and pump trip, simulated in all its scenarios."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from reportgen.hydraulics.layout import Layout, Run
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.operation import Operation
from reportgen.hydraulics.transient.envelope import Envelope, Setup, envelope_of
from reportgen.hydraulics.transient.line_system import Closing, line_system
from reportgen.hydraulics.transient.mesh import Chain, Mesh, chain_of
from reportgen.hydraulics.transient.solver import simulate
from reportgen.hydraulics.transient.timing import closure_timing, trip_timing
from reportgen.hydraulics.water_hammer import wave_speed
from reportgen.units import round_up

Event = Literal["closure", "trip"]
EVENTS: tuple[Event, ...] = ("closure", "trip")
# In round trips of the wave.
_SLOWER_VALVE = 5


class Valve(NamedTuple):
    """It stands at the end of `run`. It is one of that pipe's fittings, or else taken to be at the outlet."""

    run: Run
    is_listed: bool


@dataclass(frozen=True)
class Transient:
    """An event in all scenarios, and for a closure with each closing time that could be the worst."""

    event: Event
    valve: Valve | None
    chain: Chain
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
    plans = [prepared(study, event, finer) for study, event in tasks]
    waves = iter(simulate([setup.system for _, setups in plans for setup in setups]))
    return [
        replace(transient, envelopes=[envelope_of(setup, next(waves)) for setup in setups])
        for transient, setups in plans
    ]


def _scenarios(study: LiquidStudy) -> list[Operation]:
    return study.running if study.line.checks else [study.expected] if study.expected.delivers else []


def _closing_times(study: LiquidStudy, chain: Chain) -> list[float]:
    """The case gives the fastest valve, and against a displacement pump a slower one can be far worse.

    While it closes the pump builds up to its relief setting, and the wave then comes on top of that. The
    peak is level for closing times from one round trip of the wave up to some twenty.
    """
    given, round_trip = study.line.closing_time, 2 * chain.time
    if study.line.checks and study.layout.displacers and given < round_trip:
        return [given, round_up(_SLOWER_VALVE * round_trip, 1)]
    return [given]


def prepared(study: LiquidStudy, event: Event, finer: int = 1) -> tuple[Transient, list[Setup]]:
    """Without its envelopes yet. A pipe of unknown stiffness gets the slowest wave of the others."""
    layout, scenarios, known = study.layout, _scenarios(study), wave_speeds(study)
    speeds = dict.fromkeys(layout.runs, min(known.values())) | known
    valve = closing_valve(layout) if event == "closure" else None
    place = valve and (valve.run.position + 0.5 if valve.is_listed else len(layout.stages))
    chain, setups = chain_of(layout, speeds, study.properties.rheology.density, place), []
    for closing in (Closing(valve.run, time) for time in _closing_times(study, chain)) if valve else [None]:
        timing = closure_timing(chain, scenarios, closing.time) if closing else trip_timing(chain, scenarios)
        mesh = Mesh(chain, timing.time_step / finer, timing.is_abrupt)
        setups += [Setup(it, closing, mesh, line_system(it, mesh, timing, closing)) for it in scenarios]
    return Transient(event, valve, chain, []), setups
