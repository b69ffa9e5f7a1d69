"""A node of a network: where links meet, and where liquid enters or leaves."""

from collections.abc import Iterator
from typing import Annotated

from reportgen.case.fields import FreeText, Quantity, Switch
from reportgen.case.quantities import GaugePressure, Height, Pressure, Price
from reportgen.case.section import Section
from reportgen.messages import Message
from reportgen.reading.raw import Finding, finding
from reportgen.reading.table_kind import TableKind

Coordinate = Annotated[float, Quantity("120 m", -1e8, 1e8, usual=(-999, 999), also=("number",))]


class Node(Section):
    """A junction, a source with a fixed `pressure`, or an outlet with a `demand` or an `outfall`.

    With `at_pressure`, the demand is a nozzle's at that pressure. `part` is what is bought for the node.
    """

    IS_ROW = True
    TABLE = TableKind("nodes", required=("name",))

    name: FreeText
    elevation: Height = 0.0
    pressure: GaugePressure | None = None
    outfall: Switch = False
    demand: Annotated[float, Quantity("60 m3/h", 0, 1e6 / 3600, usual=(0, 1e4 / 3600))] = 0.0
    at_pressure: Pressure | None = None
    min_pressure: GaugePressure | None = None
    x: Coordinate | None = None
    y: Coordinate | None = None
    part: FreeText | None = None
    price: Price | None = None

    @property
    def label(self) -> Message | str:
        """Return the name to show. A number gets the word "node" before it, so that it reads as a name."""
        return Message("name.node", name=self.name) if self.name[:1].isdigit() else self.name

    @property
    def is_held(self) -> bool:
        """Return whether the node is held at a fixed pressure, as a tank or the mains is."""
        return self.pressure is not None

    @property
    def is_outlet(self) -> bool:
        """Return whether liquid may leave here, so that a situation can open or shut the node."""
        return self.outfall or bool(self.demand)

    def conflicts(self) -> Iterator[Finding]:
        roles = {"pressure": self.is_held, "outfall": self.outfall, "demand": self.demand}
        given = [key for key, is_given in roles.items() if is_given]
        if len(given) > 1:
            yield finding(given[1], "input.node-roles", first=given[0], second=given[1])
        for key, other in (("at_pressure", "demand"), ("x", "y"), ("y", "x")):
            if self.gives(key) and not self.gives(other):
                yield finding(key, "input.needs-key", key=key, other=other)
