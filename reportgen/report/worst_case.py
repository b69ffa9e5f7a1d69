"""The one figure that is told of each quantity: with the margin, and in the worst of a line's situations."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from reportgen.case.route import DisplacementPump
from reportgen.messages import Message
from reportgen.report.rounding import rounded
from reportgen.results.line import LineResult, Scenario
from reportgen.results.network import NetworkResult

# Figures that differ by less than this share count as the same.
_ALIKE = 0.005


class Worst(NamedTuple):
    """`use` is the situation that has it, or else the line. `why` is set if it is not the expected figure.

    The pressure at an outlet has its `node`, and the `limit` that it needs there.
    """

    value: float
    use: LineResult
    why: Message | None = None
    node: Message | str | None = None
    limit: float | None = None

    def shown(self, unit: str) -> float:
        """A mere calculation is not rounded as a design is."""
        return (
            rounded(self.value, unit, self.limit if self.why else None)
            if self.use.given.checks
            else self.value
        )


def uses_of(line: LineResult) -> Sequence[LineResult]:
    return line.situations or (line,)


def running_uses(line: LineResult) -> list[LineResult]:
    """Without the situations in which nothing flows, unless that is all of them."""
    delivering = [use for use in uses_of(line) if use.delivers]
    return [use for use in delivering if use.flow] or delivering


def opens_relief(line: LineResult) -> bool:
    """Whether a relief valve opens in any case that is checked, so that its pressure is only a need."""
    return any(use.opens_relief or any(case.opens_relief for case in _checked(use)) for use in uses_of(line))


def exceeds_relief(line: LineResult, pressure: float) -> bool:
    """Whether the line's pumps cannot add this much, because their relief valves open first."""
    pumps = (station.given for station in line.stations)
    settings = [pump.max_pressure if isinstance(pump, DisplacementPump) else None for pump in pumps]
    return bool(settings) and pressure > sum(setting or math.inf for setting in settings)


def is_reached(use: LineResult) -> bool:
    """Whether its flow comes about in every case that is checked."""
    return not opens_relief(use) and all(scenario.flow is not None for scenario in _checked(use))


def least_flow(line: LineResult) -> Worst | None:
    return min(map(_least_flow, running_uses(line)), key=lambda flow: flow.value, default=None)


def pump_pressure(line: LineResult, number: int) -> Worst | None:
    """The most that this pump must add, if it ever runs."""
    uses = (use for use in running_uses(line) if use.pumps[number - 1 :] and use.pumps[number - 1].flow)
    return max((_pump_pressure(use, number) for use in uses), key=lambda each: each.value, default=None)


def pressure_needed(line: LineResult) -> Worst | None:
    """For the whole line. It is negative by what a line without a pump has to spare."""
    return max(map(_pressure_needed, running_uses(line)), key=lambda each: each.value, default=None)


def outlet_pressure(line: LineResult) -> Worst | None:
    """At the outlet with the least to spare: the expected one, unless it falls short with the margin."""
    found = filter(None, map(_outlet_pressure, running_uses(line)))
    return min(found, key=lambda each: (not each.why, each.value - (each.limit or 0.0)), default=None)


def running_time(line: LineResult) -> float | None:
    """At the flows that are told, so that volume, flow and time agree."""
    times = [
        use.energy.running_time * use.flow / flow
        for use in running_uses(line)
        if use.energy and use.energy.running_time and (flow := _least_flow(use).value)
    ]
    return sum(times) if times and line.energy and line.energy.running_time else None


def _checked(use: LineResult) -> Sequence[Scenario]:
    return use.scenarios if use.given.checks else ()


def _margin(use: LineResult) -> Message:
    return Message("name.with-margin" if use.given.loss_margin else "summary.worst-case")


def _against(expected: float, value: float, use: LineResult) -> Worst:
    return Worst(value, use, None if math.isclose(value, expected, rel_tol=_ALIKE) else _margin(use))


def _least_flow(use: LineResult) -> Worst:
    flows = (scenario.flow for scenario in _checked(use) if scenario.flow is not None)
    least = _against(use.flow, min(flows, default=use.flow), use)
    # The delivery leaves out what only runs from one tank of a network into another.
    return least._replace(value=use.delivery.design) if use.delivery and is_reached(use) else least


def _pressure_needed(use: LineResult) -> Worst:
    cases = [scenario for scenario in _checked(use) if scenario.flow is not None]
    running = max((scenario.required_pressure or 0.0 for scenario in cases), default=use.required_pressure)
    peak = max((scenario.peak_pressure or 0.0 for scenario in cases), default=0.0)
    return _or_filling(peak, _against(use.required_pressure, running, use))


def _pump_pressure(use: LineResult, number: int) -> Worst:
    pump = use.pumps[number - 1]
    cases = [scenario for scenario in _checked(use) if scenario.pump_pressures]
    running = max((scenario.pump_pressures[number - 1] for scenario in cases), default=pump.pressure)
    worst = _against(pump.pressure, running, use)
    if pump.specification:
        return _or_filling(pump.specification.worst_pressure, worst)
    if use.pumps[1:] or isinstance(use, NetworkResult):
        return worst
    filling = (
        scenario for scenario in cases if (scenario.peak_pressure or 0) > (scenario.required_pressure or 0)
    )
    return _or_filling(max((scenario.peak_pressure or 0.0 for scenario in filling), default=0.0), worst)


def _or_filling(peak: float, running: Worst) -> Worst:
    """Filling a line over a crest can take more than running it."""
    is_higher = peak > (1 + _ALIKE) * max(running.value, 0.0)
    return Worst(peak, running.use, Message("summary.to-fill")) if is_higher else running


def _outlet_pressure(use: LineResult) -> Worst | None:
    if not isinstance(use, NetworkResult) or not (node := use.tightest) or use.opens_relief:
        return None
    for check in use.checks:
        if check.id == "min-pressure" and check.status in ("warn", "fail") and check.value is not None:
            return Worst(check.value, use, _margin(use), check.finding.message.values["node"], check.limit)
    return Worst(node.pressure or 0.0, use, None, node.given.label, node.min_pressure)
