"""What a line costs to run."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from reportgen.case.model import Case
from reportgen.formula.formula import Worksheet, note
from reportgen.hydraulics.drive import peak_loads, power_to_have
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.physics import pumps, slurries

# Assumed, in W: a light job is not done with a smaller tractor than this.
_SMALLEST_TRACTOR = 45e3


class Running(NamedTuple):
    """For the line's volume, but for the energy per m³ and the `fuel_rate`. What is not known is None."""

    specific_energy: float | None
    volume: float | None
    time: float | None
    fuel_rate: float | None
    fuel: float | None
    co2: float | None
    cost: float | None


def drives_of(*studies: LiquidStudy) -> dict[int, float]:
    """The rated power of each engine by its pump's number: as given, or else what the hardest use needs."""
    drives: dict[int, float] = {}
    for study in (it for it in studies if any(pump.drive != "electric" for pump in it.line.pumps)):
        for station, peak in peak_loads(study).items():
            least = _SMALLEST_TRACTOR if station.pump.drive == "tractor" else 0.0
            power = station.pump.power or max(power_to_have(station.pump, peak.shaft_power()), least)
            drives[station.number] = max(drives.get(station.number, 0.0), power)
    return drives


def running(
    study: LiquidStudy, case: Case, drives: Mapping[int, float], page: Worksheet | None = None
) -> Running | None:
    operation, line = study.expected, study.line
    if not operation.delivers:
        return None
    volume = line.volume and float(line.volume)
    if volume and line.dilution:
        volume = slurries.DILUTED_VOLUME(page, w=line.dilution, V_0=volume)
    power = operation.shaft_power
    specific = None if power is None else pumps.SPECIFIC_ENERGY(page, P=power, Q=operation.flow)
    time = pumps.RUNNING_TIME(page, V=volume, Q=operation.flow) if volume else None
    if power is None:
        return Running(None, volume, time, None, None, None, None)
    electric = [it.shaft_power() or 0.0 for it in operation.pumps if it.station.pump.drive == "electric"]
    rate = _fuel_rate(study, drives, page) if len(electric) < len(operation.pumps) else None
    fuel = pumps.FUEL(page, Q_f=rate, t_run=time) if rate and time else None
    co2 = fuel and pumps.CARBON_DIOXIDE(page, V_f=fuel)
    cost = None
    if volume and not (electric and case.energy_price is None) and not (fuel and case.diesel_price is None):
        cost = pumps.FUEL_COST(page, V_f=fuel, price_f=(case.diesel_price or 0.0) / 1000) if fuel else 0.0
        if electric:
            share = sum(electric) / operation.flow
            cost += pumps.ENERGY_COST(page, W=share, V=volume, price=(case.energy_price or 0.0) * 3.6e6)
    return Running(specific, volume, time, rate, fuel, co2, cost)


def _fuel_rate(study: LiquidStudy, drives: Mapping[int, float], page: Worksheet | None) -> float:
    total = 0.0
    for duty in (it for it in study.expected.pumps if it.station.pump.drive != "electric"):
        taken = duty.shaft_power() or 0.0
        rated = drives.get(duty.station.number, 0.0) * pumps.share_at_shaft(duty.station.pump.drive)
        note(page, "work.engine", pump=duty.station.label, power=drives.get(duty.station.number))
        total += pumps.FUEL_RATE(page, P=taken, P_r=max(rated, taken))
    return total


def yearly_cost(studies: Sequence[LiquidStudy], case: Case) -> float | None:
    """Of all uses together. A line that needs no pump runs for nothing."""
    drives = drives_of(*studies)
    found = (running(it, case, drives) for it in studies if it.layout.stations or it.lacks_pump)
    costs = [each and each.cost for each in found]
    return None if None in costs else sum(it or 0.0 for it in costs)
