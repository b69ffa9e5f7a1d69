"""Checks that every pipe is wide enough for the fibre in slurry."""

from collections.abc import Sequence

from reportgen.checks.check import LiquidCheck, Outcome, Strategy
from reportgen.checks.remedies.pipes import LEAST_SLURRY_BORE, wider_pipe
from reportgen.formula.formula import Worksheet
from reportgen.hydraulics.liquid_study import LiquidStudy


class LeastBore(LiquidCheck):
    id = "least-bore"
    order = 70
    unit = "m"
    shown_unit = "mm"
    is_minimum = True

    def test(self, study: LiquidStudy, sheet: Worksheet | None = None) -> Outcome | None:
        if not study.line.fluid.IS_SLURRY:
            return None
        narrowest = min(study.pipework.pipes, key=lambda pipe: pipe.section.diameter)
        return self.against_limit(narrowest.section.diameter, LEAST_SLURRY_BORE, "warn", component=narrowest)

    def strategies(self, study: LiquidStudy, outcome: Outcome) -> Sequence[Strategy]:
        return (wider_pipe,)
