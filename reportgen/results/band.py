"""The likely range of a slurry line."""

from dataclasses import dataclass, field


@dataclass(frozen=True, kw_only=True)
class BandEndResult:
    """The line with thin or thick slurry. The factors are on the expected stresses and turbulent friction.

    Without a duty point the figures are those at the end of the pump's curve.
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
    """`low` and `high` are of the required pressure.

    `basis` is "samples", "assumed" (a kind without samples), "own-data" or "calibrated".
    `motor_powers` has for each pump the drive that would do at both ends.
    """

    low: float
    high: float
    lowest_flow: float
    highest_flow: float
    basis: str
    ends: tuple[BandEndResult, ...] = field(repr=False)
    motor_powers: tuple[float | None, ...] = field(repr=False)
