"""What a slurry line delivers: on thin slurry, on the design fluid and on thick slurry."""

from bisect import bisect_left
from typing import NamedTuple

from reportgen.hydraulics.actual_flow import actual_operation, at_share, spare_pressure
from reportgen.hydraulics.drive import stalling_pressure
from reportgen.hydraulics.duty_point import settle
from reportgen.hydraulics.liquid import Properties
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.operation import Operation


class Flows(NamedTuple):
    """`thin` and `thick` are at the ends of the likely range, and `design` is the least of the scenarios."""

    thin: float
    design: float
    thick: float


def running_at_ends(study: LiquidStudy) -> tuple[Operation | None, Operation | None]:
    """How the line runs on thin and on thick slurry; None where nothing flows.

    On thick slurry a centrifugal pump is derated, as it is for the design fluid.
    """
    if "ends" not in study.kept:
        thin, thick = study.band_ends
        study.kept["ends"] = (
            actual_operation(study, study.installation, thin),
            actual_operation(study, study.derated(thick), thick),
        )
    ends: tuple[Operation | None, Operation | None] = study.kept["ends"]
    return ends


def delivered_flows(study: LiquidStudy) -> Flows:
    def flow_of(operation: Operation | None) -> float:
        return operation.net_flow if operation else 0.0

    design = min(
        scenario.net_flow
        if _gets_through(study, scenario)
        else flow_of(actual_operation(study, scenario.installation, scenario.fluid, scenario.margin))
        for scenario in study.scenarios
    )
    thin, thick = map(flow_of, running_at_ends(study))
    # With a narrow likely range, the margin alone can reach beyond its ends.
    return Flows(max(thin, design), design, min(thick, design))


def _gets_through(study: LiquidStudy, operation: Operation) -> bool:
    return operation.delivers and (not study.layout.has_set_flow or spare_pressure(study, operation) >= 0)


def dry_matter_limit(study: LiquidStudy) -> float | None:
    """The highest dry matter, in tenths of a per cent, at which the flow is reached with the margin.

    That flow is the one that is set or asked for, or else the least of the scenarios. The limit goes no
    further than the slurry's data, and is None without dry matter or if even the thinnest is too much.
    """
    if "dry-matter-limit" not in study.kept:
        study.kept["dry-matter-limit"] = _search_dry_matter_limit(study)
    limit: float | None = study.kept["dry-matter-limit"]
    return limit


def _search_dry_matter_limit(study: LiquidStudy) -> float | None:
    if not study.fluid.allowed:
        return None
    layout, margin = study.layout, study.line.loss_margin
    goal = 0.0 if layout.has_set_flow else layout.target or min(each.net_flow for each in study.scenarios)

    def reaches(fluid: Properties) -> bool:
        solve = at_share if layout.has_set_flow else settle
        operation = solve(study.derated(fluid), fluid, margin)
        can_draw = all(pump.npsh_available >= (pump.npsh_required or 0.0) for pump in operation.pumps)
        displacing = (duty for duty in operation.pumps if duty.station.pump.pump == "displacement")
        if not can_draw or any(duty.demand > stalling_pressure(duty) for duty in displacing):
            return False
        return _gets_through(study, operation) and operation.net_flow >= goal * (1 - 1e-6)

    def is_too_thick(tenths: float) -> bool:
        temperatures = {fluid.temperature for fluid in study.fluids}
        return not all(reaches(study.fluid.at(tenths / 1000, temperature)) for temperature in temperatures)

    low, high = (round(1000 * bound) for bound in study.fluid.allowed)
    # Near Re 2300 a thicker slurry can lose less, so the search starts from the design's own dry matter.
    own = min(max(low / 1000, *(fluid.dry_matter or 0.0 for fluid in study.fluids)), high / 1000)
    above = int(1000 * own + 1e-6) + 1
    if is_too_thick(1000 * own):
        passing = bisect_left(range(low, above), True, key=is_too_thick)
        return (low + passing - 1) / 1000 if passing else None
    # Diluted slurry lies between two tenths, and must not exceed a limit that it meets.
    passing = bisect_left(range(above, high + 1), True, key=is_too_thick)
    return (above + passing - 1) / 1000 if passing else own
