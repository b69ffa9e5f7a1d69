"""Checks for flow that runs on or back after a stop. A stopped pump is taken to hold nothing back."""

from collections.abc import Iterator, Sequence

from reportgen.checks.check import Check, LiquidCheck, Outcome, Proposal, Status, Strategy
from reportgen.checks.remedies.fittings import fitted_at, valve_on
from reportgen.formula.formula import Worksheet
from reportgen.formula.symbols import DEFINITION
from reportgen.hydraulics.liquid import plain_water
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.solution import ROUNDING
from reportgen.hydraulics.stopped_pump import PumpedPath, left_to_gravity, pumped_paths
from reportgen.messages import Message

# Our own choice, in m: a smaller difference in level moves nothing to speak of.
_LEVEL = 0.1
# In m of head: a source under this much pressure is a mains supply, which is meant to keep flowing.
_MAINS = 10.0
# What stops the flow, from the best to the worst: a valve or the levels by themselves, a hand, or nothing.
_REASONS = ("stopped", "by-hand", "warn")


class _AfterStop(Check[LiquidStudy]):
    unit = "m"
    source = DEFINITION

    def warning_concerns_size(self, outcome: Outcome) -> bool:
        return False

    def _on_path(self, pumped: PumpedPath, reason: str, flow: float | None = None) -> Outcome:
        status: Status = "pass" if reason in _REASONS[:2] else "warn"
        conditions = (Message(f"remark.condition.{self.id}"),) if reason == "by-hand" else ()
        height = abs(pumped.source_level - pumped.outlet_level)
        return self.outcome(
            status, height, None, reason, {"flow": flow}, node=pumped.outlet, conditions=conditions
        )


class Siphon(_AfterStop, LiquidCheck):
    """The check on flow that runs on. An air valve above the source stops it; a check valve does not."""

    id = "siphon"
    order = 170

    def test(self, study: LiquidStudy, sheet: Worksheet | None = None) -> Outcome | None:
        reasons = {
            path: _what_stops(path, path.head_onward)
            for path in pumped_paths(study)
            if path.source_level - path.outlet_level > _LEVEL
            if study.line.fluid.IS_SLURRY or path.source_level - path.source.level < _MAINS
        }
        if not reasons:
            return None
        worst = max(reasons, key=lambda path: (_REASONS.index(reasons[path]), path.head_onward))
        if reasons[worst] != "warn" or worst.has_displacement_pump:
            return self._on_path(worst, reasons[worst])
        # Thick slurry may hardly move, but the liquid that separates from it runs like water.
        unpumped = left_to_gravity(study, worst, study.line.closing_time)
        flow, if_thin = unpumped.expected.flow, unpumped.solve(plain_water(unpumped.hottest)).flow
        return (
            self._on_path(worst, "flows", flow)
            if flow > if_thin / 10
            else self._on_path(worst, "flows-if-thin", if_thin)
        )

    def strategies(self, study: LiquidStudy, outcome: Outcome) -> Sequence[Strategy]:
        return _air_valve_on_crest, _self_closing_valve


class RunBack(_AfterStop, LiquidCheck):
    """The check on flow that runs back. Only a tank that is filled from below can empty through its line."""

    id = "run-back"
    order = 180

    def test(self, study: LiquidStudy, sheet: Worksheet | None = None) -> Outcome | None:
        reasons = {
            path: "stopped"
            if any(pipe.is_one_way for pipe in path.pipes)
            else _what_stops(path, path.head_back)
            for path in pumped_paths(study)
            if path.ends_in_tank and path.outlet_level - path.source_level > _LEVEL
        }
        worst = max(reasons, key=lambda path: (_REASONS.index(reasons[path]), path.head_back), default=None)
        return self._on_path(worst, reasons[worst]) if worst else None

    def strategies(self, study: LiquidStudy, outcome: Outcome) -> Sequence[Strategy]:
        return _check_valve, _air_valve_on_crest


def _what_stops(pumped: PumpedPath, head: float) -> str:
    fittings = (fitting for pipe in pumped.pipes for fitting in pipe.given.fittings)
    if head <= _LEVEL or any(fitting.type == "self-closing-valve" for fitting in fittings):
        return "stopped"
    return "by-hand" if pumped.outlet.has_valve or any(pipe.has_valve for pipe in pumped.pipes) else "warn"


def _paths_at_fault(study: LiquidStudy, outcome: Outcome) -> Iterator[PumpedPath]:
    return (path for path in pumped_paths(study) if path.outlet == outcome.node)


def _air_valve_on_crest(study: LiquidStudy, outcome: Outcome) -> Iterator[Proposal]:
    """Propose an air valve on the crest, if that lies above the level that drives the flow."""
    points = study.pipework.points
    for path in _paths_at_fault(study, outcome):
        level = points.level[path.crest]
        if (
            level >= path.source_level
            and level > path.outlet_level + ROUNDING
            and not points.is_suction[path.crest]
        ):
            yield fitted_at(study.pipework, "air-valve", [path.crest])._replace(is_local=True)


def _self_closing_valve(study: LiquidStudy, outcome: Outcome) -> Iterator[Proposal]:
    return (valve_on(path.pipes[-1:], "self-closing-valve") for path in _paths_at_fault(study, outcome))


def _check_valve(study: LiquidStudy, outcome: Outcome) -> Iterator[Proposal]:
    for path in _paths_at_fault(study, outcome):
        behind_pump = [pipe for pipe in path.pipes if not pipe.is_suction][:1]
        yield valve_on(behind_pump or path.pipes[-1:], "swing-check-valve")
