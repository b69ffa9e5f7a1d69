"""Which changes are tried for which check, and in what order."""

from collections.abc import Sequence

from reportgen.advice import fitted_parts, network_remedies, pump_remedies, surge_remedies
from reportgen.advice import remedy_candidates as candidates
from reportgen.advice.change import Strategy
from reportgen.checks.check import Check
from reportgen.checks.rules import AnyStudy
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.network.layout import NetworkLayout

_STRATEGIES: dict[str, tuple[Strategy, ...]] = {
    "pump-duty": (
        pump_remedies.other_relief,
        pump_remedies.other_speed,
        candidates.wider_pipe,
        candidates.more_fall,
        candidates.more_supply,
        candidates.back_pressure,
        pump_remedies.other_pump,
        candidates.other_flow,
        candidates.thinner_slurry,
    ),
    "min-velocity": (
        candidates.more_fall,
        candidates.narrower_pipe,
        candidates.other_flow,
        pump_remedies.other_speed,
    ),
    "max-velocity": (candidates.wider_pipe, candidates.other_flow, pump_remedies.other_speed),
    "pressure-rating": (
        candidates.stronger_pipe,
        candidates.wider_pipe,
        candidates.other_flow,
        pump_remedies.other_speed,
    ),
    "surge": (
        surge_remedies.slower_valve,
        surge_remedies.softer_relief,
        candidates.stronger_pipe,
        candidates.wider_pipe,
        candidates.other_flow,
    ),
    "pump-trip": (
        surge_remedies.vented_crests,
        surge_remedies.higher_class,
        surge_remedies.vented_and_stronger,
        surge_remedies.slower_stop,
        candidates.wider_pipe,
    ),
    "drive-power": (
        pump_remedies.larger_drive,
        pump_remedies.relief_within_drive,
        candidates.other_flow,
        pump_remedies.other_speed,
    ),
    "operating-region": (pump_remedies.matching_pump,),
    "blocked-line": (
        pump_remedies.relief_valve,
        pump_remedies.other_relief,
        candidates.stronger_pipe,
        pump_remedies.other_speed,
    ),
    "high-point": (
        fitted_parts.polyethylene,
        fitted_parts.air_valves_on_crests,
        candidates.back_pressure,
        pump_remedies.move_pump,
    ),
    "air-pockets": (fitted_parts.air_valves_on_crests, candidates.other_flow, pump_remedies.other_speed),
    "cavitation": (
        candidates.wider_pipe,
        pump_remedies.move_pump,
        candidates.other_flow,
        candidates.more_supply,
    ),
    "least-bore": (candidates.wider_pipe,),
    "priming": (fitted_parts.foot_valve, pump_remedies.self_priming),
    "siphon": (fitted_parts.siphon_breaker, fitted_parts.stop_valve),
    "run-back": (fitted_parts.stop_valve, fitted_parts.siphon_breaker),
    "restart": (
        pump_remedies.other_relief,
        candidates.wider_pipe,
        pump_remedies.other_speed,
        pump_remedies.other_pump,
    ),
    "fluid-range": (candidates.thinner_slurry,),
    "min-pressure": (
        candidates.wider_pipe,
        pump_remedies.other_speed,
        candidates.more_supply,
        pump_remedies.other_pump,
    ),
    "supply-pressure": (candidates.wider_pipe, candidates.more_supply),
    "material": (fitted_parts.polyethylene,),
    "condensate": (fitted_parts.traps_in_sags,),
}
# These take a line's one flow, inlet, outlet or order, and a network has its own or none in their place.
_IN_NETWORKS: dict[Strategy, tuple[Strategy, ...]] = {
    candidates.more_supply: (network_remedies.more_supply,),
    pump_remedies.other_pump: (network_remedies.stronger_pump,),
    candidates.wider_pipe: (network_remedies.wider_pipes,),
    candidates.other_flow: (network_remedies.matching_flow,),
    candidates.narrower_pipe: (network_remedies.flushing, candidates.narrower_pipe),
    **dict.fromkeys((candidates.more_fall, candidates.back_pressure, pump_remedies.move_pump), ()),
}
# Always offered besides the others: the interlock asks something of how the line is used and not of how it is
# built, and whoever asks for more flow than his pump gives wants to know what that takes.
BESIDES: dict[str, tuple[Strategy, ...]] = {
    "surge": (surge_remedies.interlock,),
    "pump-duty": (pump_remedies.pump_for_the_flow,),
}


def strategies_for(study: AnyStudy, check: Check) -> Sequence[Strategy]:
    """A gas line under vacuum has no crest to vent and no pump to move."""
    if check.id == "high-point" and not isinstance(study, LiquidStudy):
        return (fitted_parts.polyethylene,)
    strategies = _STRATEGIES.get(check.id, ())
    if check.id == "max-velocity" and check.outcome == "warn":
        # This is the limit that holds only until the closure is shown to be safe.
        strategies = (*strategies, surge_remedies.slower_valve)
    if check.id == "blocked-line" and check.status == "fail" and study.layout.has_open_pump:
        # A line that needs less pressure gets a pump that gives less.
        strategies = (*strategies, candidates.wider_pipe, candidates.other_flow)
    if isinstance(study.layout, NetworkLayout):
        return [it for each in strategies for it in _IN_NETWORKS.get(each, (each,))]
    return strategies
