"""Published slurries: their parameters by dry matter and temperature, and how far those were measured."""

import math
from dataclasses import dataclass
from functools import cache

from reportgen.catalog.tables import column, interpolate, optional, rows
from reportgen.formula.formula import Worksheet, given
from reportgen.formula.symbols import Citation
from reportgen.physics import slurries
from reportgen.physics.glossary import SYMBOLS
from reportgen.units import UNITS, ZERO_CELSIUS

Span = tuple[float, float]

TYPICAL_DENSITY = 1005.0
TYPICAL_DENSITY_SOURCE = Citation("NMI")
# This is the thickest of NMI's typical Dutch slurries, that of rosé veal calves.
ORDINARY_DRY_MATTER = 0.094
# A case that names only the kind gets the thick end of what NMI lists for Dutch slurry. Digestate gets about
# the upper quartile of Aarhus University's samples. Veal slurry has either 2.2 or 9.4 %, and hen slurry has
# no figure, so a case must give theirs.
TYPICAL_DRY_MATTER = {
    "cattle-slurry": 0.085,
    "pig-slurry": 0.093,
    "sow-slurry": 0.039,
    "liquid-fraction": 0.048,
    "digestate": 0.075,
    "digestate-liquid": 0.045,
}
# These kinds have no data of their own, so the data of another animal stands in.
STAND_INS = {"liquid-fraction": "cattle", "sow-slurry": "pig", "veal-slurry": "cattle"}
AARHUS = Citation("Aarhus")
_CANADIAN_TABLE = Citation("Canadian", "table", "1")
_HEN_EXAMPLE = Citation("IMAG", "example", "3")


@dataclass(frozen=True)
class SlurrySource:
    """One published source for one animal's slurry: a row of data/slurries.csv, which explains the ranges.

    Dry matter is a fraction of the mass, and temperatures are in °C.
    """

    animal: str
    name: str
    citation: Citation
    measured: Span
    confirmed: Span
    allowed: Span
    temperatures: Span | None
    warmest: float
    fixed_density: float | None
    spread: Span | None

    @property
    def fluid_type(self) -> str:
        return self.animal if self.citation == AARHUS else f"{self.animal}-slurry"

    def density(self, dry_matter: float) -> float:
        """Return the density in kg/m³: the source's own, or else from Nakamura's table 3."""
        solids, densities = (column("nakamura-density", name) for name in ("solids_pct", "density_kg_m3"))
        return self.fixed_density or interpolate(100 * dry_matter, solids, densities)

    @property
    def density_source(self) -> Citation:
        return TYPICAL_DENSITY_SOURCE if self.fixed_density == TYPICAL_DENSITY else self.citation

    def parameters(
        self, dry_matter: float, temperature: float, sheet: Worksheet | None = None
    ) -> tuple[float, float, float]:
        """Return the consistency in Pa·sⁿ, the flow index, and the yield stress in Pa."""
        solids = 100 * dry_matter
        match self.animal, self.name:
            case "cattle", "nakamura":
                consistency = slurries.NAKAMURA_CONSISTENCY(sheet, t=temperature, Ts=solids)
                return consistency, slurries.NAKAMURA_FLOW_INDEX(sheet, Ts=solids), 0.0
            case "cattle", "canadian-1973":
                return _canadian(solids, sheet)
            case "cattle", "achkari-begdouri":
                consistency = slurries.ACHKARI_CONSISTENCY(sheet, T=temperature + ZERO_CELSIUS, Ts=solids)
                index = slurries.ACHKARI_FLOW_INDEX(sheet, T=temperature + ZERO_CELSIUS, Ts=solids)
                return consistency, index, 0.0
            case "pig", "imag":
                return slurries.PIG_VISCOSITY(sheet, Ts=solids), 1.0, 0.0
            case "hen", "imag":
                consistency = given(sheet, SYMBOLS["K"], 0.86, _HEN_EXAMPLE)
                index = given(sheet, SYMBOLS["n"], 0.68, _HEN_EXAMPLE)
                return consistency, index, given(sheet, SYMBOLS["tau_0"], 4.78, _HEN_EXAMPLE)
            case "digestate", "aarhus":
                consistency = slurries.DIGESTATE_CONSISTENCY(sheet, Ts=solids)
                return consistency, slurries.DIGESTATE_FLOW_INDEX(sheet, Ts=solids), 0.0
            case "digestate-liquid", "aarhus":
                consistency = slurries.LIQUOR_CONSISTENCY(sheet, Ts=solids)
                return consistency, slurries.LIQUOR_FLOW_INDEX(sheet, Ts=solids), 0.0
        raise KeyError((self.animal, self.name))


def _canadian(solids: float, sheet: Worksheet | None) -> tuple[float, float, float]:
    table = "canadian-1973-parameters"
    tabulated = column(table, "solids_pct")
    logarithms = [math.log(m_prime / 10) for m_prime in column(table, "m_prime_dyn_sn_cm2")]
    index = interpolate(solids, tabulated, column(table, "n"), extend=True)
    pipe_consistency = math.exp(interpolate(solids, tabulated, logarithms, extend=True))
    given(sheet, SYMBOLS["n"], index, _CANADIAN_TABLE)
    given(sheet, SYMBOLS["K_p"], pipe_consistency, _CANADIAN_TABLE)
    return slurries.FROM_PIPE_CONSISTENCY(sheet, K_p=pipe_consistency, n=index), index, 0.0


@cache
def slurry_sources() -> tuple[SlurrySource, ...]:
    def span(row: dict[str, str], low: str, high: str) -> Span:
        return UNITS["%"].to_si(float(row[low])), UNITS["%"].to_si(float(row[high] or row["measured_to_pct"]))

    return tuple(
        SlurrySource(
            row["animal"],
            row["source"],
            Citation(row["work"]),
            span(row, "measured_from_pct", "measured_to_pct"),
            span(row, "measured_from_pct", "confirmed_to_pct"),
            span(row, "allowed_from_pct", "allowed_to_pct"),
            (float(row["measured_from_c"]), float(row["measured_to_c"])) if row["measured_to_c"] else None,
            float(row["warmest_c"]),
            optional(row["density_kg_m3"]),
            (float(row["thinnest"]), float(row["thickest"])) if row["thickest"] else None,
        )
        for row in rows("slurries")
    )


def sources_for(animal: str) -> dict[str, SlurrySource]:
    """Return the sources for an animal by name, with the default first."""
    return {source.name: source for source in slurry_sources() if source.animal == animal}


def default_source(animal: str) -> SlurrySource:
    return next(iter(sources_for(animal).values()))
