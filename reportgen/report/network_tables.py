"""The rows of a network's tables, for the dossier and the terminal alike."""

from typing import NamedTuple

from reportgen.messages import Message, some, spans
from reportgen.results.line import LineResult
from reportgen.results.network import LinkResult, NetworkResult, NodeResult
from reportgen.results.route import PipeResult

# The workbook and the JSON have all.
MOST_ROWS = 150


class PipeKind(NamedTuple):
    """`first` stands for all pipes of its size and class."""

    first: PipeResult
    length: float


def pipe_kinds(network: NetworkResult) -> list[PipeKind]:
    kinds: dict[object, list[PipeResult]] = {}
    for pipe in network.pipes:
        kinds.setdefault((pipe.given.pipe, pipe.given.fouling), []).append(pipe)
    return [PipeKind(same[0], sum(it.length for it in same)) for same in kinds.values()]


def node_role(node: NodeResult) -> Message | None:
    given = node.given
    if given.is_held:
        return Message("name.role.held")
    if given.outfall:
        role = Message("name.role.outfall")
    elif given.demand:
        code = "nozzle" if given.at_pressure else "demand"
        role = Message(f"name.role.{code}", flow=given.demand, pressure=given.at_pressure)
    else:
        return None
    return role if node.is_open else Message("name.role.shut", role=role)


def spare_pressure(node: NodeResult) -> float | None:
    """Over what it needs; negative if it gets too little."""
    if not node.min_pressure or node.shown_pressure is None:
        return None
    return node.shown_pressure - node.min_pressure


def link_contents(link: LinkResult) -> list[Message | str]:
    return [
        Message("name.length-of", length=it.length, pipe=it.designation)
        if isinstance(it, PipeResult)
        else it.label
        for it in link.route
    ]


def pipe_numbers(link: LinkResult) -> list[object]:
    """By which the checks name its pipes."""
    return spans(it.number for it in link.pipes)


def link_ends(link: LinkResult) -> Message | None:
    """Unless its name tells them."""
    return None if link.is_named_by_nodes else Message("name.from-to", start=link.start, end=link.end)


def link_state(link: LinkResult) -> Message | None:
    if link.state != "flowing":
        return Message(f"name.state.{link.state}")
    return main.regime_label if (main := main_pipe(link)) else None


def main_pipe(link: LinkResult) -> PipeResult | None:
    return max(link.pipes, key=lambda it: it.length, default=None)


def settings_of(situation: LineResult) -> list[Message]:
    """What is open and closed in a situation of a network."""
    if not isinstance(situation, NetworkResult):
        return []
    outlets = [it for it in situation.nodes if it.given.is_outlet]
    opened, closed = (
        [it.name for it in outlets if it.is_open],
        [it.name for it in situation.links if it.state == "closed"],
    )
    said = [
        Message("text.all-open")
        if len(opened) == len(outlets)
        else Message("text.open", nodes=some(opened) or "–")
    ]
    return [*said, Message("text.closed", links=some(closed))] if closed else said


def in_bar(pressure: float, decimals: int) -> float | None:
    """Rounded to what is printed, or a loss that is next to nothing would show its first digit."""
    return round(pressure / 1e5, decimals) if pressure else None
