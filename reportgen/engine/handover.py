"""Works out the pressure test of a line, and what its gauge should show."""

import math
from collections.abc import Sequence

import numpy as np

from reportgen.case.line import Measurement
from reportgen.case.paperwork import Handover
from reportgen.catalog.pipes import CataloguePipe
from reportgen.engine.route import pipe_designation
from reportgen.hydraulics.calibration import Gauge
from reportgen.hydraulics.components.item import Spec
from reportgen.hydraulics.components.pipe import Pipe
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.language.wording import Wording
from reportgen.messages import Message
from reportgen.physics.pressure_test import LET_OFF, bend_thrust, end_thrust, pressure_to_test_at
from reportgen.results.handover import GaugeReading, HandoverResult, PressureTest, Thrust
from reportgen.results.line import LineResult

# Our own choices, in Pa: a test pressure is rounded down to this step, and is at least this much.
_STEP, _LEAST = 0.1e5, 1e5


def handover_of(
    line: LineResult, studies: Sequence[LiquidStudy], measured: Handover | None, words: Wording
) -> HandoverResult:
    """Return the figures for a line, which has a study for each of its situations."""
    situations = line.situations or (line,)
    normal, predicted = [], None
    for situation, study in zip(situations, studies, strict=True):
        name = situation.name if line.situations else None
        if reading := _reading(situation, study, name, None):
            normal.append(reading)
            if not predicted or name == line.governing:
                predicted = _reading(situation, study, name, measured)
    test = _pressure_test(situations, studies, measured.test_pressure if measured else None, words)
    return HandoverResult(pressure_test=test, normal=tuple(normal), predicted=predicted)


def _reading(
    line: LineResult, study: LiquidStudy, name: str | None, measured: Handover | None
) -> GaugeReading | None:
    """Return the reading behind the first pump, or without one at the outlet with the least to spare."""
    pipework, flow = study.pipework, line.flow
    if not line.delivers or not flow:
        return None
    if not pipework.running_pumps:
        if not (node := line.tightest) or node.pressure is None:
            return None
        place = Message("handover.gauge.at-node", node=node.given.label)
        return GaugeReading(flow=flow, pressure=node.pressure, situation=name, place=place)
    pump = pipework.running_pumps[0]
    if line.links:
        pressure = study.expected.across(pump)[1]
    else:
        flow, dry_matter = (measured.flow or flow, measured.dry_matter) if measured else (flow, None)
        gauge = Gauge(study, Measurement.model_construct(flow=flow, pressure=0.0, dry_matter=dry_matter))
        pressure = gauge.reading(gauge.at_reading(study.fluid))
    place = Message(
        "handover.gauge.pump-of" if pipework.pumps[1:] else "handover.gauge.pump", number=pump.number
    )
    return GaugeReading(flow=flow, pressure=pressure, situation=name, place=place)


def _pressure_test(
    situations: Sequence[LineResult], studies: Sequence[LiquidStudy], given: float | None, words: Wording
) -> PressureTest | None:
    by_situation = (list(filter(_is_tested, study.pipework.pipes)) for study in studies)
    pipes = max(by_situation, key=lambda laid: sum(pipe.length for pipe in laid))
    if not pipes:
        return None
    peaks = (transient.highest_pressure for situation in situations for transient in situation.transients)
    design = max([*peaks, *map(_highest_standing_pressure, studies)])
    specs = list(dict.fromkeys(pipe.spec for pipe in pipes))
    rating = min((spec.rating for spec in specs if spec.rating), default=None)
    usual = min(max(pressure_to_test_at(design), _LEAST), rating or math.inf)
    pressure = given or math.floor(usual / _STEP + 1e-6) * _STEP
    points = ((pipe, share, pipe.level + height) for pipe in pipes for share, height in pipe.given.heights)
    lowest, share, _ = min(points, key=lambda point: round(point[2], 2))
    of_pe = [spec for spec in specs if spec.material == "pe100"]
    let_offs = {LET_OFF.get(round(_outside(spec) / spec.wall)) if spec.wall else None for spec in of_pe}
    by_diameter = {_outside(spec): spec for spec in specs if spec.bore}
    return PressureTest(
        pressure=pressure,
        design_pressure=design,
        rating=rating,
        place=words.phrase(lowest.label),
        distance=share * lowest.length,
        thrusts=tuple(_thrust(spec, pressure, words) for spec in by_diameter.values()),
        pipes=tuple(pipe_designation(spec, words) for spec in specs),
        let_off=let_offs.pop() if len(let_offs) == 1 and of_pe == specs else None,
        has_polyethylene=bool(of_pe),
    )


def _is_tested(pipe: Pipe) -> bool:
    return not (pipe.is_suction or pipe.is_hose or pipe.given.is_sewer)


def _highest_standing_pressure(study: LiquidStudy) -> float:
    """Return the most that the pipes under test get against a blockage. They get no more in running."""
    is_tested = study.pipework.points.spread(list(map(_is_tested, study.pipework.pipes)))
    standing = (scenario.standing_pressures(top=True) for scenario in study.scenarios)
    known = (pressures[is_tested] for pressures in standing if pressures is not None)
    return max((float(np.nanmax(pressures, initial=0.0)) for pressures in known), default=0.0)


def _outside(spec: Spec) -> float:
    return spec.outside if isinstance(spec, CataloguePipe) else (spec.bore or 0.0) + 2 * (spec.wall or 0.0)


def _thrust(spec: Spec, pressure: float, words: Wording) -> Thrust:
    outside = _outside(spec)
    bends = bend_thrust(pressure, outside, 90), bend_thrust(pressure, outside, 45)
    return Thrust(pipe_designation(spec, words), *bends, end_thrust(pressure, outside))
