"""Finds the flows and heads at which a network settles."""

import math
from dataclasses import replace

from reportgen.hydraulics.grade_line import DUST
from reportgen.hydraulics.liquid import Properties
from reportgen.hydraulics.network.crests import over_crests
from reportgen.hydraulics.network.operation import NetworkOperation
from reportgen.hydraulics.network.problem import Problem
from reportgen.hydraulics.operation import Duty, Installation


def settle_network(
    installation: Installation, fluid: Properties, margin: float, share: float = 1.0
) -> NetworkOperation:
    found = over_crests(Problem(NetworkOperation(installation, fluid, 0.0, margin), share))
    return replace(found, duty=duty) if (duty := _duty(found)) != "steady" else found


def _duty(operation: NetworkOperation) -> Duty:
    layout = operation.layout
    if not all(it.is_matched for it in layout.set_flows.floating):
        return "unmatched"
    if not any(operation.flows) or cannot_fill(operation):
        return "no-delivery"
    for station, curve in operation.installation.curves.items():
        if operation.flow_through(station) > curve.flows[-1] * (1 + 1e-6):
            return "beyond-curve"
        if operation.flow_through(station) < curve.flows[0] * (1 - 1e-6):
            return "below-curve"
    pumped = [operation.flow_through(it) for it in layout.centrifugals]
    jumps = (abs(operation.flows[at]) for at in operation.solution.jumps)
    return (
        "transition"
        if any(math.isclose(it, flow, rel_tol=1e-6) for it in jumps for flow in pumped)
        else "steady"
    )


def cannot_fill(operation: NetworkOperation) -> float:
    """The pressure that is lacking to lift the liquid over a crest: a siphon does not start by itself."""
    pressures = None if operation.layout.displacers else operation.at_standstill(highest=False)
    meant = ~operation.is_still & ~operation.layout.point_is_suction
    lacking = 0.0 if pressures is None or not meant.any() else -float(pressures[meant].min())
    return lacking if lacking > DUST else 0.0
