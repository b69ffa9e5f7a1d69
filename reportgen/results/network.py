"""The result of a network."""

from dataclasses import dataclass, field
from typing import NamedTuple

from reportgen.case.nodes import Node
from reportgen.results.line import LineResult
from reportgen.results.measurements import Accuracy, MeasurementResult
from reportgen.results.route import Element, PipeResult, PumpResult


@dataclass(frozen=True, kw_only=True)
class NodeResult:
    """`flow` is what leaves there, so that of a source is negative. One that is cut off has no pressure."""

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
        """Far above the grade line a node runs dry, and its `pressure` only tells by how much."""
        return None if self.is_dry else self.pressure


@dataclass(frozen=True, kw_only=True)
class LinkResult:
    """`flow` is negative from `end` to `start`; the figures of its pipes are positive either way.

    `state` is "flowing", "transition" (at the jump at Re 2300), "still", "stagnant" (held by the yield
    stress) or "closed". `loss` includes `slack_loss`.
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
    """What comes in at a node and what goes out, by link."""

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
    """One link of a walk. The `pressure` at its `goal` is reckoned from the one before, less the loss and the
    lift and plus what is pumped. `solved` is that of the solution.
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
    """Round a loop, or along the governing path of a network that has none."""

    start: str
    pressure: float
    is_loop: bool
    strides: tuple[Stride, ...]


@dataclass(frozen=True, kw_only=True)
class NetworkResult(LineResult):
    """`flow` is what it delivers in all, and `required_pressure` what the pumps add to an average m³ of that.

    Without pumps that is negative by the least that a node has to spare.
    """

    nodes: tuple[NodeResult, ...]
    links: tuple[LinkResult, ...]
    node_balance: NodeBalance | None = field(repr=False)
    walk: Walk | None = field(repr=False)
    # The nodes along the path that the charts show, each with the distance to it.
    path: tuple[tuple[str, float], ...] = field(repr=False)
    # These are sums over all links, or tell only of a line.
    pipes: tuple[PipeResult, ...] = field(repr=False)
    friction_loss: float = field(repr=False)
    fitting_loss: float = field(repr=False)
    equipment_loss: float = field(repr=False)
    static_pressure: float = field(repr=False)
    slack_loss: float = field(repr=False)
    inlet_pressure: float = field(repr=False)
    outlet_pressure: float = field(repr=False)
    methods: dict[str, float] = field(repr=False)
    sources: dict[str, float] = field(repr=False)
    water_friction_loss: float | None = field(repr=False)
    measurements: tuple[MeasurementResult, ...] = field(repr=False)
    accuracy: Accuracy | None = field(repr=False)
    capacity: float | None = field(repr=False)
    alternatives: tuple[LineResult, ...] = field(default=(), repr=False)
    recommended: str | None = field(default=None, repr=False)

    @property
    def tightest(self) -> NodeResult | None:
        """The node with the least pressure to spare."""
        asking = (it for it in self.nodes if it.min_pressure is not None and it.pressure is not None)
        return min(asking, key=lambda it: (it.pressure or 0.0) - (it.min_pressure or 0.0), default=None)
