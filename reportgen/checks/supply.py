"""Does every node of a network get the pressure that it must have."""

from reportgen.case.flat_network import FlatNetwork
from reportgen.checks.check import NO_DUTY_POINT, Check, Status, circumstances, skipped
from reportgen.formula.formula import Worksheet, note
from reportgen.formula.symbols import CASE, DEFINITION
from reportgen.hydraulics.grade_line import DUST
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.network.operation import NetworkOperation
from reportgen.hydraulics.network.walks import work_path
from reportgen.messages import Message, some


def min_pressure(study: LiquidStudy, sheet: Worksheet | None = None) -> Check | None:
    """A nozzle that asks for no pressure gives what it gets, and `pump-duty` tells if that is nothing."""
    network = study.line
    assert isinstance(network, FlatNetwork)
    if all(network.least_pressure(at) is None for at in range(len(network.nodes))):
        return None
    # Past the end of its curve a pump gives no more than is reckoned, so a shortage there is sure.
    known = [it for it in study.scenarios if isinstance(it, NetworkOperation) and it.duty != "unmatched"]
    spares = [(spare, at, it) for it in known for at, spare in it.spares.items()]
    if not spares:
        return skipped("min-pressure", "Pa", CASE, NO_DUTY_POINT)
    spare, at, scenario = min(spares, key=lambda it: it[0])
    node, limit = network.nodes[at], network.least_pressure(at) or 0.0
    status: Status = "fail" if spare < -DUST else "pass"
    outcome = (
        "not-met" if status == "fail" and spare + limit < 0 else "too-low" if status == "fail" else status
    )
    short = [
        it.name
        for number, it in enumerate(network.nodes)
        if number != at and scenario.spares.get(number, 0.0) < -DUST
    ]
    also = Message("finding.min-pressure.also", nodes=some(short)) if short else ""
    figures = {"value": spare + limit, "limit": limit, "short": -spare}
    finding = Message(f"finding.min-pressure.{outcome}", node=node.name, also=also, **figures)
    if sheet:
        note(sheet, "work.worst-case", case=circumstances(scenario), place=node.name)
        work_path(scenario, list(scenario.streams.upstream(at))[::-1], sheet)
    source = CASE if limit else DEFINITION
    check = Check(
        "min-pressure", status, spare + limit, limit, "Pa", source, finding, scenario=scenario, node=node
    )
    return check.unless(None if all(it.delivers for it in study.scenarios) else NO_DUTY_POINT)
