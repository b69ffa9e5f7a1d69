"""Field drains: the resistance that readings show, and the size that a design needs."""

import statistics
from typing import Any, NamedTuple

from reportgen.case.drain import Drain, Reading
from reportgen.formula.formula import Worksheet, given, note
from reportgen.hydraulics.liquid import FITTED
from reportgen.physics import drains
from reportgen.physics.glossary import SYMBOLS

_LAWS = (drains.MANNING_FACTOR, drains.VISSER_FACTOR, drains.PLASTIC_FACTOR)


class Factors(NamedTuple):
    """The resistance by each of Wesseling's three laws."""

    manning: float
    visser: float
    plastic: float


class Assessment(NamedTuple):
    """`readings` run from the outlet up, each with the factors that it gives on its own."""

    fitted: Factors
    capacity_lost: float
    readings: list[tuple[Reading, Factors]]


class Sizing(NamedTuple):
    """The head that the design discharge takes, and the limits at which it takes the whole `fall`."""

    fall: float
    discharge: float
    head: float
    required_bore: float
    longest_drain: float
    largest_area: float


def nominal_factor(drain: Drain) -> float:
    return drain.manning_factor or drains.NOMINAL_MANNING[drain.material]


def head_at(
    drain: Drain, manning_factor: float, discharge: float, distance: Any, page: Worksheet | None = None
) -> Any:
    return drains.MANNING_HEAD(
        page, x=distance, q=discharge, K_M=manning_factor, d=drain.bore, L=drain.length
    )


def _factors(drain: Drain, reading: Reading, page: Worksheet | None = None) -> Factors:
    inputs = {"q": reading.discharge, "x": reading.distance, "h": reading.head}
    return Factors(*(law(page, d=drain.bore, L=drain.length, **inputs) for law in _LAWS))


def assess(drain: Drain, page: Worksheet) -> Assessment:
    """The geometric mean of the readings' factors is the least-squares fit to the logarithm of the heads."""
    readings = sorted(drain.readings, key=lambda it: (it.distance, it.discharge, it.head))
    factors = [_factors(drain, reading) for reading in readings]
    fitted = Factors(*(statistics.geometric_mean(column) for column in zip(*factors, strict=True)))
    note(page, "work.drain-reading", distance=readings[0].distance)
    _factors(drain, readings[0], page)
    if len(readings) > 1:
        note(page, "work.drain-fit", count=len(readings))
        given(page, SYMBOLS["K_M"], fitted.manning, FITTED)
    lost = drains.CAPACITY_LOST(page, K_M=fitted.manning, K_N=nominal_factor(drain))
    return Assessment(fitted, lost, list(zip(readings, factors, strict=True)))


def size(drain: Drain, fall: float, factor: float, page: Worksheet) -> Sizing:
    area = drain.area or drains.DRAINED_AREA(page, S=drain.spacing, L=drain.length)
    discharge = drains.DESIGN_DISCHARGE(page, q_d=drain.design_discharge, A_d=area)
    head = head_at(drain, factor, discharge, drain.length, page)
    note(page, "work.drain-fall", fall=fall)
    pipe = {"K_M": factor, "d": drain.bore, "q_d": drain.design_discharge, "h": fall}
    return Sizing(
        fall,
        discharge,
        head,
        required_bore=drains.REQUIRED_BORE(page, q=discharge, K_M=factor, L=drain.length, h=fall),
        longest_drain=drains.LONGEST_DRAIN(page, S=area / drain.length, **pipe),
        largest_area=drains.LARGEST_AREA(page, L=drain.length, **pipe),
    )
