"""The quantities that several parts of a case share, each with the range that is physically possible."""

from typing import Annotated

from reportgen.case.fields import Quantity
from reportgen.catalog import water
from reportgen.physics.rheogram import FLOW_INDEX_RANGE
from reportgen.reading.numbers import Amount

_HOUR = 3600

Length = Annotated[float, Quantity("420 m", 1e-3, 1e6, usual=(0, 1e5))]
Distance = Annotated[float, Quantity("100 m", 0, 1e6, usual=(0, 1e5))]
Height = Annotated[float, Quantity("2.5 m", -5e3, 5e3, usual=(-999, 999))]
Bore = Annotated[float, Quantity("115 mm", 2e-3, 5)]
Thickness = Annotated[float, Quantity("4.8 mm", 1e-5, 0.5)]
Layer = Annotated[float, Quantity("0.25 mm", 0, 0.5)]
Flow = Annotated[float, Quantity("60 m3/h", 1e-4 / _HOUR, 1e6 / _HOUR, usual=(0, 1e4 / _HOUR))]
Velocity = Annotated[float, Quantity("1.2 m/s", 1e-5, 340)]
GaugePressure = Annotated[float, Quantity("1.5 bar", -1e5, 5e7)]
Pressure = Annotated[float, Quantity("8 bar", 1, 1e8)]
Density = Annotated[float, Quantity("1020 kg/m3", 300, 3000)]
Temperature = Annotated[float, Quantity("10 °C", *water.TEMPERATURES)]
DryMatter = Annotated[float, Quantity("7 %", 0, 0.6)]
Efficiency = Annotated[float, Quantity("60 %", 0.02, 1)]
Speed = Annotated[float, Quantity("540 rpm", 5 / 60, 30000 / 60, usual=(20 / 60, 500))]
Viscosity = Annotated[float, Quantity("30 mPa.s", 1e-5, 1e4, usual=(0, 999))]
Consistency = Annotated[float, Quantity("0.86 Pa.s^n", 1e-5, 1e4, usual=(0, 999))]
FlowIndex = Annotated[float, Quantity("0.68", *FLOW_INDEX_RANGE)]
YieldStress = Annotated[float, Quantity("4.8 Pa", 0, 1e4, usual=(0, 999))]
ShearRate = Annotated[float, Quantity("100 1/s", 1e-4, 1e6, usual=(0, 1e4))]
# Pipe is priced per metre, and the rest per piece. No price has tenths of a cent, so `4.500` is thousands.
Price = Annotated[
    Amount,
    Quantity("14.50 EUR", 0, 1e7, usual=(1000, 1e7), also=("price-per-length", "price-each", "number")),
]
AnyViscosity = Annotated[
    Amount,
    Quantity(
        "30 mPa.s", 1e-8, 1e5, usual=(0, 999), also=("kinematic-viscosity", "engler", "redwood", "saybolt")
    ),
]
