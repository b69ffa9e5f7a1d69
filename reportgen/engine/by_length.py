"""Traces the flow that a hose set gives against its length."""

from contextlib import suppress

import numpy as np

from reportgen.case.edits import SetElementKey, applied
from reportgen.errors import Unsolvable
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.pump_limits import lengthened_pipe, reach_of, reachable_flow
from reportgen.messages import Message
from reportgen.results.curves import Curve, FlowByLength

_POINTS = 14
# The chart ends between these multiples of the present length of the hose.
_LEAST_SPAN, _MOST_SPAN = 2.0, 6.0


def flow_by_length(study: LiquidStudy) -> FlowByLength | None:
    """Return the flow as the longest hose grows and the rest of the line stays.

    There is no such chart without a hose, or with a named displacement pump, whose flow would not change.
    """
    pipework, hose = study.pipework, lengthened_pipe(study.pipework)
    if not hose.is_hose or not pipework.pumps or not all(pump.specified for pump in pipework.set_flow_pumps):
        return None
    reach = reach_of(study) if pipework.asked_flow else None
    rest = pipework.length - hose.length
    beyond_reach = 1.25 * (reach.longest - rest) if reach else 0.0
    longest = float(np.clip(beyond_reach, _LEAST_SPAN * hose.length, _MOST_SPAN * hose.length))
    rows = []
    for length in sorted({*(longest * np.linspace(0.15, 1, _POINTS) ** 1.5).tolist(), hose.length}):
        with suppress(Unsolvable):
            changed = study.with_line(applied(study.line, [SetElementKey(hose.position, "length", length)]))
            rows.append((rest + length, *_flows(changed)))
    lengths, expected, worst = np.array(rows).reshape(-1, 3).T
    if np.isnan(worst).all():
        return None
    return FlowByLength(
        expected=Curve.through(Message("chart.expected"), lengths, expected),
        worst=Curve.through(Message("chart.worst-case"), lengths, worst),
        wanted=pipework.asked_flow,
        booster_from=reach.longest if reach and 0 < reach.longest <= rest + longest else None,
    )


def _flows(study: LiquidStudy) -> tuple[float, float]:
    """Return the flow as expected and in the worst case. It is NaN beyond a pump's curve."""
    if study.pipework.specified_pumps:
        expected, worst = reachable_flow(study, as_expected=True), reachable_flow(study)
        return expected.flow if expected else 0.0, worst.flow if worst else 0.0
    flows = [
        scenario.flow if scenario.delivers or scenario.duty == "no-delivery" else np.nan
        for scenario in study.scenarios
    ]
    return flows[0], float(np.min(flows))
