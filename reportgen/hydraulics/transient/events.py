"""A line's valve closure and pump trip, simulated on the design fluid and the safety set."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from reportgen.hydraulics.layout import Run, Station
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.network.operation import NetworkOperation
from reportgen.hydraulics.operation import Operation
from reportgen.hydraulics.safety_set import safety_set
from reportgen.hydraulics.transient.envelope import Envelope, Setup, envelope_of
from reportgen.hydraulics.transient.line_system import Action, Closing, Tripping, line_system
from reportgen.hydraulics.transient.mesh import Chain, Mesh, chain_of
from reportgen.hydraulics.transient.network_mesh import NetworkMesh, Web
from reportgen.hydraulics.transient.network_system import network_system
from reportgen.hydraulics.transient.solver import simulate
from reportgen.hydraulics.transient.timing import Timing, closure_timing, trip_timing
from reportgen.hydraulics.water_hammer import wave_speed
from reportgen.units import round_up

Event = Literal["closure", "trip"]
EVENTS: tuple[Event, ...] = ("closure", "trip")
# In round trips of the wave. Against a displacement pump the peak is highest somewhere among these.
_SLOWER_VALVES = (5, 12, 25)
# Of the other valves, and of the pumps on their own, at most this many are simulated.
_MOST_VARIANTS = 4


class Valve(NamedTuple):
    """It stands at the end of `run`. It is one of that pipe's fittings, or else taken to be at the outlet."""

    run: Run
    is_listed: bool


@dataclass(frozen=True)
class Transient:
    """A `valve` closes, or the pumps trip: all, or one `alone`. There is an envelope a simulation.

    `variants` are the same event with another valve, or with a pump on its own.
    """

    event: Event
    valve: Valve | None
    alone: Station | None
    chain: Chain
    envelopes: list[Envelope]
    variants: Sequence["Transient"] = ()


def valves_of(study: LiquidStudy) -> list[Valve]:
    """The one that stops the line comes first: the last beyond the pumps, or else one at the outlet.

    Of the others, those on the weakest pipes. A valve on the suction side only starves the pump.
    """
    layout = study.layout
    if isinstance(running := _scenarios(study)[0], NetworkOperation):
        return _valves_in_network(running)
    runs = (run for run in reversed(layout.runs) if not run.is_suction)
    listed = [Valve(run, True) for run in runs if run.has_valve]
    beyond = layout.stations[-1].position if layout.stations else -1
    if study.expected.has_spare:
        beyond = layout.runs[-1].position - 1
    last = listed.pop(0) if listed and listed[0].run.position > beyond else Valve(layout.runs[-1], False)
    return [last, *sorted(listed, key=lambda it: it.run.nominal_rating(True) or math.inf)[:_MOST_VARIANTS]]


def _valves_in_network(running: NetworkOperation) -> list[Valve]:
    """All outlets at once, and then the valves that are not at one: on the weakest and fastest pipes."""
    layout, outlets = running.layout, set(running.receivers)
    ends = {it.position: layout.goal(it) for it in running.streams.steps}
    listed = [
        it
        for it in running.runs
        if it.flow.velocity and not it.run.is_suction and it.run.has_valve
        if ends[it.run.position] not in outlets or running.streams.out_of[ends[it.run.position]]
    ]
    listed.sort(key=lambda it: (it.run.nominal_rating(True) or math.inf, -it.flow.velocity))
    last = layout.run_at(running.track.points[-1])
    return [Valve(last, False), *(Valve(it.run, True) for it in listed[:_MOST_VARIANTS])]


def wave_speeds(study: LiquidStudy) -> dict[Run, float]:
    """Of the pipes whose stiffness is known."""
    density = study.properties.rheology.density
    speeds = study.layout.products.each(lambda run: wave_speed(run, density))
    return {run: speed for run, speed in zip(study.layout.runs, speeds, strict=True) if speed}


def events_of(study: LiquidStudy) -> list[Event]:
    """Those that can occur and can be simulated. A mere calculation has a closure only if it asks for one."""
    line = study.line
    closes = study.closing_time is not None and (line.checks or line.gives("closing_time"))
    occur = {
        "closure": closes,
        "trip": line.checks and bool(study.layout.centrifugals or study.layout.displacers),
    }
    if (
        not any(occur.values())
        or not _scenarios(study)
        or wave_speeds(study).keys().isdisjoint(study.layout.mains)
    ):
        return []
    return [event for event in EVENTS if occur[event]]


def _key(study: LiquidStudy, event: Event) -> tuple[Event, float | None]:
    """Studies that differ in their closing time only share what is kept."""
    return event, study.closing_time if event == "closure" else None


def is_simulated(study: LiquidStudy) -> bool:
    return all(_key(study, event) in study.kept for event in events_of(study))


def transient_of(study: LiquidStudy, event: Event) -> Transient | None:
    if _key(study, event) not in study.kept:
        simulate_together([study])
    found: Transient | None = study.kept.get(_key(study, event))
    return found


def simulate_together(studies: Iterable[LiquidStudy], events: Sequence[Event] = EVENTS) -> None:
    """Simulate the events that these studies still lack, and keep the outcome on each."""
    asked = ((study, event) for study in studies for event in events_of(study) if event in events)
    pending = [(study, event) for study, event in asked if _key(study, event) not in study.kept]
    for (study, event), transient in zip(pending, simulated(pending), strict=True):
        study.kept[_key(study, event)] = transient


def simulated(tasks: Sequence[tuple[LiquidStudy, Event]], finer: int = 1) -> list[Transient]:
    """`finer` divides the time step."""
    plans = [prepared(study, event, finer) for study, event in tasks]
    waves = iter(simulate([setup.system for plan in plans for _, setups in plan for setup in setups]))
    found = []
    for plan in plans:
        main, *variants = (
            replace(transient, envelopes=[envelope_of(setup, next(waves)) for setup in setups])
            for transient, setups in plan
        )
        found.append(replace(main, variants=variants))
    return found


def _design_scenarios(study: LiquidStudy) -> list[Operation]:
    if not study.line.checks:
        return [study.expected] if study.expected.delivers else []
    return [scenario for scenario in study.running if not scenario.opens_relief]


def _scenarios(study: LiquidStudy) -> list[Operation]:
    return [*_design_scenarios(study), *safety_set(study)]


def _closures(study: LiquidStudy, chain: Chain) -> Iterator[tuple[float, list[Operation]]]:
    """Closing times, each with scenarios that share a time step.

    The study gives the fastest valve, and against a displacement pump a slower one can be far worse: while it
    closes the pump builds up to its relief setting, and the wave then comes on top of that. The flow is the
    same in all scenarios, so of the design fluid the one that damps least, the densest and the hottest stand
    for the rest.
    """
    given, design = study.closing_time or 0.0, _design_scenarios(study)
    yield from ((given, design), (given, safety_set(study)))
    if study.line.checks and study.layout.has_relief:
        ordered = sorted(design, key=lambda it: (1 + it.margin) * it.loss())
        densest = sorted(ordered, key=lambda it: -it.fluid.rheology.density)[:1]
        hottest = sorted(ordered, key=lambda it: -it.fluid.temperature)[:1]
        telling = list(dict.fromkeys([*ordered[:1], *densest, *hottest]))
        for time in dict.fromkeys(round_up(2 * chain.time * it, 1) for it in _SLOWER_VALVES):
            yield from ((time, telling), (time, safety_set(study))) if time > given else ()


def prepared(study: LiquidStudy, event: Event, finer: int = 1) -> list[tuple[Transient, list[Setup]]]:
    """The event and then its variants, without their envelopes yet.

    A pipe of unknown stiffness gets the slowest wave of the others.
    """
    layout, known = study.layout, wave_speeds(study)
    speeds, density = (
        dict.fromkeys(layout.runs, min(known.values())) | known,
        study.properties.rheology.density,
    )

    def chain_with(valve: Valve | None) -> Chain:
        if isinstance(running := _scenarios(study)[0], NetworkOperation):
            return Web(layout, density, [], [], speeds, running, bool(valve and not valve.is_listed))
        place = None if not valve else valve.run.position + 0.5 if valve.is_listed else len(layout.stages)
        return chain_of(layout, speeds, density, place)

    def setups(chain: Chain, timing: Timing, scenarios: list[Operation], action: Action) -> list[Setup]:
        if isinstance(chain, Web):
            cut = NetworkMesh(chain, chain.time_step(timing) / finer, timing.is_abrupt)
            networks = (it for it in scenarios if isinstance(it, NetworkOperation))
            return [Setup(it, action, *network_system(it, cut, timing, action)) for it in networks]
        mesh = Mesh(chain, timing.time_step / finer, timing.is_abrupt)
        return [Setup(it, action, mesh, line_system(it, mesh, timing, action)) for it in scenarios]

    def closure(valve: Valve) -> tuple[Transient, list[Setup]]:
        chain = chain_with(valve)
        return Transient(event, valve, None, chain, []), [
            setup
            for time, scenarios in _closures(study, chain)
            if scenarios
            for setup in setups(
                chain,
                closure_timing(chain, scenarios, time),
                scenarios,
                Closing(valve.run, time, valve.is_listed),
            )
        ]

    def trip(alone: Station | None) -> tuple[Transient, list[Setup]]:
        chain, action = chain_with(None), Tripping([alone] if alone else layout.stations)
        return Transient(event, None, alone, chain, []), [
            setup
            for scenarios in (_design_scenarios(study), safety_set(study))
            if scenarios
            for setup in setups(chain, trip_timing(chain, scenarios, alone), scenarios, action)
        ]

    if event == "closure":
        return list(map(closure, valves_of(study)[: None if study.line.checks else 1]))
    running = [it for it in layout.stations if it not in layout.stopped]
    return list(map(trip, [None, *(running[-_MOST_VARIANTS:] if running[1:] else ())]))
