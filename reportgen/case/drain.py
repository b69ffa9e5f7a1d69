"""A field drain, to be assessed from readings, sized from design data, or both."""

from collections.abc import Iterator
from typing import Annotated, Any

from reportgen.case.fields import Choice, FreeText, Quantity, ReadBy, Rows, Series, Switch, read_switch
from reportgen.case.money import Price
from reportgen.case.pipes import TRADE_SIZES
from reportgen.case.quantities import Bore, Length
from reportgen.case.section import Context, Section
from reportgen.physics.drains import NOMINAL_MANNING
from reportgen.reading.numbers import Amount
from reportgen.reading.raw import Finding, Keys, finding, missing_value
from reportgen.reading.table_kind import TableKind

DUTCH_DESIGN_DISCHARGE = 7e-3 / 86400
_MATERIALS = Choice("drain", NOMINAL_MANNING)

Head = Annotated[float, Quantity("9.2 cm", 1e-5, 20)]
# A fall is given as a height over the whole length, or as a slope.
Fall = Annotated[Amount, Quantity("9.2 cm", 1e-5, 20, also=("slope", "fraction"))]
Depth = Annotated[float, Quantity("1.1 m", 0, 500)]
Conductivity = Annotated[float, Quantity("0.5 m/day", 1e-4 / 86400, 500 / 86400, also=("velocity",))]
_Discharge = Annotated[float, Quantity("7 mm/day", 1e-4 / 86400, 0.5 / 86400)]
ManningFactor = Annotated[float, Quantity("74", 5, 200)]


class Reading(Section):
    """The head measured at a distance from the outlet, with the drain's discharge at that time."""

    IS_ROW = True
    TABLE = TableKind("other", ("distance",), ("head",))

    distance: Length
    head: Head
    discharge: Annotated[float, Quantity("0.3 l/s", 1e-8, 1)]


class Soil(Section):
    """The soil of a field. Depths are below the surface.

    `water_table` is the highest level that the water may reach, midway between two drains.
    """

    conductivity: Conductivity
    conductivity_above: Conductivity | None = None
    drain_depth: Depth
    water_table: Depth
    impervious_layer: Depth
    radius: Annotated[float, Quantity("0.1 m", 0.01, 2)] | None = None

    def conflicts(self) -> Iterator[Finding]:
        if self.water_table >= self.drain_depth:
            yield finding("water_table", "input.above-drains", depth=self.drain_depth)
        if self.impervious_layer < self.drain_depth:
            yield finding("impervious_layer", "input.below-drains", depth=self.drain_depth)


class Collector(Section):
    """The pipe into which a field's drains discharge. Without a length it runs along all of them."""

    MISPLACED = TRADE_SIZES

    name: FreeText | None = None
    bore: Bore | None = None
    length: Length | None = None
    material: Annotated[str, _MATERIALS] = "plastic"
    manning_factor: ManningFactor | None = None
    fall: Fall
    price: Price | None = None


def _collector(value: Any, context: Context) -> Collector | bool:
    return Collector.read(value, context) if isinstance(value, Keys) else read_switch(value)


class Drain(Section):
    """A field drain. Without a `bore`, one is chosen.

    `collector` is the collector of this field, or True if this drain is itself a collector.
    """

    USUAL = ("length", "area", "spacing", "fall", "bore", "material")
    MISPLACED = TRADE_SIZES

    name: FreeText
    bore: Bore | None = None
    length: Length
    material: Annotated[str, _MATERIALS] = "clay"
    manning_factor: ManningFactor | None = None
    readings: Annotated[tuple[Reading, ...], Rows(Reading)] = ()
    series: Series = ()
    spacing: Annotated[float, Quantity("10 m", 0.1, 999)] | None = None
    area: Annotated[float, Quantity("0.2 ha", 1, 1e7, usual=(50, 9e6))] | None = None
    soil: Soil | None = None
    design_discharge: _Discharge = DUTCH_DESIGN_DISCHARGE
    fall: Fall | None = None
    collector: Annotated[Collector | bool, ReadBy(_collector, Collector | Switch)] = False
    price: Price | None = None
    checks: Switch = True

    @property
    def available_fall(self) -> float | None:
        """Return the fall over the whole length in m, if the case gives one."""
        if not self.fall:
            return None
        return float(self.fall) * (1.0 if self.fall.unit.dimension == "length" else self.length)

    @property
    def is_field(self) -> bool:
        return bool(self.area and (self.spacing or self.soil))

    @classmethod
    def key_conflicts(cls, data: Keys) -> Iterator[Finding]:
        has_area = any(map(data.has, ("spacing", "area", "soil")))
        can_be_sized = has_area and data.has("fall")
        can_be_spaced = data.has("soil") and not data.has("readings")
        has_design_data = has_area or data.has("fall") or data.has("design_discharge")
        is_only_assessed = data.has("readings") and not has_design_data
        if not (can_be_sized or can_be_spaced or is_only_assessed):
            yield finding((), "input.drain-data")
        if not data.has("bore") and (data.has("readings") or not data.has("fall")):
            yield missing_value(("bore",), "50 mm")

    def conflicts(self) -> Iterator[Finding]:
        if isinstance(self.collector, Collector) and not self.is_field:
            yield finding("collector", "input.collector-needs-field")
        if self.collector is True and (self.spacing or self.soil):
            yield finding("collector", "input.collector-is-one")
        for index, reading in enumerate(self.readings):
            if reading.distance > self.length:
                yield finding(("readings", index, "distance"), "input.beyond-drain", length=self.length)
