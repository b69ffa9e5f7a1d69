"""The flow that really comes about with a fluid, where the design scenarios take a set flow for granted.

A displacement pump is slowed to just under its relief setting, and a centrifugal pump that is yet to be
chosen follows an assumed curve through its design point.
"""

import math
from functools import cache

from reportgen.case.flat_network import FlatNetwork
from reportgen.case.route import DisplacementPump, SpecifiedPump
from reportgen.hydraulics.duty_point import settle
from reportgen.hydraulics.grade_line import DUST
from reportgen.hydraulics.liquid import Properties
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.network.operation import NetworkOperation
from reportgen.hydraulics.network.steady import settle_network
from reportgen.hydraulics.operation import Installation, Operation, PumpDuty
from reportgen.physics import pumps
from reportgen.physics.roots import root

# As shares of the set flow: less than the first is no flow, and at the second the assumed curve ends.
_TRICKLE = 0.01
_RUN_OUT = math.sqrt(pumps.SHUT_OFF_RATIO / (pumps.SHUT_OFF_RATIO - 1))
_PRECISION = 2e-3


def at_share(installation: Installation, fluid: Properties, margin: float, share: float = 1.0) -> Operation:
    """The operation at this share of the set flow, whatever pressure that takes."""
    if isinstance(installation.layout.line, FlatNetwork):
        return settle_network(installation, fluid, margin, share)
    return Operation(installation, fluid, share * (installation.layout.fixed_flow or 0.0), margin)


def follows_assumed_curve(study: LiquidStudy) -> bool:
    """Whether only centrifugal pumps that are yet to be chosen set the flow, which then varies."""
    line, setting = study.line, study.layout.displacers
    is_drawn = line.has_fixed_demand if isinstance(line, FlatNetwork) else line.tapped_flow
    return bool(setting) and not is_drawn and all(station.pump.pump == "centrifugal" for station in setting)


def actual_operation(
    study: LiquidStudy, installation: Installation, fluid: Properties, margin: float = 0.0
) -> Operation | None:
    """The operation at the flow that this fluid gets, or None if nothing flows."""
    if not study.layout.has_set_flow:
        operation = settle(installation, fluid, margin)
        return operation if operation.flow and operation.duty != "below-curve" else None

    @cache
    def operation_at(share: float) -> Operation:
        return at_share(installation, fluid, margin, share)

    def spare(share: float) -> float:
        return spare_pressure(study, operation_at(share), share)

    if spare(1.0) < 0:
        if spare(_TRICKLE) <= 0:
            return None
        return operation_at(root(spare, _TRICKLE, 1.0, _PRECISION))
    if not follows_assumed_curve(study) or spare(_RUN_OUT) >= 0:
        return operation_at(1.0)
    return operation_at(root(spare, 1.0, _RUN_OUT, _PRECISION))


def spare_pressure(study: LiquidStudy, operation: Operation, share: float = 1.0) -> float:
    """What the pumps or the supply have in hand at this share of the set flow; negative if too little."""
    if setting := [pump for pump in operation.pumps if pump.station in study.layout.displacers]:
        return min(_spare_of_pump(study, pump, share) for pump in setting) + DUST
    if isinstance(operation, NetworkOperation):
        return min(operation.spares.values(), default=0.0) + DUST
    return DUST - operation.pump_needed


def _spare_of_pump(study: LiquidStudy, duty: PumpDuty, share: float) -> float:
    pump = duty.station.pump
    assert isinstance(pump, DisplacementPump)
    if isinstance(pump, SpecifiedPump) and not pump.has_relief:
        designed = max(scenario.pumps[duty.station.number - 1].pressure for scenario in study.scenarios)
        by_drive = pump.most_power * (pump.efficiency or 1.0) / duty.flow if duty.flow else math.inf
        return min(max(designed, 0.0) * pumps.assumed_curve(share), by_drive) - duty.pressure
    return (pump.max_pressure or math.inf) - duty.demand
