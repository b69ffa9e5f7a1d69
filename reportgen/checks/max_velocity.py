"""Checks that the flow is slow enough for the valves and for the wall."""

import math
from collections.abc import Sequence
from dataclasses import replace

from reportgen.checks.check import LiquidCheck, Outcome, Strategy
from reportgen.checks.judging import NO_DUTY_POINT, duty_lacking, exceeds
from reportgen.checks.remedies.flows import less_flow
from reportgen.checks.remedies.pipes import wider_pipe
from reportgen.checks.remedies.pumps import slower_pump
from reportgen.checks.water_hammer import Surge, slower_valve
from reportgen.formula.formula import Worksheet
from reportgen.formula.symbols import ASSUMPTION, CASE, Citation
from reportgen.hydraulics.components.pipe import Pipe
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.pump_limits import wearing_velocity

# In m/s: IMAG's rule against surge. It holds until the closure is shown to be safe.
_AGAINST_SURGE = 2.0
_FAR_TOO_FAST = 1.25


class MaxVelocity(LiquidCheck):
    id = "max-velocity"
    order = 60
    unit = "m/s"
    source = Citation("IMAG", "section", "2.5.2")
    event = "closure"
    worse_when = "narrower"

    def test(self, study: LiquidStudy, sheet: Worksheet | None = None) -> Outcome:
        needs_surge = study.running and not study.line.max_velocity
        return self._judged(study, is_surge_safe=not needs_surge or Surge().test(study).status == "pass")

    def at_best(self, study: LiquidStudy) -> Outcome:
        return self._judged(study, is_surge_safe=True)

    def _judged(self, study: LiquidStudy, is_surge_safe: bool) -> Outcome:
        if not study.running:
            return self.skipped(NO_DUTY_POINT)

        def rule(pipe: Pipe) -> tuple[float, Citation, str]:
            if study.line.max_velocity:
                return study.line.max_velocity, CASE, "own"
            if pipe.is_hose or is_surge_safe:
                return wearing_velocity(pipe), ASSUMPTION, "wears"
            return _AGAINST_SURGE, self.source, "warn"

        limits = study.pipework.by_product.map(lambda pipe: rule(pipe)[0])
        flows = ((scenario, losses) for scenario in study.running for losses in scenario.losses)
        scenario, fastest = max(flows, key=lambda use: use[1].flow.velocity / limits[use[1].pipe.number - 1])
        velocity, (limit, source, reason) = fastest.flow.velocity, rule(fastest.pipe)
        reason = reason if exceeds(velocity, limit) else ""
        outcome = self.against_limit(velocity, limit, "warn", reason=reason, source=source)
        return replace(outcome, component=fastest.pipe, scenario=scenario).unless(duty_lacking(study))

    def counts_twice(self, outcome: Outcome) -> bool:
        """Return whether a network is far too fast, lest the narrowest pipe win where every size warns."""
        has_branches = bool(outcome.scenario and outcome.scenario.pipework.has_branches)
        return has_branches and (outcome.value or 0.0) > _FAR_TOO_FAST * (outcome.limit or math.inf)

    def strategies(self, study: LiquidStudy, outcome: Outcome) -> Sequence[Strategy]:
        return wider_pipe, less_flow, slower_pump, *([slower_valve] if outcome.reason == "warn" else [])
