"""Checks that the full pipes can be got moving again after a stop."""

from collections.abc import Iterator, Sequence
from functools import partial

from reportgen.checks.check import NO_PUMP, LiquidCheck, Outcome, Proposal, Status, Strategy, exceeds
from reportgen.checks.remedies.pipes import wider_main
from reportgen.checks.remedies.pumps import faster_pump, higher_relief, stated_reliefs, stronger_pump
from reportgen.formula.formula import Worksheet, note
from reportgen.formula.symbols import DEFINITION
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.restart import restarts
from reportgen.hydraulics.solver import at_rest


class Restart(LiquidCheck):
    id = "restart"
    order = 190
    unit = "Pa"
    source = DEFINITION

    def test(self, study: LiquidStudy, sheet: Worksheet | None = None) -> Outcome | None:
        line, pipework = study.line, study.pipework
        if not line.fluid.IS_SLURRY or not (
            starts := restarts(study.expected, study.fluids, line.loss_margin)
        ):
            return None
        hardest = max(starts, key=lambda start: start.needed() - start.available())
        outlet = pipework.nodes[pipework.goal(hardest.path[-1])]
        if outlet.name:
            links = pipework.link_names(pipework.components_on(hardest.path))
            note(sheet, "work.restart-path", end=outlet.name, links=links)
        value, limit = hardest.needed(sheet), hardest.available()
        if study.lacks_pump and value > 0:
            return self.skipped(NO_PUMP, value)
        status: Status = "fail" if exceeds(value, limit) else "pass"
        pump = next(iter(pipework.pumps_on(hardest.path)), None)
        scenario = at_rest(study.installation, hardest.fluid, hardest.margin)
        reason = status if pump else f"{status}-by-itself"
        return self.outcome(status, value, limit, reason, component=pump, node=outlet, scenario=scenario)

    def strategies(self, study: LiquidStudy, outcome: Outcome) -> Sequence[Strategy]:
        return _higher_relief, wider_main, faster_pump, partial(stronger_pump, at_no_flow=True)

    def advice_topic(self, outcome: Outcome) -> str:
        return "network.restart" if outcome.named_node else self.id if outcome.component else "head"

    def what_helps(self, outcome: Outcome) -> str:
        return "push"


def _higher_relief(study: LiquidStudy, outcome: Outcome) -> Iterator[Proposal]:
    return higher_relief(study, min(stated_reliefs(study).values(), default=0.0) + outcome.gap)
