"""The most power that a pump takes, and the motor or engine that it needs for that."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from reportgen.case.route import DisplacementPump, Pump
from reportgen.formula.formula import Worksheet
from reportgen.hydraulics.layout import Station
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.operation import Operation, PumpDuty
from reportgen.hydraulics.safety_set import safety_set
from reportgen.physics import pumps
from reportgen.units import round_up


def _efficiency(duty: PumpDuty) -> float:
    return duty.efficiency or pumps.ASSUMED_EFFICIENCY[duty.station.pump.pump]


class Load(NamedTuple):
    """A pump in one scenario, or with `at_relief` pressing against its relief valve."""

    scenario: Operation
    duty: PumpDuty
    at_relief: bool = False

    @property
    def efficiency(self) -> float:
        return _efficiency(self.duty)

    @property
    def pressure(self) -> float:
        """A pump with a set flow must also fill the line to its crest. Its relief valve bounds that."""
        duty, pump = self.duty, self.duty.station.pump
        if not isinstance(pump, DisplacementPump):
            return max(duty.pressure, 0.0)
        needed = max(duty.pressure + duty.filling, 0.0)
        if not pump.has_relief or not pump.max_pressure:
            return needed
        return pump.max_pressure if self.at_relief else min(needed, pump.max_pressure)

    def shaft_power(self, sheet: Worksheet | None = None) -> float:
        return float(pumps.SHAFT_POWER(sheet, p_pump=self.pressure, Q=self.duty.flow, eff=self.efficiency))


def _highest_loads(study: LiquidStudy, scenarios: Iterable[Operation]) -> dict[Station, Load]:
    loads = [Load(scenario, duty) for scenario in scenarios for duty in scenario.pumps]
    loads.sort(key=Load.shaft_power)
    return {load.duty.station: load for load in loads if load.duty.station not in study.layout.stopped}


def running_loads(study: LiquidStudy) -> dict[Station, Load]:
    """The highest load of each pump on the design fluid."""
    return _highest_loads(study, [*study.running, *study.derated_without_margin])


def peak_loads(study: LiquidStudy) -> dict[Station, Load]:
    """What each drive must cover: the relief setting, or for a centrifugal pump the whole safety set."""
    peaks = running_loads(study)
    if any(station.pump.pump == "centrifugal" for station in peaks):
        for station, load in _highest_loads(study, safety_set(study)).items():
            peaks[station] = max(peaks[station], load, key=Load.shaft_power)
    return {
        station: peaks[station]._replace(at_relief=True)
        for station in study.layout.stations
        if station in peaks
    }


def stalling_pressure(duty: PumpDuty) -> float:
    """The most that a displacement pump's drive gives at this flow; infinite if the case names no drive."""
    pump = duty.station.pump
    if not pump.power or not duty.flow:
        return math.inf
    return pump.power * pumps.share_at_shaft(pump.drive) * _efficiency(duty) / duty.flow


def power_needed(pump: Pump, peak: float, sheet: Worksheet | None = None) -> float:
    """The rated power that leaves the advised reserve."""
    return float(
        pumps.DRIVE_POWER(sheet, reserve=pumps.DRIVE_RESERVE, P=peak, f_d=pumps.share_at_shaft(pump.drive))
    )


def power_to_have(pump: Pump, peak: float) -> float:
    """The next standard motor, or for an engine a round figure."""
    needed = max(power_needed(pump, peak), pumps.MOTORS[0])
    motors = (size for size in pumps.MOTORS if size >= needed * (1 - 1e-9) and pump.drive == "electric")
    return next(motors, None) or round_up(needed)
