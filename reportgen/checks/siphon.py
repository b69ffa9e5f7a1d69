"""What flows on, or back, after the pump has stopped. A pump that stands still is taken to hold nothing."""

from reportgen.case.flat_network import is_one_way
from reportgen.checks.check import Check, Status
from reportgen.formula.formula import Worksheet
from reportgen.formula.symbols import DEFINITION
from reportgen.hydraulics.duty_point import settle
from reportgen.hydraulics.liquid import plain_water
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.stopped_pump import PumpedPath, left_to_gravity, pumped_paths
from reportgen.messages import Message

# Our own choice, in m: a smaller difference in level moves nothing to speak of.
_LEVEL = 0.1
# In m of head: a source under this much pressure is a mains supply, which is meant to keep flowing.
_MAINS = 10.0
_SEVERITY = ("stopped", "by-hand", "warn")


def siphon(study: LiquidStudy, sheet: Worksheet | None = None) -> Check | None:
    """An air valve above the source's level breaks it, and a check valve does not."""
    ways = [way for way in pumped_paths(study) if way.source_level - way.outlet_level > _LEVEL]
    outcomes = {way: _outcome(way, way.head_onward) for way in ways if not _is_on_mains(way)}
    if not outcomes:
        return None
    way = max(outcomes, key=lambda each: (_SEVERITY.index(outcomes[each]), each.head_onward))
    fall = way.source_level - way.outlet_level
    finding = Message(f"finding.siphon.{outcomes[way]}", value=fall)
    if outcomes[way] == "warn" and not way.has_displacement_pump:
        finding = _with_flow(way, fall)
    return _check("siphon", outcomes[way], fall, way, finding)


def run_back(study: LiquidStudy, sheet: Worksheet | None = None) -> Check | None:
    """Only a tank that is filled from below can empty through its line."""
    outcomes = {
        way: "stopped" if any(is_one_way(run.pipe) for run in way.runs) else _outcome(way, way.head_back)
        for way in pumped_paths(study)
        if way.ends_in_tank and way.outlet_level - way.source_level > _LEVEL
    }
    if not outcomes:
        return None
    way = max(outcomes, key=lambda each: (_SEVERITY.index(outcomes[each]), each.head_back))
    rise = way.outlet_level - way.source_level
    return _check(
        "run-back", outcomes[way], rise, way, Message(f"finding.run-back.{outcomes[way]}", value=rise)
    )


def _is_on_mains(way: PumpedPath) -> bool:
    return not way.study.line.fluid.IS_SLURRY and way.source_level - way.stages[0].level >= _MAINS


def _outcome(way: PumpedPath, head: float) -> str:
    """A hydrant is a valve too."""
    closes = any(fitting.type == "self-closing-valve" for run in way.runs for fitting in run.pipe.fittings)
    if head <= _LEVEL or closes:
        return "stopped"
    return "by-hand" if any(run.has_valve for run in way.runs) or (way.node and way.node.demand) else "warn"


def _with_flow(way: PumpedPath, fall: float) -> Message:
    """Thick slurry may hardly move, but the liquid that separates from it runs like water."""
    left = left_to_gravity(way)
    own, thin = left.expected.flow, settle(left.installation, plain_water(left.hottest)).flow
    if own > thin / 10:
        return Message("finding.siphon.flows", value=fall, flow=own)
    return Message("finding.siphon.flows-if-thin", value=fall, flow=thin)


def _check(id: str, outcome: str, head: float, way: PumpedPath, finding: Message) -> Check:
    status: Status = "warn" if outcome == "warn" else "pass"
    conditions = (Message(f"remark.condition.{id}"),) if outcome == "by-hand" else ()
    return Check(id, status, head, None, "m", DEFINITION, finding, node=way.node, conditions=conditions)
