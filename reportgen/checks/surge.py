"""Will it burst when a valve closes."""

from reportgen.checks.check import NO_DUTY_POINT, Check, note_worst, skipped
from reportgen.checks.rating import worst_strain
from reportgen.checks.strength import running_lacks
from reportgen.formula.formula import Worksheet, given, note
from reportgen.formula.symbols import ASSUMPTION, CASE
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.water_hammer import Closure, imag_surge, wave_speed
from reportgen.messages import Message
from reportgen.physics import surge
from reportgen.physics.glossary import SYMBOLS


def surge_check(study: LiquidStudy, sheet: Worksheet | None = None) -> Check:
    source = surge.WAVE_SPEED.source
    if not study.running:
        return skipped("surge", "Pa", source, NO_DUTY_POINT)
    closures = {scenario: Closure(scenario) for scenario in study.running}
    closure = closures[study.running[0]]
    unknown = next((run for run in closure.runs if run not in closure.speeds), None)
    lacking = Message("finding.needs-wall", pipe=unknown.label) if unknown else None
    if lacking and not closure.speeds:
        return skipped("surge", "Pa", source, lacking)
    strain = worst_strain(study.layout, ((it, it.fluid.temperature, closures[it].peaks()) for it in closures))
    closure, run = closures[strain.scenario], strain.run
    if sheet and (cause := closure.causes.get(run)):
        note_worst(sheet, strain.scenario, run)
        if cause is not run:
            note(sheet, "work.stub", pipe=cause.label)
        is_given = getattr(cause.pipe.pipe, "modulus", None)
        given(sheet, SYMBOLS["E"], cause.modulus or 0, CASE if is_given else ASSUMPTION)
        wave_speed(cause, closure.density, sheet)
        code = "work.closes-slowly" if closure.is_slow else "work.closes-fast"
        note(sheet, code, time=closure.time, return_time=closure.return_time)
        working = float(strain.scenario.working_pressures[strain.point])
        surge.PEAK_PRESSURE(sheet, p=working, dp_a=closure.surge(run, sheet))
        imag_surge(study, closure.runs[cause], sheet)
    return strain.check("surge", source).unless(lacking or running_lacks(study))
