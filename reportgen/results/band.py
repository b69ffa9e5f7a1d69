"""The likely range of a slurry line, and what the line delivers over it."""

from dataclasses import dataclass, field


@dataclass(frozen=True, kw_only=True)
class BandEndResult:
    """The line with the thinnest or the thickest slurry of the likely range.

    `thickness` is a factor on the expected stresses, and `friction` one on the turbulent friction. A line
    with checks has the flow that really comes about. If nothing flows, `pressure` is the most that the pumps
    give.
    """

    name: str
    thickness: float
    friction: float | None
    delivers: bool
    flow: float
    pressure: float
    shaft_power: float | None


@dataclass(frozen=True, kw_only=True)
class Band:
    """The range of required pressure and of flow over the likely range of a slurry.

    The pressures `low` and `high` may be more than a relief valve allows. `basis` is "samples", "assumed"
    (for a kind of slurry without samples), "own-data" or "calibrated".
    """

    low: float
    high: float
    lowest_flow: float
    highest_flow: float
    basis: str
    ends: tuple[BandEndResult, ...] = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class Delivery:
    """The flows on thin slurry, on the design fluid and on thick slurry.

    The design flow is reached up to `dry_matter_limit`. That is None if the slurry has no dry matter to vary,
    or if even the thinnest is too thick. `is_slowed` tells that a displacement pump must run slower on thick
    slurry. With situations, each figure is the lowest of all, and `situation` names the one with the least
    flow.
    """

    thin: float
    design: float
    thick: float
    dry_matter_limit: float | None
    is_slowed: bool = field(repr=False)
    situation: str | None = field(default=None, repr=False)
