"""The most power that a pump takes, and the motor or engine that it needs for that."""

from typing import NamedTuple

from reportgen.case.route import DisplacementPump, Pump
from reportgen.formula.formula import Worksheet
from reportgen.hydraulics.layout import Station
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.operation import Operation, PumpDuty
from reportgen.physics import pumps
from reportgen.units import round_up


class Load(NamedTuple):
    """A pump in one scenario."""

    scenario: Operation
    duty: PumpDuty

    @property
    def filling(self) -> float:
        """A centrifugal pump slows its flow to get over a crest, and a displacement pump does not."""
        return self.duty.filling if isinstance(self.duty.station.pump, DisplacementPump) else 0.0

    def shaft_power(self, sheet: Worksheet | None = None) -> float | None:
        return self.duty.shaft_power(sheet, self.filling)

    @property
    def least_power(self) -> float:
        """Without an efficiency, the hydraulic power is all that is sure."""
        return self.shaft_power() or max(self.duty.pressure + self.filling, 0.0) * self.duty.flow


class PeakLoad(NamedTuple):
    """`is_whole` if every scenario had a duty point and an efficiency, so that none can take more."""

    load: Load
    is_whole: bool

    @property
    def power(self) -> float | None:
        return self.load.least_power if self.is_whole else None


def peak_loads(study: LiquidStudy) -> dict[Station, PeakLoad]:
    scenarios = [*study.running, *study.derated_without_margin]
    peaks = {}
    for index, station in enumerate(study.layout.stations if scenarios else ()):
        if station in study.layout.stopped:
            continue
        loads = [Load(scenario, scenario.pumps[index]) for scenario in scenarios]
        is_whole = study.always_delivers and all(load.duty.efficiency or not load.duty.flow for load in loads)
        peaks[station] = PeakLoad(max(loads, key=lambda load: load.least_power), is_whole)
    return peaks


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
