"""Does every node of a network get the pressure that it must have."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from reportgen.case.flat_network import FlatNetwork
from reportgen.checks.check import NO_DUTY_POINT, Check, Status, circumstances, skipped
from reportgen.formula.formula import Worksheet, note
from reportgen.formula.symbols import ASSUMPTION, CASE, DEFINITION
from reportgen.hydraulics.grade_line import DUST
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.network.operation import NetworkOperation
from reportgen.hydraulics.network.walks import work_path
from reportgen.messages import Message, some

# Our own choice: a nozzle that asks for no pressure should still give this share of its flow.
_WEAK_JET = 0.8


def min_pressure(study: LiquidStudy, sheet: Worksheet | None = None) -> Check | None:
    network = study.line
    assert isinstance(network, FlatNetwork)
    if all(network.least_pressure(at) is None for at in range(len(network.nodes))):
        return None
    # Past the end of its curve a pump gives no more than is reckoned, so a shortage there is sure.
    known = [it for it in study.scenarios if isinstance(it, NetworkOperation) and it.duty != "unmatched"]
    spares = [(spare, at, it) for it in known for at, spare in it.spares.items()]
    if not spares:
        return skipped("min-pressure", "Pa", CASE, NO_DUTY_POINT)
    _, at, scenario = min(spares, key=lambda it: it[0])
    check = _at_node(at, scenario)
    if check.status == "pass" and (weak := min(_weak_jets(known), key=lambda it: it[0], default=None)):
        _, at, scenario = weak
        check, node = _at_node(at, scenario), network.nodes[at]
        figures = {"flow": scenario.solution.draws[at], "demand": node.demand, "pressure": node.at_pressure}
        finding = Message("finding.min-pressure.weak", node=node.label, value=check.value, **figures)
        check = replace(
            check,
            status="warn",
            finding=finding,
            limit=_WEAK_JET**2 * (node.at_pressure or 0.0),
            source=ASSUMPTION,
        )
    if sheet:
        note(sheet, "work.worst-case", case=circumstances(scenario), place=network.nodes[at].label)
        work_path(scenario, list(scenario.streams.upstream(at))[::-1], sheet)
    return check.unless(None if all(it.delivers for it in study.scenarios) else NO_DUTY_POINT)


def _at_node(number: int, scenario: NetworkOperation) -> Check:
    network = scenario.layout.line
    node, limit, value = (
        network.nodes[number],
        network.least_pressure(number) or 0.0,
        scenario.vertex_pressures[number],
    )
    status: Status = "fail" if value < limit - DUST else "pass"
    if status == "fail":
        outcome = "not-met" if value < 0 and node.demand else "too-low"
    else:
        outcome = "pass" if any(map(network.least_pressure, scenario.spares)) else "none-asked"
    others = [
        network.nodes[at].label for at, spare in scenario.spares.items() if spare < -DUST and at != number
    ]
    also = Message("finding.min-pressure.also", nodes=some(others)) if others else ""
    figures = {"value": value, "limit": limit, "short": limit - value}
    finding = Message(f"finding.min-pressure.{outcome}", node=node.label, also=also, **figures)
    source = CASE if limit else DEFINITION
    return Check(
        "min-pressure",
        status,
        value,
        limit,
        "Pa",
        source,
        finding,
        scenario=scenario,
        node=node,
        is_minimum=True,
    )


def _weak_jets(scenarios: Sequence[NetworkOperation]) -> Iterator[tuple[float, int, NetworkOperation]]:
    for scenario in scenarios:
        network = scenario.layout.line
        for at in (
            it for it in network.outlets if network.nodes[it].demand and not network.least_pressure(it)
        ):
            if (share := scenario.solution.draws[at] / network.nodes[at].demand) < _WEAK_JET:
                yield share, at, scenario
