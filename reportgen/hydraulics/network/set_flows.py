"""The pumps that set their flow whatever the pressure, and the zones of a network that only they feed."""

import math
from typing import NamedTuple

from reportgen.errors import Unsolvable
from reportgen.hydraulics.components.pump import Pump
from reportgen.hydraulics.pipework import Pipework

# A displacement pump's rounded flow may lie this far from what is drawn.
_MATCH = 0.02


class FloatingZone(NamedTuple):
    """A zone without a tank, an outfall or a nozzle. Its pressure is the least that serves it.

    Its `feeders` deliver `given` together, and it takes `drawn`.
    """

    vertices: list[int]
    feeders: list[Pump]
    given: float
    drawn: float

    @property
    def is_matched(self) -> bool:
        return math.isclose(self.given, self.drawn, rel_tol=_MATCH)


class SetFlows:
    """The `flows` of the pumps that set one, and the `floating` zones that only those pumps feed.

    `is_cut_off` marks the vertices that nothing gives a pressure.
    """

    def __init__(self, pipework: Pipework) -> None:
        self._pipework, self._pumps = pipework, pipework.set_flow_pumps
        self._zones = zones = pipework.zones_between(self._pumps)
        self._with_tank = {zones[number] for number in (*pipework.tanks, *pipework.outfalls)}
        with_nozzle = {zones[node.number] for node in pipework.outlets if node.nozzle_pressure}
        self._anchored = self._with_tank | with_nozzle
        self.flows: dict[Pump, float] = {}
        self.floating: list[FloatingZone] = []
        self._seen: set[int] = set()
        for pump in self._pumps:
            self._share_out(zones[pump.end])
        self.is_cut_off = [zone not in self._anchored and zone not in self._seen for zone in zones]

    def _share_out(self, zone: int) -> None:
        """Give the pumps that feed this zone their flows, after the zones that it feeds in turn."""
        if zone in self._seen:
            return
        self._seen.add(zone)
        asked, zones = self._pipework.asked_flow, self._zones
        feeders = [pump for pump in self._pumps if zones[pump.end] == zone]
        boosters = [pump for pump in self._pumps if zones[pump.start] == zone]
        self.flows |= {pump: getattr(pump.given, "delivery", 0.0) for pump in feeders}
        for pump in boosters:
            self._share_out(zones[pump.end])
        drawn = sum(node.demand for node in self._pipework.outlets if zones[node.number] == zone)
        drawn += sum(self.flows[pump] for pump in boosters if pump not in feeders)
        if unset := [pump for pump in feeders if not self.flows[pump]]:
            if zone in self._with_tank and not asked:
                raise Unsolvable("error.network-pump-needs-flow", pump=unset[0].label)
            wanted = asked if asked and zone in self._anchored else drawn
            left = max(wanted - sum(self.flows[pump] for pump in feeders), 0.0)
            self.flows |= dict.fromkeys(unset, left / len(unset))
        if zone not in self._anchored:
            given = sum(self.flows[pump] for pump in feeders)
            self.flows |= {pump: self.flows[pump] * drawn / given for pump in feeders if given}
            vertices = [vertex for vertex in range(len(zones)) if zones[vertex] == zone]
            self.floating.append(FloatingZone(vertices, feeders, given, drawn))
