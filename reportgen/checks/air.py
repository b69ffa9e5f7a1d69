"""Can the line bear the air that stays behind its crests."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from reportgen.checks.check import (
    NO_DUTY_POINT,
    NO_PUMP,
    Check,
    Status,
    duty_lacking,
    exceeds,
    note_worst,
    skipped,
)
from reportgen.checks.pumping import relief_of
from reportgen.formula.formula import Worksheet, note
from reportgen.hydraulics.air_pockets import (
    Pocket,
    air_traps,
    clearing_velocity,
    first_pockets,
    is_too_slow,
    pockets,
    unvented,
)
from reportgen.hydraulics.duty_point import flow_range
from reportgen.hydraulics.grade_line import DUST
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.network.operation import NetworkOperation
from reportgen.hydraulics.network.problem import Problem
from reportgen.hydraulics.operation import Operation
from reportgen.hydraulics.terrain import Fall
from reportgen.messages import Message
from reportgen.physics.air import CLEARING_VELOCITY

_SOURCE = CLEARING_VELOCITY.source
# Our own choice: with no flow asked for, air may cost a tenth of it.
_KEPT = 0.9
# The flow has to build up against the air before it can clear any. At the first share it has not started.
_BUILD_UP = (0.02, 0.25, 0.5, 0.75, 1.0)


class _Hindrance(NamedTuple):
    """`reserve` is the pressure that there is to spare at the flow of `operation`; None in a network."""

    status: Status
    operation: Operation
    pockets: list[Pocket]
    reserve: float | None

    @property
    def cost(self) -> float:
        return sum(pocket.cost for pocket in self.pockets)


def _reserve_of_pumps(operation: Operation) -> float:
    left = [relief - pump.against_relief for pump in operation.pumps if (relief := relief_of(pump))]
    return min(left, default=0.0)


def _reserve(operation: Operation) -> float:
    if operation.layout.displacers:
        return _reserve_of_pumps(operation)
    if operation.layout.stations:
        return operation.surplus()
    return operation.layout.line.inlet_pressure - float(operation.needed.stages[0])


def _hindrances(scenario: Operation, traps: list[Fall]) -> Iterator[_Hindrance]:
    if isinstance(scenario, NetworkOperation):
        yield from _in_network(scenario, traps)
        return
    layout = scenario.layout
    asked = layout.fixed_flow or (layout.target if (layout.target or 0) <= scenario.flow else None)
    least = flow_range(scenario.installation)[0]
    goal = replace(scenario, flow=max(asked or _KEPT * scenario.flow, least))
    is_ample = _reserve(goal) >= scenario.weight * sum(fall.height for fall in traps)
    for share in _BUILD_UP[-1:] if layout.displacers or is_ample else _BUILD_UP:
        operation = goal if share == 1 else replace(scenario, flow=max(share * goal.flow, least))
        if found := pockets(operation, traps):
            hindrance = _Hindrance("pass", operation, found, max(_reserve(operation), 0.0))
            if hindrance.cost > (hindrance.reserve or 0.0):
                yield hindrance._replace(status="fail" if asked or share == _BUILD_UP[0] else "warn")
            elif share == 1:
                yield hindrance


def _in_network(scenario: NetworkOperation, traps: list[Fall]) -> Iterator[_Hindrance]:
    """All traps start full of air, and the network is solved again for as long as its flow clears some."""
    layout, problem, before = scenario.layout, Problem(scenario), scenario.solution.draws

    def with_air(kept: list[Pocket]) -> tuple[NetworkOperation, float]:
        """Also the least share of its flow that an outlet keeps."""
        added = defaultdict(float, scenario.solution.added)
        for pocket in kept:
            position = layout.run_at(pocket.fall.bottom).position
            added[position] += math.copysign(pocket.cost, scenario.flows[position])
        found = problem.solve(added, scenario.solution.dry)
        shares = [found.solution.draws[at] / before[at] for at in scenario.receivers if before[at]]
        return found, min(shares, default=1.0)

    # Before anything flows a fall loses nothing to friction, so its air costs most.
    kept = first_pockets(scenario, traps, scenario.weight * (layout.rise - layout.point_level))
    if kept and not (locked := with_air(kept))[1]:
        yield _Hindrance("fail", locked[0], kept, None)
    kept = first_pockets(scenario, traps, scenario.needed.points)
    while kept:
        hindered, share = with_air(kept)
        if (left := [it for it in kept if is_too_slow(hindered, it.fall, it.run)]) == kept:
            is_short = _serves(scenario) and not _serves(hindered)
            yield _Hindrance(
                "fail" if is_short else "warn" if share < _KEPT else "pass", hindered, kept, None
            )
            return
        kept = left


def _serves(operation: NetworkOperation) -> bool:
    """Every node has its pressure, no relief valve opens, and the flow that is asked for is there."""
    least = min([_reserve_of_pumps(operation), *operation.spares.values()])
    return least > -DUST and not exceeds(operation.layout.target or 0.0, operation.net_flow)


def air_pockets(study: LiquidStudy, sheet: Worksheet | None = None) -> Check | None:
    if not (traps := air_traps(study.expected)):
        return None
    if not study.running:
        return skipped("air-pockets", "Pa", _SOURCE, NO_DUTY_POINT)
    traps = unvented(study.layout, traps)
    if study.lacks_pump:
        if any(pockets(scenario, traps) for scenario in study.running):
            return skipped("air-pockets", "Pa", _SOURCE, NO_PUMP)
        traps = []
    worst = max(
        (each for scenario in study.running if traps for each in _hindrances(scenario, traps)),
        key=lambda it: (("pass", "warn", "fail").index(it.status), it.cost - (it.reserve or 0.0)),
        default=None,
    )
    if not worst:
        clear = Check("air-pockets", "pass", 0.0, None, "Pa", _SOURCE, Message("finding.air-pockets.none"))
        return clear.unless(duty_lacking(study))
    largest = max(worst.pockets, key=lambda pocket: pocket.cost)
    distance = float(study.layout.point_distance[largest.fall.top])
    note_worst(sheet, worst.operation, largest.run)
    aim = clearing_velocity(worst.operation, largest.fall, largest.run, sheet)
    note(sheet, "work.pockets", count=len(worst.pockets), cost=worst.cost, flow=worst.operation.flow)
    outcome = "short" if worst.status == "fail" and worst.reserve is None else worst.status
    finding = Message(
        f"finding.air-pockets.{outcome}",
        value=worst.cost,
        limit=worst.reserve,
        distance=distance,
        aim=aim,
    )
    where = study.layout.run_at(largest.fall.top), distance, worst.operation
    check = Check("air-pockets", worst.status, worst.cost, worst.reserve, "Pa", _SOURCE, finding, *where)
    return check.unless(duty_lacking(study))
