"""The properties of a line's liquid at any dry matter and temperature."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from reportgen.case import fluids
from reportgen.catalog import water
from reportgen.catalog.slurries import TYPICAL_DENSITY, Span
from reportgen.catalog.tables import interpolate
from reportgen.formula.formula import Worksheet, given, note
from reportgen.formula.symbols import CASE, Citation
from reportgen.physics import viscosity
from reportgen.physics.glossary import SYMBOLS
from reportgen.physics.rheogram import FLOW_INDEX_RANGE, LocalFit, Sweep, fit_where_used
from reportgen.physics.rheology import CALIBRATED_CONSISTENCY, Rheology
from reportgen.units import ATMOSPHERE

FITTED = Citation("fit")


@dataclass(frozen=True)
class Properties:
    """A liquid at one temperature (°C) and, for a slurry, one mass fraction of dry matter.

    `at_rest` replaces `rheology` at a restart. Only a fluid of the safety set has a `thickness`: the factor
    on the slurry's stresses, or 0 for water.
    """

    rheology: Rheology
    temperature: float
    dry_matter: float | None = None
    at_rest: Rheology | None = None
    thickness: float | None = None

    def scaled(self, end: "End") -> "Properties":
        """Return this fluid made thinner or thicker by the factors of `end`."""
        fluid = self.rheology
        thicker = replace(
            fluid,
            consistency=fluid.consistency * end.thickness,
            yield_stress=fluid.yield_stress * end.thickness * end.yielding,
            turbulent_factor=fluid.turbulent_factor * end.friction,
        )
        return replace(self, rheology=thicker, at_rest=None)

    @property
    def vapour_pressure(self) -> float:
        return water.vapour_pressure(self.temperature)

    @property
    def boiling_pressure(self) -> float:
        """The vapour pressure as a gauge pressure."""
        return self.vapour_pressure - ATMOSPHERE


def plain_water(temperature: float) -> Properties:
    return Properties(Rheology(water.density(temperature), water.viscosity(temperature)), temperature)


class End(NamedTuple):
    """One end of a slurry's likely range, as factors on the expected slurry.

    `thickness` multiplies every shear stress and `friction` the turbulent friction. The yield stress is
    multiplied by `yielding` as well.
    """

    thickness: float = 1.0
    friction: float = 1.0
    yielding: float = 1.0

    def partly(self, share: float) -> "End":
        """Return the factors at this share of the way to the end. The friction factor stays whole."""
        return End(self.thickness**share, self.friction, self.yielding**share)


class Gauging(NamedTuple):
    """What the gauge readings of a calibration covered, and how well they agree."""

    # The shear rates 8v/d of the laminar readings, in 1/s.
    laminar: frozenset[float]
    # Turbulent readings hardly show the thickness. These are the ends that any such readings still allow.
    unseen: tuple[End, ...]
    # The standard deviation of the logarithm of predicted over measured loss.
    scatter: float
    # The share of the largest measured loss that a gauge cannot resolve.
    coarseness: float
    # The measured over the uncalibrated loss, for the laminar readings.
    excess: float
    dry_matters: frozenset[float]
    temperatures: frozenset[float]


@dataclass(eq=False)
class FluidModel:
    """The liquid that a case gives, from which its properties follow at any dry matter and temperature.

    The two factors are 1 unless gauge readings calibrated the line. Measured points are fitted for the shear
    rates 8v/d in `shear`, and with a yield stress only if `may_yield`.
    """

    given: fluids.Liquid
    consistency_factor: float = 1.0
    turbulent_factor: float = 1.0
    gauging: Gauging | None = None
    shear: tuple[float, ...] = ()
    may_yield: bool = True

    def __post_init__(self) -> None:
        fluid = self.given
        self.by_dry_matter = fluid if isinstance(fluid, fluids.Slurry | fluids.SlurryTable) else None
        slurry = self.by_dry_matter
        data = slurry.data if isinstance(slurry, fluids.Slurry) else slurry
        # The range of dry matter that the slurry's data covers, and the range for which it may be used.
        self.measured: Span | None = data.measured if data else None
        self.allowed: Span | None = data.allowed if data else None
        self._rows = fluid.table if isinstance(fluid, fluids.SlurryTable) else ()
        # Whether its parameters are fitted to measured points.
        self.is_fitted = isinstance(fluid, fluids.Rheogram) or not all(row.consistency for row in self._rows)

    @property
    def thickening(self) -> float:
        """How many times as thick as its data the gauge readings show the slurry to be.

        A calibration leaves the yield stress alone, so where there is one this is the ratio of the losses.
        """
        if self.gauging and self.at().rheology.yield_stress:
            return self.gauging.excess
        return self.consistency_factor

    @cached_property
    def rheogram(self) -> LocalFit | None:
        """The fit to the points of a rheogram, if the case gives one."""
        if not isinstance(fluid := self.given, fluids.Rheogram):
            return None
        rates = tuple(point.shear_rate for point in fluid.points)
        stresses = tuple(point.stress for point in fluid.points)
        return fit_where_used(Sweep(rates, stresses, fluid.density, fluid.model), self.shear, self.may_yield)

    @cached_property
    def table(self) -> dict[float, Rheology]:
        """The rheology at each dry matter of a slurry table, in rising order. Viscosities are fitted."""
        groups: dict[float, list[fluids.SlurryRow]] = {}
        for row in self._rows:
            groups.setdefault(row.dry_matter, []).append(row)
        return {dry_matter: self._from_rows(groups[dry_matter]) for dry_matter in sorted(groups)}

    def _from_rows(self, rows: list[fluids.SlurryRow]) -> Rheology:
        first = rows[0]
        if first.consistency and first.flow_index:
            return Rheology(TYPICAL_DENSITY, first.consistency, first.flow_index, first.yield_stress)
        rates = tuple(row.shear_rate or 1.0 for row in rows)
        stresses = tuple((row.viscosity or 0) * rate for row, rate in zip(rows, rates, strict=True))
        sweep = Sweep(rates, stresses, TYPICAL_DENSITY)
        return fit_where_used(sweep, self.shear, self.may_yield).fit.rheology

    def calibrated(self, consistency_factor: float, turbulent_factor: float) -> "FluidModel":
        model = replace(self, consistency_factor=consistency_factor, turbulent_factor=turbulent_factor)
        # The fits do not depend on the factors, and a calibration tries many.
        vars(model).update(rheogram=self.rheogram, table=self.table)
        return model

    def at(
        self,
        dry_matter: float | None = None,
        temperature: float | None = None,
        sheet: Worksheet | None = None,
    ) -> Properties:
        """Return the properties at this dry matter and temperature, which default to those of the case."""
        if temperature is None:
            temperature = self.given.temperature
        if dry_matter is None and self.by_dry_matter:
            dry_matter = self.by_dry_matter.dry_matter
        rheology = self._rheology(dry_matter or 0.0, temperature, sheet)
        if self.by_dry_matter:
            rheology = replace(rheology, least_viscosity=water.viscosity(temperature))
        if self.consistency_factor != 1:
            consistency = CALIBRATED_CONSISTENCY(sheet, f_K=self.consistency_factor, K_0=rheology.consistency)
            rheology = replace(rheology, consistency=consistency)
        if self.turbulent_factor != 1:
            rheology = replace(rheology, turbulent_factor=self.turbulent_factor)
        if at_rest := self.rheogram and self.rheogram.at_rest:
            at_rest = replace(at_rest, consistency=at_rest.consistency * self.consistency_factor)
        return Properties(rheology, temperature, dry_matter, at_rest or None)

    def _rheology(self, dry_matter: float, temperature: float, sheet: Worksheet | None) -> Rheology:
        match fluid := self.given:
            case fluids.Slurry():
                density = fluid.density or fluid.data.density(dry_matter)
                return Rheology(density, *fluid.data.parameters(dry_matter, temperature, sheet))
            case fluids.SlurryTable():
                note(sheet, "work.table-interpolated")
                return _noted(self._from_table(dry_matter, fluid), sheet, CASE)
            case fluids.Rheogram():
                assert self.rheogram
                return _noted(self.rheogram.fit.rheology, sheet, FITTED)
            case fluids.Newtonian():
                return Rheology(fluid.density, _dynamic_viscosity(fluid, sheet))
            case fluids.Emulsion():
                fractions = [part.fraction for part in fluid.components]
                viscosities = [_dynamic_viscosity(part, sheet) for part in fluid.components]
                densities = [part.density for part in fluid.components]
                density = viscosity.mix("density", fractions, densities, sheet)
                return Rheology(density, viscosity.mix("emulsion", fractions, viscosities, sheet))
            case fluids.Bingham():
                return Rheology(fluid.density, fluid.viscosity, 1.0, fluid.yield_stress)
            case fluids.PowerLaw():
                yield_stress = getattr(fluid, "yield_stress", 0.0)
                return Rheology(fluid.density, fluid.consistency, fluid.flow_index, yield_stress)
        return plain_water(temperature).rheology

    def _from_table(self, dry_matter: float, fluid: fluids.SlurryTable) -> Rheology:
        """Return the rheology between or beyond the rows, interpolating the consistency's logarithm."""

        def interpolated(column: list[float]) -> float:
            return interpolate(dry_matter, list(self.table), column, extend=True)

        density = TYPICAL_DENSITY
        if densities := dict(sorted((row.dry_matter, row.density) for row in fluid.table if row.density)):
            density = interpolate(dry_matter, list(densities), list(densities.values()))
        rows = self.table.values()
        logarithms = [math.log10(row.consistency) for row in rows]
        indices = [row.flow_index for row in rows]
        # Rows close together could extrapolate wildly, so the result stays within ten times the table's.
        logarithm = min(max(interpolated(logarithms), min(logarithms) - 1), max(logarithms) + 1)
        flow_index = min(max(interpolated(indices), FLOW_INDEX_RANGE[0]), max(1, *indices))
        yield_stress = max(interpolated([row.yield_stress for row in rows]), 0.0)
        return Rheology(fluid.density or density, 10**logarithm, flow_index, yield_stress)


def _dynamic_viscosity(liquid: fluids.Newtonian | fluids.Component, sheet: Worksheet | None) -> float:
    stated = liquid.viscosity
    return viscosity.dynamic_viscosity(float(stated), stated.unit.dimension, liquid.density, sheet)


def _noted(rheology: Rheology, sheet: Worksheet | None, source: Citation) -> Rheology:
    """Write the parameters on the sheet with their source, and return the rheology unchanged."""
    if rheology.yield_stress:
        given(sheet, SYMBOLS["tau_0"], rheology.yield_stress, source)
    given(sheet, SYMBOLS["K"], rheology.consistency, source)
    given(sheet, SYMBOLS["n"], rheology.flow_index, source)
    return rheology
