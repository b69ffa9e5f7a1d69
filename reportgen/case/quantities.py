"""The quantities that several parts of a case share, each with the range that is physically possible."""

from typing import Annotated

from reportgen.case.fields import Quantity, Ratio
from reportgen.catalog import water

_HOUR = 3600

Length = Annotated[float, Quantity("420 m", 1e-3, 1e6, usual=(0, 1e5))]
Distance = Annotated[float, Quantity("100 m", 0, 1e6, usual=(0, 1e5))]
Height = Annotated[float, Quantity("2.5 m", -5e3, 5e3, usual=(-999, 999))]
Slope = Annotated[float, Ratio("5 mm/m", -1, 1, also=("fraction",))]
Bore = Annotated[float, Quantity("115 mm", 2e-3, 5)]
Flow = Annotated[float, Quantity("60 m3/h", 1e-4 / _HOUR, 1e6 / _HOUR, usual=(0, 1e4 / _HOUR))]
Velocity = Annotated[float, Quantity("1.2 m/s", 1e-5, 340)]
GaugePressure = Annotated[float, Quantity("1.5 bar", -1e5, 5e7)]
Pressure = Annotated[float, Quantity("8 bar", 1, 1e8)]
Temperature = Annotated[float, Quantity("10 °C", *water.TEMPERATURES)]
DryMatter = Annotated[float, Quantity("7 %", 0, 0.6)]
Efficiency = Annotated[float, Quantity("60 %", 0.02, 1)]
Speed = Annotated[float, Quantity("540 rpm", 5 / 60, 30000 / 60, usual=(20 / 60, 500))]
