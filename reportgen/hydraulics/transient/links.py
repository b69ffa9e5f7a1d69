"""The flow through pumps and valves, for all links of a batch at once."""

import math
from collections.abc import Sequence

import numpy as np

from reportgen.formula.formula import Array, Indices
from reportgen.hydraulics.transient.system import CURVE_PIECES, HeadCurve, Link
from reportgen.physics.surge import added_zeta

_NO_PUMP = HeadCurve(np.zeros(CURVE_PIECES), np.zeros(CURVE_PIECES), 0.0, math.inf)
# Between two cavities nothing else bounds the flow. As a multiple of the steady one.
_MOST_FLOW = 10.0
# A cavity holds its pressure whatever flows in: its node keeps this share of its impedance.
_GIVE = 1e-6


class Links:
    """`ends` has a row of start nodes and a row of end nodes."""

    def __init__(self, links: Sequence[Link], ends: Indices, time_steps: Array, floors: Array) -> None:
        def column(name: str) -> Array:
            return np.array([getattr(link, name) or 0.0 for link in links], float)

        curves = [link.curve or _NO_PUMP for link in links]
        self.ends = ends
        self.flow = column("flow")
        self._floors = floors[ends]
        self._constant = np.concatenate([curve.constant for curve in curves])
        self._linear = np.concatenate([curve.linear for curve in curves])
        self._first_piece = CURVE_PIECES * np.arange(len(links))
        self._per_width = np.array([1 / curve.width for curve in curves])
        self._resistance = column("resistance") + [curve.bend for curve in curves]
        self._displaces = np.array([link.relief is not None for link in links])
        # To its outlet a displacement pump is a tank at its relief setting, with a limit on the flow.
        self._sees = np.array([~self._displaces, np.ones(len(links))], float)
        self._relief = np.array([column("relief"), np.zeros(len(links))])
        self._steady = np.abs(self.flow)
        self._least = -_MOST_FLOW * self._steady * column("lets_back")
        self._slowing = time_steps / column("run_down")
        self._valve = column("valve")
        self._stroke = np.maximum(column("closing_time") / time_steps, 1e-6)
        # The valve shuts on a step, since the peak of a slow closure is at that instant.
        self._shut_at = np.ceil(self._stroke)

    def plan(self, steps: Array) -> list[tuple[Array, ...]]:
        """What the pumps and valves do in these steps, for `solve`."""
        speed = 1 / (1 + steps[:, None] * self._slowing)
        opening = (self._shut_at - steps[:, None]) / self._stroke
        resistance = 4 * (self._resistance + self._valve * added_zeta(opening))
        most = self._steady * np.where(self._displaces, speed, _MOST_FLOW)
        return list(zip(speed, speed**2, self._per_width / speed, resistance, most, strict=True))

    def solve(self, heads: Array, impedances: Array, setting: tuple[Array, ...]) -> Array:
        """`heads` are those that the end nodes would have if no link carried any flow."""
        speed, squared, per_width, resistance, most = setting
        piece = np.minimum(self.flow * per_width, CURVE_PIECES - 1).astype(np.intp) + self._first_piece
        lift, slope = squared * self._constant.take(piece), speed * self._linear.take(piece)

        def between(heads: Array, impedances: Array) -> Array:
            heads, impedances = heads * self._sees + self._relief, impedances * self._sees
            drive, stiffness = heads[0] - heads[1] + lift, impedances[0] + impedances[1] - slope
            root = np.sqrt(stiffness * stiffness + resistance * np.abs(drive))
            flow: Array = np.minimum(np.maximum(2 * drive / (stiffness + root + 1e-9), self._least), most)
            return flow

        flow = between(heads, impedances)
        moved = impedances * flow
        moved[0] *= -1
        parted = heads + moved < self._floors
        if parted.any():
            flow = between(
                np.where(parted, self._floors, heads), np.where(parted, _GIVE * impedances, impedances)
            )
        self.flow = flow
        return flow
