"""A line's liquid as numbers, at any dry matter and temperature."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from reportgen.case import fluids
from reportgen.catalog import water
from reportgen.catalog.slurries import TYPICAL_DENSITY, SlurrySource, Span
from reportgen.catalog.tables import interpolate
from reportgen.formula.formula import Worksheet, given, note
from reportgen.formula.symbols import CASE, Citation
from reportgen.physics import viscosity
from reportgen.physics.glossary import SYMBOLS
from reportgen.physics.rheogram import FLOW_INDEX_RANGE, Fit, fit_models, simplest_adequate
from reportgen.physics.rheology import CALIBRATED_CONSISTENCY, Rheology

FITTED = Citation("fit")


@dataclass(frozen=True)
class Properties:
    rheology: Rheology
    temperature: float
    dry_matter: float | None = None

    @property
    def vapour_pressure(self) -> float:
        return water.vapour_pressure(self.temperature)


def plain_water(temperature: float) -> Properties:
    return Properties(Rheology(water.density(temperature), water.viscosity(temperature)), temperature)


@dataclass(frozen=True)
class FluidModel:
    """The two factors are 1 unless gauge readings calibrated the line."""

    given: fluids.Liquid
    consistency_factor: float = 1.0
    turbulent_factor: float = 1.0

    @property
    def by_dry_matter(self) -> fluids.Slurry | fluids.SlurryTable | None:
        return self.given if isinstance(self.given, fluids.Slurry | fluids.SlurryTable) else None

    @property
    def _data(self) -> SlurrySource | fluids.SlurryTable | None:
        slurry = self.by_dry_matter
        return slurry.data if isinstance(slurry, fluids.Slurry) else slurry

    @property
    def measured(self) -> Span | None:
        """The dry matter that the data covers."""
        return None if self._data is None else self._data.measured

    @property
    def allowed(self) -> Span | None:
        return None if self._data is None else self._data.allowed

    @cached_property
    def fits(self) -> list[Fit]:
        if not isinstance(self.given, fluids.Rheogram):
            return []
        points = self.given.points
        return fit_models([p.shear_rate for p in points], [p.stress for p in points], self.given.density)

    @cached_property
    def fit(self) -> Fit | None:
        if not isinstance(self.given, fluids.Rheogram):
            return None
        return next((fit for fit in self.fits if fit.model == self.given.model), None) or simplest_adequate(
            self.fits
        )

    @cached_property
    def table(self) -> dict[float, Rheology]:
        """A slurry table's parameters by rising dry matter; rows of viscosities are fitted."""
        groups: dict[float, list[fluids.SlurryRow]] = {}
        for row in self.given.table if isinstance(self.given, fluids.SlurryTable) else ():
            groups.setdefault(row.dry_matter, []).append(row)
        return {dry_matter: _from_rows(groups[dry_matter]) for dry_matter in sorted(groups)}

    def calibrated(self, consistency_factor: float, turbulent_factor: float) -> "FluidModel":
        model = FluidModel(self.given, consistency_factor, turbulent_factor)
        # The fits do not depend on the factors, and a calibration tries many.
        vars(model).update(fits=self.fits, fit=self.fit, table=self.table)
        return model

    def at(
        self,
        dry_matter: float | None = None,
        temperature: float | None = None,
        sheet: Worksheet | None = None,
    ) -> Properties:
        """What is left out is the case's own value."""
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
        return Properties(rheology, temperature, dry_matter)

    def _rheology(self, dry_matter: float, temperature: float, sheet: Worksheet | None) -> Rheology:
        match fluid := self.given:
            case fluids.Slurry():
                density = fluid.density or fluid.data.density(dry_matter)
                return Rheology(density, *fluid.data.parameters(dry_matter, temperature, sheet))
            case fluids.SlurryTable():
                note(sheet, "work.table-interpolated")
                return _noted(self._from_table(dry_matter, fluid), sheet, CASE)
            case fluids.Rheogram():
                assert self.fit
                return _noted(self.fit.rheology, sheet, FITTED)
            case fluids.Newtonian():
                return Rheology(fluid.density, _dynamic_viscosity(fluid, sheet))
            case fluids.Emulsion():
                fractions = [part.fraction for part in fluid.components]
                viscosities = [_dynamic_viscosity(part, sheet) for part in fluid.components]
                density = viscosity.mix(
                    "density", fractions, [part.density for part in fluid.components], sheet
                )
                return Rheology(density, viscosity.mix("emulsion", fractions, viscosities, sheet))
            case fluids.Bingham():
                return Rheology(fluid.density, fluid.viscosity, 1.0, fluid.yield_stress)
            case fluids.PowerLaw():
                return Rheology(
                    fluid.density, fluid.consistency, fluid.flow_index, getattr(fluid, "yield_stress", 0.0)
                )
        return plain_water(temperature).rheology

    def _from_table(self, dry_matter: float, fluid: fluids.SlurryTable) -> Rheology:
        contents, rows = list(self.table), list(self.table.values())
        densities = dict(sorted((row.dry_matter, row.density) for row in fluid.table if row.density))
        density = (
            interpolate(dry_matter, list(densities), list(densities.values()))
            if densities
            else TYPICAL_DENSITY
        )
        index = interpolate(dry_matter, contents, [row.flow_index for row in rows], extend=True)
        # Rows close together could extrapolate wildly: stay within a factor of ten of the table.
        logarithms = [math.log10(row.consistency) for row in rows]
        logarithm = interpolate(dry_matter, contents, logarithms, extend=True)
        return Rheology(
            fluid.density or density,
            10 ** min(max(logarithm, min(logarithms) - 1), max(logarithms) + 1),
            min(max(index, FLOW_INDEX_RANGE[0]), max(1, *(row.flow_index for row in rows))),
            max(interpolate(dry_matter, contents, [row.yield_stress for row in rows], extend=True), 0.0),
        )


def _dynamic_viscosity(liquid: fluids.Newtonian | fluids.Component, sheet: Worksheet | None) -> float:
    return viscosity.dynamic_viscosity(
        float(liquid.viscosity), liquid.viscosity.unit.dimension, liquid.density, sheet
    )


def _from_rows(rows: list[fluids.SlurryRow]) -> Rheology:
    first = rows[0]
    if first.consistency and first.flow_index:
        return Rheology(TYPICAL_DENSITY, first.consistency, first.flow_index, first.yield_stress)
    rates = [row.shear_rate or 1.0 for row in rows]
    stresses = [(row.viscosity or 0) * rate for row, rate in zip(rows, rates, strict=True)]
    return simplest_adequate(fit_models(rates, stresses, TYPICAL_DENSITY)).rheology


def _noted(rheology: Rheology, sheet: Worksheet | None, source: Citation) -> Rheology:
    if rheology.yield_stress:
        given(sheet, SYMBOLS["tau_0"], rheology.yield_stress, source)
    given(sheet, SYMBOLS["K"], rheology.consistency, source)
    given(sheet, SYMBOLS["n"], rheology.flow_index, source)
    return rheology
