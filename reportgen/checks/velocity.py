"""Fast enough not to settle, wide enough not to plug, and slow enough for the valves and the wall."""

from collections.abc import Iterator
from dataclasses import replace

from reportgen.checks.check import NO_DUTY_POINT, Check, Status, duty_lacking, exceeds, note_worst, skipped
from reportgen.checks.surge import surge_check
from reportgen.formula.formula import Worksheet
from reportgen.formula.symbols import ASSUMPTION, CASE, Citation
from reportgen.hydraulics.layout import Layout, Run
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.losses import RunLosses
from reportgen.hydraulics.network.layout import NetworkLayout
from reportgen.hydraulics.network.paths import in_loops
from reportgen.hydraulics.operation import Operation
from reportgen.hydraulics.part_full import speed_up
from reportgen.hydraulics.settling import settling_velocities
from reportgen.messages import Message
from reportgen.physics import deposition
from reportgen.physics.friction import critical_velocity

# In m/s. IMAG's is a rule against surge; the other two are our own choice.
_AGAINST_SURGE, _IN_PIPE, _IN_HOSE = 2.0, 3.0, 5.0
# Our own choice, in m: fibre plugs a narrower pipe.
LEAST_SLURRY_BORE = 0.05
_IMAG = Citation("IMAG", "section", "2.5.2")


def flushing_velocities(study: LiquidStudy) -> dict[int, float]:
    """For each pipe in use, by its position in the route, the least velocity on the design fluid."""
    velocities: dict[int, float] = {}
    for pipe in (pipe for scenario in study.running for pipe in scenario.in_use):
        position = pipe.run.position
        velocities[position] = min(pipe.least_velocity, velocities.get(position, pipe.least_velocity))
    return velocities


def _flushed_elsewhere(study: LiquidStudy) -> set[int]:
    """The pipes of a network that another situation flushes better. They are judged there."""
    if not isinstance(study.layout, NetworkLayout) or not study.situations[1:]:
        return set()
    own, others = flushing_velocities(study), map(flushing_velocities, study.situations)
    return {at for other in others for at, velocity in other.items() if velocity > own.get(at, velocity)}


def _is_in_ring(layout: Layout, run: Run) -> bool:
    return isinstance(layout, NetworkLayout) and in_loops(layout)[run.position]


def min_velocity(study: LiquidStudy, sheet: Worksheet | None = None) -> Check | None:
    """In a ring, a pipe that is too slow only warns, since valves can send the whole flow through it."""
    particle = study.line.settling_particle
    if not particle:
        return None
    equation = deposition.equation_for(particle.size).source
    if not any(it.in_use for it in study.running):
        return skipped("min-velocity", "m/s", equation, NO_DUTY_POINT)
    elsewhere = _flushed_elsewhere(study)
    flows = [(it, pipe) for it in study.running for pipe in it.in_use if pipe.run.position not in elsewhere]
    if not flows:
        return Check(
            "min-velocity", "pass", None, None, "m/s", equation, Message("finding.min-velocity.elsewhere")
        )
    faster = {scenario: speed_up(scenario) for scenario in study.running}

    def judge(scenario: Operation, pipe: RunLosses, sheet: Worksheet | None = None) -> Check:
        calculated, tabulated = settling_velocities(study, particle, scenario.fluid, pipe.run, sheet)
        value, limit = faster[scenario] * pipe.least_velocity, max(calculated, tabulated or 0)
        outcome = "stands" if not value else "fail" if exceeds(limit, value) else "pass"
        status: Status = (
            "pass" if outcome == "pass" else "warn" if _is_in_ring(study.layout, pipe.run) else "fail"
        )
        source = equation if limit == calculated else deposition.ECKSTAEDT
        finding = Message(f"finding.min-velocity.{outcome}", value=value, limit=limit)
        aim = None if status == "pass" else max(limit, deposition.SELF_CLEANSING_VELOCITY)
        check = Check(
            "min-velocity", status, value, limit, "m/s", source, finding, pipe.run, scenario=scenario
        )
        return replace(check, aim=aim, is_minimum=True)

    unlike = {(it, pipe.run.section, pipe.least_velocity): (it, pipe) for it, pipe in reversed(flows)}
    judged = [(judge(*flow), flow) for flow in reversed(unlike.values())]
    check, (scenario, slowest) = max(judged, key=lambda pair: (pair[0].status == "fail", pair[0].overshoot))
    if sheet:
        note_worst(sheet, scenario, slowest.run)
        judge(scenario, slowest, sheet)
    if check.is_flagged:
        return check
    return next(_warnings(study, check, flows, faster), check).unless(duty_lacking(study))


def _warnings(
    study: LiquidStudy,
    passed: Check,
    flows: list[tuple[Operation, RunLosses]],
    faster: dict[Operation, float],
) -> Iterator[Check]:
    """The equations are for turbulent flow, and give next to nothing in thick slurry."""

    def warning(outcome: str, aim: float, scenario: Operation, each: RunLosses) -> Check:
        value = faster[scenario] * each.least_velocity
        finding = Message(f"finding.min-velocity.{outcome}", value=value, aim=aim)
        return replace(
            passed, status="warn", value=value, finding=finding, stage=each.run, scenario=scenario, aim=aim
        )

    mains = set(study.layout.mains)
    if not (flows := [(it, each) for it, each in flows if each.run in mains]):
        return
    scenario, slowest = min(flows, key=lambda it: faster[it[0]] * it[1].least_velocity)
    if exceeds(deposition.SELF_CLEANSING_VELOCITY, faster[scenario] * slowest.least_velocity):
        slow = warning("slow", deposition.SELF_CLEANSING_VELOCITY, scenario, slowest)
        yield replace(slow, source=Citation("RIONED"))
    scenario, calmest = min(flows, key=lambda it: it[1].flow.reynolds)
    if study.line.particle and calmest.flow.is_laminar:
        turbulent = critical_velocity(scenario.fluid.rheology, calmest.run.section, study.line.method)
        yield warning("laminar", turbulent, scenario, calmest)


def least_bore(study: LiquidStudy, sheet: Worksheet | None = None) -> Check | None:
    if not study.line.fluid.IS_SLURRY:
        return None
    run = min(study.layout.products.firsts, key=lambda each: each.section.diameter)
    value, limit = run.section.diameter, LEAST_SLURRY_BORE
    status: Status = "warn" if exceeds(limit, value) else "pass"
    finding = Message(f"finding.least-bore.{status}", value=value, limit=limit)
    return Check("least-bore", status, value, limit, "m", ASSUMPTION, finding, run, is_minimum=True)


def wearing_velocity(run: Run) -> float:
    return _IN_HOSE if run.is_hose else _IN_PIPE


def max_velocity(study: LiquidStudy, sheet: Worksheet | None = None, at_best: bool = False) -> Check:
    """`at_best` takes the surge to be safe, which spares its simulation."""
    if not study.running:
        return skipped("max-velocity", "m/s", _IMAG, NO_DUTY_POINT)
    own = study.line.max_velocity
    is_surge_safe = not own and (at_best or surge_check(study).status == "pass")

    def rule(run: Run) -> tuple[float, Citation, str]:
        if own:
            return own, CASE, "own"
        if run.is_hose or is_surge_safe:
            return wearing_velocity(run), ASSUMPTION, "wears"
        return _AGAINST_SURGE, _IMAG, "warn"

    candidates = ((scenario, each) for scenario in study.running for each in scenario.patterns)
    scenario, worst = max(candidates, key=lambda it: it[1].flow.velocity / rule(it[1].run)[0])
    value, (limit, source, outcome) = worst.flow.velocity, rule(worst.run)
    status: Status = "warn" if exceeds(value, limit) else "pass"
    finding = Message(
        f"finding.max-velocity.{outcome if status == 'warn' else status}", value=value, limit=limit
    )
    check = Check("max-velocity", status, value, limit, "m/s", source, finding, worst.run, scenario=scenario)
    return check.unless(duty_lacking(study))
