"""The flow through the pumps and valves of all systems in a grid."""

import math
from collections.abc import Iterator, Sequence
from itertools import count

import numpy as np

from reportgen.formula.formula import Array, Indices
from reportgen.hydraulics.transient.system import CURVE_PIECES, HeadCurve, System
from reportgen.physics.surge import added_zeta

# What the links do in one step: the speed of each pump, each resistance, and the most that each passes.
Setting = tuple[Array, Array, Array]

_NO_PUMP = HeadCurve(np.zeros(CURVE_PIECES), np.zeros(CURVE_PIECES), 0.0, math.inf)
# Between two cavities nothing else bounds the flow. This is a multiple of the steady one.
_MOST_FLOW = 10.0
# A cavity holds its pressure whatever flows in: its node keeps this share of its impedance.
_GIVE = 1e-6
_STEPS_PLANNED_AT_ONCE = 64


class Links:
    """`junctions` and their `floors` have a row for the starts of the links, and a row for their ends."""

    def __init__(self, systems: Sequence[System], junctions: Indices, floors: Array, flows: Array) -> None:
        links = [link for system in systems for link in system.links]
        time_steps = np.array([system.time_step for system in systems for _ in system.links])

        def column(name: str) -> Array:
            return np.array([getattr(link, name) or 0.0 for link in links], float)

        self.flows, self._count = flows, len(links)
        # These arrays have the starts of all links, and then their ends.
        self._admittances, self._inflows = 2 * junctions.ravel(), 2 * junctions.ravel() + 1
        self._floors = floors.ravel()
        self._link_at_end = np.tile(np.arange(len(links)), 2)
        self._sign_at_end = np.repeat([-1.0, 1.0], len(links))
        curves = [link.curve or _NO_PUMP for link in links]
        self._has_curves = any(link.curve for link in links)
        self._constant = np.concatenate([curve.constant for curve in curves])
        self._linear = np.concatenate([curve.linear for curve in curves])
        self._first_piece = CURVE_PIECES * np.arange(len(links))
        self._width = np.array([curve.width for curve in curves])
        self._resistance = column("resistance") + [curve.bend for curve in curves]
        # To its outlet a displacement pump is a tank at its relief setting, with a limit on the flow.
        self._displaces = np.array([link.relief is not None for link in links])
        self._feels_start, self._relief = 1.0 - self._displaces, column("relief")
        self._steady = np.abs(column("flow"))
        self._least = -_MOST_FLOW * self._steady * column("lets_back")
        self._slowing = time_steps / column("run_down")
        self._valve = column("valve")
        self._stroke = np.maximum(column("closing_time") / time_steps, 1e-6)

    def settings(self, first_step: int) -> Iterator[Setting]:
        """Yield the setting of each step from this one on."""
        for first in count(first_step, _STEPS_PLANNED_AT_ONCE):
            steps = np.arange(first, first + _STEPS_PLANNED_AT_ONCE, dtype=float)[:, None]
            speed = 1 / (1 + steps * self._slowing)
            # The valve shuts on a step, since the peak of a slow closure is at that instant.
            opening = (np.ceil(self._stroke) - steps) / self._stroke
            resistance = self._resistance + self._valve * added_zeta(opening)
            most = self._steady * np.where(self._displaces, speed, _MOST_FLOW)
            yield from zip(speed, resistance, most, strict=True)

    def add_flows(self, balances: Array, setting: Setting) -> None:
        """Solve the flows, and add them to the `balances`: each junction's admittance and its inflow."""
        inflows, impedances = balances[self._inflows], np.reciprocal(balances[self._admittances])
        flows = self._flows(inflows * impedances, impedances, setting)
        after = inflows + flows[self._link_at_end] * self._sign_at_end
        parted = after * impedances < self._floors
        if np.count_nonzero(parted):
            heads = np.where(parted, self._floors, inflows * impedances)
            flows = self._flows(heads, np.where(parted, _GIVE * impedances, impedances), setting)
            after = inflows + flows[self._link_at_end] * self._sign_at_end
        balances[self._inflows] = after
        self.flows = flows

    def _flows(self, heads: Array, impedances: Array, setting: Setting) -> Array:
        """`heads` are those that the junctions would have if no link carried any flow."""
        (speed, resistance, most), links = setting, self._count
        drive = heads[:links] * self._feels_start + self._relief - heads[links:]
        stiffness = impedances[:links] * self._feels_start + impedances[links:]
        if self._has_curves:
            pieces = np.minimum(self.flows / (self._width * speed), CURVE_PIECES - 1.0).astype(np.intp)
            pieces += self._first_piece
            drive += speed * speed * self._constant[pieces]
            stiffness -= speed * self._linear[pieces]
        # This is the root of resistance·Q·|Q| + stiffness·Q = drive.
        half = 0.5 * stiffness
        root = np.sqrt(half * half + resistance * np.abs(drive))
        flows: Array = np.minimum(np.maximum(drive / (half + root + 5e-10), self._least), most)
        return flows
