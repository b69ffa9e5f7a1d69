"""What the solver steps: nodes, the reaches of pipe between them, and the pumps and valves.

A head is here a pressure plus ρgz, in Pa. Flows are positive from start to end.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from reportgen.formula.formula import Array, Indices

# A friction law is tabulated in this many even steps of flow, of which `UNIT_STEP` is its reference flow.
LAW_STEPS, UNIT_STEP = 768, 256
CURVE_PIECES = 16


class Nodes(NamedTuple):
    """The nodes of a system. Below its `floor` a node opens a cavity. `held` lists the tanks."""

    head: Array
    floor: Array
    held: Sequence[int]


class Reaches(NamedTuple):
    """Lengths of pipe that a wave crosses in one time step. `impedance` is ρa/A.

    At a flow Q a reach loses (friction · laws[law][step] + quadratic · |Q|) · Q, where the step is
    UNIT_STEP · |Q| / reference_flow.
    """

    start: Indices
    end: Indices
    flow: Array
    impedance: Array
    friction: Array
    quadratic: Array
    reference_flow: Array
    law: Indices
    laws: Sequence[Array]


class HeadCurve(NamedTuple):
    """A pump's curve. At a share α of its speed, the pump gives α²·constant + α·linear·Q − bend·Q².

    The first two hold for pieces of Q/α that are `width` wide; the last piece has no end.
    """

    constant: Array
    linear: Array
    bend: float
    width: float


class Link(NamedTuple):
    """A loss of resistance·Q², in series with at most a pump and a valve. It has no length.

    Two links may share a tank but no other node: put a reach between them.
    """

    start: int
    end: int
    flow: float
    resistance: float = 0.0
    lets_back: bool = True
    curve: HeadCurve | None = None
    # A displacement pump keeps its flow up to this head at its end.
    relief: float | None = None
    run_down: float = math.inf
    # The resistance that a ζ of 1 has, in a valve that closes.
    valve: float = 0.0
    closing_time: float = 0.0


@dataclass(frozen=True, kw_only=True)
class System:
    """The model of one simulation, which starts in steady flow.

    It is stepped to `earliest_end`, and on until nothing new has happened for a `period`, but not beyond
    `latest_end`.
    """

    nodes: Nodes
    reaches: Reaches
    links: Sequence[Link]
    time_step: float
    period: float
    earliest_end: float
    latest_end: float


class Waves(NamedTuple):
    """The heads at the nodes of a system. `rebound` is the highest after a fall, or else the lowest.

    `history` has a row a time step, if it was asked for.
    """

    highest: Array
    lowest: Array
    rebound: Array
    duration: float
    history: Array | None
