"""Checks that the pressure is nowhere too low along the pipes, as it may be at a crest."""

from collections.abc import Iterator, Sequence
from typing import ClassVar

import numpy as np

from reportgen.checks.check import Check, LiquidCheck, Outcome, Proposal, Status, Strategy, Study
from reportgen.checks.judging import NO_DUTY_POINT, Lack, at_point, duty_lacking, note_worst
from reportgen.checks.rating import nearest_to_buckling
from reportgen.checks.remedies.fittings import fitted_at
from reportgen.checks.remedies.flows import back_pressure
from reportgen.checks.remedies.pipes import polyethylene
from reportgen.checks.remedies.pumps import moved_pump
from reportgen.formula.formula import Array, Mask, Worksheet
from reportgen.formula.symbols import DEFINITION
from reportgen.hydraulics.air_pockets import air_traps, unvented
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.pipework import Pipework
from reportgen.hydraulics.solution import ROUNDING, Solution
from reportgen.hydraulics.walks import work_pressure

# The reasons, with the worst first.
_FAILURES = ("fail", "flat", "draws-air", "buckles")
_REASONS = (*_FAILURES, "warn", "borne", "pass")
# A pipe of unknown stiffness is assumed to bear this much vacuum, in Pa: five metres of suction.
_USUAL_SUCTION = 0.5e5


class LowPressure(Check[Study]):
    """The part of the check on low pressure that liquids and gas share."""

    id = "high-point"
    unit = "Pa"
    source = DEFINITION
    is_minimum = True
    other_titles: ClassVar = dict.fromkeys(("borne", "flat", "buckles"), "vacuum")
    warns_about_size = False

    def wall_lacking(self, pipework: Pipework, pressures: Array) -> Lack | None:
        under_vacuum = map(pipework.pipe_at, np.flatnonzero(pressures < -_USUAL_SUCTION).tolist())
        unknown = next((pipe for pipe in under_vacuum if not pipe.has_known_wall), None)
        return Lack("needs-wall", {"pipe": unknown.label}) if unknown else None


class HighPoint(LowPressure[LiquidStudy], LiquidCheck):
    order = 130

    def test(self, study: LiquidStudy, sheet: Worksheet | None = None) -> Outcome:
        if not study.running:
            return self.skipped(NO_DUTY_POINT)
        outcome = min(
            (low for scenario in study.running for low in self._lows(scenario)),
            key=lambda low: (_REASONS.index(low.reason), low.value),
            default=self.outcome("pass", None, 0.0, is_minimum=False),
        )
        if outcome.is_flagged and outcome.scenario and outcome.point is not None:
            pipe = study.pipework.pipe_at(outcome.point)
            note_worst(sheet, outcome.scenario, pipe)
            work_pressure(outcome.scenario, outcome.point, sheet)
            if outcome.reason == "buckles":
                pipe.collapse_pressure(sheet)
        lack = duty_lacking(study) or self.wall_lacking(study.pipework, study.lowest_pressures)
        return outcome.unless(lack)

    def _lows(self, scenario: Solution) -> Iterator[Outcome]:
        points, pressures, boiling = scenario.pipework.points, scenario.pressures, scenario.boiling_pressure

        def lowest(
            reason: str, among: Mask, limit: float = 0.0, allowed: float = ROUNDING
        ) -> Iterator[Outcome]:
            if among.any():
                point = int(np.where(among, pressures, np.inf).argmin())
                value = 0.0 if -allowed <= pressures[point] <= ROUNDING else float(pressures[point])
                status: Status = "fail" if reason in _FAILURES else "warn" if reason == "warn" else "pass"
                place = at_point(scenario.pipework, point)
                yield self.outcome(status, value, limit, reason, scenario=scenario, **place)

        yield from lowest("fail", pressures <= boiling + ROUNDING, boiling)
        yield from lowest("flat", _drawn_flat(scenario))
        yield from lowest("draws-air", points.has_air_valve & (pressures < -ROUNDING))
        if pressures.min() < -ROUNDING:
            point, collapse = nearest_to_buckling(scenario.pipework, pressures)
            is_nearest = np.arange(points.count) == point
            yield from lowest("buckles", is_nearest & (pressures < -collapse), -collapse)
        # The suction side is meant to be below atmospheric, as is a line to a vacuum tank. A tank's own depth
        # makes up for the loss at its inlet.
        drawn, allowed = max(min(scenario.outlet_pressure, 0.0), boiling), scenario.inlet_loss + ROUNDING
        yield from lowest("warn", ~points.is_suction & (pressures < drawn - allowed), drawn)
        yield from lowest("borne" if drawn else "pass", ~points.is_suction, drawn, allowed)

    def strategies(self, study: LiquidStudy, outcome: Outcome) -> Sequence[Strategy]:
        return _stiffer_pipe, _vented_crests, _back_pressure, moved_pump


def _drawn_flat(scenario: Solution) -> Mask:
    """Return the lay-flat hose that a pump or a vacuum tank draws on. Hose before a fall only runs slack."""
    pipework, points, pressures = scenario.pipework, scenario.pipework.points, scenario.grade_line
    is_drawn = pressures < -ROUNDING
    boosters = (pump for pump in pipework.curve_pumps if pump.is_booster)
    ends = [pump.position for pump in boosters if scenario.start_pressure(pump) <= ROUNDING]
    if scenario.outlet_pressure < 0:
        ends.append(len(pipework.components))
    for end in ends:
        last_of_hose = np.flatnonzero(points.is_lay_flat & (points.position < end))[-1:]
        is_drawn[last_of_hose] |= pressures[last_of_hose] <= ROUNDING
    return is_drawn & points.is_lay_flat


def _stiffer_pipe(study: LiquidStudy, outcome: Outcome) -> Iterator[Proposal]:
    if outcome.reason in ("flat", "buckles"):
        yield from polyethylene(study, outcome)


def _vented_crests(study: LiquidStudy, outcome: Outcome) -> Iterator[Proposal]:
    tops = (fall.top for fall in unvented(study.pipework, air_traps(study.expected)))
    if under_vacuum := [top for top in tops if study.lowest_pressures[top] < -ROUNDING]:
        yield fitted_at(study.pipework, "air-valve", under_vacuum)


def _back_pressure(study: LiquidStudy, outcome: Outcome) -> Iterator[Proposal]:
    slack_loss = outcome.scenario.slack_loss if outcome.scenario else 0.0
    return back_pressure(study, slack_loss - (outcome.value or 0))
