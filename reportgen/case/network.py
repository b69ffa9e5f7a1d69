"""A network as a case writes it: nodes, the links between them, and the situations in which it is used."""

from collections import Counter
from collections.abc import Iterator
from typing import Annotated, Self

from reportgen.case.accepted import Accepted
from reportgen.case.fields import Count, FreeText, Rows, Switch
from reportgen.case.flat_network import FlatNetwork, flattened, name_key
from reportgen.case.fluids import Fluid
from reportgen.case.line import ClosingTime, Margin, Method, Particle, Range, Volume
from reportgen.case.links import Link
from reportgen.case.network_conflicts import network_conflicts
from reportgen.case.nodes import Node
from reportgen.case.quantities import Flow, GaugePressure, Velocity
from reportgen.case.section import Section
from reportgen.case.shorthand import FLUID_STATE
from reportgen.messages import some
from reportgen.reading import limits
from reportgen.reading.raw import Finding, Keys
from reportgen.reading.tables import Table

_Names = Annotated[tuple[FreeText, ...], Count(0, limits.NODES)]


class Situation(Section):
    """Without `open`, all outlets are."""

    name: FreeText
    open: _Names = ()
    closed: _Names = ()
    flow: Flow | None = None
    volume: Volume | None = None


class Network(Section):
    """`flow` is what is asked of it in all. `min_pressure` is for every demand without one of its own."""

    name: FreeText
    fluid: Fluid
    nodes: Annotated[tuple[Node, ...], Rows(Node, least=2, most=limits.NODES)]
    links: Annotated[tuple[Link, ...], Rows(Link, most=limits.LINKS)]
    situations: Annotated[tuple[Situation, ...], Count(0, limits.SITUATIONS)] = ()
    min_pressure: GaugePressure | None = None
    flow: Flow | None = None
    method: Method = "auto"
    margin: Margin | None = None
    range: Range | None = None
    closing_time: ClosingTime = 0.0
    interlocked: Switch = False
    max_velocity: Velocity | None = None
    particle: Particle | None = None
    volume: Volume | None = None
    checks: Switch = True
    accepted: Accepted = ()

    MISPLACED = dict.fromkeys(
        ("inlet_pressure", "outlet_pressure", "route"), "input.not-for-network"
    ) | dict.fromkeys(FLUID_STATE, "input.also-in-fluid")

    @property
    def variants(self) -> list[FlatNetwork]:
        """All that is worked out for it: each situation, or else the network with all open."""
        return flattened(self)

    @property
    def as_line(self) -> FlatNetwork:
        """With its situations as a line has them."""
        first, *_ = variants = tuple(self.variants)
        return (
            first.model_copy(update={"name": self.name, "situations": variants}) if self.situations else first
        )

    def completed(self, data: Keys) -> Self:
        """A row that is pasted twice, or a cell that is left blank, is easily overlooked in a table."""
        if isinstance(table := data["links"], Table):
            counts = Counter(it for it in self.links if not it.name)
            if twice := ["-".join(link.ends) for link, count in counts.items() if count > 1]:
                table.notes.remark("input.link-twice", links=some(twice))
        if isinstance(table := data["nodes"], Table):
            ends = Counter(name_key(it) for link in self.links for it in link.ends)
            idle = [
                it.name
                for it in self.nodes
                if ends[name_key(it.name)] == 1 and not (it.is_held or it.is_outlet)
            ]
            if idle:
                table.notes.remark("input.end-without-demand", names=some(idle))
        return self

    def conflicts(self) -> Iterator[Finding]:
        return network_conflicts(self)
