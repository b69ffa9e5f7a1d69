"""How long a line the pumps can manage."""

import math
from dataclasses import dataclass

from reportgen.advice.pump_limits import ceilings
from reportgen.checks.pumping import relief_of
from reportgen.hydraulics.duty_point import fill_shortfall, flow_range
from reportgen.hydraulics.layout import Layout, Run
from reportgen.hydraulics.liquid import Properties
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.losses import RunLosses
from reportgen.hydraulics.network.layout import NetworkLayout
from reportgen.hydraulics.operation import Operation, PumpDuty


@dataclass(frozen=True)
class Reach:
    """The longest line that the pumps manage at `flow`, in the worst case."""

    flow: float
    longest: float


def _reserve(study: LiquidStudy, main: Run, flow: float, fluid: Properties) -> tuple[float, Operation]:
    """The pressure that the pumps have to spare, with the margin on the losses."""
    operation = study.worst_at(flow, fluid)
    feeder = _feeder(operation, main)
    return (_below_relief(study, feeder) if feeder else operation.surplus()), operation


def _feeder(operation: Operation, main: Run) -> PumpDuty | None:
    """The displacement pump that pushes through the main pipe."""
    displacers = [pump for pump in operation.pumps if relief_of(pump)]
    feeding = [pump for pump in displacers if pump.station.position < main.position] or displacers[:1]
    return feeding[-1] if feeding else None


def _below_relief(study: LiquidStudy, pump: PumpDuty) -> float:
    if pump.station in study.layout.specified:
        return min(ceilings([study], pump).values()) - pump.demand
    return (relief_of(pump) or math.inf) - pump.demand


def _is_stuck_elsewhere(study: LiquidStudy, operation: Operation, main: Run) -> bool:
    """At a crest, or at another pump's relief valve: no length of the main pipe mends that."""
    feeder = _feeder(operation, main)
    others = (pump for pump in operation.pumps if pump is not feeder)
    return fill_shortfall(operation) > 0 or any(_below_relief(study, pump) < 0 for pump in others)


def _loss_by_length(losses: RunLosses) -> float:
    return losses.friction + sum(each.loss for each in losses.fittings if each.type == "quick-coupler")


def lengthened_run(layout: Layout) -> Run:
    """The pipe that a longer line would have more of: its longest hose, or the one that resists most."""
    longest = layout.longest_run()
    return longest if longest.is_hose else layout.main_run()


def reach_of(study: LiquidStudy) -> Reach | None:
    if isinstance(study.layout, NetworkLayout):
        return None
    layout, main = study.layout, lengthened_run(study.layout)
    is_bounded = any(it.pump.power for it in layout.specified) or main.is_hose
    if layout.is_at_limit or (layout.specified and not is_bounded):
        # Such a pump is made to measure, or its flow is.
        return None
    if not layout.stations or not all(
        relief_of(pump) for pump in study.expected.pumps if pump.station in layout.displacers
    ):
        return None
    low, high = flow_range(study.installation)
    # Without a target, the flow that the design already guarantees is the one to keep.
    flow = (
        layout.fixed_flow or layout.target or min((scenario.flow for scenario in study.running), default=0.0)
    )
    if not flow or not low <= flow <= high:
        return None
    extras, is_hopeless = [], False
    for fluid in study.fluids:
        reserve, operation = _reserve(study, main, flow, fluid)
        if _is_stuck_elsewhere(study, operation, main):
            return None
        by_length = [(1 + operation.margin) * _loss_by_length(each) for each in operation.runs]
        extras.append(reserve / (by_length[main.number - 1] / main.pipe.length))
        is_hopeless |= reserve + sum(by_length) < 0
    if not is_hopeless and main.pipe.length + min(extras) < 0:
        # Doing without the main pipe is not enough, and the others are not weighed.
        return None
    return Reach(flow, 0.0 if is_hopeless else layout.length + min(extras))
