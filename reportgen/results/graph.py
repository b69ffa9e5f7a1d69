"""The results of the nodes and links that a case names."""

from dataclasses import dataclass, field
from typing import NamedTuple

from reportgen.case.graph import Node
from reportgen.results.route import Element, PipeResult, PumpResult


@dataclass(frozen=True, kw_only=True)
class NodeResult:
    """The pressure and the flow at a node.

    `flow` is what leaves the network there, so it is negative at a source. A node that is cut off has no
    pressure.
    """

    name: str
    elevation: float
    pressure: float | None
    flow: float
    min_pressure: float | None
    given: Node = field(repr=False)
    is_open: bool = field(repr=False)
    is_dry: bool = field(repr=False)

    @property
    def shown_pressure(self) -> float | None:
        """Return None for a dry node, whose `pressure` only tells how far above the grade line it lies."""
        return None if self.is_dry else self.pressure

    @property
    def spare_pressure(self) -> float | None:
        """Return the pressure above the least that the node needs, or None if either is not known."""
        if self.pressure is None or self.min_pressure is None:
            return None
        return self.pressure - self.min_pressure


@dataclass(frozen=True, kw_only=True)
class LinkResult:
    """The flow and the loss in a link between two nodes.

    `flow` is negative if it runs from `end` to `start`, but the figures of its pipes are positive either way.
    `state` is "flowing", "transition" (at the jump in friction at Re 2300), "still", "stagnant" (held by the
    yield stress) or "closed". `loss` includes `slack_loss`.
    """

    name: str
    start: str
    end: str
    flow: float
    state: str
    loss: float
    slack_loss: float
    pipes: tuple[PipeResult, ...]
    pumps: tuple[PumpResult, ...]
    route: tuple[Element, ...] = field(repr=False)
    nodes: tuple[int, int] = field(repr=False)

    @property
    def is_named_by_nodes(self) -> bool:
        return self.name.casefold() == f"{self.start}-{self.end}".casefold()


class NodeBalance(NamedTuple):
    """The flows into and out of one node, each with the name of its link, and the flow drawn there."""

    node: str
    inflows: tuple[tuple[str, float], ...]
    outflows: tuple[tuple[str, float], ...]
    drawn: float

    @property
    def total_in(self) -> float:
        return sum(flow for _, flow in self.inflows)

    @property
    def total_out(self) -> float:
        return self.drawn + sum(flow for _, flow in self.outflows)


class Stride(NamedTuple):
    """One link of a walk, which ends at the node `goal`.

    `pressure` is the pressure at the previous node, less the loss and the lift, plus what is pumped. It can
    be checked against `solved`, which is the pressure that the solver found at the goal.
    """

    link: str
    goal: str
    flow: float
    loss: float
    lift: float
    pumped: float
    pressure: float
    solved: float


class Walk(NamedTuple):
    """A balance of pressure round a loop, or along the governing path if there is no loop."""

    start: str
    pressure: float
    is_loop: bool
    strides: tuple[Stride, ...]
