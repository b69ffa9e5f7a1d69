"""How long an event is simulated, and in what steps."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from reportgen.hydraulics.duty_point import standstill_pressures
from reportgen.hydraulics.layout import Station
from reportgen.hydraulics.operation import Operation
from reportgen.hydraulics.transient.mesh import Chain

# A line gets this many reaches, or up to the second figure where a fast valve asks for shorter steps.
_REACHES, _MOST_REACHES = 24, 192
# The steps in a valve's stroke. Where a relief valve opens on the wave, the peak is a spike that needs more.
_STROKE_STEPS, _STROKE_STEPS_WITH_RELIEF = 80, 360
# An event that lasts many periods is smooth, and gets fewer reaches so as to take about this many steps.
_STEPS = 900
# A gate valve cuts the flow in about this share of its stroke.
_BITE = 0.05
# In Pa: a column that less than this pushes back returns too slowly to matter.
_LEAST_PUSH = 0.3e5
# Neither packing the line nor a cavity's life is reckoned at more than this many travel times.
_LONGEST = 100


class Timing(NamedTuple):
    """`is_abrupt` if the valve cuts the flow within a step."""

    time_step: float
    is_abrupt: bool
    earliest_end: float
    latest_end: float


def closure_timing(chain: Chain, scenarios: Sequence[Operation], closing_time: float) -> Timing:
    # An instant valve gives square waves, which need only that each pipe has its reach.
    wanted = min(chain.stretches())
    if closing_time:
        wanted = closing_time / (_STROKE_STEPS_WITH_RELIEF if chain.layout.has_relief else _STROKE_STEPS)
    wanted = min(max(wanted, chain.time / _MOST_REACHES), chain.time / _REACHES)
    after = max(_packing_time(chain, scenario) for scenario in scenarios)
    if not chain.layout.stations or not chain.closes_at_outlet:
        after += max(_cavity_time(chain, scenario) for scenario in scenarios)
    return _timing(chain, wanted, closing_time, after)


def trip_timing(chain: Chain, scenarios: Sequence[Operation], alone: Station | None) -> Timing:
    """Against a pump that stops `alone`, those before it pack the line."""
    slowing = 4 * max(station.pump.run_down for station in ([alone] if alone else chain.layout.stations))
    after = max(max(_cavity_time(chain, it), _packing_time(chain, it) if alone else 0.0) for it in scenarios)
    return _timing(chain, chain.time / _REACHES, slowing, after)._replace(is_abrupt=False)


def _timing(chain: Chain, wanted: float, event: float, after: float) -> Timing:
    expected = event + after + 8 * chain.time
    step = _fitted(chain.stretches(), max(wanted, max(event, after) / _STEPS))
    return Timing(step, _BITE * event <= step, event + 4 * chain.time, 2 * expected)


def _fitted(waves: list[float], most: float) -> float:
    """A step of at most this, and not much less, that goes most nearly whole into each travel time."""
    times, longest = np.array(waves), max(waves)
    if longest < most:
        return most
    fewest = math.ceil(longest / most - 1e-9)
    steps = longest / np.arange(fewest, fewest + fewest // 3 + 1)
    counts = times / steps[:, None]
    misfits = (np.abs(counts - counts.round()) / np.maximum(counts, 1)).sum(axis=1)
    return float(steps[misfits.round(2).argmin()])


def _packing_time(chain: Chain, scenario: Operation) -> float:
    """Until the pumps have filled the stretching pipe to the pressure that stops them."""
    at_rest = standstill_pressures(scenario, highest=False)
    rise = 0.0 if at_rest is None else max(float((at_rest - scenario.pressures).mean()), 0.0)
    return min(float(2 * chain.storage * rise / scenario.flow), _LONGEST * chain.time)


def _cavity_time(chain: Chain, scenario: Operation) -> float:
    """For the column to coast to a stop and come back, as a rigid one with a quadratic loss would."""
    layout = chain.layout
    depths = layout.rise - layout.point_level[~layout.point_is_suction | layout.point_is_suction.all()]
    push = max(
        scenario.outlet_pressure + scenario.weight * float(depths.min()) - scenario.drops.floors.max(),
        _LEAST_PUSH,
    )
    coasting = chain.inertia * scenario.flow / push
    root = math.sqrt(max(scenario.loss(), 1.0) / push)
    return min(float(coasting * (math.atan(root) + math.asinh(root)) / root), _LONGEST * chain.time)
