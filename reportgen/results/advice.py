"""What else could be built or pumped."""

from dataclasses import dataclass

from reportgen.messages import Phrase


@dataclass(frozen=True, kw_only=True)
class SizeResult:
    """The line with its main pipe in this size. The figures are None without a duty point.

    `flagged` has the ids of the checks that fail, and then of those that warn.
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
    """Powers and energies are at the shaft if `at_shaft`, else hydraulic."""

    main_pipe: Phrase
    at_shaft: bool
    sizes: tuple[SizeResult, ...]
    reach: ReachResult | None
    dilutions: tuple[DilutionResult, ...]
