"""Checks that the flow is fast enough to keep the solids from settling."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from reportgen.case.line import Particle
from reportgen.checks.check import (
    NO_DUTY_POINT,
    LiquidCheck,
    Outcome,
    Status,
    Strategy,
    duty_lacking,
    exceeds,
    note_worst,
)
from reportgen.checks.remedies.flows import more_flow
from reportgen.checks.remedies.flushing import flushing
from reportgen.checks.remedies.pipes import narrower_pipe, steeper_slope
from reportgen.checks.remedies.pumps import faster_pump
from reportgen.formula.formula import Worksheet
from reportgen.formula.symbols import Citation
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.losses import PipeLosses
from reportgen.hydraulics.paths import positions_in_rings
from reportgen.hydraulics.settling import (
    best_flushing,
    flushing_velocities,
    part_full_factor,
    settling_velocities,
)
from reportgen.hydraulics.solution import Solution
from reportgen.physics.deposition import ECKSTAEDT, SELF_CLEANSING_VELOCITY, equation_for
from reportgen.physics.friction import critical_velocity


class _Flow(NamedTuple):
    """One pipe in one scenario, with the least velocity in it."""

    scenario: Solution
    losses: PipeLosses
    velocity: float


class MinVelocity(LiquidCheck):
    """The check on settling. In a ring it only warns, since valves can send the whole flow through a pipe."""

    id = "min-velocity"
    order = 50
    unit = "m/s"
    is_minimum = True
    is_decisive = True
    worse_when = "wider"

    def test(self, study: LiquidStudy, sheet: Worksheet | None = None) -> Outcome | None:
        if not (particle := study.line.settling_particle):
            return None
        source = equation_for(particle.size).source
        if not any(scenario.in_use for scenario in study.running):
            return self.skipped(NO_DUTY_POINT, source=source)
        if not (flows := list(_flows_to_judge(study))):
            return self.outcome("pass", None, None, "elsewhere", source=source, is_minimum=False)
        in_rings = positions_in_rings(study.pipework)
        unlike = {(flow.scenario, flow.losses.pipe.section, flow.velocity): flow for flow in reversed(flows)}
        judged = [(self._judged(study, particle, flow, in_rings), flow) for flow in reversed(unlike.values())]
        outcome, slowest = max(judged, key=lambda pair: (pair[0].status == "fail", pair[0].overshoot))
        if sheet:
            note_worst(sheet, slowest.scenario, slowest.losses.pipe)
            settling_velocities(study, particle, slowest.scenario.fluid, slowest.losses.pipe, sheet)
        if outcome.is_flagged:
            return outcome
        return next(self._warnings(study, outcome, flows), outcome).unless(duty_lacking(study))

    def _judged(self, study: LiquidStudy, particle: Particle, flow: _Flow, in_rings: set[int]) -> Outcome:
        pipe = flow.losses.pipe
        calculated, tabulated = settling_velocities(study, particle, flow.scenario.fluid, pipe)
        limit = max(calculated, tabulated or 0)
        source = equation_for(particle.size).source if limit == calculated else ECKSTAEDT
        outcome_of = partial(self.outcome, source=source, component=pipe, scenario=flow.scenario)
        if flow.velocity and not exceeds(limit, flow.velocity):
            return outcome_of("pass", flow.velocity, limit)
        status: Status = "warn" if pipe.position in in_rings else "fail"
        reason = "fail" if flow.velocity else "stands"
        return outcome_of(status, flow.velocity, limit, reason, aim=max(limit, SELF_CLEANSING_VELOCITY))

    def _warnings(self, study: LiquidStudy, passed: Outcome, flows: list[_Flow]) -> Iterator[Outcome]:
        """Yield warnings of slow or laminar flow in the mains, although the settling equations are met.

        Those equations are for turbulent flow, and give next to nothing in thick slurry.
        """

        def warning(reason: str, aim: float, flow: _Flow) -> Outcome:
            outcome = self.outcome(
                "warn", flow.velocity, passed.limit, reason, {"aim": aim}, source=passed.source
            )
            return replace(outcome, aim=aim, component=flow.losses.pipe, scenario=flow.scenario)

        mains = set(study.pipework.mains)
        if not (flows := [flow for flow in flows if flow.losses.pipe in mains]):
            return
        slowest = min(flows, key=lambda flow: flow.velocity)
        if exceeds(SELF_CLEANSING_VELOCITY, slowest.velocity):
            yield replace(warning("slow", SELF_CLEANSING_VELOCITY, slowest), source=Citation("RIONED"))
        calmest = min(flows, key=lambda flow: flow.losses.flow.reynolds)
        if study.line.particle and calmest.losses.flow.is_laminar:
            fluid, section = calmest.scenario.fluid.rheology, calmest.losses.pipe.section
            yield warning("laminar", critical_velocity(fluid, section, study.line.method), calmest)

    def strategies(self, study: LiquidStudy, outcome: Outcome) -> Sequence[Strategy]:
        by_slope = [steeper_slope] if study.pipework.runs_by_itself or study.line.is_sewer else []
        return *by_slope, flushing, narrower_pipe, partial(more_flow, buys_pump=True), faster_pump

    def advice_topic(self, outcome: Outcome) -> str:
        if outcome.scenario and outcome.scenario.pipework.has_named_nodes:
            return "network.min-velocity"
        return "slow-by-itself" if outcome.scenario and outcome.scenario.pipework.runs_by_itself else self.id

    def what_helps(self, outcome: Outcome) -> str:
        return "settling"


def _flows_to_judge(study: LiquidStudy) -> Iterator[_Flow]:
    """Yield the flows in the pipes in use, but for links that another situation flushes better.

    A line is judged in every situation, since its route may differ between them.
    """
    here, best = flushing_velocities(study), best_flushing(study.situations)
    for scenario in study.running:
        factor = part_full_factor(scenario)
        for losses in scenario.in_use:
            position = losses.pipe.position
            if not losses.pipe.link.name or here[position] >= best.get(position, 0.0):
                yield _Flow(scenario, losses, factor * losses.least_velocity)
