"""Field drains: the resistance that readings show, and the size that a design needs."""

import statistics
from functools import partial
from typing import Any, NamedTuple

from reportgen.case.drain import Drain, Reading, Soil
from reportgen.errors import Unsolvable
from reportgen.formula.formula import Worksheet, given, note
from reportgen.hydraulics.liquid import FITTED
from reportgen.physics import drains
from reportgen.physics.drain_spacing import EQUIVALENT_DEPTH, ILRI, SPACING, convergence_term
from reportgen.physics.glossary import SYMBOLS
from reportgen.physics.roots import root

# In m: the bore that the spacing goes by while none is known.
USUAL_BORE = 0.05
# The spacing is sought from this many wet radii up to this many metres.
_CLOSEST, _WIDEST = 8, 1e5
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


def widest_spacing(drain: Drain, soil: Soil, page: Worksheet) -> float:
    """At which the water table stays low enough. The equivalent depth goes with it, so it is iterated."""
    radius, depth = soil.radius or (drain.bore or USUAL_BORE) / 2, soil.impervious_layer - soil.drain_depth
    inputs = {"k_b": soil.conductivity, "k_a": soil.conductivity_above or soil.conductivity}
    inputs |= {"h_w": soil.drain_depth - soil.water_table, "q_d": drain.design_discharge}

    def by_formula(spacing: float, page: Worksheet | None = None) -> float:
        equivalent = 0.0
        if depth:
            term = given(page, SYMBOLS["F_x"], convergence_term(depth, spacing), ILRI)
            equivalent = EQUIVALENT_DEPTH(page, D_i=depth, S=spacing, r_d=radius, F_x=term)
        return float(SPACING(page, d_e=equivalent, **inputs))

    least = _CLOSEST * radius
    if by_formula(least) <= least:
        raise Unsolvable("error.soil-too-tight", spacing=least)
    note(page, "work.spacing-iterated")
    return by_formula(root(lambda it: by_formula(it) - it, least, _WIDEST), page)


def area_of_one(drain: Drain, spacing: float | None, page: Worksheet | None = None) -> float:
    return float(drains.DRAINED_AREA(page, S=spacing, L=drain.length)) if spacing else drain.area or 0.0


def required_bore(drain: Drain, spacing: float | None, fall: float, factor: float) -> float:
    discharge = drains.DESIGN_DISCHARGE(q_d=drain.design_discharge, A_d=area_of_one(drain, spacing))
    return float(drains.REQUIRED_BORE(q=discharge, K_M=factor, L=drain.length, h=fall))


def size(drain: Drain, spacing: float | None, fall: float, factor: float, page: Worksheet) -> Sizing:
    area = area_of_one(drain, spacing, page)
    discharge = drains.DESIGN_DISCHARGE(page, q_d=drain.design_discharge, A_d=area)
    head = head_at(drain, factor, discharge, drain.length, page)
    note(page, "work.drain-fall", fall=fall)
    pipe = {"K_M": factor, "d": drain.bore, "q_d": drain.design_discharge, "h": fall}
    is_sloping = drain.fall and drain.fall.unit.dimension != "length"
    longest = partial(drains.LONGEST_ON_SLOPE, L=drain.length) if is_sloping else drains.LONGEST_DRAIN
    return Sizing(
        fall,
        discharge,
        head,
        required_bore=drains.REQUIRED_BORE(page, q=discharge, K_M=factor, L=drain.length, h=fall),
        longest_drain=longest(page, S=area / drain.length, **pipe),
        largest_area=drains.LARGEST_AREA(page, L=drain.length, **pipe),
    )
