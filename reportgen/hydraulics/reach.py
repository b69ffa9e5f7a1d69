"""The greatest length of line that the pumps can manage."""

import math
from typing import NamedTuple

from reportgen.hydraulics.components.pipe import Pipe
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.losses import PipeLosses
from reportgen.hydraulics.pipework import Pipework
from reportgen.hydraulics.pump_limits import ceilings, worst_at
from reportgen.hydraulics.series.flow import is_series
from reportgen.hydraulics.solution import PumpDuty


class Reach(NamedTuple):
    """The longest line that the pumps manage at `flow`, in the worst case."""

    flow: float
    longest: float


def lengthened_pipe(pipework: Pipework) -> Pipe:
    """Return the pipe that a longer line would have more of: its longest hose, or its main pipe."""
    longest = pipework.longest_pipe()
    return longest if longest.is_hose else pipework.main_pipe()


def _below_relief(study: LiquidStudy, duty: PumpDuty) -> float:
    most = (
        min(ceilings([study], duty).values()) if duty.pump.specified else duty.pump.most_at_flow or math.inf
    )
    return most - duty.demand


def _loss_by_length(losses: PipeLosses) -> float:
    """Return the part of a pipe's loss that grows with its length: friction and couplers."""
    couplers = (fitting for fitting in losses.fittings if fitting.type == "quick-coupler")
    return losses.friction + sum(coupler.loss for coupler in couplers)


def _flow_to_keep(study: LiquidStudy, main: Pipe) -> float | None:
    """Return the flow that is set or asked for, or else the one that the design already guarantees."""
    pipework = study.pipework
    has_known_limits = all(pump.most_at_flow for pump in pipework.set_flow_pumps)
    if not is_series(pipework) or not pipework.pumps or not has_known_limits:
        return None
    is_bounded = main.is_hose or any(pump.given.power for pump in pipework.specified_pumps)
    if pipework.is_at_limit or (pipework.specified_pumps and not is_bounded):
        # The pump or its flow is chosen to suit the line, so it sets no limit on the length.
        return None
    guaranteed = min((scenario.flow for scenario in study.running), default=0.0)
    flow = pipework.fixed_flow or pipework.asked_flow or guaranteed
    low, high = study.installation.flow_range
    return flow if low <= flow <= high else None


def reach_of(study: LiquidStudy) -> Reach | None:
    main = lengthened_pipe(study.pipework)
    if not (flow := _flow_to_keep(study, main)):
        return None
    extra_lengths, is_hopeless = [], False
    for line in worst_at(study, flow):
        limited = [duty for duty in line.duties if duty.pump.most_at_flow]
        feeding = [duty for duty in limited if duty.pump.position < main.position][-1:] or limited[:1]
        others = (duty for duty in line.duties if duty not in feeding)
        stays_below_crest = line.installation.fill_shortfall(line.fluid) > 0
        if stays_below_crest or any(_below_relief(study, duty) < 0 for duty in others):
            # It is stuck at a crest or at another pump's relief valve, which no other length mends.
            return None
        reserve = _below_relief(study, feeding[0]) if feeding else line.surplus()
        by_length = [(1 + line.margin) * _loss_by_length(losses) for losses in line.losses]
        extra_lengths.append(reserve / (by_length[main.number - 1] / main.length))
        is_hopeless |= reserve + sum(by_length) < 0
    if not is_hopeless and main.length + min(extra_lengths) < 0:
        # Doing without the main pipe is not enough, and the others are not weighed.
        return None
    return Reach(flow, 0.0 if is_hopeless else study.pipework.length + min(extra_lengths))
