"""What a line uses and costs."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from reportgen.advice.costs import consumption
from reportgen.case.model import Case
from reportgen.formula.formula import Worksheet
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.results.line import Energy
from reportgen.results.worked import Part, Quotation

_ADDED_UP = ("running_time", "cost", "volume", "added_water", "fuel", "co2")


def energy_of(study: LiquidStudy, case: Case, engines: Mapping[int, float], page: Worksheet) -> Energy | None:
    if not (used := consumption(study, case, engines, page)):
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
    """`is_free` if it needs no pump, and so runs for nothing. Without its longest pipe a sum says nothing."""
    longest = max((it for it in parts if it.type == "pipe"), key=lambda it: it.quantity, default=None)
    if not energy or not longest or longest.price is None or not (quotation := Quotation.of(parts, None)):
        return energy
    yearly = 0.0 if is_free else energy.cost
    total = None if yearly is None else quotation.subtotal + case.years * yearly
    return replace(energy, purchase_cost=quotation.subtotal, total_cost=total)


def in_total(energies: Sequence[Energy | None]) -> Energy:
    """A sum that would leave a situation out is not known. Only water may well be added in some."""
    columns = {name: [getattr(it, name) if it else None for it in energies] for name in _ADDED_UP}
    columns["added_water"] = (
        [it or 0.0 for it in columns["added_water"]] if any(columns["added_water"]) else [None]
    )
    sums = {
        name: None if None in values else sum(it or 0.0 for it in values) for name, values in columns.items()
    }
    used = [
        it.specific_energy * it.volume
        for it in energies
        if it and it.volume and it.specific_energy is not None
    ]
    volume, time, fuel = sums["volume"], sums["running_time"], sums["fuel"]
    return Energy(
        specific_energy=sum(used) / volume if volume and len(used) == len(energies) else None,
        fuel_rate=fuel / time if fuel and time else None,
        **sums,
    )
