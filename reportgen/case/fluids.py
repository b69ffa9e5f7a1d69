"""The fluids that a line can carry."""

import math
from collections.abc import Iterator
from typing import Annotated, Any, ClassVar, Self, get_args

from pydantic import PrivateAttr

from reportgen.case.fields import Choice, Count, Dilution, FreeText, Quantity, ReadBy, Rows, Series, read_kind
from reportgen.case.quantities import DryMatter, Temperature
from reportgen.case.section import Context, Section
from reportgen.case.shorthand import GASES
from reportgen.catalog import slurries
from reportgen.formula.formula import Worksheet
from reportgen.messages import Term
from reportgen.physics.deposition import CARRIER_DENSITY
from reportgen.physics.rheogram import FLOW_INDEX_RANGE, PARAMETER_COUNT
from reportgen.physics.rheology import MODELS
from reportgen.physics.slurries import DILUTED_DRY_MATTER
from reportgen.physics.viscosity import LOWEST_READING
from reportgen.reading.numbers import Amount
from reportgen.reading.raw import Finding, KeyPath, Keys, Refusal, finding, missing_value
from reportgen.reading.screening import VISCOSITY_MISMATCH
from reportgen.reading.series import SeriesCriteria
from reportgen.reading.table_kind import TableKind

# A slurry table is extrapolated this far in dry matter beyond its own rows.
TABLE_REACH = 0.01
_SOURCE_NAMES = dict.fromkeys(source.name for source in slurries.slurry_sources())
_SLURRY_TYPES = dict.fromkeys(source.fluid_type for source in slurries.slurry_sources())
_OTHER_VISCOSITIES = ("kinematic-viscosity", "engler", "redwood", "saybolt")

Density = Annotated[float, Quantity("1020 kg/m3", 300, 3000)]
AnyViscosity = Annotated[Amount, Quantity("30 mPa.s", 1e-8, 1e5, usual=(0, 999), also=_OTHER_VISCOSITIES)]
Viscosity = Annotated[float, Quantity("30 mPa.s", 1e-5, 1e4, usual=(0, 999))]
Consistency = Annotated[float, Quantity("0.86 Pa.s^n", 1e-5, 1e4, usual=(0, 999))]
FlowIndex = Annotated[float, Quantity("0.68", *FLOW_INDEX_RANGE)]
YieldStress = Annotated[float, Quantity("4.8 Pa", 0, 1e4, usual=(0, 999))]
ShearRate = Annotated[float, Quantity("100 1/s", 1e-4, 1e6, usual=(0, 1e4))]


def _type(*names: str) -> Choice:
    return Choice("fluid", names)


class Liquid(Section):
    """The base of all liquids. `calibrated_by` names the line whose gauge readings calibrate this one."""

    # Slurry gets the larger margin, and the checks on settling and restarting.
    IS_SLURRY: ClassVar[bool] = True
    HOME = "fluid"

    type: str
    temperature: Temperature = 10.0
    calibrated_by: FreeText | None = None

    def is_same_slurry(self, other: "Liquid | Gas") -> bool:
        """Return whether a calibration of one holds for the other. Their state may differ."""
        state = ("temperature", "calibrated_by", "dry_matter", "density", "source", "dilution")
        fixed = ((key, value) for key, value in self if key not in state)
        same_keys = self.type == other.type and all(getattr(other, key) == value for key, value in fixed)
        return same_keys and getattr(self, "data", None) == getattr(other, "data", None)

    @classmethod
    def series_criteria(cls, data: Keys) -> SeriesCriteria:
        value = cls.peek(data, "temperature")
        return SeriesCriteria(settings={} if value is None else {"temperature": value})

    def beyond_data(self, path: KeyPath, key: str, value: float) -> Iterator[Finding]:
        """Yield why this fluid cannot be worked out at this value of `dry_matter` or `temperature`."""
        if key == "dry_matter":
            yield finding(path, "input.no-dry-matter", type=Term(self.type, "fluid"))


class Water(Liquid):
    IS_SLURRY = False
    type: Annotated[str, _type("water")]


def _reading_too_low(viscosity: Amount) -> Iterator[Finding]:
    lowest = LOWEST_READING.get(viscosity.unit.dimension, 0)
    if viscosity <= lowest:
        yield finding("viscosity", "input.reading-too-low", lowest=lowest, unit=viscosity.unit.name)


class Newtonian(Liquid):
    IS_SLURRY = False
    type: Annotated[str, _type("newtonian")]
    viscosity: AnyViscosity
    density: Density

    def conflicts(self) -> Iterator[Finding]:
        return _reading_too_low(self.viscosity)


class Component(Section):
    """One liquid of an emulsion, with its `fraction` of the volume."""

    name: FreeText | None = None
    fraction: Annotated[float, Quantity("30 %", 1e-6, 1)]
    viscosity: AnyViscosity
    density: Density

    def conflicts(self) -> Iterator[Finding]:
        return _reading_too_low(self.viscosity)


class Emulsion(Liquid):
    IS_SLURRY = False
    type: Annotated[str, _type("emulsion")]
    components: Annotated[tuple[Component, ...], Count(2, 6)]

    def conflicts(self) -> Iterator[Finding]:
        total = sum(component.fraction for component in self.components)
        if not math.isclose(total, 1, abs_tol=1.5e-3):
            yield finding("components", "input.fractions", total=total)


class PowerLaw(Liquid):
    type: Annotated[str, _type("power-law")]
    consistency: Consistency
    flow_index: FlowIndex
    density: Density


class Bingham(Liquid):
    type: Annotated[str, _type("bingham")]
    yield_stress: YieldStress
    viscosity: Viscosity
    density: Density


class HerschelBulkley(PowerLaw):
    type: Annotated[str, _type("herschel-bulkley")]
    yield_stress: YieldStress


class Dilutable(Liquid):
    """A slurry to which water may be added.

    Once it is read, `dry_matter` and `density` are those of the mixture. `undiluted` is as it was given.
    """

    USUAL = ("dry_matter", "temperature", "dilution", "density")

    dry_matter: DryMatter
    density: Density | None = None
    dilution: Annotated[float, Dilution("50 %", 0, 10)] = 0.0
    _undiluted: Self | None = PrivateAttr(None)

    @property
    def undiluted(self) -> Self:
        return self._undiluted or self

    def density_at(self, dry_matter: float) -> float:
        return self.density or slurries.TYPICAL_DENSITY

    def as_pumped(self, dry_matter: float, sheet: Worksheet | None = None) -> float:
        """Return the dry matter that is left of this one after dilution. Both are fractions of the mass."""
        if not self.dilution:
            return dry_matter
        density = self.undiluted.density_at(dry_matter)
        inputs = {"Ts_0": 100 * dry_matter, "rho": density, "w": self.dilution, "rho_l": CARRIER_DENSITY}
        return float(DILUTED_DRY_MATTER(sheet, **inputs)) / 100

    def dilution_for(self, share: float) -> float:
        """Return the dilution, in whole per cents, that leaves at most this share of the dry matter."""
        relative_density = self.undiluted.density_at(self.undiluted.dry_matter) / CARRIER_DENSITY
        return math.ceil(100 * ((relative_density + self.dilution) / share - relative_density) - 1e-9) / 100

    def completed(self, data: Keys) -> Self:
        if not self.dilution:
            return self
        density = self.density and (self.density + self.dilution * CARRIER_DENSITY) / (1 + self.dilution)
        mixed = self.model_copy(update={"dry_matter": self.as_pumped(self.dry_matter), "density": density})
        mixed._undiluted = self
        return mixed


class Slurry(Dilutable):
    """A slurry whose rheology comes from published data."""

    type: Annotated[str, _type(*_SLURRY_TYPES, *slurries.STAND_INS)]
    dry_matter: DryMatter = 0.0
    source: Annotated[str, Choice("source", _SOURCE_NAMES)] | None = None

    @property
    def is_typical(self) -> bool:
        """Return whether the dry matter is assumed because the case gives none."""
        return not self.undiluted.gives("dry_matter")

    def completed(self, data: Keys) -> Self:
        if self.gives("dry_matter"):
            return super().completed(data)
        if self.type not in slurries.TYPICAL_DRY_MATTER:
            raise Refusal(finding("dry_matter", f"input.dry-matter.{self.type}"))
        typical = self.model_copy(update={"dry_matter": slurries.TYPICAL_DRY_MATTER[self.type]})
        typical.model_fields_set.discard("dry_matter")
        return Dilutable.completed(typical, data)

    @property
    def animal(self) -> str:
        """Return the animal, or kind of digestate, whose published data is used."""
        return slurries.STAND_INS.get(self.type) or self.type.removesuffix("-slurry")

    @property
    def settles_as(self) -> str:
        """Return the animal to look up in Eckstädt's table, which has no digestate."""
        return "cattle" if self.animal.startswith("digestate") else self.animal

    @property
    def has_stand_in(self) -> bool:
        return self.type in slurries.STAND_INS

    @property
    def data(self) -> slurries.SlurrySource:
        # A dilution asks for this before `conflicts` has refused a source that the animal does not have.
        named = slurries.sources_for(self.animal).get(self.source or "")
        return named or slurries.default_source(self.animal)

    def density_at(self, dry_matter: float) -> float:
        return self.density or self.data.density(dry_matter)

    def conflicts(self) -> Iterator[Finding]:
        sources = slurries.sources_for(self.animal)
        if self.source and self.source not in sources:
            yield finding("source", "input.unknown-name", **Choice("source", sources).offer)
            return
        yield from self.beyond_data(("dry_matter",), "dry_matter", self.dry_matter)
        yield from self.beyond_data(("temperature",), "temperature", self.temperature)

    def beyond_data(self, path: KeyPath, key: str, value: float) -> Iterator[Finding]:
        source = self.data
        low, high = source.allowed
        if key == "dry_matter" and not low <= value <= high:
            yield finding(path, "input.beyond-source", source=source.name, low=low, high=high)
        if key == "temperature" and value > source.warmest:
            yield finding(path, "input.too-warm", high=source.warmest)


class RheogramPoint(Section):
    IS_ROW = True
    ONE_OF = (("shear_stress", "viscosity"),)
    TABLE = TableKind("rheogram", ("shear_rate",), ONE_OF[0])

    shear_rate: ShearRate
    shear_stress: Annotated[float, Quantity("12 Pa", 1e-6, 1e5, usual=(0, 999))] | None = None
    viscosity: Viscosity | None = None

    @property
    def stress(self) -> float:
        return self.shear_stress or (self.viscosity or 0) * self.shear_rate

    @classmethod
    def key_conflicts(cls, data: Keys) -> Iterator[Finding]:
        # A rheometer's export has both columns.
        return iter(()) if data.has("shear_stress") else super().key_conflicts(data)

    def conflicts(self) -> Iterator[Finding]:
        from_viscosity = (self.viscosity or 0) * self.shear_rate
        if from_viscosity and not math.isclose(from_viscosity, self.stress, rel_tol=VISCOSITY_MISMATCH):
            yield finding("viscosity", "input.stress-and-viscosity")


class Rheogram(Liquid):
    """A liquid whose model is fitted to measured shear stresses."""

    type: Annotated[str, _type("rheogram")]
    points: Annotated[tuple[RheogramPoint, ...], Rows(RheogramPoint, least=2)]
    series: Series = ()
    density: Density
    model: Annotated[str, _type(*MODELS)] | None = None

    def conflicts(self) -> Iterator[Finding]:
        least = max(PARAMETER_COUNT[self.model], 2) if self.model else 3
        ordered = sorted(self.points, key=lambda point: (point.shear_rate, point.stress))
        if len({point.shear_rate for point in ordered}) < least:
            yield finding("points", "input.too-few-rates", least=least)
        elif ordered[-1].stress <= ordered[0].stress:
            yield finding("points", "input.stress-falls")


class SlurryRow(Section):
    IS_ROW = True
    ONE_OF = (("consistency", "viscosity"),)
    TABLE = TableKind("slurries", ("dry_matter",), ONE_OF[0])

    dry_matter: DryMatter
    consistency: Consistency | None = None
    flow_index: FlowIndex | None = None
    yield_stress: YieldStress = 0.0
    shear_rate: ShearRate | None = None
    viscosity: Viscosity | None = None
    density: Density | None = None

    @classmethod
    def key_conflicts(cls, data: Keys) -> Iterator[Finding]:
        # IMAG's appendix lists both a viscosity and the parameters. The parameters then count.
        if not data.has("consistency"):
            yield from super().key_conflicts(data)
        elif not data.has("flow_index"):
            yield missing_value(("flow_index",), "0.68")


class SlurryTable(Dilutable):
    """A slurry with the user's own table of rheology by dry matter."""

    type: Annotated[str, _type("slurry-table")]
    table: Annotated[tuple[SlurryRow, ...], Rows(SlurryRow)]
    series: Series = ()
    animal: Annotated[str, Choice("animal", ("cattle", "pig", "hen"))] | None = None

    @property
    def measured(self) -> slurries.Span:
        return min(row.dry_matter for row in self.table), max(row.dry_matter for row in self.table)

    @property
    def allowed(self) -> slurries.Span:
        return max(round(self.measured[0] - TABLE_REACH, 9), 0), round(self.measured[1] + TABLE_REACH, 9)

    def conflicts(self) -> Iterator[Finding]:
        first: dict[float, tuple[object, ...]] = {}
        for index, row in enumerate(self.table):
            parameters = row.consistency, row.flow_index, row.yield_stress, bool(row.shear_rate)
            if first.setdefault(row.dry_matter, parameters) != parameters:
                yield finding(("table", index, "dry_matter"), "input.repeated-row")
        yield from self.beyond_data(("dry_matter",), "dry_matter", self.dry_matter)

    def beyond_data(self, path: KeyPath, key: str, value: float) -> Iterator[Finding]:
        if key == "dry_matter" and not self.allowed[0] <= value <= self.allowed[1]:
            yield finding(path, "input.beyond-table", low=self.measured[0], high=self.measured[1])


class Gas(Section):
    """Air, biogas, or a gas of which the case gives the density and the viscosity."""

    IS_SLURRY: ClassVar[bool] = False
    HOME = "fluid"

    type: Annotated[str, _type("gas")]
    gas: Annotated[str, Choice("gas", GASES)] | None = None
    methane: Annotated[float, Quantity("60 %", 0, 1)] = 0.6
    temperature: Annotated[float, Quantity("20 °C", -50, 400)] = 20.0
    density: Annotated[float, Quantity("1.2 kg/m3", 0.01, 299)] | None = None
    viscosity: Annotated[float, Quantity("0.018 mPa.s", 1e-6, 1e-3)] | None = None

    @classmethod
    def key_conflicts(cls, data: Keys) -> Iterator[Finding]:
        # A named gas takes neither property, and any other gas needs both.
        property_count = data.has("density") + data.has("viscosity")
        if property_count != (0 if data.has("gas") else 2):
            yield finding((), "input.gas-data")

    def conflicts(self) -> Iterator[Finding]:
        if self.gives("methane") and self.gas != "biogas":
            yield finding("methane", "input.only-for", key="methane", other="gas", value="biogas")


AnyFluid = (
    Slurry
    | Water
    | Newtonian
    | Emulsion
    | PowerLaw
    | Bingham
    | HerschelBulkley
    | Rheogram
    | SlurryTable
    | Gas
)
FLUID_CLASSES = {
    name: kind for kind in get_args(AnyFluid) for name in kind.model_fields["type"].metadata[0].names
}
_USUAL_FLUIDS = ("cattle-slurry", "pig-slurry", "digestate", "liquid-fraction", "water")
FLUID_TYPES = Choice("fluid", FLUID_CLASSES, _USUAL_FLUIDS, "slurries")


def _read_fluid(value: Any, context: Context) -> Any:
    return read_kind(value, "type", FLUID_TYPES, FLUID_CLASSES, context)


Fluid = Annotated[AnyFluid, ReadBy(_read_fluid, AnyFluid | Annotated[str, FLUID_TYPES] | str)]
