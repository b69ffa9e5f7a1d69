"""A field drain, to be assessed from readings, sized from design data, or both."""

from collections.abc import Iterator
from typing import Annotated

from reportgen.case.fields import Choice, FreeText, Quantity, Rows, Series, Switch
from reportgen.case.quantities import Bore, Length
from reportgen.case.section import Section
from reportgen.physics.drains import NOMINAL_MANNING
from reportgen.reading.raw import Finding, Keys, finding
from reportgen.reading.table_kind import TableKind

DUTCH_DESIGN_DISCHARGE = 7e-3 / 86400
_MATERIALS = Choice(
    NOMINAL_MANNING, {"clay": ["klei", "gebakken", "aardewerk"], "plastic": ["kunststof", "pvc"]}
)

Head = Annotated[float, Quantity("9.2 cm", 1e-5, 20)]


class Reading(Section):
    IS_ROW = True
    TABLE = TableKind("other", ("distance",), ("head",))

    distance: Length
    head: Head
    discharge: Annotated[float, Quantity("0.3 l/s", 1e-8, 1)]


class Drain(Section):
    AT_MOST_ONE_OF = (("spacing", "area"),)

    name: FreeText
    bore: Bore
    length: Length
    material: Annotated[str, _MATERIALS] = "clay"
    manning_factor: Annotated[float, Quantity("74", 5, 200)] | None = None
    readings: Annotated[tuple[Reading, ...], Rows(Reading)] = ()
    series: Series = ()
    spacing: Annotated[float, Quantity("10 m", 0.1, 999)] | None = None
    area: Annotated[float, Quantity("0.2 ha", 1, 1e7, usual=(50, 9e6))] | None = None
    design_discharge: Annotated[float, Quantity("7 mm/day", 1e-4 / 86400, 0.5 / 86400)] = (
        DUTCH_DESIGN_DISCHARGE
    )
    fall: Head | None = None
    checks: Switch = True

    @classmethod
    def key_conflicts(cls, data: Keys) -> Iterator[Finding]:
        yield from super().key_conflicts(data)
        design = [data.has("spacing") or data.has("area"), data.has("fall")]
        if not all(design) and (any(design) or data.has("design_discharge") or not data.has("readings")):
            yield finding((), "input.drain-data")

    def conflicts(self) -> Iterator[Finding]:
        for index, reading in enumerate(self.readings):
            if reading.distance > self.length:
                yield finding(("readings", index, "distance"), "input.beyond-drain", length=self.length)
