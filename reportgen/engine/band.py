"""A slurry design at the ends of its likely range, and what it delivers there."""

from collections.abc import Sequence

from reportgen.hydraulics.delivery import delivered_flows, dry_matter_limit, running_at_ends
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.solution import Solution
from reportgen.hydraulics.spread import basis_of
from reportgen.results.band import Band, BandEndResult, Delivery


def band_of(study: LiquidStudy) -> Band | None:
    if not study.band_ends:
        return None
    at_own_flow = list(map(study.solve, study.band_ends))
    pressures = [study.expected.required_pressure, *map(_pressure, at_own_flow)]
    flows = [solution.flow for solution in (study.expected, *at_own_flow)]
    ends = zip(("thin", "thick"), at_own_flow, solutions_at_ends(study), strict=True)
    return Band(
        low=min(pressures),
        high=max(pressures),
        lowest_flow=min(flows),
        highest_flow=max(flows),
        basis=basis_of(study.fluid),
        ends=tuple(_end(study, *end) for end in ends),
    )


def _has_delivery(study: LiquidStudy) -> bool:
    return bool(study.band_ends) and study.line.checks and not study.lacks_pump


def solutions_at_ends(study: LiquidStudy) -> Sequence[Solution | None]:
    """A design runs as its pumps allow, and a mere calculation keeps its flow."""
    return running_at_ends(study) if _has_delivery(study) else list(map(study.solve, study.band_ends))


def _pressure(solution: Solution) -> float:
    """Without a duty point, pumps in series give what the end of their curves does."""
    pipework = solution.pipework
    is_stalled = not solution.delivers and pipework.fixed_flow is None and not pipework.has_named_nodes
    return solution.curve_pressure if is_stalled else solution.required_pressure


def _end(study: LiquidStudy, name: str, at_own_flow: Solution, running: Solution | None) -> BandEndResult:
    fluid, expected = at_own_flow.fluid, study.properties.rheology
    is_laminar = all(losses.flow.is_laminar for losses in at_own_flow.losses)
    shut_off = sum(pump.pressure_at(0.0, study.installation, fluid) for pump in study.pipework.curve_pumps)
    delivers = bool(running and running.delivers)
    return BandEndResult(
        name=name,
        thickness=fluid.rheology.consistency / expected.consistency,
        friction=None if is_laminar else fluid.rheology.turbulent_factor / expected.turbulent_factor,
        delivers=delivers,
        flow=running.flow if running else 0.0,
        pressure=_pressure(running) if running else shut_off + sum(study.line.relief_settings),
        shaft_power=running.shaft_power if running and delivers else None,
    )


def delivery_of(study: LiquidStudy) -> Delivery | None:
    """Return None for another liquid than slurry, for a mere calculation, and while a pump is lacking."""
    if not _has_delivery(study):
        return None
    flows = delivered_flows(study)
    is_slowed = study.pipework.has_relief_valve and flows.thick < flows.design
    return Delivery(**flows._asdict(), dry_matter_limit=dry_matter_limit(study), is_slowed=is_slowed)
