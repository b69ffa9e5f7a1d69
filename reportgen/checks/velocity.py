"""Fast enough not to settle, and slow enough for the valves."""

from reportgen.checks.check import NO_DUTY_POINT, Check, Status, exceeds, note_worst, skipped
from reportgen.formula.formula import Worksheet
from reportgen.formula.symbols import Citation
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.settling import settling_velocities
from reportgen.messages import Message
from reportgen.physics import deposition

_MAXIMUM = Citation("IMAG", "section", "2.5.2")


def min_velocity(study: LiquidStudy, sheet: Worksheet | None = None) -> Check | None:
    particle = study.line.settling_particle
    if not particle:
        return None
    coarse = particle.size > deposition.LARGEST_FINE_PARTICLE
    equation = (deposition.COARSE_PARTICLES if coarse else deposition.FINE_PARTICLES).source
    if not study.running:
        return skipped("min-velocity", "m/s", equation, NO_DUTY_POINT)
    candidates = (
        (scenario, each, settling_velocities(study, particle, scenario.fluid, each.run))
        for scenario in study.running
        for each in {(each.run.section, each.run.share): each for each in reversed(scenario.runs)}.values()
    )
    scenario, worst, (calculated, tabulated) = min(
        candidates, key=lambda it: it[1].flow.velocity / max(it[2][0], it[2][1] or 0)
    )
    if sheet:
        note_worst(sheet, scenario, worst.run)
        settling_velocities(study, particle, scenario.fluid, worst.run, sheet)
    value, limit = worst.flow.velocity, max(calculated, tabulated or 0)
    status: Status = "fail" if exceeds(limit, value) else "pass"
    source = equation if limit == calculated else deposition.ECKSTAEDT
    finding = Message(f"finding.min-velocity.{status}", value=value, limit=limit)
    check = Check("min-velocity", status, value, limit, "m/s", source, finding, worst.run, scenario=scenario)
    return check.unless(None if study.always_delivers else NO_DUTY_POINT)


def max_velocity(study: LiquidStudy, sheet: Worksheet | None = None) -> Check:
    if not study.running:
        return skipped("max-velocity", "m/s", _MAXIMUM, NO_DUTY_POINT)
    candidates = ((scenario, each) for scenario in study.running for each in scenario.runs)
    scenario, worst = max(candidates, key=lambda it: it[1].flow.velocity)
    value, limit = worst.flow.velocity, deposition.ADVISED_MAX_VELOCITY
    status: Status = "warn" if exceeds(value, limit) else "pass"
    finding = Message(f"finding.max-velocity.{status}", value=value, limit=limit)
    check = Check(
        "max-velocity", status, value, limit, "m/s", _MAXIMUM, finding, worst.run, scenario=scenario
    )
    return check.unless(None if study.always_delivers else NO_DUTY_POINT)
