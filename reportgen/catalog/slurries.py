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
ALLOWED_TEMPERATURES = (0.0, 40.0)
_CANADIAN_TABLE = Citation("Canadian", "table", "1")
_HEN_EXAMPLE = Citation("IMAG", "example", "3")


@dataclass(frozen=True)
class SlurrySource:
    animal: str
    name: str
    citation: Citation
    measured: Span
    allowed: Span
    temperatures: Span | None
    fixed_density: float | None

    def density(self, dry_matter: float) -> float:
        table = "nakamura-density"
        return self.fixed_density or interpolate(
            100 * dry_matter, column(table, "solids_pct"), column(table, "density_kg_m3")
        )

    @property
    def density_source(self) -> Citation:
        return TYPICAL_DENSITY_SOURCE if self.name == "achkari-begdouri" else self.citation

    def parameters(
        self, dry_matter: float, temperature: float, sheet: Worksheet | None = None
    ) -> tuple[float, float, float]:
        """Consistency, flow index and yield stress."""
        return _CORRELATIONS[self.animal, self.name](100 * dry_matter, temperature, sheet)


def _nakamura(solids: float, temperature: float, sheet: Worksheet | None) -> tuple[float, float, float]:
    consistency = slurries.NAKAMURA_CONSISTENCY(sheet, t=temperature, Ts=solids)
    return consistency, slurries.NAKAMURA_FLOW_INDEX(sheet, Ts=solids), 0.0


def _canadian(solids: float, temperature: float, sheet: Worksheet | None) -> tuple[float, float, float]:
    table = "canadian-1973-parameters"
    tabulated = column(table, "solids_pct")
    logarithms = [math.log(m_prime / 10) for m_prime in column(table, "m_prime_dyn_sn_cm2")]
    index = interpolate(solids, tabulated, column(table, "n"), extend=True)
    pipe_consistency = math.exp(interpolate(solids, tabulated, logarithms, extend=True))
    given(sheet, SYMBOLS["n"], index, _CANADIAN_TABLE)
    given(sheet, SYMBOLS["K_p"], pipe_consistency, _CANADIAN_TABLE)
    return slurries.FROM_PIPE_CONSISTENCY(sheet, K_p=pipe_consistency, n=index), index, 0.0


def _achkari(solids: float, temperature: float, sheet: Worksheet | None) -> tuple[float, float, float]:
    inputs = {"T": temperature + ZERO_CELSIUS, "Ts": solids}
    return slurries.ACHKARI_CONSISTENCY(sheet, **inputs), slurries.ACHKARI_FLOW_INDEX(sheet, **inputs), 0.0


def _pig(solids: float, temperature: float, sheet: Worksheet | None) -> tuple[float, float, float]:
    return slurries.PIG_VISCOSITY(sheet, Ts=solids), 1.0, 0.0


def _hen(solids: float, temperature: float, sheet: Worksheet | None) -> tuple[float, float, float]:
    return (
        given(sheet, SYMBOLS["K"], 0.86, _HEN_EXAMPLE),
        given(sheet, SYMBOLS["n"], 0.68, _HEN_EXAMPLE),
        given(sheet, SYMBOLS["tau_0"], 4.78, _HEN_EXAMPLE),
    )


_CORRELATIONS = {
    ("cattle", "nakamura"): _nakamura,
    ("cattle", "canadian-1973"): _canadian,
    ("cattle", "achkari-begdouri"): _achkari,
    ("pig", "imag"): _pig,
    ("hen", "imag"): _hen,
}


@cache
def slurry_sources() -> tuple[SlurrySource, ...]:
    def span(row: dict[str, str], name: str) -> Span:
        return UNITS["%"].to_si(float(row[f"{name}_from_pct"])), UNITS["%"].to_si(
            float(row[f"{name}_to_pct"])
        )

    return tuple(
        SlurrySource(
            row["animal"],
            row["source"],
            Citation(row["work"]),
            span(row, "measured"),
            span(row, "allowed"),
            (float(row["measured_from_c"]), float(row["measured_to_c"])) if row["measured_to_c"] else None,
            optional(row["density_kg_m3"]),
        )
        for row in rows("slurries")
    )


def sources_for(animal: str) -> dict[str, SlurrySource]:
    """The default comes first."""
    return {source.name: source for source in slurry_sources() if source.animal == animal}
