"""Works out the energy that a line uses, and what it costs."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from reportgen.advice.costs import consumption
from reportgen.case.model import Case
from reportgen.formula.formula import Worksheet
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.results.line import Energy
from reportgen.results.worked import Part, Quotation

_ADDED_UP = ("running_time", "cost", "volume", "fuel", "co2")


def energy_of(
    study: LiquidStudy, case: Case, engines: Mapping[int, float], sheet: Worksheet
) -> Energy | None:
    if not (used := consumption(study, case, engines, sheet)):
        return None
    line = study.line
    return Energy(
        specific_energy=used.specific_energy,
        running_time=used.time,
        cost=used.cost,
        volume=used.volume,
        added_water=line.dilution * line.volume if line.dilution and line.volume else None,
        fuel=used.fuel,
        fuel_rate=used.fuel_rate,
        co2=used.co2,
    )


def with_purchase(energy: Energy | None, parts: Sequence[Part], case: Case, is_free: bool) -> Energy | None:
    """Add the cost of the parts, and the total over the case's years. A line that needs no pump `is_free`.

    Nothing is added if the longest pipe has no price, since the sum would then mislead.
    """
    pipes = (part for part in parts if part.type == "pipe")
    longest, quotation = max(pipes, key=lambda pipe: pipe.quantity, default=None), Quotation.of(parts, None)
    if not energy or not quotation or not longest or longest.price is None:
        return energy
    yearly = 0.0 if is_free else energy.cost
    total = None if yearly is None else quotation.subtotal + case.years * yearly
    return replace(energy, purchase_cost=quotation.subtotal, total_cost=total)


def in_total(energies: Sequence[Energy | None]) -> Energy:
    """Return the sums over all situations. A sum is None if any situation lacks its figure."""
    known = [energy for energy in energies if energy]

    def total(values: Iterable[float | None]) -> float | None:
        terms = [value for value in values if value is not None]
        return sum(terms) if len(terms) == len(energies) else None

    sums = {name: total(getattr(energy, name) for energy in known) for name in _ADDED_UP}
    used = total(
        energy.specific_energy * energy.volume
        for energy in known
        if energy.volume and energy.specific_energy is not None
    )
    volume, time, fuel = sums["volume"], sums["running_time"], sums["fuel"]
    return Energy(
        specific_energy=used / volume if volume and used is not None else None,
        fuel_rate=fuel / time if fuel and time else None,
        # It is usual that water is added in only some situations.
        added_water=sum(energy.added_water or 0.0 for energy in known) or None,
        **sums,
    )
