"""Checks that the flow can overcome the air that stays behind the crests."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from reportgen.checks.check import SEVERITY, LiquidCheck, Outcome, Proposal, Status, Strategy
from reportgen.checks.judging import NO_DUTY_POINT, NO_PUMP, at_point, duty_lacking, note_worst
from reportgen.checks.remedies.fittings import fitted_at
from reportgen.checks.remedies.flows import more_flow
from reportgen.checks.remedies.pumps import faster_pump
from reportgen.formula.formula import Worksheet, note
from reportgen.hydraulics.air_pockets import air_traps, clearing_velocity, pockets, unvented
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.solver import hindrances
from reportgen.physics.gas import CLEARING_VELOCITY

_STATUSES: dict[str, Status] = {"borne": "pass", "reduces": "warn", "stops": "fail"}


class AirPockets(LiquidCheck):
    id = "air-pockets"
    order = 140
    unit = "Pa"
    source = CLEARING_VELOCITY.source
    warns_about_size = False

    def test(self, study: LiquidStudy, sheet: Worksheet | None = None) -> Outcome | None:
        if not (traps := air_traps(study.expected)):
            return None
        if not study.running:
            return self.skipped(NO_DUTY_POINT)
        traps = unvented(study.pipework, traps)
        if study.lacks_pump:
            if any(pockets(scenario, traps) for scenario in study.running):
                return self.skipped(NO_PUMP)
            traps = []
        worst = max(
            (hindrance for scenario in study.running if traps for hindrance in hindrances(scenario, traps)),
            key=lambda air: (SEVERITY.index(_STATUSES[air.effect]), air.cost - (air.reserve or 0.0)),
            default=None,
        )
        if not worst:
            return self.outcome("pass", 0.0, None, "none").unless(duty_lacking(study))
        largest = max(worst.pockets, key=lambda pocket: pocket.cost)
        note_worst(sheet, worst.solution, largest.pipe)
        velocity = clearing_velocity(worst.solution, largest.fall, largest.pipe, sheet)
        note(sheet, "work.pockets", count=len(worst.pockets), cost=worst.cost, flow=worst.solution.flow)
        status, place = _STATUSES[worst.effect], at_point(study.pipework, largest.fall.top)
        reason = "short" if status == "fail" and worst.reserve is None else ""
        outcome = self.outcome(status, worst.cost, worst.reserve, reason, {"aim": velocity}, **place)
        return replace(outcome, scenario=worst.solution).unless(duty_lacking(study))

    def strategies(self, study: LiquidStudy, outcome: Outcome) -> Sequence[Strategy]:
        return _vented_crests, more_flow, faster_pump


def _vented_crests(study: LiquidStudy, outcome: Outcome) -> Iterator[Proposal]:
    if traps := unvented(study.pipework, air_traps(study.expected)):
        yield fitted_at(study.pipework, "air-valve", [fall.top for fall in traps])
