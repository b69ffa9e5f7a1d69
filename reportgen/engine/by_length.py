"""The flow that a hose set gives against its length."""

from contextlib import suppress

import numpy as np

from reportgen.advice.pump_limits import flow_within_reach
from reportgen.advice.reach import lengthened_run, reach_of
from reportgen.advice.trial_lines import with_elements
from reportgen.errors import Unsolvable
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.messages import Message
from reportgen.results.curves import Curve, FlowByLength

_POINTS = 14
# In times the present length of the hose: the chart ends between these.
_LEAST_SPAN, _MOST_SPAN = 2.0, 6.0


def flow_by_length(study: LiquidStudy) -> FlowByLength | None:
    """Its longest hose grows, and the rest stays. A displacement pump's flow would not change."""
    layout, hose = study.layout, lengthened_run(study.layout)
    if not hose.is_hose or not layout.stations or len(layout.specified) < len(layout.displacers):
        return None
    reach = reach_of(study) if layout.target else None
    rest = layout.length - hose.pipe.length
    far = 1.25 * (reach.longest - rest) if reach else 0.0
    longest = float(np.clip(far, _LEAST_SPAN * hose.pipe.length, _MOST_SPAN * hose.pipe.length))
    rows = []
    for length in sorted({*(longest * np.linspace(0.15, 1, _POINTS) ** 1.5).tolist(), hose.pipe.length}):
        with suppress(Unsolvable):
            changed = study.with_line(with_elements(study.line, {hose.position: {"length": length}}))
            rows.append((rest + length, *_flows(changed)))
    lengths, expected, worst = np.array(rows).reshape(-1, 3).T
    if np.isnan(worst).all():
        return None
    return FlowByLength(
        expected=Curve.through(Message("chart.expected"), lengths, expected),
        worst=Curve.through(Message("chart.worst-case"), lengths, worst),
        wanted=layout.target,
        booster_from=reach.longest if reach and 0 < reach.longest <= rest + longest else None,
    )


def _flows(study: LiquidStudy) -> tuple[float, float]:
    """As expected and in the worst case; not a number beyond a pump's curve."""
    if study.layout.specified:
        found = flow_within_reach(study, expected=True), flow_within_reach(study)
        return found[0].flow if found[0] else 0.0, found[1].flow if found[1] else 0.0
    flows = [it.flow if it.delivers or it.duty == "no-delivery" else np.nan for it in study.scenarios]
    return flows[0], float(np.min(flows))
