"""Works out a slurry design at the ends of its likely range, and what it delivers there."""

from collections.abc import Sequence

from reportgen.checks.judging import exceeds
from reportgen.hydraulics.band import basis_of
from reportgen.hydraulics.delivery import delivered_flows, dry_matter_limit, running_at_ends
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.solution import Solution
from reportgen.results.line import Band, BandEndResult, Delivery


def band_of(study: LiquidStudy) -> Band | None:
    if not study.band_ends:
        return None
    at_asked_flow = list(map(study.solve, study.band_ends))
    pressures = [study.expected.required_pressure, *map(_pressure, at_asked_flow)]
    flows = [solution.flow for solution in (study.expected, *at_asked_flow)]
    ends = zip(("thin", "thick"), at_asked_flow, solutions_at_ends(study), strict=True)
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
    """Return how it runs on thin and on thick slurry: as its pumps allow, or without checks at its flow."""
    return running_at_ends(study) if _has_delivery(study) else list(map(study.solve, study.band_ends))


def _pressure(solution: Solution) -> float:
    """Return the required pressure. Pumps in series that have no duty point give what their curves end at."""
    pipework = solution.pipework
    is_stalled = not solution.delivers and pipework.fixed_flow is None and not pipework.has_branches
    return solution.curve_pressure if is_stalled else solution.required_pressure


def _end(study: LiquidStudy, name: str, at_asked_flow: Solution, running: Solution | None) -> BandEndResult:
    fluid, expected = at_asked_flow.fluid, study.properties.rheology
    is_laminar = all(losses.flow.is_laminar for losses in at_asked_flow.losses)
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
    """Return the flows on thin, design and thick slurry, if it is a checked slurry design with its pumps."""
    if not _has_delivery(study):
        return None
    flows = delivered_flows(study)
    is_slowed = study.pipework.has_relief_valve and exceeds(flows.design, flows.thick)
    return Delivery(**flows._asdict(), dry_matter_limit=dry_matter_limit(study), is_slowed=is_slowed)
