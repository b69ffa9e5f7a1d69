"""Changes to a line, a network or a drain, as data. A remedy is a list of these.

The search for remedies applies them to the case in memory, and the page writes the same ones into the file.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from reportgen.case.fluids import Slurry, SlurryTable
from reportgen.case.graph import FlatLink, Graph
from reportgen.case.line import Line
from reportgen.case.pipes import Fitting, Pipe
from reportgen.case.route import AnyElement, DisplacementPump, Equipment, SpecifiedPump
from reportgen.reading.numbers import Amount


@dataclass(frozen=True)
class SetKey:
    """Gives a key of the line itself this value. None takes the key away."""

    key: str
    value: Any

    def applied(self, line: Line) -> Line:
        return line.model_copy(update={self.key: self.value})


@dataclass(frozen=True)
class SetElementKey:
    """Gives a key of the pipe or pump at this position in the route this value."""

    position: int
    key: str
    value: Any

    def applied_to(self, element: AnyElement) -> AnyElement:
        update = {self.key: self.value}
        if isinstance(element, Pipe) and self.key == "slope":
            update["rise"] = -self.value * element.length
        if isinstance(element, SpecifiedPump) and self.key == "max_pressure":
            # The program then no longer specifies the setting.
            update["asked"] = element.asked.model_copy(update=update)
        return element.model_copy(update=update)


@dataclass(frozen=True)
class AddFitting:
    """Adds a fitting to the pipe at this position, `at` so many metres along it if that matters."""

    position: int
    type: str
    at: float | None = None
    key = "fittings"

    def applied_to(self, element: AnyElement) -> AnyElement:
        assert isinstance(element, Pipe)
        place: dict[str, Any] = {} if self.at is None else {"at": self.at}
        fitting = Fitting.model_construct(type=self.type, **place)
        return element.model_copy(update={"fittings": (*element.fittings, fitting)})


@dataclass(frozen=True)
class LeavePumpOpen:
    """Leaves the pump at this position to the program. Only its type, its drive and its name stay."""

    position: int
    key = "pump"

    def keys_of(self, pump: AnyElement) -> list[str]:
        """Return the keys that it takes away."""
        asked = pump.asked if isinstance(pump, SpecifiedPump) else pump
        given = filter(asked.gives, type(asked).model_fields)
        return [key for key in given if key not in ("pump", "drive", "name")]

    def applied_to(self, element: AnyElement) -> AnyElement:
        asked = element.asked if isinstance(element, SpecifiedPump) else element
        fields = type(asked).model_fields
        return asked.model_copy(update={key: fields[key].default for key in self.keys_of(asked)})


@dataclass(frozen=True)
class SetTankPressure:
    """Gives the node with this number another pressure."""

    node: int
    pressure: float

    def applied(self, line: Line) -> Line:
        if not line.graph:
            return line.model_copy(update={"inlet_pressure": self.pressure})
        nodes = list(line.graph.nodes)
        nodes[self.node] = nodes[self.node].model_copy(update={"pressure": self.pressure})
        return line.with_graph(replace(line.graph, nodes=tuple(nodes)))


@dataclass(frozen=True)
class Dilute:
    """Adds water, so that the slurry as it is pumped never has more than this dry matter."""

    dry_matter: float

    def applied(self, line: Line) -> Line:
        assert isinstance(line.fluid, Slurry | SlurryTable)
        fluid = line.fluid.model_copy(update={"dry_matter": min(line.fluid.dry_matter, self.dry_matter)})
        ends = tuple(min(end, self.dry_matter) for end in line.range.dry_matter) if line.range else ()
        limits = line.range and line.range.model_copy(update={"dry_matter": ends})
        return line.model_copy(update={"fluid": fluid, "range": limits})


@dataclass(frozen=True)
class AddSituation:
    """Adds a situation that is `like` one of the network's, but with one more link closed."""

    like: Line
    closed: FlatLink

    @property
    def graph(self) -> Graph:
        assert self.like.graph
        return self.like.graph.with_closed([self.closed.name])

    def supplies_outlets(self) -> bool:
        return self.graph.supplied(self.like.route).issuperset(self.graph.outlets)

    def situation(self) -> Line:
        return self.like.model_copy(update={"volume": None}).with_graph(self.graph)

    def applied(self, line: Line) -> Line:
        return line


ElementEdit = SetElementKey | AddFitting | LeavePumpOpen
Edit = SetKey | SetTankPressure | Dilute | AddSituation | ElementEdit


def applied(line: Line, edits: Iterable[Edit]) -> Line:
    """Return the line with these edits. Elements that they leave alone stay the same objects."""
    elements: dict[int, AnyElement] = {}
    for edit in edits:
        if isinstance(edit, ElementEdit):
            elements[edit.position] = edit.applied_to(elements.get(edit.position, line.route[edit.position]))
        else:
            line = edit.applied(line)
    if not elements:
        return line
    route = tuple(elements.get(position, element) for position, element in enumerate(line.route))
    return line.model_copy(update={"route": route})


def without_superseded(edits: Sequence[Edit]) -> tuple[Edit, ...]:
    """Return the edits with only the last value for each key of an element."""
    latest = {
        (edit.position, edit.key) if isinstance(edit, SetElementKey) else id(edit): edit for edit in edits
    }
    return tuple(latest.values())


def scaled_flows(line: Line, factor: float, keeps_asked_flow: bool = False) -> list[Edit]:
    """Return the edits that multiply every flow that the case sets."""
    edits: list[Edit] = []
    for position, element in enumerate(line.route):
        flow = element.delivery if isinstance(element, DisplacementPump) else getattr(element, "flow", None)
        if flow and not isinstance(element, Equipment):
            edits.append(SetElementKey(position, "flow", flow * factor))
    if line.flow and not keeps_asked_flow:
        edits.append(SetKey("flow", Amount(line.flow * factor, line.flow.unit)))
    if line.velocity and not keeps_asked_flow:
        edits.append(SetKey("velocity", line.velocity * factor))
    return edits
