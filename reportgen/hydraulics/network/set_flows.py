"""The pumps that set their flow whatever the pressure, and the parts of a network that only they feed."""

import math
from typing import TYPE_CHECKING, NamedTuple

from reportgen.errors import Unsolvable
from reportgen.hydraulics.layout import Station

if TYPE_CHECKING:
    from reportgen.hydraulics.network.layout import NetworkLayout

# A displacement pump's rounded flow may lie this far from what is drawn.
_MATCH = 0.02


class Floating(NamedTuple):
    """A part without a tank, an outfall or a nozzle. Its pressure is the least that serves it.

    Its `feeders` deliver `given` together, and it takes `drawn`.
    """

    vertices: list[int]
    feeders: list[Station]
    given: float
    drawn: float

    @property
    def is_matched(self) -> bool:
        return math.isclose(self.given, self.drawn, rel_tol=_MATCH)


class SetFlows:
    """`flows` has that of each displacement pump, and of each that is yet to be chosen.

    `is_cut_off` marks the vertices that nothing gives a pressure.
    """

    def __init__(self, layout: "NetworkLayout") -> None:
        self._layout, self._parts = layout, layout.parts_between(layout.displacers)
        nodes, outlets = layout.line.nodes, layout.line.outlets
        self._with_tank = {self._parts[at] for at in (*layout.tanks, *layout.outfalls)}
        self._anchored = self._with_tank | {self._parts[at] for at in outlets if nodes[at].at_pressure}
        self.flows: dict[Station, float] = {}
        self.floating: list[Floating] = []
        self._seen: set[int] = set()
        for station in layout.displacers:
            self._settle(self._parts[layout.ends[station.position]])
        self.is_cut_off = [it not in self._anchored and it not in self._seen for it in self._parts]

    def _settle(self, part: int) -> None:
        """After the parts that it feeds in turn."""
        if part in self._seen:
            return
        self._seen.add(part)
        layout, network = self._layout, self._layout.line
        feeders, drawing = (
            [it for it in layout.displacers if self._parts[ends[it.position]] == part]
            for ends in (layout.ends, layout.starts)
        )
        self.flows |= {it: getattr(it.pump, "delivery", 0.0) for it in feeders}
        for station in drawing:
            self._settle(self._parts[layout.ends[station.position]])
        drawn = sum(network.nodes[at].demand for at in network.outlets if self._parts[at] == part)
        drawn += sum(self.flows[it] for it in drawing if it not in feeders)
        if unset := [it for it in feeders if not self.flows[it]]:
            if part in self._with_tank and not network.flow:
                raise Unsolvable("error.network-pump-needs-flow", pump=unset[0].label)
            wanted = network.flow if network.flow and part in self._anchored else drawn
            left = max(wanted - sum(self.flows[it] for it in feeders), 0.0)
            self.flows |= dict.fromkeys(unset, left / len(unset))
        if part not in self._anchored:
            given = sum(self.flows[it] for it in feeders)
            self.flows |= {it: self.flows[it] * drawn / given for it in feeders if given}
            vertices = [at for at, it in enumerate(self._parts) if it == part]
            self.floating.append(Floating(vertices, feeders, given, drawn))
