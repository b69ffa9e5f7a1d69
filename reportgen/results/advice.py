"""What else could be built or pumped."""

from dataclasses import dataclass, field

from reportgen.messages import Message, Phrase
from reportgen.results.route import PumpSpecification


@dataclass(frozen=True, kw_only=True)
class SizeResult:
    """The line with its main pipe in this size. The figures are None without a duty point.

    `flagged` has the ids of the checks that fail, and then of those that warn. `total_cost` is that of the
    pipe by the price list, and of running it over the case's years.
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


@dataclass(frozen=True, kw_only=True)
class ReachResult:
    """What the pumps manage at `flow`, in the worst case.

    `highest_dry_matter` is None if the fluid has none, or if even the thinnest is too much.
    """

    flow: float
    longest_line: float
    highest_dry_matter: float | None
    limited_by_data: bool


@dataclass(frozen=True, kw_only=True)
class DilutionResult:
    """`added_water` is in m³ a m³ of slurry, and `energy_per_dry_matter` in J/kg."""

    dry_matter: float
    added_water: float
    flow: float
    required_pressure: float
    energy_per_dry_matter: float


@dataclass(frozen=True, kw_only=True)
class Advice:
    """Powers and energies are at the shaft if `at_shaft`, else hydraulic.

    `reason` tells why a size is recommended or none is. `pump` is the one that it takes to get the flow
    that is asked for, if the route has none or its own gives less.
    """

    main_pipe: Phrase
    at_shaft: bool
    sizes: tuple[SizeResult, ...]
    reach: ReachResult | None
    dilutions: tuple[DilutionResult, ...]
    reason: Phrase | None = None
    pump: PumpSpecification | None = None
