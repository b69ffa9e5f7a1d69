"""A network as a case writes it: nodes, the links between them, and the situations in which it is used."""

from collections import Counter
from collections.abc import Iterator
from typing import Annotated, Self

from reportgen.case.accepted import Accepted
from reportgen.case.fields import Count, FreeText, Rows, Switch
from reportgen.case.flat_network import flattened, name_key
from reportgen.case.fluids import Fluid
from reportgen.case.line import ClosingTime, Line, Margin, Method, Particle, Range, Volume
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
    """One way in which a network is used. Without `open`, all outlets are open."""

    name: FreeText
    open: _Names = ()
    closed: _Names = ()
    flow: Flow | None = None
    volume: Volume | None = None


class Network(Section):
    """Nodes and links that carry one liquid.

    `flow` is the total that it must deliver. `min_pressure` holds for every demand without one of its own.
    """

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

    MISPLACED = dict.fromkeys(("inlet_pressure", "outlet_pressure", "route"), "input.not-for-network")
    MISPLACED |= dict.fromkeys(FLUID_STATE, "input.also-in-fluid")

    @property
    def variants(self) -> list[Line]:
        """Return every network to be worked out: one for each situation, or else one with everything open."""
        return [line for line, _ in flattened(self)]

    @property
    def as_line(self) -> Line:
        """Return the network in the form of a line, which holds its situations as a line does."""
        variants = tuple(self.variants)
        if not self.situations:
            return variants[0]
        return variants[0].model_copy(update={"name": self.name, "situations": variants})

    def completed(self, data: Keys) -> Self:
        """Remark on a row that was pasted twice or a demand left blank, which a table easily hides."""
        if isinstance(table := data["links"], Table):
            counts = Counter(link for link in self.links if not link.name)
            if twice := ["-".join(link.ends) for link, count in counts.items() if count > 1]:
                table.notes.remark("input.link-twice", links=some(twice))
        if isinstance(table := data["nodes"], Table):
            link_counts = Counter(name_key(end) for link in self.links for end in link.ends)
            junctions = [node.name for node in self.nodes if not node.is_held and not node.is_outlet]
            if dead_ends := [name for name in junctions if link_counts[name_key(name)] == 1]:
                table.notes.remark("input.end-without-demand", names=some(dead_ends))
        return self

    def conflicts(self) -> Iterator[Finding]:
        return network_conflicts(self)
