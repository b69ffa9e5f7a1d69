"""The advice on a line: other sizes, the reach of its pumps, and dilution."""

from dataclasses import dataclass, field

from reportgen.messages import Message, Phrase
from reportgen.results.route import PumpSpecification


@dataclass(frozen=True, kw_only=True)
class SizeResult:
    """The line with its main pipe in one size. The figures are None if it then has no duty point.

    `flagged` has the ids of the checks that fail, and then of those that warn. `total_cost` is the pipe's
    price by the price list, plus the cost of running over the case's years.
    """

    designation: Phrase
    chosen: bool
    recommended: bool
    verdict: str
    flagged: tuple[str, ...]
    flow: float | None
    velocity: float | None
    required_pressure: float | None
    power: float | None
    total_cost: float | None = None
    titles: tuple[Message, ...] = field(default=(), repr=False)


@dataclass(frozen=True)
class ReachResult:
    """The longest line and the thickest slurry that the pumps manage at `flow`, in the worst case.

    `highest_dry_matter` is None if the fluid has no dry matter, or if even the thinnest slurry is too thick.
    """

    flow: float
    longest_line: float
    highest_dry_matter: float | None
    limited_by_data: bool


@dataclass(frozen=True)
class DilutionResult:
    """The line with its slurry diluted to `dry_matter`.

    `added_water` is in m³ for each m³ of slurry, and `energy_per_dry_matter` is in J/kg.
    """

    dry_matter: float
    added_water: float
    flow: float
    required_pressure: float
    energy_per_dry_matter: float


@dataclass(frozen=True, kw_only=True)
class Advice:
    """What else could be built or pumped. Powers and energies are hydraulic unless `at_shaft`.

    `reason` tells why a size is recommended, or why none is. `pump` is the pump that would give the flow that
    is asked for, if the route has no pump or its pump gives less.
    """

    main_pipe: Phrase
    at_shaft: bool
    sizes: tuple[SizeResult, ...]
    reach: ReachResult | None
    dilutions: tuple[DilutionResult, ...]
    reason: Phrase | None = None
    pump: PumpSpecification | None = None
