"""Simulates the valve closure and the pump trip of a design.

The main event of a design that is printed is simulated on every fluid. A trial design, and a variant of an
event, is screened first. It needs nothing more if the closed bound holds, and else it is simulated on the
thinnest fluid. Only one that then comes near its rating is simulated on all fluids. Pipework with branches is
screened on a coarse mesh, and gets the fine one only where that leaves a doubt.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from reportgen.formula.formula import Array
from reportgen.hydraulics.actual_flow import thinnest_of_safety_set
from reportgen.hydraulics.components.pump import Pump
from reportgen.hydraulics.liquid_study import LiquidStudy, cached_on_study
from reportgen.hydraulics.solution import Solution
from reportgen.hydraulics.transient.conduits import Conduits, Valve
from reportgen.hydraulics.transient.envelope import Envelope, envelope_of
from reportgen.hydraulics.transient.plan import (
    EVENTS,
    Batch,
    Event,
    Plan,
    design_scenarios,
    events_of,
    plans_of,
)
from reportgen.hydraulics.transient.solver import simulate
from reportgen.hydraulics.water_hammer import closed_bound
from reportgen.units import ATMOSPHERE

# Our own choice: a screened event that takes more than this share of a rating is simulated in full.
NEAR_RATING = 0.85
# A peak on a coarse mesh is trusted if it lies further than this share from the rating.
_COARSE_ERROR = 0.05
# The blow after a cavity depends far more on the mesh, and is trusted only below this share of a rating. So
# is a vacuum, below this share of what buckles the pipe or makes it boil.
_WITH_CAVITY, _WITH_VACUUM = 0.6, 0.3


@dataclass(frozen=True)
class Transient:
    """A `valve` closes, or the pumps trip: all, or one `alone`. There is an envelope for each simulation.

    `variants` are the same event with another valve, or with a pump on its own. One that the closed bound
    clears has no envelopes.
    """

    event: Event
    valve: Valve | None
    alone: Pump | None
    conduits: Conduits
    envelopes: list[Envelope]
    variants: Sequence["Transient"] = ()


@cached_on_study
def _simulated(study: LiquidStudy) -> dict[Batch, list[Envelope]]:
    """Return what has been simulated. Studies that differ in their closing time only share it."""
    return {}


@cached_on_study
def _finished(study: LiquidStudy) -> dict[tuple[Event, float | None, bool], Transient]:
    return {}


def _key(study: LiquidStudy, event: Event) -> tuple[Event, float | None, bool]:
    """Return the key of a finished event. A trial takes the full simulation if its design has had one."""
    time = study.closing_time if event == "closure" else None
    return event, time, study.is_trial and (event, time, False) not in _finished(study)


def _share_of_rating(scenario: Solution, pressures: Array) -> float:
    return float((pressures / scenario.pipework.ratings(scenario.fluid.temperature, in_surge=True)).max())


@cached_on_study
def share_by_bound(study: LiquidStudy) -> float:
    """Return the largest share of a surge rating that the closed bound takes."""
    scenarios = [*design_scenarios(study), *thinnest_of_safety_set(study)]
    return max((_share_of_rating(scenario, closed_bound(scenario)) for scenario in scenarios), default=0.0)


def _first_batches(plan: Plan) -> list[Batch]:
    if plan.is_main and not plan.study.is_trial:
        return plan.in_full()
    if plan.valve and share_by_bound(plan.study) <= 1:
        # The warnings on vacuum and on a column that parts need the main event all the same.
        return (plan.on_design_fluid() or plan.on_thinnest()) if plan.is_main else []
    return plan.on_thinnest()


def _envelopes(plan: Plan, batches: Iterable[Batch]) -> list[Envelope]:
    return [envelope for batch in batches for envelope in _simulated(plan.study)[batch]]


def _peak_share(plan: Plan) -> float:
    envelopes = _envelopes(plan, plan.batches)
    return max((_share_of_rating(envelope.scenario, envelope.highest) for envelope in envelopes), default=0.0)


def _surely_bursts(plan: Plan) -> bool:
    return _peak_share(plan) > 1 + (_COARSE_ERROR if plan.is_coarse else 0.0)


def _undecided(plans: Sequence[Plan]) -> Sequence[Plan]:
    """Return the plans of one event that may need more than their screening.

    A trial that bursts anywhere has failed. If the main event bursts a pipe, its variants do not matter.
    """
    main = plans[0]
    if main.study.is_trial:
        return () if any(map(_surely_bursts, plans)) else plans
    return [main] if _surely_bursts(main) else plans


def _on_all_fluids(plan: Plan) -> list[Batch]:
    """Return the batches for all fluids if the screening comes near a rating, and else those it had."""
    if plan.valve and share_by_bound(plan.study) <= 1:
        return plan.batches
    # Thicker slurry can run at any pressure up to the standing one.
    scenario = plan.conduits.running
    standing = scenario.standing_pressures()
    at_standing = 0.0 if standing is None else _share_of_rating(scenario, standing)
    return plan.in_full() if max(_peak_share(plan), at_standing) > NEAR_RATING else plan.batches


def _is_in_doubt(envelope: Envelope) -> bool:
    """Whether a check could come out otherwise on a finer mesh than this simulation had."""
    scenario, pipework = envelope.scenario, envelope.scenario.pipework
    trusted = _WITH_CAVITY if envelope.parted.any() else 1 - _COARSE_ERROR
    if _share_of_rating(scenario, envelope.highest) > trusted:
        return True
    # Vacuum is judged on the design fluid only.
    borne = pipework.by_product.map(lambda pipe: min(pipe.collapse_pressure() or ATMOSPHERE, ATMOSPHERE))
    is_deep = (envelope.lowest < -_WITH_VACUUM * pipework.points.spread(borne)) & ~pipework.points.is_suction
    return scenario.fluid.thickness is None and bool(is_deep.any())


def _refined(plan: Plan) -> list[Batch]:
    """Return the batches with the fine mesh for those that the coarse one leaves in doubt."""
    return [
        batch._replace(is_coarse=batch.is_coarse and not any(map(_is_in_doubt, _envelopes(plan, [batch]))))
        for batch in plan.batches
    ]


def _run(plans: Sequence[Plan], choose: Callable[[Plan], list[Batch]]) -> None:
    """Give each plan the batches that are chosen for it, and simulate those that are new."""
    for plan in plans:
        plan.batches = choose(plan)
    due = {batch: _simulated(plan.study) for plan in plans for batch in plan.batches}
    setups = {batch: batch.setups() for batch, known in due.items() if batch not in known}
    waves = iter(simulate([setup.system for group in setups.values() for setup in group]))
    for batch, group in setups.items():
        due[batch][batch] = [envelope_of(setup, next(waves)) for setup in group]


def simulate_together(studies: Iterable[LiquidStudy], events: Sequence[Event] = EVENTS) -> None:
    """Simulate the events that these studies still lack. That costs little more for many than for one."""
    pending = [
        (study, event, plans_of(study, event))
        for study in studies
        for event in events_of(study)
        if event in events and _key(study, event) not in _finished(study)
    ]
    _run([plan for _, _, plans in pending for plan in plans], _first_batches)
    for closer_look in (_on_all_fluids, _refined):
        _run([plan for _, _, plans in pending for plan in _undecided(plans)], closer_look)
    for study, event, plans in pending:
        whole, *others = (_transient(event, plan) for plan in plans)
        _finished(study)[_key(study, event)] = replace(whole, variants=others)


def _transient(event: Event, plan: Plan) -> Transient:
    alone = None if plan.valve or plan.is_main else plan.pumps[0]
    return Transient(event, plan.valve, alone, plan.conduits, _envelopes(plan, plan.batches))


def transient_of(study: LiquidStudy, event: Event) -> Transient | None:
    if _key(study, event) not in _finished(study):
        simulate_together([study])
    return _finished(study).get(_key(study, event))


def is_simulated(study: LiquidStudy) -> bool:
    return all(_key(study, event) in _finished(study) for event in events_of(study))
